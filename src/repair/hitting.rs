//! Smallest hitting sets, by branch and bound over each independent part.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use index_vec::IndexVec;
use petgraph::unionfind::UnionFind;
use rustc_hash::{FxHashMap, FxHashSet};

use super::sites::SiteId;
use crate::sorted::{Sort, VecMap, VecSet};

/// How many set members the exact search of one part may look at.
const MAX_WORK: usize = 2_000_000;

/// Sorted sets of sites, each of which needs a fence.
#[derive(Debug, Default)]
pub struct Demands {
    sets: BTreeSet<Vec<SiteId>>,
}

#[derive(Debug, Default, PartialEq, Eq)]
pub struct Solution {
    /// Sorted.
    pub sites: Vec<SiteId>,
    /// Equal to their number, unless the search gave up.
    pub lower_bound: usize,
}

impl Demands {
    /// Whether the set is new and can be hit.
    pub fn add(&mut self, sites: Vec<SiteId>) -> bool {
        !sites.is_empty() && self.sets.insert(sites)
    }

    /// The fewest sites that hit every set; among those the cheapest.
    pub fn solve(&self, costs: &IndexVec<SiteId, u32>) -> Solution {
        let mut solution = Solution::default();
        for sets in self.parts(costs) {
            let mut search = Search { costs, best: greedy(&sets), chosen: Vec::new(), work: 0 };
            let fewest = search.bound(&sets).fences;
            search.branch(sets);
            solution.lower_bound += if search.work < MAX_WORK { search.best.len() } else { fewest };
            solution.sites.extend(search.best);
        }
        solution.sites.order();
        solution
    }

    /// Groups of sets that share no site. Of the sites that lie in just the same sets, only the
    /// cheapest is kept. Within a set, the site in most sets comes first.
    fn parts(&self, costs: &IndexVec<SiteId, u32>) -> impl Iterator<Item = Vec<Vec<SiteId>>> {
        let mut memberships: VecMap<SiteId, Vec<usize>> = VecMap::new();
        for (index, set) in self.sets.iter().enumerate() {
            set.iter().for_each(|&site| memberships.entry(site).or_default().push(index));
        }
        let mut sites: Vec<_> = memberships.iter().collect();
        sites.order_by_key(|&(&site, sets)| (Reverse(sets.len()), costs[site]));

        let mut seen = FxHashSet::default();
        let mut sets = vec![Vec::new(); self.sets.len()];
        let mut linked = UnionFind::new(sets.len());
        for (&site, members) in sites.into_iter().filter(|(_, members)| seen.insert(*members)) {
            for &index in members {
                sets[index].push(site);
                linked.union(members[0], index);
            }
        }
        let mut parts: VecMap<_, Vec<_>> = VecMap::new();
        for (part, set) in linked.into_labeling().into_iter().zip(sets) {
            parts.entry(part).or_default().push(set);
        }
        parts.into_values()
    }
}

/// Hits each set that is still unhit with its first site, then drops the sites that became spare.
fn greedy(sets: &[Vec<SiteId>]) -> Vec<SiteId> {
    let mut chosen = VecSet::new();
    for set in sets {
        if !set.iter().any(|site| chosen.contains(site)) {
            chosen.insert(set[0]);
        }
    }
    let mut hits = vec![0; sets.len()];
    let mut memberships: FxHashMap<_, Vec<_>> = FxHashMap::default();
    for (index, set) in sets.iter().enumerate() {
        for site in set.iter().filter(|site| chosen.contains(site)) {
            hits[index] += 1;
            memberships.entry(*site).or_default().push(index);
        }
    }
    chosen.retain(|site| {
        let needed = memberships[site].iter().any(|&index| hits[index] == 1);
        memberships[site].iter().for_each(|&index| hits[index] -= usize::from(!needed));
        needed
    });
    chosen.into_iter().collect()
}

/// Fewer fences are better, and then a lower cost.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Price {
    fences: usize,
    cost: u32,
}

struct Search<'a> {
    costs: &'a IndexVec<SiteId, u32>,
    best: Vec<SiteId>,
    chosen: Vec<SiteId>,
    work: usize,
}

impl Search<'_> {
    /// Extends the current choice in every way that hits `unhit` and could beat the best.
    fn branch(&mut self, mut unhit: Vec<Vec<SiteId>>) {
        unhit.order_by_key(Vec::len);
        let (chosen, needed) = (self.price(&self.chosen), self.bound(&unhit));
        let least =
            Price { fences: chosen.fences + needed.fences, cost: chosen.cost + needed.cost };
        if least >= self.price(&self.best) {
            return;
        }
        let Some(smallest) = unhit.first().cloned() else {
            return self.best.clone_from(&self.chosen);
        };
        for site in smallest {
            self.work += unhit.iter().map(Vec::len).sum::<usize>();
            if self.work >= MAX_WORK {
                return;
            }
            self.chosen.push(site);
            self.branch(unhit.iter().filter(|set| !set.contains(&site)).cloned().collect());
            self.chosen.pop();
            // Every choice with this site has now been tried.
            unhit.iter_mut().for_each(|set| set.retain(|&other| other != site));
        }
    }

    fn price(&self, sites: &[SiteId]) -> Price {
        Price { fences: sites.len(), cost: sites.iter().map(|&site| self.costs[site]).sum() }
    }

    /// The least that hitting `sets` can cost: disjoint sets need a site each.
    fn bound(&self, sets: &[Vec<SiteId>]) -> Price {
        let mut taken = FxHashSet::default();
        let mut cheapest = Vec::new();
        for set in sets {
            if set.iter().all(|site| !taken.contains(site)) {
                taken.extend(set.iter().copied());
                cheapest.extend(set.iter().min_by_key(|&&site| self.costs[site]));
            }
        }
        self.price(&cheapest)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn solutions_match_brute_force() {
        const SITES: usize = 9;
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..500 {
            let costs: IndexVec<SiteId, _> = (0..SITES).map(|_| random.u32(..3)).collect();
            let members =
                |mask: u32| costs.indices().filter(move |site| mask >> site.index() & 1 == 1);
            let price =
                |sites: Vec<SiteId>| (sites.len(), sites.iter().map(|&s| costs[s]).sum::<u32>());
            let mut demands = Demands::default();
            for _ in 0..random.usize(..12) {
                demands.add(members(random.u32(..) & random.u32(..)).collect());
            }
            let hits = |sites: &Vec<_>| {
                demands.sets.iter().all(|set| set.iter().any(|s| sites.contains(s)))
            };

            let choices = (0..1 << SITES).map(|mask| members(mask).collect());
            let Solution { sites, lower_bound } = demands.solve(&costs);
            assert!(hits(&sites) && lower_bound == sites.len());
            assert_eq!(Some(price(sites)), choices.filter(hits).map(price).min());
        }
    }
}
