//! What one thread can do next, worked out once for each of its local states.
//!
//! Steps that stay within a thread are folded into the next step that does not, and dead registers
//! are forgotten, so that the search sees few local states and never evaluates an expression twice.

use std::ops::Range;

use index_vec::IndexVec;
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use super::copies::{ClassId, CopyClass, copy_classes};
use super::cost::{Cost, Incompleteness};
use super::havoc::Solutions;
use super::local::Local;
use super::maps::CellId;
use super::samples::{Samples, rarity};
use crate::id::define_id;
use crate::program::{
    Address, Cell, Expr, Flow, Liveness, Op, Operand, PointId, Program, RegisterId, StepId, Value,
};
use crate::prove::guards::Guards;
use crate::search::machine::Outlook;

/// Past these, local steps become moves of their own, so that an endless loop meets the budget.
const MAX_FORCED_STEPS: usize = 1024;
const MAX_FOLDED_STATES: usize = 48;
const MAX_FOLDED_WORK: u64 = 4096;
/// Dead registers are dropped after this many steps at the latest.
const STEPS_BETWEEN_SWEEPS: usize = 16;
/// The size of a typical constraint, for the cost.
const NODES_PER_DEMAND: usize = 16;

define_id! {
    /// A local state.
    LocalId
}
define_id! {
    /// A [`Move`].
    MoveId
}
define_id! {
    /// The last of a sequence of decisions.
    RouteId
}
define_id! {
    /// What a havoc demands of its cell.
    DemandId
}

/// Some local steps, and then `step`.
#[derive(Clone, Copy)]
pub struct Move {
    pub step: StepId,
    pub effect: Effect,
    pub way: Way,
    /// The local state just before `step`.
    before: LocalId,
}

/// The decisions that a move makes.
#[derive(Clone, Copy, Default)]
pub struct Way {
    route: Option<RouteId>,
    /// What its choices of samples cost.
    pub rarity: u32,
    pub approximate: bool,
}

#[derive(Clone, Copy)]
pub enum Effect {
    /// A `Read` or `Havoc`. [`Threads::results`] gives the next local state.
    Load(CellId),
    Store(CellId, Value, LocalId),
    /// A fence, or either end of an atomic block.
    Drain(LocalId),
    AssertFails(LocalId),
    Silent(LocalId),
}

/// One way in which a load ends.
#[derive(Clone, Copy)]
pub struct LoadResult {
    pub next: LocalId,
    pub chosen: Value,
    pub demand: Option<DemandId>,
}

struct Decision {
    earlier: Option<RouteId>,
    step: StepId,
    choice: Value,
}

pub struct Threads<'a> {
    pub program: &'a Program,
    pub flow: &'a Flow,
    pub classes: IndexVec<ClassId, CopyClass>,
    pub cost: Cost,
    guards: &'a Guards,
    liveness: Liveness,
    samples: Samples,
    locals: IndexSet<Local, FxBuildHasher>,
    moves_of: IndexVec<LocalId, Option<Range<u32>>>,
    moves: IndexVec<MoveId, Move>,
    routes: IndexVec<RouteId, Decision>,
    results: FxHashMap<(MoveId, Value), SmallVec<[LoadResult; 1]>>,
    cells: IndexSet<Cell, FxBuildHasher>,
    initial_values: IndexVec<CellId, Option<Value>>,
    demands: IndexSet<Expr<()>, FxBuildHasher>,
}

impl<'a> Threads<'a> {
    pub fn new(program: &'a Program, flow: &'a Flow, guards: &'a Guards) -> Self {
        const ROOM: usize = 28;
        let (mut samples, mut cost) = (Samples::default(), Cost::default());
        Self {
            program,
            flow,
            classes: copy_classes(program, flow, &mut samples, &mut cost),
            cost,
            guards,
            liveness: Liveness::of(program, flow),
            samples,
            locals: IndexSet::with_capacity_and_hasher(ROOM, FxBuildHasher),
            moves_of: IndexVec::with_capacity(ROOM),
            moves: IndexVec::with_capacity(ROOM),
            routes: IndexVec::with_capacity(ROOM),
            results: FxHashMap::default(),
            cells: IndexSet::default(),
            initial_values: IndexVec::new(),
            demands: IndexSet::default(),
        }
    }

    /// The local state in which the copies of `class` start.
    pub fn entry(&mut self, class: ClassId) -> LocalId {
        let CopyClass { thread, tid, .. } = self.classes[class];
        let local = Local::halted(class, tid.unwrap_or(0));
        let entered = self.settle(local.clone(), self.program.threads[thread].entry);
        entered.unwrap_or_else(|| self.intern(local))
    }

    /// The state of the same copy once it has stopped for good.
    pub fn halted(&mut self, local: LocalId) -> LocalId {
        let Local { class, tid, .. } = self.locals[local.index()];
        self.intern(Local::halted(class, tid))
    }

