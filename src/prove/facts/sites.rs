//! Sites, and which of them may touch the same cell.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::Facts;
use super::access::Access;
use super::granularity::Granularity;
use super::ids::SiteId;
use crate::program::Program;
use crate::prove::domains::Lattice;
use crate::sorted::Sort;

/// A pair of sites gives several tuples in several relations.
const TUPLES_PER_PAIR: usize = 8;

/// Adds `Access`, `Overlap`, `SameValue` and `NeverFeeds`, at the finest affordable granularity.
pub fn add_sites(
    facts: &mut Facts,
    program: &Program,
    accesses: &[Access],
    budget: usize,
) -> Granularity {
    for granularity in [Granularity::Step, Granularity::ThreadAndTarget, Granularity::Target] {
        let leaders = granularity.leaders(accesses.iter());
        let mut sites: Vec<Cow<Access>> = Vec::with_capacity(accesses.len());
        let mut positions = FxHashMap::<_, usize>::default();
        for (access, &leader) in accesses.iter().zip(&leaders) {
            if leader != access.step {
                absorb(sites[positions[&leader]].to_mut(), access);
                continue;
            }
            if granularity != Granularity::Step {
                positions.insert(leader, sites.len());
            }
            sites.push(Cow::Borrowed(access));
        }
        let mut sites: Vec<&Access> = sites.iter().map(AsRef::as_ref).collect();
        sites.order_by_key(|site| (site.target(), !site.writes, site.step));

        let mut pairs = 0;
        for_each_neighbourhood(&sites, |_, others| pairs += others.len());
        if pairs * TUPLES_PER_PAIR > budget && granularity != Granularity::Target {
            continue;
        }
        facts.access = accesses
            .iter()
            .zip(leaders)
            .map(|(a, site)| (a.step, SiteId(site), a.thread))
            .collect();
        for_each_neighbourhood(&sites, |site, others| {
            for other in others {
                // A site of the coarsest granularity may hold accesses of any thread.
                if granularity == Granularity::Target || may_race(program, site, other) {
                    relate(facts, site, other);
                }
            }
        });
        return granularity;
    }
    unreachable!("the coarsest granularity is always taken")
}

fn absorb(site: &mut Access, access: &Access) {
    site.index = site.index.join(&access.index);
    site.value = site.value.join(&access.value);
    site.per_copy = site.per_copy.filter(|_| site.per_copy == access.per_copy);
}

/// Visits each site with itself and the later ones that may share its cell, leaving out most
/// pairs of loads. The sites are sorted by target, stores first.
fn for_each_neighbourhood(sites: &[&Access], mut visit: impl FnMut(&Access, &[&Access])) {
    for region in sites.chunk_by(|a, b| a.region == b.region) {
        let (wide, exact) = region.split_at(region.partition_point(|s| s.index.single().is_none()));
        for (at, site) in wide.iter().enumerate() {
            visit(site, if site.writes { &region[at..] } else { exact });
        }
        for cell in exact.chunk_by(|a, b| a.index == b.index) {
            for (at, site) in cell.iter().enumerate().take_while(|(_, site)| site.writes) {
                visit(site, &cell[at..]);
            }
        }
    }
}

fn may_race(program: &Program, a: &Access, b: &Access) -> bool {
    let forms = a.per_copy.zip(b.per_copy);
    program.concurrent(a.thread, b.thread) && forms.is_none_or(|(a, b)| a.may_collide(b))
}

fn relate(facts: &mut Facts, a: &Access, b: &Access) {
    if !(a.writes || b.writes) || !a.index.intersects(&b.index) {
        return;
    }
    let same_value = a.value.single().is_some() && a.value == b.value;
    for (a, b) in [(a, b), (b, a)].into_iter().take(if a.step == b.step { 1 } else { 2 }) {
        let sites = (SiteId(a.step), SiteId(b.step));
        facts.overlap.push(sites);
        if same_value {
            facts.same_value.push(sites);
        }
        if !b.writes && !a.value.intersects(&b.value) {
            facts.never_feeds.push(sites);
        }
    }
}
