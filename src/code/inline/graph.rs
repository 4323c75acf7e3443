//! Threads as flat graphs of actions on shared memory: what evaluation makes and analysis reads.

use std::ops::Range;

use index_vec::IndexVec;
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::contents::Contents;
use super::term::{Node, ObjectId, Term, Terms};
use crate::code::effects::{AtomicUpdate, Lowering};
use crate::code::llvm::ir::{Position, SymbolId, UnitId};
use crate::id::define_id;
use crate::program::{Assumption, FenceKind, Ordering};

define_id! {
    /// A call that has been inlined.
    CallId
}
define_id! {
    /// A node of the graph.
    Vertex
}
define_id! {
    /// An edge of the graph. Within a thread, ids follow the order of execution.
    EdgeId
}

define_id! {
    /// The code from one arm of a branch to where it meets the others again.
    ArmId
}

impl ArmId {
    /// All code of all threads.
    pub const ROOT: Self = Self::from_raw(0);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Storage {
    Global(SymbolId),
    Stack,
    Heap,
}

/// How the instances of an object get their addresses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Placement {
    Fixed,
    /// Each copy of the thread has one.
    PerCopy,
    /// Each allocation makes one, whose address this variable holds.
    Fresh(Term),
}

#[derive(Clone, Debug)]
pub struct Object {
    pub storage: Storage,
    pub placement: Placement,
    /// It is created more than once, so its first values cannot be the program's initial ones.
    pub repeated: bool,
    /// The debug node of the local variable that it holds.
    pub variable: Option<(UnitId, u32)>,
}

/// An instruction in its calling context.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Site {
    pub call: CallId,
    pub position: Position,
}

pub struct InlinedCall {
    pub function: SymbolId,
    pub caller: Option<Site>,
}

/// Keeps the cells that model library objects apart from the bytes that the program sees.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Space {
    Memory,
    Lock,
    Semaphore,
    Barrier,
    /// The bytes in a pipe, or the count of an `eventfd`.
    Pipe,
    /// The messages in a channel, or the owners of a `std::shared_ptr`.
    Count,
    /// One for each field of a thread's record.
    Thread(ThreadField),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum ThreadField {
    Copies,
    Started,
    Argument(u8),
    Finished,
    Permit,
    /// How many threads of a Rust `scope` are running.
    Running,
}

/// A load, a store, or both in one atomic block.
#[derive(Clone, Debug)]
pub struct Access {
    pub space: Space,
    pub address: Term,
    pub size: i64,
    pub ordering: Ordering,
    /// Nothing comes between its parts. It drains the store buffer, unless `update` says otherwise.
    pub locked: bool,
    /// The `atomicrmw` that it comes from.
    pub update: Option<AtomicUpdate>,
    /// It is plain, yet known to race.
    pub racing: bool,
    pub arm: ArmId,
    /// The variable that gets the old value.
    pub read: Option<Term>,
    /// The access waits until this holds of the old value.
    pub wait_for: Term,
    pub write: Option<Term>,
    pub write_if: Term,
    /// It sets up an object that no other thread can see yet.
    pub initializes: bool,
}

impl Access {
    /// An access that so far neither reads nor writes.
    pub fn new(space: Space, address: Term, size: i64, ordering: Ordering) -> Self {
        Self {
            space,
            address,
            size,
            ordering,
            locked: false,
            update: None,
            racing: false,
            arm: ArmId::ROOT,
            read: None,
            wait_for: Term::ONE,
            write: None,
            write_if: Term::ONE,
            initializes: false,
        }
    }

    pub fn is_plain(&self) -> bool {
        self.ordering == Ordering::Plain && !self.locked && !self.racing
    }

    pub fn lowering(&self) -> Lowering {
        self.update.map_or(Lowering::Locked, AtomicUpdate::lowering)
    }

    pub fn drains(&self) -> bool {
        self.locked && self.lowering() == Lowering::Locked
    }