    pub fn class(&self, local: LocalId) -> ClassId {
        self.locals[local.index()].class
    }

    pub fn point(&self, local: LocalId) -> Option<PointId> {
        self.locals[local.index()].point
    }

    pub fn in_block(&self, local: LocalId) -> bool {
        self.point(local).is_some_and(|point| self.program.points[point].in_block)
    }

    pub fn cell(&self, cell: CellId) -> Cell {
        self.cells[cell.index()]
    }

    pub fn initial_value(&self, cell: CellId) -> Option<Value> {
        self.initial_values[cell]
    }

    /// The values to try for what `step` sets.
    pub fn samples(&mut self, step: StepId) -> Vec<Value> {
        self.samples.at(self.program, self.flow, self.program.steps[step].to).to_vec()
    }

    /// Whether a cell that holds `value` breaks the demand; `None` on overflow.
    pub fn breaks(&self, demand: DemandId, value: Value) -> Option<bool> {
        self.demands[demand.index()].evaluate(&|()| value).map(|truth| truth == 0)
    }

    pub fn get(&self, id: MoveId) -> Move {
        self.moves[id]
    }

    /// The steps of a move that a schedule has to name, with their choices, last first.
    pub fn decisions(&self, id: MoveId) -> impl Iterator<Item = (StepId, Value)> {
        std::iter::successors(self.moves[id].way.route, |&route| self.routes[route].earlier)
            .map(|route| (self.routes[route].step, self.routes[route].choice))
    }

    pub fn moves(&mut self, local: LocalId) -> impl Iterator<Item = MoveId> + use<> {
        let range = self.moves_of[local].clone().unwrap_or_else(|| {
            let first = self.moves.next_idx().raw();
            self.add_moves(local);
            let range = first..self.moves.next_idx().raw();
            self.cost.keep::<Move>(range.len());
            self.moves_of[local] = Some(range.clone());
            range
        });
        range.map(MoveId::from_raw)
    }

    /// The ways in which a load can end when it finds `found` in its cell.
    pub fn results(&mut self, load: MoveId, found: Value) -> SmallVec<[LoadResult; 1]> {
        if let Some(known) = self.results.get(&(load, found)) {
            return SmallVec::from_slice(known);
        }
        let Move { step: id, before, .. } = self.moves[load];
        let step = &self.program.steps[id];
        let mut results = SmallVec::new();
        for chosen in self.choices(before, id, found) {
            let mut local = self.locals[before.index()].clone();
            step.op.target().into_iter().for_each(|register| local.set(register, chosen));
            let guard = self.guards.condition(id);
            if guard.is_some_and(|guard| self.evaluate(&local, guard, id).unwrap_or(0) == 0) {
                continue;
            }
            let demand = match &step.op {
                Op::Havoc { constraint, .. } => {
                    let demand = local.condition_on(Operand::Cell, constraint, found);
                    self.cost.keep::<Expr<()>>(NODES_PER_DEMAND);
                    Some(DemandId::new(self.demands.insert_full(demand).0))
                }
                _ => None,
            };
            results.extend(self.settle(local, step.to).map(|next| LoadResult {
                next,
                chosen,
                demand,
            }));
        }
        self.cost.keep::<LoadResult>(3 + results.len());
        self.results.insert((load, found), results.clone());
        results
    }

    /// The values that a load may give its register.
    fn choices(&mut self, before: LocalId, step: StepId, found: Value) -> SmallVec<[Value; 2]> {
        let Op::Havoc { register, constraint, .. } = &self.program.steps[step].op else {
            return SmallVec::from_slice(&[found]);
        };
        let local = &self.locals[before.index()];
        let condition = local.condition_on(Operand::Register(*register), constraint, found);
        let solutions = Solutions::of(&condition, found, &self.samples(step));
        if !solutions.complete {
            self.cost.note(Incompleteness::Values(step));
        }
        self.cost.work += 8 * solutions.values.len() as u64;
        solutions.values.into()
    }

    /// Lists the moves from `start`, breadth first through its local steps.
    fn add_moves(&mut self, start: LocalId) {
        let mut reached: SmallVec<[_; 8]> = SmallVec::from_slice(&[(start, Way::default())]);
        let work_limit = self.cost.work + MAX_FOLDED_WORK;
        let mut done = 0;
        while let Some(&(before, way)) = reached.get(done) {
            done += 1;
            let local = self.locals[before.index()].clone();
            let Some(point) = local.point else { continue };
            let forced = self.outlook(&local, point) != Outlook::Open;
            for &step in self.flow.outgoing(point) {
                for (rank, choice) in (0..).zip(self.choices_of_step(step)) {
                    let Some(effect) = self.effect(&local, step, choice) else { continue };
                    let way = if forced { way } else { self.extend(way, step, choice, rank) };
                    let room = reached.len() < MAX_FOLDED_STATES && self.cost.work < work_limit;
                    match effect {
                        Effect::Silent(next) if room => {
                            let covers = |other: &Way| way.approximate || !other.approximate;
                            if !reached.iter().any(|(id, other)| *id == next && covers(other)) {
                                reached.push((next, way));
                            }
                        }
                        _ => drop(self.moves.push(Move { step, effect, way, before })),
                    }
                }
            }
        }
    }

