//! A set of tuples, with hash indexes that are built on demand.

use std::hash::Hasher;

use hashbrown::HashTable;
use hashbrown::hash_table::Entry;
use rustc_hash::FxHasher;

use super::value::Datum;

/// Up to this many rows, scanning is cheaper than hashing.
const SCANNED_ROWS: u32 = 12;

/// A tuple's number in its table, in order of insertion.
pub type Row = u32;

/// A set of column positions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Columns(u16);

impl Columns {
    fn all(arity: usize) -> Self {
        Self((1 << arity) - 1)
    }

    pub fn with(self, column: usize) -> Self {
        Self(self.0 | 1 << column)
    }

    fn of(self, tuple: &[Datum]) -> impl Iterator<Item = Datum> {
        let mut rest = self.0;
        std::iter::from_fn(move || {
            let column = (rest != 0).then(|| rest.trailing_zeros())?;
            rest &= rest - 1;
            Some(tuple[column as usize])
        })
    }

    fn hold(self, tuple: &[Datum], key: &[Datum]) -> bool {
        self.of(tuple).zip(key).all(|(value, &wanted)| value == wanted)
    }
}

#[derive(Debug)]
pub struct Table {
    tuples: Tuples,
    indexes: Vec<Index>,
}

/// Tuples laid end to end.
#[derive(Debug)]
struct Tuples {
    arity: usize,
    len: Row,
    data: Vec<Datum>,
}

impl Tuples {
    fn get(&self, row: Row) -> &[Datum] {
        &self.data[row as usize * self.arity..][..self.arity]
    }
}

/// Chains the rows that agree on some columns, newest first.
#[derive(Debug)]
struct Index {
    columns: Columns,
    newest: HashTable<Row>,
    older: Vec<Option<Row>>,
}

impl Index {
    fn catch_up(&mut self, tuples: &Tuples) {
        let key = |row| self.columns.of(tuples.get(row));
        let rehash = |&row: &Row| hash(key(row));
        for row in self.older.len() as Row..tuples.len {
            let entry = self.newest.entry(hash(key(row)), |&other| key(other).eq(key(row)), rehash);
            self.older.push(match entry {
                Entry::Occupied(mut entry) => Some(std::mem::replace(entry.get_mut(), row)),
                Entry::Vacant(entry) => {
                    entry.insert(row);
                    None
                }
            });
        }
    }
}

fn hash(key: impl Iterator<Item = Datum>) -> u64 {
    let mut hasher = FxHasher::default();
    key.for_each(|value| hasher.write_i64(value));
    hasher.finish()
}

/// A walk over matching rows. It borrows nothing, so the table may grow meanwhile; the walk
/// does not see the rows added since it began.
#[derive(Debug)]
pub enum Cursor {
    Scan(std::ops::Range<Row>),
    Chain { index: usize, next: Option<Row> },
}

impl Table {
    /// The most tuples that one relation is meant to hold.
    pub const CAPACITY: Row = 20_000_000;

    pub fn new(arity: usize) -> Self {
        Self { tuples: Tuples { arity, len: 0, data: Vec::new() }, indexes: Vec::new() }
    }

    pub fn rows(&self) -> impl Iterator<Item = &[Datum]> {
        (0..self.len()).map(|row| self.row(row))
    }

    /// Adds a tuple that the caller knows to be new. A repeat would be counted twice.
    pub fn push(&mut self, tuple: &[Datum]) {
        debug_assert_eq!(tuple.len(), self.tuples.arity);
        if self.tuples.len == 0 {
            self.tuples.data.reserve(2 * SCANNED_ROWS as usize * tuple.len());
        }
        self.tuples.data.extend_from_slice(tuple);
        self.tuples.len += 1;
    }

    /// Adds a tuple unless it is there, and says whether it did.
    pub fn insert(&mut self, tuple: &[Datum]) -> bool {
        let is_new = !self.contains(Columns::all(tuple.len()), tuple);
        if is_new {
            self.push(tuple);
        }
        is_new
    }

    pub fn is_full(&self) -> bool {
        self.len() > Self::CAPACITY
    }

    pub(super) fn len(&self) -> Row {
        self.tuples.len
    }

    pub(super) fn row(&self, row: Row) -> &[Datum] {
        self.tuples.get(row)
    }

    pub(super) fn contains(&mut self, columns: Columns, key: &[Datum]) -> bool {
        let mut cursor = self.find(columns, key);
        self.advance(&mut cursor, columns, key).is_some()
    }

    /// Begins a walk over the rows that have `key` in `columns`.
    pub(super) fn find(&mut self, columns: Columns, key: &[Datum]) -> Cursor {
        if key.is_empty() || self.len() <= SCANNED_ROWS {
            return Cursor::Scan(0..self.len());
        }
        let known = self.indexes.iter().position(|index| index.columns == columns);
        let position = known.unwrap_or_else(|| {
            let rows = 2 * self.len() as usize;
            let (newest, older) = (HashTable::with_capacity(rows), Vec::with_capacity(rows));
            self.indexes.push(Index { columns, newest, older });
            self.indexes.len() - 1
        });
        let index = &mut self.indexes[position];
        index.catch_up(&self.tuples);
        let matches = |&row: &Row| columns.hold(self.tuples.get(row), key);
        let next = index.newest.find(hash(key.iter().copied()), matches).copied();
        Cursor::Chain { index: position, next }
    }

    pub(super) fn advance(
        &self,
        cursor: &mut Cursor,
        columns: Columns,
        key: &[Datum],
    ) -> Option<Row> {
        match cursor {
            Cursor::Scan(rows) => rows.find(|&row| columns.hold(self.row(row), key)),
            Cursor::Chain { index, next } => {
                let row = (*next)?;
                *next = self.indexes[*index].older[row as usize];
                Some(row)
            }
        }
    }
}
