//! Lays a test's locations out in regions.
//!
//! A cell of the program is one access wide, so all the accesses to a region must have the same
//! size and be aligned. Where that is not certain, the program gets a gap.

use index_vec::{IndexVec, index_vec};

use super::operand::{LOCATION_SPACING, Location, LocationId, Symbols};
use super::size::Size;
use crate::program::{Address, Expr, Gap, Program, Region, RegionId, Value};
use crate::sorted::Sort;
use crate::source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Partition {
    /// Each location is a region. Every address must be known before the test runs.
    Separate,
    /// The locations that have an address share one region, indexed by address.
    Flat,
}

/// Where an instruction accesses memory.
pub enum Destination {
    /// A location, and a byte offset from it.
    Named(LocationId, Value),
    Computed {
        address: Expr,
        aligned: bool,
    },
}

pub struct Regions<'t, 'a> {
    symbols: &'t Symbols<'a>,
    partition: Partition,
    /// Each region that was accessed so far, with the size of its cells.
    separate: IndexVec<LocationId, Option<(RegionId, Size)>>,
    flat: Option<(RegionId, Size)>,
    /// The regions whose accesses may overlap in part.
    inexact: Vec<RegionId>,
    /// Whether an address came up that this partition cannot express.
    pub needs_flat_memory: bool,
}

impl<'t, 'a> Regions<'t, 'a> {
    pub fn new(symbols: &'t Symbols<'a>, partition: Partition) -> Self {
        let separate = index_vec![None; symbols.locations.len()];
        Self {
            symbols,
            partition,
            separate,
            flat: None,
            inexact: Vec::new(),
            needs_flat_memory: false,
        }
    }

    /// The location that a known address lies in.
    pub fn place_at(&self, address: Value) -> Option<Destination> {
        let position = usize::try_from(address / LOCATION_SPACING - 1).ok()?;
        Some(Destination::Named(*self.symbols.addressed.get(position)?, address % LOCATION_SPACING))
    }

    pub fn cell(
        &mut self,
        program: &mut Program,
        place: Destination,
        size: Size,
        span: Span,
    ) -> Address {
        let ((region, cell_size), index, aligned) = match place {
            Destination::Named(id, offset) => {
                let aligned = offset % size.bytes() == 0;
                match self.symbols.locations[id.index()].address {
                    Some(start) if self.partition == Partition::Flat => {
                        (self.flat_region(program, size), Expr::Const(start + offset), aligned)
                    }
                    _ => {
                        let region = self.separate_region(program, id, size);
                        program.regions[region.0].scalar &= offset == 0;
                        (region, Expr::Const(offset / size.bytes()), aligned)
                    }
                }
            }
            Destination::Computed { address, aligned } => {
                if address.as_const() == Some(0) {
                    let reason = "this address is 0, as its register holds no location";
                    program.gaps.push(Gap { span, reason: reason.to_owned() });
                }
                self.needs_flat_memory |= self.partition == Partition::Separate;
                (self.flat_region(program, size), address, aligned)
            }
        };
        if (size != cell_size || !aligned) && self.inexact.last() != Some(&region) {
            let reason = if aligned {
                "accesses of different sizes to one location are not modelled"
            } else {
                "this access may be unaligned, and so overlap another in part"
            };
            program.gaps.push(Gap { span, reason: reason.to_owned() });
            self.inexact.push(region);
        }
        Address { region, index }
    }

    /// Marks the accesses whose values cannot be trusted, so that no witness uses them.
    pub fn finish(mut self, program: &mut Program) {
        self.inexact.order();
        for step in &mut program.steps {
            let region = step.op.address().map(|address| address.region);
            step.approximate |= region.is_some_and(|id| self.inexact.binary_search(&id).is_ok());
        }
    }

    fn separate_region(
        &mut self,
        program: &mut Program,
        id: LocationId,
        size: Size,
    ) -> (RegionId, Size) {
        let symbols = self.symbols;
        *self.separate[id].get_or_insert_with(|| {
            let (name, location) = symbols.entry(id);
            let mut region = Region::array(program.intern(name));
            region.scalar = !location.is_array;
            let cells = (0..).zip(initial_cells(location, size, symbols.word));
            region.initial.extend(cells.filter(|&(_, value)| value != 0));
            (program.regions.push(region), size)
        })
    }

    fn flat_region(&mut self, program: &mut Program, size: Size) -> (RegionId, Size) {
        let symbols = self.symbols;
        *self.flat.get_or_insert_with(|| {
            let mut region = Region::array(program.intern("mem"));
            for (number, &id) in (1..).zip(&symbols.addressed) {
                let (name, location) = symbols.entry(id);
                let start = number * LOCATION_SPACING;
                region.cell_names.insert(start, program.intern(name));
                let addresses = (start..).step_by(size as usize);
                let cells = addresses.zip(initial_cells(location, size, symbols.word));
                region.initial.extend(cells.filter(|&(_, value)| value != 0));
            }
            (program.regions.push(region), size)
        })
    }
}

/// The location's initial bytes, cut into cells of the given size.
fn initial_cells(location: &Location, size: Size, word: Size) -> impl Iterator<Item = Value> {
    let element = match location.element {
        Some(element) if location.is_array => element,
        declared => declared.unwrap_or(size).max(size),
    } as usize;
    let byte = move |offset: usize| {
        location.initial.get(offset / element).map_or(0, |v| v.to_le_bytes()[offset % element])
    };
    (0..location.initial.len() * element).step_by(size as usize).map(move |start| {
        let bytes = (start..start + size as usize).rev().map(byte);
        size.kept(word).wrap(bytes.fold(0, |bits, byte| bits << 8 | i128::from(byte))) as Value
    })
}
