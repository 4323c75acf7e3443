//! Groups the accesses into usages, and runs `rules/code/contention.dl` on them.

use std::hash::Hash;

use index_vec::{Idx, IndexVec};
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use super::cells::{AliasKey, CellId, CellSet, Root};
use super::facts::{Binding, Language};
use super::flow::Flow;
use super::graph::{Access, Kind};
use super::locks::{Label, Locks};
use super::rules::{LocationId, PointId, UsageId, contention};
use super::threads::Threads;
use super::uses::Uses;
use super::world::World;
use crate::program::{Notion, Ordering};

#[derive(PartialEq, Eq, Hash)]
pub struct Usage<'w> {
    pub kind: Kind,
    pub cells: &'w CellSet,
    threads: Threads,
    labels: SmallVec<[Label; 1]>,
    value: Option<i64>,
    pub is_fresh: bool,
    ordering: Ordering,
    /// It loads a value that something depends on.
    pub decides: bool,
}

pub struct Usages<'w> {
    usages: IndexSet<Usage<'w>, FxBuildHasher>,
    pub at: FxHashMap<PointId, UsageId>,
    /// The first point with each.
    pub first: IndexVec<UsageId, PointId>,
    pub facts: contention::Facts,
    pub derived: contention::Derived,
    pub foreign_contracts: IndexSet<String>,
}

/// The number of a value, counted in the order in which values first come.
pub fn number<I: Idx, T: Hash + Eq>(known: &mut IndexSet<T, FxBuildHasher>, value: T) -> I {
    I::from_usize(known.insert_full(value).0)
}

impl<'w> std::ops::Index<UsageId> for Usages<'w> {
    type Output = Usage<'w>;

    fn index(&self, id: UsageId) -> &Usage<'w> {
        &self.usages[id.index()]
    }
}

impl<'w> Usages<'w> {
    pub fn of(world: &World, flow: &'w Flow<'w>, notion: Notion) -> Self {
        let locks = Locks::of(flow, &world.cells);
        let (mut usages, mut at, mut first) =
            (IndexSet::default(), FxHashMap::default(), IndexVec::new());
        for (point, access @ &Access { kind, .. }) in flow.accesses() {
            let usage = Usage {
                kind,
                cells: &access.cells,
                threads: flow.frame(point).threads,
                labels: locks.labels(world.code, point, access).collect(),
                value: access.value.filter(|_| notion == Notion::Value),
                is_fresh: access.is_fresh && kind.stores(),
                ordering: access.ordering,
                decides: access
                    .uses
                    .intersects(Uses::BRANCH | Uses::RETURNED | Uses::ADDRESS | Uses::KEPT),
            };
            let id: UsageId = number(&mut usages, usage);
            first.extend((id == first.next_idx()).then_some(point));
            at.insert(point, id);
        }
        let (facts, foreign_contracts) = facts(world, &usages);
        Self { usages, at, first, derived: facts.derive(), facts, foreign_contracts }
    }

    pub fn has_peer(&self, usage: UsageId) -> bool {
        self.derived.peer.contains(&contention::Peer(usage))
    }

    /// Whether some load has no peer only because the code stores its cell too.
    pub fn rules_out_a_peer(&self) -> bool {
        let is_exposed = |usage: &&UsageId| self.facts.exposed.binary_search(usage).is_ok();
        self.facts.watches.iter().filter(is_exposed).any(|&usage| !self.has_peer(usage))
    }

    pub fn is_observed(&self, usage: UsageId) -> bool {
        self.derived.observed.contains(&contention::Observed(usage))
    }

    pub fn is_delayed(&self, usage: UsageId) -> bool {
        self.derived.delayed.contains(&contention::Delayed(usage))
    }

    pub fn is_overwritten(&self, usage: UsageId) -> bool {
        self.derived.overwritten.contains(&contention::Overwritten(usage))
    }
}

