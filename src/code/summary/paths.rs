//! The shortest paths from a store to the accesses that may follow it, through calls and returns.
//!
//! The length of a path is the number of accesses and drains on it.

use std::collections::{BTreeMap, VecDeque};
use std::ops::Range;

use index_vec::{IndexVec, index_vec};
use smallvec::SmallVec;

use super::flow::{Flow, FrameId, Way};
use super::graph::{Event, Kind};
use super::rules::PointId;
use crate::sorted::Sort;

/// Only a path of up to this length lists what lies on it.
pub const NEAR: u32 = 8;
/// What it adds to enter or leave one of several possible callees, so that sure paths win.
const UNSURE: u32 = 1000;

/// The calls that lead to a point, outermost first, and then that point.
pub type Stack = Vec<PointId>;

/// Both stacks start in one frame, unless the path leaves a public call and enters the next.
#[derive(Clone, Debug)]
pub struct Path {
    /// Empty if the path starts in a caller that is not in view.
    pub store: Stack,
    pub load: Stack,
    pub length: u32,
    /// The events between the two, in their order.
    pub between: Vec<PointId>,
}

#[derive(Clone, Copy)]
struct Step {
    length: u32,
    from: PointId,
}

#[derive(Clone, Copy)]
struct Edge {
    to: PointId,
    length: u32,
    returns_from: Option<PointId>,
}

/// Where a path can go from a point. Searches spend their time here, so it is kept small.
struct Exits {
    edges: Range<u32>,
    /// The frame that the point calls, and what it adds to enter that.
    callee: Option<(FrameId, u32)>,
}

pub struct Paths<'a> {
    flow: &'a Flow<'a>,
    crosses_drains: bool,
    from_entry: IndexVec<PointId, Option<Step>>,
    /// The ways within each frame, and those from its ends into its callers.
    edges: Vec<Edge>,
    exits: IndexVec<PointId, Exits>,
    /// The nearest call of each callee that a frame can start with, and its events, nearest first.
    calls: IndexVec<FrameId, Vec<(u32, FrameId, PointId)>>,
    accesses: IndexVec<FrameId, Vec<PointId>>,
}

/// How a search got to a point without entering a call.
#[derive(Clone, Copy)]
struct Arrival {
    step: Step,
    store: PointId,
    /// The last call that the path has returned from, and the end of its callee.
    returned: Option<(PointId, PointId)>,
}

/// How a search got into a frame.
#[derive(Clone, Copy)]
struct Entry {
    length: u32,
    /// `None` for a caller that is not in view.
    call: Option<PointId>,
    /// The call lies in a frame that the path has entered too.
    is_nested: bool,
}

/// All shortest paths from one start.
pub struct Search<'p> {
    paths: &'p Paths<'p>,
    limit: u32,
    arrivals: Vec<(PointId, Arrival)>,
    /// For each point its position among the arrivals, counted from 1.
    arrival_numbers: IndexVec<PointId, u32>,
    entries: IndexVec<FrameId, Option<Entry>>,
}

/// Gives out the items with the least length first, and those in the order in which they came.
struct Queue<T> {
    /// Of the item that was last given out. None that comes later has less.
    length: u32,
    nearest: VecDeque<T>,
    further: BTreeMap<u32, VecDeque<T>>,
}

impl<T> Queue<T> {
    fn new() -> Self {
        Self { length: 0, nearest: VecDeque::new(), further: BTreeMap::new() }
    }

    fn push(&mut self, length: u32, item: T) {
        match length == self.length {
            true => self.nearest.push_back(item),
            false => self.further.entry(length).or_default().push_back(item),
        }
    }

    fn pop(&mut self) -> Option<(u32, T)> {
        if self.nearest.is_empty() {
            (self.length, self.nearest) = self.further.pop_first()?;
        }
        Some((self.length, self.nearest.pop_front()?))
    }
}

impl Path {
    pub fn stored_at(&self) -> Option<PointId> {
        self.store.last().copied()
    }

    pub fn loaded_at(&self) -> PointId {
        *self.load.last().expect("a stack ends in its point")
    }

    /// From this path's store to the load of one that starts where this one ends.
    pub fn then(&self, next: &Self) -> Self {
        let length = self.length.saturating_add(next.length);
        let between = [&self.between[..], &next.between].concat();
        let between = if length <= NEAR { between } else { Vec::new() };
        Self { store: self.store.clone(), load: next.load.clone(), length, between }
    }
}

impl<'a> Paths<'a> {
    /// The paths on which a store can stay in the buffer.
    pub fn unfenced(flow: &'a Flow<'a>) -> Self {
        Self::new(flow, false)
    }

    pub fn all(flow: &'a Flow<'a>) -> Self {
        Self::new(flow, true)
    }

