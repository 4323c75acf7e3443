//! The locks that a thread surely holds at each point.

use std::rc::Rc;

use fixedbitset::FixedBitSet;
use index_vec::{IndexVec, index_vec};
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::cells::{CellId, CellSet, Cells};
use super::flow::{Flow, FrameId};
use super::graph::{Access, Address, Anchor, Event, Kind};
use super::link::{Code, SymbolId};
use super::rules::PointId;

/// Two accesses to one cell that have the same label hold the same lock.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Label {
    Global(SymbolId, i64),
    /// The lock lies this many bytes after the cell.
    Beside(i64),
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct Held {
    /// The index of its cells among all locks'.
    class: usize,
    /// `None` for a caller's lock that this function cannot name.
    address: Option<Address>,
}

pub struct Locks<'a> {
    flow: &'a Flow<'a>,
    /// The cells of each kind of lock, and whether it has a guard.
    classes: IndexSet<(&'a CellSet, bool), FxBuildHasher>,
    /// The classes that each cell may be of.
    aliases: FxHashMap<CellId, FixedBitSet>,
    /// The classes that each frame, or something that it calls, may release.
    releases: IndexVec<FrameId, FixedBitSet>,
    held: FxHashMap<PointId, Rc<[Held]>>,
    /// The classes that some code releases without holding them.
    broken: FixedBitSet,
}

impl<'a> Locks<'a> {
    pub fn of(flow: &'a Flow<'a>, cells: &Cells) -> Self {
        let acquired = flow.points().filter_map(|point| match flow.event(point) {
            Event::Acquires(lock) => Some((&lock.cells, lock.has_guard)),
            _ => None,
        });
        let classes: IndexSet<_, _> = acquired.collect();
        let none = FixedBitSet::with_capacity(classes.len());
        let (aliases, held) = Default::default();
        let releases = index_vec![none.clone(); flow.frames.len()];
        let mut locks = Self { flow, classes, aliases, releases, held, broken: none };
        if !locks.classes.is_empty() {
            locks.find_releases(cells);
            locks.find_held();
            locks.find_broken();
        }
        locks
    }

    fn find_releases(&mut self, cells: &Cells) {
        for &cell in self.flow.accesses().flat_map(|(_, access)| &access.cells) {
            self.aliases.entry(cell).or_insert_with(|| {
                let classes = self.classes.iter().enumerate();
                let aliased = classes.filter(|(_, (of_lock, has_guard))| {
                    let may_be = |&it: &CellId| {
                        cells.may_alias(cell, it) && !(*has_guard && cells[cell].is_bare())
                    };
                    of_lock.iter().any(may_be)
                });
                aliased.map(|(class, _)| class).collect()
            });
        }
        for cycle in self.flow.frames.raw.chunk_by(|a, b| a.cycle == b.cycle) {
            let mut released = FixedBitSet::new();
            for point in cycle.iter().flat_map(|frame| frame.points()) {
                released.union_with(&self.released_at(point));
            }
            let first = cycle[0].cycle;
            self.releases[first..first + cycle.len()]
                .iter_mut()
                .for_each(|it| it.clone_from(&released));
        }
    }

    fn released_at(&self, point: PointId) -> FixedBitSet {
        match self.flow.event(point) {
            Event::Access(access) if may_release(access) => {
                let classes = access.cells.iter().flat_map(|cell| self.aliases[cell].ones());
                classes.collect()
            }
            Event::Releases => (0..self.classes.len()).collect(),
            _ => self
                .flow
                .callee(point)
                .map(|callee| self.releases[callee].clone())
                .unwrap_or_default(),
        }
    }

