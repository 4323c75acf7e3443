//! The thread copies that a search may start.

use index_vec::{IndexVec, index_vec};

use super::cost::{Cost, Incompleteness};
use super::samples::Samples;
use crate::id::define_id;
use crate::program::{Copies, Flow, Op, Operand, Program, ThreadId};

/// How many copies of a `*` thread may run at once.
const MAX_COPIES: u32 = 8;
/// Up to this many copies, every `tid` is tried.
const MAX_TIDS: u32 = 32;

define_id! {
    /// A [`CopyClass`].
    ClassId
}

/// Copies of a thread that cannot be told apart, so that states need not say which is which.
#[derive(Clone, Copy, Debug)]
pub struct CopyClass {
    pub thread: ThreadId,
    /// `None` when the thread never looks at it.
    pub tid: Option<u32>,
    pub copies: u32,
}

pub fn copy_classes(
    program: &Program,
    flow: &Flow,
    samples: &mut Samples,
    cost: &mut Cost,
) -> IndexVec<ClassId, CopyClass> {
    let mut uses_tid = index_vec![false; program.threads.len()];
    for (id, step) in program.steps.iter_enumerated() {
        uses_tid[program.thread_of(id)] |= mentions_tid(&step.op);
    }

    let mut classes = IndexVec::with_capacity(program.threads.len());
    for (thread, declaration) in program.threads.iter_enumerated() {
        let count = match declaration.copies {
            Copies::Exactly(count) => Some(count),
            Copies::Any => None,
        };
        let numbered = |tid| CopyClass { thread, tid: Some(tid), copies: 1 };
        match (count, uses_tid[thread]) {
            (Some(copies), false) => classes.extend([CopyClass { thread, tid: None, copies }]),
            (Some(count @ ..=MAX_TIDS), true) => classes.extend((0..count).map(numbered)),
            (None, false) => {
                cost.note(Incompleteness::Copies(thread));
                classes.push(CopyClass { thread, tid: None, copies: MAX_COPIES });
            }
            (_, true) => {
                cost.note(Incompleteness::Copies(thread));
                let samples = samples.at(program, flow, declaration.entry).iter();
                let tids = samples.filter_map(|&tid| u32::try_from(tid).ok());
                classes.extend(tids.filter(|&tid| tid < count.unwrap_or(u32::MAX)).map(numbered));
            }
        }
    }
    classes
}

fn mentions_tid(op: &Op) -> bool {
    let index = op.address().map(|address| &address.index);
    op.operand().into_iter().chain(index).any(|expr| expr.mentions(Operand::Tid))
}
