//! Splicing copies an access into each caller. This tells which points are copies of one access.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use super::facts::PositionId;
use super::flow::Flow;
use super::graph::{Access, Address, Anchor, Kind};
use super::link::UnitId;
use super::rules::{PointId, UsageId};
use super::usages::Usages;
use super::uses::Uses;
use super::world::World;

/// How finely accesses are told apart.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Granularity {
    /// By all that a report shows of them, or ranks them by.
    Place,
    Usage,
    /// Only by what the rules ask of them.
    Role,
}

#[derive(PartialEq, Eq, Hash)]
enum Likeness {
    Place(SmallVec<[(UnitId, PositionId); 2]>, UsageId, Option<Address>, Uses, [bool; 2]),
    /// An access of a standard library's that no call of the user's leads to yet.
    Point(PointId),
    Usage(UsageId, Option<Address>),
    Role([bool; 3]),
}

/// The address of an access, if that is the same in every call.
pub fn global_address(access: &Access) -> Option<Address> {
    access.address.filter(|address| matches!(address.anchor, Anchor::Symbol(_)))
}

#[derive(Clone, Copy)]
pub struct Copies<'a> {
    pub world: &'a World<'a, 'a>,
    pub flow: &'a Flow<'a>,
    pub usages: &'a Usages<'a>,
}

impl Copies<'_> {
    /// The wanted accesses, each as its points.
    pub fn of(
        &self,
        granularity: Granularity,
        is_wanted: impl Fn(&Access, UsageId) -> bool,
    ) -> Vec<Vec<PointId>> {
        let mut groups = IndexMap::<_, Vec<_>, FxBuildHasher>::default();
        for (point, access) in self.flow.accesses() {
            let usage = self.usages.at[&point];
            if is_wanted(access, usage) {
                groups.entry(self.likeness(point, access, granularity)).or_default().push(point);
            }
        }
        groups.into_values().collect()
    }

    fn likeness(&self, point: PointId, access: &Access, granularity: Granularity) -> Likeness {
        let (usages, usage) = (self.usages, self.usages.at[&point]);
        // Any number of calls may stand for what unseen code does, so one of them is enough.
        let is_guess = access.kind == Kind::Guess;
        if is_guess || granularity == Granularity::Role {
            return Likeness::Role([is_guess, usages.is_observed(usage), usages.has_peer(usage)]);
        }
        if granularity == Granularity::Usage {
            return Likeness::Usage(usage, global_address(access));
        }
        let sites = self.world.sites.chain(access.site);
        let mut sites: SmallVec<_> =
            sites.filter_map(|site| Some((site.unit, site.at.position?))).collect();
        sites.drain(..sites.len().saturating_sub(access.wrappers + 1));
        if sites.is_empty() {
            return Likeness::Point(point);
        }
        let marks = [access.is_unsure, access.is_fresh];
        Likeness::Place(sites, usage, global_address(access), access.uses, marks)
    }
}
