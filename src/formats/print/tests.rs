use std::mem::discriminant;
use std::process::Command;

use super::names::Identifiers;
use super::{expr, promela, tso};
use crate::formats::Format::{Automata, Tso};
use crate::formats::tests::generate::texts;
use crate::formats::tests::traces::Traces;
use crate::program::{Expr, Op, Operand, Program, RegisterId, StepId};

/// Labels an operation by what it does, in a way that printing and parsing keep.
fn label(program: &Program) -> impl Fn(&Op) -> Option<String> {
    let names = Identifiers::of(program);
    move |op| {
        let mut op = op.clone();
        while let Op::Assume(Expr::Not(outer)) = &op
            && let Expr::Not(inner) = &**outer
        {
            op = Op::Assume((**inner).clone());
        }
        let name = |register: RegisterId| Expr::Var(names.registers[register].as_str());
        let named = |expr: &Expr| {
            expr.substitute(&|operand| match operand {
                Operand::Register(register) => name(register),
                Operand::Tid => Expr::Var("tid"),
                Operand::Cell => Expr::Var("cell"),
            })
        };
        let operand = op.operand().map(named);
        let cell = op.address().map(|address| (address.region, named(&address.index)));
        Some(format!("{:?}", (discriminant(&op), op.target().map(name), cell, operand)))
    }
}

#[test]
fn printed_programs_parse_back_to_the_same_operations() {
    for (format, text) in texts(200) {
        let program = format.program(&text);
        let printed = tso(&program, &|_| None);
        let parsed = Tso.program(&printed);
        let (before, after) = (label(&program), label(&parsed));
        assert!(
            Traces::new(&program, &before).equal(&Traces::new(&parsed, &after)),
            "{text}\n{printed}"
        );
        let havocs = program.steps.iter().filter(|step| matches!(step.op, Op::Havoc { .. }));
        assert_eq!(printed.lines().filter(|line| line.contains("havoc(")).count(), havocs.count());
        for (a, b) in program.regions.iter().zip(&parsed.regions) {
            assert_eq!((&a.initial, a.starts_unknown), (&b.initial, b.starts_unknown));
        }
        assert!(program.threads.iter().zip(&parsed.threads).all(|(a, b)| a.copies == b.copies));
    }
}

#[test]
fn structured_code_prints_as_it_was_written() {
    let text = "var x = 3, y = *, a[] = {2: 5, *};

thread t * {
  local r;
  while (*) {
    do {
      havoc(r, r <= a[tid]); // checked
    } while (r == 0);
    if (r < 2) {
      x := (r - (tid - 1)) * 2;
    } else {
      atomic {
        havoc(r, y, r > 0); // checked
        y := u8(r) & (r ? 1 : -1);
      }
    }
    assert r != 1;
  }
}
";
    let program = Tso.program(text);
    let comment = |step: StepId| program.steps[step].op.is_read().then(|| "checked".to_owned());
    assert_eq!(tso(&program, &comment), text);
}

#[test]
fn names_become_valid_and_distinct() {
    let program = Automata.program(
        "thread 1.a initial q transition q q read while 0 transition q q read mem 0
         transition q q read r-1 0 transition q q read r+1 0 end",
    );
    let printed = tso(&program, &|_| Some("one\ntwo".to_owned()));
    assert!(printed.contains("thread v1_a {\n  local while_2, mem_2, r_1, r_1_2;"), "{printed}");
    assert_eq!(Tso.program(&printed).registers.len(), 4);
    let (register, cell) = (Expr::register(RegisterId::new(2)), Expr::Var(Operand::Cell));
    assert_eq!(expr(&program, &Expr::select(register, cell, Expr::Const(0)), "H"), "r-1 ? H : 0");
}

/// Whether SPIN finds that an assert can fail.
fn spin_finds_failure(text: &str) -> bool {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("model.pml"), promela(&Tso.program(text))).unwrap();
    let spin = Command::new("spin")
        .args(["-DARRAY_SIZE=2", "-DVALUE_MAX=0", "-search", "-O0", "model.pml"])
        .current_dir(&folder)
        .output();
    let report = String::from_utf8(spin.expect("spin is installed").stdout).unwrap();
    let failed = report.contains("pan:1: assertion violated");
    assert!(failed || report.contains("errors: 0"), "{report}");
    failed
}

#[test]
#[ignore = "needs spin"]
fn spin_decides_asserts() {
    let program = |claim| {
        format!(
            "var int, a[] = {{1000: 4, *}};
             thread active * {{
               local old, low;
               old := fetch_add(int, 1);
               a[old] := tid + 1;
               havoc(low, low <= a[1000]);
               atomic {{ if (*) {{ assert false; assume false; }} }}
               assert a[old] == tid + 1 && u8(low) / old >= 0 && {claim};
               while (true) skip;
             }}"
        )
    };
    assert!(!spin_finds_failure(&program("low <= 4")));
    assert!(spin_finds_failure(&program("low < 4")));
}
