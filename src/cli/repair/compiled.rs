//! Repairs compiled code in rounds: add fences, compile the edited text, and check it again.
//!
//! A small program gets the fewest fences. A large one gets a fence after the store of each pair.

use std::path::{Path, PathBuf};

use indexmap::IndexSet;
use rustc_hash::FxHashSet;

use super::edited::EditedSources;
use super::repaired::{Repaired, with_fences_added};
use crate::check::Verdict;
use crate::cli::select::{Build, Compiled};
use crate::cli::survey::{Checked, Packages, Survey};
use crate::cli::{fault, files};
use crate::lints::built_in::store_load;
use crate::lints::examine::badness;
use crate::lints::finding::{Finding, Locator};
use crate::lints::triage::Triaged;
use crate::repair::repair;
use crate::report::Failure;
use crate::sorted::VecSet;
use crate::source::{Position, Sources};
use crate::toolchain::Language;

/// A larger program is not inlined whole to find its fewest fences.
const MAX_FUNCTIONS: usize = 2000;
const MAX_STEPS: usize = 20_000;
const ROUNDS_FOR_FEWEST: usize = 3;
const MAX_ROUNDS: usize = 8;

/// Returns the failures of the programs that could not be checked, and the repair of the others.
pub fn repair_compiled(
    build: &Build,
    name: Option<&Path>,
    only_high_risk: bool,
) -> Result<(IndexSet<Failure>, Option<Repaired>), Failure> {
    let mut edited = EditedSources::default();
    let mut survey = check(build, &edited)?;
    let failures: IndexSet<_> = survey.failures().cloned().collect();
    let Some(first) = survey.programs.iter().find(|program| program.result.is_ok()) else {
        return Ok((failures, None));
    };
    let path = name.unwrap_or(&first.compiled.linked.path).to_owned();
    let broken: FxHashSet<_> = failures.iter().map(|failure| failure.path.clone()).collect();
    let mut planner = Planner { only_high_risk, ..Planner::default() };
    for round in 0..MAX_ROUNDS {
        let sites = planner.sites(round, &survey, &mut edited);
        if sites.is_empty() {
            break;
        }
        edited.add(&sites)?;
        survey = check(build, &edited)?;
        if let Some(failure) = survey.failures().find(|failure| !broken.contains(&failure.path)) {
            return Err(with_fences_added(failure.clone()));
        }
    }
    let refusals: Vec<_> = edited.refusals.drain(..).collect();
    if let Some(refusal) = refusals.first().filter(|_| edited.fences.is_empty()) {
        return Err(refusal.clone());
    }
    let conclusions = || survey.programs.iter().flat_map(|program| &program.result);
    let verdict = conclusions().map(|it| it.verdict).max_by_key(|&it| badness(it));
    let verdict = verdict.unwrap_or(Verdict::Unknown);
    let is_left = |found: &Triaged| {
        planner.wants(found) || (found.open && found.store.is_none() && found.is_active())
    };
    let is_done = verdict == Verdict::Robust
        || (planner.spares_some(&survey) && !survey.findings.iter().any(is_left));
    let reasons: IndexSet<_> =
        conclusions().flat_map(|it| &it.reasons).filter(|_| !is_done).collect();
    let repaired = Repaired {
        path,
        fences: edited.fences.iter().cloned().collect(),
        edits: edited.into_edits(),
        lower_bound: planner.lower_bound,
        verdict,
        reasons: reasons.into_iter().cloned().collect(),
        is_done,
        refusals: if is_done { Vec::new() } else { refusals },
    };
    Ok((failures, Some(repaired)))
}

fn check(build: &Build, edited: &EditedSources) -> Result<Survey, Failure> {
    let edits = edited.sources();
    Survey::of(build, &edits, &Sources::new(&files::reader_with(&edits)))
}

#[derive(Default)]
struct Planner {
    only_high_risk: bool,
    /// The roots of the programs whose fewest fences have been looked for.
    tried: FxHashSet<PathBuf>,
    lower_bound: usize,
    packages: Packages,
}

impl Planner {
    fn wants(&self, found: &Triaged) -> bool {
        found.rule == store_load::RULE.id
            && found.is_active()
            && !(self.only_high_risk && found.is_low_risk())
    }

    /// Whether some pair is waived or of too low a risk, so that `robust` is not the aim.
    fn spares_some(&self, survey: &Survey) -> bool {
        survey.findings.iter().any(|found| found.rule == store_load::RULE.id && !self.wants(found))
    }

    fn sites(
        &mut self,
        round: usize,
        survey: &Survey,
        edited: &mut EditedSources,
    ) -> VecSet<Position> {
        let pairs = survey.findings.iter().filter(|found| self.wants(found));
        let pairs: Vec<&Finding> = pairs.map(|found| &found.finding).collect();
        if round < ROUNDS_FOR_FEWEST && !pairs.is_empty() && !self.spares_some(survey) {
            // More fences than pairs would be for doubts of the inliner that the check has settled.
            let sites = self.fewest(round, survey, edited);
            if (1..=pairs.len()).contains(&sites.len()) {
                return sites;
            }
            if round == 0 {
                self.lower_bound = 0;
            }
        }
        edited.after_stores(&pairs, |path| self.is_editable(path, survey))
    }

    /// Of programs that share a file only one has its turn, since its fences may mend the others.
    fn fewest(
        &mut self,
        round: usize,
        survey: &Survey,
        edited: &EditedSources,
    ) -> VecSet<Position> {
        let (mut all, mut taken) = (VecSet::new(), FxHashSet::default());
        for Checked { compiled, result, homes } in &survey.programs {
            let is_open_and_small = result.as_ref().is_ok_and(|conclusion| {
                let functions = conclusion.coverage.as_ref().map_or(0, |it| it.functions);
                conclusion.verdict != Verdict::Robust && functions <= MAX_FUNCTIONS
            });
            if !is_open_and_small
                || homes.iter().any(|home| taken.contains(home))
                || !self.tried.insert(compiled.linked.path.clone())
            {
                continue;
            }
            let Ok(Some((sites, needed))) = fault::catch(|| fewest_for(compiled)) else { continue };
            let can_be_written = sites.iter().all(|at| self.is_editable(&at.path, survey))
                && edited.try_each(&sites).values().all(Result::is_ok);
            if can_be_written && !sites.is_empty() {
                // Programs may share a header, whose fences serve them all.
                let is_apart = round == 0
                    && sites.iter().all(|at| all.iter().all(|it: &Position| it.path != at.path));
                self.lower_bound += if is_apart { needed } else { 0 };
                taken.extend(homes.iter().copied());
                all.extend(sites);
            }
        }
        all
    }

    /// An installed header or a package that was not asked for is not the user's to change.
    fn is_editable(&mut self, path: &Path, survey: &Survey) -> bool {
        let is_rust = |path: &Path| Language::of_path(path) == Some(Language::Rust);
        let mut roots = survey.programs.iter().map(|program| &program.compiled.linked.path);
        roots.any(|root| is_rust(root) == is_rust(path) && self.packages.of(path, root).is_none())
    }
}

/// The sites and how many of them are shown necessary, if the program can be inlined whole.
fn fewest_for(compiled: &Compiled) -> Result<Option<(VecSet<Position>, usize)>, Failure> {
    let program = compiled.whole_program()?;
    if program.steps.len() > MAX_STEPS {
        return Ok(None);
    }
    let (found, locator) = (repair(&program, compiled.settings()), Locator::new(&program));
    Ok(Some((found.sites.iter().map(|&site| locator.position(site)).collect(), found.lower_bound)))
}