    /// Callers come before callees, and each set only shrinks.
    fn find_held(&mut self) {
        let flow = self.flow;
        let mut pending = std::collections::BTreeSet::new();
        for &root in &flow.roots {
            self.meet(flow.frames[root].entry, Rc::new([]), &mut pending);
        }
        while let Some((_, point)) = pending.pop_first() {
            let mut held = Rc::clone(&self.held[&point]);
            if let (Some(call), Some(callee)) = (flow.event(point).call(), flow.callee(point)) {
                let inside = held.iter().map(|it| Held {
                    address: it.address.and_then(|it| in_callee(it, &call.arguments)),
                    ..*it
                });
                self.meet(flow.frames[callee].entry, inside.collect(), &mut pending);
            }
            if let Event::Acquires(lock) = flow.event(point) {
                let class = self
                    .classes
                    .get_index_of(&(&lock.cells, lock.has_guard))
                    .expect("it is listed");
                let taken = Held { class, address: Some(lock.address) };
                held = held.iter().copied().filter(|&it| it != taken).chain([taken]).collect();
            } else if !held.is_empty() {
                let released = self.released_at(point);
                if held.iter().any(|it| released.contains(it.class)) {
                    held = held.iter().copied().filter(|it| !released.contains(it.class)).collect();
                }
            }
            flow.ways(point).for_each(|way| self.meet(way.to, Rc::clone(&held), &mut pending));
        }
    }

    fn meet(
        &mut self,
        point: PointId,
        new: Rc<[Held]>,
        pending: &mut std::collections::BTreeSet<(std::cmp::Reverse<FrameId>, PointId)>,
    ) {
        let both = match self.held.get(&point) {
            None => new,
            Some(known) => {
                let common = known.iter().filter_map(|old| match new.contains(old) {
                    true => Some(*old),
                    false => new
                        .iter()
                        .any(|it| it.class == old.class)
                        .then_some(Held { address: None, ..*old }),
                });
                let common: Rc<[_]> = common.collect();
                if common == *known {
                    return;
                }
                common
            }
        };
        self.held.insert(point, both);
        pending.insert((std::cmp::Reverse(self.flow.frame_id(point)), point));
    }

    fn find_broken(&mut self) {
        for (point, access) in
            self.flow.accesses().filter(|(_, it)| may_release(it) && !it.is_fresh)
        {
            let held = self.held.get(&point).map_or(&[][..], |held| held);
            let released = self.released_at(point);
            let may_be_it = |it: &Held| match (it.address, access.address) {
                (Some(lock), Some(stored)) if lock.anchor == stored.anchor => lock == stored,
                _ => true,
            };
            if !held.iter().any(|it| released.contains(it.class) && may_be_it(it)) {
                self.broken.extend(released.ones().filter(|&class| !self.classes[class].1));
            }
        }
    }

    pub fn labels(
        &self,
        code: &Code,
        point: PointId,
        access: &Access,
    ) -> impl Iterator<Item = Label> {
        let held = self.held.get(&point).into_iter().flat_map(|held| held.iter());
        let accessed = access.address;
        held.filter(|held| !self.broken.contains(held.class)).filter_map(move |held| {
            match held.address? {
                Address { anchor: Anchor::Symbol(symbol), offset } => {
                    let is_per_thread = code.variable(symbol).is_some_and(|it| it.thread_local);
                    (!is_per_thread).then_some(Label::Global(symbol, offset))
                }
                lock => accessed
                    .filter(|it| it.anchor == lock.anchor)
                    .map(|it| Label::Beside(lock.offset.wrapping_sub(it.offset))),
            }
        })
    }
}

fn may_release(access: &Access) -> bool {
    access.kind.stores() && !access.tries_lock && access.kind != Kind::Guess
}

fn in_callee(address: Address, arguments: &[Option<Address>]) -> Option<Address> {
    if let Anchor::Symbol(_) = address.anchor {
        return Some(address);
    }
    arguments.iter().enumerate().find_map(|(index, argument)| {
        let argument = argument.filter(|argument| argument.anchor == address.anchor)?;
        Some(Address {
            anchor: Anchor::Parameter(index),
            offset: address.offset.wrapping_sub(argument.offset),
        })
    })
}
