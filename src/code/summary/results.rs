//! What the summary tier hands on, free of its own ids.

use std::path::PathBuf;
use std::sync::Arc;

use super::rules::Mark;
use crate::code::Coverage;
use crate::code::effects::Drains;
use crate::id::define_id;
use crate::program::{Assumption, Ordering};

define_id! {
    /// The entry points that share racing cells, and the pairs on those cells.
    ClusterId
}

/// A position in the user's source.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Call {
    pub path: Arc<PathBuf>,
    pub line: u32,
    pub column: u32,
    pub function: Arc<str>,
}

/// An access or a barrier, and the calls that lead to it.
#[derive(Clone, Debug)]
pub struct Place {
    /// Innermost first, and never empty.
    pub stack: Vec<Call>,
    /// How many of the innermost frames lie in wrappers.
    pub wrappers: usize,
    pub cell: Option<String>,
    pub declaration: Option<(Arc<PathBuf>, u32)>,
    pub ordering: Option<Ordering>,
    pub stores: bool,
    /// The entry point that leads there.
    pub thread: Arc<str>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Reach {
    WithinCall,
    /// The store is left over from an earlier call.
    AcrossCalls,
    /// The store is the caller's own, and its place is the function's entry.
    CallersStore,
}

#[derive(Clone, Debug)]
pub struct Pair {
    pub reach: Reach,
    pub store: Place,
    pub load: Place,
    /// Those between the two that do not drain.
    pub barriers: Vec<Place>,
    /// Another thread's store to the loaded cell, and its access to the stored one.
    pub other_side: Vec<Place>,
    /// Sorted.
    pub marks: Vec<Mark>,
    pub is_high: bool,
    pub cluster: ClusterId,
    /// The public functions in which the two sides run.
    pub callers: Vec<Function>,
    /// For each side that runs only through a pointer, the outermost of the user's functions.
    pub callbacks: Vec<Arc<str>>,
}

/// Why a racing access is part of no pair, or that it is. The later ones are worse.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fate {
    /// It is a locked instruction.
    Drains,
    /// No other thread can tell when it happens.
    Uncontended,
    /// A drain lies between it and each access that it could make a pair with.
    Fenced,
    /// Likewise, but a public call may return first.
    Leaves,
    Open,
}

#[derive(Clone, Debug)]
pub struct RacingAccess {
    pub place: Place,
    pub fate: Fate,
}

/// A function as one unit names it.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Function {
    pub unit: usize,
    pub symbol: String,
    /// About how many operations it has once its calls are inlined.
    pub size: usize,
}

#[derive(Clone, Debug, Default)]
pub struct Cluster {
    pub entry_points: Vec<Function>,
    /// Some of its threads start in a function that is not public.
    pub has_callbacks: bool,
}

/// Something that is not modelled, where a racing access can meet it.
#[derive(Clone, Debug)]
pub struct Doubt {
    pub place: Call,
    pub reason: String,
}

/// A fence, a `seq_cst` store or an update that the source wrote.
#[derive(Clone, Debug)]
pub struct WrittenDrain {
    pub place: Place,
    pub loads: bool,
    /// The pairs that would be open without it.
    pub guards: Vec<Pair>,
}

/// What the inliner needs to know of the program.
#[derive(Clone, Debug, Default)]
pub struct Outline {
    pub has_main: bool,
    /// The operations of all functions that are reached, each counted once.
    pub operations: usize,
    /// About how many there are once all calls are inlined, and once only those that matter are.
    pub inlined: usize,
    pub sliced: usize,
    /// The functions that do nothing to other threads but drain the buffer.
    pub summarised: Vec<(Function, Drains)>,
    /// The variables whose addresses go where they are not followed.
    pub escaped: Vec<Function>,
    /// The plain accesses that race, by their unit and their line in its IR.
    pub racing: Vec<(usize, u32)>,
    /// Threads share plain variables, and only following them shows whether those race.
    pub shares_plain_data: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Findings {
    pub pairs: Vec<Pair>,
    /// Otherwise a pair stands for all with its load and a similar store.
    pub has_every_pair: bool,
    pub clusters: index_vec::IndexVec<ClusterId, Cluster>,
    pub doubts: Vec<Doubt>,
    pub assumptions: Vec<Assumption>,
    pub coverage: Coverage,
    pub outline: Outline,
}

impl Place {
    /// Where the user's own function has it.
    pub fn in_users_function(&self) -> &Call {
        &self.stack[self.wrappers]
    }
}
