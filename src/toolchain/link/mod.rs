//! Makes programs of compiled files.

mod broken;
mod linker;
mod ties;

use std::path::PathBuf;

use indexmap::IndexSet;

pub use linker::Linker;

use super::Linked;
use crate::code::llvm::survey::Symbols;
use crate::code::{Omission, Unit};
use crate::source::{InputError, Source};
use broken::Broken;
use linker::Module;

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

pub fn programs(objects: Vec<Object>, edits: &[Source]) -> Vec<Linked> {
    let (mut compiled, mut broken, mut failed) = (Vec::new(), Vec::new(), Vec::new());
    let mut seen = IndexSet::new();
    for object in &objects {
        match &object.code {
            // Two builds may well make the same code of a file.
            Ok((unit, symbols)) if seen.insert(unit.digest()) => {
                compiled.push((object, unit, symbols))
            }
            Ok(_) => {}
            Err(error) => {
                broken.push(Broken::new(&object.path, object.group, edits));
                let sources = object.sources.clone();
                failed.push(Linked { sources, ..Linked::failed(&object.path, error.clone()) });
            }
        }
    }
    let modules = compiled.iter().map(|&(object, _, symbols)| Module {
        path: &object.path,
        group: object.group,
        flags: &object.flags,
        symbols,
    });
    let program = |members: Vec<usize>| {
        let members: Vec<_> = members.into_iter().map(|member| compiled[member]).collect();
        let objects = || members.iter().map(|member| member.0);
        let symbols: Vec<_> = members.iter().map(|member| (member.0.group, member.2)).collect();
        let mut omissions: IndexSet<_> = objects().flat_map(|it| &it.omissions).cloned().collect();
        omissions.extend(broken.iter().filter_map(|file| file.omission_from(&symbols)));
        let sources: IndexSet<_> = objects().flat_map(|object| &object.sources).collect();
        Linked {
            path: members[0].0.path.clone(),
            files: objects().map(|object| object.path.clone()).collect(),
            sources: sources.into_iter().cloned().collect(),
            units: Ok(members.iter().map(|member| member.1.clone()).collect()),
            omissions: omissions.into_iter().collect(),
        }
    };
    linker::programs(modules.collect()).into_iter().map(program).chain(failed).collect()
}

#[cfg(test)]
mod tests;
