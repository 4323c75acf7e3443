//! Which symbols of a library are its entry points.

use rustc_hash::{FxHashMap, FxHashSet};

use super::built::Code;
use crate::code::llvm::names::demangle;
use crate::code::llvm::survey::Function;
use crate::toolchain::rust::api::Handed;

/// The code of one crate, which lies in its own unit and in its harness.
pub struct OwnCode<'a> {
    units: &'a [Code],
    by_name: FxHashMap<&'a str, Vec<&'a Function>>,
    by_symbol: FxHashMap<&'a str, &'a Function>,
}

pub fn is_mangled(symbol: &str) -> bool {
    symbol.starts_with("_ZN") || symbol.starts_with("_R")
}

fn has_word(text: &str, word: &str) -> bool {
    text.split(|it: char| !it.is_alphanumeric() && it != '_').any(|it| it == word)
}

impl<'a> OwnCode<'a> {
    pub fn new(krate: &str, units: &'a [Code]) -> Self {
        let (mut by_name, mut by_symbol) =
            (FxHashMap::<_, Vec<_>>::default(), FxHashMap::default());
        for function in units.iter().flat_map(|it| &it.functions).filter(|it| it.namespace == krate)
        {
            by_name.entry(function.name.as_str()).or_default().push(function);
            by_symbol.insert(function.symbol.as_str(), function);
        }
        by_symbol.remove("");
        Self { units, by_name, by_symbol }
    }

    pub fn named(&self, name: &str) -> &[&'a Function] {
        self.by_name.get(name.trim_start_matches("r#")).map_or(&[], Vec::as_slice)
    }

    pub fn has_code_on(
        &self,
        path: &std::path::Path,
        lines: std::ops::RangeInclusive<u32>,
    ) -> bool {
        let mut known = self.units.iter().filter_map(|unit| unit.lines.get(path));
        known.any(|known| known.has_any_in(&lines))
    }

    /// The instances that there are of a method of a type or trait, or of a free function.
    pub fn instances(&self, owner: &str, name: &str) -> impl Iterator<Item = &'a str> {
        let is_for_it = move |symbol: &&str| {
            let path = demangle(symbol);
            let outer = path.rsplit("::").nth(1).unwrap_or_default();
            match owner {
                "" => !outer.contains('>') && !outer.starts_with(char::is_uppercase),
                _ => has_word(&path, owner),
            }
        };
        let symbols = self.named(name).iter().map(|function| function.symbol.as_str());
        symbols.filter(|symbol| !symbol.is_empty()).filter(is_for_it)
    }

    /// All but closures.
    pub fn functions(&self) -> impl Iterator<Item = &'a str> {
        self.by_symbol.iter().filter(|it| !it.1.name.starts_with('{')).map(|(&symbol, _)| symbol)
    }

    /// Those that code in other languages can call.
    pub fn unmangled(&self) -> impl Iterator<Item = &'a str> {
        self.by_symbol.keys().copied().filter(|symbol| !is_mangled(symbol))
    }

    /// The functions whose addresses the probes take, also through tables.
    pub fn probed(&self) -> Vec<&'a str> {
        let (mut functions, mut seen) = (Vec::new(), FxHashSet::default());
        let mut pending = Vec::new();
        for (at, unit) in self.units.iter().enumerate() {
            pending.extend(unit.probes.iter().map(|probe| (at, probe.as_str())));
        }
        while let Some((at, holder)) = pending.pop() {
            let unit = &self.units[at];
            for taken in unit.addresses.get(holder).into_iter().flatten() {
                if unit.function_symbols.contains(taken) {
                    functions.push(taken.as_str());
                } else {
                    // A static of the crate's lies in its own unit.
                    let home = if is_mangled(taken) { 0 } else { at };
                    pending.extend(seen.insert((home, taken)).then_some((home, taken.as_str())));
                }
            }
        }
        functions
    }

    /// The functions that a caller may get as a `dyn` or as a pointer.
    pub fn handed(&self, handed: &Handed) -> Vec<&'a str> {
        let is_handed = |name: &str| handed.objects.contains(name);
        let has_closures = ["Fn", "FnMut", "FnOnce", "Future"].into_iter().any(is_handed);
        let mut functions = Vec::new();
        for unit in self.units {
            for (holder, taken) in unit.addresses.iter().filter(|it| !unit.probes.contains(it.0)) {
                let taken = taken
                    .iter()
                    .map(String::as_str)
                    .filter(|&it| unit.function_symbols.contains(it));
                let own = |symbol: &str| self.by_symbol.get(symbol);
                if holder.starts_with("vtable") {
                    let is_object = |symbol: &str| match own(symbol) {
                        Some(function) if function.name.starts_with('{') => has_closures,
                        Some(_) => handed.objects.iter().any(|it| has_word(&demangle(symbol), it)),
                        None => is_handed("FnOnce") && symbol.contains("call_once"),
                    };
                    // An object whose trait has no methods still has its destructor.
                    let is_offered = taken.clone().any(is_object);
                    let drops = |symbol: &str| {
                        !handed.objects.is_empty() && symbol.contains("drop_in_place")
                    };
                    functions.extend(taken.filter(|symbol| is_offered || drops(symbol)));
                } else if handed.function_pointers {
                    // A closure becomes a pointer through a shim, and formatting takes addresses.
                    let is_shim = |symbol: &str| symbol.contains("FnOnce9call_once");
                    functions.extend(
                        taken.filter(|it| own(it).map_or(is_shim(it), |it| it.name != "fmt")),
                    );
                }
            }
        }
        functions
    }
}
