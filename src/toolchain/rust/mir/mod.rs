//! Reads rustc's `--emit=mir`, which unlike the IR has every function, generic or not.
//!
//! Functions are known by the last names in their paths, which errs towards "may race".

// Data flows down this list.
mod syntax;

mod body;

mod functions;

use std::path::Path;

use rustc_hash::{FxHashMap, FxHashSet};

pub use body::{Variant, is_atomic_method};
pub use functions::Function;

use syntax::Callee;

use crate::sorted::VecSet;

/// How many other instances a function gets for its branches.
const MAX_VARIANTS: usize = 5;

/// Traits that generic code calls without knowing more of a type. Whoever names the type runs them.
#[rustfmt::skip]
const STANDARD_TRAITS: [&str; 31] = [
    "AsMut", "AsRef", "Borrow", "Clone", "Debug", "Default", "Deref", "DerefMut", "Display",
    "DoubleEndedIterator", "Drop", "Extend", "Fn", "FnMut", "FnOnce", "From", "FromIterator",
    "Future", "Hash", "Index", "IndexMut", "Into", "IntoFuture", "IntoIterator", "Iterator", "Ord",
    "PartialEq", "PartialOrd", "Read", "TryFrom", "Write",
];

/// Functions are known by their positions.
pub struct CallGraph<'a> {
    pub functions: Vec<Function<'a>>,
    by_name: FxHashMap<&'a str, Vec<usize>>,
    /// Those that each names in a call.
    callees: Vec<Vec<usize>>,
    racing: Vec<bool>,
    /// Whatever its parameters are.
    racing_alone: Vec<bool>,
    variants: Vec<VecSet<Variant>>,
}

