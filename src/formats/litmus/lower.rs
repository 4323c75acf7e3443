//! Lowers each column to a thread: its control flow, registers and flags.
//!
//! Registers whose values are known are replaced by them, which resolves most addresses.

use std::ops::Range;

use super::flags::{Condition, Flag, Flags};
use super::instruction::{Instruction, Kind};
use super::live_flags::LiveFlags;
use super::memory::{Partition, Regions};
use super::operand::{Operand, Symbols};
use super::registers::{Register, SLOTS};
use super::size::Size;
use super::syntax::{Column, Test};
use crate::program::{
    BinaryOp, Copies, Detail, Expr, FenceKind, Op, PointId, Program, RegisterId, StepId, ThreadId,
    Value,
};
use crate::sorted::Sort;
use crate::source::{LineIndex, Source, Span};

pub fn lower(source: &Source, test: &Test<'_>, lines: &LineIndex) -> Program {
    let (program, needs_flat_memory) = lower_in(Partition::Separate, source, test, lines);
    if needs_flat_memory { lower_in(Partition::Flat, source, test, lines).0 } else { program }
}

/// The program, and whether it must be lowered again in the flat partition.
fn lower_in(
    partition: Partition,
    source: &Source,
    test: &Test<'_>,
    lines: &LineIndex,
) -> (Program, bool) {
    let mut program = Program::new(source.path.clone());
    let instructions = test.columns.iter().map(|column| column.code.len()).sum();
    program.steps.raw.reserve(instructions);
    program.points.raw.reserve(instructions + test.columns.len());
    let mut regions = Regions::new(&test.symbols, partition);
    let facts = TestFacts::of(test);
    let mut initial = test.initial_registers.clone();
    initial.order_by_key(|register| register.thread);
    let initial_of = |thread| {
        let first = initial.partition_point(|register| register.thread < thread);
        initial[first..].iter().take_while(move |register| register.thread == thread)
    };
    for column in &test.columns {
        let span = lines.span(column.heading.clone());
        let name = program.intern(&source.text[column.heading.clone()]);
        let thread = program.add_thread(name, Copies::ONE, span);
        let mut lowering = Lowering {
            here: program.threads[thread].entry,
            program: &mut program,
            regions: &mut regions,
            symbols: &test.symbols,
            facts,
            thread,
            span,
            registers: [None; SLOTS],
            known: [Some(0); SLOTS],
            written: written_registers(column),
            temporaries: [None; 2],
            flag_registers: [None; Flag::ALL.len()],
            pending_flags: Default::default(),
        };
        for initial in initial_of(None).chain(initial_of(Some(column.number))) {
            lowering.initialise(initial.register, initial.value);
        }
        lowering.column(&column.code, &|bytes| lines.span(bytes));
    }
    let needs_flat_memory = regions.needs_flat_memory;
    regions.finish(&mut program);
    (program, needs_flat_memory)
}

/// Whether any instruction of the column may change each register.
fn written_registers(column: &Column<'_>) -> [bool; SLOTS] {
    let mut written = [false; SLOTS];
    for Instruction { kind, operands, .. } in &column.code {
        let destinations = match kind {
            Kind::Compare(_) => 0,
            Kind::Exchange | Kind::ExchangeAdd => 2,
            _ => 1,
        };
        for operand in operands.iter().take(destinations) {
            if let Operand::Register(register) = operand {
                written[register.slot()] = true;
            }
        }
        written[Register::accumulator(Size::Long).slot()] |= *kind == Kind::CompareExchange;
    }
    written
}

/// Whether the code starts with a conditional jump, or with up to two fences and then one.
fn keeps_flags_pending(code: &[Instruction<'_>]) -> bool {
    let mut kinds = code.iter().map(|instruction| instruction.kind).take(3);
    matches!(kinds.find(|&kind| kind != Kind::Fence), Some(Kind::JumpIf(_)))
}

#[derive(Clone, Copy)]
pub struct TestFacts {
    /// The size of an access that states none.
    pub default_size: Size,
    /// Whether any instruction could compute an address.
    pub computes: bool,
}

impl TestFacts {
    fn of(test: &Test<'_>) -> Self {
        let code = || test.columns.iter().flat_map(|column| &column.code);
        let mut accesses = code().filter(|instruction| instruction.memory().is_some());
        Self {
            default_size: accesses.find_map(Instruction::stated_size).unwrap_or(Size::Long),
            computes: code().any(|instruction| instruction.kind.computes()),
        }
    }
}

/// A register that holds a value within one instruction.
#[derive(Clone, Copy)]
pub enum Temporary {
    Loaded,
    Saved,
}

pub struct Lowering<'p, 't, 'a> {
    pub program: &'p mut Program,
    pub regions: &'p mut Regions<'t, 'a>,
    pub symbols: &'t Symbols<'a>,
    pub facts: TestFacts,
    pub here: PointId,
    /// The instruction being lowered.
    pub span: Span,
    /// The value of each register at `here`, where it is certain.
    pub known: [Option<Value>; SLOTS],
    /// Flags that were set but not yet stored, so that a jump can test the comparison itself.
    pub pending_flags: [Option<Expr>; Flag::ALL.len()],
    thread: ThreadId,
    registers: [Option<RegisterId>; SLOTS],
    written: [bool; SLOTS],
    temporaries: [Option<RegisterId>; 2],
    flag_registers: [Option<RegisterId>; Flag::ALL.len()],
}

