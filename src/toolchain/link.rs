//! Decides from their symbols which compiled files make one program.
//!
//! Each `main` gets the files that it needs. The rest are one library, unless some of them define
//! the same symbol: then each goes with the files related to it that it can be linked with.

use std::cmp::Reverse;
use std::path::{Path, PathBuf};

use indexmap::IndexSet;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Cache, Linked, Omission, PerUnit, paths};
use crate::code::llvm::Unit;
use crate::code::llvm::survey::Symbols;
use crate::source::InputError;

/// Words in the path of a `main` that shows off a library without being its only user.
const HARNESS_WORDS: [&str; 7] = ["test", "example", "bench", "demo", "sample", "regress", "fuzz"];

/// The result of compiling one file.
pub struct Object {
    pub path: PathBuf,
    pub unit: Result<Unit, InputError>,
    pub omissions: Vec<Omission>,
    /// Those that matter only in a library, since a `main` never runs what nothing instantiates.
    pub templates: Vec<Omission>,
}

pub fn programs(objects: Vec<Object>, cache: &Cache) -> Vec<Linked> {
    let symbols = PerUnit::new(cache, |module| Ok(Symbols::of(module)));
    let (mut compiled, mut failed) = (Vec::new(), Vec::new());
    for Object { path, unit, omissions, templates } in objects {
        match unit.and_then(|unit| Ok((symbols.of(&unit)?, unit))) {
            Ok((symbols, unit)) => compiled.push((unit, symbols, omissions, templates)),
            Err(error) => failed.push(Linked::failed(&path, error)),
        }
    }
    let groups = Linker::new(compiled.iter().map(|it| (&*it.0.path, &*it.1))).groups();
    let program = |group: Vec<usize>| {
        let members = || group.iter().map(|&member| &compiled[member]);
        let files: Vec<_> = members().map(|it| it.0.path.clone()).collect();
        let mut omissions: IndexSet<_> = members().flat_map(|it| &it.3).collect();
        if members().any(|it| it.1.has_main()) {
            omissions.clear();
        }
        omissions.extend(members().flat_map(|it| &it.2));
        Linked {
            path: files[0].clone(),
            files,
            units: Ok(members().map(|it| it.0.clone()).collect()),
            omissions: omissions.into_iter().cloned().collect(),
        }
    };
    groups.into_iter().map(program).chain(failed).collect()
}

struct Module<'a> {
    path: &'a Path,
    symbols: &'a Symbols,
}

/// Modules are known by their position.
pub struct Linker<'a> {
    modules: Vec<Module<'a>>,
    /// For each symbol, the modules without a `main` that define it.
    definers: FxHashMap<&'a str, Vec<usize>>,
}

/// Modules that can be linked, as no two define the same strong symbol.
#[derive(Default)]
struct Group<'a> {
    members: IndexSet<usize>,
    strong: FxHashSet<&'a str>,
}

impl<'a> Linker<'a> {
    pub fn new(units: impl Iterator<Item = (&'a Path, &'a Symbols)>) -> Self {
        let modules: Vec<_> = units.map(|(path, symbols)| Module { path, symbols }).collect();
        let mut definers = FxHashMap::<_, Vec<_>>::default();
        for (index, module) in modules.iter().enumerate().filter(|(_, m)| !m.symbols.has_main()) {
            module.symbols.defined().for_each(|name| definers.entry(name).or_default().push(index));
        }
        Self { modules, definers }
    }

    fn groups(&self) -> Vec<Vec<usize>> {
        let (mains, library): (Vec<_>, Vec<_>) =
            (0..self.modules.len()).partition(|&module| self.modules[module].symbols.has_main());
        let mut groups: Vec<_> = mains.iter().flat_map(|&main| self.applications(main)).collect();
        let mut placed = FxHashSet::default();
        for group in &groups {
            placed.extend(group.iter().filter(|&&member| !self.is_harness(group[0], member)));
        }
        let left: Vec<_> = library.iter().copied().filter(|m| !placed.contains(m)).collect();

        let mut whole = Group::default();
        let is_one_library = left.iter().all(|&module| self.admit(&mut whole, module));
        for &seed in &left {
            if !placed.contains(&seed) {
                let mut group = std::mem::take(&mut whole);
                if !is_one_library {
                    group = self.group_of(seed);
                }
                self.add_related(&mut group, &library);
                placed.extend(group.members.iter().copied());
                groups.push(group.members.into_iter().collect());
            }
        }
        groups
    }

