//! Reads rustc's `--emit=mir`, which unlike the IR lists every function, generic or not.
//!
//! Functions are known by their last name only, which errs towards "may race".

use std::collections::BTreeMap;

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

    /// The file and line of its `impl`.
    fn implementation(&self) -> Option<(&'a str, u32)> {
        start_of(self.path.split_once("<impl at ")?.1)
    }

    /// Its result type, with each `impl Trait` replaced by what it hides. Empty for a closure.
    fn result(&self) -> &'a str {
        let header =
            self.text.lines().next().filter(|line| {
                line.strip_prefix(self.path).is_some_and(|rest| rest.starts_with('('))
            });
        header.and_then(|line| line.split_once(") -> ")).map_or("", |(_, result)| result)
    }

    /// The names of the functions that it calls.
    fn callees(&self) -> impl Iterator<Item = &'a str> {
        let calls = self.text.lines().skip(1).filter(|line| line.contains(") -> "));
        calls
            .filter(|line| !line.trim_start().starts_with("let ") && !calls_outsider(line))
            .filter_map(callee)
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

/// Whether the call is like `<T as Clone>::clone`, and so runs code of whoever chooses `T`.
fn calls_outsider(line: &str) -> bool {
    const STANDARD_TRAITS: [&str; 7] =
        ["Clone", "Debug", "Default", "Hash", "IntoIterator", "Iterator", "PartialEq"];
    let parts = line.split_once(" = <").and_then(|(_, call)| call.split_once(" as "));
    parts.is_some_and(|(receiver, rest)| {
        let of_trait = rest.split(['<', '>']).next().and_then(|path| path.rsplit("::").next());
        receiver.trim_start_matches(['<', '&']).len() == 1
            && of_trait.is_some_and(|name| STANDARD_TRAITS.contains(&name))
    })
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

/// One of several functions that may share a name.
#[derive(Debug, PartialEq, Eq)]
pub struct Namesake<'a> {
    /// The file and line of its `impl`.
    pub implementation: Option<(&'a str, u32)>,
    pub may_race: bool,
    result: &'a str,
}

impl<'a> Namesake<'a> {
    /// The file and line of each closure and `async` block in its result.
    pub fn returned_closures(&self) -> impl Iterator<Item = (&'a str, u32)> {
        self.result.split('@').skip(1).filter_map(start_of)
    }

    /// MIR spells the type of a function as its signature, and then its path in braces.
    pub fn returns_function(&self, name: &str) -> bool {
        let paths = self.result.split('{').skip(1).filter_map(|rest| rest.split(['}', '<']).next());
        paths
            .filter_map(|path| path.trim_end_matches(':').rsplit("::").next())
            .any(|last| last == name)
    }

    pub fn returns_type(&self, name: &str) -> bool {
        self.result.split(|c: char| !c.is_alphanumeric() && c != '_').any(|word| word == name)
    }
}

/// The file and first line of a span, such as `a.rs:3:1: 3:9`.
fn start_of(span: &str) -> Option<(&str, u32)> {
    let mut parts = span.split_once(": ")?.0.rsplitn(3, ':').skip(1);
    let line = parts.next()?.parse().ok()?;
    Some((parts.next()?, line))
}

/// The functions of `own` by name. `crates` is its MIR and that of all that it may call.
pub fn functions<'a>(own: &'a str, crates: &[&str]) -> BTreeMap<&'a str, Vec<Namesake<'a>>> {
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
    let mut by_path = BTreeMap::new();
    // A closure in a constant has no function around it.
    for body in bodies(own).filter(|body| body.name().chars().any(char::is_lowercase)) {
        let namesake = Namesake {
            implementation: body.implementation(),
            may_race: false,
            result: body.result(),
        };
        by_path.entry((body.name(), body.path)).or_insert(namesake).may_race |=
            body.races_itself() || body.callees().any(|name| racing.contains(name));
    }
    let mut by_name = BTreeMap::<_, Vec<_>>::new();
    for ((name, _), namesake) in by_path {
        by_name.entry(name).or_default().push(namesake);
    }
    by_name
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
        let found = functions(mir, &[mir]);
        assert_eq!(
            ["set", "outer", "make"].map(|name| found[name][0].may_race),
            [true, true, false]
        );
        assert_eq!(found["set"][0].implementation, Some(("a.rs", 3)));
    }
}
