//! The test of whether one pair of cells is a ticket lock.

use std::cell::Cell as Flag;

use super::exact_cell;
use super::state::{Base, Known, Phase, Symbol, TicketState};
use crate::program::{BinaryOp, Cell, Copies, Expr, Op, Operand, PointId, RegisterId, StepId};
use crate::prove::domains::Thresholds;
use crate::prove::invariants::Invariants;
use crate::prove::invariants::setting::{Setting, Work};
use crate::sorted::VecSet;

/// Tickets that wrap at fewer bits than this are not taken to suffice.
const NARROWEST_TICKET: u8 = 8;

pub struct TicketCheck<'a> {
    setting: &'a Setting<'a>,
    coarse: &'a dyn Invariants,
    next: Cell,
    serving: Cell,
    /// The fewest bits at which a counter or a ticket wraps.
    bits: Flag<Option<u8>>,
    /// The lock is one only if nothing wraps: a wait ends on `serving >= ticket`, or a thread
    /// draws again before its turn, so that tickets can outnumber threads.
    needs_unbounded_counters: Flag<bool>,
}

impl<'a> TicketCheck<'a> {
    pub fn new(
        setting: &'a Setting<'a>,
        coarse: &'a dyn Invariants,
        next: Cell,
        serving: Cell,
    ) -> Self {
        Self {
            setting,
            coarse,
            next,
            serving,
            bits: Flag::new(None),
            needs_unbounded_counters: Flag::new(false),
        }
    }

    pub fn wraps(&self) -> bool {
        self.bits.get().is_some()
    }

    /// The points at which the lock is held; `None` if the cells are no lock.
    pub fn holding_points(&self, work: &mut Work) -> Option<Vec<PointId>> {
        let program = self.setting.program;
        work.spend(program.steps.len())?;
        let concerns =
            |&step: &StepId| self.may_store(step, self.next) || self.may_store(step, self.serving);
        let threads: VecSet<_> =
            program.steps.indices().filter(concerns).map(|s| program.thread_of(s)).collect();

        let entry = TicketState(vec![(Phase::Idle, Known::default())].into());
        let mut holding = Vec::new();
        for graph in threads.into_iter().map(|thread| &self.setting.graphs[thread]) {
            // What is known only shrinks, so a store that breaks the pattern once does so in the end.
            let (states, _) =
                graph.ascend(&entry, Thresholds::NONE, &mut |step, before: &TicketState| {
                    let mut after = TicketState::default();
                    for (&phase, known) in
                        before.0.iter().filter(|(_, known)| self.is_enabled(step, known))
                    {
                        work.spend(16 + known.symbols.len() + known.truths.len())?;
                        let mut known = known.clone();
                        after.add(self.apply(step, phase, &mut known)?, &known);
                    }
                    Some(after)
                })?;
            let held = graph.nodes.iter().zip(states).filter(|(_, state)| state.is_holding());
            holding.extend(held.map(|(&point, _)| point));
        }
        let copies = program.threads.iter().map(|thread| match thread.copies {
            Copies::Exactly(copies) => u128::from(copies),
            Copies::Any => 0,
        });
        let too_few =
            |bits: u8| self.needs_unbounded_counters.get() || copies.sum::<u128>() >= 1 << bits;
        (!holding.is_empty() && !self.bits.get().is_some_and(too_few)).then_some(holding)
    }

    fn may_store(&self, step: StepId, cell: Cell) -> bool {
        let op = &self.setting.program.steps[step].op;
        op.is_write()
            && op.address().is_some_and(|address| address.region == cell.region)
            && self.coarse.summary(step).is_some_and(|summary| summary.index.contains(cell.index))
    }

    fn is_enabled(&self, step: StepId, known: &Known) -> bool {
        let op = &self.setting.program.steps[step].op;
        self.coarse.runs(step)
            && !matches!(op, Op::Assume(test) if truth_of(test, known) == Some(false))
    }

