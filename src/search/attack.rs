//! The model in which one thread attacks, after Bouajjani, Derevenetc and Meyer's minimal violations.
//!
//! All threads run under SC until one of them, the attacker, delays an open store. It buffers its
//! stores up to an open load and stops. From there the others take only steps that happen after
//! that load. The attack succeeds when the first delayed store would happen after one of those.

use super::cost::Incompleteness;
use super::explorer::{Model, Position, Successors, Then};
use super::maps::{CellId, MapId};
use super::marks::{Marks, Store};
use super::space::Hop;
use super::targets::{Targets, WitnessedHazard};
use super::threads::{DemandId, Effect, Move, MoveId};
use super::world::World;
use crate::program::{Notion, Op, StepId, ThreadId};
use crate::search::machine::{Event, Fault, Replay, Schedule};

/// Steps that belong to an attack cost less, so that it is followed up before the next begins.
const ATTACK_COST: u32 = 1;
const ORDINARY_COST: u32 = 3;

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub enum Phase {
    #[default]
    Sequential,
    /// `buffer` holds the attacker's last store to each cell.
    Delaying {
        first: Store,
        buffer: MapId,
    },
    Chasing(Chase),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Chase {
    first: Store,
    read: StepId,
    marks: MapId,
    /// While a bystander is inside a block, the marks that it found there; otherwise empty.
    found: MapId,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Role {
    #[default]
    Bystander,
    Attacker,
    /// One of its steps happens after the attacker's load, and so do all its later ones.
    Follower,
}

/// What a step does to a shared cell.
#[derive(Clone, Copy)]
enum Access {
    Load(CellId, Option<DemandId>),
    Store(Store),
}

/// A step under SC.
struct Transition {
    next: Position<Attacks>,
    hop: Hop,
    taken: Move,
    /// `None` also for a private access.
    access: Option<Access>,
}

pub struct Attacks {
    pub targets: Targets,
    notion: Notion,
    marks: Marks,
}

impl Model for Attacks {
    type Phase = Phase;
    type Role = Role;

    fn successors(&mut self, world: &mut World, at: &Position<Self>, out: &mut Successors<Self>) {
        for id in world.threads.moves(at.slot.local) {
            match (at.common.phase, at.slot.role) {
                (Phase::Delaying { first, buffer }, Role::Attacker) => {
                    self.delay(world, at, id, (first, buffer), out);
                }
                (Phase::Sequential, _) => {
                    self.run(world, at, id, out);
                    self.begin(world, at, id, out);
                }
                _ => self.run(world, at, id, out),
            }
        }
    }

    fn report(&mut self, world: &mut World, phase: Phase, schedule: Option<Schedule>) {
        let Phase::Chasing(chase) = phase else { return };
        let (program, flow) = (world.threads.program, world.threads.flow);
        let cost = &mut world.threads.cost;
        let Some(schedule) = schedule else { return cost.note(Incompleteness::Approximate) };
        cost.work += 4 * schedule.turns.len() as u64;
        let confirm = |mut replay: Replay| -> Result<WitnessedHazard, Fault> {
            let window = std::mem::take(&mut replay.delayed_at);
            let witness = replay.into_witness(self.notion)?;
            Ok(WitnessedHazard { write: chase.first.step, read: chase.read, witness, window })
        };
        match Replay::of(program, flow, &schedule).and_then(confirm) {
            Ok(hazard) => {
                cost.keep::<Event>(hazard.witness.run.events.len());
                self.targets.record(program, flow, hazard);
            }
            Err(fault) => cost.note(Incompleteness::Replay(fault)),
        }
    }

    fn cares_for(&self, phase: Phase) -> bool {
        match phase {
            Phase::Sequential => true,
            Phase::Delaying { first, .. } => self.targets.is_open_write(first.step),
            Phase::Chasing(chase) => self.targets.wants(chase.first.step, chase.read),
        }
    }

    fn is_guided(&self, phase: Phase) -> bool {
        matches!(phase, Phase::Chasing(_))
    }

    fn favours(&self, thread: ThreadId) -> bool {
        self.targets.is_on_cycle(thread)
    }
}

impl Attacks {
    pub fn new(targets: Targets, notion: Notion) -> Self {
        Self { targets, notion, marks: Marks::new(notion) }
    }

    /// Starts an attack, if the move is an open store.
    fn begin(
        &self,
        world: &mut World,
        at: &Position<Self>,
        id: MoveId,
        out: &mut Successors<Self>,
    ) {
        let Move { step, effect: Effect::Store(cell, value, _), .. } = world.threads.get(id) else {
            return;
        };
        let delayable = !world.is_private(step) && !world.threads.program.in_block(step);
        if delayable && self.targets.is_open_write(step) {
            let mut at = *at;
            at.slot.role = Role::Attacker;
            let first = Store { step, cell, value };
            self.buffer_store(world, &at, id, (first, MapId::EMPTY), out);
        }
    }

    fn buffer_store(
        &self,
        world: &mut World,
        at: &Position<Self>,
        id: MoveId,
        (first, buffer): (Store, MapId),
        out: &mut Successors<Self>,
    ) {
        let taken = world.threads.get(id);
        if let Effect::Store(cell, value, next) = taken.effect {
            let mut next = at.moved(&taken, next).costing(attack_cost(world, taken.step));
            if self.can_go_on(world, &next) {
                let buffer = world.insert(buffer, cell, value);
                next.common.phase = Phase::Delaying { first, buffer };
                out.push((next, Hop::Delay(id), Then::Fuse));
            }
        }
    }

    fn can_go_on(&self, world: &World, attacker: &Position<Self>) -> bool {
        let point = world.threads.point(attacker.slot.local);
        point.is_some_and(|point| self.targets.leads_to_read(point))
    }

    /// A move of the attacker.
    fn delay(
        &mut self,
        world: &mut World,
        at: &Position<Self>,
        id: MoveId,
        (first, buffer): (Store, MapId),
        out: &mut Successors<Self>,
    ) {
        let taken = world.threads.get(id);
        match taken.effect {
            Effect::Drain(_) => {}
            Effect::Store(..) => self.buffer_store(world, at, id, (first, buffer), out),
            Effect::Silent(next) | Effect::AssertFails(next) => {
                let next = at.moved(&taken, next).costing(ATTACK_COST);
                if self.can_go_on(world, &next) {
                    out.push((next, Hop::Take(id), Then::Store));
                }
            }
            Effect::Load(cell) => {
                let buffered = world.maps.get(buffer, cell);
                let visible = buffered.is_none() && !world.is_private(taken.step);
                for reading in world.load(id, at.common.memory, cell, buffered) {
                    let (next, hop) = at.after_load(id, &taken, &reading);
                    let mut next = next.costing(attack_cost(world, taken.step));
                    if self.can_go_on(world, &next) {
                        out.push((next, hop, if visible { Then::Store } else { Then::Fuse }));
                    }
                    if visible && self.targets.wants(first.step, taken.step) {
                        let demand = reading.result.demand;
                        let marks = self.marks.add_load(world, MapId::EMPTY, cell, demand);
                        let chase = Chase { first, read: taken.step, marks, found: MapId::EMPTY };
                        next.common.phase = Phase::Chasing(chase);
                        next.slot.local = world.threads.halted(next.slot.local);
                        out.push((next, hop, Then::Store));
                    }
                }
            }
        }
    }

    /// A move of a thread whose stores reach memory at once.
    fn run(
        &mut self,
        world: &mut World,
        at: &Position<Self>,
        id: MoveId,
        out: &mut Successors<Self>,
    ) {
        let taken = world.threads.get(id);
        let shared = !world.is_private(taken.step);
        let mut add = |world: &mut World, next, hop, access: Option<Access>| {
            let transition = Transition { next, hop, taken, access: access.filter(|_| shared) };
            out.extend(match at.common.phase {
                Phase::Chasing(chase) => self.pursue(world, at, chase, transition),
                _ => Some(match transition.is_visible(world) {
                    true => (next.costing(ORDINARY_COST), hop, Then::Store),
                    false => (next, hop, Then::Fuse),
                }),
            });
        };
        match taken.effect {
            Effect::Load(cell) => {
                for reading in world.load(id, at.common.memory, cell, None) {
                    let (next, hop) = at.after_load(id, &taken, &reading);
                    add(world, next, hop, Some(Access::Load(cell, reading.result.demand)));
                }
            }
            Effect::Store(cell, value, next) => {
                let mut next = at.moved(&taken, next);
                next.common.memory = world.store(at.common.memory, cell, value);
                let store = Store { step: taken.step, cell, value };
                add(world, next, Hop::Take(id), Some(Access::Store(store)));
            }
            Effect::Drain(next) | Effect::AssertFails(next) | Effect::Silent(next) => {
                add(world, at.moved(&taken, next), Hop::Take(id), None);
            }
        }
    }

    /// Tracks happens-before through a step; `None` if the step does not follow the attacker's load.
    fn pursue(
        &mut self,
        world: &mut World,
        at: &Position<Self>,
        mut chase: Chase,
        transition: Transition,
    ) -> Option<(Position<Self>, Hop, Then)> {
        let visible = transition.is_visible(world);
        let Transition { mut next, hop, taken, access } = transition;
        let memory = at.common.memory;

        if at.slot.role == Role::Bystander {
            // A block is one node: any of its accesses may be what makes it follow, but it must
            // not follow its own marks.
            let found =
                if world.threads.in_block(at.slot.local) { chase.found } else { chase.marks };
            let (follows, found) = match access {
                None => (false, found),
                Some(Access::Load(cell, _)) => (Marks::load_follows(world, found, cell), found),
                Some(Access::Store(store)) => (
                    self.marks.store_follows(world, found, memory, store),
                    Marks::hide_store(world, found, store.cell),
                ),
            };
            if follows {
                next.slot.role = Role::Follower;
            } else if visible {
                return None;
            }
            let undecided = !follows && world.threads.in_block(next.slot.local);
            chase.found = if undecided { found } else { MapId::EMPTY };
        }

        chase.marks = match access {
            None => chase.marks,
            Some(Access::Load(cell, demand)) => {
                self.marks.add_load(world, chase.marks, cell, demand)
            }
            Some(Access::Store(store)) => self.marks.add_store(world, chase.marks, memory, store),
        };
        next.common.phase = Phase::Chasing(chase);

        let expected = self.targets.chain(chase.read).get(usize::from(at.score.progress));
        let on_chain = expected == Some(&taken.step) && at.score.progress < u16::MAX;
        next.score.progress += u16::from(on_chain);
        if !visible {
            return Some((next, hop, Then::Fuse));
        }
        if self.marks.store_follows(world, chase.marks, next.common.memory, chase.first) {
            return Some((next, hop, Then::Report));
        }
        Some((next.costing(if on_chain { 0 } else { ATTACK_COST }), hop, Then::Store))
    }
}

fn attack_cost(world: &World, access: StepId) -> u32 {
    if world.is_private(access) { 0 } else { ATTACK_COST }
}

impl Transition {
    /// Whether other threads get a turn after this step.
    fn is_visible(&self, world: &World) -> bool {
        let ends_block = world.threads.program.steps[self.taken.step].op == Op::EndAtomic;
        let wanders = matches!(self.taken.effect, Effect::Silent(_));
        !world.threads.in_block(self.next.slot.local)
            && (self.access.is_some() || ends_block || wanders)
    }
}
