//! Decides from their symbols which compiled files make one program.
//!
//! Each `main` gets the files that it needs, and the rest are one library. Files that define the
//! same symbol are rivals, and there is a variant of the program for each.

use std::cmp::Reverse;
use std::path::Path;

use indexmap::{IndexMap, IndexSet};
use petgraph::unionfind::UnionFind;
use rustc_hash::{FxHashMap, FxHashSet};

use super::ties;
use crate::code::llvm::survey::Symbols;
use crate::sorted::{Sort, VecSet};
use crate::toolchain::paths;

/// Words in the path of a `main` that shows off a library without being its only user.
const HARNESS_WORDS: [&str; 7] = ["test", "example", "bench", "demo", "sample", "regress", "fuzz"];

#[derive(Clone, Copy)]
pub struct Module<'a> {
    pub path: &'a Path,
    pub group: usize,
    pub flags: &'a [String],
    pub symbols: &'a Symbols,
}

/// The members of each program, by their positions.
pub fn programs(modules: Vec<Module>) -> Vec<Vec<usize>> {
    let mut programs = Vec::new();
    for part in tied_groups(&modules) {
        let linker = Linker::of(part.iter().map(|&module| modules[module]).collect());
        let found = linker.programs().into_iter();
        programs.extend(found.map(|members| members.into_iter().map(|it| part[it]).collect()));
    }
    programs
}

/// The modules of each set of groups that names tie together.
fn tied_groups(modules: &[Module]) -> Vec<Vec<usize>> {
    let count = modules.iter().map(|module| module.group + 1).max().unwrap_or(0);
    let mut tied = UnionFind::new(count);
    if count > 1 {
        let linker = Linker::of(modules.to_vec());
        let mut first_groups = FxHashMap::default();
        for (position, module) in modules.iter().enumerate() {
            for tie in linker.ties(position) {
                tied.union(module.group, *first_groups.entry(tie).or_insert(module.group));
            }
        }
    }
    let mut parts = IndexMap::<_, Vec<_>>::new();
    for (position, module) in modules.iter().enumerate() {
        parts.entry(tied.find(module.group)).or_default().push(position);
    }
    parts.into_values().collect()
}

/// Modules are known by their position.
pub struct Linker<'a> {
    modules: Vec<Module<'a>>,
    /// For each symbol that is defined, the modules without a `main` that define it.
    definers: FxHashMap<&'a str, Vec<Definer>>,
}

#[derive(Clone, Copy)]
struct Definer {
    module: usize,
    is_strong: bool,
}

/// Modules that can be linked, as no two are of one file or define the same strong symbol.
#[derive(Clone, Default)]
struct Program<'a> {
    members: IndexSet<usize>,
    strong: FxHashSet<&'a str>,
    paths: FxHashSet<&'a Path>,
}

impl<'a> Linker<'a> {
    pub fn new(units: impl Iterator<Item = (&'a Path, &'a Symbols)>) -> Self {
        Self::of(
            units.map(|(path, symbols)| Module { path, group: 0, flags: &[], symbols }).collect(),
        )
    }

    pub(super) fn of(modules: Vec<Module<'a>>) -> Self {
        let mut definers = FxHashMap::<_, Vec<_>>::default();
        for (module, Module { symbols, .. }) in modules.iter().enumerate() {
            let has_main = symbols.has_main();
            for (position, name) in symbols.defined().enumerate() {
                let definer = Definer { module, is_strong: position < symbols.strong.len() };
                definers.entry(name).or_default().extend((!has_main).then_some(definer));
            }
        }
        Self { modules, definers }
    }

