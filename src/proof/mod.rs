//! The static tier: proves robustness for any number of threads, without enumerating states.

mod open;

pub use open::{Open, OpenPair};

use crate::guards::Guards;
use crate::program::{Assumption, Flow, Notion, Op, Program};

/// The last stage that the static tier ran.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stage {
    /// Control flow and conflicts alone.
    Rules,
    Intervals,
    Octagons,
}

/// The static tier's result so far.
#[derive(Clone, Debug)]
pub struct Proof {
    pub open: Open,
    pub stage: Stage,
    /// What this proof adds to the program's own assumptions.
    pub assumptions: Vec<Assumption>,
    /// Where an analysis gave up precision, in words for the user.
    pub losses: Vec<String>,
}

/// The cheap first stage, which needs no invariants.
pub fn by_structure(program: &Program, flow: &Flow, _notion: Notion) -> Proof {
    let mut pairs = Vec::new();
    for (write, step) in program.steps.iter_enumerated() {
        if !step.op.is_write() || program.in_block(write) {
            continue;
        }
        let (mut pending, mut seen) = (vec![step.to], rustc_hash::FxHashSet::default());
        while let Some(point) = pending.pop() {
            for &next in flow.outgoing(point).iter().filter(|&&next| seen.insert(next)) {
                let op: &Op = &program.steps[next].op;
                pairs.extend(op.is_read().then_some((write, next)));
                pending.extend((!op.drains()).then_some(program.steps[next].to));
            }
        }
    }
    pairs.sort_unstable();
    let mut writes: Vec<_> = pairs.iter().map(|pair| pair.0).collect();
    writes.dedup();
    let nearest: std::collections::BTreeMap<_, _> = pairs.iter().map(|&(w, r)| (r, w)).collect();
    let open = Open {
        writes,
        reads: nearest.keys().copied().collect(),
        nearest: nearest
            .iter()
            .map(|(&read, &write)| OpenPair { write, read, chain: Vec::new() })
            .collect(),
        pairs: Some(pairs),
    };
    Proof { open, stage: Stage::Rules, assumptions: Vec::new(), losses: Vec::new() }
}

/// Closes what it can of `earlier` with invariants and exact havocs.
pub fn by_invariants(
    _program: &Program,
    _flow: &Flow,
    _guards: &Guards,
    _notion: Notion,
    earlier: Proof,
) -> Proof {
    earlier
}

/// The whole static tier. The caller must still heed `Program::gaps`.
pub fn prove(program: &Program, notion: Notion) -> Proof {
    let flow = Flow::of(program);
    let proof = by_structure(program, &flow, notion);
    if proof.open.is_empty() {
        return proof;
    }
    by_invariants(program, &flow, &Guards::of(program, &flow, notion), notion, proof)
}