    /// The phase after the step; `None` if the step breaks the pattern.
    fn apply(&self, id: StepId, mut phase: Phase, known: &mut Known) -> Option<Phase> {
        let (op, in_block) =
            (&self.setting.program.steps[id].op, self.setting.program.in_block(id));
        let touches = |cell| exact_cell(self.setting, self.coarse, id) == Some(cell);
        match op {
            Op::Assume(test) => {
                known.truths.extend(
                    in_block.then(|| test.clone()).filter(|test| !known.truths.contains(test)),
                );
                self.assume(test, &mut phase, known);
            }
            Op::EndAtomic => known.symbols.retain(|_, symbol| symbol.0 != Base::Next),
            Op::Write { value, .. } if self.may_store(id, self.next) => {
                (touches(self.next) && self.symbol(value, known)? == (Base::Next, 1))
                    .then_some(())?;
                known.symbols.retain(|_, symbol| symbol.0 == Base::Next);
                known.symbols.values_mut().for_each(|symbol| symbol.0 = Base::Ticket);
                self.needs_unbounded_counters.update(|needs| needs || phase != Phase::Idle);
                phase = Phase::Waiting;
            }
            Op::Write { value, .. } if self.may_store(id, self.serving) => {
                let passes_on =
                    phase == Phase::Holding && self.symbol(value, known)? == (Base::Ticket, 1);
                (touches(self.serving) && passes_on).then_some(())?;
                known.symbols.retain(|_, symbol| symbol.0 == Base::Next);
                phase = Phase::Idle;
            }
            Op::Assign { register, value } => {
                let truth = truth_of(value, known);
                set(known, *register, self.symbol(value, known));
                let flag = Expr::register(*register);
                known.truths.extend(truth.map(|holds| if holds { flag } else { flag.negated() }));
            }
            Op::Read { register, .. } => {
                let base = match phase {
                    _ if in_block && touches(self.next) => Some(Base::Next),
                    Phase::Waiting if touches(self.serving) => Some(Base::Seen),
                    Phase::Holding if touches(self.serving) => Some(Base::Ticket),
                    _ => None,
                };
                set(known, *register, base.map(|base| (base, 0)));
                if let Some(guard) = self.setting.guards.condition(id) {
                    self.assume(guard, &mut phase, known);
                }
            }
            _ => op.target().into_iter().for_each(|register| set(known, register, None)),
        }
        Some(phase)
    }

    fn assume(&self, test: &Expr, phase: &mut Phase, known: &mut Known) {
        let Expr::Binary(op, left, right) = test else { return };
        if *op == BinaryOp::And {
            self.assume(left, phase, known);
            return self.assume(right, phase, known);
        }
        for (one, other, at_least) in [(left, right, BinaryOp::Ge), (right, left, BinaryOp::Le)] {
            match (self.symbol(one, known), self.symbol(other, known), &**other) {
                (Some((Base::Seen, offset)), Some((Base::Ticket, same)), _)
                    if offset == same
                        && *phase == Phase::Waiting
                        && [BinaryOp::Eq, at_least].contains(op) =>
                {
                    self.needs_unbounded_counters.update(|needs| needs || *op == at_least);
                    *phase = Phase::Holding;
                    one.for_each_register(&mut |register| {
                        if let Some(symbol) = known.symbols.get_mut(&register) {
                            symbol.0 = Base::Ticket;
                        }
                    });
                }
                (Some(next @ (Base::Next, _)), _, Expr::Var(Operand::Register(expected)))
                    if *op == BinaryOp::Eq =>
                {
                    known.symbols.insert(*expected, next);
                }
                _ => {}
            }
        }
    }

    fn symbol(&self, expr: &Expr, known: &Known) -> Option<Symbol> {
        match expr {
            Expr::Var(Operand::Register(register)) => known.symbols.get(register).copied(),
            Expr::Binary(BinaryOp::Add, left, right) => {
                let (variable, amount) =
                    right.as_const().map(|n| (left, n)).or(left.as_const().map(|n| (right, n)))?;
                let (base, offset) = self.symbol(variable, known)?;
                Some((base, offset.checked_add(amount)?))
            }
            Expr::Wrap(width, operand) if width.bits >= NARROWEST_TICKET => {
                let fewest = self.bits.get().map_or(width.bits, |bits| bits.min(width.bits));
                self.symbol(operand, known).inspect(|_| self.bits.set(Some(fewest)))
            }
            _ => None,
        }
    }
}

fn set(known: &mut Known, register: RegisterId, symbol: Option<Symbol>) {
    known.truths.retain(|truth| !truth.mentions(Operand::Register(register)));
    known.symbols.remove(&register);
    known.symbols.extend(symbol.map(|symbol| (register, symbol)));
}

fn truth_of(test: &Expr, known: &Known) -> Option<bool> {
    match test {
        Expr::Const(value) => Some(*value != 0),
        _ if known.truths.contains(test) => Some(true),
        _ if known.truths.contains(&test.clone().negated()) => Some(false),
        Expr::Not(operand) => truth_of(operand, known).map(|holds| !holds),
        Expr::Binary(op @ (BinaryOp::Eq | BinaryOp::Ne), operand, zero)
            if zero.as_const() == Some(0) =>
        {
            truth_of(operand, known).map(|holds| holds == (*op == BinaryOp::Ne))
        }
        _ => None,
    }
}
