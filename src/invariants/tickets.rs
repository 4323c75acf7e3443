//! Ticket locks, recognised by following ticket numbers through registers.
//!
//! Two cells that start equal form a lock if `next` changes only by an atomic increment, whose old
//! value is a ticket, and `serving` only by an increment from a thread that has seen it equal its
//! ticket. Tickets are distinct, so at most one thread is between that sight and that increment.

use std::cell::Cell as Flag;
use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::Invariants;
use super::locks::LockSet;
use super::setting::{Setting, Work};
use crate::domains::{Lattice, Thresholds};
use crate::program::{
    BinaryOp, Cell, Expr, Op, Operand, PointId, RegisterId, StepId, ThreadId, Value,
};

/// How many pairs of cells are tried.
const MOST_TRIALS: usize = 64;
/// Tickets that wrap at fewer bits than this are not taken to suffice.
const NARROWEST_TICKET: u8 = 8;

#[derive(Clone, Debug, Default)]
pub struct TicketLocks {
    pub locks: Vec<TicketLock>,
    held: FxHashMap<PointId, LockSet>,
}

#[derive(Clone, Copy, Debug)]
pub struct TicketLock {
    pub serving: Cell,
    /// A step that takes a ticket.
    pub taken_by: StepId,
    /// The counters are machine integers, so two tickets can be equal.
    pub wraps: bool,
}

impl TicketLocks {
    pub fn find(setting: &Setting, coarse: &dyn Invariants) -> Self {
        let program = setting.program;
        // For each cell, the stores that can only add to it: those whose value is computed.
        let mut counters: BTreeMap<Cell, Vec<StepId>> = BTreeMap::new();
        for (id, step) in program.steps.iter_enumerated() {
            if let Op::Write { address, value } = &step.op
                && let Some(index) = coarse.summary(id).and_then(|summary| summary.index.single())
                && value.as_const().is_none()
            {
                counters.entry(Cell { region: address.region, index }).or_default().push(id);
            }
        }
        let initial = |cell: Cell| program.regions[cell.region].initial_value(cell.index);
        let nexts = counters
            .iter()
            .filter(|(_, stores)| stores.iter().all(|&store| program.in_block(store)));
        let pairs = nexts.flat_map(|next| counters.keys().map(move |&serving| (next, serving)));
        let (mut found, mut work) = (Self::default(), setting.budget());
        for ((&next, takers), serving) in pairs
            .take(MOST_TRIALS * MOST_TRIALS)
            .filter(|((next, _), serving)| {
                *next != serving
                    && initial(**next).is_some()
                    && initial(**next) == initial(*serving)
            })
            .take(MOST_TRIALS)
        {
            let trial = Trial {
                setting,
                coarse,
                next,
                serving,
                wraps: Flag::new(false),
                ordered: Flag::new(false),
            };
            if let Some(points) = trial.holding_points(&mut work) {
                for point in points {
                    let held = found.held.entry(point).or_default();
                    *held = held.with(LockSet::of_ticket(found.locks.len()));
                }
                found.locks.push(TicketLock {
                    serving,
                    taken_by: takers[0],
                    wraps: trial.wraps.get(),
                });
            }
        }
        found
    }

    pub fn all(&self) -> LockSet {
        (0..self.locks.len()).map(LockSet::of_ticket).fold(LockSet::NONE, LockSet::with)
    }

