//! The model for checking asserts: every thread has a store buffer of bounded length.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::cost::{Budget, Incompleteness};
use super::explorer::{Explorer, Model, Position, Successors, Then};
use super::maps::CellId;
use super::space::Hop;
use super::threads::{Effect, MoveId};
use super::world::World;
use crate::program::{Flow, Op, Program, StepId, Value};
use crate::prove::guards::Guards;
use crate::search::machine::{Replay, Run, Schedule};
use crate::sorted::VecMap;

/// How many stores a buffer holds in the search for failures.
const TSO_BUFFER_LENGTH: usize = 4;
const STEP_COST: u32 = 2;

/// What a search under SC found out about an assert.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum AssertStatus {
    Holds,
    /// It fails in this replayed run.
    Violated(Run),
    /// With the reasons, in words for the user.
    Undecided(Vec<String>),
}

/// Explores the SC states, and judges each `Assert` step.
pub fn explore_asserts(program: &Program, budget: Budget) -> VecMap<StepId, AssertStatus> {
    let (mut failures, reasons) = search(program, budget, 0);
    let status = |step| match failures.remove(&step) {
        Some(run) => (step, AssertStatus::Violated(run)),
        None if reasons.is_empty() => (step, AssertStatus::Holds),
        None => (step, AssertStatus::Undecided(reasons.clone())),
    };
    asserts(program).map(status).collect()
}

/// Looks for TSO runs in which asserts fail. That it finds none proves nothing.
pub fn refute_asserts(program: &Program, budget: Budget) -> VecMap<StepId, Run> {
    search(program, budget, TSO_BUFFER_LENGTH).0
}

fn asserts(program: &Program) -> impl Iterator<Item = StepId> {
    program.steps.indices().filter(|&step| matches!(program.steps[step].op, Op::Assert(_)))
}

/// The failures found, and why there may be others.
fn search(
    program: &Program,
    budget: Budget,
    capacity: usize,
) -> (VecMap<StepId, Run>, Vec<String>) {
    let (flow, guards) = (Flow::of(program), Guards::default());
    let buffers = IndexSet::from_iter([Vec::new()]);
    let model = Buffered { capacity, buffers, failures: VecMap::new() };
    let mut explorer = Explorer::new(World::new(program, &flow, &guards), model);
    let count = asserts(program).count();
    while !explorer.is_exhausted() && explorer.model.failures.len() < count {
        let cost = &explorer.world.threads.cost;
        if cost.spent() >= cost.allowance(budget) {
            break;
        }
        explorer.expand_next();
    }
    let incompleteness = explorer.world.threads.cost.incompleteness().iter();
    let mut reasons: Vec<_> = program.gaps.iter().map(|gap| gap.reason.clone()).collect();
    reasons.extend(incompleteness.filter_map(|reason| reason.describe(program)));
    reasons.extend((!explorer.is_exhausted()).then(|| budget.describe_spent()));
    (explorer.model.failures, reasons)
}

/// An index into [`Buffered::buffers`]; the default is the empty buffer.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct BufferId(u32);

struct Buffered {
    capacity: usize,
    /// Oldest store first.
    buffers: IndexSet<Vec<(CellId, Value)>, FxBuildHasher>,
    failures: VecMap<StepId, Run>,
}

impl Model for Buffered {
    /// An assert that has failed, which counts once the thread is outside any block.
    type Phase = Option<StepId>;
    type Role = BufferId;

    fn successors(&mut self, world: &mut World, at: &Position<Self>, out: &mut Successors<Self>) {
        if let Some((&(cell, value), rest)) = self.buffer(at).split_first() {
            let mut next = at.costing(1);
            next.slot.role = self.intern(world, rest.to_vec());
            next.common.memory = world.store(at.common.memory, cell, value);
            out.push((next, Hop::Flush, Then::Store));
        }
        for id in world.threads.moves(at.slot.local) {
            self.take(world, at, id, out);
        }
    }

    fn report(&mut self, world: &mut World, failed: Option<StepId>, schedule: Option<Schedule>) {
        let threads = &mut world.threads;
        match schedule.map(|schedule| Replay::of(threads.program, threads.flow, &schedule)) {
            Some(Ok(replay)) => self.failures.extend(failed.map(|step| (step, replay.run))),
            Some(Err(fault)) => threads.cost.note(Incompleteness::Replay(fault)),
            None => threads.cost.note(Incompleteness::Approximate),
        }
    }

    fn cares_for(&self, failed: Option<StepId>) -> bool {
        failed.is_none_or(|step| !self.failures.contains_key(&step))
    }
}

impl Buffered {
    fn buffer(&self, at: &Position<Self>) -> &[(CellId, Value)] {
        &self.buffers[at.slot.role.0 as usize]
    }

    fn intern(&mut self, world: &mut World, buffer: Vec<(CellId, Value)>) -> BufferId {
        let (index, new) = self.buffers.insert_full(buffer);
        world.threads.cost.work += 2;
        world.threads.cost.keep::<[(CellId, Value); 2 * TSO_BUFFER_LENGTH]>(new.into());
        BufferId(index as u32)
    }

    fn take(
        &mut self,
        world: &mut World,
        at: &Position<Self>,
        id: MoveId,
        out: &mut Successors<Self>,
    ) {
        let taken = world.threads.get(id);
        let private = world.is_private(taken.step);
        let mut add = |world: &World, next: Position<Self>, hop| {
            out.push(match next.common.phase {
                _ if world.threads.in_block(next.slot.local) => (next, hop, Then::Fuse),
                Some(_) => (next, hop, Then::Report),
                None if private => (next, hop, Then::Fuse),
                None => (next.costing(STEP_COST), hop, Then::Store),
            });
        };
        let buffer = self.buffer(at);
        match taken.effect {
            Effect::Load(cell) => {
                let buffered = buffer.iter().rfind(|store| store.0 == cell).map(|store| store.1);
                for reading in world.load(id, at.common.memory, cell, buffered) {
                    let (next, hop) = at.after_load(id, &taken, &reading);
                    add(world, next, hop);
                }
            }
            Effect::Store(cell, value, next) => {
                let mut next = at.moved(&taken, next);
                if buffer.is_empty() {
                    let mut next = next;
                    next.common.memory = world.store(at.common.memory, cell, value);
                    add(world, next, Hop::Take(id));
                }
                let pointless = private && buffer.is_empty();
                if buffer.len() < self.capacity
                    && !pointless
                    && !world.threads.in_block(at.slot.local)
                {
                    next.slot.role = self.intern(world, [buffer, &[(cell, value)]].concat());
                    add(world, next, Hop::Delay(id));
                }
            }
            Effect::Drain(_) if !buffer.is_empty() => {}
            Effect::Drain(next) | Effect::Silent(next) => {
                add(world, at.moved(&taken, next), Hop::Take(id));
            }
            Effect::AssertFails(next) => {
                let mut next = at.moved(&taken, next);
                add(world, next, Hop::Take(id));
                next.common.phase = Some(taken.step);
                add(world, next, Hop::Take(id));
            }
        }
    }
}