    /// Whether it may leave a store in the buffer.
    pub fn buffers(&self) -> bool {
        self.write.is_some() && (!self.locked || self.lowering() == Lowering::MaybeStore)
    }
}

/// How far a [`Run`] goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Extent {
    Bytes(i64),
    /// To the end of the array of scalars that it starts in, or else of the object.
    Unknown,
    /// Like `Unknown`, but it is empty unless it starts at a byte: `printf` does not read for `%p`.
    Text,
}

/// Loads or stores of consecutive bytes, which are not followed one by one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Run {
    pub start: Term,
    pub extent: Extent,
    pub stores: bool,
    /// As for an [`Access`].
    pub initializes: bool,
}

/// What code that cannot be seen may do to memory.
#[derive(Clone, Debug)]
pub enum Effect {
    /// Plain stores to at most `size` bytes, which leave racing cells alone.
    Overwrite {
        address: Term,
        size: i64,
    },
    /// It touches racing cells too.
    Run(Run),
    Call(OpaqueCall),
}

/// Any loads and stores of what the pointers lead to, and of what the result points at.
#[derive(Clone, Debug)]
pub struct OpaqueCall {
    pub pointers: Vec<Term>,
    pub result: Vec<Term>,
    /// It may touch exported globals too, and keep the pointers for later.
    pub runs_unseen_code: bool,
    /// Otherwise all its accesses are plain ones.
    pub synchronises: bool,
    /// Its plain accesses are not known to keep away from racing cells.
    pub may_race: bool,
    /// Other threads may be running.
    pub concurrent: bool,
}

/// A call that passes information between threads outside the memory that is modelled.
#[derive(Clone, Copy, Debug)]
pub struct Message {
    pub sends: bool,
    pub receives: bool,
    /// It is on a pipe whose contents are counted.
    pub counted: bool,
    /// Other threads may be running.
    pub concurrent: bool,
}

/// The end of one round of a loop.
#[derive(Clone, Debug)]
pub struct Round {
    pub body: Range<EdgeId>,
    /// The round called something, or made a plain store.
    pub has_effect: bool,
    /// The variables whose new values depend on their old ones.
    pub counters: Vec<Term>,
}

#[derive(Clone, Debug)]
pub enum Action {
    /// Sets the variables at once.
    Assign(Vec<(Term, Term)>),
    Assume(Term),
    /// Gives a variable any value. It is `exact` if the source allows each of them.
    Choose {
        variable: Term,
        exact: bool,
    },
    Access(Access),
    Fence(FenceKind, Ordering),
    /// A fence as the source wrote it. Those that drain become `Fence`s.
    Barrier(Ordering),
    /// A `seq_cst` store to an object that is still private. It becomes a `Fence` or a `MayDrain`.
    PrivateStore(ObjectId),
    /// It is no fence for a proof, and no witness holds a store across it.
    MayDrain,
    /// The source may not be able to get here, so no witness does.
    Approximate,
    Message(Message),
    FailAssertion,
    /// Gives an object with [`Placement::Fresh`] its next address.
    Allocate(ObjectId),
    /// From here on other threads may reach the object.
    Publish(ObjectId, Contents),
    Unseen(Effect),
    Round(Round),
}

impl Action {
    pub const SKIP: Self = Self::Assign(Vec::new());

    pub fn loads(&self) -> bool {
        match self {
            Self::Access(access) => access.read.is_some(),
            Self::Unseen(Effect::Run(run)) => !run.stores,
            _ => matches!(self, Self::Unseen(Effect::Call(_))),
        }
    }

    pub fn stores(&self) -> bool {
        match self {
            Self::Access(access) => access.write.is_some(),
            Self::Unseen(Effect::Run(run)) => run.stores,
            _ => matches!(self, Self::Unseen(_)),
        }
    }

