//! Lowers a program, and what is known of its accesses, to the relations of `rules/core/schema.dl`.

mod access;
mod covers;
mod granularity;
mod ids;
mod must_facts;
mod outline;
mod sites;
mod table;
mod twins;

pub use access::Access;
pub use granularity::TupleBudget;
pub use ids::{AtomicBlockId, ReadGroupId, SETS_OF_STEPS, SiteId, WriteGroupId};
pub use must_facts::{MustFacts, OpenAccesses};
pub use outline::Outline;
pub use table::Table;

use index_vec::{IndexVec, index_vec};

use crate::program::{Blocks, Copies, Flow, Notion, PointId, Program, StepId, ThreadId};
use granularity::{Granularity, affordable_groups};

include!(concat!(env!("OUT_DIR"), "/facts.rs"));

/// The facts, and where they had to be coarsened.
#[derive(Debug)]
pub struct Extraction {
    pub facts: Facts,
    /// Each site is one step, so facts about pairs of steps may be added.
    pub exact_sites: bool,
    /// Each read group is one step.
    pub exact_reads: bool,
    /// Each write group is one step.
    pub exact_writes: bool,
}

impl Extraction {
    /// `accesses` are in step order, and may leave out only those that never run.
    pub fn of(program: &Program, flow: &Flow, accesses: &[Access], notion: Notion) -> Self {
        Self::within(program, flow, accesses, notion, TupleBudget::Thorough)
    }

    pub fn within(
        program: &Program,
        flow: &Flow,
        accesses: &[Access],
        notion: Notion,
        budget: TupleBudget,
    ) -> Self {
        let budget = budget.tuples_for(program);
        let mut facts = control_flow(program, flow);
        facts.by_value.extend((notion == Notion::Value).then_some(()));
        facts.read.extend(accesses.iter().filter(|a| !a.writes).map(|a| a.step));
        facts.write.extend(accesses.iter().filter(|a| a.writes).map(|a| a.step));
        let site_granularity = sites::add_sites(&mut facts, program, accesses, budget);

        let (writes, reads): (Vec<_>, Vec<_>) =
            accesses.iter().filter(|access| !access.in_block).partition(|access| access.writes);
        let mut sizes: IndexVec<ThreadId, usize> = index_vec![0; program.threads.len()];
        program.steps.indices().for_each(|step| sizes[program.thread_of(step)] += 1);

        let (read_granularity, groups) =
            affordable_groups(&reads, budget, |read| sizes[read.thread]);
        facts.read_group =
            reads.iter().map(|read| read.step).zip(groups.into_iter().map(ReadGroupId)).collect();
        let leaders =
            reads.iter().zip(&facts.read_group).filter(|(_, (read, group))| *read == group.0);
        let leaders: Vec<_> = leaders.map(|(&read, _)| read).collect();
        covers::add_covers(&mut facts, (program, flow), &writes, &leaders, read_granularity);

        let chain_cost = program.steps.len() + facts.overlap.len();
        let (write_granularity, groups) = affordable_groups(&writes, budget, |_| chain_cost);
        for (write, group) in writes.iter().zip(groups) {
            facts.write_group.push((write.step, WriteGroupId(group)));
            let single = program.threads[write.thread].copies == Copies::ONE;
            if single && write.step == group && write_granularity != Granularity::Program {
                facts.alone.push((WriteGroupId(group), write.thread));
            }
        }
        Self {
            facts,
            exact_sites: site_granularity == Granularity::Step,
            exact_reads: read_granularity == Granularity::Step,
            exact_writes: write_granularity == Granularity::Step,
        }
    }

    /// Spares the rules work where only their verdict is wanted. Add no facts afterwards.
    pub fn share_chains(&mut self, program: &Program) {
        if self.exact_sites && self.exact_writes {
            twins::merge_twin_stores(&mut self.facts, program);
        }
    }

    pub fn is_exact(&self) -> bool {
        self.exact_sites && self.exact_reads && self.exact_writes
    }
}

fn control_flow(program: &Program, flow: &Flow) -> Facts {
    let steps = || program.steps.iter_enumerated();
    let mut in_block = Vec::new();
    for block in &Blocks::of(program, flow).steps {
        let accesses = block.iter().filter(|&&step| program.steps[step].op.address().is_some());
        in_block.extend(accesses.map(|&access| (access, AtomicBlockId(block[0]))));
    }
    let draining = steps().filter(|(id, step)| step.op.drains() || program.in_block(*id));
    Facts {
        entry: program.threads.iter().map(|thread| thread.entry).collect(),
        step: steps().map(|(id, step)| (id, step.from, step.to)).collect(),
        drains: draining.map(|(id, _)| id).collect(),
        in_block,
        ..Facts::default()
    }
}
