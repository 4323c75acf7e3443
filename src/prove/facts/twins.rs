//! Stores whose chains are certain to be the same, so that the rules need seek them only once.

use rustc_hash::FxHashMap;

use super::Facts;
use super::ids::{SiteId, WriteGroupId};
use crate::program::{Program, StepId};

/// Puts the stores of a thread in one write group if the facts relate them to the same accesses.
/// Each site and each write group must be one step. No pair is opened or closed by this.
pub fn merge_twin_stores(facts: &mut Facts, program: &Program) {
    let Facts { overlap, same_value, apart, agree, tolerates, excludes, write_group, .. } = facts;
    let mut partners: FxHashMap<StepId, [Vec<SiteId>; 6]> =
        write_group.iter().map(|&(write, _)| (write, Default::default())).collect();
    let mut add = |relation: usize, access, other| {
        partners.entry(access).and_modify(|lists| lists[relation].push(other));
    };
    excludes.iter().for_each(|&(writes, other)| add(0, writes.0, other));
    for (number, relation) in (1..).zip([overlap, same_value, apart, agree, tolerates]) {
        relation.iter().for_each(|&(site, other)| add(number, site.0, other));
    }
    let mut leaders = FxHashMap::default();
    for (write, group) in write_group {
        let alike = (program.thread_of(*write), &partners[write]);
        *group = *leaders.entry(alike).or_insert(WriteGroupId(*write));
    }
}