    fn new(flow: &'a Flow<'a>, crosses_drains: bool) -> Self {
        let mut paths = Self {
            flow,
            crosses_drains,
            from_entry: index_vec![None; flow.points().count()],
            edges: Vec::new(),
            exits: IndexVec::new(),
            calls: index_vec![Vec::new(); flow.frames.len()],
            accesses: index_vec![Vec::new(); flow.frames.len()],
        };
        flow.frames.indices().for_each(|frame| paths.walk_from_entry(frame));
        let mut edges: IndexVec<PointId, SmallVec<[Edge; 2]>> =
            index_vec![SmallVec::new(); flow.points().count()];
        for way @ Way { from, to, through } in flow.all_ways() {
            let within = paths.length_of(way).map(|length| Edge { to, length, returns_from: None });
            edges[from].extend(within);
            if let Some(end) = through {
                let length = paths.length_of_call(from);
                edges[end].push(Edge { to, length, returns_from: Some(from) });
            }
        }
        for (point, own) in edges.iter_enumerated() {
            let start = paths.edges.len() as u32;
            paths.edges.extend_from_slice(own);
            let callee = flow.callee(point).map(|callee| (callee, paths.length_of_call(point)));
            paths.exits.push(Exits { edges: start..paths.edges.len() as u32, callee });
        }
        paths
    }

    fn walk_from_entry(&mut self, frame: FrameId) {
        let (flow, entry) = (self.flow, self.flow.frames[frame].entry);
        let mut pending = Queue::new();
        pending.push(0, (entry, entry));
        while let Some((length, (point, from))) = pending.pop() {
            if self.from_entry[point].is_some() {
                continue;
            }
            self.from_entry[point] = Some(Step { length, from });
            match flow.event(point) {
                Event::Call(_) => {
                    let length = length.saturating_add(self.length_of_call(point));
                    self.calls[frame].extend(flow.callee(point).map(|it| (length, it, point)));
                }
                Event::Access(_) | Event::Fence { .. } | Event::RemoteDrain | Event::Sleeps => {
                    self.accesses[frame].push(point);
                }
                _ => {}
            }
            for way in flow.ways(point) {
                if let Some(step) = self.length_of(way) {
                    pending.push(length.saturating_add(step), (way.to, point));
                }
            }
        }
        self.calls[frame].order_by_key(|&(length, callee, call)| (callee, length, call));
        self.calls[frame].dedup_by_key(|call| call.1);
    }

    fn length_of(&self, way: Way) -> Option<u32> {
        let length = || match (way.through, self.flow.event(way.from)) {
            // Within a recursion, the callee may not have been walked yet.
            (Some(end), _) => self.from_entry[end].map_or(1, |step| step.length),
            (None, Event::Access(access)) => u32::from(access.kind != Kind::Library),
            (None, event) => u32::from(matches!(event, Event::Drain)),
        };
        (self.crosses_drains || self.flow.keeps(way)).then(length)
    }

    fn length_of_call(&self, call: PointId) -> u32 {
        if self.flow.event(call).call().is_some_and(|it| it.is_sure) { 0 } else { UNSURE }
    }

    fn depth(&self, point: PointId) -> Option<u32> {
        Some(self.from_entry[point]?.length)
    }

    /// The paths of up to `limit` that start just after one of the points.
    pub fn after(&self, stores: &[PointId], limit: u32) -> Search<'_> {
        let (mut search, mut points, mut frames) =
            (Search::new(self, limit), Queue::new(), Queue::new());
        for &store in stores {
            let arrival = Arrival { step: Step { length: 0, from: store }, store, returned: None };
            self.flow.ways(store).for_each(|way| search.arrive(way.to, arrival, &mut points));
        }
        while let Some((length, number)) = points.pop() {
            let (point, arrival) = search.arrivals[number as usize];
            if arrival.step.length < length {
                continue;
            }
            let Exits { edges, callee } = &self.exits[point];
            if let &Some((callee, more)) = callee {
                let length = length.saturating_add(more);
                search.enter(
                    callee,
                    Entry { length, call: Some(point), is_nested: false },
                    &mut frames,
                );
            }
            for edge in &self.edges[edges.start as usize..edges.end as usize] {
                let step = Step { length: length.saturating_add(edge.length), from: point };
                let returned = edge.returns_from.map(|call| (call, point)).or(arrival.returned);
                search.arrive(edge.to, Arrival { step, returned, ..arrival }, &mut points);
            }
        }
        search.descend(frames);
        search
    }

    /// The paths that start in a caller of one of the frames.
    pub fn entering(&self, frames: impl Iterator<Item = FrameId>) -> Search<'_> {
        let (mut search, mut pending) = (Search::new(self, u32::MAX), Queue::new());
        let entry = Entry { length: 0, call: None, is_nested: false };
        frames.for_each(|frame| search.enter(frame, entry, &mut pending));
        search.descend(pending);
        search
    }
}

impl<'p> Search<'p> {
    fn new(paths: &'p Paths<'p>, limit: u32) -> Self {
        let (arrival_numbers, entries) =
            (index_vec![0; paths.exits.len()], index_vec![None; paths.calls.len()]);
        Self { paths, limit, arrivals: Vec::new(), arrival_numbers, entries }
    }

