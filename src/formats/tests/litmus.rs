use crate::formats::Format::Litmus;
use crate::judge::{Model, reach};
use crate::program::{Cell, Op, Program, Value};

/// A test of one thread, whose instructions are separated by `;`.
fn one_thread(architecture: &str, initial: &str, code: &str) -> Program {
    Litmus.program(&format!("{architecture} test\n{{ {initial} }}\nP0;\n{code};\nexists (out=0)"))
}

/// What the location `out` holds at the end.
fn result(architecture: &str, initial: &str, code: &str) -> Value {
    let program = one_thread(architecture, initial, code);
    assert_eq!(program.gaps, []);
    let region = program.regions.position(|region| program.name(region.name) == "out").unwrap();
    let reached = reach(&program, Model::Sc, 1, 1000);
    reached.states.last().unwrap().content(&program, Cell { region, index: 0 })
}

#[test]
fn instructions_compute_what_the_processor_does() {
    let cases = [
        ("x=-1", "movl (x),%eax", 0xffff_ffff),
        ("x=-1", "movq (x),%rax", -1),
        ("x=-1", "movq (x),%rax; movl %eax,%eax", 0xffff_ffff),
        ("x=0x1234", "movq (x),%rax; movb $0xff,%ah", 0xff34),
        ("x=0x1234", "movq (x),%rax; addb $0xf0,%al", 0x1224),
        ("x=0x1234", "movq (x),%rbx; movb %bh,%al", 0x12),
        ("x=-1", "incl (x); movl (x),%eax", 0),
        ("x=5", "movq (x),%rax; subq $7,%rax; negq %rax; notq %rax", -3),
        ("x=-8", "movl (x),%eax; sarl $1,%eax", 0xffff_fffc),
        ("x=-8", "movq (x),%rax; shrq $60,%rax; shl 2,%eax", 60),
        ("x=6", "movq (x),%rax; andq $3,%rax; orq $8,%rax; xorq $1,%rax", 11),
        ("x=5; 0:rax=2", "xchgq %rax,(x); addq (x),%rax", 7),
        ("x=5; 0:rbx=2", "movq (x),%rax; xchgq %rax,%rbx; subq %rbx,%rax", -3),
        ("x=5; 0:rax=2", "lock xaddq %rax,(x); addq (x),%rax", 12),
        ("x=5; 0:rax=5; 0:rbx=9", "lock; cmpxchgq (x),%rbx; movq (x),%rax", 9),
        ("x=5; 0:rax=4; 0:rbx=9", "lock cmpxchgq %rbx,(x); jne L; movq $0,%rax; L:", 5),
        ("x=3", "L: addq $2,%rax; decl (x); jne L", 6),
        ("x=3", "movl (x),%ecx; L: incq %rax; decl %ecx; movl $0,%edx; jg L", 3),
        ("x=1", "movq $7,%rbx; cmpq $2,(x); cmovb %rbx,%rax", 7),
        ("", "movq $1,%rax; jmp L; movq $2,%rax; L: nopl 0(%rax,%eax,0)", 1),
        ("int64_t t[2]={1,-7}; 0:rsi=t; i=1", "movq (i),%rbx; movq (%rsi,%rbx,8),%rax", -7),
        ("uint64_t x=0x500000001; 0:rsi=x", "movl 4(%rsi),%eax", 5),
        ("p=y; y=4; z=6; 0:rbx=z", "movq (p),%rsi; movq %rbx,(p); movq (%rsi),%rax", 4),
        ("%base=x; x=8", "movq (y),%rbx; xorq %rbx,%rbx; addq %base,%rbx; movq (%rbx),%rax", 8),
    ];
    for (initial, code, expected) in cases {
        assert_eq!(
            result("X86_64", initial, &format!("{code}; movq %rax,(out)")),
            expected,
            "{code}"
        );
    }
}

#[test]
fn conditions_compare_as_signed_and_as_unsigned() {
    let values = [i32::MIN, -1, 0, 1, i32::MAX];
    for (a, b) in values.into_iter().flat_map(|a| values.map(|b| (a, b))) {
        let (above, below) =
            (a.cast_unsigned() > b.cast_unsigned(), a.cast_unsigned() < b.cast_unsigned());
        let after_cmp = [
            ("e", a == b),
            ("nz", a != b),
            ("l", a < b),
            ("le", a <= b),
            ("g", a > b),
            ("ge", a >= b),
            ("a", above),
            ("nb", !below),
            ("s", a.wrapping_sub(b) < 0),
        ];
        let after_add = [
            ("c", a.cast_unsigned().checked_add(b.cast_unsigned()).is_none()),
            ("l", i64::from(a) + i64::from(b) < 0),
            ("z", a.wrapping_add(b) == 0),
        ];
        let cases = after_cmp
            .map(|case| ("cmp", case))
            .into_iter()
            .chain(after_add.map(|case| ("add", case)));
        for (op, (condition, holds)) in cases {
            let initial = format!("x={a}; y={b}");
            let intel = format!("MOV EAX,[x]; {op} EAX,[y]; set{condition} BL; MOV [out],EBX");
            let att = format!("movl (y),%eax; {op}l %eax,(x); set{condition} %bl; movl %ebx,(out)");
            assert_eq!(result("X86", &initial, &intel), Value::from(holds), "{initial}; {intel}");
            assert_eq!(result("X86_64", &initial, &att), Value::from(holds), "{initial}; {att}");
        }
    }
}