impl Lowering<'_, '_, '_> {
    fn initialise(&mut self, register: Register, value: Value) {
        let width = register.size.kept(self.symbols.word);
        let value = (width.wrap(value.into()) << register.shift) as Value;
        if self.written[register.slot()] {
            self.assign(register, Expr::Const(value));
        }
        self.known[register.slot()] = Some(value);
    }

    fn column(&mut self, code: &[Instruction<'_>], span_of: &dyn Fn(Range<usize>) -> Span) {
        let live = LiveFlags::of(code);
        // Both are in the order of the code.
        let mut labels = Vec::new();
        let mut jumps = Vec::new();
        for (position, instruction) in code.iter().enumerate() {
            if !keeps_flags_pending(&code[position..]) {
                self.store_flags(live.before(position));
                self.pending_flags = Default::default();
            }
            self.span = span_of(instruction.bytes.clone());
            self.program.points[self.here].fence_site = Some(self.span);
            match instruction.kind {
                Kind::Label { starts_loop } => {
                    self.label(instruction.label, starts_loop);
                    labels.push((position, self.here));
                }
                Kind::Jump | Kind::Return => jumps.push((self.emit(Op::Skip), instruction.target)),
                Kind::JumpIf(condition) => {
                    self.store_flags(instruction.target.map_or(Flags::NONE, |at| live.before(at)));
                    jumps.push((self.branch(condition), instruction.target));
                }
                Kind::Fence => drop(self.emit(Op::Fence(FenceKind::Written))),
                Kind::WeakFence(ordering) => {
                    let step = self.emit(Op::Skip);
                    let detail = Detail { ordering: Some(ordering), ..Detail::default() };
                    self.program.steps[step].origin.detail =
                        Some(self.program.details.push(detail));
                }
                _ => self.operation(instruction, live.wanted_from(position, instruction)),
            }
        }
        self.program.points[self.here].fence_site = None;
        for (step, target) in jumps {
            self.program.steps[step].to = match target {
                Some(target) => labels[labels.partition_point(|&(at, _)| at < target)].1,
                None => self.here,
            };
        }
    }

    fn label(&mut self, name: &str, starts_loop: bool) {
        // A point of its own before a loop lets a fence stand outside it.
        if starts_loop {
            self.emit(Op::Skip);
        }
        self.program.points[self.here].name = Some(self.program.intern(name));
        for (known, written) in self.known.iter_mut().zip(self.written) {
            *known = known.filter(|_| !written);
        }
    }

    /// Goes on where the condition fails, and returns the step to aim at the label.
    fn branch(&mut self, condition: Condition) -> StepId {
        let (from, holds) = (self.here, self.condition(condition));
        let taken = self.program.add_step(from, from, Op::Assume(holds.clone()), self.span.into());
        self.emit(Op::Assume(holds.negated()));
        taken
    }

    pub fn condition(&mut self, condition: Condition) -> Expr {
        let tests = condition.any_of.iter().map(|flag| {
            let pending = self.pending_flags[flag as usize].clone();
            pending.unwrap_or_else(|| Expr::register(self.flag_register(flag)))
        });
        let any = tests.reduce(|a, b| Expr::binary(BinaryOp::Or, a, b)).unwrap_or(Expr::Const(0));
        if condition.negated { any.negated() } else { any }
    }

    /// Moves those of the flags that are pending into their registers.
    pub fn store_flags(&mut self, flags: Flags) {
        for flag in flags.iter() {
            if let Some(value) = self.pending_flags[flag as usize].take() {
                let register = self.flag_register(flag);
                self.emit(Op::Assign { register, value });
            }
        }
    }

    pub fn emit(&mut self, op: Op) -> StepId {
        let in_block = match op {
            Op::BeginAtomic => true,
            Op::EndAtomic => false,
            _ => self.program.points[self.here].in_block,
        };
        let next = self.program.add_point(self.thread, in_block);
        let from = std::mem::replace(&mut self.here, next);
        self.program.add_step(from, next, op, self.span.into())
    }

    /// Sets the whole of the register.
    pub fn assign(&mut self, register: Register, value: Expr) {
        let known = value.as_const();
        let op = Op::Assign { register: self.overwrite(register), value };
        self.known[register.slot()] = known;
        self.emit(op);
    }

    /// The value of the whole of the register.
    pub fn whole(&mut self, register: Register) -> Expr {
        match self.known[register.slot()] {
            Some(value) => Expr::Const(value),
            None => Expr::register(self.overwrite(register)),
        }
    }

    /// The program's register for this one, whose value is no longer known.
    pub fn overwrite(&mut self, register: Register) -> RegisterId {
        self.known[register.slot()] = None;
        *self.registers[register.slot()].get_or_insert_with(|| {
            let name = match self.symbols.register_names[register.slot()] {
                // Only `cmpxchg` uses a register without naming it.
                "" => "eax",
                spelled => spelled,
            };
            let name = self.program.intern(name);
            self.program.add_register(self.thread, Some(name))
        })
    }

    pub fn temporary(&mut self, which: Temporary) -> RegisterId {
        *self.temporaries[which as usize]
            .get_or_insert_with(|| self.program.add_register(self.thread, None))
    }

    fn flag_register(&mut self, flag: Flag) -> RegisterId {
        *self.flag_registers[flag as usize].get_or_insert_with(|| {
            let name = self.program.intern(flag.name());
            self.program.add_register(self.thread, Some(name))
        })
    }
}