    /// A `main` with what it needs, and once more for each rival of a module that it got.
    fn applications(&self, main: usize) -> Vec<Vec<usize>> {
        let first = self.with_needs(main);
        let needed = first.iter().flat_map(|&member| &self.modules[member].symbols.needed);
        let mut rivals = IndexSet::new();
        for definers in needed.filter_map(|name| self.definers.get(name.as_str())) {
            let nearest = definers.iter().map(|&other| self.nearness(main, other)).max();
            let as_near = |&&other: &&usize| Some(self.nearness(main, other)) == nearest;
            rivals.extend(definers.iter().filter(as_near).filter(|other| !first.contains(other)));
        }
        let variants = rivals.into_iter().filter_map(|rival| {
            let mut group = self.group_of(main);
            self.admit(&mut group, rival).then(|| self.add_needs(group))
        });
        std::iter::once(first).chain(variants).collect()
    }

    /// The module, followed by those that a linker would take from an archive for it.
    pub fn with_needs(&self, root: usize) -> Vec<usize> {
        self.add_needs(self.group_of(root))
    }

    fn add_needs(&self, mut group: Group<'a>) -> Vec<usize> {
        let mut next = 0;
        while let Some(&member) = group.members.get_index(next) {
            for name in &self.modules[member].symbols.needed {
                if !group.strong.contains(name.as_str()) {
                    let mut definers =
                        self.definers.get(name.as_str()).cloned().unwrap_or_default();
                    definers.sort_by_key(|&other| {
                        let is_weak = !self.modules[other].symbols.strong.contains(name);
                        (is_weak, Reverse(self.nearness(member, other)))
                    });
                    definers.into_iter().any(|other| self.admit(&mut group, other));
                }
            }
            next += 1;
        }
        group.members.into_iter().collect()
    }

    /// Adds the candidates that share a symbol or a type with the group, nearest first.
    fn add_related(&self, group: &mut Group<'a>, candidates: &[usize]) {
        let mut sharers = FxHashMap::<_, Vec<_>>::default();
        for &candidate in candidates {
            self.ties(candidate).for_each(|tie| sharers.entry(tie).or_default().push(candidate));
        }
        let mut next = 0;
        while let Some(&member) = group.members.get_index(next) {
            let mut related: Vec<_> =
                self.ties(member).filter_map(|tie| sharers.remove(tie)).flatten().collect();
            related.sort_by_key(|&other| (Reverse(self.nearness(member, other)), other));
            related.dedup();
            for other in related {
                self.admit(group, other);
            }
            next += 1;
        }
    }

    /// The names that a module may share with others of its project, but not with strangers.
    fn ties(&self, module: usize) -> impl Iterator<Item = &'a str> {
        let symbols = self.modules[module].symbols;
        let needed = symbols.needed.iter().filter(|name| self.definers.contains_key(name.as_str()));
        let names = symbols.defined().chain(needed.chain(&symbols.types).map(String::as_str));
        names.filter(|name| !is_from_system(name))
    }

    fn group_of(&self, module: usize) -> Group<'a> {
        let mut group = Group::default();
        self.admit(&mut group, module);
        group
    }

    /// Adds the module unless it clashes, and says whether it is now a member.
    fn admit(&self, group: &mut Group<'a>, module: usize) -> bool {
        let strong = &self.modules[module].symbols.strong;
        if !strong.iter().any(|name| group.strong.contains(name.as_str())) {
            group.strong.extend(strong.iter().map(String::as_str));
            group.members.insert(module);
        }
        group.members.contains(&module)
    }

    fn nearness(&self, a: usize, b: usize) -> usize {
        paths::shared_depth(self.modules[a].path, self.modules[b].path)
    }

    fn is_harness(&self, main: usize, library: usize) -> bool {
        self.modules[main].path.iter().skip(self.nearness(main, library)).any(|part| {
            let part = part.to_string_lossy().to_ascii_lowercase();
            let mut words = part.split(|c: char| !c.is_ascii_alphabetic());
            words.any(|word| HARNESS_WORDS.iter().any(|harness| word.starts_with(harness)))
        })
    }
}

