//! One function that a library's source defines: whether it is offered, and what its absence means.

use std::path::Path;

use rustc_hash::FxHashSet;

use super::exposure::Exposure;
use super::host::Host;
use super::trial::Complaint;
use crate::code::{Omission, OmissionKind};
use crate::toolchain::clang::code::Definition;
use crate::toolchain::clang::outline::{Function, FunctionId, FunctionKind, Outline};

pub struct Subject<'a> {
    pub id: FunctionId,
    pub function: &'a Function,
    pub outline: &'a Outline,
    pub file: &'a Path,
    pub exposure: Exposure,
    /// Whether users can call it, if they know of it.
    pub is_callable: bool,
    /// Whether a pair may lie in it that no other callable function has.
    pub may_hold_pair: bool,
    /// The same, if the library's compiled functions race too.
    pub is_wanted: bool,
    /// Whether it stands among racing code, so that its plain accesses may matter.
    pub is_relevant: bool,
}

impl<'a> Subject<'a> {
    /// The functions of a host's outline. `exposures` has one for each of its files, and
    /// `exported` the names of the library's compiled functions.
    pub fn all(
        host: &'a Host,
        outline: &'a Outline,
        exposures: &[Exposure],
        exported: &FxHashSet<&str>,
    ) -> Vec<Self> {
        let is_callable = |function: &Function| {
            let is_local = function.is_static || function.namespaces.iter().any(String::is_empty);
            outline.is_accessible(function)
                && match exposures[function.file] {
                    Exposure::Private => false,
                    Exposure::Source => !is_local,
                    _ => true,
                }
        };
        let mut is_racing_file = vec![false; host.files.len()];
        outline.functions.iter().for_each(|it| is_racing_file[it.file] |= it.body.may_race);
        let subject = |(id, function): (FunctionId, &'a Function)| {
            let (body, exposure) = (&function.body, exposures[function.file]);
            let racing = |callee: &FunctionId| {
                Some(&outline.functions[*callee]).filter(|it| it.body.may_race)
            };
            let calls = body
                .calls
                .iter()
                .filter(|callees| callees.iter().any(|it| racing(it).is_some()))
                .count();
            let is_repeated = |calls: usize| calls > usize::from(!body.has_loop);
            let hides_callee =
                body.callees().filter_map(|it| racing(&it)).any(|it| !is_callable(it));
            let may_hold_pair = body.races || hides_callee || is_repeated(calls);
            let is_named = exposure == Exposure::Named;
            let is_generic = outline.is_generic(function);
            // Code that is not in view may do whatever a primitive does.
            let is_idle =
                body.is_primitive && !is_named && !is_generic && exposure != Exposure::Source;
            let is_wanted = !is_idle
                && (is_named
                    || may_hold_pair
                    || is_repeated(
                        calls
                            + body
                                .outside_calls
                                .iter()
                                .filter(|it| exported.contains(&***it))
                                .count(),
                    ));
            Self {
                id,
                function,
                outline,
                file: &host.files[function.file],
                exposure,
                is_callable: is_callable(function),
                may_hold_pair: may_hold_pair && !is_idle,
                is_wanted,
                is_relevant: is_wanted
                    || !is_idle && (!host.is_cpp() || is_racing_file[function.file]),
            }
        };
        outline.functions.iter_enumerated().map(subject).collect()
    }

    /// The same in every unit that has this function.
    pub fn identity(&self) -> (&'a Path, u32, &'a str, &'a [String]) {
        (self.file, self.function.body_line, &self.function.name, &self.function.arguments)
    }

    pub fn is_generic(&self) -> bool {
        self.outline.is_generic(self.function)
    }

    pub fn can_be_probed(&self) -> bool {
        self.is_callable && self.function.kind != FunctionKind::Unnamed
    }

    /// Whether this definition in the function's file is its code.
    pub fn is(&self, definition: &Definition) -> bool {
        let function = self.function;
        if function.name.is_empty() {
            return function.lines().contains(&definition.line);
        }
        // Debug information has its own spelling of a conversion's type.
        let is_operator = |name: &str| name.starts_with("operator");
        (function.first_line..=function.body_line).contains(&definition.line)
            && (definition.name == function.bare_name()
                || is_operator(&definition.name) && is_operator(&function.name))
    }

    /// What to report if it has no code, or none for its access on `line`.
    pub fn omission(
        &self,
        path: &Path,
        line: Option<u32>,
        complaint: Option<&Complaint>,
    ) -> Option<Omission> {
        let name = match &*self.function.name {
            "" => "this code".to_owned(),
            _ => format!("`{}`", self.outline.qualified_name(self.function)),
        };
        let why = complaint
            .filter(|it| !it.0.is_empty())
            .map(|it| format!(" (clang: {})", it.0))
            .unwrap_or_default();
        let (kind, reason) = if !self.is_callable {
            let is_listed =
                line.is_none() && !self.function.body.accesses.is_empty() && self.may_hold_pair;
            is_listed.then(|| {
                (OmissionKind::NeverReached, format!("{name} is not public, and nothing calls it"))
            })?
        } else if !self.may_hold_pair {
            return None;
        } else if let Some(instance) = self.instance_to_configure() {
            let fault = match line {
                Some(_) => "no instance that compiles has this access",
                None => "none of the instances that were tried compiles",
            };
            let advice = format!(
                "name one in fencelint.toml, under `[contracts]`: `instances = [\"{instance}\"]`"
            );
            (
                OmissionKind::NoInstance,
                format!("the template {name} may race, but {fault}{why}; {advice}"),
            )
        } else {
            let reason = format!(
                "{name} may race, but clang wrote no code for it{why}; call it in a file of the library"
            );
            (OmissionKind::NotCompiled, reason)
        };
        let line = line
            .or(self.function.body.accesses.first().copied())
            .unwrap_or(self.function.body_line);
        Some(Omission { kind, path: path.to_owned(), line, reason })
    }

    /// With the names of the parameters in place of arguments.
    fn instance_to_configure(&self) -> Option<String> {
        let templates = self.outline.templates(self.function);
        let generic = templates.iter().filter(|it| !it.1.parameters.is_empty());
        let spelled = generic.map(|(name, template)| {
            let required = template
                .parameters
                .iter()
                .enumerate()
                .filter(|it| it.0 == 0 || it.1.default.is_none());
            let names: Vec<_> = required.map(|it| it.1.name.as_deref().unwrap_or("…")).collect();
            format!("{name}<{}>", names.join(", "))
        });
        Some(spelled.collect::<Vec<_>>().join("\", \""))
            .filter(|it| !it.is_empty() && self.can_be_probed())
    }
}