    /// Keeps the arrival if it is the shortest so far, and then queues its position.
    #[inline(always)]
    fn arrive(&mut self, point: PointId, arrival: Arrival, pending: &mut Queue<u32>) {
        let (length, number) = (arrival.step.length, &mut self.arrival_numbers[point]);
        match number.checked_sub(1).map(|at| &mut self.arrivals[at as usize].1) {
            Some(known) if length < known.step.length => *known = arrival,
            None if length <= self.limit => {
                self.arrivals.push((point, arrival));
                *number = self.arrivals.len() as u32;
            }
            _ => return,
        }
        pending.push(length, *number - 1);
    }

    /// The same for a way into a frame.
    #[inline(always)]
    fn enter(&mut self, frame: FrameId, entry: Entry, pending: &mut Queue<u32>) {
        let known = &mut self.entries[frame];
        if entry.length <= self.limit && known.is_none_or(|known| entry.length < known.length) {
            *known = Some(entry);
            pending.push(entry.length, frame.raw());
        }
    }

    fn arrival(&self, point: PointId) -> Option<Arrival> {
        Some(self.arrivals[self.arrival_numbers[point].checked_sub(1)? as usize].1)
    }

    fn arrived(&self, point: PointId) -> Arrival {
        self.arrival(point).expect("a path only passes points that the search got to")
    }

    fn descend(&mut self, mut pending: Queue<u32>) {
        while let Some((length, frame)) = pending.pop() {
            let frame = FrameId::from_raw(frame);
            if self.entries[frame].is_some_and(|entry| entry.length < length) {
                continue;
            }
            for &(more, callee, call) in &self.paths.calls[frame] {
                let length = length.saturating_add(more);
                self.enter(
                    callee,
                    Entry { length, call: Some(call), is_nested: true },
                    &mut pending,
                );
            }
        }
    }

    /// The length of the shortest path, and whether that enters the point's frame.
    fn shortest(&self, point: PointId) -> Option<(u32, bool)> {
        let directly = self.arrival(point).map(|arrival| (arrival.step.length, false));
        let entry = self.entries[self.paths.flow.frame_id(point)];
        let by_entry = entry.zip(self.paths.depth(point));
        let by_entry = by_entry.map(|(entry, depth)| (entry.length.saturating_add(depth), true));
        directly.into_iter().chain(by_entry).min()
    }

    /// The events within the limit, nearest first.
    pub fn reached(&self) -> Vec<(u32, PointId)> {
        let entries =
            self.entries.iter_enumerated().filter_map(|(frame, it)| Some((frame, (*it)?)));
        let entered = entries.flat_map(|(frame, entry)| {
            let is_near = move |&&point: &&PointId| {
                self.paths.depth(point).is_some_and(|depth| depth <= self.limit - entry.length)
            };
            self.paths.accesses[frame].iter().take_while(is_near)
        });
        let points = self.arrivals.iter().map(|it| &it.0).chain(entered);
        let mut reached: Vec<_> =
            points.filter_map(|&point| Some((self.shortest(point)?.0, point))).collect();
        reached.sort_unstable();
        reached.dedup();
        reached
    }

    /// The path to the nearest of the points.
    pub fn path_to(&self, points: &[PointId]) -> Option<Path> {
        let found = points.iter().filter_map(|&point| Some((self.shortest(point)?, point)));
        found.min().map(|((length, is_entered), goal)| self.path(goal, length, is_entered))
    }

    /// The path that leaves by the nearest of the ends.
    pub fn path_to_end(&self, ends: &[PointId]) -> Option<Path> {
        let found = ends.iter().filter_map(|&end| Some((self.arrival(end)?.step.length, end)));
        found.min().map(|(length, end)| self.path(end, length, false))
    }

    fn path(&self, goal: PointId, length: u32, mut is_entered: bool) -> Path {
        let (paths, mut load, mut between) = (self.paths, vec![goal], Vec::new());
        let mut meeting = Some(goal);
        while let Some(point) = meeting.filter(|_| is_entered) {
            let before = |&at: &PointId| Some(paths.from_entry[at]?.from).filter(|&it| it != at);
            if length <= NEAR {
                between.extend(std::iter::successors(before(&point), before));
            }
            let entry =
                self.entries[paths.flow.frame_id(point)].expect("the path enters the frame");
            load.extend(entry.call);
            (meeting, is_entered) = (entry.call, entry.is_nested);
        }
        let mut store = Vec::new();
        if let Some(meeting) = meeting {
            let mut arrival = self.arrived(meeting);
            while let Some((call, end)) = arrival.returned {
                store.push(call);
                arrival = self.arrived(end);
            }
            store.push(arrival.store);
            let before = |at: &PointId| Some(self.arrived(*at).step.from);
            let before = |at: &PointId| before(at).filter(|&it| it != arrival.store);
            if length <= NEAR {
                between.extend(std::iter::successors(before(&meeting), before));
            }
        }
        between.retain(|&point| !matches!(paths.flow.event(point), Event::Pass | Event::Landing));
        between.reverse();
        load.reverse();
        Path { store, load, length, between }
    }
}
