//! Rust's formatting machinery. It has no IR, so the `fmt` functions that it would call are
//! looked for among its arguments.

use rustc_hash::{FxHashMap, FxHashSet};

use super::calls::{Invocation, Passed};
use super::{Evaluator, State, Value};
use crate::code::effects::Model;
use crate::code::inline::term::{Node, Term};
use crate::code::llvm::debug::without_generics;
use crate::code::llvm::ir::{Body, Callee, Kind, Leaf, MAX_SIZE, SymbolId};
use crate::program::BinaryOp;

/// The place of `fmt` in the vtable of a `dyn Debug`.
const VTABLE_FMT: i64 = 24;
/// How many pointers lie between a call and the array that `format_args!` makes.
const MAX_HOPS: usize = 2;
const FMT_RESULT: &[Leaf] = &[Leaf { offset: 0, bits: 1 }];

/// What a `fmt` function may do, with all that it calls.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Reach {
    Nothing,
    /// No more than the `fmt` of some `dyn` value does.
    Dynamic,
    SharedMemory,
}

#[derive(Default)]
pub struct Formatters {
    reach: FxHashMap<SymbolId, Reach>,
    any_reaches_shared_memory: Option<bool>,
}

/// A value, and the function that prints it if `condition` holds.
struct Printed {
    value: Term,
    formatter: SymbolId,
    condition: Term,
}

