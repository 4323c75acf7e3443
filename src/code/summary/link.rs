//! Links the facts of several units by their symbols.

use std::cell::OnceCell;
use std::sync::Arc;

use index_vec::IndexVec;
use rustc_hash::{FxHashMap, FxHashSet};

use super::facts::{
    Binding, Body, Callee, Language, Position, PositionId, Symbol, SymbolKind, TextId, UnitFacts,
    UnitSymbolId, Variable,
};
use crate::code::effects::{self, Model, Sync, Thread};
use crate::code::llvm::names::{demangle, without_generics};
use crate::code::{Unit, name_matches};
use crate::id::define_id;
use crate::program::Ordering;

define_id! {
    /// One of the linked units.
    UnitId
}
define_id! {
    /// A function or variable, after linking.
    SymbolId
}

/// What a call of a function does.
#[derive(Clone, Copy)]
pub enum Behaviour<'u> {
    Body(&'u Body),
    Known(Model),
    /// The user's contract says that it drains the buffer.
    Fence,
    Unseen,
}

struct Definition<'u> {
    unit: UnitId,
    symbol: &'u Symbol,
    name: OnceCell<String>,
    behaviour: OnceCell<Behaviour<'u>>,
}

pub struct Code<'u> {
    pub units: IndexVec<UnitId, (&'u Unit, &'u UnitFacts)>,
    definitions: IndexVec<SymbolId, Definition<'u>>,
    resolved: IndexVec<UnitId, IndexVec<UnitSymbolId, SymbolId>>,
    fence_contracts: &'u [String],
    pub has_recursive_mutexes: bool,
}

