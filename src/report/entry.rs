//! What a report says about one file.

use std::path::{Path, PathBuf};

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;

use super::failure::Failure;
use crate::check::{Tier, Verdict};
use crate::lints::examine::{Conclusion, badness};
use crate::lints::triage::{Policy, Triaged};
use crate::program::Notion;
use crate::source::Sources;

/// One file's part of a report.
pub struct Entry<'a> {
    pub path: &'a Path,
    /// Whether the user named the file, rather than a folder above it.
    pub named: bool,
    pub notion: Notion,
    pub programs: Vec<Membership<'a>>,
    /// Sorted by place.
    pub findings: Vec<Triaged>,
    /// With one, the verdict is `error`.
    pub failure: Option<&'a Failure>,
    /// `None` only after a failure.
    pub policy: Option<&'a Policy>,
    pub sources: &'a Sources<'a>,
}

/// A program that a file is a part of.
#[derive(Clone, Copy)]
pub struct Membership<'a> {
    /// The file with `main`, the root of the crate, or the library's first file.
    pub root: &'a Path,
    /// All files that it is made of.
    pub files: &'a [PathBuf],
    pub conclusion: &'a Conclusion,
    /// Whether this file is the one that tells of the program as a whole.
    pub speaks: bool,
}

/// One finding, or the low-risk pairs on one load.
pub struct Group<'a> {
    pub first: &'a Triaged,
    pub others: Vec<&'a Triaged>,
}

impl<'a> Entry<'a> {
    /// An entry that has yet to get a program or a failure.
    pub fn new(path: &'a Path, named: bool, sources: &'a Sources<'a>) -> Self {
        Self {
            path,
            named,
            notion: Notion::default(),
            programs: Vec::new(),
            findings: Vec::new(),
            failure: None,
            policy: None,
            sources,
        }
    }

    /// The worst of the programs' conclusions, or `None` after a failure.
    pub fn conclusion(&self) -> Option<&Conclusion> {
        let conclusions = self.programs.iter().map(|program| program.conclusion);
        conclusions.max_by_key(|it| badness(it.verdict)).filter(|_| self.failure.is_none())
    }

    pub fn verdict(&self) -> Option<Verdict> {
        self.conclusion().map(|conclusion| conclusion.verdict)
    }

    pub fn verdict_name(&self) -> &'static str {
        self.verdict().map_or("error", verdict_name)
    }

    pub fn notion_name(&self) -> &'static str {
        match self.notion {
            Notion::Value => "value",
            Notion::Trace => "trace",
        }
    }

    pub fn tier_name(&self) -> Option<&'static str> {
        Some(match self.conclusion()?.tier {
            Tier::Summaries => "summaries",
            Tier::Rules => "rules",
            Tier::Intervals => "intervals",
            Tier::Octagons => "octagons",
            Tier::Search => "search",
        })
    }

    /// The roots of its programs, where those are other files.
    pub fn checked_with(&self) -> Vec<&Path> {
        distinct(self.programs.iter().map(|it| it.root).filter(|&root| root != self.path))
    }

    /// Why the verdict is `unknown`.
    pub fn reasons(&self) -> Vec<&str> {
        distinct(self.deciding().flat_map(|conclusion| &conclusion.reasons).map(String::as_str))
    }

    /// What the verdict takes for granted.
    pub fn assumptions(&self) -> Vec<String> {
        distinct(self.deciding().flat_map(assumptions))
    }

    pub fn fails(&self, found: &Triaged) -> bool {
        found.is_active() && self.policy.is_some_and(|policy| policy.fails(found))
    }

    /// The findings, of which the low-risk pairs that differ only in their stores go together.
    pub fn groups(&self) -> Vec<Group<'_>> {
        let mut groups = IndexMap::<_, Vec<&Triaged>, FxBuildHasher>::default();
        for (index, found) in self.findings.iter().enumerate() {
            let shared = || (found.place.frames(), &found.rule, found.level, &found.suppression);
            let key = if found.is_low_risk() { Ok(shared()) } else { Err(index) };
            groups.entry(key).or_default().push(found);
        }
        groups.into_values().map(Group::of).collect()
    }

    fn deciding(&self) -> impl Iterator<Item = &Conclusion> {
        let verdict = self.verdict();
        self.programs.iter().map(|it| it.conclusion).filter(move |it| Some(it.verdict) == verdict)
    }
}

impl<'a> Group<'a> {
    /// `pairs` are sorted by store, and the last one above the load is likely the nearest.
    fn of(mut pairs: Vec<&'a Triaged>) -> Self {
        let is_above = |pair: &&Triaged| {
            let load = pair.place.position();
            let store = pair.store.as_ref().map(|store| store.position());
            store.is_some_and(|store| store.path == load.path && store < load)
        };
        let first =
            pairs.iter().position(|it| it.leads).or_else(|| pairs.iter().rposition(is_above));
        Self { first: pairs.remove(first.unwrap_or(0)), others: pairs }
    }
}

pub fn verdict_name(verdict: Verdict) -> &'static str {
    match verdict {
        Verdict::Robust => "robust",
        Verdict::NotRobust => "not-robust",
        Verdict::Unknown => "unknown",
    }
}

/// What a proof assumes, and the contracts that any verdict uses.
pub fn assumptions(conclusion: &Conclusion) -> Vec<String> {
    let mut all = conclusion.assumptions.clone();
    if let Some(coverage) = &conclusion.coverage {
        let fence = |name| format!("by contract, a call of `{name}` drains the store buffer");
        let foreign =
            |name| format!("by contract, `{name}` is shared with a peer that is not in view");
        all.extend(coverage.fence_contracts.iter().map(fence));
        all.extend(coverage.foreign_contracts.iter().map(foreign));
    }
    all
}

fn distinct<T: Eq + std::hash::Hash>(items: impl Iterator<Item = T>) -> Vec<T> {
    items.collect::<IndexSet<_, FxBuildHasher>>().into_iter().collect()
}
