//! What the functions in the table of effects do.

mod arithmetic;
mod channels;
mod descriptors;
mod failures;
mod formatting;
mod libatomic;
mod locks;
mod once;
mod runtime;
mod rust_spawn;
mod shared_pointers;
mod signals;
mod sync;
mod threads;

pub use runtime::Runtime;

use smallvec::smallvec;

use self::arithmetic::calculate;
use super::calls::Invocation;
use super::{Evaluator, State, Value};
use crate::code::effects::{Drains, EndOf, Model, Vector};
use crate::code::inline::graph::{Extent, Storage};
use crate::code::inline::term::{Node, Term, width};
use crate::code::llvm::ir::{MAX_SIZE, SymbolId};
use crate::program::{Assumption, BinaryOp, Ordering};

/// The size of the cell that stands for a lock, semaphore, barrier or count.
const CELL: i64 = 4;
/// The layout of Rust's `RawVecInner`, and where a `Result` holds one.
const CAPACITY: i64 = 0;
const BUFFER: i64 = 8;
const PAYLOAD: i64 = 8;
/// The size of a `pthread_key_t`.
const KEY_BYTES: i64 = 4;
/// Enough for a century of nanoseconds, and little enough to add two times.
const TIME_BITS: u8 = 62;
const MAP_SHARED: i64 = 0x01;
const MAP_ANONYMOUS: i64 = 0x20;