fn facts(
    world: &World,
    usages: &IndexSet<Usage, FxBuildHasher>,
) -> (contention::Facts, IndexSet<String>) {
    let (mut facts, mut contracts) = (contention::Facts::default(), IndexSet::new());
    let (mut locations, mut labels, mut constants) =
        (IndexSet::default(), IndexSet::default(), IndexSet::default());
    for (id, usage) in (0..).map(UsageId::new).zip(usages) {
        let (kind, when) = (usage.kind, |holds: bool| holds.then_some(id));
        facts.touches.extend(
            usage.cells.iter().map(|&cell| (id, number::<LocationId, _>(&mut locations, cell))),
        );
        facts.reads.extend(when(kind.loads()));
        facts.writes.extend(when(kind.stores()));
        facts.maintains.extend(when(kind.stores() && kind != Kind::Guess && !usage.is_fresh));
        facts.reorders.extend(when(kind != Kind::Library));
        if let Threads::One(thread) = usage.threads {
            facts.confined.push((id, thread));
        }
        for &label in &usage.labels {
            facts.holds.push((id, number(&mut labels, label)));
        }
        if let Some(value) = usage.value {
            facts.sets.push((id, number(&mut constants, value)));
        }
        if kind != Kind::Guess {
            // Rust has `volatile` only for memory that something outside the program uses.
            let is_for_device = usage.ordering == Ordering::Volatile && is_rust(world);
            let is_exposed = is_for_device || usage.cells.iter().any(|&it| is_exposed(world, it));
            facts.exposed.extend(when(is_exposed));
            facts.watches.extend(when(kind == Kind::Load && usage.ordering != Ordering::Plain));
            let contract = usage
                .cells
                .iter()
                .find_map(|&cell| world.racing.foreign_contract(&world.cells, cell));
            facts.foreign.extend(when(contract.is_some()));
            contracts.extend(contract.cloned());
        }
    }
    relate_locations(world, &locations, &mut facts);
    (facts, contracts)
}

fn relate_locations(
    world: &World,
    locations: &IndexSet<CellId, FxBuildHasher>,
    facts: &mut contention::Facts,
) {
    let cells = &world.cells;
    let numbered = || (0..).map(LocationId::new).zip(locations.iter().copied());
    let mut by_key = FxHashMap::<_, Vec<_>>::default();
    numbered().for_each(|it @ (_, cell)| by_key.entry(cells.alias_key(cell)).or_default().push(it));
    let all: Vec<_> = numbered().collect();
    for (id, cell) in numbered() {
        let (key, bare) =
            (cells.alias_key(cell), by_key.get(&AliasKey::Bare).map_or(&[][..], Vec::as_slice));
        let others =
            if key == AliasKey::Bare { [&all[..], &[]] } else { [&by_key[&key][..], bare] };
        for &(other_id, other) in others.into_iter().flatten() {
            // Each thread reaches its own copy by name, and another's only through a pointer.
            let are_own = cells.is_thread_local(cell) && cells.is_thread_local(other);
            if !are_own && cells.may_alias(cell, other) {
                facts.aliases.push((id, other_id));
            }
            if cells.is_same(cell, other) {
                facts.same_name.push((id, other_id));
            }
        }
    }
}

fn is_rust(world: &World) -> bool {
    world.code.units.iter().any(|(_, facts)| facts.language == Language::Rust)
}

/// Whether code that is not in view can get at the cell.
fn is_exposed(world: &World, id: CellId) -> bool {
    let (cell, reach) = (&world.cells[id], world.reach);
    let is_rust = is_rust(world);
    let is_handed_out = |symbol| {
        if is_rust && reach.is_library() {
            return world.seen.handed_out_of_rust.contains(&symbol);
        }
        world.seen.handed_out.contains(&symbol)
            || world.code.symbol(symbol).binding == Binding::Declared && reach.calls_unseen
    };
    if cell.symbol().is_some_and(is_handed_out) {
        return true;
    }
    if !reach.is_library() {
        let may_have_left =
            world.cells.is_named_alike(id) && (reach.calls_unseen || reach.calls_kernel);
        return cell.symbol().is_none() && (reach.maps_shared_memory || may_have_left);
    }
    if !is_rust {
        return cell.public
            && (cell.is_named() || cell.is_bare())
            && !world.cells.is_thread_local(id);
    }
    let is_raw_pointed = cell.root == Root::Anywhere
        && cell.path.first().is_some_and(|it| world.raw_pointed.contains(it.record));
    world.cells.is_named_alike(id) && (cell.public || is_raw_pointed)
}
