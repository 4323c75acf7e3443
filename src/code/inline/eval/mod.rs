//! Partial evaluation: runs each thread symbolically and keeps only what it does to shared memory.
//!
//! Calls are inlined and constants folded on the way. An object stays private, and its loads and
//! stores leave no trace, until another thread could reach it or an access has an unknown offset.

mod assembly;
mod budget;
mod bytes;
mod callbacks;
mod calls;
mod control;
mod dispatch;
mod entry_threads;
mod globals;
mod instructions;
mod library;
mod loops;
mod memory;
mod provenance;
mod store;
mod summaries;
mod unseen;

pub use budget::TOO_LARGE;

use std::hash::{BuildHasher, Hash};
use std::rc::Rc;

use index_vec::IndexVec;
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::contents::Contents;
use super::functions::Functions;
use super::graph::{
    Action, ArmId, CallId, Edge, Graph, Object, Placement, Site, Storage, Vertex, World,
};
use super::scope::Scope;
use super::term::{ObjectId, Term, Terms, bounds_of};
use crate::code::llvm::ir::{Body, Leaf, Linkage, LocalId, Module, Position, SymbolId, UnitId};
use crate::program::{Assumption, FenceKind, Ordering};
use crate::sorted::VecSet;
use provenance::Provenance;
use store::Store;

/// Terms larger than this get a variable, which bounds the depth of the program's expressions.
const MAX_TERM_SIZE: u32 = 24;

/// The scalars of an IR value.
type Value = SmallVec<[Term; 2]>;

/// A hash of the calls and unrolled rounds that lead somewhere. It is the same in every evaluation.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct Context(u64);

impl Context {
    fn with(self, part: impl Hash) -> Self {
        // The multiplication mixes the bits that the fast hasher leaves linear.
        let hash = FxBuildHasher.hash_one((self.0, part));
        Self((hash ^ hash >> 32).wrapping_mul(0x9e37_79b9_7f4a_7c15))
    }
}

/// Where one path through a thread has got to.
#[derive(Clone)]
struct State {
    at: Vertex,
    memory: Store,
    /// One more than the number of edges when the path last made a call or a plain store, if it
    /// may have.
    last_effect: usize,
    /// Likewise for the last store that surely stays in the program.
    last_store: usize,
    arm: ArmId,
}

impl State {
    fn at(at: Vertex) -> Self {
        Self { at, memory: Store::default(), last_effect: 0, last_store: 0, arm: ArmId::ROOT }
    }
}

/// One inlined call.
struct Frame<'m> {
    body: &'m Body,
    unit: UnitId,
    call: CallId,
    /// The context of the call, and that of the current round of its unrolled loops.
    home: Context,
    context: Context,
    values: IndexVec<LocalId, Value>,
    /// The objects that end with the call.
    owned: Vec<ObjectId>,
    /// A constant has decided whether to leave the loop that is being unrolled.
    exit_folded: bool,
}

/// What belongs to the thread being evaluated.
#[derive(Default)]
struct ThreadState {
    many: bool,
    /// How many enclosing loops are not unrolled.
    repeating: usize,
    exit: Option<Vertex>,
    handle: Option<Term>,
    joinable: bool,
    handles_signal: bool,
    /// It runs a constructor or the like, whose object no other thread uses yet.
    initialising: bool,
    /// The globals that are private to it until it starts a thread.
    globals: Vec<(ObjectId, Linkage)>,
    context: Context,
    stack: Vec<SymbolId>,
    /// The functions that may run when it ends, each with the place that registered it.
    handlers: IndexMap<Context, (SymbolId, Site), FxBuildHasher>,
    handler_table: Option<Term>,
    /// The counters of the enclosing Rust `scope`s.
    scopes: Vec<Term>,
    /// The paths on which an exception is looking for its landing pad.
    thrown: Vec<State>,
    /// How many enclosing calls would catch one.
    catching: usize,
    /// How many of those the user wrote.
    catching_in_user_code: usize,
    /// How many enclosing calls went through a pointer.
    dispatching: usize,
    /// How many calls and loops are open, each of which takes room on the stack.
    nesting: usize,
    instructions: usize,
    /// Counts that tell what kind of work a loop does.
    shared_accesses: usize,
    thread_operations: usize,
}

/// The sizes to which everything returns when an attempt at a loop is abandoned.
#[derive(Clone, Copy)]
struct Checkpoint {
    edges: usize,
    loops: usize,
    initial_contents: usize,
    presumed: usize,
    gaps: usize,
    spawns: usize,
    thrown: usize,
}

/// What one evaluation hands on to the next.
#[derive(Default)]
struct Memo {
    objects: FxHashMap<Context, ObjectId>,
    initial: FxHashMap<SymbolId, Rc<Contents>>,
    plans: FxHashMap<Context, loops::Plan>,
    not_unrolled: FxHashSet<Context>,
    /// The functions whose addresses have been seen.
    address_taken: VecSet<SymbolId>,
    /// The fewest of them that a call through a pointer has chosen from.
    dispatched_among: Option<usize>,
    /// So a pointer may be to a function that the program does not name.
    runs_unseen_code: bool,
}

pub struct Evaluator<'m> {
    pub world: World,
    module: &'m Module<'m>,
    functions: Functions<'m>,
    scope: &'m Scope,
    memo: Memo,
    budget: budget::Budget,
    runtime: library::Runtime,
    graph: Graph<'m>,
    provenance: Provenance,
    current: ThreadState,
    site: Site,
    context: Context,
}

