//! What the verdict covers, what it takes for granted, and what casts doubt on it.

use super::candidates::Candidates;
use super::facts::{Callee, Language};
use super::graph::Event;
use super::link::{Behaviour, SymbolId};
use super::pairs::Pairing;
use super::reach::Taken;
use super::results::Doubt;
use crate::code::effects::{Model, Sync};
use crate::code::{Coverage, Omission, OmissionKind, Options};
use crate::program::Assumption;
use crate::sorted::Sort;

pub fn coverage(pairing: &Pairing) -> Coverage {
    let (code, reach) = (pairing.world.code, pairing.world.reach);
    let is_shown = |function: SymbolId| {
        !code.symbol(function).standard && code.symbol(function).position.is_some()
    };
    let entries = pairing
        .entries
        .iter()
        .filter(|entry| is_shown(entry.function) || Some(entry.function) == reach.main);
    let mut entry_points: Vec<_> = entries.map(|entry| code.path(entry.function)).collect();
    entry_points.order();
    entry_points.dedup();
    let mut cells: Vec<_> = pairing.flow.accesses().flat_map(|(_, access)| &access.cells).collect();
    cells.order();
    cells.dedup();
    let mut fence_contracts: Vec<_> =
        reach.reached.iter().filter_map(|&id| code.fence_contract(id).cloned()).collect();
    fence_contracts.order();
    fence_contracts.dedup();
    Coverage {
        entry_points,
        functions: reach
            .reached
            .iter()
            .filter(|&&id| code.body(id).is_some() && is_shown(id))
            .count(),
        racing_cells: cells.len(),
        omissions: never_reached(pairing),
        fence_contracts,
        foreign_contracts: pairing.usages.foreign_contracts.iter().cloned().collect(),
    }
}

/// The user's functions that access an atomic or the like, and that no entry point leads to.
fn never_reached(pairing: &Pairing) -> Vec<Omission> {
    let (code, reach) = (pairing.world.code, pairing.world.reach);
    let (reached, unreached): (Vec<_>, Vec<_>) = code
        .symbols()
        .filter(|&id| code.is_own(id) && code.accesses_atomics(id))
        .partition(|id| reach.reached.contains(id));
    let line = |&id: &SymbolId| {
        let call = pairing.places.of_function(id);
        (call.path, call.line)
    };
    // Another instance of the same source may be reached.
    let mut seen: rustc_hash::FxHashSet<_> = reached.iter().map(line).collect();
    let omitted = unreached.into_iter().filter(|id| seen.insert(line(id))).map(|id| {
        let (path, line) = line(&id);
        let reason = format!("no entry point leads to `{}`", code.path(id));
        Omission { kind: OmissionKind::NeverReached, path: (*path).clone(), line, reason }
    });
    omitted.collect()
}

pub fn assumptions(pairing: &Pairing, options: &Options) -> Vec<Assumption> {
    let (code, reach) = (pairing.world.code, pairing.world.reach);
    let races = pairing.flow.accesses().next().is_some();
    let is_indirect = |&id: &SymbolId| match code.behaviour(id) {
        Behaviour::Body(body) => {
            body.calls().any(|call| matches!(call.callee, Callee::Pointer { .. }))
        }
        _ => false,
    };
    let calls = |model: Model| {
        let has_it = |id| matches!(code.behaviour(id), Behaviour::Known(it) if it == model);
        reach.reached.iter().any(|&id| code.is_function(id) && has_it(id))
    };
    let unwinds = code.units.iter().any(|(_, facts)| facts.language == Language::Rust)
        || !reach.catches && calls(Model::LibraryThrows);
    let locks = races && calls(Model::Sync(Sync::Lock));
    let sees_all = !reach.is_library() && !reach.calls_unseen;
    let assumed = [
        (Assumption::PlainAccessesDoNotRace, !options.plain_races),
        (Assumption::PointersKeepTheirTypes, races),
        (Assumption::FunctionsKeepTheirTypes, races && reach.reached.iter().any(is_indirect)),
        (Assumption::RunsStayInTheirArrays, races && pairing.world.seen.trusts_bounds),
        (Assumption::CallsSucceed, locks),
        (
            Assumption::OutsideMutexesAreNotRecursive,
            locks && !sees_all && !code.has_recursive_mutexes,
        ),
        (Assumption::ExchangeResultsStayInUse, races && pairing.world.seen.trusts_results),
        (Assumption::PeersLeaveStoredMembers, pairing.usages.rules_out_a_peer()),
        (Assumption::StandardLibraryCallsNothingRacing, races && extends_standard_library(pairing)),
        (Assumption::PanicsEndTheProgram, races && unwinds),
        (Assumption::UnseenCodeKeepsToWhatItIsGiven, races && pairing.world.seen.has_unseen_calls),
        (
            Assumption::UnseenCodeCallsOnlyUncalled,
            races && !reach.is_library() && reach.calls_unseen,
        ),
        (Assumption::CallersOrderTheirOwnAccesses, races && reach.is_library()),
    ];
    assumed.into_iter().filter_map(|(assumption, holds)| holds.then_some(assumption)).collect()
}

/// Whether the code has an allocator or a virtual method, which code without IR may call.
fn extends_standard_library(pairing: &Pairing) -> bool {
    let (code, reach) = (pairing.world.code, pairing.world.reach);
    let allocates = |id| code.body(id).is_some() && code.symbol(id).name.ends_with("__rust_alloc");
    let is_virtual = |(&id, taken): (&SymbolId, &Taken)| {
        !taken.slots.is_empty() && code.is_own(id) && pairing.world.to_synchronisation[id] < u8::MAX
    };
    code.symbols().any(allocates) || !reach.is_library() && reach.taken.iter().any(is_virtual)
}

pub fn doubts(pairing: &Pairing, candidates: &Candidates) -> Vec<Doubt> {
    let &Pairing { world, flow, usages, places, .. } = pairing;
    let unmodelled = candidates.doubts.iter().filter_map(|&point| {
        let Event::Unmodelled { function, .. } = *flow.event(point) else { return None };
        let reason = format!(
            "a store may be buffered at `{}`, which is not modelled",
            world.code.path(function)
        );
        Some(Doubt { place: places.place(&[point]).stack.swap_remove(0), reason })
    });
    // Such a store can be overtaken by later stores too, so any shared cell may show it.
    let is_shared = !usages.derived.races.is_empty();
    let streaming = world.streaming_stores.iter().filter(|_| is_shared).filter_map(|&site| {
        let reason =
            "a non-temporal store with no `sfence` after it keeps no order with other stores";
        Some(Doubt { place: places.of_site(site).into_iter().next()?, reason: reason.to_owned() })
    });
    let units = world.code.units.iter_enumerated();
    let assembly = units.filter(|(_, (unit, facts))| facts.has_racing_assembly && !unit.dependency);
    let assembly = assembly.map(|(unit, _)| {
        let reason = "assembly at file scope or in a naked function accesses memory, and is not \
                      followed";
        Doubt { place: places.top_of(unit), reason: reason.to_owned() }
    });
    let mut doubts: Vec<_> = unmodelled.chain(streaming).chain(assembly).collect();
    doubts.order_by(|a, b| a.place.cmp(&b.place));
    doubts.dedup_by(|a, b| a.place == b.place);
    doubts
}
