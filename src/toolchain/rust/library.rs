//! Completes the IR of a library crate: its entry points become the functions that other crates can
//! call, and generic ones that may race but have no instance become omissions.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::mir::{self, Namesake};
use super::sources::{Function, Sources};
use super::{generics, modules};
use crate::code::Unit;
use crate::code::llvm::survey;
use crate::source::InputError;
use crate::toolchain::Omission;
use crate::toolchain::paths::Spellings;

/// What rustc wrote for a library crate.
pub struct Library<'a> {
    pub root: &'a Path,
    pub unit: &'a Unit,
    pub mir: &'a str,
    /// That of its dependencies too.
    pub all_mir: &'a [&'a str],
}

/// What the source and the IR each have under one function name.
#[derive(Default)]
struct Sightings<'a> {
    written: Vec<(&'a Path, &'a Function)>,
    compiled: Vec<&'a survey::Function>,
}

/// The functions whose results other crates may get, with what those hide behind `impl Trait`.
struct Results<'a>(Vec<&'a Namesake<'a>>);

impl Library<'_> {
    /// The IR has its files spelled by `spellings`.
    pub fn complete(
        &self,
        sources: &Sources,
        spellings: &Spellings,
    ) -> Result<(Unit, Vec<Omission>), InputError> {
        let files: Vec<_> = (modules::files(self.root).iter())
            .map(|file| (spellings.of(file), sources.functions(file)))
            .collect();
        let compiled = self.unit.read(|module| {
            let own_name = module.units.iter().find_map(|unit| unit.source_name.split('.').next());
            let mut compiled = survey::functions(module);
            compiled.retain(|function| Some(function.namespace.as_str()) == own_name);
            compiled
        })?;

        let mut by_name = FxHashMap::<&str, Sightings>::default();
        for (path, functions) in &files {
            for function in *functions {
                by_name.entry(&function.name).or_default().written.push((path, function));
            }
        }
        compiled.iter().for_each(|f| by_name.entry(&f.name).or_default().compiled.push(f));
        let namesakes = mir::functions(self.mir, self.all_mir);
        let mut results = Results(Vec::new());
        for (name, namesakes) in &namesakes {
            if !by_name.get(name).is_some_and(Sightings::is_internal) {
                results.0.extend(namesakes);
            }
        }

        let (mut wanted, mut internal) = (FxHashSet::default(), FxHashSet::default());
        // A crate that offers nothing is an excerpt, so any of its functions may be called.
        let is_excerpt = !files.iter().flat_map(|file| file.1).any(|function| function.is_public);
        for (path, functions) in &files {
            for function in *functions {
                if function.is_internal {
                    internal.insert((path, function.line, function.name.as_str()));
                }
                if function.needs_export || is_excerpt || results.expose(function) {
                    wanted.extend(
                        [&function.name, "{async_fn#0}"].map(|name| (path, function.line, name)),
                    );
                }
            }
        }

        let omission = |(name, namesakes): (&&str, &Vec<Namesake>)| {
            let place =
                by_name.get(*name).unwrap_or(&Sightings::default()).omitted(namesakes, &results)?;
            let (path, line) = place.unwrap_or_else(|| (spellings.of(self.root), 0));
            let reason = format!(
                "the generic function `{name}` could not be instantiated, so it was not checked; \
                 call it with concrete types somewhere in the crate"
            );
            Some(Omission { kind: crate::code::OmissionKind::NoInstance, path, line, reason })
        };
        let mut omissions: Vec<_> = namesakes.iter().filter_map(omission).collect();
        let mut returned = FxHashSet::default();
        for (result, (file, line)) in results.closures() {
            let is_it = |f: &&survey::Function| {
                f.name.starts_with('{') && f.line == line && is_file(&f.path, file)
            };
            let closures: Vec<_> = compiled.iter().filter(is_it).map(|f| &f.symbol).collect();
            if closures.is_empty() && result.may_race {
                let written = files.iter().find(|written| is_file(&written.0, file));
                let (path, line) =
                    written.map_or_else(|| (spellings.of(self.root), 0), |it| (it.0.clone(), line));
                let reason = "a generic function returns this closure, so it was not checked; \
                              call it with concrete types somewhere in the crate";
                omissions.push(Omission {
                    kind: crate::code::OmissionKind::NoInstance,
                    path,
                    line,
                    reason: reason.to_owned(),
                });
            }
            returned.extend(closures);
        }
        let in_macros: FxHashSet<_> = (modules::files(self.root).iter())
            .flat_map(|file| {
                sources.macro_exports(file).iter().map(|&line| (spellings.of(file), line))
            })
            .collect();
        let (mut exported, mut concealed) = (BTreeSet::new(), BTreeSet::new());
        for function in &compiled {
            let key = (&function.path, function.line, function.name.as_str());
            if wanted.contains(&key)
                || in_macros.contains(&(function.path.clone(), function.line))
                || returned.contains(&function.symbol)
            {
                exported.insert(function.symbol.clone());
            } else if internal.contains(&key)
                || function.name == generics::PROBE_NAME
                || function.name.starts_with("{closure")
            {
                concealed.insert(function.symbol.clone());
            }
        }
        let (offered, withheld) = (Arc::new(exported), Arc::new(concealed));
        Ok((Unit { offered, withheld, ..self.unit.clone() }, omissions))
    }
}

