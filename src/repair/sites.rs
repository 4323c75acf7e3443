//! The places where a fence can be written.

use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashMap;

use super::loops::nesting_depths;
use crate::id::define_id;
use crate::program::{FenceKind, Flow, Op, PointId, Program, StepId, Walk};
use crate::sorted::Sort;
use crate::source::Span;

define_id! {
    /// A place in the source, numbered in the order of the text.
    SiteId
}

pub struct Sites<'a> {
    program: &'a Program,
    spans: IndexVec<SiteId, Span>,
    /// How many loops lie around each site.
    costs: IndexVec<SiteId, u32>,
    at: IndexVec<PointId, Option<SiteId>>,
}

impl<'a> Sites<'a> {
    pub fn of(program: &'a Program, flow: &Flow) -> Self {
        let offered = || program.points.iter().map(|it| it.fence_site.filter(|_| !it.in_block));
        let mut spans: IndexVec<SiteId, _> = offered().flatten().collect();
        spans.raw.order();
        spans.raw.dedup();
        let at: IndexVec<PointId, _> =
            offered().map(|span| spans.binary_search(&span?).ok()).collect();
        let mut costs = index_vec![0; spans.len()];
        for (site, depth) in at.iter().zip(nesting_depths(program, flow)) {
            site.iter().for_each(|&site| costs[site] = depth.max(costs[site]));
        }
        Self { program, spans, costs, at }
    }

    pub fn span(&self, site: SiteId) -> Span {
        self.spans[site]
    }

    pub fn costs(&self) -> &IndexVec<SiteId, u32> {
        &self.costs
    }

    /// The sites that serve any of `points`, sorted.
    pub fn among(&self, points: &[PointId]) -> Vec<SiteId> {
        let mut sites: Vec<_> = points.iter().filter_map(|&point| *self.at.get(point)?).collect();
        sites.order();
        sites.dedup();
        sites
    }

    /// The program with a fence at each of the sorted `sites`. Its ids extend the original's. It
    /// has no gaps, which no fence could mend.
    pub fn fenced(&self, sites: &[SiteId]) -> Program {
        let mut program = Program { gaps: Vec::new(), ..self.program.clone() };
        let mut after_fence = FxHashMap::default();
        for (point, site) in self.at.iter_enumerated() {
            if let Some(site) = site.filter(|site| sites.binary_search(site).is_ok()) {
                let after = program.add_point(program.points[point].thread, false);
                program.add_step(
                    point,
                    after,
                    Op::Fence(FenceKind::Written),
                    self.span(site).into(),
                );
                after_fence.insert(point, after);
            }
        }
        for step in program.steps.iter_mut().take(self.program.steps.len()) {
            step.from = after_fence.get(&step.from).copied().unwrap_or(step.from);
        }
        program
    }

    /// The first site on each way from a buffered store: the repair that needs no analysis.
    pub fn after_stores(&self, flow: &Flow) -> Vec<SiteId> {
        let program = self.program;
        let stores = program.steps.iter().filter(|step| step.op.is_write());
        let mut stops: Vec<_> =
            stores.map(|step| step.to).filter(|&point| !program.points[point].in_block).collect();
        let has_no_site = |step: StepId| self.at[program.steps[step].from].is_none();
        let walk = Walk::forwards(program, flow, stops.clone()).through(&has_no_site);
        stops.extend(walk.map(|visit| program.steps[visit.step].to));
        self.among(&stops)
    }
}

/// The points on a shortest way from `write` to `read` that drains nothing.
pub fn shortest_window(
    program: &Program,
    flow: &Flow,
    write: StepId,
    read: StepId,
) -> Vec<PointId> {
    let (first, last) = (program.steps[write].to, program.steps[read].from);
    let mut onward = FxHashMap::from_iter([(last, None)]);
    let mut walk = Walk::backwards(program, flow, [last]);
    while !onward.contains_key(&first) {
        let Some(visit) = walk.next() else { return Vec::new() };
        let step = &program.steps[visit.step];
        onward.entry(step.from).or_insert(Some(step.to));
    }
    std::iter::successors(Some(first), |point| onward[point]).collect()
}
