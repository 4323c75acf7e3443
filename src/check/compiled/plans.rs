//! Which slices may give a witness or a proof for the pairs that the summaries leave open.

use indexmap::IndexMap;

use super::effort::is_small;
use crate::code::summary::{Findings, Function, Mark, Reach};
use crate::sorted::Sort;

pub struct Plan {
    /// `None` for a program with a `main`.
    pub entries: Option<Vec<Function>>,
    /// About how many operations it has once its calls are inlined.
    pub size: usize,
    /// The pairs that it speaks of, by their indices.
    pub pairs: Vec<usize>,
    /// It has all threads that can touch their cells.
    pub is_complete: bool,
    /// It has all entry points of the program.
    pub is_whole: bool,
}

impl Plan {
    fn of_library(entries: Vec<Function>, pairs: Vec<usize>, is_complete: bool) -> Self {
        let size = entries.iter().fold(0usize, |sum, function| sum.saturating_add(function.size));
        Self { entries: Some(entries), size, pairs, is_complete, is_whole: false }
    }
}

/// Those for high-risk pairs come first, and of the others the smallest.
pub fn plans(findings: &Findings) -> Vec<Plan> {
    let Findings { pairs, clusters, outline, .. } = findings;
    // The inliner knows nothing of peers, so it can only add a witness among the code's own threads.
    let can_tell = |&at: &usize| {
        let pair = &pairs[at];
        pair.reach == Reach::WithinCall
            && (!pair.marks.contains(&Mark::Peer) || !pair.other_side.is_empty())
    };
    let open: Vec<_> = (0..pairs.len()).filter(can_tell).collect();
    let looks_for_plain_races = outline.shares_plain_data && is_small(outline);
    if outline.has_main {
        let is_wanted = !open.is_empty() || looks_for_plain_races;
        let plan = Plan {
            entries: None,
            size: outline.sliced,
            pairs: open,
            is_complete: true,
            is_whole: true,
        };
        return Vec::from_iter(is_wanted.then_some(plan));
    }
    let (mut by_cluster, mut by_callers) = <(IndexMap<_, Vec<_>>, IndexMap<_, Vec<_>>)>::default();
    for &at in &open {
        by_cluster.entry(pairs[at].cluster).or_default().push(at);
        // The two sides of a handshake are enough for a witness.
        let mut callers = pairs[at].callers.clone();
        callers.order();
        callers.dedup();
        let is_part = callers.len() < clusters[pairs[at].cluster].entry_points.len();
        if pairs[at].is_high && !pairs[at].other_side.is_empty() && is_part {
            by_callers.entry(callers).or_default().push(at);
        }
    }
    // Only the functions that hand a callback out show how it is run.
    let has_callbacks = by_cluster.keys().any(|&id| clusters[id].has_callbacks);
    let whole = (looks_for_plain_races || has_callbacks && is_small(outline)).then(|| {
        let everything = clusters.iter().flat_map(|cluster| cluster.entry_points.clone());
        Plan { is_whole: true, ..Plan::of_library(everything.collect(), open, true) }
    });
    let of_clusters = by_cluster.into_iter().map(|(id, pairs)| {
        Plan::of_library(clusters[id].entry_points.clone(), pairs, !clusters[id].has_callbacks)
    });
    let of_handshakes = by_callers.into_iter().map(|it| Plan::of_library(it.0, it.1, false));
    let mut plans: Vec<_> = of_clusters.chain(of_handshakes).chain(whole).collect();
    plans.retain(|plan| plan.entries.as_ref().is_some_and(|entries| !entries.is_empty()));
    plans.order_by_key(|plan| {
        let is_high = plan.pairs.iter().any(|&at| pairs[at].is_high);
        (!is_high, !is_high && !plan.is_complete, plan.size)
    });
    plans
}
