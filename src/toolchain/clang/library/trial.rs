//! Finds the probes that compile.
//!
//! clang writes no IR after an error, so each round drops the probes that its errors lead back to.

use std::path::{Path, PathBuf};

use indexmap::IndexSet;
use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

use super::probes::CPP_PRELUDE;
use crate::source::{Digest, InputError};
use crate::toolchain::clang::invocation::{Dialect, Invocation, PROBE_FILE};
use crate::toolchain::clang::outline::{FunctionId, Outline};
use crate::toolchain::process::CLANG;

const MAX_ROUNDS: usize = 12;
/// clang reports an error in an instance once, so each round exposes only one of its callers. From
/// this round on, a caller is dropped even if it may have meant another overload.
const HASTY_ROUND: usize = 4;
/// From this round on, an error drops all probes of the same instance of a class.
const LAST_ROUNDS: usize = 9;

#[derive(Hash)]
pub struct Probe {
    pub text: String,
    /// The lines that it needs before it.
    pub support: Vec<String>,
    /// Stands for the outermost class and its arguments, or else for the function and its own.
    pub instance: Digest,
}

/// Probes of one function, of which one is enough. The best comes first.
#[derive(Hash)]
pub struct Attempts {
    pub function: FunctionId,
    pub probes: Vec<Probe>,
}

/// What became of one [`Attempts`].
pub type Fate = Result<(), Complaint>;

/// clang's first error, without its place.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Complaint(pub String);

/// A position among the [`Attempts`], and one among its probes.
type ProbeId = (usize, usize);

pub struct Trial<'a> {
    pub invocation: &'a Invocation<'a>,
    pub outline: &'a Outline,
    pub wanted: &'a [Attempts],
    /// The number of a file in the outline.
    pub own_file: &'a dyn Fn(&Path) -> Option<usize>,
}

/// What a line of the probes' file belongs to.
#[derive(Clone, Copy)]
enum Owner<'a> {
    Support(&'a str),
    Probe(ProbeId),
}

/// An error, with the places that asked for the instances it lies in.
struct Diagnostic<'a> {
    message: &'a str,
    places: Vec<(PathBuf, u32)>,
    /// The name of the class that a probe itself instantiated, if the error lies in one.
    class: Option<&'a str>,
}

impl<'a> Trial<'a> {
    /// The IR of the unit with all probes that compile, if any does, and the fate of each.
    pub fn run(&self) -> Result<(Option<String>, Vec<Fate>), InputError> {
        let mut alive: Vec<Vec<usize>> =
            self.wanted.iter().map(|it| (0..it.probes.len()).collect()).collect();
        let mut complaints: Vec<Option<Complaint>> = vec![None; self.wanted.len()];
        let (mut just_failed, mut ir) = (FxHashSet::default(), None);
        for round in 1..=MAX_ROUNDS {
            // After a failure all the alternatives go in at once, which saves rounds.
            let count = |goal| if just_failed.contains(&goal) { usize::MAX } else { 1 };
            let active: Vec<ProbeId> = (alive.iter().enumerate())
                .flat_map(|(goal, alive)| alive.iter().take(count(goal)).map(move |&it| (goal, it)))
                .collect();
            if active.is_empty() {
                break;
            }
            let (text, owners) = self.file_of(&active);
            let output = self.invocation.run_with_probes(&text)?;
            if output.succeeded {
                ir = Some(output.stdout);
                break;
            }
            let errors = diagnostics(&output.stderr);
            let Some(first) = errors.first() else { return Err(CLANG.failure(&output.stderr)) };
            let blame = |error: &'_ Diagnostic| self.blame(error, &owners, &active, round);
            let mut blamed: Vec<_> = errors
                .iter()
                .flat_map(|error| blame(error).into_iter().map(|it| (it, error.message)))
                .collect();
            if blamed.is_empty() {
                blamed.extend(active.iter().map(|&probe| (probe, first.message)));
            }
            just_failed.clear();
            for ((goal, probe), message) in blamed {
                alive[goal].retain(|&it| it != probe);
                just_failed.extend(complaints[goal].is_none().then_some(goal));
                complaints[goal].get_or_insert_with(|| Complaint(message.to_owned()));
            }
        }
        let fate = |(alive, complaint): (&Vec<usize>, Option<Complaint>)| {
            if ir.is_some() && !alive.is_empty() {
                Ok(())
            } else {
                Err(complaint.unwrap_or_default())
            }
        };
        let fates = alive.iter().zip(complaints).map(fate).collect();
        Ok((ir, fates))
    }

