//! From all that the rules found to what the user is told: levels, waivers and duplicates.

mod directive;
mod fields;
mod fingerprint;
mod policy;
mod waivers;

use std::ops::Deref;
use std::path::Path;
use std::sync::Arc;

pub use directive::Comments;
pub use fingerprint::Fingerprint;
pub use policy::{FailOn, Policy};

use super::finding::{Finding, Place};
use super::rule::Level;
use crate::id::define_id;
use crate::sorted::Sort;
use crate::source::Sources;
use fingerprint::Fingerprints;
use waivers::Waivers;

define_id! {
    /// The file of a report under which a finding is listed.
    HomeId
}

/// Why a finding does not fail the run.
#[derive(Clone, Debug, PartialEq, Eq, Hash, serde::Serialize)]
#[serde(tag = "by", rename_all = "kebab-case")]
pub enum Suppression {
    Waiver {
        reason: Arc<str>,
    },
    Baseline,
    /// The revision that the run compares with had it too.
    Since {
        revision: Arc<str>,
    },
}

/// A finding as it stands in one run.
#[derive(Clone, Debug)]
pub struct Triaged {
    pub finding: Finding,
    pub home: HomeId,
    /// The package that it lies in, if that is not the one that was checked.
    pub dependency: Option<Arc<str>>,
    /// Of the innermost places.
    pub fingerprint: Fingerprint,
    /// Of the places in the user's functions, which tells apart the callers of a wrapper.
    pub baseline_key: Fingerprint,
    pub suppression: Option<Suppression>,
    /// Whether it should stand for its load among pairs that share a finding.
    pub leads: bool,
}

impl Triaged {
    pub fn new(finding: Finding, home: HomeId) -> Self {
        Self {
            finding,
            home,
            dependency: None,
            fingerprint: Fingerprint::default(),
            baseline_key: Fingerprint::default(),
            suppression: None,
            leads: false,
        }
    }

    pub fn is_active(&self) -> bool {
        self.suppression.is_none()
    }

    /// Of duplicates, the least is kept.
    fn rank(&self) -> impl Ord + use<> {
        let is_borrowed = self.dependency.is_some();
        (!self.is_active(), self.is_low_risk(), self.witness.is_none(), is_borrowed)
    }
}

impl Deref for Triaged {
    type Target = Finding;

    fn deref(&self) -> &Finding {
        &self.finding
    }
}

/// Applies levels and waivers, drops duplicates, sorts, and assigns fingerprints.
///
/// Waivers count in any file, but are reported as unused only in `own_files`: one in a header may
/// serve another program.
pub fn triage<'p>(
    mut findings: Vec<Triaged>,
    own_files: &[(Arc<Path>, HomeId)],
    sources: &Sources,
    policy_of: impl Fn(HomeId) -> &'p Policy,
) -> Vec<Triaged> {
    let mut waivers = Waivers::new(sources);
    own_files.iter().for_each(|(path, home)| waivers.read(path, *home, true));
    waivers.read_fields();
    for found in &mut findings {
        let reason = waivers.waive(found, found.home);
        found.suppression = reason.map(|reason| Suppression::Waiver { reason });
    }
    let complaints = waivers.complaints(|home, rule| policy_of(home).wants(rule));
    findings.extend(complaints.into_iter().map(|(home, finding)| Triaged::new(finding, home)));
    findings.retain_mut(|Triaged { finding, home, .. }| {
        finding.level = *policy_of(*home).levels.get(&finding.rule).unwrap_or(&finding.level);
        finding.level != Level::Off
    });
    findings.order_by(|a, b| identity(a).cmp(&identity(b)).then_with(|| a.rank().cmp(&b.rank())));
    findings.dedup_by(|a, b| identity(a) == identity(b));
    let mut innermost = Fingerprints::new(sources, Place::innermost);
    let mut outside_wrappers = Fingerprints::new(sources, Place::frame);
    for found in &mut findings {
        found.fingerprint = innermost.next(found);
        found.baseline_key = outside_wrappers.next(found);
    }
    findings
}

/// Inlining, thread copies and programs that share a file make many findings of one pair.
fn identity(finding: &Finding) -> impl Ord {
    let store = finding.store.as_ref().map(|store| store.position().start());
    let message = if store.is_some() { "" } else { &finding.message };
    // One call of a wrapper may hold several pairs.
    let within = finding.store.as_ref().map(|store| [store, &finding.place]);
    let within = within.map(|pair| pair.map(|place| place.innermost().position.start()));
    (finding.place.position().start(), &finding.rule, store, within, message)
}
