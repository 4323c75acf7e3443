//! Chooses where fences go in compiled code, and writes them into copies of its sources.

use std::path::Path;
use std::sync::Arc;

use indexmap::IndexSet;
use similar::{Algorithm, DiffOp};

use super::repaired::Edit;
use crate::cli::files;
use crate::lints::finding::Finding;
use crate::report::Failure;
use crate::sorted::{VecMap, VecSet};
use crate::source::{FileId, Position, Source, Span};
use crate::toolchain;

/// The sources with the fences that were added so far.
#[derive(Default)]
pub struct EditedSources {
    edits: VecMap<Arc<Path>, Edit>,
    /// In the files as they were.
    pub fences: VecSet<Position>,
    pub refusals: IndexSet<Failure>,
}

impl EditedSources {
    pub fn sources(&self) -> Vec<Source> {
        self.edits.iter().map(|(path, edit)| Source::from_text(&**path, &edit.text)).collect()
    }

    pub fn into_edits(self) -> Vec<Edit> {
        self.edits.into_values().collect()
    }

    /// For each pair, the innermost statement that holds its store, does not lead to its load, and
    /// can be followed by a fence.
    pub fn after_stores(
        &mut self,
        pairs: &[&Finding],
        mut is_editable: impl FnMut(&Path) -> bool,
    ) -> VecSet<Position> {
        let choices: IndexSet<Vec<_>> =
            pairs.iter().map(|pair| statements_of_store(pair)).collect();
        let all = choices.iter().flatten().copied().filter(|at| is_editable(&at.path));
        let verdicts = self.try_each(&all.cloned().collect());
        let mut sites = VecSet::new();
        for choices in &choices {
            let verdicts = || choices.iter().filter_map(|&at| Some((at, verdicts.get(at)?)));
            match verdicts().find(|(at, verdict)| verdict.is_ok() && !self.has_fence(at)) {
                Some((at, _)) => drop(sites.insert(at.clone())),
                None => self.refusals.extend(verdicts().find_map(|it| it.1.clone().err())),
            }
        }
        sites
    }

    /// Whether a fence can be written at each site.
    pub fn try_each(&self, sites: &VecSet<Position>) -> VecMap<Position, Result<(), Failure>> {
        let mut verdicts = VecMap::new();
        for (path, sites) in by_file(sites) {
            let in_file: Vec<_> = match self.current(path) {
                Ok(source) => toolchain::try_fences(&source, &spans(&sites))
                    .into_iter()
                    .map(|verdict| verdict.map_err(|error| Failure::in_source(&source, error)))
                    .collect(),
                Err(failure) => vec![Err(failure); sites.len()],
            };
            verdicts.extend(sites.into_iter().cloned().zip(in_file));
        }
        verdicts
    }

    /// The `sites` are positions in the sources as they now are.
    pub fn add(&mut self, sites: &VecSet<Position>) -> Result<(), Failure> {
        let fences: Vec<_> = sites.iter().map(|at| self.before_edits(at)).collect();
        self.fences.extend(fences);
        for (path, sites) in by_file(sites) {
            let source = self.current(path)?;
            let text = toolchain::insert_fences(&source, &spans(&sites))
                .map_err(|error| Failure::in_source(&source, error))?;
            let source = self.edits.remove(path).map_or(source, |edit| edit.source);
            self.edits.insert(path.clone(), Edit { source, text });
        }
        Ok(())
    }

    fn has_fence(&self, at: &Position) -> bool {
        self.fences.contains(&self.before_edits(at))
    }

    fn current(&self, path: &Path) -> Result<Source, Failure> {
        match self.edits.get(path) {
            Some(edit) => Ok(Source::from_text(path, &edit.text)),
            None => files::read_source(path),
        }
    }

    fn before_edits(&self, at: &Position) -> Position {
        let Some(edit) = self.edits.get(&at.path) else { return at.clone() };
        let [old, new] = [&edit.source.text, &edit.text].map(|it| it.lines().collect::<Vec<_>>());
        let index = (at.line as usize).saturating_sub(1);
        let changes = similar::capture_diff_slices(Algorithm::Myers, &old, &new);
        let within = |change: &DiffOp| change.old_range().start + index - change.new_range().start;
        let old_index =
            changes.iter().find(|it| it.new_range().contains(&index)).map_or(index, within);
        Position::at(at.path.clone(), old_index as u32 + 1, at.column)
    }
}

/// The store's own statement, and then the calls that return before the load runs.
fn statements_of_store(pair: &Finding) -> Vec<&Position> {
    let Some(store) = &pair.store else { return Vec::new() };
    let leads_to_load = |at: &&Position| pair.place.callers().iter().any(|it| it.position == **at);
    let calls =
        store.callers().iter().map(|call| &call.position).take_while(|at| !leads_to_load(at));
    std::iter::once(store.position()).chain(calls).collect()
}

fn by_file(sites: &VecSet<Position>) -> VecMap<&Arc<Path>, Vec<&Position>> {
    let mut files = VecMap::<_, Vec<_>>::new();
    sites.iter().for_each(|at| files.entry(&at.path).or_default().push(at));
    files
}

fn spans(sites: &[&Position]) -> Vec<Span> {
    sites.iter().map(|at| Span::at(FileId::INPUT, at.line, at.column)).collect()
}
