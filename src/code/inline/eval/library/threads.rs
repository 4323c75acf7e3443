//! The threads that the code starts and joins.
//!
//! Each place that starts a thread has a record. Its `Copies` cell counts the copies, and the
//! handle of a copy is the address of that copy's other cells.

use smallvec::smallvec;

use super::locks::EBUSY;
use crate::code::effects::Thread;
use crate::code::inline::eval::calls::{Invocation, Passed};
use crate::code::inline::eval::memory::Change;
use crate::code::inline::eval::{Context, Evaluator, State, ThreadState, Value};
use crate::code::inline::graph::{Action, Object, Placement, Site, Space, Storage, ThreadField};
use crate::code::inline::term::{Node, Term};
use crate::code::llvm::ir::{Leaf, SymbolId};
use crate::program::{Assumption, BinaryOp};

const MAX_SPAWNS: usize = 256;
const POSIX_RESULT: &[Leaf] = &[Leaf { offset: 0, bits: 64 }];
const C11_RESULT: &[Leaf] = &[Leaf { offset: 0, bits: 32 }];
/// The place of `_M_run` in the vtable of `std::thread::_State`.
const CPP_RUN: i64 = 16;
/// The words of Rust's `JoinInner`. Each holds the handle, so its layout does not matter.
const RUST_HANDLE_WORDS: [i64; 3] = [0, 8, 16];

/// A thread that has been started, but not yet evaluated.
#[derive(Clone)]
pub struct Spawn {
    context: Context,
    record: Term,
    many: bool,
    /// The function to run, then its arguments.
    words: Vec<Term>,
    /// What the function returns, should it be known only by its type.
    result: &'static [Leaf],
    scopes: Vec<Term>,
    scoped: bool,
    site: Site,
}

fn field(field: ThreadField) -> Space {
    Space::Thread(field)
}

