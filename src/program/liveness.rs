//! Which registers may still be used at each point.

use index_vec::{IndexVec, index_vec};

use super::{Flow, PointId, Program, RegisterId};
use crate::sorted::Sort;

/// Live (point, register) pairs that may be recorded per point, on average.
const PAIRS_PER_POINT: usize = 64;
const SPARE_PAIRS: usize = 1 << 16;

/// An over-approximation of the live registers.
#[derive(Debug)]
pub struct Liveness {
    /// Sorted.
    live: IndexVec<PointId, Vec<RegisterId>>,
    /// Registers from this one on count as live everywhere, which keeps the cost linear.
    first_untracked: RegisterId,
}

impl Liveness {
    pub fn of(program: &Program, flow: &Flow) -> Self {
        let mut uses = Vec::new();
        for step in &program.steps {
            step.op.for_each_used(&mut |register| uses.push((register, step.from)));
        }
        uses.order();

        let mut live = index_vec![Vec::new(); program.points.len()];
        let mut allowance = SPARE_PAIRS + PAIRS_PER_POINT * program.points.len();
        let mut pending = Vec::new();
        for uses in uses.chunk_by(|a, b| a.0 == b.0) {
            let register = uses[0].0;
            if allowance == 0 {
                return Self { live, first_untracked: register };
            }
            pending.extend(uses.iter().map(|&(_, point)| point));
            while let Some(point) = pending.pop() {
                if live[point].last() == Some(&register) {
                    continue;
                }
                live[point].push(register);
                allowance = allowance.saturating_sub(1);
                let entering = flow.incoming(point).iter().map(|&step| &program.steps[step]);
                pending.extend(
                    entering.filter(|step| step.op.target() != Some(register)).map(|s| s.from),
                );
            }
        }
        Self { live, first_untracked: program.registers.next_idx() }
    }

    /// The live registers, less any that count as live everywhere.
    pub fn surely_tracked_at(&self, point: PointId) -> &[RegisterId] {
        &self.live[point]
    }

    pub fn is_live(&self, point: PointId, register: RegisterId) -> bool {
        register >= self.first_untracked || self.live[point].binary_search(&register).is_ok()
    }
}