    fn probe(&self, (goal, probe): ProbeId) -> &'a Probe {
        &self.wanted[goal].probes[probe]
    }

    fn file_of(&self, active: &[ProbeId]) -> (String, Vec<Owner<'a>>) {
        let prelude = (self.invocation.dialect == Dialect::Cpp).then_some(CPP_PRELUDE);
        let support = active.iter().flat_map(|&it| &self.probe(it).support).map(String::as_str);
        let support: IndexSet<_> = prelude.into_iter().chain(support).collect();
        let support = support.into_iter().map(|line| (line, Owner::Support(line)));
        let probes = active
            .iter()
            .flat_map(|&id| self.probe(id).text.lines().map(move |line| (line, Owner::Probe(id))));
        let (lines, owners): (Vec<_>, Vec<_>) = support.chain(probes).unzip();
        (lines.join("\n") + "\n", owners)
    }

    /// The probes that would give this error.
    fn blame(
        &self,
        error: &Diagnostic,
        owners: &[Owner],
        active: &[ProbeId],
        round: usize,
    ) -> Vec<ProbeId> {
        let in_probes = error.places.iter().filter(|(path, _)| path.ends_with(PROBE_FILE));
        let lines: Vec<_> =
            in_probes.filter_map(|it| owners.get((it.1 as usize).checked_sub(1)?)).collect();
        let culprit = lines.iter().rev().find_map(|owner| match owner {
            Owner::Probe(id) => Some(*id),
            Owner::Support(_) => None,
        });
        let active = active.iter().copied();
        if let (None, Some(Owner::Support(line))) = (culprit, lines.first()) {
            return active
                .filter(|&it| self.probe(it).support.iter().any(|it| it == line))
                .collect();
        }
        let failing = self.failing_functions(error, culprit.is_none() || round >= HASTY_ROUND);
        let class = culprit.and_then(|it| {
            self.outline.nest(self.outline.functions[self.wanted[it.0].function].class).last()
        });
        let is_in_class =
            class.is_some_and(|it| error.class == Some(&self.outline.classes[it].name));
        let shares_the_fault = |&other: &ProbeId| {
            let is_alike =
                culprit.is_none_or(|it| self.probe(it).instance == self.probe(other).instance);
            let is_whole = culprit.is_some() && (is_in_class || round >= LAST_ROUNDS);
            Some(other) == culprit
                || is_alike && (is_whole || failing.contains(&self.wanted[other.0].function))
        };
        active.filter(shares_the_fault).collect()
    }

    /// The functions that the error lies in or is reached through, and those that call them.
    fn failing_functions(&self, error: &Diagnostic, is_hasty: bool) -> FxHashSet<FunctionId> {
        let functions = &self.outline.functions;
        let places: Vec<_> = error
            .places
            .iter()
            .filter_map(|(path, line)| Some(((self.own_file)(path)?, line)))
            .collect();
        let has_place = |&id: &FunctionId| {
            let function = &functions[id];
            // Another caller may give a function template other arguments.
            (is_hasty || function.template.parameters.is_empty())
                && places
                    .iter()
                    .any(|&(file, line)| file == function.file && function.lines().contains(line))
        };
        let mut failing: FxHashSet<_> = functions.indices().filter(has_place).collect();
        let outermost = |id: FunctionId| self.outline.nest(functions[id].class).last();
        let classes: FxHashSet<_> = failing.iter().map(|&id| outermost(id)).collect();
        let near: Vec<_> =
            functions.indices().filter(|&id| classes.contains(&outermost(id))).collect();
        loop {
            let fails = |caller: FunctionId, callees: &Vec<FunctionId>| {
                let mut callees =
                    callees.iter().filter(|&&it| outermost(it) == outermost(caller)).peekable();
                let fails = |callee: &FunctionId| failing.contains(callee);
                let is_member = functions[caller].class.is_some();
                if is_hasty && is_member {
                    callees.any(fails)
                } else {
                    callees.peek().is_some() && callees.all(fails)
                }
            };
            let is_new = |&&id: &&FunctionId| {
                !failing.contains(&id) && functions[id].body.calls.iter().any(|it| fails(id, it))
            };
            let callers: Vec<_> = near.iter().filter(is_new).copied().collect();
            if callers.is_empty() {
                return failing;
            }
            failing.extend(callers);
        }
    }
}

fn diagnostics(complaints: &str) -> Vec<Diagnostic<'_>> {
    let place = |text: &str| {
        let (path, line) = text.rsplit_once(':')?;
        Some((PathBuf::from(path), line.parse().ok()?))
    };
    let (mut errors, mut includers) = (Vec::<Diagnostic>::new(), Vec::new());
    for line in complaints.lines() {
        let error = line.split_once(": error: ").or_else(|| line.split_once(": fatal error: "));
        if let Some(includer) = line.strip_prefix("In file included from ") {
            includers.extend(
                place(includer.trim_end_matches(':')).filter(|it| it.0.ends_with(PROBE_FILE)),
            );
            continue;
        } else if let Some((at, message)) = error {
            let places = place(at).into_iter().chain(includers.drain(..)).collect();
            errors.push(Diagnostic { message, places, class: None });
        } else if let (Some((at, note)), Some(error)) =
            (line.split_once(": note: "), errors.last_mut())
            && (note.starts_with("in ")
                || note.starts_with("while ")
                || note.starts_with("expanded from"))
        {
            let place = place(at);
            let class = note.strip_prefix("in instantiation of template class '");
            let class =
                class.filter(|_| place.as_ref().is_some_and(|it| it.0.ends_with(PROBE_FILE)));
            error.class = class.and_then(|it| it.split('<').next()?.rsplit("::").next());
            error.places.extend(place);
        }
        includers.clear();
    }
    errors
}
