//! Matches findings with the records of one baseline.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use indexmap::IndexMap;
use petgraph::graph::{NodeIndex, UnGraph};
use rustc_hash::{FxHashMap, FxHashSet};

use super::file::{self, Record};
use super::names::RelativeNames;
use crate::cli::files;
use crate::lints::finding::Finding;
use crate::lints::triage::{Fingerprint, HomeId, Policy, Suppression, Triaged};
use crate::report::Failure;
use crate::source::Position;

pub struct Baseline {
    folder: PathBuf,
    records: Vec<Listed>,
    /// Positions in `records`, by the file's name and the fingerprint's hash.
    by_hash: FxHashMap<(Arc<str>, u64), Vec<usize>>,
}

struct Listed {
    record: Record,
    occurrence: u32,
    matched: AtomicBool,
}

impl Baseline {
    pub fn read(path: &Path) -> Result<Self, Failure> {
        let (mut records, mut by_hash) = (Vec::new(), FxHashMap::<_, Vec<_>>::default());
        for record in file::read(path)? {
            let Fingerprint { hash, occurrence } =
                Fingerprint::parse(&record.fingerprint).unwrap_or_default();
            by_hash.entry((record.path.as_str().into(), hash)).or_default().push(records.len());
            records.push(Listed { record, occurrence, matched: false.into() });
        }
        Ok(Self { folder: files::folder_of(path), records, by_hash })
    }

    /// `findings` are sorted by place, and hold all that lie in any of their files.
    pub fn accept<'p>(
        &self,
        findings: &mut [&mut Triaged],
        policy_of: &impl Fn(HomeId) -> &'p Policy,
    ) {
        let mut names = RelativeNames::new(&self.folder);
        self.accept_loads(findings, &mut names);
        let mut alike = IndexMap::<_, Vec<_>>::new();
        for found in findings.iter_mut().filter(|found| found.is_active()) {
            let key = (names.of(&found.place.position().path), found.baseline_key.hash);
            alike.entry(key).or_default().push(found);
        }
        for (key, findings) in alike {
            let records = self.listed(&key).filter(|(_, it)| !it.record.every_store);
            let mut records: IndexMap<_, _> = records.map(|(_, it)| (it.occurrence, it)).collect();
            let mut renumbered = Vec::new();
            for found in findings {
                match records.swap_remove(&found.baseline_key.occurrence) {
                    Some(record) => record.accept(found, policy_of(found.home)),
                    None => renumbered.push(found),
                }
            }
            // Mending one of several alike findings changes the numbers of the others.
            records
                .values()
                .zip(renumbered)
                .for_each(|(record, found)| record.accept(found, policy_of(found.home)));
        }
    }

    /// A record of version 1 accepts every pair on one load, of which any may have its hash.
    fn accept_loads(&self, findings: &mut [&mut Triaged], names: &mut RelativeNames) {
        let mut graph = UnGraph::<Option<usize>, ()>::default();
        let mut loads = FxHashMap::<_, NodeIndex>::default();
        let mut records = FxHashMap::default();
        let mut named = Vec::new();
        for (index, found) in findings.iter().enumerate().filter(|(_, it)| it.store.is_some()).rev()
        {
            let key = (
                names.as_in_version_1(&found.place.innermost().position.path),
                found.fingerprint.hash,
            );
            for (record, _) in self.listed(&key).filter(|(_, it)| it.record.every_store) {
                let load = *loads.entry(load_of(found)).or_insert_with(|| graph.add_node(None));
                let node = *records.entry(record).or_insert_with(|| graph.add_node(Some(record)));
                graph.update_edge(node, load, ());
                named.push((index, node, load));
            }
        }
        let matching = petgraph::algo::maximum_matching(&graph);
        let mut accepted = FxHashSet::default();
        for (index, node, load) in named.into_iter().rev() {
            if let Some(record) = graph[node].filter(|_| matching.mate(node) == Some(load)) {
                self.records[record].matched.store(true, Relaxed);
                findings[index].leads = true;
                accepted.insert(findings[index].place.position().clone());
            }
        }
        for found in findings.iter_mut().filter(|it| it.store.is_some() && it.is_active()) {
            let is_matched =
                loads.get(&load_of(found)).is_some_and(|&it| matching.contains_node(it));
            if is_matched || accepted.contains(found.place.position()) {
                found.suppression = Some(Suppression::Baseline);
            }
        }
    }

    fn listed(&self, key: &(Arc<str>, u64)) -> impl Iterator<Item = (usize, &Listed)> + use<'_> {
        self.by_hash.get(key).into_iter().flatten().map(|&index| (index, &self.records[index]))
    }

    /// The records that matched nothing, each with the path of its file.
    pub fn unmatched(&self) -> impl Iterator<Item = (PathBuf, &Record)> {
        let unmatched = self.records.iter().filter(|it| !it.matched.load(Relaxed));
        unmatched.map(|it| (files::absolute(&self.folder.join(&it.record.path)), &it.record))
    }
}

impl Listed {
    fn accept(&self, found: &mut Triaged, policy: &Policy) {
        self.matched.store(true, Relaxed);
        if !policy.has_worsened(found, self.record.risk) {
            found.suppression = Some(Suppression::Baseline);
        }
    }
}

/// Version 1 had one finding for a load, or for each call of an accessor from another file.
fn load_of(pair: &Finding) -> (Position, Option<Position>) {
    let load = pair.place.innermost();
    let is_apart = pair.store.as_ref().is_some_and(|it| it.innermost().function != load.function);
    let call = pair.place.frames().get(1).map(|call| &call.position);
    (load.position.clone(), call.filter(|it| is_apart && it.path != load.position.path).cloned())
}