impl<'u> Code<'u> {
    pub fn link(units: &'u [Unit], facts: &'u [Arc<UnitFacts>], fences: &'u [String]) -> Self {
        let units: IndexVec<UnitId, _> = units.iter().zip(facts.iter().map(Arc::as_ref)).collect();
        let mut definitions = IndexVec::<SymbolId, Definition>::new();
        let mut by_name = FxHashMap::<&str, SymbolId>::default();
        let mut resolved = IndexVec::<UnitId, IndexVec<UnitSymbolId, SymbolId>>::new();
        for (unit, (_, facts)) in units.iter_enumerated() {
            let define = |symbol: &'u Symbol| {
                let (name, behaviour) = (OnceCell::new(), OnceCell::new());
                let definition = Definition { unit, symbol, name, behaviour };
                // A mangled Rust name is unique, and other crates' instances may use a private one.
                let is_unique = facts.language == Language::Rust && symbol.name.starts_with('_');
                if symbol.binding == Binding::Internal && !is_unique {
                    return definitions.push(definition);
                }
                let id = *by_name.entry(&symbol.name).or_insert(definitions.next_idx());
                let rank = |it: &Symbol| (it.binding != Binding::Declared, it.public, it.binding);
                match definitions.get_mut(id) {
                    None => _ = definitions.push(definition),
                    Some(known) if is_unique && rank(symbol) > rank(known.symbol) => {
                        *known = definition;
                    }
                    Some(known) if !is_unique && symbol.binding > known.symbol.binding => {
                        *known = definition;
                    }
                    Some(_) => {}
                }
                id
            };
            resolved.push(facts.symbols.iter().map(define).collect());
        }
        let has_recursive_mutexes = facts.iter().any(|facts| facts.has_recursive_mutexes);
        Self { units, definitions, resolved, fence_contracts: fences, has_recursive_mutexes }
    }

    pub fn symbols(&self) -> impl Iterator<Item = SymbolId> + use<> {
        (0..self.definitions.len()).map(SymbolId::new)
    }

    pub fn symbol_count(&self) -> usize {
        self.definitions.len()
    }

    /// What a unit means by a name.
    pub fn resolve(&self, unit: UnitId, symbol: UnitSymbolId) -> SymbolId {
        self.without_alias(self.resolved[unit][symbol])
    }

    pub fn without_alias(&self, id: SymbolId) -> SymbolId {
        match self.symbol(id).kind {
            SymbolKind::Alias(target) => self.resolved[self.unit_of(id)][target],
            _ => id,
        }
    }

    pub fn symbol(&self, id: SymbolId) -> &'u Symbol {
        self.definitions[id].symbol
    }

    pub fn unit_of(&self, id: SymbolId) -> UnitId {
        self.definitions[id].unit
    }

    pub fn facts(&self, unit: UnitId) -> &'u UnitFacts {
        self.units[unit].1
    }

    pub fn text(&self, unit: UnitId, text: TextId) -> &'u str {
        &self.facts(unit).texts[text]
    }

    /// A position, and then the calls that the compiler inlined it into.
    pub fn frames(
        &self,
        unit: UnitId,
        position: Option<PositionId>,
    ) -> impl Iterator<Item = &'u Position> + use<'u> {
        let positions = &self.facts(unit).positions;
        let at = |id: Option<PositionId>| id.map(|id| &positions[id]);
        std::iter::successors(at(position), move |position| at(position.caller))
    }

    pub fn is_function(&self, id: SymbolId) -> bool {
        matches!(self.symbol(id).kind, SymbolKind::Function(_))
    }

    pub fn body(&self, id: SymbolId) -> Option<&'u Body> {
        if let SymbolKind::Function(body) = &self.symbol(id).kind { body.as_ref() } else { None }
    }

    pub fn variable(&self, id: SymbolId) -> Option<&'u Variable> {
        if let SymbolKind::Variable(it) = &self.symbol(id).kind { Some(it) } else { None }
    }

    /// The symbols in the first value of a variable, by their offsets.
    pub fn addresses_in(&self, id: SymbolId) -> impl Iterator<Item = (i64, SymbolId)> {
        let addresses = self.variable(id).into_iter().flat_map(|variable| &variable.addresses);
        addresses.map(move |&(offset, symbol)| (offset, self.resolve(self.unit_of(id), symbol)))
    }

    /// Whether it was written in the code base that is checked.
    pub fn is_own(&self, id: SymbolId) -> bool {
        let symbol = self.symbol(id);
        !(symbol.standard || symbol.borrowed || self.units[self.unit_of(id)].0.dependency)
            && symbol.binding != Binding::Declared
    }

    /// As the source spells it, with generic arguments.
    pub fn name(&self, id: SymbolId) -> &str {
        self.definitions[id].name.get_or_init(|| demangle(&self.symbol(id).name))
    }

    pub fn path(&self, id: SymbolId) -> String {
        without_generics(self.name(id))
    }

    pub fn behaviour(&self, id: SymbolId) -> Behaviour<'u> {
        *self.definitions[id].behaviour.get_or_init(|| {
            let (standard, body) = (self.symbol(id).standard, self.body(id));
            if self.fence_contract(id).is_some() {
                return Behaviour::Fence;
            }
            let is_own_code = body.is_some() && !standard;
            let model =
                (!is_own_code).then(|| effects::model(self.name(id), standard, body.is_some()));
            match (model.flatten(), body) {
                (Some(model), Some(body)) if may_run_user_code(model) => Behaviour::Body(body),
                (Some(Model::Sync(Sync::CloseChannel | Sync::DropReceiver)), Some(body))
                    if self.leads_to_users_atomics(id) =>
                {
                    // The destructor of a message that is never received.
                    Behaviour::Body(body)
                }
                (Some(model), _) => Behaviour::Known(model),
                (None, Some(body)) => Behaviour::Body(body),
                (None, None) => Behaviour::Unseen,
            }
        })
    }

    pub fn direct_callees(&self, id: SymbolId) -> impl Iterator<Item = SymbolId> {
        self.body(id).into_iter().flat_map(Body::calls).filter_map(move |call| match call.callee {
            Callee::Direct(callee) => Some(self.resolve(self.unit_of(id), callee)),
            _ => None,
        })
    }

    /// Whether the function itself accesses an atomic or the like.
    pub fn accesses_atomics(&self, id: SymbolId) -> bool {
        let is_atomic = |callee: &Symbol| {
            callee.standard && callee.name.contains("atomic") && !callee.name.contains("3new")
        };
        let ops = self.body(id).into_iter().flat_map(|body| &body.ops);
        ops.filter_map(|op| op.memory()).any(|memory| memory.ordering != Ordering::Plain)
            || self.direct_callees(id).any(|callee| is_atomic(self.symbol(callee)))
    }

    fn leads_to_users_atomics(&self, start: SymbolId) -> bool {
        let (mut pending, mut seen) = (vec![start], FxHashSet::default());
        let mut tables = Some(self.symbols());
        while let Some(id) = pending.pop() {
            if !self.symbol(id).standard && self.accesses_atomics(id) {
                return true;
            }
            let mut calls = self.body(id).into_iter().flat_map(Body::calls);
            if calls.any(|call| matches!(call.callee, Callee::Pointer { .. })) {
                // The table of a `dyn` starts with its destructor.
                let slots =
                    tables.take().into_iter().flatten().flat_map(|it| self.addresses_in(it));
                pending.extend(slots.filter(|slot| slot.0 == 0).map(|slot| slot.1));
            }
            pending.extend(self.direct_callees(id).filter(|&callee| seen.insert(callee)));
        }
        false
    }

    pub fn fence_contract(&self, id: SymbolId) -> Option<&'u String> {
        self.fence_contracts.iter().find(|pattern| name_matches(pattern, &self.path(id)))
    }
}

/// The inliner has models for these, but their IR tells which closures and destructors they call.
fn may_run_user_code(model: Model) -> bool {
    matches!(
        model,
        Model::Formatter
            | Model::Stringifies
            | Model::Yields
            | Model::Defer(_)
            | Model::Thread(Thread::RustScope)
            | Model::Sync(Sync::Count(..0) | Sync::RustOnce)
    )
}
