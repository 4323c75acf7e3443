//! The search for few and tight havocs under which the static tier proves a program robust.

use std::collections::VecDeque;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::hints::{Hints, Idea};
use super::shape::with_havocs;
use super::{Abstraction, Havocs, Shape, affordable_runs};
use crate::program::{Notion, Program, RegionId, StepId};
use crate::prove::proof::{self, Proof};
use crate::sorted::{Sort, VecMap, VecSet};
use crate::source::Span;

/// How many sets of havocs may be proposed. As many again may be tried in tightening them.
const MAX_TRIALS: usize = 80;
/// With more open reads than this, they are tried together and not one by one.
const MAX_GROUPS: usize = 24;
/// How often to look for another abstraction, each time sparing one more read.
const MAX_SEARCHES: usize = 12;

/// Yields abstractions, each of which leaves alone some read that an earlier one weakened.
pub struct Inference {
    program: Rc<Program>,
    hints: Hints,
    proofs: FxHashMap<Havocs, Rc<Proof>>,
    max_trials: usize,
    /// The sets of reads to leave alone in the searches to come.
    to_spare: VecDeque<VecSet<StepId>>,
    searches_left: usize,
    found: Vec<Havocs>,
}

impl Iterator for Inference {
    type Item = Abstraction;

    fn next(&mut self) -> Option<Abstraction> {
        while self.searches_left > 0 {
            let spared = self.to_spare.pop_front()?;
            self.searches_left -= 1;
            let Some(havocs) = self.search(&spared) else { continue };
            if self.found.contains(&havocs) {
                continue;
            }
            let with = |&read| spared.iter().copied().chain([read]).collect();
            self.to_spare.extend(havocs.keys().map(with));
            self.found.push(havocs.clone());
            let proof = self.prove(&havocs);
            let mut abstraction = Abstraction::of(&self.program, havocs);
            abstraction.assume(&proof.assumptions);
            return Some(abstraction);
        }
        None
    }
}

impl Inference {
    pub fn new(program: Program) -> Self {
        let program = Rc::new(program);
        Self {
            hints: Hints::of(Rc::clone(&program)),
            proofs: FxHashMap::default(),
            max_trials: affordable_runs(&program, MAX_TRIALS),
            to_spare: program.gaps.is_empty().then(VecSet::new).into_iter().collect(),
            searches_left: affordable_runs(&program, MAX_SEARCHES).max(1),
            found: Vec::new(),
            program,
        }
    }

    fn search(&mut self, spared: &VecSet<StepId>) -> Option<Havocs> {
        let mut havocs = self.constrained_havocs(spared);
        // The last resort. It may cost invariants, and so open further reads.
        loop {
            let proof = self.prove(&havocs);
            if proof.open.is_empty() {
                return Some(self.tighten(havocs));
            }
            let mut reads =
                proof.open.reads.iter().filter(|read| !spared.contains(read)).peekable();
            reads.peek()?;
            havocs.extend(reads.map(|&read| (read, Shape::Any)));
        }
    }

    /// Tries each proposal alone, and then adds those that help, the most helpful first.
    fn constrained_havocs(&mut self, spared: &VecSet<StepId>) -> Havocs {
        let mut havocs = Havocs::new();
        let original = self.prove(&havocs);
        let mut open = open_count(&original);
        let mut helpful = Vec::new();
        for proposal in self.proposals(&original, spared) {
            let statements: VecSet<_> = proposal.keys().map(|&read| self.span(read)).collect();
            match self.trial(&proposal) {
                Some(0) if statements.len() == 1 => return proposal,
                Some(left) if left < open => helpful.push((open - left, proposal)),
                _ => {}
            }
        }
        // Compares the pairs closed per havoc.
        helpful.order_by(|(a, of_a), (b, of_b)| (b * of_a.len()).cmp(&(a * of_b.len())));
        for (_, mut extended) in helpful {
            extended.extend(havocs.clone());
            if let Some(left) = self.trial(&extended).filter(|&left| left < open) {
                (havocs, open) = (extended, left);
            }
            if open == 0 {
                break;
            }
        }
        havocs
    }

