//! Lowers the syntax tree to a [`Program`], inlining every call.

mod access;
mod call;
mod expression;
mod statement;

use std::ops::Range;

use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use super::ast::{AtomicId, File, Routine};
use super::contract::{Purpose, contract};
use crate::program::{
    Copies, Detail, DetailId, Expr, Frame, Name, Op, Origin, PointId, Program, Region, RegionId,
    RegisterId, StepId, ThreadId,
};
use crate::source::{InputError, LineIndex, Source};

/// How much inlining may add to a file, in statements, operands and steps.
const MAX_INLINED: usize = 2_000_000;
/// How deeply statements, expressions and calls may nest once they are inlined.
const MAX_INLINED_DEPTH: usize = 400;

type Lowered<T = ()> = Result<T, InputError>;

pub fn lower(source: &Source, file: &File<'_>, lines: &LineIndex) -> Lowered<Program> {
    let mut lowering = Lowering::new(source, file, lines);
    for (thread, copies) in file.threads.values() {
        lowering.thread(thread, *copies)?;
    }
    if file.threads.is_empty() {
        for procedure in file.procedures.values() {
            lowering.thread(procedure, Copies::ONE)?;
        }
    } else if lowering.inlined.contains(&false) {
        // A procedure that nothing calls is lowered once, for its errors alone.
        let mut trial = Lowering { on_trial: true, ..Lowering::new(source, file, lines) };
        for (position, procedure) in file.procedures.values().enumerate() {
            if !lowering.inlined[position] && !trial.inlined[position] {
                trial.thread(procedure, Copies::ONE)?;
                trial.inlined[position] = true;
            }
        }
    }
    for (region, is_array) in lowering.program.regions.iter_mut().zip(lowering.is_array) {
        region.scalar = is_array != Some(true);
    }
    Ok(contract(lowering.program, lowering.purposes))
}

struct Lowering<'f> {
    text: &'f str,
    file: &'f File<'f>,
    lines: &'f LineIndex,
    program: Program,
    purposes: IndexVec<StepId, Purpose>,
    is_array: IndexVec<RegionId, Option<bool>>,
    /// For each procedure, whether it was inlined somewhere.
    inlined: Vec<bool>,
    /// Whether only errors matter, so that no procedure need be inlined twice.
    on_trial: bool,
    inlined_work: usize,
    depth: usize,
    /// How many stores outside atomic blocks were lowered.
    stores: usize,

    thread: ThreadId,
    /// Where the next step starts.
    here: PointId,
    /// The register of each local of each routine, which is known by its offset.
    registers: FxHashMap<(usize, &'f str), RegisterId>,
    temporaries: Vec<RegisterId>,
    temporaries_in_use: usize,
    /// The thread's body first, and the innermost call last.
    activations: Vec<Activation<'f>>,
}

/// One inlined copy of a routine.
struct Activation<'f> {
    routine: &'f Routine<'f>,
    call: Option<Frame>,
    /// The parameters that stand for their arguments, and so need no register.
    bound: FxHashMap<&'f str, Expr>,
    labels: FxHashMap<&'f str, PointId>,
    /// Whether the call is inside an atomic block.
    in_block: bool,
    /// The routine's own outermost `atomic` statement around `here`.
    atomic: Option<AtomicId>,
    loops: Vec<Loop>,
    exit: PointId,
    result: Option<RegisterId>,
    details: FxHashMap<Option<Name>, DetailId>,
}

#[derive(Clone, Copy)]
struct Loop {
    next_round: PointId,
    exit: PointId,
    atomic: Option<AtomicId>,
}

impl<'f> Activation<'f> {
    fn new(routine: &'f Routine<'f>, exit: PointId) -> Self {
        Self {
            routine,
            call: None,
            bound: FxHashMap::default(),
            labels: FxHashMap::default(),
            in_block: false,
            atomic: None,
            loops: Vec::new(),
            exit,
            result: None,
            details: FxHashMap::default(),
        }
    }
}

impl<'f> Lowering<'f> {
    fn new(source: &'f Source, file: &'f File<'f>, lines: &'f LineIndex) -> Self {
        let mut program = Program::new(source.path.clone());
        for (name, variable) in &file.variables {
            let name = program.intern(name);
            let (initial, starts_unknown) = (variable.initial.clone(), variable.starts_unknown);
            program.regions.push(Region { initial, starts_unknown, ..Region::array(name) });
        }
        Self {
            text: &source.text,
            file,
            lines,
            program,
            purposes: IndexVec::new(),
            is_array: file.variables.values().map(|variable| variable.is_array).collect(),
            inlined: vec![false; file.procedures.len()],
            on_trial: false,
            inlined_work: 0,
            depth: 0,
            stores: 0,
            thread: ThreadId::new(0),
            here: PointId::new(0),
            registers: FxHashMap::default(),
            temporaries: Vec::new(),
            temporaries_in_use: 0,
            activations: Vec::new(),
        }
    }

