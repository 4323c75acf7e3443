//! The rules' results in full, for people and tools that want more than the verdict.

use crate::program::{Flow, Notion, Program, StepId};
use crate::prove::facts::{Access, Extraction, Facts, MustFacts, OpenAccesses, Table};
use crate::prove::guards::Guards;
use crate::prove::invariants::{Analyses, Invariants, Setting};
use crate::prove::rules::Derived;
use crate::sorted::Sort;

/// Every fact that any stage finds, for every access, and all that the rules derive from them.
pub struct Inspection {
    pub facts: Facts,
    pub derived: Derived,
    /// The most precise that were found.
    pub invariants: Option<Box<dyn Invariants>>,
    /// Whether every site and group is a single step.
    pub exact: bool,
}

impl Inspection {
    pub fn of(setting: &Setting, notion: Notion) -> Self {
        let Setting { program, flow, .. } = setting;
        let accesses = Access::all_in(program);
        let outside_blocks = |writes| {
            let chosen =
                accesses.iter().filter(|access| !access.in_block && access.writes == writes);
            chosen.map(|access| access.step).collect::<Vec<_>>()
        };
        let (writes, reads) = (outside_blocks(true), outside_blocks(false));
        let open = OpenAccesses { writes: &writes, reads: &reads };

        let (mut analyses, mut must_facts) = (Analyses::new(setting), MustFacts::of_text(program));
        let mut last = None;
        for invariants in [analyses.intervals(&[]), analyses.octagons()].into_iter().flatten() {
            last = Some((must_facts.learn(setting, &*invariants, open, notion), invariants));
        }
        let (extraction, invariants) = last.unzip();
        let extraction =
            extraction.unwrap_or_else(|| Extraction::of(program, flow, &accesses, notion));
        let (exact, mut facts) = (extraction.is_exact(), extraction.facts);
        facts.detailed.push(());
        Self { derived: Derived::from_facts(&facts), facts, invariants, exact }
    }

    fn with_guards(program: &Program, guarded_as: Notion, notion: Notion) -> Self {
        let flow = Flow::of(program);
        Self::of(&Setting::new(program, &flow, &Guards::of(program, &flow, guarded_as)), notion)
    }
}

/// The input relations, then the derived ones.
pub fn relations(program: &Program, notion: Notion) -> Vec<Table> {
    let Inspection { facts, derived, .. } = Inspection::with_guards(program, notion, notion);
    [facts.tables(), derived.tables()].concat()
}

/// The buffer-free pairs in which neither side moves when failed wait rounds count, sorted. Without
/// any, every store is atomic by the paper's Definition 1.
pub fn immovable_pairs(program: &Program, notion: Notion) -> Vec<(StepId, StepId)> {
    let derived = Inspection::with_guards(program, Notion::Trace, notion).derived;
    let mut pairs: Vec<_> = derived.candidate.iter().map(|pair| (pair.0, pair.1.0)).collect();
    pairs.order();
    pairs
}
