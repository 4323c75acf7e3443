//! The files of findings that projects have accepted for now.

mod accepted;
mod file;
mod names;

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use indexmap::IndexMap;

use crate::cli::files;
use crate::cli::select::Project;
use crate::lints::built_in::unsupported;
use crate::lints::triage::{HomeId, Suppression, Triaged};
use crate::report::Failure;
use accepted::Baseline;
use file::Record;
use names::RelativeNames;

const MAX_STALE_SHOWN: usize = 10;

pub enum Baselines {
    /// Each project has its own, unless one is named for all.
    Reading { named: Option<PathBuf>, read: Mutex<BTreeMap<PathBuf, Loaded>> },
    /// Every finding is accepted and recorded.
    Writing { path: PathBuf, old: Vec<Record>, new: Mutex<BTreeSet<Record>> },
}

type Loaded = Result<Arc<Baseline>, Failure>;

impl Baselines {
    pub fn reading(named: Option<&Path>) -> Self {
        Self::Reading { named: named.map(Path::to_owned), read: Mutex::default() }
    }

    pub fn writing(path: &Path) -> Result<Self, Failure> {
        let old = file::read_replaceable(path)?;
        Ok(Self::Writing { path: path.to_owned(), old, new: Mutex::default() })
    }

    /// Fails if the project's baseline cannot be read.
    pub fn check(&self, project: &Project) -> Result<(), Failure> {
        self.of(project).transpose().map(drop)
    }

    fn of(&self, project: &Project) -> Option<Loaded> {
        let Self::Reading { named, read } = self else { return None };
        let path = named.as_ref().or(project.config.baseline.as_ref())?;
        let mut read = lock(read);
        Some(read.entry(path.clone()).or_insert_with(|| Baseline::read(path).map(Arc::new)).clone())
    }

    pub fn accept<'p>(&self, findings: &mut [Triaged], project_of: impl Fn(HomeId) -> &'p Project) {
        if let Self::Writing { path, new, .. } = self {
            return record(findings, path, new);
        }
        let mut shares = IndexMap::new();
        for found in findings {
            if let Some(Ok(baseline)) = self.of(project_of(found.home)) {
                shares
                    .entry(Arc::as_ptr(&baseline))
                    .or_insert((baseline, Vec::new()))
                    .1
                    .push(found);
            }
        }
        let policy_of = |home| &project_of(home).policy;
        shares.values_mut().for_each(|(baseline, findings)| baseline.accept(findings, &policy_of));
    }

    /// One warning for each baseline with records that match nothing, though their files were
    /// checked or are gone.
    pub fn stale(&self, was_checked: impl Fn(&Path) -> bool) -> Vec<Failure> {
        let Self::Reading { read, .. } = self else { return Vec::new() };
        let warning = |(path, baseline): (&PathBuf, &Loaded)| {
            let unmatched = baseline.as_ref().ok()?.unmatched();
            let stale: Vec<_> = unmatched.filter(|(file, _)| was_checked(file)).collect();
            let mut message = match stale.len() {
                0 => return None,
                1 => "1 entry of this baseline no longer matches a finding:".to_owned(),
                count => format!("{count} entries of this baseline no longer match a finding:"),
            };
            for (_, Record { path, fingerprint, message: text, .. }) in
                stale.iter().take(MAX_STALE_SHOWN)
            {
                message += &format!("\n  {path}: {text} ({fingerprint})");
            }
            message.extend((stale.len() > MAX_STALE_SHOWN).then_some("\n  …"));
            let help = "write it again with `--write-baseline`, so that they cannot hide a new bug";
            Some(Failure::new(message).with_help(help).in_file(path))
        };
        lock(read).iter().filter_map(warning).collect()
    }

    /// Writes the new baseline, if any. A run that could not check everything drops no record.
    pub fn finish(self, is_complete: bool) -> Result<(), Failure> {
        let Self::Writing { path, old, new } = self else { return Ok(()) };
        let mut records = new.into_inner().unwrap_or_else(PoisonError::into_inner);
        if !is_complete {
            // Most of these doubts come from the errors, and must not be accepted for good.
            records.retain(|record| record.rule != unsupported::RULE.id);
            let key = |it: &Record| (it.path.clone(), it.fingerprint.clone(), it.every_store);
            let known: BTreeSet<_> = records.iter().map(key).collect();
            records.extend(old.into_iter().filter(|record| !known.contains(&key(record))));
        }
        file::write(&path, records)
    }
}

fn record(findings: &mut [Triaged], baseline: &Path, records: &Mutex<BTreeSet<Record>>) {
    let folder = files::folder_of(baseline);
    let mut names = RelativeNames::new(&folder);
    for found in findings.iter_mut().filter(|found| found.is_active()) {
        let record = Record {
            path: names.of(&found.place.position().path).to_string(),
            rule: found.rule.clone(),
            fingerprint: found.baseline_key.to_string(),
            risk: found.risk,
            message: found.message.clone(),
            every_store: false,
        };
        lock(records).insert(record);
        found.suppression = Some(Suppression::Baseline);
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
