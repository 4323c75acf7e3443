//! Runs of the TSO machine, as they are shown to the user.

use index_vec::IndexVec;

use crate::id::define_id;
use crate::program::{Cell, StepId, ThreadId, Value};

define_id! {
    /// A position in a [`Run`].
    EventId
}

/// One copy of a thread.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Actor {
    pub thread: ThreadId,
    pub tid: u32,
}

/// What a step did, where that is worth showing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Read {
        cell: Cell,
        value: Value,
        from_buffer: bool,
    },
    /// A `havoc` found `value` in the cell and took `chosen`.
    Havoc {
        cell: Cell,
        value: Value,
        chosen: Value,
    },
    /// A store that reaches memory at once.
    Write {
        cell: Cell,
        value: Value,
    },
    /// A store that enters the buffer.
    Buffer {
        cell: Cell,
        value: Value,
    },
    /// The oldest buffered store reaches memory. The event's step is that store.
    Flush {
        cell: Cell,
        value: Value,
    },
    Fence,
    Choose {
        value: Value,
    },
    AssertFails,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Event {
    pub actor: Actor,
    pub step: StepId,
    pub action: Action,
}

/// The events of a replayed run, in order of time.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Run {
    pub events: IndexVec<EventId, Event>,
}

/// Why one event happens before another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub enum Edge {
    ProgramOrder,
    ReadsFrom,
    StoreOrder,
    FromRead,
    /// Both belong to one atomic block.
    SameBlock,
}

/// A replayed run with a cycle in happens-before.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Witness {
    pub run: Run,
    /// Each event with its edge to the next; the last leads back to the first. The first is the
    /// delayed store's `Buffer` event and the second is the load that overtakes it.
    pub cycle: Vec<(EventId, Edge)>,
}
