//! What all instances of functions share while they are expanded.

use index_vec::IndexVec;
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::barriers::Neighbour;
use super::cells::{Cells, TypeRef};
use super::facts::{At, ValueId};
use super::graph::{Address, Graph, InstanceId, Lock, Site, SiteId};
use super::link::{Code, SymbolId, UnitId};
use super::pointer::Value;
use super::racing::{Observations, Racing};
use super::reach::{Reach, synchronises};
use super::uses::UseAnalysis;
use crate::code::Options;

pub struct World<'c, 'u> {
    pub code: &'c Code<'u>,
    pub reach: &'c Reach,
    pub cells: Cells<'c, 'u>,
    pub racing: Racing<'u>,
    pub seen: Observations,
    pub uses: UseAnalysis<'c, 'u>,
    pub sites: Sites,
    pub instances: IndexVec<InstanceId, Instance>,
    /// For each function, the fewest of the user's frames on the way to one that synchronises.
    pub to_synchronisation: IndexVec<SymbolId, u8>,
    /// The records that some raw pointer of the user's Rust code leads into.
    pub raw_pointed: FxHashSet<&'u str>,
    /// The non-temporal stores that no fence follows in their function.
    pub streaming_stores: IndexSet<SiteId, FxBuildHasher>,
}

/// A function, for some knowledge of its arguments.
#[derive(Default)]
pub struct Instance {
    /// `None` for the choice among the callees of a pointer.
    pub function: Option<SymbolId>,
    /// `None` until it is expanded, and so within a recursion.
    pub summary: Option<Summary>,
    pub graph: Graph,
}

/// What a caller needs to know of a call, besides its events.
#[derive(Clone, Default)]
pub struct Summary {
    pub results: Vec<Value>,
    /// The parameters whose pointers it may make known to other threads.
    pub publishes: Vec<usize>,
    /// The first result, if that is always one address.
    pub address: Option<Address>,
    pub test: Option<LockTest>,
    /// Its first and last accesses and barriers.
    pub ends: Vec<Neighbour>,
}

/// A value that tells whether a lock has been taken.
#[derive(Clone, PartialEq, Eq)]
pub struct LockTest {
    pub lock: Lock,
    pub is_taken_if_zero: bool,
}

#[derive(Default)]
pub struct Sites {
    sites: IndexVec<SiteId, Site>,
    ids: FxHashMap<Site, SiteId>,
}

impl Sites {
    pub fn of(&mut self, unit: UnitId, at: At) -> SiteId {
        self.intern(Site { unit, at, inner: None })
    }

    /// An operation of a callee, as seen from the call. A standard library's frames are left out.
    pub fn within(&mut self, unit: UnitId, call: At, inner: Option<SiteId>) -> Option<SiteId> {
        call.position.map(|_| self.intern(Site { unit, at: call, inner })).or(inner)
    }

    fn intern(&mut self, site: Site) -> SiteId {
        *self.ids.entry(site).or_insert_with(|| self.sites.push(site))
    }

    /// The outermost call first, and the operation last.
    pub fn chain(&self, site: SiteId) -> impl Iterator<Item = &Site> {
        std::iter::successors(Some(&self.sites[site]), |site| Some(&self.sites[site.inner?]))
    }
}

impl<'c, 'u> World<'c, 'u> {
    pub fn new(code: &'c Code<'u>, reach: &'c Reach, options: &'u Options) -> Self {
        let (cells, seen) = (Cells::new(code), Observations::default());
        let functions = reach.reached.iter().copied().filter(|&id| code.is_function(id));
        let pointees = code.units.iter_enumerated().flat_map(|(unit, (_, facts))| {
            facts.raw_pointees.iter().map(move |&ty| TypeRef(unit, ty))
        });
        Self {
            racing: Racing::new(&cells, &seen, options),
            raw_pointed: pointees.flat_map(|ty| cells.records_within(ty, false)).collect(),
            to_synchronisation: reach
                .distances(code, functions.filter(|&id| synchronises(code, id))),
            uses: UseAnalysis::new(code, reach),
            sites: Sites::default(),
            instances: IndexVec::new(),
            streaming_stores: IndexSet::default(),
            code,
            reach,
            cells,
            seen,
        }
    }

    /// Drops the instances, to expand them again with what has been seen so far.
    pub fn start_again(&mut self, options: &'u Options) {
        self.racing = Racing::new(&self.cells, &self.seen, options);
        self.racing.unread = self.seen.unread(self.code);
        self.instances.clear();
    }
}

impl Summary {
    /// The origin of a result that the call has made.
    pub const NEW_OBJECT: ValueId = ValueId::from_raw(u32::MAX - 1);
}
