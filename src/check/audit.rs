//! What each fence, `seq_cst` store and draining update in the source is needed for.

use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

use super::outcome::{Hazard, Outcome};
use super::pipeline::{Settings, check};
use crate::program::{FenceKind, Flow, Op, PointId, Program, StepId, Walk};
use crate::search::Budget;
use crate::sorted::VecMap;

/// The trials share the budget, but each gets at least this part of it.
const MAX_SHARES: u64 = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum DrainKind {
    Fence,
    /// A `seq_cst` store.
    Store,
    Update,
}

/// Something that the source wrote, and that drains the store buffer.
pub struct Drain {
    pub kind: DrainKind,
    /// The fence, or the access.
    pub step: StepId,
    /// The pairs that would be open without it, while all the others stay.
    pub guards: Vec<Hazard>,
}

/// Some of the drains of a linked program. `program` holds the steps that they name.
pub struct Audit {
    pub program: Program,
    pub drains: Vec<Drain>,
    /// Why a drain may guard more than is listed.
    pub doubts: Vec<String>,
}

impl Audit {
    /// Checks the program again without each of its drains.
    pub fn of(program: Program, settings: Settings) -> Self {
        let flow = Flow::of(&program);
        let mut copies = VecMap::<_, Vec<_>>::new();
        for (id, step) in program.steps.iter_enumerated() {
            if matches!(step.op, Op::Fence(FenceKind::Written) | Op::BeginAtomic) {
                copies.entry(step.origin.span).or_default().push(id);
            }
        }
        let shares = MAX_SHARES.min(copies.len() as u64 + 1);
        let settings = Settings { budget: Budget(settings.budget.0.div_ceil(shares)), ..settings };
        let mut every_pair = true;
        let mut hazards = |program: &Program| {
            let Outcome { hazards, every_pair: is_whole, .. } = check(program, settings);
            every_pair &= is_whole;
            hazards
        };
        let open: FxHashSet<_> = hazards(&program).iter().map(|it| (it.write, it.read)).collect();
        let drain = |starts: Vec<StepId>| {
            let steps = with_blocks(&program, &flow, &starts);
            let weakened = without(&program, &steps);
            let ends = steps.iter().map(|&step| program.steps[step].to);
            let reached = |walk: Walk| walk.map(|visit| visit.step).collect::<FxHashSet<_>>();
            let before = reached(Walk::backwards(&weakened, &flow, ends.clone()));
            let after = reached(Walk::forwards(&weakened, &flow, ends));
            let mut guards = hazards(&weakened);
            guards.retain(|&Hazard { write, read, .. }| {
                before.contains(&write) && after.contains(&read) && !open.contains(&(write, read))
            });
            let find = |is_it: fn(&Op) -> bool| {
                steps.iter().copied().find(|&step| is_it(&program.steps[step].op))
            };
            let (kind, step) = match (find(Op::is_read), find(Op::is_write)) {
                (None, None) => (DrainKind::Fence, starts[0]),
                (None, Some(store)) => (DrainKind::Store, store),
                (Some(load), _) => (DrainKind::Update, load),
            };
            Drain { kind, step, guards }
        };
        let drains = copies.into_values().map(drain).collect();
        let mut doubts: Vec<_> = program.gaps.iter().map(|gap| gap.reason.clone()).collect();
        doubts.extend((!every_pair).then(|| "there are too many pairs to list".to_owned()));
        Self { program, drains, doubts }
    }
}

/// The `starts`, and all steps of the atomic blocks that they open.
fn with_blocks(program: &Program, flow: &Flow, starts: &[StepId]) -> Vec<StepId> {
    let (mut steps, mut seen) = (starts.to_vec(), FxHashSet::<PointId>::default());
    let mut next = 0;
    while let Some(&step) = steps.get(next) {
        let point = program.steps[step].to;
        if program.points[point].in_block && seen.insert(point) {
            steps.extend(flow.outgoing(point));
        }
        next += 1;
    }
    steps
}

/// The program in which these steps neither drain nor are atomic.
fn without(program: &Program, steps: &[StepId]) -> Program {
    let mut program = program.clone();
    for &step in steps {
        let step = &mut program.steps[step];
        program.points[step.to].in_block = false;
        if step.op.drains() {
            step.op = Op::Skip;
        }
    }
    program
}