    fn thread(&mut self, routine: &'f Routine<'f>, copies: Copies) -> Lowered {
        let name = self.program.intern(routine.name.text);
        self.thread = self.program.add_thread(name, copies, self.lines.span(routine.name.bytes()));
        self.here = self.program.threads[self.thread].entry;
        self.registers = FxHashMap::default();
        self.temporaries.clear();
        self.activations = vec![Activation::new(routine, self.point())];
        // A procedure that runs as a thread may be given any arguments.
        for parameter in routine.scope.locals.keys().take(routine.scope.parameters) {
            let register = self.register(parameter);
            self.emit(Op::Choose { register }, &routine.name.bytes());
        }
        self.body()
    }

    fn activation(&self) -> &Activation<'f> {
        self.activations.last().expect("a thread is being lowered")
    }

    fn activation_mut(&mut self) -> &mut Activation<'f> {
        self.activations.last_mut().expect("a thread is being lowered")
    }

    /// The register of a local of the current routine.
    fn register(&mut self, local: &'f str) -> RegisterId {
        let key = (self.activation().routine.name.start, local);
        *self.registers.entry(key).or_insert_with(|| {
            let name = self.program.intern(local);
            self.program.add_register(self.thread, Some(name))
        })
    }

    /// A register that is free until the end of the statement.
    fn temporary(&mut self) -> RegisterId {
        if self.temporaries_in_use == self.temporaries.len() {
            self.temporaries.push(self.program.add_register(self.thread, None));
        }
        self.temporaries_in_use += 1;
        self.temporaries[self.temporaries_in_use - 1]
    }

    /// Runs one level of the recursion, within the limits on inlining.
    fn nested<T>(
        &mut self,
        bytes: &Range<usize>,
        part: impl FnOnce(&mut Self) -> Lowered<T>,
    ) -> Lowered<T> {
        self.charge(1);
        if self.depth == MAX_INLINED_DEPTH || self.inlined_work > MAX_INLINED {
            return Err(self.inlining_limit(bytes));
        }
        self.depth += 1;
        let lowered = part(self);
        self.depth -= 1;
        lowered
    }

    fn inlining_limit(&self, bytes: &Range<usize>) -> InputError {
        let message = if self.depth == MAX_INLINED_DEPTH {
            format!("with its calls inlined, this is nested over {MAX_INLINED_DEPTH} levels deep")
        } else {
            format!("inlining the calls adds over {MAX_INLINED} operations to the program")
        };
        let outermost_call = self.activations.get(1).and_then(|activation| activation.call);
        InputError::at(outermost_call.map_or(self.lines.span(bytes.clone()), |c| c.span), message)
            .with_help("each call is replaced by the procedure's body; a loop is not unrolled")
    }

    fn charge(&mut self, work: usize) {
        if self.activations.len() > 1 {
            self.inlined_work += work;
        }
    }

    fn error(&self, bytes: &Range<usize>, message: impl Into<String>) -> InputError {
        InputError::at(self.lines.span(bytes.clone()), message)
    }
}

/// Building the graph.
impl Lowering<'_> {
    fn in_block(&self) -> bool {
        self.program.points[self.here].in_block
    }

    /// A new point on the same side of a block as `here`.
    fn point(&mut self) -> PointId {
        self.program.add_point(self.thread, self.in_block())
    }

    fn origin(&mut self, bytes: &Range<usize>, cell: Option<Name>) -> Origin {
        let span = self.lines.span(bytes.clone());
        if cell.is_none() && self.activations.len() == 1 {
            return span.into();
        }
        let detail = self.activation().details.get(&cell).copied().unwrap_or_else(|| {
            let callers: Vec<_> = self.activations.iter().rev().filter_map(|a| a.call).collect();
            let routine = self.activation().routine.name.text;
            let function = (!callers.is_empty()).then(|| self.program.intern(routine));
            self.charge(callers.len());
            let detail = Detail { cell, function, callers, ..Detail::default() };
            let detail = self.program.details.push(detail);
            self.activation_mut().details.insert(cell, detail);
            detail
        });
        Origin { span, detail: Some(detail) }
    }

    /// Adds a step from `here`, and stays there.
    fn edge(&mut self, to: PointId, op: Op, origin: Origin, purpose: Purpose) {
        self.charge(1);
        self.program.add_step(self.here, to, op, origin);
        self.purposes.push(purpose);
    }

    /// Adds a step from `here`, and moves on to its end.
    fn advance(&mut self, op: Op, origin: Origin, purpose: Purpose) {
        let in_block = match op {
            Op::BeginAtomic => true,
            Op::EndAtomic => false,
            _ => self.in_block(),
        };
        self.stores += usize::from(op.is_write() && !in_block);
        let next = self.program.add_point(self.thread, in_block);
        self.edge(next, op, origin, purpose);
        self.here = next;
    }

    fn emit(&mut self, op: Op, bytes: &Range<usize>) {
        let origin = self.origin(bytes, None);
        self.advance(op, origin, Purpose::Real);
    }

    /// Leads `here` to the point, and moves there.
    fn flow_into(&mut self, point: PointId, bytes: &Range<usize>, purpose: Purpose) {
        let origin = self.origin(bytes, None);
        self.edge(point, Op::Skip, origin, purpose);
        self.here = point;
    }
}
