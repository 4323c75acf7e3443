//! What the source does, function by function, for analysts' rules. No verdict depends on it.

use std::sync::Arc;

use index_vec::IndexVec;
use smallvec::SmallVec;

use crate::id::define_id;
use crate::program::Ordering;
use crate::source::Position;

define_id! {
    /// A function of the code base, or one instance of a generic one.
    FunctionId
}
define_id! {
    /// A node of one function's control-flow graph.
    EventId
}
define_id! {
    /// A variable, or a member of all objects of one type.
    LocationId
}

pub type Events = SmallVec<[EventId; 2]>;

#[derive(Debug, Default)]
pub struct SourceFacts {
    pub functions: IndexVec<FunctionId, Function>,
    pub events: IndexVec<EventId, Event>,
    /// `None` for the target of one access through a pointer of which nothing is known.
    pub locations: IndexVec<LocationId, Option<String>>,
}

/// Its events run from `entry` to `exit`, with no other function's between them.
#[derive(Debug)]
pub struct Function {
    pub name: Arc<str>,
    pub public: bool,
    /// Its address is taken, so it may have callers that do not name it.
    pub address_taken: bool,
    pub entry: EventId,
    pub exit: EventId,
}

/// What a standard library does counts as done by the function that calls it, at that call.
#[derive(Debug)]
pub struct Event {
    pub function: FunctionId,
    pub position: Position,
    pub action: Action,
    pub next: Events,
}

#[derive(Debug)]
pub enum Action {
    /// The entry, the exit, or a place where ways meet.
    Pass,
    /// With the loads that its condition is computed from.
    Branch(Events),
    Access(Box<Access>),
    Barrier(Ordering),
    /// `callee` is `None` for a function that is no part of the code base.
    Call {
        name: Arc<str>,
        callee: Option<FunctionId>,
        /// What the callee does to its argument follows as events of the caller.
        is_wrapper: bool,
    },
    CallThroughPointer(Arc<[FunctionId]>),
    /// Without a location if nothing is known of where the lock lies.
    Lock(Option<LocationId>),
    Unlock(Option<LocationId>),
}

#[derive(Debug)]
pub struct Access {
    pub loads: bool,
    pub stores: bool,
    /// There is at least one.
    pub locations: SmallVec<[LocationId; 2]>,
    /// `None` for an atomic access whose ordering is no constant.
    pub ordering: Option<Ordering>,
    /// No other thread can have the object: it is new, thread-local, or held by `&mut`.
    pub is_unshared: bool,
    /// It stores a pointer to an object that this function has made.
    pub stores_new_object: bool,
    /// The loads that gave the pointer which it goes through.
    pub pointer_from: Events,
    /// The loads that an index into an array is computed from.
    pub index_from: Events,
}

impl Function {
    pub fn events(&self) -> impl DoubleEndedIterator<Item = EventId> + Clone + use<> {
        (self.entry.index()..=self.exit.index()).map(EventId::new)
    }

    /// The number of an event within this function.
    pub fn slot(&self, event: EventId) -> usize {
        event.index() - self.entry.index()
    }

    pub fn size(&self) -> usize {
        self.slot(self.exit) + 1
    }
}

impl Action {
    pub fn access(&self) -> Option<&Access> {
        if let Self::Access(access) = self { Some(access) } else { None }
    }

    /// The function of the code base that it names and calls.
    pub fn callee(&self) -> Option<FunctionId> {
        if let Self::Call { callee, .. } = *self { callee } else { None }
    }

    /// Whether it is meant for other threads: a barrier, a lock, or an access that is not plain.
    pub fn synchronises(&self) -> bool {
        match self {
            Self::Access(access) => access.ordering != Some(Ordering::Plain),
            Self::Barrier(_) | Self::Lock(_) | Self::Unlock(_) => true,
            _ => false,
        }
    }
}
