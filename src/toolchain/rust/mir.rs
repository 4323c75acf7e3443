//! Reads rustc's `--emit=mir`, which unlike the IR lists every function, generic or not.
//!
//! Functions are known by their last name only, which errs towards "may race".

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::{FxHashMap, FxHashSet};

struct Body<'a> {
    /// The path of the function; a closure has that of the function around it.
    path: &'a str,
    text: &'a str,
}

impl<'a> Body<'a> {
    fn name(&self) -> &'a str {
        self.path.rsplit("::").next().unwrap_or_default()
    }

    /// The names of the functions that it calls.
    fn callees(&self) -> impl Iterator<Item = &'a str> {
        let calls = self.text.lines().skip(1).filter(|line| line.contains(") -> "));
        calls.filter(|line| !line.trim_start().starts_with("let ")).filter_map(callee)
    }

    fn races_itself(&self) -> bool {
        self.text.lines().skip(1).any(|line| {
            let is_static_mut = line.contains("const {alloc") && line.contains(": *mut ");
            let is_access = |name: &str| {
                name.contains("volatile") || line.contains("Atomic") && is_atomic_method(name)
            };
            is_static_mut || line.contains("asm!(") || callee(line).is_some_and(is_access)
        })
    }
}

fn is_atomic_method(name: &str) -> bool {
    matches!(name, "load" | "store" | "swap" | "update" | "try_update")
        || name.starts_with("fetch_")
        || name.starts_with("compare_")
}

/// The last name before the arguments of a call, outside any `<…>`.
fn callee(line: &str) -> Option<&str> {
    let call = line.split_once(" = ").map_or(line, |(_, call)| call).trim_start();
    let (mut depth, mut name) = (0, 0..0);
    for (at, character) in call.char_indices() {
        match character {
            '<' => depth += 1,
            '>' if !call[..at].ends_with('-') => depth -= 1,
            '(' if depth == 0 => return Some(&call[name]),
            _ if depth == 0 && (character.is_alphanumeric() || character == '_') => {
                name = if name.end == at { name.start } else { at }..at + character.len_utf8();
            }
            _ => {}
        }
    }
    None
}

fn bodies(mir: &str) -> impl Iterator<Item = Body<'_>> {
    mir.split("\nfn ").skip(1).filter_map(|rest| {
        let text = rest.split("\n}\n").next()?;
        Some(Body { path: text.split('(').next()?.split("::{").next()?, text })
    })
}

/// For each name of a function of `own` that may race, how many functions have that name.
/// `crates` is the MIR of the crate and of all that it may call.
pub fn racing_functions<'a>(own: &'a str, crates: &[&str]) -> BTreeMap<&'a str, usize> {
    let (mut callers, mut pending) = (FxHashMap::<_, Vec<_>>::default(), Vec::new());
    for body in crates.iter().flat_map(|mir| bodies(mir)) {
        body.callees().for_each(|callee| callers.entry(callee).or_default().push(body.name()));
        pending.extend(body.races_itself().then(|| body.name()));
    }
    let mut racing = FxHashSet::default();
    while let Some(name) = pending.pop() {
        racing.insert(name);
        pending.extend(callers.remove(name).unwrap_or_default());
    }
    let may_race =
        |body: &Body| body.races_itself() || body.callees().any(|name| racing.contains(name));
    let names: FxHashSet<_> = bodies(own).filter(may_race).map(|body| body.name()).collect();
    let distinct: BTreeSet<_> = bodies(own).map(|body| (body.name(), body.path)).collect();
    let mut counts = BTreeMap::new();
    for (name, _) in distinct.into_iter().filter(|(name, _)| names.contains(name)) {
        *counts.entry(name).or_default() += 1;
    }
    counts
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn racing_spreads_to_callers_and_out_of_closures() {
        let mir = "
fn <impl at a.rs:3:1: 3:9>::set::{closure#0}(_1: T) -> () {
        _2 = AtomicUsize::store(move _3, const 1_usize, move _4) -> [return: bb1, unwind continue];
}

fn outer(_1: T) -> () {
        _0 = Slot::<fn() -> u8>::set::<T>(copy _1) -> [return: bb1, unwind continue];
}

fn make() -> AtomicUsize {
        _0 = AtomicUsize::new(const 0_usize) -> [return: bb1, unwind continue];
}
";
        assert_eq!(racing_functions(mir, &[mir]), [("outer", 1), ("set", 1)].into());
    }
}
