//! A second opinion: the summary tier against inlining, on random programs with calls and recursion.

use std::collections::BTreeSet;
use std::fmt::Write;
use std::sync::Arc;

use fastrand::Rng;

use super::{Code, whole_program};
use crate::check::{Settings, check};
use crate::code::summary::{Reach, UnitFacts};
use crate::code::{IrText, Options, Unit};
use crate::program::{Notion, StepId};

const PROGRAMS: u64 = 300;
const CELLS: usize = 3;
const FUNCTIONS: usize = 5;
const PUBLIC: usize = 3;

struct Generator {
    rng: Rng,
    text: String,
    names: usize,
}

impl Generator {
    fn name(&mut self) -> usize {
        self.names += 1;
        self.names
    }

    fn cell(&mut self) -> String {
        let number = self.rng.usize(..=CELLS);
        if number == CELLS { "%cell".to_owned() } else { format!("@g{number}") }
    }

    /// A call goes to a later function, unless a branch lets the recursion end.
    fn block(&mut self, function: usize, depth: usize) {
        for _ in 0..self.rng.usize(1..4) {
            let (cell, name) = (self.cell(), self.name());
            let first_callee = if depth > 0 && self.rng.usize(..4) == 0 { 0 } else { function + 1 };
            let line = match self.rng.usize(..14) {
                0..4 => format!("store atomic i32 {name}, ptr {cell} release, align 4"),
                4..8 => format!("%v{name} = load atomic i32, ptr {cell} acquire, align 4"),
                8 => "fence seq_cst".to_owned(),
                9..12 if first_callee < FUNCTIONS => {
                    let callee = self.rng.usize(first_callee..FUNCTIONS);
                    format!("call void @f{callee}(ptr {cell}, i1 %choice)")
                }
                12.. if depth < 2 => {
                    self.branch(function, depth, name);
                    continue;
                }
                _ => format!("%v{name} = atomicrmw add ptr {cell}, i32 1 seq_cst"),
            };
            _ = writeln!(self.text, "  {line}");
        }
    }

    fn branch(&mut self, function: usize, depth: usize, name: usize) {
        let head = format!("br i1 %choice, label %in{name}, label %out{name}");
        _ = writeln!(self.text, "  {head}\nin{name}:");
        self.block(function, depth + 1);
        let end = if self.rng.bool() { head } else { format!("br label %out{name}") };
        _ = writeln!(self.text, "  {end}\nout{name}:");
    }

    fn library(seed: u64) -> String {
        let mut this = Self { rng: Rng::with_seed(seed), text: String::new(), names: 0 };
        (0..CELLS).for_each(|cell| _ = writeln!(this.text, "@g{cell} = internal global i32 0"));
        for function in 0..FUNCTIONS {
            _ = writeln!(this.text, "define internal void @f{function}(ptr %cell, i1 %choice) {{");
            this.block(function, 0);
            this.text += "  ret void\n}\n";
        }
        for function in 0..PUBLIC {
            let call = format!("call void @f{function}(ptr @g{function}, i1 %choice)");
            _ = writeln!(
                this.text,
                "define void @p{function}(i1 %choice) {{\n  {call}\n  ret void\n}}"
            );
        }
        this.text
    }
}

#[test]
fn each_pair_that_inlining_leaves_open_is_a_candidate() {
    let (options, notion) = (Options::default(), Notion::Trace);
    let mut with_pairs = 0;
    for seed in 0..PROGRAMS {
        let text = Generator::library(seed);
        let units = [Unit::new("random.ll", IrText::in_memory(text.clone()))];
        let facts = [Arc::new(units[0].read(UnitFacts::of).unwrap().unwrap())];
        let code = Code { units: &units, facts: &facts, omissions: &[], options: &options };
        let pairs = code.summaries(notion).findings().unwrap().pairs;
        let candidates: BTreeSet<_> = (pairs.iter().filter(|it| it.reach == Reach::WithinCall))
            .map(|pair| (pair.store.stack[0].line, pair.load.stack[0].line))
            .collect();

        let program = whole_program(&units, &[], &options).unwrap();
        let outcome =
            check(&program, Settings { notion, static_only: true, ..Settings::default() });
        let line = |step: StepId| program.steps[step].origin.span.line;
        let open: BTreeSet<_> =
            outcome.hazards.iter().map(|it| (line(it.write), line(it.read))).collect();
        assert!(open.is_subset(&candidates), "seed {seed}: {:?} in\n{text}", &open - &candidates);
        with_pairs += u64::from(!open.is_empty());
    }
    assert!(with_pairs > PROGRAMS / 5, "only {with_pairs} programs have a pair");
}
