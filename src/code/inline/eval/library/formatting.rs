//! Rust's formatting machinery. It has no IR, so the `fmt` functions that it would call are
//! looked for among its arguments.

use crate::code::effects::Model;
use crate::code::inline::eval::calls::{Invocation, Passed};
use crate::code::inline::eval::{Evaluator, State, Value};
use crate::code::inline::term::{Node, Term};
use crate::code::llvm::ir::{Leaf, MAX_SIZE, SymbolId};
use crate::program::BinaryOp;

/// The place of `fmt` in the vtable of a `dyn Debug`.
const VTABLE_FMT: i64 = 24;
/// How many pointers lie between a call and the array that `format_args!` makes.
const MAX_HOPS: usize = 2;
const FMT_RESULT: &[Leaf] = &[Leaf { offset: 0, bits: 1 }];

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
            if self.functions.formats_shared_memory(printed.formatter) {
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
        if &*self.functions.describe(function).name == "core::fmt::write" {
            self.check_callbacks(state, first(2), 1);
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
            Node::Function(function) if self.functions.is_formatter(function) => {
                Some((function, self.terms().binary(BinaryOp::Eq, word, expected)))
            }
            _ => None,
        };
        options.into_iter().filter_map(formatter).collect()
    }

    pub(in crate::code::inline::eval) fn is_in_standard_formatter(&mut self) -> bool {
        let innermost = self.current.stack.last().copied();
        innermost.is_some_and(|it| self.functions.describe(it).model == Some(Model::Formatter))
    }

    /// The callees that matter, if a call through a pointer here is to the `fmt` of a `dyn` value.
    pub(in crate::code::inline::eval) fn dynamic_formatters(&mut self) -> Option<Vec<SymbolId>> {
        self.is_in_standard_formatter().then(|| {
            let mut formatters = self.functions_with_addresses();
            formatters.retain(|&it| {
                self.functions.is_formatter(it) && self.functions.formats_shared_memory(it)
            });
            formatters
        })
    }
}
