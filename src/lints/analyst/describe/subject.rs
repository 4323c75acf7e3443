//! The program that rules run on, with what several relations share, computed when first needed.

use std::cell::OnceCell;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::constants;
use crate::id::define_id;
use crate::program::{Cell, Flow, Notion, Program, Step, StepId};
use crate::prove::guards::Guards;
use crate::prove::invariants::{Analyses, Invariants, Setting};

define_id! {
    /// A cell that some step always accesses.
    CellId
}

pub struct Subject<'a> {
    pub program: &'a Program,
    flow: OnceCell<Flow>,
    fixed: OnceCell<Fixed>,
    invariants: OnceCell<Option<Box<dyn Invariants>>>,
}

/// The accesses that always go to one cell.
#[derive(Default)]
struct Fixed {
    accesses: Vec<(StepId, CellId)>,
    /// Each cell with its first access, in the order of their ids.
    cells: IndexMap<Cell, StepId, FxBuildHasher>,
}

impl<'a> Subject<'a> {
    pub fn new(program: &'a Program) -> Self {
        Self { program, flow: OnceCell::new(), fixed: OnceCell::new(), invariants: OnceCell::new() }
    }

    pub fn steps(&self) -> impl Iterator<Item = (StepId, &'a Step)> + use<'a> {
        self.program.steps.iter_enumerated()
    }

    pub fn flow(&self) -> &Flow {
        self.flow.get_or_init(|| Flow::of(self.program))
    }

    /// `None` if the program is too large.
    pub fn invariants(&self) -> Option<&dyn Invariants> {
        let analyse = || {
            // Under `trace` the failed rounds of wait loops count, as they do for an analyst.
            let guards = Guards::of(self.program, self.flow(), Notion::Trace);
            Analyses::new(&Setting::new(self.program, self.flow(), &guards)).intervals(&[])
        };
        self.invariants.get_or_init(analyse).as_deref()
    }

    pub fn id_of(&self, cell: Cell) -> Option<CellId> {
        self.fixed().cells.get_index_of(&cell).map(CellId::new)
    }

    pub fn fixed_accesses(&self) -> &[(StepId, CellId)] {
        &self.fixed().accesses
    }

    pub fn cells(&self) -> impl Iterator<Item = (CellId, Cell)> {
        (0..).map(CellId::new).zip(self.fixed().cells.keys().copied())
    }

    /// As the first access spells it, unless that hides a constant index behind a name.
    pub fn cell_name(&self, id: CellId) -> String {
        let (&cell, &first) = self.fixed().cells.get_index(id.index()).expect("a known cell");
        let address = self.program.steps[first].op.address();
        let literal = address.and_then(|address| address.index.as_const());
        let spelled = literal.and_then(|_| self.program.accessed_name(first));
        spelled.unwrap_or_else(|| self.program.cell_name(cell))
    }

    fn fixed(&self) -> &Fixed {
        self.fixed.get_or_init(|| {
            let mut fixed = Fixed::default();
            for (id, step) in self.steps() {
                if let Some(address) = step.op.address()
                    && let Some(index) =
                        constants::value_at(self.program, self.flow(), step.from, &address.index)
                {
                    let entry = fixed.cells.entry(Cell { region: address.region, index });
                    fixed.accesses.push((id, CellId::new(entry.index())));
                    entry.or_insert(id);
                }
            }
            fixed
        })
    }
}
