//! Copies, fills, comparisons and strings: followed word by word where they are short or private,
//! and otherwise recorded as runs.

use super::calls::Invocation;
use super::{Evaluator, State};
use crate::code::effects::{Buffer, Length};
use crate::code::inline::contents::Chunk;
use crate::code::inline::graph::{Action, Effect, Extent, Run};
use crate::code::inline::term::{ObjectId, Term};
use crate::code::llvm::ir::MAX_SIZE;
use crate::program::Ordering;

/// Longer copies from or to shared memory are not followed word by word.
const MAX_SHARED_COPY: i64 = 256;

impl Evaluator<'_> {
    /// The length of a string literal.
    pub(super) fn string_length(&mut self, string: Term) -> Option<i64> {
        let (object, start) = self.world.terms.location(string)?;
        let contents = self.fixed_contents(object)?;
        (0..MAX_SHARED_COPY)
            .find(|index| contents.read(self.terms(), start + index, 1) == Term::ZERO)
    }

    /// The loads and stores of a library function that takes buffers or strings.
    pub(super) fn use_buffers(&mut self, state: &mut State, buffers: &[Buffer], call: Invocation) {
        let mut stored = Vec::new();
        for (index, argument) in call.arguments.iter().enumerate().filter(|(_, it)| it.pointer) {
            let buffer = buffers.iter().find(|buffer| buffer.argument == index);
            let extent = match buffer.map(|buffer| buffer.length) {
                Some(Length::Argument(length)) => self.extent(call.argument(length)),
                Some(Length::Bytes(size)) => Extent::Bytes(size),
                Some(Length::Unknown) => Extent::Unknown,
                Some(Length::Text) | None => Extent::Text,
            };
            if buffer.is_some_and(|buffer| buffer.stores) {
                stored.push((argument.term(), extent));
                continue;
            }
            self.read_bytes(state, argument.term(), extent, Ordering::Plain);
            // A pointer that is sent through the kernel may come back in another thread.
            if extent != Extent::Text {
                for object in self.world.terms.targets(argument.term()).to_vec() {
                    self.held_by(state, object).into_iter().for_each(|it| self.expose(state, it));
                }
            }
        }
        for (start, extent) in stored {
            self.write_unknown(state, start, extent, Ordering::Plain);
        }
    }

    pub(super) fn copy(
        &mut self,
        state: &mut State,
        to: Term,
        from: Term,
        size: Term,
        ordering: Ordering,
    ) {
        let extent = self.extent(size);
        match (self.read_bytes(state, from, extent, ordering), extent) {
            (Some(chunks), Extent::Bytes(size)) => {
                self.write_bytes(state, to, size, &chunks, ordering)
            }
            _ => {
                self.expose(state, from);
                self.write_unknown(state, to, extent, ordering);
            }
        }
    }

    pub(super) fn fill(
        &mut self,
        state: &mut State,
        to: Term,
        byte: Term,
        size: Term,
        ordering: Ordering,
    ) {
        match (self.extent(size), self.world.terms.as_constant(byte)) {
            (Extent::Bytes(size), Some(0)) => {
                let zeros = [Chunk { offset: 0, size, value: Term::ZERO }];
                self.write_bytes(state, to, size, &zeros, ordering)
            }
            (Extent::Bytes(size @ ..=MAX_SHARED_COPY), Some(byte)) => {
                let value = self.terms().constant((byte as i8).into());
                let bytes: Vec<_> =
                    (0..size).map(|offset| Chunk { offset, size: 1, value }).collect();
                self.write_bytes(state, to, size, &bytes, ordering);
            }
            (extent, _) => self.write_unknown(state, to, extent, ordering),
        }
    }

    fn extent(&self, size: Term) -> Extent {
        let size = self.world.terms.as_constant(size).filter(|size| (0..MAX_SIZE).contains(size));
        size.map_or(Extent::Unknown, Extent::Bytes)
    }

    /// Records a run, unless no other thread can store to its memory or see its stores.
    pub(super) fn run(
        &mut self,
        state: &mut State,
        start: Term,
        extent: Extent,
        stores: bool,
        ordering: Ordering,
    ) {
        let races = self.world.plain_races || self.is_racing_site() || ordering != Ordering::Plain;
        let targets = self.world.terms.targets(start).to_vec();
        let is_unshared = |object: ObjectId| {
            state.memory.private(object).is_some() || self.fixed_contents(object).is_some()
        };
        if targets.into_iter().all(is_unshared)
            || extent == Extent::Bytes(0)
            || (!self.world.library && !races && self.is_untracked(start))
        {
            return;
        }
        self.share(state, start);
        // A run finds only the cells that some access has made racing ones.
        if races {
            if stores {
                let value = self.choose(state, 8, false);
                self.store(state, start, 1, value, ordering);
            } else {
                self.load(state, start, 1, ordering);
            }
        }
        let initializes = ordering == Ordering::Plain && self.is_setting_up(start);
        self.emit(state, Action::Unseen(Effect::Run(Run { start, extent, stores, initializes })));
    }

    fn write_unknown(
        &mut self,
        state: &mut State,
        start: Term,
        extent: Extent,
        ordering: Ordering,
    ) {
        self.overwrite(
            state,
            start,
            if let Extent::Bytes(size) = extent { size } else { MAX_SIZE },
        );
        self.run(state, start, extent, true, ordering);
    }

    /// The chunks, with offsets from `address`. `None` if the bytes were not followed.
    fn read_bytes(
        &mut self,
        state: &mut State,
        address: Term,
        extent: Extent,
        ordering: Ordering,
    ) -> Option<Vec<Chunk>> {
        let mut initial = Vec::new();
        if let (Some((object, start)), Extent::Bytes(size)) =
            (self.world.terms.location(address), extent)
        {
            let fixed = self.fixed_contents(object);
            let exact = state.memory.private(object).or(fixed.as_deref());
            if let Some(contents) = exact.or(self.graph.initial_contents.get(&object)) {
                initial = contents.slice(&mut self.world.terms, start, size);
                initial.iter_mut().for_each(|chunk| chunk.offset -= start);
            }
            if exact.is_some() {
                return Some(initial);
            }
        }
        let Extent::Bytes(size @ ..=MAX_SHARED_COPY) = extent else {
            self.run(state, address, extent, false, ordering);
            return None;
        };
        let (mut chunks, mut offset) = (Vec::new(), 0);
        while offset < size {
            // The chunks that the object was shared with tell where its fields are.
            let edges = initial.iter().flat_map(|chunk| [chunk.offset, chunk.end()]);
            let end =
                edges.filter(|&edge| edge > offset).fold(size.min(offset / 8 * 8 + 8), i64::min);
            let word = self.terms().offset(address, offset);
            let value = self.load(state, word, end - offset, ordering);
            chunks.push(Chunk { offset, size: end - offset, value });
            offset = end;
        }
        Some(chunks)
    }

    fn write_bytes(
        &mut self,
        state: &mut State,
        address: Term,
        size: i64,
        chunks: &[Chunk],
        ordering: Ordering,
    ) {
        let location = self.world.terms.location(address);
        if let Some((object, offset)) = location {
            self.write_private(state, object, Chunk { offset, size, value: Term::UNDEFINED });
        }
        for &chunk in chunks {
            let placed =
                |(object, start)| (object, Chunk { offset: start + chunk.offset, ..chunk });
            if location
                .map(placed)
                .is_some_and(|(object, chunk)| self.write_private(state, object, chunk))
            {
                continue;
            }
            let word = self.terms().offset(address, chunk.offset);
            if chunk.size > 8 || chunk.value == Term::UNKNOWN {
                self.write_unknown(state, word, Extent::Bytes(chunk.size), ordering);
            } else {
                self.store(state, word, chunk.size, chunk.value, ordering);
            }
        }
    }
}