impl Evaluator<'_> {
    /// `None` if the call does not return.
    pub(in crate::code::inline::eval) fn apply(
        &mut self,
        state: &mut State,
        model: Model,
        function: SymbolId,
        call: Invocation,
    ) -> Option<Value> {
        let [first, second, third] = [0, 1, 2].map(|index| call.argument(index));
        self.observe(call);
        self.check_model(state, model, function);
        // These tell their paths apart, or run a body.
        let is_exact = matches!(
            model,
            Model::Sync(_) | Model::Transfer { .. } | Model::RunMain { .. } | Model::Stringifies
        );
        if !is_exact && model.drains(self.functions.recursive_mutexes) == Drains::Maybe {
            self.may_drain(state);
        }
        let result = match model {
            Model::Nothing | Model::Yields => Term::ZERO,
            Model::Succeeds => {
                self.leave_trace(state);
                Term::ZERO
            }
            Model::Observes => {
                let name = self.module.symbols[function].name;
                if name.starts_with("llvm.x86.") && call.arguments.iter().any(|it| it.pointer) {
                    self.gap(format!("what `{name}` does to memory is not followed"));
                }
                return Some(self.unknown_result(state, call));
            }
            Model::Descriptor(operation) => self.use_descriptor(state, operation, call),
            Model::Atomic { access, bytes } => {
                return Some(self.libatomic(state, access, bytes, call));
            }
            Model::Forks => self.fork_process(state),
            Model::Sends(buffers) => {
                self.use_buffers(state, buffers, call);
                self.message(state, true, false);
                return Some(self.unknown_result(state, call));
            }
            Model::Buffers(buffers) | Model::Io(buffers) => {
                self.use_buffers(state, buffers, call);
                return Some(self.unknown_result(state, call));
            }
            Model::Finds(buffers) => {
                self.expose(state, first);
                return self.apply(state, Model::Buffers(buffers), function, call);
            }
            Model::Prints => {
                self.use_buffers(state, &[], call);
                first
            }
            Model::Input | Model::Opens | Model::Number => {
                self.use_buffers(state, &[], call);
                self.leave_trace(state);
                let any = self.choose(state, 64, true);
                let number = self.terms().unsigned(31, any);
                match model {
                    Model::Number => self.terms().wrap(width(32), any),
                    _ => self.terms().offset(number, -i64::from(model == Model::Opens)),
                }
            }
            Model::Time => {
                self.overwrite(state, first, 8);
                self.leave_trace(state);
                let any = self.choose(state, 64, true);
                self.terms().unsigned(TIME_BITS, any)
            }
            Model::Plain | Model::Writes | Model::Receives => {
                let description = self.functions.describe(function);
                // A stream calls the virtual methods of its buffer.
                let is_stream = ["_ios", "stream"].iter().any(|it| description.name.contains(it));
                self.check_callbacks(state, call, if is_stream { 3 } else { 1 });
                if model == Model::Receives {
                    self.message(state, true, true);
                }
                let writes = model != Model::Plain && !description.standard;
                self.use_buffers(state, &[], call);
                for it in call.arguments.iter().filter(|it| it.pointer && writes) {
                    self.run(state, it.term(), Extent::Bytes(1), true, Ordering::Plain);
                }
                return Some(self.call_plain(state, call));
            }
            Model::StringLength => match self.string_length(first) {
                Some(length) => self.terms().constant(length),
                None => return self.apply(state, Model::Buffers(&[]), function, call),
            },
            Model::Identity => first,
            Model::Keeps => {
                self.leave_trace(state);
                self.expose(state, second);
                Term::ZERO
            }
            Model::Defer(end_of) => {
                self.leave_trace(state);
                // Only the C and C++ exit handlers take the function first.
                let comes_first = matches!(self.world.terms.node(first), Node::Function(_));
                let (handler, argument) =
                    if comes_first { (first, second) } else { (second, first) };
                self.defer(state, end_of, handler, argument);
                if end_of == EndOf::EachThread {
                    self.overwrite(state, first, KEY_BYTES);
                }
                Term::ZERO
            }
            Model::Signal => self.replace_signal_handler(state, second),
            Model::SignalAction => {
                self.replace_signal_action(state, second, third)?;
                Term::ZERO
            }
            Model::Formats => return self.format(state, function, call),
            Model::Formatter if self.functions.formats_shared_memory(function) => {
                return self.call_body(state, function, call);
            }
            Model::Formatter => return Some(self.unknown_result(state, call)),
            Model::Stringifies => {
                self.call_body(state, function, call)?;
                return Some(self.unknown_result(state, call));
            }
            Model::ShowsAtomic(size) => {
                self.load(state, first, size, Ordering::Relaxed);
                return Some(self.unknown_result(state, call));
            }
            Model::Quits => {
                self.check_exit_elsewhere();
                self.run_handlers(state);
                return None;
            }
            Model::Dereference => self.load_word(state, first, 0),
            Model::Constant(value) => self.terms().constant(value),
            Model::Exits | Model::LibraryThrows | Model::FailsAssertion => {
                self.fail(state, model, function);
                return None;
            }
            Model::Throws => {
                // The exception's destructor is among the arguments.
                self.check_callbacks(
                    state,
                    Invocation { arguments: call.arguments.get(2..).unwrap_or_default(), ..call },
                    1,
                );
                self.expose(state, first);
                self.current.thrown.push(state.clone());
                return None;
            }
            Model::Fence(ordering) => {
                self.fence(state, ordering);
                Term::ZERO
            }
            Model::Copy | Model::Fill => {
                let change = if model == Model::Copy { Self::copy } else { Self::fill };
                // LLVM's versions have a fourth argument, for the copy of a `volatile` struct.
                let is_volatile = call.argument(3) == Term::ONE;
                let ordering = if is_volatile { Ordering::Volatile } else { Ordering::Plain };
                change(self, state, first, second, third, ordering);
                first
            }
            Model::Allocate { zeroed } => {
                self.assume(Assumption::CallsSucceed);
                self.assume(Assumption::AddressesAreUnrelated);
                self.allocate(state, zeroed)
            }
            Model::Map => self.map(state, self.world.terms.as_constant(call.argument(3))),
            Model::AllocateInto => {
                let memory = self.allocate(state, false);
                self.store_word(state, first, 0, memory);
                Term::ZERO
            }
            Model::Reallocate => self.reallocate(state, first, first),
            Model::Errno => {
                let object = self.object(self.current.context.with("errno"), Storage::Stack);
                state.memory.set(object, Some(super::store::Slot::Private(Default::default())));
                self.forget(state, object, 0, 4);
                self.terms().intern(Node::Address(object))
            }
            Model::Vector(operation) => {
                self.vector(state, operation, call);
                Term::ZERO
            }
            Model::Transfer { sends, bounded } => {
                return self.transfer(state, sends, bounded, call);
            }
            Model::Sync(operation) => self.synchronise(state, operation, call)?,
            Model::Thread(operation) => {
                return self.thread_operation(state, operation, function, call);
            }
            Model::RunMain { boxed } => {
                let main = if boxed { self.load_word(state, first, 0) } else { first };
                self.call_pointer(state, main, Invocation { arguments: &[], result: &[] })?;
                self.check_report_of_main();
                Term::ZERO
            }
            Model::Unsupported
            | Model::SetsJump
            | Model::Jumps
            | Model::Suspends
            | Model::Resumes => {
                let name = self.functions.describe(function).name;
                self.gap_on_path(state, format!("`{name}` is not supported"));
                return Some(self.call_plain(state, call));
            }
            Model::Checked { .. }
            | Model::Saturating { .. }
            | Model::Extreme { .. }
            | Model::ThreeWay { .. }
            | Model::CountOnes => {
                let value = calculate(self.terms(), model, call);
                return Some(value.unwrap_or_else(|| self.opaque(state, call.result)));
            }
        };
        Some(smallvec![result; call.result.len()])
    }

    /// The child goes on as if it shared the parent's memory, which covers all that it can see.
    fn fork_process(&mut self, state: &mut State) -> Term {
        self.drain(state);
        self.message(state, true, true);
        let parent = |this: &mut Self, state: &mut State| {
            let any = this.choose(state, 64, true);
            let id = this.terms().unsigned(22, any);
            this.terms().offset(id, 1)
        };
        let child_or_failure = |this: &mut Self, state: &mut State| {
            let fails = this.either_way(state);
            this.terms().with_constant(BinaryOp::Mul, fails, -1)
        };
        self.or_shortcut(state, parent, child_or_failure)
    }

    /// `flags` are those of `mmap`, if they are known.
    fn map(&mut self, state: &mut State, flags: Option<i64>) -> Term {
        let has = |flag| flags.map(|flags| flags & flag != 0);
        if has(MAP_ANONYMOUS) == Some(true) {
            let mapping = self.allocate(state, true);
            // A child of `fork` shares it.
            if has(MAP_SHARED) == Some(true) && self.runtime.forks {
                self.share(state, mapping);
                self.graph.mappings.push((mapping, self.site));
            }
            return mapping;
        }
        // Another call of the library may map the same file.
        if self.world.library {
            return self.choose(state, 64, false);
        }
        let mapping = self.allocate(state, false);
        self.overwrite(state, mapping, MAX_SIZE);
        if has(MAP_SHARED) != Some(false) {
            self.share(state, mapping);
            self.graph.mappings.push((mapping, self.site));
        }
        mapping
    }

    /// Objects have no bounds here, so one that `exists` grows in place.
    fn reallocate(&mut self, state: &mut State, old: Term, exists: Term) -> Term {
        let exists = self.terms().binary(BinaryOp::Ne, exists, Term::ZERO);
        let new = if exists == Term::ONE { old } else { self.allocate(state, false) };
        self.terms().select(exists, old, new)
    }

    fn vector(&mut self, state: &mut State, operation: Vector, call: Invocation) {
        let vector = call.argument(0);
        if operation == Vector::Allocate {
            let buffer = self.allocate(state, call.argument(2) != Term::ZERO);
            self.store_word(state, vector, 0, Term::ZERO);
            self.store_word(state, vector, PAYLOAD + CAPACITY, call.argument(1));
            return self.store_word(state, vector, PAYLOAD + BUFFER, buffer);
        }
        let (capacity, buffer) =
            (self.load_word(state, vector, CAPACITY), self.load_word(state, vector, BUFFER));
        let buffer = self.reallocate(state, buffer, capacity);
        let terms = self.terms();
        let needed = match operation {
            Vector::Reserve => terms.binary(BinaryOp::Add, call.argument(1), call.argument(2)),
            _ => Term::ONE,
        };
        let grown = [terms.with_constant(BinaryOp::Mul, capacity, 2), terms.constant(4)];
        let capacity = grown.into_iter().fold(needed, |a, b| {
            let larger = terms.binary(BinaryOp::Gt, a, b);
            terms.select(larger, a, b)
        });
        let capacity = self.bounded(state, capacity);
        self.store_word(state, vector, CAPACITY, capacity);
        self.store_word(state, vector, BUFFER, buffer);
    }
}
