//! Matches findings with the waivers in their files, and keeps track of those that match none.

use std::path::Path;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::directive;
use crate::lints::built_in::{invalid_waiver, unused_waiver};
use crate::lints::finding::Finding;
use crate::source::{Position, Sources};

/// `Owner` says whose report a complaint about a waiver belongs in.
pub struct Waivers<'a, Owner> {
    sources: &'a Sources<'a>,
    /// For each file that was read, positions in `all` by the line that they are about.
    targets: FxHashMap<Arc<Path>, FxHashMap<u32, Vec<usize>>>,
    all: Vec<Tracked<Owner>>,
}

struct Tracked<Owner> {
    owner: Owner,
    position: Position,
    rules: Vec<String>,
    /// Or else what is wrong with the waiver.
    reason: Result<Arc<str>, &'static str>,
    must_match: bool,
    matched: FxHashSet<String>,
}

impl<'a, Owner: Copy> Waivers<'a, Owner> {
    pub fn new(sources: &'a Sources<'a>) -> Self {
        Self { sources, targets: FxHashMap::default(), all: Vec::new() }
    }

    pub fn read(&mut self, path: &Arc<Path>, owner: Owner, must_match: bool) {
        if self.targets.contains_key(path) {
            return;
        }
        let targets = self.targets.entry(path.clone()).or_default();
        let Some(file) = self.sources.file(path) else { return };
        for waiver in directive::find(path, &file.text) {
            targets.entry(waiver.target).or_default().push(self.all.len());
            let rules = waiver.terms.iter().flat_map(|terms| &terms.rules);
            self.all.push(Tracked {
                owner,
                position: Position::new(path.clone(), waiver.span),
                rules: rules.map(|&rule| rule.to_owned()).collect(),
                reason: waiver.terms.map(|terms| terms.reason.into()),
                must_match,
                matched: FxHashSet::default(),
            });
        }
    }

    /// The reason of the first waiver that matches. Every one that does counts as used.
    pub fn waive(&mut self, finding: &Finding, owner: Owner) -> Option<Arc<str>> {
        let mut reason = None;
        let declarations = finding.places().filter_map(|place| place.declaration.as_ref());
        for Position { path, line, .. } in finding.anchors().chain(declarations) {
            self.read(path, owner, false);
            for &index in self.targets[path].get(line).into_iter().flatten() {
                let waiver = &mut self.all[index];
                if waiver.rules.contains(&finding.rule) {
                    waiver.matched.insert(finding.rule.clone());
                    reason = reason.or_else(|| waiver.reason.clone().ok());
                }
            }
        }
        reason
    }

    /// `is_on` tells the rules whose waivers could have matched.
    pub fn complaints(self, is_on: impl Fn(Owner, &str) -> bool) -> Vec<(Owner, Finding)> {
        let mut complaints = Vec::new();
        for Tracked { owner, position, rules, reason, must_match, matched } in self.all {
            if let Err(problem) = reason {
                complaints.push((owner, invalid_waiver::finding(position.clone(), problem)));
            }
            for rule in rules.iter().filter(|&rule| must_match && !matched.contains(rule)) {
                if is_on(owner, rule) {
                    complaints.push((owner, unused_waiver::finding(position.clone(), rule)));
                }
            }
        }
        complaints
    }
}
