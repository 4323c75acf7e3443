//! Lists the racing code of a crate that has no IR, each piece with the reason.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use super::entries::OwnCode;
use crate::code::{Omission, OmissionKind};
use crate::toolchain::rust::api::{Api, FunctionId, Owner};
use crate::toolchain::rust::harness::{Part, Target};
use crate::toolchain::rust::mir::CallGraph;
use crate::toolchain::rust::written::{Access, Item, Kind};

const MORE_FEATURES: &str = "`--features` or `--all-features` may turn it on";

/// A file of the crate's.
pub struct File {
    pub path: PathBuf,
    pub is_compiled: bool,
    /// Whether the user asked for this very file.
    pub is_named: bool,
    pub items: Vec<Item>,
}

pub struct Survey<'a> {
    /// The root comes first.
    pub files: &'a [File],
    pub code: &'a OwnCode<'a>,
    pub graph: &'a CallGraph<'a>,
    /// The file and line of the `impl` of each of the crate's functions in the graph.
    pub blocks: &'a [Option<(PathBuf, u32)>],
}

impl Survey<'_> {
    fn items(&self) -> impl Iterator<Item = (&Path, &Item)> {
        let compiled = self.files.iter().filter(|file| file.is_compiled);
        compiled.flat_map(|file| file.items.iter().map(|item| (&*file.path, item)))
    }

    fn has_ir(&self, path: &Path, item: &Item) -> bool {
        self.code.named(&item.name).iter().any(|it| it.path == path && it.line == item.line)
    }

    /// Whether a function of the graph may be the one that is written there.
    fn is_written_as(&self, id: usize, path: &Path, item: &Item) -> bool {
        let block = self.blocks[id].as_ref();
        self.graph.functions[id].name == item.name
            && item.kind == Kind::Function(block.map(|it| it.1))
            && block.is_none_or(|it| it.0 == path)
    }

    fn omission(&self, kind: OmissionKind, function: Option<usize>, reason: String) -> Omission {
        let written = function.and_then(|id| {
            let found = self.items().filter(|(path, item)| self.is_written_as(id, path, item));
            let (path, item) = found.min_by_key(|(path, item)| self.has_ir(path, item))?;
            Some((path.to_owned(), item.line))
        });
        let place = written.or_else(|| self.blocks[function?].clone());
        let (path, line) = place.unwrap_or_else(|| (self.files[0].path.clone(), 0));
        Omission { kind, path, line, reason }
    }

    /// For what the harness has no instance of.
    pub fn missed(&self, api: &Api, target: Target, complaint: Option<&str>) -> Option<Omission> {
        let why = complaint.map(|it| format!(" ({it})")).unwrap_or_default();
        let (function, reason) = match target {
            Target::Function(id, part) => {
                let (owner, name) = (api.owner_name(id), &api.functions[id].name);
                let owners = match api.functions[id].owner {
                    Owner::Destructor(item) => api.destructors(item),
                    _ => vec![owner],
                };
                let mut functions = owners.into_iter().flat_map(|it| self.graph.find(it, name));
                let function = functions.find(|&it| self.graph.is_racing(it))?;
                let path = short_path(api, id);
                let what = if part == Part::Body { "" } else { "what is returned by " };
                let reason = format!(
                    "{what}`{path}` could not be instantiated{why}, so it was not checked; {}",
                    advice(api, id)
                );
                (Some(function), reason)
            }
            Target::Further(id) => {
                let function = self.graph.find(api.owner_name(id), &api.functions[id].name).pop();
                let reason = format!(
                    "this crate needs too many instances, so `{}` and others were not checked \
                     with all arguments that may matter",
                    short_path(api, id)
                );
                (function, reason)
            }
            Target::Value(item) => {
                (0..self.blocks.len()).find(|&it| self.graph.is_racing(it))?;
                let name = &api.items[item].name;
                (None, format!("the functions behind `{name}` could not be checked{why}"))
            }
            Target::Contract(number) => {
                let text = &api.contracts[number].text;
                (
                    None,
                    format!("`{text}` of `[contracts] instances` could not be instantiated{why}"),
                )
            }
        };
        Some(self.omission(OmissionKind::NoInstance, function, reason))
    }

    /// For racing methods that a caller can choose through a bound, but that no instance did.
    pub fn unchosen(&self, api: &Api) -> Vec<Omission> {
        let find = |id| self.graph.find(api.owner_name(id), &api.functions[id].name);
        let reached = self.graph.reached_from(api.callable().flat_map(find).collect());
        let mut omissions = Vec::new();
        for id in api.choosable().filter(|&id| !api.is_callable(id)) {
            let (owner, name) = (api.owner_name(id), &api.functions[id].name);
            let has_ir = |function| {
                let mut written =
                    self.items().filter(|(path, it)| self.is_written_as(function, path, it));
                written.any(|(path, item)| self.has_ir(path, item))
            };
            let is_open =
                |&it: &usize| reached.contains(&it) && self.graph.is_racing(it) && !has_ir(it);
            if self.code.instances(owner, name).next().is_none()
                && let Some(function) = find(id).into_iter().find(is_open)
            {
                let reason = format!(
                    "no instance chooses `{owner}::{name}`, so it was not checked; name a public \
                     type or function with `{owner}` as its argument in `[contracts] instances`"
                );
                omissions.push(self.omission(OmissionKind::NoInstance, Some(function), reason));
            }
        }
        omissions
    }

    /// For each function or macro with an access that no instruction came from. `listed` are the
    /// functions that only omitted ones may call.
    pub fn without_code(&self, listed: &FxHashSet<usize>) -> Vec<Omission> {
        let mut omissions = Vec::new();
        for file in self.files {
            for item in &file.items {
                let is_missing =
                    |it: &&Access| !self.code.has_code_on(&file.path, it.lines.clone());
                let Some(access) = item.accesses.iter().find(is_missing) else { continue };
                let line = *access.lines.start();
                let found = self.explain(file, item, access, listed);
                omissions.extend(found.map(|(kind, reason)| Omission {
                    kind,
                    path: file.path.clone(),
                    line,
                    reason,
                }));
            }
        }
        omissions
    }

    fn explain(
        &self,
        file: &File,
        item: &Item,
        access: &Access,
        listed: &FxHashSet<usize>,
    ) -> Option<(OmissionKind, String)> {
        let name = &item.name;
        let turned_off = |what: &str| {
            let by = access.condition.as_ref().map_or("this build".into(), |it| format!("`{it}`"));
            Some((
                OmissionKind::FeatureOff,
                format!("{by} leaves out {what}`{name}`; {MORE_FEATURES}"),
            ))
        };
        if !file.is_compiled && file.is_named {
            let reason =
                format!("this file is not compiled, so `{name}` was not checked; {MORE_FEATURES}");
            return Some((OmissionKind::NotCompiled, reason));
        } else if !file.is_compiled {
            return turned_off("");
        }
        if let Kind::Macro { is_exported } = item.kind {
            let makes_pairs = item.accesses.iter().any(|it| !it.is_update);
            return Some(if is_exported && makes_pairs && access.condition.is_none() {
                let advice = "use it in a public function of the crate";
                (
                    OmissionKind::NoInstance,
                    format!("the exported macro `{name}!` was not checked; {advice}"),
                )
            } else {
                (
                    OmissionKind::NeverReached,
                    format!("no code that is checked has this part of `{name}!`"),
                )
            });
        }
        let known: Vec<_> =
            (0..self.blocks.len()).filter(|&id| self.is_written_as(id, &file.path, item)).collect();
        if self.has_ir(&file.path, item) {
            if access.condition.is_some() {
                return turned_off("a part of ");
            }
            let what = format!("no instance takes this branch of `{name}`");
            return Some(match known.iter().any(|&id| !self.graph.own_variants(id).is_empty()) {
                true => (
                    OmissionKind::NoInstance,
                    format!("{what}; name one in `[contracts] instances`"),
                ),
                false => (OmissionKind::NeverReached, what),
            });
        }
        // Functions of one name may stand for each other under opposite conditions.
        let is_twin = |(path, other): &(&Path, &Item)| {
            known.iter().any(|&id| self.is_written_as(id, path, other)) && self.has_ir(path, other)
        };
        if self.items().filter(is_twin).count() >= known.len() {
            return turned_off("");
        }
        let reason = format!("no entry point leads to `{name}`");
        (!known.iter().any(|id| listed.contains(id)))
            .then_some((OmissionKind::NeverReached, reason))
    }
}

