//! The one program form that every front end makes and every later stage reads.
//!
//! A program is a set of threads, each a control-flow graph of [`Step`]s over its own registers.
//! Registers start at 0. A front end guarantees that
//! - a step stays within one thread and uses only that thread's registers;
//! - `BeginAtomic` leads from outside a block to a point `in_block`, `EndAtomic` leads back, no
//!   other step crosses, and no thread starts inside;
//! - no expression is nested deeper than [`MAX_EXPRESSION_DEPTH`].

mod blocks;
mod caveat;
mod expr;
mod flow;
mod liveness;
mod memory;
mod origin;
mod step;
mod walk;

use std::path::PathBuf;
use std::sync::Arc;

use index_vec::IndexVec;
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

pub use blocks::Blocks;
pub use caveat::{Assumption, Gap};
pub use expr::{BinaryOp, Expr, Operand, Value, Width};
pub use flow::Flow;
pub use liveness::Liveness;
pub use memory::{Cell, Region};
pub use origin::{Detail, DetailId, Frame, Ordering, Origin};
pub use step::{Address, FenceKind, Op, Step};
pub use walk::Walk;

use crate::id::define_id;
use crate::source::{FileId, Span};

/// Later stages recurse over expressions, so their depth is bounded.
pub const MAX_EXPRESSION_DEPTH: usize = 256;

define_id! {
    /// An interned identifier.
    Name
}
define_id! {
    /// A thread declaration, which stands for all its copies.
    ThreadId
}
define_id! {
    /// A node of a thread's control-flow graph.
    PointId
}
define_id! {
    /// An edge of a thread's control-flow graph.
    StepId
}
define_id! {
    /// A variable of which each thread copy has its own.
    RegisterId
}
define_id! {
    /// A shared variable or array.
    RegionId
}

/// Which TSO runs count as different from every SC run.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Notion {
    /// Those in which a thread sees other values, or memory ends differently.
    #[default]
    Value,
    /// Those with any cycle in happens-before.
    Trace,
}

#[derive(Clone)]
pub struct Program {
    pub names: IndexSet<Arc<str>, FxBuildHasher>,
    pub files: IndexVec<FileId, PathBuf>,
    pub regions: IndexVec<RegionId, Region>,
    pub threads: IndexVec<ThreadId, Thread>,
    pub registers: IndexVec<RegisterId, Register>,
    pub points: IndexVec<PointId, Point>,
    pub steps: IndexVec<StepId, Step>,
    pub details: IndexVec<DetailId, Detail>,
    pub assumptions: Vec<Assumption>,
    pub gaps: Vec<Gap>,
}

#[derive(Clone, Debug)]
pub struct Thread {
    pub name: Name,
    pub copies: Copies,
    pub entry: PointId,
    pub span: Span,
}

/// How many copies of a thread run. Their `tid`s count from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Copies {
    /// At least 1.
    Exactly(u32),
    Any,
}

impl Copies {
    pub const ONE: Self = Self::Exactly(1);
}

#[derive(Clone, Debug)]
pub struct Register {
    pub thread: ThreadId,
    /// `None` for a front end's temporary.
    pub name: Option<Name>,
}

#[derive(Clone, Debug)]
pub struct Point {
    pub thread: ThreadId,
    pub in_block: bool,
    /// The state or label, where the source names one.
    pub name: Option<Name>,
    /// Where in the source a fence can be written that every thread passing this point would
    /// run before its next step. One such fence serves all the points with the same span.
    pub fence_site: Option<Span>,
}

impl Program {
    /// A program without threads, read from `path`.
    pub fn new(path: PathBuf) -> Self {
        Self {
            names: IndexSet::default(),
            files: IndexVec::from_vec(vec![path]),
            regions: IndexVec::new(),
            threads: IndexVec::new(),
            registers: IndexVec::new(),
            points: IndexVec::new(),
            steps: IndexVec::new(),
            details: IndexVec::new(),
            assumptions: Vec::new(),
            gaps: Vec::new(),
        }
    }

    pub fn intern(&mut self, name: &str) -> Name {
        let known = self.names.get_index_of(name);
        Name::new(known.unwrap_or_else(|| self.names.insert_full(name.into()).0))
    }

    pub fn name(&self, name: Name) -> &str {
        &self.names[name.index()]
    }

    /// Adds a thread together with its entry point.
    pub fn add_thread(&mut self, name: Name, copies: Copies, span: Span) -> ThreadId {
        let entry = self.add_point(self.threads.next_idx(), false);
        self.threads.push(Thread { name, copies, entry, span })
    }

    pub fn add_point(&mut self, thread: ThreadId, in_block: bool) -> PointId {
        self.points.push(Point { thread, in_block, name: None, fence_site: None })
    }

    pub fn add_register(&mut self, thread: ThreadId, name: Option<Name>) -> RegisterId {
        self.registers.push(Register { thread, name })
    }

    pub fn add_step(&mut self, from: PointId, to: PointId, op: Op, origin: Origin) -> StepId {
        self.steps.push(Step { from, to, op, origin, approximate: false })
    }

    pub fn thread_of(&self, step: StepId) -> ThreadId {
        self.points[self.steps[step].from].thread
    }

    /// Whether the step runs inside an atomic block.
    pub fn in_block(&self, step: StepId) -> bool {
        self.points[self.steps[step].from].in_block
    }

    /// Whether a copy of `a` and a different copy of `b` can both exist.
    pub fn concurrent(&self, a: ThreadId, b: ThreadId) -> bool {
        a != b || self.threads[a].copies != Copies::ONE
    }

    pub fn detail(&self, step: StepId) -> Option<&Detail> {
        self.steps[step].origin.detail.map(|detail| &self.details[detail])
    }

    /// The cell as the user would write it.
    pub fn cell_name(&self, cell: Cell) -> String {
        let region = &self.regions[cell.region];
        match region.cell_names.get(&cell.index) {
            Some(&name) => self.name(name).to_owned(),
            None if region.scalar => self.name(region.name).to_owned(),
            None => format!("{}[{}]", self.name(region.name), cell.index),
        }
    }

    /// What a step accesses, as the user would write it; `None` if it is no access.
    pub fn accessed_name(&self, step: StepId) -> Option<String> {
        let address = self.steps[step].op.address()?;
        let spelled = self.detail(step).and_then(|detail| detail.cell);
        Some(match (spelled, address.index.as_const()) {
            (Some(name), _) => self.name(name).to_owned(),
            (None, Some(index)) => self.cell_name(Cell { region: address.region, index }),
            (None, None) => format!("{}[…]", self.name(self.regions[address.region].name)),
        })
    }
}
