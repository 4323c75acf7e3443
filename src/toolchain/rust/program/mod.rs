//! Makes a program of a crate that rustc has compiled: its units, entry points and omissions.

// Data flows down this list.
mod built;

mod library;

mod entries;

mod omissions;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use indexmap::IndexSet;
use rustc_hash::FxHashSet;

pub use built::{Build, Built, Loaded};
pub use library::Interface;

use super::api::Api;
use super::compiler::Inputs;
use super::harness::{Part, Target};
use super::memo::{self, Program, StoredProgram};
use super::mir::CallGraph;
use super::{modules, written};
use crate::code::{Omission, OmissionKind, Unit};
use crate::source::{Digest, InputError};
use crate::toolchain::link::Linker;
use crate::toolchain::paths;
use entries::{OwnCode, is_mangled};
use omissions::{File, Survey};

/// Where the threads of a crate start.
pub enum Entries {
    Main,
    /// The functions that other languages can call.
    Unmangled,
    /// Every function, as in an excerpt that has no public one.
    All,
    /// What other crates can call, or why that is not known.
    Public(Result<Box<Interface>, String>),
}

/// A crate to check.
pub struct Subject<'a> {
    /// Its own, and then those that it depends on.
    pub crates: Vec<(&'a Built, &'a Loaded)>,
    /// The files of it that the user named.
    pub named: Vec<&'a PathBuf>,
}

