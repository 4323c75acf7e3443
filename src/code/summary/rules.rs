//! The files in `rules/code/`, compiled by Crepe, and the kinds of value that they speak of.

use rustc_hash::{FxBuildHasher, FxHashSet};

use crate::id::define_id;

define_id! {
    /// A node of some instance's graph.
    PointId
}
define_id! {
    /// An access at one point, or all guesses at one set of cells.
    AccessId
}
define_id! {
    /// The accesses that are alike to other threads.
    UsageId
}
define_id! {
    /// A cell, and the size of an access to it.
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
    /// The drains on a path.
    GapId
}
define_id! {
    /// A store and a load, each with the calls that lead to it.
    PairId
}

/// Evidence for or against harm.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Mark {
    /// Another thread stores the loaded cell, and then loads the stored one.
    Handshake,
    /// Something that is not in view stores the loaded cell.
    Peer,
    OtherSideFenced,
    /// The other side stores the loaded cell, and then has a written full fence or sleeps.
    OtherSideSettles,
    UselessBarrier,
    OnlyLoadIsSeqCst,
    DecidesWaking,
    DecidesFreeing,
    CallersStore,
    /// One side is what code that is not in view may do.
    Guess,
    /// The way between the two leads through a pointer to one of several functions.
    UnsureCall,
    /// The load only gives a compare-exchange its expected value.
    Seed,
    DecidesNothing,
    OnlyRetries,
    Fresh,
    /// The other side drains this thread's buffer too.
    Membarrier,
    /// Both access the same member.
    OneCell,
    /// Nothing is known of where one of the two goes.
    Unnamed,
}

include!(concat!(env!("OUT_DIR"), "/code_rules.rs"));
