//! The shortest paths from a store to the accesses that may follow it, through calls and returns.
//!
//! The length of a path is the number of accesses and drains on it.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashMap;

use super::flow::{Flow, FrameId, Way};
use super::graph::{Event, Kind};
use super::rules::PointId;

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

pub struct Paths<'a> {
    flow: &'a Flow<'a>,
    crosses_drains: bool,
    from_entry: IndexVec<PointId, Option<Step>>,
    callers: IndexVec<FrameId, Vec<PointId>>,
    /// The calls and accesses that each frame can start with, nearest first.
    calls: IndexVec<FrameId, Vec<PointId>>,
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
    arrivals: FxHashMap<PointId, Arrival>,
    entries: FxHashMap<FrameId, Entry>,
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
        let none = index_vec![Vec::new(); flow.frames.len()];
        let mut paths = Self {
            flow,
            crosses_drains,
            from_entry: index_vec![None; flow.points().count()],
            callers: none.clone(),
            calls: none.clone(),
            accesses: none,
        };
        for point in flow.points() {
            if let Some(callee) = flow.callee(point) {
                paths.callers[callee].push(point);
            }
        }
        flow.frames.indices().for_each(|frame| paths.walk_from_entry(frame));
        paths
    }

    fn walk_from_entry(&mut self, frame: FrameId) {
        let (flow, entry) = (self.flow, self.flow.frames[frame].entry);
        let mut pending = BinaryHeap::from([Reverse((0, entry, entry))]);
        while let Some(Reverse((length, point, from))) = pending.pop() {
            if self.from_entry[point].is_some() {
                continue;
            }
            self.from_entry[point] = Some(Step { length, from });
            match flow.event(point) {
                Event::Call(_) => self.calls[frame].push(point),
                Event::Access(_) | Event::Fence { .. } | Event::RemoteDrain | Event::Sleeps => {
                    self.accesses[frame].push(point);
                }
                _ => {}
            }
            for way in flow.ways(point) {
                let longer = self.length_of(way).map(|step| length.saturating_add(step));
                pending.extend(longer.map(|longer| Reverse((longer, way.to, point))));
            }
        }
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
        let (flow, mut search) = (self.flow, Search::new(self, limit));
        let mut pending = BinaryHeap::new();
        for &store in stores {
            pending.extend(flow.ways(store).map(|it| Reverse((0, it.to, store, store, None))));
        }
        let mut calls = Vec::new();
        while let Some(Reverse((length, point, from, store, returned))) = pending.pop() {
            if length > limit || search.arrivals.contains_key(&point) {
                continue;
            }
            search.arrivals.insert(point, Arrival { step: Step { length, from }, store, returned });
            calls.extend(flow.callee(point).map(|_| (length, point)));
            let mut go = |step: u32, to, returned| {
                if !search.arrivals.contains_key(&to) {
                    let length = length.saturating_add(step);
                    pending.push(Reverse((length, to, point, store, returned)));
                }
            };
            for way in flow.ways(point) {
                self.length_of(way).into_iter().for_each(|step| go(step, way.to, returned));
            }
            if flow.is_end(point) {
                let ways = self.callers[flow.frame_id(point)].iter().flat_map(|&it| flow.ways(it));
                for way in ways.filter(|way| way.through == Some(point)) {
                    go(self.length_of_call(way.from), way.to, Some((way.from, point)));
                }
            }
        }
        search.descend(calls.into_iter().filter_map(|(length, call)| {
            let length = length.saturating_add(self.length_of_call(call));
            Some((length, flow.callee(call)?, Some(call)))
        }));
        search
    }

    /// The paths that start in a caller of one of the frames.
    pub fn into_calls(&self, frames: impl Iterator<Item = FrameId>) -> Search<'_> {
        let mut search = Search::new(self, u32::MAX);
        search.descend(frames.map(|frame| (0, frame, None)));
        search
    }
}

impl<'p> Search<'p> {
    fn new(paths: &'p Paths<'p>, limit: u32) -> Self {
        Self { paths, limit, arrivals: FxHashMap::default(), entries: FxHashMap::default() }
    }

    fn descend(&mut self, starts: impl Iterator<Item = (u32, FrameId, Option<PointId>)>) {
        let paths = self.paths;
        let mut pending: BinaryHeap<_> =
            starts.map(|(length, frame, call)| Reverse((length, false, frame, call))).collect();
        while let Some(Reverse((length, is_nested, frame, call))) = pending.pop() {
            if length > self.limit || self.entries.contains_key(&frame) {
                continue;
            }
            self.entries.insert(frame, Entry { length, call, is_nested });
            for &call in &paths.calls[frame] {
                let callee = paths.flow.callee(call).filter(|it| !self.entries.contains_key(it));
                let Some((callee, depth)) = callee.zip(paths.depth(call)) else { continue };
                let more = depth.saturating_add(paths.length_of_call(call));
                pending.push(Reverse((length.saturating_add(more), true, callee, Some(call))));
            }
        }
    }

    /// The length of the shortest path, and whether that enters the point's frame.
    fn shortest(&self, point: PointId) -> Option<(u32, bool)> {
        let directly = self.arrivals.get(&point).map(|arrival| (arrival.step.length, false));
        let entry = self.entries.get(&self.paths.flow.frame_id(point));
        let by_entry = entry.zip(self.paths.depth(point));
        let by_entry = by_entry.map(|(entry, depth)| (entry.length.saturating_add(depth), true));
        directly.into_iter().chain(by_entry).min()
    }

    /// The events within the limit, nearest first.
    pub fn reached(&self) -> Vec<(u32, PointId)> {
        let entered = self.entries.iter().flat_map(|(&frame, entry)| {
            let is_near = move |&&point: &&PointId| {
                self.paths.depth(point).is_some_and(|depth| depth <= self.limit - entry.length)
            };
            self.paths.accesses[frame].iter().take_while(is_near)
        });
        let points = self.arrivals.keys().chain(entered);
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
        let found =
            ends.iter().filter_map(|&end| Some((self.arrivals.get(&end)?.step.length, end)));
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
            let entry = self.entries[&paths.flow.frame_id(point)];
            load.extend(entry.call);
            (meeting, is_entered) = (entry.call, entry.is_nested);
        }
        let mut store = Vec::new();
        if let Some(meeting) = meeting {
            let mut arrival = self.arrivals[&meeting];
            while let Some((call, end)) = arrival.returned {
                store.push(call);
                arrival = self.arrivals[&end];
            }
            store.push(arrival.store);
            let before = |at: &PointId| Some(self.arrivals[at].step.from);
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
