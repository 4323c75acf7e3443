//! A program that only holds the steps which the summary tier's pairs name.
//!
//! Each pair is a straight line of its store, its barriers and its load. Nothing checks it.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use super::words;
use crate::check::outcome::Hazard;
use crate::code::summary::{Call, Pair, Place};
use crate::program::{Address, Copies, Detail, Expr, Frame, Gap, Op, Origin, PointId, Program};
use crate::program::{Region, RegionId, RegisterId, StepId, ThreadId};
use crate::source::{FileId, Span};

pub struct Carrier {
    pub program: Program,
    files: FxHashMap<PathBuf, FileId>,
    threads: FxHashMap<String, (ThreadId, RegisterId)>,
    region: RegionId,
}

impl Carrier {
    pub fn new(path: &Path) -> Self {
        let mut program = Program::new(path.to_owned());
        let name = program.intern("memory");
        let region = program.regions.push(Region::array(name));
        let files = [(path.to_owned(), FileId::INPUT)].into_iter().collect();
        Self { program, files, threads: FxHashMap::default(), region }
    }

    fn span(&mut self, path: &Path, line: u32, column: u32) -> Span {
        let known = self.files.get(path).copied();
        let file = known.unwrap_or_else(|| self.program.files.push(path.to_owned()));
        self.files.extend(known.is_none().then(|| (path.to_owned(), file)));
        Span::at(file, line, column)
    }

    fn frame(&mut self, call: &Call) -> Frame {
        Frame {
            span: self.span(&call.path, call.line, call.column),
            function: self.program.intern(&call.function),
        }
    }

    pub fn add_gap(&mut self, path: &Path, line: u32, reason: &str) {
        let span = self.span(path, line, 0);
        self.program.gaps.push(Gap { span, reason: reason.to_owned() });
    }

    fn thread(&mut self, place: &Place) -> (ThreadId, RegisterId) {
        if let Some(&known) = self.threads.get(&*place.thread) {
            return known;
        }
        let (name, span) = (self.program.intern(&place.thread), self.frame(&place.stack[0]).span);
        let thread = self.program.add_thread(name, Copies::Any, span);
        let made = (thread, self.program.add_register(thread, None));
        self.threads.insert((*place.thread).to_owned(), made);
        made
    }

    /// Adds a step after `from`, or at a point of its own.
    fn step(
        &mut self,
        place: &Place,
        from: Option<PointId>,
        op: impl FnOnce(RegisterId, Address) -> Op,
    ) -> StepId {
        let (own, register) = self.thread(place);
        let thread = from.map_or(own, |from| self.program.points[from].thread);
        let from = from.unwrap_or_else(|| self.program.add_point(thread, false));
        let to = self.program.add_point(thread, false);
        let mut frames: Vec<_> = place.stack.iter().map(|call| self.frame(call)).collect();
        let innermost = frames.remove(0);
        let detail = Detail {
            cell: place.cell.as_ref().map(|cell| self.program.intern(cell)),
            function: Some(innermost.function),
            callers: frames,
            ordering: place.ordering,
            wrappers: place.wrappers,
            declaration: place.declaration.as_ref().map(|(path, line)| self.span(path, *line, 0)),
        };
        let origin =
            Origin { span: innermost.span, detail: Some(self.program.details.push(detail)) };
        self.program.points[to].fence_site = Some(innermost.span);
        let address = Address { region: self.region, index: Expr::Const(0) };
        self.program.add_step(from, to, op(register, address), origin)
    }

    pub fn add_place(&mut self, place: &Place, stores: bool) -> StepId {
        self.step(place, None, if stores { store } else { load })
    }

    pub fn add_pair(&mut self, pair: &Pair) -> Hazard {
        let write = self.add_place(&pair.store, true);
        let mut last = write;
        for barrier in &pair.barriers {
            last = self.step(barrier, Some(self.program.steps[last].to), |_, _| Op::Skip);
        }
        let read = self.step(&pair.load, Some(self.program.steps[last].to), load);
        let chain = pair
            .other_side
            .iter()
            .enumerate()
            .map(|(at, place)| self.add_place(place, at == 0 && place.stores));
        Hazard {
            write,
            read,
            chain: chain.collect(),
            witness: None,
            assessment: Some(words::assessment(pair)),
        }
    }
}

fn store(_: RegisterId, address: Address) -> Op {
    Op::Write { address, value: Expr::Const(0) }
}

fn load(register: RegisterId, address: Address) -> Op {
    Op::Read { register, address }
}
