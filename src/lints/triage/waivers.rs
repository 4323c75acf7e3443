//! Matches findings with the waivers in their files, and keeps track of those that match none.

use std::path::Path;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::directive;
use super::fields::Fields;
use crate::lints::built_in::{invalid_waiver, unused_waiver};
use crate::lints::finding::{Finding, Place};
use crate::source::{Position, Sources};

/// `Owner` says whose report a complaint about a waiver belongs in.
pub struct Waivers<'a, Owner> {
    sources: &'a Sources<'a>,
    /// For each file that was read, positions in `all` by the line that they are about.
    targets: FxHashMap<Arc<Path>, FxHashMap<u32, Vec<usize>>>,
    all: Vec<Tracked<Owner>>,
    /// Of the Rust files that were read first, which are the project's own.
    fields: Fields,
    own_rust_files: FxHashSet<Arc<Path>>,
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
        let (targets, all, fields, own_rust_files) = Default::default();
        Self { sources, targets, all, fields, own_rust_files }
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

    /// Lets the waivers that were read so far be about the fields of Rust's structs.
    pub fn read_fields(&mut self) {
        let is_rust = |path: &&Arc<Path>| path.extension().is_some_and(|it| it == "rs");
        if self.all.iter().any(|waiver| is_rust(&&waiver.position.path)) {
            self.own_rust_files = self.targets.keys().filter(is_rust).cloned().collect();
        }
        for path in &self.own_rust_files {
            self.sources.file(path).iter().for_each(|file| self.fields.read(path, &file.text));
        }
    }

    fn declarations(&self, access: &Place) -> Vec<Position> {
        let file = &access.position().path;
        let cell = access.cell.as_ref().filter(|_| self.own_rust_files.contains(file));
        let fields = cell.into_iter().flat_map(|cell| self.fields.of_cell(cell, file));
        fields.chain(access.declaration.clone()).collect()
    }

    /// The reason of the first waiver that matches. Every one that does counts as used.
    pub fn waive(&mut self, finding: &Finding, owner: Owner) -> Option<Arc<str>> {
        let mut reason = None;
        let declarations: Vec<_> = finding.places().flat_map(|it| self.declarations(it)).collect();
        for Position { path, line, .. } in finding.anchors().chain(&declarations) {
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