impl<'a> CallGraph<'a> {
    /// The crate to check comes first. Each has the folder that its paths start at.
    pub fn new(crates: &[(&'a str, &Path)]) -> Self {
        let crates = crates.iter().enumerate();
        let functions: Vec<_> =
            crates.flat_map(|(at, (mir, folder))| functions::functions(mir, at, folder)).collect();
        let mut by_name = FxHashMap::<_, Vec<_>>::default();
        functions
            .iter()
            .enumerate()
            .for_each(|(id, it)| by_name.entry(it.name).or_default().push(id));
        let (callees, racing, racing_alone, variants) = Default::default();
        let mut graph = Self { functions, by_name, callees, racing, racing_alone, variants };
        let mut resolved = FxHashMap::default();
        let mut callees = vec![Vec::new(); graph.functions.len()];
        let (mut callers, mut sure_callers) = (callees.clone(), callees.clone());
        for (caller, function) in graph.functions.iter().enumerate() {
            for &callee in function.effects.callees.iter().collect::<FxHashSet<_>>() {
                let (found, is_dispatched) =
                    resolved.entry(callee).or_insert_with(|| graph.resolve(callee));
                // A dependency gets to the crate only through a trait.
                let is_in_reach = |id: &&usize| {
                    function.krate == 0
                        || graph.functions[**id].krate != 0
                        || callee.of_trait.is_some()
                };
                for &id in found.iter().filter(is_in_reach) {
                    callees[caller].push(id);
                    // A dependency's method that a parameter chooses is the caller's own code.
                    let is_callers = *is_dispatched && graph.functions[id].krate != 0;
                    callers[id].extend((!is_callers).then_some(caller));
                    sure_callers[id].extend((!*is_dispatched).then_some(caller));
                }
            }
        }
        graph.callees = callees;
        graph.racing = graph.spread_races(&callers);
        graph.racing_alone = graph.spread_races(&sure_callers);
        graph.variants = graph.spread_variants(&callers);
        graph
    }

    /// The functions that a call may lead to, and whether a type parameter chooses among them.
    fn resolve(&self, callee: Callee) -> (Vec<usize>, bool) {
        let mut found = self.by_name.get(callee.name).cloned().unwrap_or_default();
        let is_for_it = |id: usize| self.functions[id].owners.iter().any(|it| it == callee.owner);
        found.retain(|&id| {
            let Function { block, of_trait, .. } = &self.functions[id];
            match (callee.of_trait, of_trait) {
                (Some(called), Some(own)) => called == own || own.is_empty() || is_for_it(id),
                (None, None) => block.is_none() == callee.owner.is_empty(),
                _ => false,
            }
        });
        let is_dispatched = callee.of_trait.is_some_and(|it| !STANDARD_TRAITS.contains(&it))
            && !found.iter().any(|&id| is_for_it(id));
        found.retain(|&id| is_dispatched || is_for_it(id) || self.functions[id].owners.is_empty());
        (found, is_dispatched)
    }

    fn spread_races(&self, callers: &[Vec<usize>]) -> Vec<bool> {
        let mut mentions = FxHashMap::<&str, Vec<usize>>::default();
        for (id, function) in self.functions.iter().enumerate() {
            function
                .effects
                .mentioned
                .iter()
                .for_each(|ty| mentions.entry(ty).or_default().push(id));
        }
        let mut racing = vec![false; self.functions.len()];
        let mut pending: Vec<_> =
            (0..racing.len()).filter(|&id| self.functions[id].effects.races).collect();
        while let Some(id) = pending.pop() {
            if std::mem::replace(&mut racing[id], true) {
                continue;
            }
            pending.extend(&callers[id]);
            let Function { of_trait, owners, .. } = &self.functions[id];
            if of_trait.as_deref().is_some_and(|it| it != "Debug" && STANDARD_TRAITS.contains(&it))
            {
                pending
                    .extend(owners.iter().filter_map(|it| mentions.remove(it.as_str())).flatten());
            }
        }
        racing
    }

    fn spread_variants(&self, callers: &[Vec<usize>]) -> Vec<VecSet<Variant>> {
        let mut variants = vec![VecSet::new(); self.functions.len()];
        let mut pending = Vec::new();
        for id in (0..variants.len()).filter(|&id| self.racing[id]) {
            pending.extend(self.own_variants(id).into_iter().map(|variant| (id, variant.clone())));
        }
        while let Some((id, variant)) = pending.pop() {
            if variants[id].len() < MAX_VARIANTS && variants[id].insert(variant.clone()) {
                pending.extend(callers[id].iter().map(|&caller| (caller, variant.clone())));
            }
        }
        variants
    }

    /// For the branches of the function itself.
    pub fn own_variants(&self, id: usize) -> VecSet<&Variant> {
        let effects = &self.functions[id].effects;
        let deciders = effects.deciders.iter().flat_map(|&callee| self.resolve(callee).0);
        let decided = deciders.flat_map(|it| &self.functions[it].effects.result_variants);
        effects.variants.iter().chain(decided).collect()
    }

    /// The crate's own functions of a name, for a type or trait.
    pub fn find(&self, owner: &str, name: &str) -> Vec<usize> {
        let mut found =
            self.by_name.get(name.trim_start_matches("r#")).cloned().unwrap_or_default();
        found.retain(|&id| {
            let Function { krate, block, owners, of_trait, .. } = &self.functions[id];
            let is_for_it = match block {
                None => of_trait.as_deref().unwrap_or_default() == owner,
                Some(_) => {
                    let mut names = owners.iter().chain(of_trait);
                    !owner.is_empty() && (owners.is_empty() || names.any(|it| it == owner))
                }
            };
            *krate == 0 && is_for_it
        });
        found
    }

    pub fn may_race(&self, owner: &str, name: &str) -> bool {
        self.find(owner, name).into_iter().any(|id| self.racing[id])
    }

    /// The same, leaving aside the code that a caller's types bring along.
    pub fn races_alone(&self, owner: &str, name: &str) -> bool {
        self.find(owner, name).into_iter().any(|id| self.racing_alone[id])
    }

    pub fn is_racing(&self, id: usize) -> bool {
        self.racing[id]
    }

    /// For the branches on parameters in racing code that the function leads to.
    pub fn variants(&self, owner: &str, name: &str) -> Vec<Variant> {
        let all = self.find(owner, name).into_iter().flat_map(|id| &self.variants[id]);
        all.collect::<VecSet<_>>().into_iter().cloned().collect()
    }

    /// The functions that calls lead to from these.
    pub fn reached_from(&self, mut pending: Vec<usize>) -> FxHashSet<usize> {
        let mut reached = FxHashSet::default();
        while let Some(id) = pending.pop() {
            if reached.insert(id) {
                pending.extend(&self.callees[id]);
            }
        }
        reached
    }
}
