//! Stores whose chains are certain to be the same, so that the rules need seek them only once.

use rustc_hash::FxHashMap;

use super::Facts;
use crate::program::{Program, StepId};

/// Puts the stores of a thread in one write group if the facts relate them to the same accesses.
/// Each site and each write group must be one step. No pair is opened or closed by this.
pub fn merge_twin_stores(facts: &mut Facts, program: &Program) {
    let Facts { overlap, same_value, apart, agree, tolerates, excludes, write_group, .. } = facts;
    let mut partners: FxHashMap<StepId, [Vec<StepId>; 6]> =
        write_group.iter().map(|&(write, _)| (write, Default::default())).collect();
    for (at, relation) in
        [overlap, same_value, apart, agree, tolerates, excludes].iter().enumerate()
    {
        for (access, other) in relation.iter() {
            if let Some(lists) = partners.get_mut(access) {
                lists[at].push(*other);
            }
        }
    }
    let mut leaders = FxHashMap::default();
    for (write, group) in write_group {
        *group = *leaders.entry((program.thread_of(*write), &partners[write])).or_insert(*write);
    }
}