impl<'m> Evaluator<'m> {
    pub fn new(
        module: &'m Module<'m>,
        functions: Functions<'m>,
        scope: &'m Scope,
        world: World,
    ) -> Self {
        let named = scope.named_elsewhere.iter().copied();
        let address_taken = named.filter(|&id| module.symbols[id].is_function).collect();
        Self {
            world,
            module,
            functions,
            scope,
            memo: Memo { address_taken, ..Memo::default() },
            budget: budget::Budget::default(),
            runtime: library::Runtime::new(module),
            graph: Graph::default(),
            provenance: Provenance::default(),
            current: ThreadState::default(),
            site: Site { call: CallId::new(0), position: Position::default() },
            context: Context::default(),
        }
    }

    /// Whether the last evaluation called through a pointer before it had seen every possible callee.
    pub fn missed_callees(&self) -> bool {
        self.memo.dispatched_among.is_some_and(|count| count < self.memo.address_taken.len())
    }

    fn terms(&mut self) -> &mut Terms {
        &mut self.world.terms
    }

    fn connect(&mut self, from: Vertex, to: Vertex, action: Action) {
        self.graph.edges.push(Edge { from, to, action, site: self.site });
    }

    fn emit(&mut self, state: &mut State, action: Action) {
        let to = self.graph.add_vertex();
        self.connect(state.at, to, action);
        state.at = to;
    }

    /// The path on which `condition` holds, if there may be one.
    fn assuming(&mut self, state: &State, condition: Term) -> Option<State> {
        let known = self.world.terms.as_constant(condition);
        let mut state = (known != Some(0)).then(|| state.clone())?;
        if known.is_none() {
            self.emit(&mut state, Action::Assume(condition));
            state.arm = self.graph.arms.parents.push(state.arm);
        }
        Some(state)
    }

    fn choose(&mut self, state: &mut State, bits: u8, exact: bool) -> Term {
        let variable = self.terms().arbitrary(bits);
        self.provenance.untracked.extend((!exact).then_some(variable));
        self.emit(state, Action::Choose { variable, exact });
        variable
    }

    /// A value that has been lost track of.
    fn opaque(&mut self, state: &mut State, shape: &[Leaf]) -> Value {
        shape.iter().map(|leaf| self.choose(state, leaf.bits, false)).collect()
    }

    fn bounded(&mut self, state: &mut State, term: Term) -> Term {
        if self.world.terms.size(term) <= MAX_TERM_SIZE {
            return term;
        }
        let variable = self.terms().either(term, term);
        self.provenance.derive(&self.world.terms, variable, [term; 2]);
        self.emit(state, Action::Assign(vec![(variable, term)]));
        variable
    }

    fn is_untracked(&self, pointer: Term) -> bool {
        self.provenance.is_untracked(&self.world.terms, pointer)
    }

    /// Whether another thread may be running.
    fn is_concurrent(&self) -> bool {
        self.world.library || self.current.repeating > 0 || self.runtime.has_threads()
    }

    fn drain(&mut self, state: &mut State) {
        self.emit(state, Action::Fence(FenceKind::Implied, Ordering::SeqCst));
    }

    fn may_drain(&mut self, state: &mut State) {
        let repeats = |last: &Edge| last.to == state.at && matches!(last.action, Action::MayDrain);
        if self.is_concurrent() && !self.graph.edges.last().is_some_and(repeats) {
            self.emit(state, Action::MayDrain);
        }
    }

    /// A gap that the path goes on from, though not as the source does.
    fn gap_on_path(&mut self, state: &mut State, reason: String) {
        self.gap(reason);
        self.emit(state, Action::Approximate);
    }

    fn leave_trace(&self, state: &mut State) {
        state.last_effect = self.graph.edges.len() + 1;
    }

    fn gap(&mut self, reason: String) {
        self.graph.gaps.push((self.site, reason));
    }

    fn assume(&mut self, assumption: Assumption) {
        if !self.graph.assumptions.contains(&assumption) {
            self.graph.assumptions.push(assumption);
        }
    }

    /// The object that `key` stands for, placed to suit the current thread and loops.
    fn object(&mut self, key: Context, storage: Storage) -> ObjectId {
        let repeated = self.current.many || self.current.repeating > 0;
        let placement = match storage {
            Storage::Heap if repeated => {
                Placement::Fresh(self.terms().variable(bounds_of(64), SmallVec::new()))
            }
            _ if self.current.many => Placement::PerCopy,
            _ => Placement::Fixed,
        };
        self.place(key, Object { storage, placement, repeated, variable: None })
    }

    fn place(&mut self, key: Context, object: Object) -> ObjectId {
        let objects = &mut self.world.objects;
        let id = *self.memo.objects.entry(key).or_insert_with(|| objects.push(object.clone()));
        objects[id] = object;
        id
    }

    fn checkpoint(&self) -> Checkpoint {
        Checkpoint {
            edges: self.graph.edges.len(),
            loops: self.graph.loops.len(),
            initial_contents: self.graph.initial_contents.len(),
            presumed: self.graph.presumed_constant.len(),
            gaps: self.graph.gaps.len(),
            spawns: self.runtime.spawns.len(),
            thrown: self.current.thrown.len(),
        }
    }

    fn roll_back(&mut self, to: Checkpoint) {
        self.graph.edges.truncate(to.edges);
        self.graph.loops.truncate(to.loops);
        self.graph.initial_contents.truncate(to.initial_contents);
        self.graph.presumed_constant.truncate(to.presumed);
        self.graph.gaps.truncate(to.gaps);
        self.runtime.spawns.truncate(to.spawns);
        self.current.thrown.truncate(to.thrown);
    }
}