    fn programs(&self) -> Vec<Vec<usize>> {
        let (mains, library): (Vec<_>, Vec<_>) =
            (0..self.modules.len()).partition(|&module| self.modules[module].symbols.has_main());
        let (mut programs, mut placed) = (Vec::new(), FxHashSet::default());
        for mut program in mains.iter().flat_map(|&main| self.applications(main)) {
            let main = program.members[0];
            placed.extend(
                program
                    .members
                    .iter()
                    .filter(|&&it| !is_harness(self.modules[main].path, self.modules[it].path)),
            );
            self.add_plug_ins(&mut program, &library);
            programs.push(program);
        }
        let left: Vec<_> = library.iter().copied().filter(|it| !placed.contains(it)).collect();
        let rivals: Vec<_> = left.iter().map(|&module| self.rivals(module, &left)).collect();
        // Starting from the rivals makes no program that lacks all variants of a file.
        let (contested, free): (Vec<_>, Vec<_>) =
            left.iter().zip(&rivals).partition(|it| !it.1.is_empty());
        for &(&seed, _) in contested.iter().chain(&free) {
            if placed.contains(&seed) {
                continue;
            }
            let mut program = self.program_of(seed);
            for &(&module, _) in &free {
                self.admit(&mut program, module);
            }
            for &(&module, rivals) in &contested {
                let nearness = self.nearness(seed, module);
                if rivals.iter().all(|&rival| self.nearness(seed, rival) < nearness) {
                    self.admit(&mut program, module);
                }
            }
            self.add_related(&mut program, &library);
            placed.extend(program.members.iter().copied());
            programs.push(program);
        }
        let members = programs.into_iter().map(|program| Vec::from_iter(program.members));
        members.flat_map(|members| self.orders(members)).collect()
    }

    fn definers(&self, name: &str) -> &[Definer] {
        self.definers.get(name).map_or(&[], Vec::as_slice)
    }

    /// The candidates that cannot be linked with the module.
    fn rivals(&self, module: usize, candidates: &[usize]) -> IndexSet<usize> {
        let Module { path, symbols, .. } = self.modules[module];
        let definers = symbols.strong.iter().flat_map(|name| self.definers(name));
        let clashing = definers.filter(|definer| definer.is_strong).map(|definer| definer.module);
        let builds = candidates
            .iter()
            .copied()
            .filter(|&it| self.modules[it].path.as_os_str() == path.as_os_str());
        let is_candidate =
            |other: &usize| *other != module && candidates.binary_search(other).is_ok();
        clashing.chain(builds).filter(is_candidate).collect()
    }