/// Whether MIR means this path by `file`.
fn is_file(path: &Path, file: &str) -> bool {
    Path::new(file).ends_with(path) || path.ends_with(file)
}

impl<'a> Results<'a> {
    fn expose(&self, function: &Function) -> bool {
        self.0.iter().any(|it| {
            it.returns_function(&function.name)
                || function.hidden_in.as_ref().is_some_and(|name| it.returns_type(name))
        })
    }

    fn closures(&self) -> impl Iterator<Item = (&Namesake<'a>, (&'a str, u32))> {
        self.0.iter().flat_map(|&it| it.returned_closures().map(move |place| (it, place)))
    }
}

impl Sightings<'_> {
    /// Whether other crates can call none of them by name.
    fn is_internal(&self) -> bool {
        !self.written.is_empty() && self.written.iter().all(|(_, function)| function.is_internal)
    }

    /// `Some` if one of the namesakes may race and has no IR, with its place if that is known.
    fn omitted(&self, namesakes: &[Namesake], results: &Results) -> Option<Option<(PathBuf, u32)>> {
        let is_suspect =
            |namesake: &Namesake| namesake.may_race && !self.has_ir(namesake, namesakes);
        // Every `thread_local!` has a function on one line of the standard library.
        let instantiated: FxHashSet<_> = (self.compiled.iter())
            .map(|f| (&f.path, f.line, f.name.starts_with("__").then_some(f.scope)))
            .collect();
        if instantiated.len() >= namesakes.len() || !namesakes.iter().any(is_suspect) {
            return None;
        }
        let is_compiled =
            |path, line| self.compiled.iter().any(|f| f.path == path && f.line == line);
        let missing: Vec<_> =
            self.written.iter().filter(|(path, f)| !is_compiled(*path, f.line)).collect();
        match missing.iter().find(|(_, function)| function.is_public || results.expose(function)) {
            Some((path, function)) => Some(Some((path.to_path_buf(), function.line))),
            // A private function matters only through a public caller, which is listed itself.
            None => (instantiated.len() + missing.len() < namesakes.len()).then_some(None),
        }
    }

    /// Whether there is code from between its `impl` and the next one that has this name.
    fn has_ir(&self, namesake: &Namesake, namesakes: &[Namesake]) -> bool {
        let Some((file, start)) = namesake.implementation else { return false };
        let starts = namesakes.iter().filter_map(|other| other.implementation);
        let lines: Vec<_> = starts.filter(|other| other.0 == file).map(|(_, line)| line).collect();
        let end = lines.iter().copied().filter(|&line| line > start).min().unwrap_or(u32::MAX);
        lines.iter().filter(|&&line| line == start).count() == 1
            && self
                .compiled
                .iter()
                .any(|f| is_file(&f.path, file) && (start..end).contains(&f.line))
    }
}
