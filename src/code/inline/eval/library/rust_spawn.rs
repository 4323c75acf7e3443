//! Finds the code that a Rust thread runs, without following how the standard library starts it.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use crate::code::inline::eval::calls::{Invocation, Passed};
use crate::code::inline::eval::{Evaluator, State};
use crate::code::inline::term::Term;
use crate::code::llvm::debug::{self, Layouts};
use crate::code::llvm::ir::{Kind, Operand, SymbolId};
use crate::program::Ordering;

/// The function that the standard library wraps the closure of a thread in.
const RUNNER: &str = "__rust_begin_short_backtrace";

impl Evaluator<'_> {
    /// Starts the closure through its runner, which takes it in the same way as `spawner` does.
    pub(super) fn rust_spawn(
        &mut self,
        state: &mut State,
        spawner: SymbolId,
        call: Invocation,
    ) -> Option<Term> {
        let module = self.module;
        let runner = self.runner_of(spawner)?;
        let body = self.functions.body(runner)?;
        let returns_in_memory =
            body.parameters.first().is_some_and(|first| first.attributes.holds_result);
        let count = body.parameters.len() - usize::from(returns_in_memory);
        let (options, closure) = call.arguments.split_at(call.arguments.len().checked_sub(count)?);

        let mut words = vec![self.constant(&Operand::Symbol(runner, 0))];
        words.extend(returns_in_memory.then(|| self.allocate(state, false)));
        words.extend(closure.iter().map(Passed::term));
        // A closure that is passed in memory moves to the new thread.
        let in_memory = body.blocks.first()?.instructions.iter().find_map(|instruction| {
            match instruction.kind {
                Kind::Declare { value, variable, in_memory: true }
                    if count == 1 && value.index() + 1 == body.parameters.len() =>
                {
                    debug::Node::new(module, module.symbols[runner].unit, variable)
                }
                _ => None,
            }
        });
        if let Some(variable) = in_memory {
            let mut layouts = Layouts::new(module);
            let layout = layouts.of_variable(variable)?;
            self.context = self.context.with("closure");
            let (moved, size) =
                (self.allocate(state, false), self.terms().constant(layouts.size(layout)));
            let original = std::mem::replace(words.last_mut()?, moved);
            self.copy(state, moved, original, size, Ordering::Plain);
        }
        Some(self.spawn(state, words, &[], options.last()?.term() != Term::ZERO))
    }

    /// The nearest runner that `spawner` leads to and shares its generic arguments with. Those
    /// alone would not do, since all plain functions of one signature go by one type name.
    fn runner_of(&mut self, spawner: SymbolId) -> Option<SymbolId> {
        let module = self.module;
        let generics = |symbol| {
            Some(debug::Node::of_symbol(module, symbol)?.field("name")?.split_once('<')?.1)
        };
        let wanted = generics(spawner)?;
        let (mut pending, mut seen) = (VecDeque::from([spawner]), FxHashSet::default());
        while let Some(id) = pending.pop_front() {
            let symbol = &module.symbols[id];
            if symbol.name.contains(RUNNER) && generics(id) == Some(wanted) {
                return Some(id);
            }
            if seen.insert(id) && (!symbol.is_function || self.functions.describe(id).standard) {
                pending.extend(self.functions.named_by(id));
            }
        }
        None
    }
}
