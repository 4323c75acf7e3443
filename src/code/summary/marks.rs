//! The evidence that a path from a store to a load shows by itself.

use super::cells::{Cells, Root};
use super::flow::Flow;
use super::graph::{Access, Event, Kind};
use super::paths::{NEAR, Path};
use super::places::Places;
use super::rules::{Mark, PointId};
use super::uses::Uses;
use crate::program::Ordering;

/// How far apart a store and a load are.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Span {
    /// Without the loads that only read back what this thread has stored.
    pub accesses: u32,
    pub calls: u32,
    /// The user's functions that the path leaves and enters.
    pub frames: u32,
}

pub struct Marker<'a> {
    pub flow: &'a Flow<'a>,
    pub cells: &'a Cells<'a, 'a>,
    pub places: &'a Places<'a>,
}

/// What becomes of the loaded value, up to the frame that its stack starts in.
pub fn uses_of(flow: &Flow, path: &Path) -> Uses {
    let events = path.load.iter().rev().map(|&point| flow.event(point));
    events.fold(Uses::RETURNED, |uses, event| match event {
        Event::Access(access) => access.uses,
        Event::Call(call) => uses.returned_to(call.uses),
        _ => uses,
    })
}

/// The barriers on a path, whether or not they drain.
pub fn barriers(flow: &Flow, path: &Path) -> impl Iterator<Item = PointId> {
    path.between.iter().copied().filter(|&point| matches!(flow.event(point), Event::Fence { .. }))
}

/// The elements of a global array are flags of their own, but one member of two objects is not.
pub fn is_one_cell(cells: &Cells, store: &Access, load: &Access) -> bool {
    let addresses = store.address.zip(load.address);
    if addresses.is_some_and(|(to, from)| to.anchor == from.anchor && to.offset != from.offset) {
        return false;
    }
    let is_array =
        |cell| matches!(cells[cell].root, Root::Global(_)) && cells[cell].name.ends_with("[…]");
    let is_loaded = |stored| load.cells.iter().any(|&loaded| cells.is_same(stored, loaded));
    store.cells.iter().any(|&stored| !is_array(stored) && is_loaded(stored))
}

fn marks_of_uses(uses: Uses) -> [(Mark, bool); 9] {
    let steers = uses.intersects(Uses::BRANCH | Uses::RETURNED | Uses::ADDRESS);
    let decides = steers || uses.contains(Uses::KEPT);
    [
        (Mark::DecidesWaking, uses.contains(Uses::WAKES)),
        (Mark::DecidesFreeing, uses.contains(Uses::FREES)),
        (Mark::Seeds, uses.contains(Uses::SEED)),
        (Mark::OnlySeeds, uses.contains(Uses::SEED) && !decides),
        (Mark::DecidesNothing, !uses.contains(Uses::SEED) && !decides),
        (Mark::OnlyKept, decides && !steers),
        (Mark::OnlyRetries, uses.contains(Uses::LOOPS)),
        (Mark::Indexes, uses.contains(Uses::ADDRESS)),
        (Mark::Counts, uses.contains(Uses::COUNTED)),
    ]
}