impl Evaluator<'_> {
    pub(super) fn thread_operation(
        &mut self,
        state: &mut State,
        operation: Thread,
        function: SymbolId,
        call: Invocation,
    ) -> Option<Value> {
        let (first, second) = (call.argument(0), call.argument(1));
        self.leave_trace(state);
        match operation {
            Thread::Create(start) => {
                let words = vec![call.argument(start), call.argument(start + 1)];
                let result = if start == 1 { C11_RESULT } else { POSIX_RESULT };
                let handle = self.spawn(state, words, result, false);
                self.store_word(state, first, 0, handle);
            }
            Thread::Join => {
                self.join_thread(state, first);
                self.overwrite(state, second, 8);
            }
            Thread::TryJoin => {
                let finished = self.peek(state, field(ThreadField::Finished), first);
                self.overwrite(state, second, 8);
                let running = self.terms().not(finished);
                let error = self.terms().with_constant(BinaryOp::Mul, running, EBUSY);
                return Some(smallvec![error; call.result.len()]);
            }
            Thread::RustIsFinished => {
                let handle = self.load_word(state, first, 0);
                let finished = self.peek(state, field(ThreadField::Finished), handle);
                let finished = self.terms().binary(BinaryOp::Ne, finished, Term::ZERO);
                return Some(smallvec![finished; call.result.len()]);
            }
            Thread::Exit => {
                self.expose(state, first);
                self.run_handlers(state)?;
                self.end_thread(state);
                return None;
            }
            Thread::Current => return Some(smallvec![self.current.handle?; call.result.len()]),
            Thread::CppStart => {
                let task = self.load_word(state, second, 0);
                let vtable = self.load_word(state, task, 0);
                let run = self.load_word(state, vtable, CPP_RUN);
                self.store_word(state, second, 0, Term::ZERO);
                let handle = self.spawn(state, vec![run, task], &[], false);
                self.store_word(state, first, 0, handle);
            }
            Thread::CppJoin | Thread::CppDetach => {
                if operation == Thread::CppJoin {
                    let handle = self.load_word(state, first, 0);
                    self.join_thread(state, handle);
                }
                self.store_word(state, first, 0, Term::ZERO);
            }
            Thread::RustSpawn => match self.rust_spawn(state, function, call) {
                Some(handle) => RUST_HANDLE_WORDS
                    .into_iter()
                    .for_each(|at| self.store_word(state, first, at, handle)),
                None => {
                    self.gap("the closure of this thread cannot be found; compile with debug information".to_owned());
                    return Some(self.call_plain(state, call));
                }
            },
            Thread::RustJoin => {
                let (this, arguments) = call.arguments.split_last()?;
                let handle = self.load_word(state, this.term(), 0);
                self.join_thread(state, handle);
                return Some(self.call_plain(state, Invocation { arguments, ..call }));
            }
            Thread::RustScope => {
                let counter = self.fixed_record("scope");
                self.current.scopes.push(counter);
                let result = self.call_body(state, function, call);
                self.current.scopes.pop();
                result.as_ref()?;
                self.wait_until(
                    state,
                    field(ThreadField::Running),
                    counter,
                    BinaryOp::Eq,
                    Term::ZERO,
                );
                return result;
            }
        }
        Some(smallvec![Term::ZERO; call.result.len()])
    }

    pub(super) fn fixed_record(&mut self, purpose: impl std::hash::Hash) -> Term {
        let record = Object {
            storage: Storage::Stack,
            placement: Placement::Fixed,
            repeated: false,
            variable: None,
        };
        let record = self.place(self.context.with(purpose), record);
        self.terms().intern(Node::Address(record))
    }

    /// Returns the handle.
    pub(super) fn spawn(
        &mut self,
        state: &mut State,
        words: Vec<Term>,
        result: &'static [Leaf],
        scoped: bool,
    ) -> Term {
        self.current.thread_operations += 1;
        self.assume(Assumption::CallsSucceed);
        let record = self.fixed_record("thread");
        if self.runtime.spawns.len() >= MAX_SPAWNS {
            self.gap(format!("more than {MAX_SPAWNS} places start threads"));
            return record;
        }
        self.share_globals(state, |_| true);
        words.iter().for_each(|&word| self.share(state, word));
        self.graph.handed_over.extend(&words);
        let scopes = self.current.scopes.clone();
        if let (true, Some(&counter)) = (scoped, scopes.last()) {
            self.add(state, field(ThreadField::Running), counter, 1);
        }

        let many = self.current.many || self.current.repeating > 0;
        let mut handle = record;
        if many {
            let copy = self.add(state, field(ThreadField::Copies), record, 1);
            handle = self.terms().binary(BinaryOp::Add, record, copy);
        }
        for (&word, index) in words.iter().zip(0..) {
            if !self.world.is_closed(word) {
                let sent = self.fresh_base(word).unwrap_or(word);
                self.set(state, field(ThreadField::Argument(index)), handle, sent);
            }
        }
        self.set(state, field(ThreadField::Started), handle, Term::ONE);
        self.runtime.spawns.push(Spawn {
            context: self.context,
            record,
            many,
            words,
            result,
            scopes,
            scoped,
            site: self.site,
        });
        handle
    }

    /// The variable that holds the address of the object that a pointer is a fixed offset into.
    fn fresh_base(&self, pointer: Term) -> Option<Term> {
        match self.world.objects[self.world.terms.location(pointer)?.0].placement {
            Placement::Fresh(variable) => Some(variable),
            _ => None,
        }
    }

    pub(in crate::code::inline::eval) fn run_spawned(&mut self, spawn: &Spawn, number: usize) {
        self.site = spawn.site;
        let name = match self.world.terms.node(spawn.words[0]) {
            Node::Function(function) if !self.functions.describe(function).standard => {
                format!("{}#{}", self.functions.describe(function).name, number + 1)
            }
            _ => format!("thread#{}", number + 1),
        };
        let current = ThreadState {
            many: spawn.many,
            context: spawn.context.with("spawned"),
            scopes: spawn.scopes.clone(),
            joinable: true,
            ..ThreadState::default()
        };
        self.run_thread(name, current, |this, mut state| {
            let copy = if spawn.many { this.terms().intern(Node::Tid) } else { Term::ZERO };
            let handle = this.terms().binary(BinaryOp::Add, spawn.record, copy);
            this.current.handle = Some(handle);
            this.wait_until(
                &mut state,
                field(ThreadField::Started),
                handle,
                BinaryOp::Ne,
                Term::ZERO,
            );
            if !this.world.library {
                this.own_globals(&mut state, false);
            }
            let words =
                spawn.words.iter().zip(0..).map(|(&word, index)| {
                    Passed::word(this.receive(&mut state, handle, word, index))
                });
            let words: Vec<_> = words.collect();
            this.call_start(&mut state, &words, spawn.result)?;
            this.run_handlers(&mut state)?;
            if let (true, Some(&counter)) = (spawn.scoped, spawn.scopes.last()) {
                this.add(&mut state, field(ThreadField::Running), counter, -1);
            }
            this.finish(&mut state);
            Some(state)
        });
    }

    /// Calls the first word with the others. What `join` gives is not followed.
    fn call_start(&mut self, state: &mut State, words: &[Passed], result: &[Leaf]) -> Option<()> {
        let (start, arguments) = (words[0].term(), &words[1..]);
        let body = match self.world.terms.node(start) {
            Node::Function(function) => self.functions.body(function),
            _ => None,
        };
        let call = Invocation { arguments, result: body.map_or(result, |body| &body.result[..]) };
        let mut returned = self.call_pointer(state, start, call)?;
        let first = body.and_then(|body| body.parameters.first());
        returned.extend(first.filter(|it| it.attributes.holds_result).map(|_| call.argument(0)));
        self.graph.observed.extend(&returned);
        returned.into_iter().for_each(|value| self.expose(state, value));
        Some(())
    }

    /// The new thread's view of a word that its creator passed.
    fn receive(&mut self, state: &mut State, handle: Term, word: Term, index: u8) -> Term {
        if self.world.is_closed(word) {
            return word;
        }
        let sent =
            self.update(state, field(ThreadField::Argument(index)), handle, 8, |_, _| Change::NONE);
        let base = self.fresh_base(word);
        let variable = base.unwrap_or_else(|| self.terms().either(word, word));
        if self.is_untracked(word) {
            self.provenance.untracked.insert(variable);
        }
        self.emit(state, Action::Assign(vec![(variable, sent)]));
        if base.is_some() { word } else { variable }
    }

    pub(super) fn end_thread(&mut self, state: &mut State) {
        self.finish(state);
        if let Some(exit) = self.current.exit {
            self.connect(state.at, exit, Action::SKIP);
        }
    }

    fn finish(&mut self, state: &mut State) {
        if let (true, Some(handle)) = (self.current.joinable, self.current.handle) {
            self.set(state, field(ThreadField::Finished), handle, Term::ONE);
        }
    }

    fn join_thread(&mut self, state: &mut State, handle: Term) {
        self.current.thread_operations += 1;
        // A library may be handed a thread that it did not start.
        let op = if self.world.library { BinaryOp::Ge } else { BinaryOp::Gt };
        self.wait_until(state, field(ThreadField::Finished), handle, op, Term::ZERO);
    }
}
