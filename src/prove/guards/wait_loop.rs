//! Finds wait loops, and the condition under which a round does not fail.
//!
//! A round fails when the thread is forced back to the loop's head with memory and its live
//! registers unchanged. Cutting such a round out of a run leaves a run.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::condition::{ALWAYS, NEVER, both, either};
use super::lookahead::{LOOKAHEAD_LIMIT, before, block_surely_ends};
use crate::program::{
    Address, BinaryOp, Expr, Flow, Liveness, Op, Operand, PointId, Program, RegisterId, Step,
    StepId,
};

/// A loop with more points than this is not taken for a wait loop.
const LARGEST_LOOP: usize = 128;

type Points = IndexSet<PointId, FxBuildHasher>;

pub struct WaitLoop {
    /// The steps that a failed round may take.
    pub steps: Vec<StepId>,
    /// For each read that can show the round to fail, when it does not.
    pub conditions: Vec<(StepId, Expr)>,
}

impl WaitLoop {
    pub fn all_in(program: &Program, flow: &Flow, liveness: &Liveness) -> Vec<Self> {
        let mut heads = Points::default();
        for (point, info) in program.points.iter_enumerated() {
            let starts_here = program.threads[info.thread].entry == point;
            if !info.in_block && flow.incoming(point).len() + usize::from(starts_here) > 1 {
                // A loop that tests before it reads has its rounds start at the read.
                let mut ahead = points_from(program, flow, point, |step| is_local(&step.op));
                ahead.retain(|&p| flow.outgoing(p).iter().any(|&s| polls(&program.steps[s].op)));
                heads.insert(point);
                heads.extend(ahead);
            }
        }
        let cycles = heads.into_iter().filter_map(|head| Cycle::at(program, flow, liveness, head));
        cycles.filter_map(|cycle| cycle.as_wait_loop()).collect()
    }
}

fn polls(op: &Op) -> bool {
    op.is_read() || *op == Op::BeginAtomic
}

fn is_local(op: &Op) -> bool {
    matches!(op, Op::Skip | Op::Assume(_) | Op::Assign { .. } | Op::Choose { .. } | Op::Fence(_))
}

/// `start` and the nearest points that the chosen steps lead to from it.
fn points_from(
    program: &Program,
    flow: &Flow,
    start: PointId,
    follow: impl Fn(&Step) -> bool,
) -> Points {
    let mut points = Points::from_iter([start]);
    let mut next = 0;
    while let Some(&point) = points.get_index(next).filter(|_| points.len() < LARGEST_LOOP) {
        let steps = flow.outgoing(point).iter().take(LARGEST_LOOP).map(|&id| &program.steps[id]);
        points.extend(steps.filter(|step| follow(step)).map(|step| step.to));
        next += 1;
    }
    points
}

/// The ways from a head back to it that may leave no trace.
struct Cycle<'a> {
    program: &'a Program,
    flow: &'a Flow,
    liveness: &'a Liveness,
    head: PointId,
    points: Points,
}

/// How much of the way back to the head one round may be.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Round {
    Whole,
    /// For a wait that shares its head with an endless outer loop.
    OneRead,
}

/// The state of one look-ahead from a read.
struct Walk {
    round: Round,
    fuel: usize,
    path: Vec<StepId>,
    found_exit: bool,
}

/// A cell whose current content a register holds, inside an atomic block.
type Known<'a> = Option<(&'a Address, RegisterId)>;

impl<'a> Cycle<'a> {
    fn at(
        program: &'a Program,
        flow: &'a Flow,
        liveness: &'a Liveness,
        head: PointId,
    ) -> Option<Self> {
        let mut cycle = Self { program, flow, liveness, head, points: Points::default() };
        let ahead = points_from(program, flow, head, |step| cycle.may_leave_no_trace(step));
        let mut pending = vec![head];
        while let Some(point) = pending.pop() {
            for step in flow.incoming(point).iter().map(|&id| &program.steps[id]) {
                let on_the_way = ahead.contains(&step.from) && cycle.may_leave_no_trace(step);
                if on_the_way && cycle.points.insert(step.from) {
                    pending.push(step.from);
                }
            }
        }
        cycle.points.contains(&head).then_some(cycle)
    }

    /// A store in a block qualifies, as it may write back what the block read.
    fn may_leave_no_trace(&self, step: &Step) -> bool {
        match &step.op {
            Op::Assert(_) => false,
            Op::Write { .. } => self.program.points[step.from].in_block,
            op => !op.target().is_some_and(|register| self.liveness.is_live(self.head, register)),
        }
    }

    fn stays(&self, step: &Step) -> bool {
        self.may_leave_no_trace(step) && self.points.contains(&step.to)
    }