    /// A `main` with what it needs, and once more for each rival of a module that it got.
    fn applications(&self, main: usize) -> Vec<Program<'a>> {
        let first = self.add_needs(self.program_of(main));
        let mut rivals = IndexSet::new();
        for name in first.members.iter().flat_map(|&member| self.wanted_by(member)) {
            let rank = |definer: &Definer| (definer.is_strong, self.nearness(main, definer.module));
            let best = self.definers(name).iter().map(rank).max();
            let as_good = self.definers(name).iter().filter(|&definer| Some(rank(definer)) == best);
            rivals.extend(as_good.map(|it| it.module).filter(|it| !first.members.contains(it)));
        }
        let variants = rivals.into_iter().filter_map(|rival| {
            let mut program = self.program_of(main);
            self.admit(&mut program, rival).then(|| self.add_needs(program))
        });
        std::iter::once(first).chain(variants).collect()
    }

    /// The module, followed by those that a linker would take from an archive for it.
    pub fn with_needs(&self, root: usize) -> Vec<usize> {
        self.add_needs(self.program_of(root)).members.into_iter().collect()
    }

    /// The modules that a linker would add to these members if they needed these names too.
    pub fn further_needs(&self, members: &[usize], names: &[&str]) -> Vec<usize> {
        let mut program = Program::default();
        for &member in members {
            self.admit(&mut program, member);
        }
        let known = program.members.len();
        for name in names {
            let mut definers = self.definers(name).to_vec();
            definers.order_by_key(|it| Reverse(self.nearness(members[0], it.module)));
            definers.into_iter().any(|it| it.is_strong && self.admit(&mut program, it.module));
        }
        if program.members.len() == known {
            return Vec::new();
        }
        self.add_needs(program).members.into_iter().skip(known).collect()
    }

    /// What it needs, and what it defines only for want of another definition.
    fn wanted_by(&self, module: usize) -> impl Iterator<Item = &'a str> {
        let symbols = self.modules[module].symbols;
        symbols.needed.iter().chain(&symbols.weak).map(String::as_str)
    }

    fn add_needs(&self, mut program: Program<'a>) -> Program<'a> {
        let mut next = 0;
        while let Some(&member) = program.members.get_index(next) {
            let needed = self.modules[member].symbols.needed.len();
            for (position, name) in self.wanted_by(member).enumerate() {
                if !program.strong.contains(name) {
                    let mut definers = self.definers(name).to_vec();
                    definers.retain(|definer| definer.is_strong || position < needed);
                    definers.order_by_key(|it| {
                        Reverse((it.is_strong, self.nearness(member, it.module)))
                    });
                    definers.into_iter().any(|definer| self.admit(&mut program, definer.module));
                }
            }
            next += 1;
        }
        program
    }

    /// Adds the candidates that use what only the file with `main` defines. Nothing names them,
    /// but their constructors run.
    fn add_plug_ins(&self, program: &mut Program<'a>, candidates: &[usize]) {
        let own = self.modules[program.members[0]].symbols.strong.iter();
        let own: FxHashSet<_> = own.filter(|name| self.definers(name).is_empty()).collect();
        for &candidate in candidates {
            let symbols = self.modules[candidate].symbols;
            if symbols.has_constructors && symbols.needed.iter().any(|name| own.contains(name)) {
                self.admit(program, candidate);
            }
        }
        *program = self.add_needs(std::mem::take(program));
    }

    /// Adds the candidates that share a symbol or a type with the program, nearest first.
    fn add_related(&self, program: &mut Program<'a>, candidates: &[usize]) {
        let mut sharers = FxHashMap::<_, Vec<_>>::default();
        for &candidate in candidates.iter().filter(|it| !program.members.contains(*it)) {
            self.ties(candidate).for_each(|tie| sharers.entry(tie).or_default().push(candidate));
        }
        let (seed, mut next) = (program.members[0], 0);
        while let Some(&member) = program.members.get_index(next).filter(|_| !sharers.is_empty()) {
            let related = self.ties(member).filter_map(|tie| sharers.remove(tie)).flatten();
            let ranked = |it| (Reverse((self.nearness(member, it), self.nearness(seed, it))), it);
            for (_, other) in VecSet::from_iter(related.map(ranked)) {
                self.admit(program, other);
            }
            next += 1;
        }
    }

    /// The members as they are, and once more with each in front whose weak function would lose
    /// to an earlier one. The order of the real link is not known.
    fn orders(&self, members: Vec<usize>) -> Vec<Vec<usize>> {
        let symbols = |member: usize| self.modules[member].symbols;
        let mut losers = IndexSet::new();
        for name in members.iter().flat_map(|&member| &symbols(member).weak_with_effects) {
            if members.iter().all(|&member| !symbols(member).strong.contains(name)) {
                losers
                    .extend(members.iter().filter(|&&it| symbols(it).weak.contains(name)).skip(1));
            }
        }
        let led_by = |first: usize| {
            std::iter::once(first)
                .chain(members.iter().copied().filter(|&it| it != first))
                .collect()
        };
        let others: Vec<_> = losers.into_iter().map(led_by).collect();
        std::iter::once(members).chain(others).collect()
    }

    fn ties(&self, module: usize) -> impl Iterator<Item = &'a str> {
        ties::of(self.modules[module].symbols, |name| self.definers.contains_key(name))
    }

    fn program_of(&self, module: usize) -> Program<'a> {
        let mut program = Program::default();
        self.admit(&mut program, module);
        program
    }

    /// Adds the module unless it clashes, and says whether it is now a member.
    fn admit(&self, program: &mut Program<'a>, module: usize) -> bool {
        let Module { path, symbols, .. } = self.modules[module];
        let strong = || symbols.strong.iter().map(String::as_str);
        if !strong().any(|name| program.strong.contains(name)) && program.paths.insert(path) {
            program.strong.extend(strong());
            program.members.insert(module);
        }
        program.members.contains(&module)
    }

    /// By folder, and then by how few flags differ.
    fn nearness(&self, a: usize, b: usize) -> (usize, Reverse<usize>) {
        let (a, b) = (&self.modules[a], &self.modules[b]);
        let only_in =
            |a: &Module, b: &Module| a.flags.iter().filter(|it| !b.flags.contains(it)).count();
        let differing = if a.flags == b.flags { 0 } else { only_in(a, b) + only_in(b, a) };
        (paths::shared_depth(a.path, b.path), Reverse(differing))
    }
}

/// Whether a program only shows off a library, going by their paths.
pub fn is_harness(main: &Path, library: &Path) -> bool {
    main.iter().skip(paths::shared_depth(main, library)).any(|part| {
        let part = part.to_string_lossy().to_ascii_lowercase();
        let mut words = part.split(|c: char| !c.is_ascii_alphabetic());
        words.any(|word| HARNESS_WORDS.iter().any(|harness| word.starts_with(harness)))
    })
}
