//! From all that the analyses found to what the user is told: levels, waivers and duplicates.

use std::path::Path;

use rustc_hash::{FxHashMap, FxHashSet};

use super::finding::{Finding, Place, Suppression};
use super::rules::{self, Level, Rule};
use super::waiver::{self, Waiver};
use super::{Sources, fingerprint};
use crate::source::{FileId, Span, quoted};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Deserialize, clap::ValueEnum)]
#[serde(rename_all = "kebab-case")]
pub enum FailOn {
    /// Every pair that is not proved harmless
    #[default]
    Any,
    /// Only pairs with evidence of harm
    HighRisk,
}

/// The user's choices of what is reported, and of what fails a run.
#[derive(Debug)]
pub struct Policy {
    /// For the rules whose level the user has set.
    pub levels: FxHashMap<String, Level>,
    pub fail_on: FailOn,
    pub fail_on_unknown: bool,
}

impl Policy {
    pub fn wants(&self, rule: Rule) -> bool {
        *self.levels.get(rule.id).unwrap_or(&rule.level) != Level::Off
    }

    /// Errors fail a run. So does what is left open, unless the user has set its level.
    pub fn fails(&self, finding: &Finding) -> bool {
        let is_open = || finding.open && !self.levels.contains_key(finding.rule);
        finding.suppression.is_none()
            && !(self.fail_on == FailOn::HighRisk && finding.is_low_risk())
            && (finding.level == Level::Error || (self.fail_on_unknown && is_open()))
    }

    /// Applies levels and waivers, drops duplicates, sorts, and assigns fingerprints.
    ///
    /// Waivers count in any file, but are reported as unused only in `own_files`: one in a
    /// header may serve another program.
    pub fn triage<'a>(
        &self,
        mut findings: Vec<Finding<'a>>,
        own_files: &[(&'a Sources<'a>, FileId)],
    ) -> Vec<Finding<'a>> {
        let mut waivers = Waivers::default();
        own_files.iter().for_each(|&(sources, file)| waivers.read(sources, file, true));
        findings.iter_mut().for_each(|finding| finding.suppression = waivers.waive(finding));
        findings.extend(waivers.complaints(self));
        findings.retain_mut(|finding| {
            finding.level = *self.levels.get(finding.rule).unwrap_or(&finding.level);
            finding.level != Level::Off
        });
        let rank = |finding: &Finding| {
            (finding.suppression.is_some(), finding.is_low_risk(), finding.witness.is_none())
        };
        findings.sort_by(|a, b| (identity(a), rank(a)).cmp(&(identity(b), rank(b))));
        findings.dedup_by(|a, b| identity(a) == identity(b));
        fingerprint::assign(&mut findings);
        findings.dedup_by(|later, first| {
            let key = |it: &Finding<'a>| (it.place.position(), it.rule, it.level, it.suppression);
            let shares = later.is_low_risk()
                && first.is_low_risk()
                && key(later) == key(first)
                && later
                    .place
                    .callers()
                    .map(|it| it.0.position())
                    .eq(first.place.callers().map(|it| it.0.position()));
            first.other_stores.extend(later.store.filter(|_| shares));
            shares
        });
        findings
    }
}

/// Inlining and thread copies make many steps of one load, and it is reported once. But an
/// accessor from another file, such as `ck_pr_load_uint`, stands for each call of it.
fn identity<'f>(finding: &'f Finding) -> impl Ord + 'f {
    let load = finding.place;
    let is_apart = finding.store.is_some_and(|store| store.function() != load.function());
    let call =
        load.callers().next().filter(|(call, _)| is_apart && call.span.file != load.span.file);
    let message = if finding.store.is_some() { "" } else { &finding.message };
    let pair = finding.store.filter(|_| finding.assessment.is_some());
    let pair = pair.map(|store| (load.in_users_function(), store.in_users_function()));
    (load.position(), finding.rule, call.map(|(call, _)| call.position()), message, pair)
}

#[derive(Default)]
struct Waivers<'a> {
    files_read: FxHashSet<&'a Path>,
    all: Vec<Tracked<'a>>,
    /// Positions in `all`, by the line that they are about.
    by_target: FxHashMap<(&'a Path, u32), Vec<usize>>,
}

struct Tracked<'a> {
    place: Place<'a>,
    waiver: Waiver<'a>,
    /// The rules that it must still match to count as used.
    unused: Vec<&'a str>,
}

impl<'a> Waivers<'a> {
    fn read(&mut self, sources: &'a Sources<'a>, file: FileId, must_match: bool) {
        let path = sources.path(file);
        if !self.files_read.insert(path) {
            return;
        }
        for waiver in waiver::find(path, sources.text(file).unwrap_or_default()) {
            let terms = waiver.terms.as_ref().ok().filter(|_| must_match);
            let unused = terms.map(|terms| terms.rules.clone()).unwrap_or_default();
            let place = Place::at(sources, Span { file, ..waiver.span });
            self.by_target.entry((path, waiver.target)).or_default().push(self.all.len());
            self.all.push(Tracked { place, waiver, unused });
        }
    }

    /// Every waiver that matches counts as used, and the first gives the reason.
    fn waive(&mut self, finding: &Finding<'a>) -> Option<Suppression<'a>> {
        let mut suppression = None;
        for place in finding.anchors() {
            self.read(place.sources, place.span.file, false);
            for &index in self.by_target.get(&(place.path(), place.span.line)).into_iter().flatten()
            {
                let Tracked { waiver, unused, .. } = &mut self.all[index];
                if let Ok(terms) = &waiver.terms
                    && terms.rules.contains(&finding.rule)
                {
                    unused.retain(|&rule| rule != finding.rule);
                    suppression.get_or_insert(Suppression::Waiver { reason: terms.reason });
                }
            }
        }
        suppression
    }

    fn complaints(self, policy: &Policy) -> Vec<Finding<'a>> {
        let is_off = |id: &str| match rules::BUILT_IN.into_iter().find(|rule| rule.id == id) {
            Some(rule) => !policy.wants(rule),
            None => policy.levels.get(id) == Some(&Level::Off),
        };
        let mut findings = Vec::new();
        for Tracked { place, waiver, unused } in self.all {
            if let Err(problem) = waiver.terms {
                let help = "write it as `fencelint: allow(store-load) why this is safe`";
                findings.push(Finding::new(rules::INVALID_WAIVER, place, problem).with_help(help));
            }
            for rule in unused.into_iter().filter(|rule| !is_off(rule)) {
                let message = format!("no {} finding is left for this waiver", quoted(rule));
                let help =
                    "remove it, or check its rule's name and that it is at the store or load";
                findings.push(Finding::new(rules::UNUSED_WAIVER, place, message).with_help(help));
            }
        }
        findings
    }
}
