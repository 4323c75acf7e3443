//! Reads one short chain per open pair out of the rules' results, to show and to steer the search.
//! No verdict depends on it.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::program::{Flow, PointId, Program, StepId};
use crate::prove::facts::{Facts, SiteId, WriteGroupId};
use crate::prove::rules::{Clash, Derived, Leads, Precedes};
use crate::sorted::Sort;

/// Longer chains are cut down to their two ends.
const LONGEST_CHAIN: usize = 64;

/// The sites that lead to one write group, found from the nearest outwards as far as needed.
#[derive(Default)]
struct Routes {
    /// For each site, its distance and the next site on the way.
    known: FxHashMap<SiteId, (usize, Option<SiteId>)>,
    /// The sites at the greatest distance so far.
    frontier: Vec<SiteId>,
    walked: FxHashSet<PointId>,
}

pub struct Chains<'a> {
    program: &'a Program,
    flow: &'a Flow,
    facts: &'a Facts,
    derived: &'a Derived,
    clashes: Sorted,
    /// `Precedes`, reversed.
    follows: Sorted,
    routes: FxHashMap<WriteGroupId, Routes>,
}

/// A binary relation, to be looked up by its first column.
struct Sorted(Vec<(SiteId, SiteId)>);

impl Sorted {
    fn new(pairs: impl Iterator<Item = (SiteId, SiteId)>) -> Self {
        let mut pairs: Vec<_> = pairs.collect();
        pairs.order();
        Self(pairs)
    }

    fn of(&self, key: SiteId) -> impl Iterator<Item = SiteId> {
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
        let (read, write) =
            (self.site(read).unwrap_or(SiteId(read)), self.site(write).unwrap_or(SiteId(write)));
        let mut routes = self.routes.remove(&group).unwrap_or_else(|| self.ends_of(group));
        let starts = || self.clashes.of(read).take(LONGEST_CHAIN * LONGEST_CHAIN);
        while !routes.frontier.is_empty() && !starts().any(|site| routes.known.contains_key(&site))
        {
            self.extend(&mut routes, group);
        }
        let distance = |site: &SiteId| routes.known.get(site).map_or(usize::MAX, |route| route.0);
        let first = starts().min_by_key(distance);
        let next = |site: &SiteId| routes.known.get(site).and_then(|route| route.1);
        let mut chain: Vec<_> = std::iter::successors(first, next).take(LONGEST_CHAIN).collect();
        if !chain.last().is_some_and(|&last| self.derived.clash.contains(&Clash(write, last))) {
            chain.truncate(1);
            chain.extend(self.clashes.of(write).next());
        }
        self.routes.insert(group, routes);
        chain.into_iter().map(|site| site.0).collect()
    }

    fn site(&self, step: StepId) -> Option<SiteId> {
        let at = self.facts.access.binary_search_by_key(&step, |access| access.0).ok()?;
        Some(self.facts.access[at].1)
    }

    fn leads(&self, group: WriteGroupId, site: SiteId) -> bool {
        self.derived.leads.contains(&Leads(group, site))
    }

    fn ends_of(&self, group: WriteGroupId) -> Routes {
        let clashes = self.clashes.of(self.site(group.0).unwrap_or(SiteId(group.0)));
        let frontier: Vec<_> = clashes.filter(|&site| self.leads(group, site)).collect();
        let known = frontier.iter().map(|&site| (site, (0, None))).collect();
        Routes { known, frontier, ..Routes::default() }
    }

    /// Finds the sites that lie one edge further out.
    fn extend(&self, routes: &mut Routes, group: WriteGroupId) {
        let (mut earlier, mut points) = (Vec::new(), Vec::new());
        for site in std::mem::take(&mut routes.frontier) {
            points.push(self.program.steps[site.0].from);
            while let Some(point) = points.pop() {
                if routes.walked.insert(point) {
                    let entering = self.flow.incoming(point).iter();
                    earlier.extend(entering.clone().filter_map(|&step| self.site(step)));
                    points.extend(entering.map(|&step| self.program.steps[step].from));
                }
            }
            let route = (routes.known[&site].0 + 1, Some(site));
            for before in earlier.drain(..).chain(self.follows.of(site)) {
                if !routes.known.contains_key(&before) && self.leads(group, before) {
                    routes.known.insert(before, route);
                    routes.frontier.push(before);
                }
            }
        }
    }
}
