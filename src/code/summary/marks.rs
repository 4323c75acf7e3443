//! The evidence that a store and a load show by themselves.

use super::cells::{Cells, Root};
use super::flow::Flow;
use super::graph::{Access, Event, Kind};
use super::rules::Mark;
use super::trace::Trace;
use super::uses::Uses;
use crate::program::Ordering;

/// What becomes of the loaded value, up to the frame that the trace starts in.
pub fn uses_of(flow: &Flow, load: &Trace) -> Uses {
    let events = load.stack.iter().rev().map(|&point| flow.event(point));
    events.fold(Uses::RETURNED, |uses, event| match event {
        Event::Access(access) => access.uses,
        Event::Call(call) => uses.returned_to(call.uses),
        _ => uses,
    })
}

fn is_unsure(flow: &Flow, trace: &Trace) -> bool {
    trace.stack.iter().any(|&point| match flow.event(point) {
        Event::Access(access) => access.is_unsure,
        event => event.call().is_some_and(|call| !call.is_sure),
    })
}

/// `store` is `None` for a caller's.
pub fn own_marks(flow: &Flow, cells: &Cells, store: Option<&Trace>, load: &Trace) -> Vec<Mark> {
    let access = |trace: &Trace| flow.event(trace.access()).access();
    let (written, read) = (store.and_then(access), access(load));
    let (uses, either) = (uses_of(flow, load), || written.into_iter().chain(read));
    let is_seq_cst =
        |access: Option<&Access>| access.is_some_and(|it| it.ordering == Ordering::SeqCst);
    let decides = uses.intersects(Uses::BRANCH | Uses::RETURNED | Uses::ADDRESS | Uses::KEPT);
    let is_named = |access: &Access| access.cells.iter().any(|&cell| cells[cell].is_named());
    let marks = [
        (Mark::CallersStore, store.is_none()),
        (
            Mark::UselessBarrier,
            store.into_iter().chain([load]).any(|trace| !trace.barriers.is_empty()),
        ),
        (Mark::OnlyLoadIsSeqCst, is_seq_cst(read) && written.is_some() && !is_seq_cst(written)),
        (Mark::DecidesWaking, uses.contains(Uses::WAKES)),
        (Mark::DecidesFreeing, uses.contains(Uses::FREES)),
        (Mark::Guess, either().any(|access| access.kind == Kind::Guess)),
        (Mark::UnsureCall, store.into_iter().chain([load]).any(|trace| is_unsure(flow, trace))),
        (Mark::Seed, uses.contains(Uses::SEED) && !decides),
        (Mark::DecidesNothing, !uses.contains(Uses::SEED) && !decides),
        (Mark::OnlyRetries, uses.contains(Uses::LOOPS)),
        (Mark::Fresh, either().any(|access| access.is_fresh)),
        (Mark::Unnamed, !either().all(is_named)),
        (
            Mark::OneCell,
            written.zip(read).is_some_and(|(written, read)| is_one_cell(cells, written, read)),
        ),
    ];
    marks.into_iter().filter_map(|(mark, holds)| holds.then_some(mark)).collect()
}

/// The elements of a global array are flags of their own, but one member of two objects is not.
fn is_one_cell(cells: &Cells, store: &Access, load: &Access) -> bool {
    let is_array =
        |cell| matches!(cells[cell].root, Root::Global(_)) && cells[cell].name.ends_with("[…]");
    store
        .cells
        .iter()
        .any(|&stored| !is_array(stored) && load.cells.iter().any(|&it| cells.is_same(stored, it)))
}
