//! Makes programs of compiled files.

mod broken;
mod linker;
mod ties;

use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use indexmap::{IndexMap, IndexSet};

pub use linker::{Linker, is_harness};

use super::Linked;
use crate::code::llvm::survey::Symbols;
use crate::code::{Omission, Unit};
use crate::id::define_id;
use crate::parallel;
use crate::source::{InputError, Source};
use broken::Broken;
use linker::Module;

define_id! {
    /// A position among the objects.
    ObjectId
}

/// The result of compiling one file.
pub struct Object {
    pub path: PathBuf,
    /// Which configuration it is under. Files under two are linked only if names tie them.
    pub group: usize,
    /// Its flags in a database, which tell two builds apart.
    pub flags: Vec<String>,
    /// The file and the project's headers that it includes.
    pub sources: Vec<PathBuf>,
    pub code: Result<(Unit, Symbols), InputError>,
    pub omissions: Vec<Omission>,
}

/// What is found of a library once it is known which files make it.
#[derive(Default)]
pub struct Additions {
    /// Each takes the place of its object's code. An object that is no member lends only that.
    pub units: Vec<(ObjectId, Unit, Arc<Symbols>)>,
    pub omissions: Vec<Omission>,
}

struct Member<'a> {
    id: ObjectId,
    object: &'a Object,
    unit: &'a Unit,
    symbols: &'a Symbols,
}

/// `complete` is given the members of each program without a `main`.
pub fn programs(
    objects: &[Object],
    edits: &[Source],
    complete: impl Fn(&[ObjectId]) -> Additions + Sync,
) -> Vec<Linked> {
    let (mut compiled, mut broken, mut failed) = (Vec::new(), Vec::new(), Vec::new());
    let mut seen = IndexSet::new();
    for (id, object) in (0..).map(ObjectId::new).zip(objects) {
        match &object.code {
            // Two builds may well make the same code of a file.
            Ok((unit, symbols)) if seen.insert(unit.digest()) => {
                compiled.push(Member { id, object, unit, symbols })
            }
            Ok(_) => {}
            Err(error) => {
                broken.push(Broken::new(&object.path, object.group, edits));
                let sources = object.sources.clone();
                failed.push(Linked { sources, ..Linked::failed(&object.path, error.clone()) });
            }
        }
    }
    let modules: Vec<_> = compiled.iter().map(Member::module).collect();
    let linker = OnceLock::new();
    let program = |positions: &Vec<usize>| {
        let mut positions = positions.clone();
        let is_library = positions.iter().all(|&it| !compiled[it].symbols.has_main());
        let ids: Vec<_> = positions.iter().map(|&it| compiled[it].id).collect();
        let additions = if is_library { complete(&ids) } else { Additions::default() };
        // A header's function may call into a file that only some `main` needed so far.
        let needs = additions
            .units
            .iter()
            .flat_map(|(id, _, symbols)| new_needs(&objects[id.index()], symbols));
        let needs: Vec<_> = needs.collect();
        if !needs.is_empty() {
            let linker = linker.get_or_init(|| Linker::of(modules.clone()));
            positions.extend(linker.further_needs(&positions, &needs));
        }
        let members: Vec<_> = positions.into_iter().map(|it| &compiled[it]).collect();
        assemble(&members, additions, &broken)
    };
    let mut programs = parallel::map(&linker::programs(modules.clone()), program);
    programs.append(&mut failed);
    programs
}

fn new_needs<'a>(object: &Object, now: &'a Symbols) -> Vec<&'a str> {
    let before: IndexSet<_> = object.code.iter().flat_map(|it| &it.1.needed).collect();
    now.needed.iter().filter(|name| !before.contains(name)).map(String::as_str).collect()
}

fn assemble(members: &[&Member], additions: Additions, broken: &[Broken]) -> Linked {
    let objects = || members.iter().map(|member| member.object);
    let symbols: Vec<_> = members.iter().map(|it| (it.object.group, it.symbols)).collect();
    let mut omissions: IndexSet<_> = objects().flat_map(|it| &it.omissions).cloned().collect();
    omissions.extend(additions.omissions);
    omissions.extend(broken.iter().filter_map(|file| file.omission_from(&symbols)));
    let sources: IndexSet<_> = objects().flat_map(|object| &object.sources).collect();
    let mut units: IndexMap<_, _> = members.iter().map(|it| (it.id, it.unit.clone())).collect();
    units.extend(additions.units.into_iter().map(|(id, unit, _)| (id, unit)));
    Linked {
        path: members[0].object.path.clone(),
        files: objects().map(|object| object.path.clone()).collect(),
        sources: sources.into_iter().cloned().collect(),
        units: Ok(units.into_values().collect()),
        omissions: omissions.into_iter().collect(),
    }
}

impl<'a> Member<'a> {
    fn module(&self) -> Module<'a> {
        let Object { path, group, flags, .. } = self.object;
        Module { path, group: *group, flags, symbols: self.symbols }
    }
}

#[cfg(test)]
mod tests;