#[test]
fn either_architecture_takes_either_operand_order() {
    assert_eq!(result("X86", "", "movl $3,%eax; movl %eax,(out)"), 3);
    assert_eq!(result("X86_64", "", "mov rax,3; mov qword ptr [out],rax"), 3);
}

#[test]
fn only_mfence_and_locked_instructions_drain() {
    let drains = |code| one_thread("X86", "", code).steps.iter().any(|step| step.op.drains());
    assert!(["MFENCE", "XCHG EAX,[x]", "LOCK INC [x]", "LOCK; OR [x],$0"].into_iter().all(drains));
    assert!(
        !["SFENCE", "LFENCE", "INC [x]", "XCHG EAX,EBX", "CMPXCHG [x],EBX"].into_iter().any(drains)
    );
}

#[test]
fn a_jump_tests_the_comparison_itself() {
    let program = one_thread("X86", "", "L: MOV EAX,[x]; CMP EAX,$0; JE L");
    assert!(!program.steps.iter().any(|step| matches!(step.op, Op::Assign { .. })));
}

#[test]
fn what_cells_cannot_model_is_a_gap() {
    let cases = [
        "movl $1,(x); movq (x),%rax",
        "movl $1,2(%rsi)",
        "movntil %eax,(x)",
        "movl $1,(r8)",
        "movq (p),%rax; incq %rax; movq (%rax),%rbx",
        "movl (x),%eax; shll $1,%eax; jc L; L:",
    ];
    for code in cases {
        assert_eq!(one_thread("X86_64", "0:rsi=x; p=x", code).gaps.len(), 1, "{code}");
    }
}

#[test]
fn a_location_may_have_a_dash_or_the_name_of_a_register() {
    for name in ["my-x", "x-1", "al", "si", "ax-1", "eax-x", "edx"] {
        let code = format!("MOV EAX,[{name}]; MOV [out],EAX");
        assert_eq!(result("X86", &format!("{name}=7"), &code), 7, "{name}");
    }
    let undeclared = "MOV [al],$1; MOV [bl],$2; MOV EAX,[al]; MOV [out],EAX";
    assert_eq!(result("X86", "", undeclared), 1);
    let displaced = "ADD ESI,$8; MOV EAX,[ESI-4]; MOV [out],EAX";
    assert_eq!(result("X86", "int t[2]={1,5}; 0:ESI=t", displaced), 5);
}

#[test]
fn braces_in_the_header_are_passed_over() {
    let text = "\n(* { *) X86 a+b\n\"{ (*\"\nKey={\n(* (* { *) *)\n{ x=1 };\nP0;MOV EAX,[x];\nlocations [x;]";
    assert_eq!(Litmus.program(text).regions[0].initial_value(0), Some(1));
}

#[test]
fn bad_input_is_refused() {
    Litmus.refuses(&[
        ("", "holds no litmus test"),
        ("AArch64 SB\n{ }", "line 1: this test is for another architecture, AArch64"),
        ("X86 a\nP0;", "no initial state"),
        ("X86 a {}\nP0|P1;\nMFENCE;", "line 3: this row needs one cell for each of the 2 threads"),
        ("X86 a {}\nP0|P0;", "line 2: there are two threads P0"),
        ("X86 a {} P0;\nCPUID;", "line 2: the instruction `CPUID` is not supported"),
        ("X86 a {} P0;\nJMP L;", "line 2: this thread has no label `L`"),
        ("X86 a {} P0;\nL:;\nL:;", "line 3: this thread has two labels"),
        ("X86 a {} P0;\nLOCK MOV [x],$1;", "`lock` needs"),
        ("X86 a {} P0;\nMOV [x],[y];", "at most one operand"),
        ("X86 a {} P0;\nMOV [x],$99999999999999999999;", "no 64-bit integer"),
        ("X86 a {} P0;\nMOV [x],$1", "expected `;`, but the file ends"),
        ("X86 a {} P0;\n(* MFENCE;", "line 2: this comment is never closed"),
        ("X86 a { 1:EAX=1; } P0;", "there is no thread P1"),
    ]);
}

#[test]
fn fences_get_an_aligned_row_and_take_labels_along() {
    let text = "X86 a {}
 P0             | P1          ;
 MOV [x],$1     | MOV [y],$1  ;
 L: MOV EAX,[y] | MOV EAX,[x] ; (* loads *)
";
    let fenced = "X86 a {}
 P0             | P1          ;
 MOV [x],$1     | MOV [y],$1  ;
 L: MFENCE      | MFENCE      ;
    MOV EAX,[y] | MOV EAX,[x] ; (* loads *)
";
    assert_eq!(Litmus.fenced_on_lines(text, &[4]), fenced);
}