fn short_path(api: &Api, id: FunctionId) -> String {
    let (owner, name) = (api.owner_name(id), &api.functions[id].name);
    if owner.is_empty() { name.clone() } else { format!("{owner}::{name}") }
}

/// The line of configuration that would cover a function.
fn advice(api: &Api, id: FunctionId) -> String {
    if !api.is_generic(id) {
        return "give its type a public name, or call it from a public function".into();
    }
    let function = &api.functions[id];
    let applied = |name: &str, parameters: Vec<&str>| match parameters.is_empty() {
        true => name.to_owned(),
        false => format!("{name}<{}>", parameters.join(", ")),
    };
    let owner = match function.owner {
        Owner::Free(_) => None,
        Owner::Trait(item) | Owner::Destructor(item) => Some(item),
        Owner::Impl(block) => api.impls[block].self_type.local(),
    };
    let outer =
        owner.iter().flat_map(|&it| api.items[it].generics.positional()).map(|it| &*it.name);
    let outer = applied(api.owner_name(id), outer.collect());
    let own = applied(&function.name, function.generics.positional().map(|it| &*it.name).collect());
    let path = if outer.is_empty() { own } else { format!("{outer}::{own}") };
    format!("with types for the parameters, add `instances = [\"{path}\"]` to `[contracts]`")
}