impl Subject<'_> {
    /// The resolved paths of its files, whatever their `cfg`.
    pub fn files(&self, build: &Build) -> Result<IndexSet<PathBuf>, InputError> {
        let mut files = modules::files(&self.crates[0].0.root);
        files.extend(self.named.iter().map(|path| paths::resolve(path)));
        let is_rust =
            |path: &PathBuf| path.extension().is_some_and(|it| it.eq_ignore_ascii_case("rs"));
        files.extend(self.compiled_files(build)?.into_iter().filter(is_rust));
        Ok(files)
    }

    fn compiled_files(&self, build: &Build) -> Result<IndexSet<PathBuf>, InputError> {
        let built = self.crates[0].0;
        let inputs = Inputs::parse(&built.read("d")?, &built.invocation.folder);
        Ok(inputs.files.iter().map(|path| paths::resolve(&build.shadow.real_path(path))).collect())
    }

    /// `entries` is asked only if the cache has no answer.
    pub fn program(
        &self,
        build: &Build,
        entries: impl FnOnce() -> Result<Entries, InputError>,
    ) -> Result<Program, InputError> {
        let (cache, files) = (&build.settings.cache, self.files(build)?);
        let texts: Vec<_> = files.iter().map(|it| build.replacements.text_of(it)).collect();
        let units: Vec<_> = self.crates.iter().map(|it| it.1.unit.digest()).collect();
        let metadata: Vec<_> =
            self.crates.iter().map(|it| memo::digest_of(&it.0.metadata)).collect();
        let key = Digest::of(&("crate", build.key, &texts, &units, &metadata, &self.named));
        if let Some(program) =
            cache.get(key).and_then(|it: StoredProgram| it.load(|ir| cache.find_ir(ir)))
        {
            return Ok(program);
        }
        let compiled = self.compiled_files(build)?;
        let file = |(path, text): (&PathBuf, Option<String>)| {
            let (text, is_compiled) = (text.unwrap_or_default(), compiled.contains(path));
            // A module of tests may have its `cfg` in another file.
            let is_test = !is_compiled && text.contains("#[test]");
            File {
                path: build.spellings.of_resolved(path),
                is_compiled,
                is_named: self.named.iter().any(|named| paths::resolve(named) == *path),
                items: if is_test { Vec::new() } else { written::items(&text) },
            }
        };
        let files: Vec<_> = files.iter().zip(texts).map(file).collect();
        let (units, omissions) =
            self.assemble(build, &entries()?, &files, Digest::of(&metadata[1..]))?;
        cache.put(key, &StoredProgram::new(&units, &omissions));
        Ok((units, omissions))
    }

    fn assemble(
        &self,
        build: &Build,
        entries: &Entries,
        files: &[File],
        dependencies: Digest,
    ) -> Result<Program, InputError> {
        let (built, own) = self.crates[0];
        let interface = match entries {
            Entries::Public(Ok(interface)) => Some(&**interface),
            _ => None,
        };
        let needed = &self.crates
            [..if matches!(entries, Entries::Public(_)) { self.crates.len() } else { 1 }];
        let mir = needed.iter().map(|it| it.0.read("mir")).collect::<Result<Vec<_>, _>>()?;
        let folders = needed.iter().map(|it| &*it.0.invocation.folder);
        let graph =
            CallGraph::new(&mir.iter().map(String::as_str).zip(folders).collect::<Vec<_>>());
        let harness = interface
            .map(|it| library::harness(build, built, it, &graph, dependencies))
            .transpose()?;

        let mut loaded: Vec<_> = self.crates.iter().map(|it| it.1).collect();
        loaded.splice(1..1, harness.iter().map(|it| &it.loaded));
        let own_count = 1 + usize::from(harness.is_some());
        let codes = loaded[..own_count].iter().map(|it| build.code(&it.unit));
        let codes = codes.collect::<Result<Vec<_>, _>>()?;
        let name = own.outline.crate_name.as_str();
        let code = OwnCode::new(name, &codes);
        let own_functions = graph.functions.iter().take_while(|function| function.krate == 0);
        let mut spelled = rustc_hash::FxHashMap::<&Path, _>::default();
        let blocks: Vec<_> = own_functions
            .map(|function| {
                let (file, line) = function.block.as_ref()?;
                Some((spelled.entry(file).or_insert_with(|| build.spell(file)).clone(), *line))
            })
            .collect();
        let survey = Survey { files, code: &code, graph: &graph, blocks: &blocks };

        let mut offered = FxHashSet::from_iter(code.unmangled());
        let (mut omissions, mut listed) = (Vec::new(), Vec::new());
        match (entries, &harness) {
            (Entries::Public(Ok(interface)), Some(harness)) => {
                let api = &interface.api;
                offered.extend(code.probed());
                offered.extend(code.handed(&api.handed()));
                for (target, complaint) in &harness.missed {
                    let instances = instances(api, &code, *target);
                    if instances.is_empty() {
                        omissions.extend(survey.missed(api, *target, complaint.as_deref()));
                        if let &Target::Function(id, _) = target {
                            listed.extend(graph.find(api.owner_name(id), &api.functions[id].name));
                        }
                    }
                    offered.extend(instances);
                }
                omissions.extend(survey.unchosen(api));
            }
            (Entries::Public(Err(why)), _) => {
                offered.extend(code.functions());
                if (0..blocks.len()).any(|id| graph.is_racing(id)) {
                    let why = why.lines().next().unwrap_or_default();
                    let reason = format!(
                        "the interface of this crate cannot be read ({why}), so its generic and \
                         inline code was not checked"
                    );
                    let (kind, path) = (OmissionKind::NoInstance, files[0].path.clone());
                    omissions.push(Omission { kind, path, line: 0, reason });
                }
            }
            (Entries::All, _) => offered.extend(code.functions()),
            (Entries::Main, _) => offered.clear(),
            _ => {}
        }
        omissions.extend(survey.without_code(&graph.reached_from(listed)));
        let mut seen = FxHashSet::default();
        omissions.retain(|omission| seen.insert(omission.clone()));

        let linker = Linker::new(loaded.iter().map(|it| (&*it.unit.path, &it.outline.symbols)));
        let members = (0..own_count).chain((0..own_count).flat_map(|root| linker.with_needs(root)));
        let not_sync = interface.iter().flat_map(|it| it.api.not_sync());
        let not_sync: Vec<_> = not_sync.map(|path| format!("{name}::{path}")).collect();
        let unit = |member: usize| {
            let Loaded { unit, outline } = loaded[member];
            let mut unit = Unit { dependency: member >= own_count, ..unit.clone() };
            let is_offered = |symbol: &&str| offered.contains(symbol);
            let Some(code) = codes.get(member).filter(|_| !matches!(entries, Entries::Main)) else {
                unit.offered = Arc::new(
                    outline.symbols.defined().filter(is_offered).map(String::from).collect(),
                );
                return unit;
            };
            let functions = code.function_symbols.iter().map(String::as_str);
            let needed: FxHashSet<_> = outline.symbols.needed.iter().map(String::as_str).collect();
            let defined = functions.filter(|symbol| !needed.contains(symbol));
            unit.offered = Arc::new(defined.filter(is_offered).map(String::from).collect());
            let linked = outline.symbols.defined().filter(|&it| code.function_symbols.contains(it));
            let withheld = linked.filter(|symbol| is_mangled(symbol) && !is_offered(symbol));
            unit.withheld = Arc::new(withheld.map(String::from).collect());
            unit.not_sync.clone_from(&not_sync);
            unit
        };
        Ok((members.collect::<IndexSet<_>>().into_iter().map(unit).collect(), omissions))
    }
}

/// Those that there are all the same of a function that the harness could not name.
fn instances<'a>(api: &Api, code: &OwnCode<'a>, target: Target) -> Vec<&'a str> {
    match target {
        Target::Function(id, Part::Body) => {
            code.instances(api.owner_name(id), &api.functions[id].name).collect()
        }
        _ => Vec::new(),
    }
}