    /// Havocs for the open reads, to make them right movers, and then for the reads that see an
    /// open write, to make that a left mover.
    fn proposals(&self, proof: &Proof, spared: &VecSet<StepId>) -> Vec<Havocs> {
        let open = &proof.open.reads;
        let by_statement = grouped(open, |read| self.span(read));
        let by_region = grouped(open, |read| self.region(read));
        let few = [by_statement, by_region].into_iter().find(|groups| groups.len() <= MAX_GROUPS);
        let mut groups = few.unwrap_or_else(|| vec![open.clone()]);
        groups.extend(grouped(&self.observers(&proof.open.writes), |read| self.region(read)));
        let mut proposals = Vec::new();
        for group in &groups {
            for idea in Idea::ALL {
                let reads = group.iter().filter(|read| !spared.contains(read));
                let shape = |read| self.hints.shape(read, idea);
                let havocs: Havocs = reads.filter_map(|&read| Some((read, shape(read)?))).collect();
                proposals.extend((!havocs.is_empty()).then_some(havocs));
            }
        }
        proposals
    }

    /// The reads by which another thread may see one of `writes`. Those of atomic blocks are left
    /// out: a `cas` that may misread is of no use to a proof.
    fn observers(&self, writes: &[StepId]) -> Vec<StepId> {
        let program = &self.program;
        let mut writers = VecMap::<_, VecSet<_>>::new();
        for &write in writes {
            writers.entry(self.region(write)).or_default().insert(program.thread_of(write));
        }
        let sees_a_write = |&read: &StepId| {
            let mut writers = writers.get(&self.region(read)).into_iter().flatten();
            writers.any(|&writer| program.concurrent(writer, program.thread_of(read)))
        };
        let reads = program.steps.indices().filter(|&step| program.steps[step].op.is_read());
        reads.filter(|&read| !program.in_block(read)).filter(sees_a_write).collect()
    }

    /// The same for all the steps that a procedure's calls make of one statement.
    fn span(&self, step: StepId) -> Span {
        self.program.steps[step].origin.span
    }

    fn region(&self, access: StepId) -> Option<RegionId> {
        self.program.steps[access].op.address().map(|address| address.region)
    }

    /// Drops the havocs that the proof can do without, and narrows the others.
    fn tighten(&mut self, mut havocs: Havocs) -> Havocs {
        let mut reads: Vec<_> = havocs.keys().copied().collect();
        reads.order_by_key(|read| havocs[read] != Shape::Any);
        for read in reads {
            if self.try_change(&mut havocs, read, None) {
                continue;
            }
            if havocs[&read] == Shape::Any {
                let shapes = Idea::ALL.map(|idea| self.hints.shape(read, idea));
                let mut shapes = shapes.into_iter().flatten();
                shapes.any(|shape| self.try_change(&mut havocs, read, Some(shape)));
            }
            if let Shape::OneOf(mut kept) = havocs[&read].clone() {
                for value in kept.clone() {
                    let fewer: Vec<_> = kept.iter().copied().filter(|&v| v != value).collect();
                    let shape = Shape::OneOf(fewer.clone());
                    if !fewer.is_empty() && self.try_change(&mut havocs, read, Some(shape)) {
                        kept = fewer;
                    }
                }
            }
        }
        havocs
    }

    /// Gives the read another shape, or none, if the program stays robust with that.
    fn try_change(&mut self, havocs: &mut Havocs, read: StepId, shape: Option<Shape>) -> bool {
        if self.proofs.len() >= 2 * self.max_trials {
            return false;
        }
        let mut changed = havocs.clone();
        match shape {
            Some(shape) => changed.insert(read, shape),
            None => changed.remove(&read),
        };
        let robust = self.prove(&changed).open.is_empty();
        if robust {
            *havocs = changed;
        }
        robust
    }

    /// How many pairs stay open; `None` when there is no time left to find out.
    fn trial(&mut self, havocs: &Havocs) -> Option<usize> {
        let affordable = self.proofs.len() < self.max_trials || self.proofs.contains_key(havocs);
        affordable.then(|| open_count(&self.prove(havocs)))
    }

    fn prove(&mut self, havocs: &Havocs) -> Rc<Proof> {
        let prove = || Rc::new(proof::prove(&with_havocs(&self.program, havocs), Notion::Value));
        Rc::clone(self.proofs.entry(havocs.clone()).or_insert_with(prove))
    }
}

fn open_count(proof: &Proof) -> usize {
    proof.open.pairs.as_ref().map_or(proof.open.reads.len(), Vec::len)
}

fn grouped<K: Ord>(reads: &[StepId], key: impl Fn(StepId) -> K) -> Vec<Vec<StepId>> {
    let mut groups = VecMap::<_, Vec<_>>::new();
    reads.iter().for_each(|&read| groups.entry(key(read)).or_default().push(read));
    groups.into_values().collect()
}