/// Whether a symbol or type belongs to the language's own libraries.
fn is_from_system(name: &str) -> bool {
    const STARTS: [&str; 8] =
        ["_", "std::", "pthread_", "anon", "time", "llvm.", "core::", "alloc::"];
    const MANGLED_STARTS: [&str; 4] = ["St", "Sa", "9__gnu_cxx", "L"];
    match name.strip_prefix("_Z") {
        Some(mangled) => {
            let mangled = mangled.trim_start_matches(['N', 'K', 'V']);
            MANGLED_STARTS.iter().any(|start| mangled.starts_with(start))
                || mangled.starts_with(char::is_lowercase)
        }
        None => {
            let kinds = ["struct.", "class.", "union."];
            let bare = kinds.iter().find_map(|kind| name.strip_prefix(kind));
            STARTS.iter().any(|start| bare.unwrap_or(name).starts_with(start))
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::code::IrText;

    /// Each file is a path and words: `f` defines, `?f` needs, and `%t` uses a type.
    fn grouped(files: &[(&str, &str)]) -> Vec<String> {
        let line = |word: &str| match word.split_at(1) {
            ("?", name) => format!("declare void @{name}()\n"),
            ("%", name) => format!("%struct.{name} = type {{}}\n"),
            _ => format!("define void @{word}() {{\n}}\n"),
        };
        let object = |&(path, words): &(&str, &str)| Object {
            path: path.into(),
            unit: Ok(Unit::new(path, IrText::in_memory(words.split(' ').map(line).collect()))),
            omissions: Vec::new(),
            templates: Vec::new(),
        };
        let names = |linked: Linked| {
            linked.files.iter().map(|file| file.to_str().unwrap()).collect::<Vec<_>>().join(" ")
        };
        programs(files.iter().map(object).collect(), &Cache::default())
            .into_iter()
            .map(names)
            .collect()
    }

    #[test]
    fn files_without_a_clash_are_one_library() {
        assert_eq!(grouped(&[("a", "f"), ("b", "g"), ("c", "h ?f")]), ["a b c"]);
    }

    #[test]
    fn each_main_gets_what_it_needs() {
        let files = [("one", "main ?f"), ("two", "main ?g"), ("f", "f ?g"), ("g", "g")];
        assert_eq!(grouped(&files), ["one f g", "two g"]);
    }

    #[test]
    fn twins_are_apart_and_share_their_relatives() {
        let files = [("bad", "f %s"), ("good", "f %s"), ("user", "g %s"), ("stranger", "h ?puts")];
        assert_eq!(grouped(&files), ["bad user", "good user", "stranger"]);
    }

    #[test]
    fn two_copies_of_a_library_stay_in_their_folders() {
        let files = [("1/a", "f ?g"), ("1/b", "g"), ("2/a", "f ?g"), ("2/b", "g")];
        assert_eq!(grouped(&files), ["1/a 1/b", "2/a 2/b"]);
    }

    #[test]
    fn a_main_is_tried_with_each_rival() {
        assert_eq!(grouped(&[("m", "main ?f"), ("bad", "f"), ("good", "f")]), ["m bad", "m good"]);
    }

    #[test]
    fn a_library_is_checked_apart_from_its_tests() {
        assert_eq!(grouped(&[("tests/t", "main ?f"), ("src/f", "f")]), ["tests/t src/f", "src/f"]);
    }
}
