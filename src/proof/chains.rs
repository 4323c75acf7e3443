//! Reads one short chain per open pair out of the rules' results, to show and to steer the search.
//! No verdict depends on it.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::facts::Facts;
use crate::program::{Flow, Program, StepId};
use crate::rules::{Clash, Derived, Leads, Precedes};

/// Longer chains are cut down to their two ends.
const LONGEST_CHAIN: usize = 64;

/// For each site that leads to a write group: its distance, and the next site on the way.
type Routes = FxHashMap<StepId, (usize, Option<StepId>)>;

pub struct Chains<'a> {
    program: &'a Program,
    flow: &'a Flow,
    facts: &'a Facts,
    derived: &'a Derived,
    clashes: Sorted,
    /// `Precedes`, reversed.
    follows: Sorted,
    routes: FxHashMap<StepId, Routes>,
}

/// A binary relation, to be looked up by its first column.
struct Sorted(Vec<(StepId, StepId)>);

impl Sorted {
    fn new(pairs: impl Iterator<Item = (StepId, StepId)>) -> Self {
        let mut pairs: Vec<_> = pairs.collect();
        pairs.sort_unstable();
        Self(pairs)
    }

    fn of(&self, key: StepId) -> impl Iterator<Item = StepId> {
        let rest = &self.0[self.0.partition_point(|pair| pair.0 < key)..];
        rest.iter().take_while(move |pair| pair.0 == key).map(|pair| pair.1)
    }
}

impl<'a> Chains<'a> {
    pub fn new(
        program: &'a Program,
        flow: &'a Flow,
        facts: &'a Facts,
        derived: &'a Derived,
    ) -> Self {
        let clashes = Sorted::new(derived.clash.iter().map(|&Clash(a, b)| (a, b)));
        let follows = Sorted::new(derived.precedes.iter().map(|&Precedes(a, b)| (b, a)));
        Self { program, flow, facts, derived, clashes, follows, routes: FxHashMap::default() }
    }

    pub fn between(&mut self, read: StepId, write: StepId) -> Vec<StepId> {
        let groups = &self.facts.write_group;
        let group = groups[groups.partition_point(|entry| entry.0 < write)].1;
        let (read, write) = (self.site(read).unwrap_or(read), self.site(write).unwrap_or(write));
        if !self.routes.contains_key(&group) {
            self.routes.insert(group, self.routes_to(group));
        }
        let routes = &self.routes[&group];
        let distance = |site: &StepId| routes.get(site).map_or(usize::MAX, |route| route.0);
        let first = self.clashes.of(read).take(LONGEST_CHAIN * LONGEST_CHAIN).min_by_key(distance);
        let next = |site: &StepId| routes.get(site).and_then(|route| route.1);
        let mut chain: Vec<_> = std::iter::successors(first, next).take(LONGEST_CHAIN).collect();
        if !chain.last().is_some_and(|&last| self.derived.clash.contains(&Clash(write, last))) {
            chain.truncate(1);
            chain.extend(self.clashes.of(write).next());
        }
        chain
    }

    fn site(&self, step: StepId) -> Option<StepId> {
        let at = self.facts.access.binary_search_by_key(&step, |access| access.0).ok()?;
        Some(self.facts.access[at].1)
    }

    fn routes_to(&self, group: StepId) -> Routes {
        let leads = |site: &StepId| self.derived.leads.contains(&Leads(group, *site));
        let ends = self.clashes.of(self.site(group).unwrap_or(group)).filter(leads);
        let mut pending: VecDeque<_> = ends.collect();
        let mut routes: Routes = pending.iter().map(|&site| (site, (0, None))).collect();
        let mut walked = FxHashSet::default();
        while let Some(site) = pending.pop_front() {
            let mut earlier = Vec::new();
            let mut points = vec![self.program.steps[site].from];
            while let Some(point) = points.pop() {
                if walked.insert(point) {
                    let entering = self.flow.incoming(point).iter();
                    earlier.extend(entering.clone().filter_map(|&step| self.site(step)));
                    points.extend(entering.map(|&step| self.program.steps[step].from));
                }
            }
            let route = (routes[&site].0 + 1, Some(site));
            for before in earlier.into_iter().chain(self.follows.of(site)).filter(leads) {
                routes.entry(before).or_insert_with(|| {
                    pending.push_back(before);
                    route
                });
            }
        }
        routes
    }
}
