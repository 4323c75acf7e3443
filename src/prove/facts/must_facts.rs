//! Turns invariants into facts. What one analysis shows stays known for the next.

use std::collections::BTreeSet;

use super::ids::{ReadGroupId, SiteId, WriteGroupId};
use super::{Access, Extraction};
use crate::program::{Notion, Program, StepId};
use crate::prove::domains::Lattice;
use crate::prove::invariants::{Commutation, Invariants, PerCopyForms, Setting};

/// The accesses outside blocks whose commutation is worth the effort. Both are sorted.
#[derive(Clone, Copy)]
pub struct OpenAccesses<'a> {
    pub writes: &'a [StepId],
    pub reads: &'a [StepId],
}

/// What holds in every SC run, so that stopping early is always sound. Each site and group here is
/// a single step.
#[derive(Default)]
pub struct MustFacts {
    accesses: Vec<Access>,
    dead: BTreeSet<StepId>,
    apart: BTreeSet<(SiteId, SiteId)>,
    agree: BTreeSet<(SiteId, SiteId)>,
    tolerates: BTreeSet<(SiteId, SiteId)>,
    excludes: BTreeSet<(WriteGroupId, SiteId)>,
    stalls: BTreeSet<(StepId, ReadGroupId)>,
    steady: BTreeSet<(StepId, ReadGroupId)>,
    /// A budget ran out before every pair was looked at.
    pub cut_short: bool,
}

impl MustFacts {
    pub fn of_text(program: &Program) -> Self {
        Self { accesses: Access::all_in(program), ..Self::default() }
    }

    /// All the facts, now that `invariants` are known too.
    pub fn learn(
        &mut self,
        setting: &Setting,
        invariants: &dyn Invariants,
        open: OpenAccesses,
        notion: Notion,
    ) -> Extraction {
        let Setting { program, flow, .. } = setting;
        self.sharpen_accesses(setting, invariants);
        self.cut_short |= self.find_exclusions(setting, invariants, open.writes).is_none();
        let mut extraction = Extraction::of(program, flow, &self.accesses, notion);
        let facts = &mut extraction.facts;
        facts.dead.extend(&self.dead);
        if extraction.exact_sites {
            self.cut_short |=
                self.find_commutations(setting, invariants, open, &facts.overlap).is_none();
            facts.apart.extend(&self.apart);
            facts.agree.extend(&self.agree);
            facts.tolerates.extend(&self.tolerates);
        }
        if extraction.exact_sites && extraction.exact_writes {
            facts.excludes.extend(&self.excludes);
        }
        if extraction.exact_reads {
            self.cut_short |= self.find_shields(setting, invariants, open).is_none();
            facts.stalls.extend(&self.stalls);
            facts.steady.extend(&self.steady);
        }
        extraction
    }

    fn sharpen_accesses(&mut self, setting: &Setting, invariants: &dyn Invariants) {
        let (program, forms) = (setting.program, PerCopyForms::of(setting, invariants));
        self.dead.extend(program.steps.indices().filter(|&step| !invariants.runs(step)));
        self.accesses.retain_mut(|access| {
            let Some(summary) = invariants.summary(access.step) else { return false };
            access.index = access.index.meet(&summary.index);
            access.value = access.value.meet(&summary.value);
            access.per_copy = forms.index_of(setting, invariants, access.step);
            true
        });
    }

    fn find_commutations(
        &mut self,
        setting: &Setting,
        invariants: &dyn Invariants,
        open: OpenAccesses,
        overlaps: &[(SiteId, SiteId)],
    ) -> Option<()> {
        let mut work = setting.budget();
        // A pair is followed by its mirror image, which has the same answer if both are asked about.
        let mut latest = None;
        for &pair @ (SiteId(subject), SiteId(other)) in overlaps {
            let wanted =
                [open.writes, open.reads].iter().any(|s| s.binary_search(&subject).is_ok());
            if wanted && !self.apart.contains(&pair) {
                let commutation = match latest {
                    Some((mirror, commutation)) if mirror == (pair.1, pair.0) => commutation,
                    _ => invariants.commutation(setting, subject, other, &mut work)?,
                };
                latest = Some((pair, commutation));
                match commutation {
                    Commutation::Apart => self.apart.insert(pair),
                    Commutation::Agree => self.agree.insert(pair),
                    Commutation::Tolerates => self.tolerates.insert(pair),
                    Commutation::Unknown => continue,
                };
            }
        }
        Some(())
    }

    fn find_exclusions(
        &mut self,
        setting: &Setting,
        invariants: &dyn Invariants,
        writes: &[StepId],
    ) -> Option<()> {
        let (program, mut work) = (setting.program, setting.budget());
        for &write in writes.iter().filter(|write| !self.dead.contains(write)) {
            let thread = program.thread_of(write);
            work.spend(self.accesses.len())?;
            for other in
                self.accesses.iter().filter(|other| program.concurrent(thread, other.thread))
            {
                if invariants.excludes(write, other.step, &mut work)? {
                    self.excludes.insert((WriteGroupId(write), SiteId(other.step)));
                }
            }
        }
        Some(())
    }

    fn find_shields(
        &mut self,
        setting: &Setting,
        invariants: &dyn Invariants,
        open: OpenAccesses,
    ) -> Option<()> {
        let mut work = setting.budget();
        for &write in open.writes.iter().filter(|&&write| invariants.runs(write)) {
            for (read, reached) in invariants.loads_during_delay(setting, write, &mut work)? {
                if !reached {
                    self.stalls.insert((write, ReadGroupId(read)));
                } else if invariants.is_steady(setting, write, read) {
                    self.steady.insert((write, ReadGroupId(read)));
                }
            }
        }
        Some(())
    }
}