impl Marker<'_> {
    fn access(&self, point: PointId) -> Option<&Access> {
        self.flow.event(point).access()
    }

    fn is_unsure(&self, point: PointId) -> bool {
        match self.flow.event(point) {
            Event::Access(access) => access.is_unsure,
            event => event.call().is_some_and(|call| !call.is_sure),
        }
    }

    pub fn marks(&self, path: &Path) -> Vec<Mark> {
        let (flow, cells) = (self.flow, self.cells);
        let (store, load) =
            (path.stored_at().and_then(|it| self.access(it)), self.access(path.loaded_at()));
        let either = || store.into_iter().chain(load);
        let is =
            |access: Option<&Access>, ordering| access.is_some_and(|it| it.ordering == ordering);
        let does = |access: Option<&Access>, kind| access.is_some_and(|it| it.kind == kind);
        let is_named = |access: &Access| access.cells.iter().any(|&it| cells.is_named_alike(it));
        let has_barrier = |wanted: fn(Ordering) -> bool| {
            let mut events = barriers(flow, path).map(|point| flow.event(point));
            events.any(|it| matches!(*it, Event::Fence { ordering, .. } if wanted(ordering)))
        };
        let is_strong = is(store, Ordering::SeqCst) || is(store, Ordering::Assembly);
        let marks = [
            (Mark::CallersStore, store.is_none()),
            (Mark::UselessBarrier, has_barrier(|it| it != Ordering::SeqCst)),
            (
                Mark::WeakFence,
                has_barrier(|it| {
                    matches!(it, Ordering::Acquire | Ordering::Release | Ordering::AcqRel)
                }),
            ),
            (Mark::AcqRelFence, has_barrier(|it| it == Ordering::AcqRel)),
            (
                Mark::FullFence,
                has_barrier(|it| it == Ordering::SeqCst) || does(store, Kind::DrainingStore),
            ),
            (Mark::StrongUpdate, does(store, Kind::Update) && is_strong),
            (Mark::LoadUpdates, !does(load, Kind::Load)),
            (
                Mark::OnlyLoadIsSeqCst,
                is(load, Ordering::SeqCst) && store.is_some() && !is(store, Ordering::SeqCst),
            ),
            (Mark::Rechecks, self.rechecks(path)),
            (Mark::PlainStore, is(store, Ordering::Plain)),
            (Mark::PlainLoad, is(load, Ordering::Plain)),
            (Mark::Guess, either().any(|access| access.kind == Kind::Guess)),
            (Mark::UnsureCall, path.store.iter().chain(&path.load).any(|&it| self.is_unsure(it))),
            (Mark::Fresh, either().any(|access| access.is_fresh)),
            (Mark::Unnamed, !either().all(is_named)),
            (
                Mark::BareStore,
                store.is_some_and(|it| it.cells.iter().all(|&it| !cells[it].is_named())),
            ),
            (
                Mark::OneCell,
                store.zip(load).is_some_and(|(store, load)| is_one_cell(cells, store, load)),
            ),
        ];
        let marks = marks.into_iter().chain(marks_of_uses(uses_of(flow, path)));
        marks.filter_map(|(mark, holds)| holds.then_some(mark)).collect()
    }

    /// Whether the thread loads a cell, stores what it saw, and tests that the cell still holds it.
    fn rechecks(&self, path: &Path) -> bool {
        let (&[stored_at], &[loaded_at]) = (&path.store[..], &path.load[..]) else { return false };
        let Some((store, load)) = self.access(stored_at).zip(self.access(loaded_at)) else {
            return false;
        };
        let is_marked = ![store, load].iter().any(|it| it.ordering == Ordering::Plain);
        let may_be_it = path.length <= 1 && is_marked && store.value.is_none();
        if !may_be_it || !load.uses.contains(Uses::COMPARED) || load.address.is_none() {
            return false;
        }
        let is_first_look = |&point: &PointId| {
            self.access(point).is_some_and(|it| {
                it.kind == Kind::Load && it.address == load.address && it.uses.contains(Uses::KEPT)
            })
        };
        let mut earlier = self.flow.frame(stored_at).points().filter(is_first_look);
        earlier.any(|point| self.flow.leads_straight(point, stored_at))
    }

    pub fn span(&self, path: &Path) -> Span {
        if path.length > NEAR {
            return Span { accesses: path.length, calls: 0, frames: NEAR };
        }
        let store = path.stored_at().and_then(|point| self.access(point));
        let reads_back = |access: &Access| {
            access.kind == Kind::Load
                && (access.ordering == Ordering::Plain
                    || store.is_some_and(|it| it.address.is_some() && it.address == access.address))
        };
        let events = || path.between.iter().map(|&point| self.flow.event(point));
        let own = events().filter(|event| event.access().is_some_and(reads_back)).count();
        let calls = events().filter(|event| event.call().is_some()).count() as u32;
        Span { accesses: path.length - own as u32, calls, frames: self.frames(path) }
    }

    fn frames(&self, path: &Path) -> u32 {
        if path.store.is_empty() {
            return 0;
        }
        let places = [&path.store, &path.load].map(|stack| self.places.place(stack));
        let [store, load] = places.each_ref().map(|place| &place.stack[place.wrappers + 1..]);
        let shared = store.iter().rev().zip(load.iter().rev()).take_while(|(a, b)| a == b).count();
        // Only a loop of a caller's leads back to an earlier line of a function that has none.
        let [from, to] = places.each_ref().map(|place| place.in_users_function());
        let is_called_again = store == load
            && from.function == to.function
            && to.line < from.line
            && self.access(path.loaded_at()).is_some_and(|it| !it.in_loop);
        (store.len() + load.len() - 2 * shared + 2 * usize::from(is_called_again)) as u32
    }
}