impl Evaluator<'_> {
    /// `None` if a `fmt` function does not return.
    pub(super) fn format(
        &mut self,
        state: &mut State,
        function: SymbolId,
        call: Invocation,
    ) -> Option<Value> {
        let context = self.context;
        let words: Vec<_> = call.arguments.iter().map(Passed::term).collect();
        for (index, printed) in self.printed_among(state, &words, MAX_HOPS).into_iter().enumerate()
        {
            if self.formats_shared_memory(printed.formatter) {
                self.context = context.with(("printed", index));
                self.when(state, printed.condition, |this, state| this.print(state, &printed))?;
            }
        }
        self.context = context;
        // After the place for its result comes what it writes to, which may be a `dyn Write`.
        let output = call.arguments.iter().take_while(|it| it.attributes.holds_result).count();
        let first = |count: usize| Invocation {
            arguments: &call.arguments[..count.min(words.len())],
            ..call
        };
        if &*self.describe(function).name == "core::fmt::write" {
            self.check_callbacks(state, first(2));
        }
        Some(self.call_plain(state, first(output + 1)))
    }

    fn print(&mut self, state: &mut State, printed: &Printed) -> Option<()> {
        let options = self.allocate(state, false);
        self.overwrite(state, options, MAX_SIZE);
        let arguments = [printed.value, options].map(Passed::word);
        let call = Invocation { arguments: &arguments, result: FMT_RESULT };
        self.call_symbol(state, printed.formatter, call).map(drop)
    }

    /// The words that are followed by a `fmt` function or its vtable, here or behind the others.
    fn printed_among(&mut self, state: &State, words: &[Term], hops: usize) -> Vec<Printed> {
        let (mut found, mut words) = (Vec::new(), words.iter().copied().peekable());
        while let Some(word) = words.next() {
            let formatters = words.peek().map(|&next| self.formatters_at(next)).unwrap_or_default();
            if !formatters.is_empty() {
                words.next();
                let printed =
                    |(formatter, condition)| Printed { value: word, formatter, condition };
                found.extend(formatters.into_iter().map(printed));
            } else if hops > 0 {
                for object in self.world.terms.targets(word).to_vec() {
                    let held = self.held_by(state, object);
                    found.extend(self.printed_among(state, &held, hops - 1));
                }
            }
        }
        found
    }

    /// The `fmt` functions that a word may be or be the vtable of, each with the condition for that.
    fn formatters_at(&mut self, word: Term) -> Vec<(SymbolId, Term)> {
        let mut options = vec![(word, word)];
        for object in self.world.terms.targets(word).to_vec() {
            if let Some(vtable) = self.fixed_contents(object) {
                let terms = self.terms();
                options
                    .push((vtable.read(terms, VTABLE_FMT, 8), terms.intern(Node::Address(object))));
            }
        }
        let formatter = |(function, expected)| match self.world.terms.node(function) {
            Node::Function(function) if self.is_formatter(function) => {
                Some((function, self.terms().binary(BinaryOp::Eq, word, expected)))
            }
            _ => None,
        };
        options.into_iter().filter_map(formatter).collect()
    }

    fn is_formatter(&mut self, function: SymbolId) -> bool {
        let symbol = &self.module.symbols[function];
        symbol.is_function
            && symbol.name.contains("3fmt")
            && without_generics(&self.describe(function).name).ends_with("::fmt")
    }

    pub(super) fn is_in_standard_formatter(&mut self) -> bool {
        let innermost = self.current.stack.last().copied();
        innermost.is_some_and(|it| self.describe(it).model == Some(Model::Formatter))
    }

    /// The callees that matter, if a call through a pointer here is to the `fmt` of a `dyn` value.
    pub(super) fn dynamic_formatters(&mut self) -> Option<Vec<SymbolId>> {
        self.is_in_standard_formatter().then(|| {
            let mut formatters = self.functions_with_addresses();
            formatters.retain(|&it| self.is_formatter(it) && self.formats_shared_memory(it));
            formatters
        })
    }

    /// Whether a `fmt` function is worth following.
    pub(super) fn formats_shared_memory(&mut self, formatter: SymbolId) -> bool {
        match self.reach(formatter) {
            Reach::Nothing => false,
            Reach::SharedMemory => true,
            Reach::Dynamic => self.formatters.any_reaches_shared_memory.unwrap_or_else(|| {
                let any = (self.module.symbols.indices())
                    .any(|it| self.is_formatter(it) && self.reach(it) == Reach::SharedMemory);
                *self.formatters.any_reaches_shared_memory.insert(any)
            }),
        }
    }

    fn reach(&mut self, formatter: SymbolId) -> Reach {
        if let Some(&known) = self.formatters.reach.get(&formatter) {
            return known;
        }
        let (mut pending, mut seen) = (vec![formatter], FxHashSet::default());
        let mut reach = Reach::Nothing;
        while let Some(id) = pending.pop().filter(|_| reach != Reach::SharedMemory) {
            let id = self.module.resolve(id);
            if seen.insert(id) {
                match self.own_reach(id, &mut pending) {
                    Reach::Nothing => {}
                    more => reach = more,
                }
            }
        }
        self.formatters.reach.insert(formatter, reach);
        reach
    }

    /// What a symbol does itself. Those that it leads to are added to `pending`.
    fn own_reach(&mut self, id: SymbolId, pending: &mut Vec<SymbolId>) -> Reach {
        let shared_if = |shared| if shared { Reach::SharedMemory } else { Reach::Nothing };
        let symbol = &self.module.symbols[id];
        if !symbol.is_function {
            let mut listed = self.named_by(id);
            listed.retain(|&it| !self.module.symbols[it].is_function || self.is_formatter(it));
            pending.extend(listed);
            return shared_if(symbol.is_defined() && !symbol.constant);
        }
        let description = self.describe(id);
        if let Some(model) =
            description.model.filter(|it| !matches!(it, Model::Formatter | Model::Stringifies))
        {
            return shared_if(model.synchronises());
        }
        let Some(body) = self.checked(self.module.body(id)) else { return Reach::SharedMemory };
        pending.extend(body.callees.iter().chain(&body.mentions));
        if body.synchronises && description.model.is_some() && only_dispatches(body) {
            return Reach::Dynamic;
        }
        shared_if(body.synchronises || self.world.plain_races)
    }
}

/// Whether calls through pointers are all that makes a body count as synchronising.
fn only_dispatches(body: &Body) -> bool {
    let kinds = body.blocks.iter().flat_map(|block| &block.instructions).map(|it| &it.kind);
    kinds
        .filter(|kind| kind.synchronises())
        .all(|kind| matches!(kind, Kind::Call(call) if matches!(call.callee, Callee::Pointer(_))))
}