    fn steps_from(&self, point: PointId) -> impl Iterator<Item = (StepId, &'a Step)> + use<'a> {
        let program = self.program;
        self.flow.outgoing(point).iter().map(move |&id| (id, &program.steps[id]))
    }

    fn as_wait_loop(&self) -> Option<WaitLoop> {
        if self.can_give_up() {
            return None;
        }
        let steps = self.points.iter().flat_map(|&point| self.steps_from(point));
        let steps: Vec<_> = steps.filter(|(_, step)| self.stays(step)).map(|(id, _)| id).collect();
        let clean = self.points_without_trace();
        let reads = steps.iter().copied().filter(|&id| {
            self.program.steps[id].op.is_read() && clean.contains(&self.program.steps[id].from)
        });
        [Round::Whole, Round::OneRead].into_iter().find_map(|round| {
            let mut walk = Walk { round, fuel: 0, path: Vec::new(), found_exit: false };
            let mut conditions = Vec::new();
            for read in reads.clone() {
                (walk.fuel, walk.path) = (LOOKAHEAD_LIMIT, vec![read]);
                let step = &self.program.steps[read];
                conditions
                    .push((read, self.goes_on(step.to, self.known_after(step, None), &mut walk)));
            }
            conditions.retain(|(_, condition)| match round {
                Round::Whole => *condition != ALWAYS,
                Round::OneRead => condition.as_const().is_none(),
            });
            // A loop that nothing can end is not waiting for anything.
            (walk.found_exit && !conditions.is_empty())
                .then(|| WaitLoop { steps: steps.clone(), conditions })
        })
    }

    /// Whether a thread at the head can leave without looking at memory again.
    fn can_give_up(&self) -> bool {
        let local = points_from(self.program, self.flow, self.head, |step| is_local(&step.op));
        local.iter().any(|&point| {
            !self.points.contains(&point)
                || self.steps_from(point).any(|(_, step)| !self.stays(step))
        })
    }

    /// The points that a thread gets to only from the head, and without any store.
    fn points_without_trace(&self) -> FxHashSet<PointId> {
        let mut clean: FxHashSet<_> = self.points.iter().copied().collect();
        let entry = self.program.threads[self.program.points[self.head].thread].entry;
        loop {
            let tainted = |&point: &PointId| {
                let mut entering =
                    self.flow.incoming(point).iter().map(|&id| &self.program.steps[id]);
                let taints = |step: &Step| {
                    !clean.contains(&step.from)
                        || step.op.is_write()
                        || !self.may_leave_no_trace(step)
                };
                point != self.head && (point == entry || entering.any(taints))
            };
            let dropped: Vec<_> = clean.iter().copied().filter(tainted).collect();
            if dropped.is_empty() {
                return clean;
            }
            clean.retain(|point| !dropped.contains(point));
        }
    }

    /// The condition under which a thread at `point` is not forced back to the head.
    fn goes_on(&self, point: PointId, known: Known<'a>, walk: &mut Walk) -> Expr {
        if point == self.head {
            return NEVER;
        }
        if let Some(start) = walk.path.iter().position(|&id| self.program.steps[id].from == point) {
            // Going round an inner loop opens no new way out, unless it changes what that loop sees.
            let mut targets =
                walk.path[start..].iter().filter_map(|&id| self.program.steps[id].op.target());
            let changes = targets.any(|register| self.liveness.is_live(point, register));
            let from_the_read = start == 0;
            return if changes || from_the_read { ALWAYS } else { NEVER };
        }
        let mut any = NEVER;
        // A thread that is stuck has not failed its round. In a block it cannot be stuck.
        let mut stuck = if self.program.points[point].in_block { NEVER } else { ALWAYS };
        for (id, step) in self.steps_from(point) {
            let Some(fuel) = walk.fuel.checked_sub(1) else { return ALWAYS };
            walk.fuel = fuel;
            stuck = match &step.op {
                Op::Assume(condition) => both(stuck, condition.clone().negated()),
                Op::Havoc { .. } => stuck,
                Op::BeginAtomic if !block_surely_ends(self.program, self.flow, step.to) => stuck,
                _ => NEVER,
            };
            walk.path.push(id);
            any = either(any, self.goes_on_by(step, known, walk));
            walk.path.pop();
        }
        either(any, stuck)
    }

    fn goes_on_by(&self, step: &'a Step, known: Known<'a>, walk: &mut Walk) -> Expr {
        let changes_memory = match (&step.op, known) {
            (Op::Write { address, value }, Some((cell, old))) if address == cell => {
                Expr::binary(BinaryOp::Ne, Expr::register(old), value.clone())
            }
            (Op::Write { .. }, _) => ALWAYS,
            _ => NEVER,
        };
        let next_round = walk.round == Round::OneRead && polls(&step.op);
        if !self.stays(step) || changes_memory == ALWAYS || next_round {
            walk.found_exit = true;
            return before(&step.op, ALWAYS);
        }
        let after = self.goes_on(step.to, self.known_after(step, known), walk);
        either(changes_memory, before(&step.op, after))
    }

    fn known_after(&self, step: &'a Step, known: Known<'a>) -> Known<'a> {
        let changed = step.op.target();
        let keeps = |address: &Address| {
            !changed.is_some_and(|r| address.index.mentions(Operand::Register(r)))
        };
        let known = match &step.op {
            Op::Read { register, address } => Some((address, *register)),
            _ => known.filter(|&(_, register)| changed != Some(register)),
        };
        known.filter(|(address, _)| keeps(address) && self.program.points[step.to].in_block)
    }
}
