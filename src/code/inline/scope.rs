//! A [`Slice`] in terms of the linked module.

use rustc_hash::{FxHashMap, FxHashSet};

use super::slice::{FunctionName, Slice};
use crate::code::effects::Drains;
use crate::code::llvm::ir::{Module, SymbolId, UnitId};
use crate::sorted::VecSet;

#[derive(Default)]
pub struct Scope {
    pub entries: Option<Vec<SymbolId>>,
    pub has_callbacks: bool,
    /// The entries that name no function with IR.
    pub missing: Vec<String>,
    pub summarised: FxHashMap<SymbolId, Drains>,
    pub escaped: FxHashSet<SymbolId>,
    pub racing: VecSet<(UnitId, u32)>,
    pub instruction_limit: Option<usize>,
    /// What the entry points outside the slice lead to: the variables that they name, and the
    /// functions whose addresses they take.
    pub named_elsewhere: FxHashSet<SymbolId>,
}

impl Scope {
    pub fn new(module: &Module, slice: &Slice) -> Self {
        let find = |name: &FunctionName| {
            let own = module.units.raw.get(name.unit)?.symbols.get(name.symbol.as_str());
            Some(module.resolve(own.copied().or_else(|| module.exported(&name.symbol))?))
        };
        let summarised = slice.summarised.iter();
        let is_missing = |name: &&FunctionName| {
            find(name).is_none_or(|id| {
                !module.symbols[id].is_function || !module.symbols[id].is_defined()
            })
        };
        let missing = slice.entries.iter().flatten().filter(is_missing);
        Self {
            has_callbacks: slice.has_callbacks || slice.entries.is_none(),
            missing: missing.map(|name| name.symbol.clone()).collect(),
            entries: slice.entries.as_ref().map(|names| names.iter().filter_map(find).collect()),
            summarised: summarised
                .filter_map(|(name, drains)| Some((find(name)?, *drains)))
                .collect(),
            escaped: slice.escaped.iter().filter_map(find).collect(),
            racing: slice.racing.iter().map(|&(unit, line)| (UnitId::new(unit), line)).collect(),
            instruction_limit: slice.instruction_limit,
            named_elsewhere: FxHashSet::default(),
        }
    }

    /// Whether one of the function's own plain accesses races.
    pub fn races_in(&self, module: &Module, function: SymbolId) -> bool {
        let symbol = &module.symbols[function];
        self.racing.first_from(&(symbol.unit, symbol.line)).is_some_and(|&(unit, line)| {
            unit == symbol.unit
                && symbol.text().lines().nth((line - symbol.line) as usize).is_some()
        })
    }

    /// Notes what those of the `public` functions that are not in the slice can do to it.
    pub fn leave_out(&mut self, module: &Module, mut public: Vec<SymbolId>) {
        let Some(entries) = &self.entries else { return };
        let entries: FxHashSet<_> = entries.iter().copied().collect();
        public.retain(|function| !entries.contains(function));
        let mut seen: FxHashSet<_> = public.iter().copied().collect();
        while let Some(id) = public.pop() {
            for (named, called) in module.named_in(id) {
                self.named_elsewhere.extend((!called).then_some(named));
                public.extend(seen.insert(named).then_some(named));
            }
        }
    }
}