    pub fn held_at(&self, point: PointId) -> LockSet {
        self.held.get(&point).copied().unwrap_or_default()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Phase {
    Idle,
    Waiting,
    Holding,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Base {
    /// What `next` holds, inside the current block.
    Next,
    Ticket,
    /// What `serving` held at some moment since the ticket was taken.
    Seen,
}

/// A base plus an offset.
type Symbol = (Base, Value);

/// What certainly holds at a point; `None` where no thread gets.
#[derive(Clone, Debug)]
struct Knowledge(Option<(Phase, BTreeMap<RegisterId, Symbol>)>);

impl Lattice for Knowledge {
    fn bottom() -> Self {
        Self(None)
    }

    fn is_bottom(&self) -> bool {
        self.0.is_none()
    }

    fn leq(&self, other: &Self) -> bool {
        self.join(other).0 == other.0
    }

    fn join(&self, other: &Self) -> Self {
        Self(match (&self.0, &other.0) {
            (Some((phase, mine)), Some((same, theirs))) if phase == same => {
                let common =
                    mine.iter().filter(|(register, symbol)| theirs.get(register) == Some(symbol));
                Some((*phase, common.map(|(&register, &symbol)| (register, symbol)).collect()))
            }
            (Some(_), Some(_)) => Some((Phase::Idle, BTreeMap::new())),
            (only, None) | (None, only) => only.clone(),
        })
    }

    fn meet(&self, other: &Self) -> Self {
        if other.leq(self) { other.clone() } else { self.clone() }
    }

    fn widen(&self, next: &Self, _: &Thresholds) -> Self {
        self.join(next)
    }
}

/// The test of one pair of cells.
struct Trial<'a> {
    setting: &'a Setting<'a>,
    coarse: &'a dyn Invariants,
    next: Cell,
    serving: Cell,
    wraps: Flag<bool>,
    /// A wait ends on `serving >= ticket`, which means equality only without wrapping.
    ordered: Flag<bool>,
}

impl Trial<'_> {
    /// The points at which the lock is held; `None` if the cells are no lock.
    fn holding_points(&self, work: &mut Work) -> Option<Vec<PointId>> {
        let program = self.setting.program;
        work.spend(program.steps.len())?;
        let concerns =
            |&step: &StepId| self.may_store(step, self.next) || self.may_store(step, self.serving);
        let mut threads: Vec<ThreadId> =
            program.steps.indices().filter(concerns).map(|s| program.thread_of(s)).collect();
        threads.sort_unstable();
        threads.dedup();

        let mut holding = Vec::new();
        for graph in threads.into_iter().map(|thread| &self.setting.graphs[thread]) {
            let entry = Knowledge(Some((Phase::Idle, BTreeMap::new())));
            // Knowledge only shrinks, so a store that breaks the pattern once does so in the end.
            let (states, _) =
                graph.ascend(&entry, Thresholds::NONE, &mut |step, before: &Knowledge| {
                    let Some((phase, symbols)) =
                        before.0.clone().filter(|_| self.coarse.runs(step))
                    else {
                        return Some(Knowledge(None));
                    };
                    work.spend(16 + symbols.len())?;
                    self.apply(step, phase, symbols).map(|after| Knowledge(Some(after)))
                })?;
            let held = graph
                .nodes
                .iter()
                .zip(states)
                .filter(|(_, state)| matches!(state.0, Some((Phase::Holding, _))));
            holding.extend(held.map(|(&point, _)| point));
        }
        (!holding.is_empty() && !(self.wraps.get() && self.ordered.get())).then_some(holding)
    }

    fn may_store(&self, step: StepId, cell: Cell) -> bool {
        let op = &self.setting.program.steps[step].op;
        op.is_write()
            && op.address().is_some_and(|address| address.region == cell.region)
            && self.coarse.summary(step).is_some_and(|summary| summary.index.contains(cell.index))
    }

    fn exact_cell(&self, step: StepId) -> Option<Cell> {
        let region = self.setting.program.steps[step].op.address()?.region;
        Some(Cell { region, index: self.coarse.summary(step)?.index.single()? })
    }

    /// `None` if the step breaks the pattern.
    fn apply(
        &self,
        id: StepId,
        mut phase: Phase,
        mut symbols: BTreeMap<RegisterId, Symbol>,
    ) -> Option<(Phase, BTreeMap<RegisterId, Symbol>)> {
        let (op, cell) = (&self.setting.program.steps[id].op, self.exact_cell(id));
        let result = match op {
            Op::Assign { value, .. } => self.symbol(value, &symbols),
            Op::Read { .. } if cell == Some(self.next) && self.setting.program.in_block(id) => {
                Some((Base::Next, 0))
            }
            Op::Read { .. } if cell == Some(self.serving) && phase == Phase::Waiting => {
                Some((Base::Seen, 0))
            }
            Op::Read { .. } if cell == Some(self.serving) && phase == Phase::Holding => {
                Some((Base::Ticket, 0))
            }
            _ => None,
        };
        match op {
            Op::Assume(condition) => self.assume(condition, &mut phase, &mut symbols),
            Op::EndAtomic => symbols.retain(|_, symbol| symbol.0 != Base::Next),
            Op::Write { value, .. } if self.may_store(id, self.next) => {
                (cell == Some(self.next) && self.symbol(value, &symbols)? == (Base::Next, 1))
                    .then_some(())?;
                symbols.retain(|_, symbol| {
                    std::mem::replace(&mut symbol.0, Base::Ticket) == Base::Next
                });
                phase = Phase::Waiting;
            }
            Op::Write { value, .. } if self.may_store(id, self.serving) => {
                let passes_on =
                    phase == Phase::Holding && self.symbol(value, &symbols)? == (Base::Ticket, 1);
                (cell == Some(self.serving) && passes_on).then_some(())?;
                symbols.retain(|_, symbol| symbol.0 == Base::Next);
                phase = Phase::Idle;
            }
            _ => {}
        }
        if let Some(register) = op.target() {
            symbols.remove(&register);
            symbols.extend(result.map(|symbol| (register, symbol)));
        }
        Some((phase, symbols))
    }

    fn assume(
        &self,
        condition: &Expr,
        phase: &mut Phase,
        symbols: &mut BTreeMap<RegisterId, Symbol>,
    ) {
        let Expr::Binary(op, left, right) = condition else { return };
        if *op == BinaryOp::And {
            self.assume(left, phase, symbols);
            return self.assume(right, phase, symbols);
        }
        for (seen, ticket, at_least) in [(left, right, BinaryOp::Ge), (right, left, BinaryOp::Le)] {
            let symbols_of = self.symbol(seen, symbols).zip(self.symbol(ticket, symbols));
            let Some(((Base::Seen, offset), (Base::Ticket, same))) = symbols_of else { continue };
            if offset == same
                && *phase == Phase::Waiting
                && (*op == BinaryOp::Eq || *op == at_least)
            {
                self.ordered.set(self.ordered.get() || *op == at_least);
                *phase = Phase::Holding;
                seen.for_each_register(&mut |register| {
                    symbols.entry(register).and_modify(|symbol| symbol.0 = Base::Ticket);
                });
            }
        }
    }

    fn symbol(&self, expr: &Expr, symbols: &BTreeMap<RegisterId, Symbol>) -> Option<Symbol> {
        match expr {
            Expr::Var(Operand::Register(register)) => symbols.get(register).copied(),
            Expr::Binary(BinaryOp::Add, left, right) => {
                let (variable, amount) =
                    right.as_const().map(|n| (left, n)).or(left.as_const().map(|n| (right, n)))?;
                let (base, offset) = self.symbol(variable, symbols)?;
                Some((base, offset.checked_add(amount)?))
            }
            Expr::Wrap(width, operand) if width.bits >= NARROWEST_TICKET => {
                self.symbol(operand, symbols).inspect(|_| self.wraps.set(true))
            }
            _ => None,
        }
    }
}
