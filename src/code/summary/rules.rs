//! The files in `rules/code/`, compiled by Crepe, and the kinds of value that they speak of.

use rustc_hash::{FxBuildHasher, FxHashSet};

use crate::id::define_id;

define_id! {
    /// A node of some instance's graph.
    PointId
}
define_id! {
    /// A load with all its copies, or some stores that are alike.
    AccessId
}
define_id! {
    /// The accesses that are alike to other threads.
    UsageId
}
define_id! {
    /// A cell that some usage touches.
    LocationId
}
define_id! {
    /// A thread of which only one runs.
    ThreadId
}
define_id! {
    /// A lock, as the cells that it guards know it.
    LockId
}
define_id! {
    /// A stored integer.
    ConstantId
}
define_id! {
    /// Some bytes.
    AddressId
}
define_id! {
    /// A store and a load that soon follows it, whatever drains lie between.
    HandshakeId
}
define_id! {
    /// A store and a load, each with the calls that lead to it.
    PairId
}
define_id! {
    /// The pairs that are alike in all that their risk depends on.
    PairProfileId
}
define_id! {
    /// The same for handshakes, as the mirror images of pairs.
    ImageProfileId
}

/// Evidence for or against harm, in the order in which a finding lists it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Mark {
    /// Another thread stores the loaded cell, and then loads the stored one.
    Handshake,
    /// Something that is not in view stores the loaded cell.
    Peer,
    OtherSideFenced,
    /// The other side stores the loaded cell, and then has a written full fence or sleeps.
    OtherSideSettles,
    /// The other side has a written full fence, and then loads the stored cell.
    OtherSideAwaits,
    UselessBarrier,
    OnlyLoadIsSeqCst,
    /// The thread stores what it has loaded, and tests that the cell still holds it.
    Rechecks,
    DecidesWaking,
    DecidesFreeing,
    CallersStore,
    /// One side is what code that is not in view may do.
    Guess,
    /// The way between the two leads through a pointer to one of several functions.
    UnsureCall,
    /// Other racing accesses or calls lie between the two.
    Apart,
    /// The load only gives a compare-exchange its expected value.
    OnlySeeds,
    /// It does that and more.
    Seeds,
    DecidesNothing,
    /// The value is only stored or passed on.
    OnlyKept,
    OnlyRetries,
    Fresh,
    /// The other side drains this thread's buffer too.
    Membarrier,
    /// Both access the same member.
    OneCell,
    /// Other functions have no name for one of the two cells.
    Unnamed,

    // The rules weigh these, and no finding lists them.
    AcrossCalls,
    /// Such a fence orders everything but a store and a later load, so it is mostly meant to.
    AcqRelFence,
    /// An `acquire`, `release` or `acq_rel` fence.
    WeakFence,
    /// A `seq_cst` fence or store.
    FullFence,
    /// The store is a `seq_cst` or assembly update.
    StrongUpdate,
    LoadUpdates,
    PlainStore,
    PlainLoad,
    /// Nothing is known of where the store goes.
    BareStore,
    /// An address is computed from the value.
    Indexes,
    /// The value is added to another, or subtracted.
    Counts,
}

/// Lets a test run the same rules on the same facts under another engine.
#[cfg(test)]
pub mod recording {
    use std::cell::RefCell;

    /// Stands for `None` in a column.
    pub const NONE: u32 = u32::MAX;

    pub type Relation = (&'static str, Vec<Vec<u32>>);

    /// The inputs and outputs of one file of rules.
    pub struct Run {
        pub file: &'static str,
        pub relations: Vec<Relation>,
    }

    thread_local!(static RUNS: RefCell<Option<Vec<Run>>> = const { RefCell::new(None) });

    pub fn during(work: impl FnOnce()) -> Vec<Run> {
        RUNS.set(Some(Vec::new()));
        work();
        RUNS.take().unwrap_or_default()
    }

    pub(super) fn add(file: &'static str, relations: impl FnOnce() -> Vec<Relation>) {
        RUNS.with_borrow_mut(|runs| {
            runs.as_mut().map(|runs| runs.push(Run { file, relations: relations() }))
        });
    }
}

include!(concat!(env!("OUT_DIR"), "/code_rules.rs"));