    /// The values to try for a `Choose`. Any other step runs once.
    fn choices_of_step(&mut self, id: StepId) -> SmallVec<[Value; 2]> {
        let step = &self.program.steps[id];
        match step.op {
            Op::Choose { register } if self.liveness.is_live(step.to, register) => {
                self.cost.note(Incompleteness::Values(id));
                self.samples(id).into()
            }
            _ => SmallVec::from_slice(&[0]),
        }
    }

    fn extend(&mut self, way: Way, step: StepId, choice: Value, rank: u32) -> Way {
        self.cost.keep::<Decision>(1);
        Way {
            route: Some(self.routes.push(Decision { earlier: way.route, step, choice })),
            rarity: way.rarity + rarity(rank),
            approximate: way.approximate || self.program.steps[step].approximate,
        }
    }

    /// `None` when the step cannot be taken.
    fn effect(&mut self, local: &Local, id: StepId, choice: Value) -> Option<Effect> {
        let step = &self.program.steps[id];
        self.cost.work += 1;
        let mut after = local.clone();
        let effect: fn(LocalId) -> Effect = match &step.op {
            Op::Read { address, .. } | Op::Havoc { address, .. } => {
                return self.locate(local, address, id).map(Effect::Load);
            }
            Op::Write { address, value } => {
                let (cell, value) =
                    (self.locate(local, address, id)?, self.evaluate(local, value, id)?);
                return Some(Effect::Store(cell, value, self.settle(after, step.to)?));
            }
            Op::Fence(_) | Op::BeginAtomic | Op::EndAtomic => Effect::Drain,
            Op::Assume(condition) if self.evaluate(local, condition, id)? == 0 => return None,
            Op::Assert(claim) if self.evaluate(local, claim, id)? == 0 => Effect::AssertFails,
            Op::Skip | Op::Assume(_) | Op::Assert(_) => Effect::Silent,
            Op::Assign { register, value } => {
                after.set(*register, self.evaluate(local, value, id)?);
                Effect::Silent
            }
            Op::Choose { register } => {
                after.set(*register, choice);
                Effect::Silent
            }
        };
        self.settle(after, step.to).map(effect)
    }

    /// Takes the forced steps from `point` on. `None` if they strand the thread inside a block.
    fn settle(&mut self, mut local: Local, mut point: PointId) -> Option<LocalId> {
        for count in 1..=MAX_FORCED_STEPS {
            self.cost.work += 1;
            let id = match self.outlook(&local, point) {
                Outlook::Open => break,
                Outlook::Halted if self.program.points[point].in_block => return None,
                Outlook::Halted => return Some(self.intern(Local::halted(local.class, local.tid))),
                Outlook::Forced(id) => id,
            };
            let step = &self.program.steps[id];
            if let Op::Assign { register, value } = &step.op {
                let Some(value) = self.evaluate(&local, value, id) else { break };
                local.set(*register, value);
            }
            point = step.to;
            if count % STEPS_BETWEEN_SWEEPS == 0 {
                self.sweep(&mut local, point);
            }
        }
        self.sweep(&mut local, point);
        Some(self.intern(Local { point: Some(point), ..local }))
    }

    fn outlook(&self, local: &Local, point: PointId) -> Outlook {
        Outlook::at(self.program, self.flow, point, &|operand| local.value_of(operand))
    }

    fn sweep(&mut self, local: &mut Local, point: PointId) {
        self.cost.work += local.registers.len() as u64 / 4;
        local.registers.retain(|(register, _)| self.liveness.is_live(point, *register));
    }

    fn intern(&mut self, local: Local) -> LocalId {
        let registers = local.registers.capacity();
        let (index, new) = self.locals.insert_full(local);
        if new {
            self.moves_of.push(None);
            self.cost.keep::<Local>(1);
            self.cost.keep::<(RegisterId, Value)>(registers);
        }
        LocalId::new(index)
    }

    fn evaluate(&mut self, local: &Local, expr: &Expr, step: StepId) -> Option<Value> {
        let value = expr.evaluate(&|operand| local.value_of(operand));
        if value.is_none() {
            self.cost.note(Incompleteness::Overflow(step));
        }
        value
    }

    fn locate(&mut self, local: &Local, address: &Address, step: StepId) -> Option<CellId> {
        let index = self.evaluate(local, &address.index, step)?;
        let (id, new) = self.cells.insert_full(Cell { region: address.region, index });
        if new {
            self.initial_values.push(self.program.regions[address.region].initial_value(index));
            self.cost.keep::<Cell>(3);
        }
        Some(CellId::new(id))
    }
}