    pub fn initializes(&self) -> bool {
        match self {
            Self::Access(access) => access.initializes,
            Self::Unseen(Effect::Run(run)) => run.initializes,
            _ => false,
        }
    }

    /// Whether it drains in some builds or with some libraries only.
    pub fn may_drain(&self) -> bool {
        match self {
            Self::Access(access) => access.locked && !access.drains(),
            _ => matches!(self, Self::MayDrain),
        }
    }

    pub fn drains(&self) -> bool {
        match self {
            Self::Access(access) => access.drains(),
            _ => matches!(self, Self::Fence(..)),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Edge {
    pub from: Vertex,
    pub to: Vertex,
    pub action: Action,
    pub site: Site,
}

pub struct Thread {
    pub name: String,
    pub many: bool,
    pub entry: Vertex,
    pub exit: Vertex,
    pub edges: Range<EdgeId>,
    /// The address of its record.
    pub handle: Option<Term>,
    pub site: Site,
}

/// A loop that was not unrolled.
pub struct Loop {
    pub head: Vertex,
    pub body: Range<EdgeId>,
    /// The variables that change from round to round.
    pub variables: Vec<Term>,
    /// Variables from this one on are set inside the loop.
    pub first_term: Term,
}

/// Evidence of the type that a pointer points to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Hint<'m> {
    /// It was stored at this offset in a variable with this debug node.
    Variable(UnitId, u32, i64),
    /// It was used to address a member of the struct with this name.
    Struct(UnitId, &'m str),
}

/// What one evaluation of the whole program found.
#[derive(Default)]
pub struct Graph<'m> {
    pub threads: Vec<Thread>,
    /// There is one real thread, on which the others run as signal handlers.
    pub has_one_buffer: bool,
    pub edges: IndexVec<EdgeId, Edge>,
    pub vertices: usize,
    pub loops: Vec<Loop>,
    pub calls: IndexVec<CallId, InlinedCall>,
    /// The contents of each shared object when it became shared.
    pub initial_contents: IndexMap<ObjectId, Contents, FxBuildHasher>,
    /// The loads that took their value from `initial_contents`, as object, offset and size.
    pub presumed_constant: Vec<(ObjectId, i64, i64)>,
    /// The values that are handed to new threads.
    pub handed_over: Vec<Term>,
    /// The pointers that went where they are not followed, and may come back as unknown ones.
    pub escaped: Vec<Term>,
    /// The memory that other processes may map too, and where it is mapped.
    pub mappings: Vec<(Term, Site)>,
    /// The variables whose values have been lost track of.
    pub untracked: FxHashSet<Term>,
    /// The values that code which is not followed may use.
    pub observed: Vec<Term>,
    /// The globals that entry points outside the slice may set.
    pub set_elsewhere: FxHashSet<SymbolId>,
    /// Those of them whose addresses they may hand out.
    pub exposed_elsewhere: FxHashSet<SymbolId>,
    /// Each holds within its arm only: a `void *` may have another type in the next.
    pub hints: indexmap::IndexSet<(Term, Hint<'m>, ArmId), FxBuildHasher>,
    pub arms: Arms,
    pub gaps: Vec<(Site, String)>,
    pub assumptions: Vec<Assumption>,
}

/// How arms nest. An arm comes after those that enclose it.
pub struct Arms {
    pub parents: IndexVec<ArmId, ArmId>,
}

impl Default for Arms {
    fn default() -> Self {
        Self { parents: IndexVec::from_vec(vec![ArmId::ROOT]) }
    }
}

impl Arms {
    /// The innermost arm that encloses both.
    pub fn common(&self, mut a: ArmId, mut b: ArmId) -> ArmId {
        while a != b {
            (a, b) = (self.parents[a.max(b)], a.min(b));
        }
        a
    }
}

impl Graph<'_> {
    pub fn opaque_calls(&self) -> impl Iterator<Item = (EdgeId, &OpaqueCall)> {
        self.edges.iter_enumerated().filter_map(|(id, edge)| match &edge.action {
            Action::Unseen(Effect::Call(call)) => Some((id, call)),
            _ => None,
        })
    }

    pub fn add_vertex(&mut self) -> Vertex {
        self.vertices += 1;
        Vertex::new(self.vertices - 1)
    }

    /// The call of an entry point that an edge is part of.
    pub fn outermost_call(&self, edge: EdgeId) -> CallId {
        let mut call = self.edges[edge].site.call;
        while let Some(caller) = self.calls[call].caller {
            call = caller.call;
        }
        call
    }

    pub fn accesses(&self) -> impl Iterator<Item = (EdgeId, &Access)> {
        self.edges.iter_enumerated().filter_map(|(id, edge)| match &edge.action {
            Action::Access(access) => Some((id, access)),
            _ => None,
        })
    }
}

/// The values and objects that graphs refer to, and what earlier evaluations have learnt of them.
pub struct World {
    /// There is no `main`, so the callers and the memory they pass are unknown.
    pub library: bool,
    /// Every plain access may race.
    pub plain_races: bool,
    pub terms: Terms,
    pub objects: IndexVec<ObjectId, Object>,
    /// The bytes that are written after their object is shared.
    written: FxHashSet<(ObjectId, i64)>,
    /// The offsets at which a plain access is split, since other accesses start or end there.
    pub split_offsets: FxHashSet<(ObjectId, i64)>,
    /// The objects that become shared with different contents on different paths.
    pub varied: FxHashSet<ObjectId>,
    /// Whether a plain load may be presumed to see the value that its object was shared with.
    pub presume: bool,
}

impl World {
    pub fn new(library: bool, plain_races: bool) -> Self {
        let foreign = Object {
            storage: Storage::Heap,
            placement: Placement::Fixed,
            repeated: true,
            variable: None,
        };
        Self {
            library,
            plain_races,
            terms: Terms::new(),
            objects: IndexVec::from_vec(vec![foreign]),
            written: FxHashSet::default(),
            split_offsets: FxHashSet::default(),
            varied: FxHashSet::default(),
            presume: true,
        }
    }

    pub fn note_written(&mut self, object: ObjectId, offset: i64, size: i64) {
        self.written.extend((offset..offset + size).map(|byte| (object, byte)));
    }

    pub fn is_written(&self, object: ObjectId, offset: i64, size: i64) -> bool {
        (offset..offset + size).any(|byte| self.written.contains(&(object, byte)))
    }

    /// How many bytes of an access come before its first split offset, if it has one.
    pub fn split_within(&self, address: Term, size: i64) -> Option<i64> {
        let (object, offset) =
            self.terms.location(address).filter(|_| !self.split_offsets.is_empty())?;
        (1..size).find(|bytes| self.split_offsets.contains(&(object, offset + bytes)))
    }

    /// Whether what the object is shared with can count as initial values of the program.
    pub fn has_fixed_start(&self, object: ObjectId) -> bool {
        !self.objects[object].repeated && !self.varied.contains(&object)
    }

    /// Whether the term has the same value in every thread and at all times.
    pub fn is_closed(&self, term: Term) -> bool {
        !self.terms.any_leaf(term, |leaf| match self.terms.node(leaf) {
            Node::Address(object) => self.objects[object].placement != Placement::Fixed,
            node => matches!(node, Node::Variable | Node::Tid | Node::Unknown),
        })
    }

    /// Visits the variables that the term's value depends on.
    pub fn for_each_variable(&self, term: Term, visit: &mut impl FnMut(Term)) {
        self.terms.for_each_leaf(term, &mut |leaf| match self.terms.node(leaf) {
            Node::Variable => visit(leaf),
            Node::Address(object) => {
                if let Placement::Fresh(variable) = self.objects[object].placement {
                    visit(variable);
                }
            }
            _ => {}
        });
    }
}
