//! Constants, and global variables with their first values.

use std::rc::Rc;

use super::{Context, Evaluator};
use crate::code::effects;
use crate::code::inline::contents::{Chunk, Contents};
use crate::code::inline::graph::{Object, Placement, Storage};
use crate::code::inline::term::{Node, ObjectId, Term};
use crate::code::llvm::ir::{MAX_SIZE, Operand, Piece, SymbolId};
use crate::code::llvm::names::demangle;

impl Evaluator<'_> {
    pub(super) fn constant(&mut self, operand: &Operand) -> Term {
        match *operand {
            Operand::Integer(value) => self.terms().constant(value),
            Operand::Symbol(symbol, offset) => {
                let symbol = self.module.resolve(symbol);
                let node = if self.module.symbols[symbol].is_function {
                    self.memo.address_taken.insert(symbol);
                    Node::Function(symbol)
                } else {
                    self.memo
                        .address_taken
                        .extend(self.functions.versions(symbol).into_iter().flatten());
                    Node::Address(self.global(symbol))
                };
                let base = self.terms().intern(node);
                self.terms().offset(base, offset)
            }
            Operand::Undefined => Term::UNDEFINED,
            _ => Term::UNKNOWN,
        }
    }

    pub(super) fn global(&mut self, symbol: SymbolId) -> ObjectId {
        let thread_local = self.module.symbols[symbol].thread_local;
        if thread_local && self.current.handles_signal {
            let name = demangle(self.module.symbols[symbol].name);
            self.gap(format!("a signal handler uses the thread-local `{name}`"));
        }
        let owner = if thread_local && !self.world.library {
            self.current.context
        } else {
            Context::default()
        };
        let repeated = thread_local && (self.world.library || self.current.many);
        let placement = if repeated { Placement::PerCopy } else { Placement::Fixed };
        self.place(
            owner.with(("global", symbol)),
            Object { storage: Storage::Global(symbol), placement, repeated, variable: None },
        )
    }

    pub(super) fn contents_of(&mut self, pieces: &[Piece]) -> Contents {
        let mut contents = Contents::default();
        for &Piece { offset, size, ref value } in pieces {
            let value = self.constant(value);
            contents.write(self.terms(), Chunk { offset, size, value });
        }
        contents
    }

    pub(super) fn first_value(&mut self, symbol: SymbolId) -> Rc<Contents> {
        if let Some(contents) = self.memo.initial.get(&symbol) {
            return contents.clone();
        }
        let pieces = self.functions.checked(self.module.initializer(symbol)).map_or_else(
            || {
                let zero = effects::starts_at_zero(self.module.symbols[symbol].name);
                if zero { Operand::Integer(0) } else { Operand::Unknown }.into_pieces(MAX_SIZE)
            },
            |initializer| initializer.pieces,
        );
        let contents = Rc::new(self.contents_of(&pieces));
        self.memo.initial.insert(symbol, contents.clone());
        contents
    }

    /// The contents of a global that nothing changes.
    pub(super) fn fixed_contents(&mut self, object: ObjectId) -> Option<Rc<Contents>> {
        let Storage::Global(id) = self.world.objects[object].storage else { return None };
        let symbol = &self.module.symbols[id];
        let fixed = symbol.constant || (!symbol.is_defined() && effects::is_fixed(symbol.name));
        fixed.then(|| self.first_value(id))
    }
}
