//! Identifiers that are valid and distinct, and as close to the user's as they can be.

use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use crate::formats::tso::is_reserved;
use crate::program::{Program, RegionId, RegisterId, ThreadId};

const LONGEST: usize = 60;

pub struct Identifiers {
    pub regions: IndexVec<RegionId, String>,
    pub threads: IndexVec<ThreadId, String>,
    pub registers: IndexVec<RegisterId, String>,
    pub registers_of: IndexVec<ThreadId, Vec<RegisterId>>,
}

impl Identifiers {
    pub fn of(program: &Program) -> Self {
        let (mut shared, mut threads) = (Namespace::default(), Namespace::default());
        let regions = program.regions.iter().map(|r| shared.fresh(program.name(r.name))).collect();
        let mut locals: IndexVec<ThreadId, _> =
            program.threads.iter().map(|_| Namespace::inside(&shared)).collect();
        let mut registers_of = index_vec::index_vec![Vec::new(); program.threads.len()];
        let registers = program.registers.iter_enumerated().map(|(id, register)| {
            registers_of[register.thread].push(id);
            locals[register.thread].fresh(register.name.map_or("tmp", |name| program.name(name)))
        });
        Self {
            regions,
            threads: program.threads.iter().map(|t| threads.fresh(program.name(t.name))).collect(),
            registers: registers.collect(),
            registers_of,
        }
    }
}

#[derive(Default)]
pub struct Namespace<'a> {
    outer: Option<&'a Namespace<'a>>,
    /// Each name, with the last number that was tried after it.
    taken: FxHashMap<String, usize>,
}

impl<'a> Namespace<'a> {
    fn inside(outer: &'a Self) -> Self {
        Self { outer: Some(outer), ..Self::default() }
    }

    pub fn fresh(&mut self, wanted: &str) -> String {
        let stem = identifier(wanted);
        let mut name = stem.clone();
        while is_reserved(&name) || self.has(&name) {
            let number = self.taken.entry(stem.clone()).or_insert(1);
            *number += 1;
            name = format!("{stem}_{number}");
        }
        self.taken.insert(name.clone(), 1);
        name
    }

    fn has(&self, name: &str) -> bool {
        self.taken.contains_key(name) || self.outer.is_some_and(|outer| outer.has(name))
    }
}

fn identifier(text: &str) -> String {
    let words = text.split(|c: char| !c.is_ascii_alphanumeric() && c != '_');
    let mut name = words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join("_");
    name.truncate(LONGEST);
    if name.is_empty() || name.starts_with(|c: char| c.is_ascii_digit()) {
        name.insert(0, 'v');
    }
    name
}

/// Text that cannot end the comment that it is put in, nor act on a terminal.
pub fn comment_text(text: &str) -> String {
    text.replace(char::is_control, " ").replace("*/", "* /")
}
