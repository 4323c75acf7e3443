//! What is known of the bytes of one object.

use super::term::{Term, Terms, width};
use crate::program::BinaryOp;
use crate::sorted::Sort;

/// A run of bytes. One longer than 8 bytes is [`Term::ZERO`] or [`Term::UNKNOWN`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Chunk {
    pub offset: i64,
    pub size: i64,
    pub value: Term,
}

impl Chunk {
    pub fn end(self) -> i64 {
        self.offset + self.size
    }

    /// The part that lies in `start..end`.
    pub fn cut(self, terms: &mut Terms, start: i64, end: i64) -> Self {
        let offset = start.max(self.offset);
        let size = end.min(self.end()) - offset;
        if size == self.size || self.value == Term::ZERO || self.value == Term::UNKNOWN {
            return Self { offset, size, ..self };
        }
        let shifted = terms.with_constant(BinaryOp::Shr, self.value, 8 * (offset - self.offset));
        Self { offset, size, value: terms.wrap(width(8 * size as u8), shifted) }
    }
}

/// Sorted chunks that do not overlap. The bytes between them are undefined.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Contents {
    chunks: Vec<Chunk>,
}

impl Contents {
    pub fn chunks(&self) -> &[Chunk] {
        &self.chunks
    }

    fn overlapping(&self, start: i64, end: i64) -> std::ops::Range<usize> {
        let first = self.chunks.partition_point(|chunk| chunk.end() <= start);
        first..first + self.chunks[first..].partition_point(|chunk| chunk.offset < end)
    }

    /// The chunks in a range, cut to fit it.
    pub fn slice(&self, terms: &mut Terms, offset: i64, size: i64) -> Vec<Chunk> {
        let chunks = &self.chunks[self.overlapping(offset, offset + size)];
        chunks.iter().map(|chunk| chunk.cut(terms, offset, offset + size)).collect()
    }

    pub fn read(&self, terms: &mut Terms, offset: i64, size: i64) -> Term {
        match self.chunks[self.overlapping(offset, offset + size)] {
            [] => return Term::UNDEFINED,
            [only] if only.offset <= offset && offset + size <= only.end() => {
                return only.cut(terms, offset, offset + size).value;
            }
            _ => {}
        }
        let mut whole = Term::ZERO;
        for part in self.slice(terms, offset, size) {
            if part.value == Term::UNKNOWN || size > 8 {
                return Term::UNKNOWN;
            }
            // The topmost part keeps its sign, which is that of the whole.
            let on_top = part.end() == offset + size;
            let value =
                if on_top { part.value } else { terms.unsigned(8 * part.size as u8, part.value) };
            let value = terms.with_constant(BinaryOp::Shl, value, 8 * (part.offset - offset));
            whole = terms.binary(BinaryOp::Add, whole, value);
        }
        whole
    }

    pub fn write(&mut self, terms: &mut Terms, mut new: Chunk) {
        if new.size <= 0 {
            return;
        }
        if new.size > 8 && new.value != Term::ZERO && new.value != Term::UNDEFINED {
            new.value = Term::UNKNOWN;
        }
        let replaced = self.overlapping(new.offset, new.end());
        let old = &self.chunks[replaced.clone()];
        let before = old.first().filter(|first| first.offset < new.offset);
        let before = before.map(|first| first.cut(terms, first.offset, new.offset));
        let after = old.last().filter(|last| last.end() > new.end());
        let after = after.map(|last| last.cut(terms, new.end(), last.end()));
        let new = (new.value != Term::UNDEFINED).then_some(new);
        self.chunks.splice(replaced, [before, new, after].into_iter().flatten());
    }

    /// The runs of bytes where the two differ: this one's chunk, and the other's value.
    pub fn differences(&self, other: &Self, terms: &mut Terms) -> Vec<(Chunk, Term)> {
        let chunks = self.chunks.iter().chain(&other.chunks);
        let mut cuts: Vec<i64> = chunks.flat_map(|chunk| [chunk.offset, chunk.end()]).collect();
        cuts.order();
        cuts.dedup();
        let runs = cuts.windows(2).filter_map(|run| {
            let (offset, size) = (run[0], run[1] - run[0]);
            let (value, theirs) = (self.read(terms, offset, size), other.read(terms, offset, size));
            (value != theirs).then_some((Chunk { offset, size, value }, theirs))
        });
        runs.collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_an_array_of_bytes() {
        let mut random = fastrand::Rng::with_seed(1);
        let (mut terms, mut contents, mut bytes) = (Terms::new(), Contents::default(), [0u8; 40]);
        contents.write(&mut terms, Chunk { offset: 0, size: 40, value: Term::ZERO });
        for _ in 0..2000 {
            let (offset, size) = (random.usize(..32), 1 << random.usize(..4));
            let run = &mut bytes[offset..offset + size];
            let writes = random.bool();
            if writes {
                random.fill(run);
            }
            let value = run.iter().rev().fold(0, |value, &byte| value << 8 | i128::from(byte));
            let value = terms.constant(width(8 * size as u8).wrap(value) as i64);
            let (offset, size) = (offset as i64, size as i64);
            if writes {
                contents.write(&mut terms, Chunk { offset, size, value });
            }
            assert_eq!(contents.read(&mut terms, offset, size), value);
        }
    }
}
