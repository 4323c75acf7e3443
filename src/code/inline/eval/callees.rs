//! What can be told of a function without running it.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::Evaluator;
use crate::code::effects::{self, Model};
use crate::code::llvm::debug::{demangle, is_standard};
use crate::code::llvm::ir::SymbolId;

#[derive(Clone)]
pub struct Description {
    pub name: Rc<str>,
    pub standard: bool,
    pub model: Option<Model>,
}

impl Evaluator<'_> {
    pub(super) fn describe(&mut self, id: SymbolId) -> Description {
        let module = self.module;
        let description = self.callees.entry(id).or_insert_with(|| {
            let symbol = &module.symbols[id];
            let (name, standard) = (demangle(symbol.name), is_standard(module, id));
            Description {
                model: effects::model(&name, standard, symbol.is_defined()),
                name: name.into(),
                standard,
            }
        });
        description.clone()
    }

    /// The symbols in the body of a function, or in the first value of a variable.
    pub(super) fn named_by(&mut self, id: SymbolId) -> Vec<SymbolId> {
        let module = self.module;
        let named = match self.checked(module.body(id)) {
            Some(body) => [&body.callees[..], &body.mentions].concat(),
            None => self.checked(module.initializer(id)).map(|it| it.symbols()).unwrap_or_default(),
        };
        named.into_iter().map(|it| module.resolve(it)).collect()
    }

    /// Whether nothing that a call of the function runs synchronises or names a mutable global.
    pub(super) fn is_quiet(&mut self, function: SymbolId) -> bool {
        let (mut pending, mut seen) = (vec![function], FxHashSet::default());
        while let Some(id) = pending.pop() {
            let id = self.module.resolve(id);
            let symbol = &self.module.symbols[id];
            let quiet = match self.quiet.get(&id) {
                Some(&quiet) => quiet,
                None if !seen.insert(id) => true,
                None if !symbol.is_function => symbol.constant || !symbol.is_defined(),
                None => match self.describe(id).model {
                    Some(Model::Formatter | Model::Stringifies) => !self.formats_shared_memory(id),
                    Some(model) => !model.synchronises(),
                    None => self.checked(self.module.body(id)).is_some_and(|body| {
                        pending.extend(body.callees.iter().chain(&body.mentions));
                        !body.synchronises
                    }),
                },
            };
            if !quiet {
                self.quiet.insert(function, false);
                return false;
            }
        }
        self.quiet.extend(seen.into_iter().map(|id| (id, true)));
        true
    }

    /// Whether the function is, or directly leads to, one of the user's that is not quiet.
    pub(super) fn runs_user_code(&mut self, function: SymbolId) -> bool {
        let (mut pending, mut seen) = (vec![function], FxHashSet::default());
        while let Some(id) = pending.pop() {
            let id = self.module.resolve(id);
            if !seen.insert(id) || !self.module.symbols[id].is_function {
                continue;
            }
            let description = self.describe(id);
            let body = description.model.is_none().then(|| self.checked(self.module.body(id)));
            match body.flatten() {
                Some(body) if description.standard => pending.extend(&body.callees),
                Some(_) if !self.is_quiet(id) => return true,
                _ => {}
            }
        }
        false
    }
}
