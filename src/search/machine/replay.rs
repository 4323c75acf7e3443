//! A plain TSO interpreter, which follows a schedule and refuses what the machine cannot do.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::{Action, Actor, Command, Event, EventId, Outlook, Run, Schedule};
use crate::program::{
    Address, Cell, Copies, Expr, Flow, Op, Operand, PointId, Program, RegisterId, StepId, Value,
};
use crate::sorted::VecMap;

/// Far more forced steps in a row than any search can afford.
const MAX_FORCED_STEPS: u64 = 1 << 32;

/// Why a schedule is no run, or a run no witness.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fault {
    NoSuchCopy,
    NotEnabled,
    Approximate,
    Overflow,
    BufferNotEmpty,
    BufferEmpty,
    BlockInterrupted,
    NoCycle,
}

/// A run, with what happens-before needs to know of it.
#[derive(Debug, Default)]
pub struct Replay {
    pub run: Run,
    /// The points that threads left while a store of theirs was buffered.
    pub delayed_at: Vec<PointId>,
    /// The events of each atomic block, in order of time.
    pub(super) blocks: Vec<std::ops::Range<EventId>>,
    /// For each havoc, what it demands of its cell.
    pub(super) demands: FxHashMap<EventId, Expr<()>>,
}

impl Replay {
    /// Follows `schedule`, then empties every buffer.
    pub fn of(program: &Program, flow: &Flow, schedule: &Schedule) -> Result<Self, Fault> {
        let unknown =
            |cell: &Cell| program.regions[cell.region].initial_value(cell.index).is_none();
        let memory = schedule.initial.iter().copied().filter(|(cell, _)| unknown(cell)).collect();
        let mut machine = Machine { program, flow, memory, block: None, replay: Self::default() };
        let mut cores = VecMap::new();
        for &(actor, command) in &schedule.turns {
            let thread = &program.threads[actor.thread];
            if matches!(thread.copies, Copies::Exactly(count) if actor.tid >= count) {
                return Err(Fault::NoSuchCopy);
            }
            let core = cores.entry(actor).or_insert_with(|| Core::new(actor, thread.entry));
            machine.obey(core, command)?;
        }
        if machine.block.is_some() {
            return Err(Fault::BlockInterrupted);
        }
        for core in cores.values_mut() {
            while !core.buffer.is_empty() {
                machine.flush(core)?;
            }
        }
        Ok(machine.replay)
    }
}

/// One running copy of a thread.
struct Core {
    actor: Actor,
    point: PointId,
    registers: FxHashMap<RegisterId, Value>,
    /// Oldest first.
    buffer: VecDeque<BufferedStore>,
}

struct BufferedStore {
    step: StepId,
    cell: Cell,
    value: Value,
}

impl Core {
    fn new(actor: Actor, point: PointId) -> Self {
        Self { actor, point, registers: FxHashMap::default(), buffer: VecDeque::new() }
    }

    fn value_of(&self, operand: Operand) -> Value {
        match operand {
            Operand::Register(register) => self.registers.get(&register).copied().unwrap_or(0),
            Operand::Tid => self.actor.tid.into(),
            Operand::Cell => 0,
        }
    }

    fn evaluate(&self, expr: &Expr) -> Result<Value, Fault> {
        expr.evaluate(&|operand| self.value_of(operand)).ok_or(Fault::Overflow)
    }

    fn locate(&self, address: &Address) -> Result<Cell, Fault> {
        Ok(Cell { region: address.region, index: self.evaluate(&address.index)? })
    }

    /// A havoc's constraint with the registers filled in, so that its one variable is the cell.
    fn demand_of(&self, constraint: &Expr) -> Expr<()> {
        constraint.substitute(&|operand| match operand {
            Operand::Cell => Expr::Var(()),
            _ => Expr::Const(self.value_of(operand)),
        })
    }

    fn buffered(&self, cell: Cell) -> Option<Value> {
        self.buffer.iter().rfind(|store| store.cell == cell).map(|store| store.value)
    }

    fn expect_drained(&self) -> Result<(), Fault> {
        if self.buffer.is_empty() { Ok(()) } else { Err(Fault::BufferNotEmpty) }
    }
}

struct Machine<'a> {
    program: &'a Program,
    flow: &'a Flow,
    memory: FxHashMap<Cell, Value>,
    /// Who is inside an atomic block, and its first event.
    block: Option<(Actor, EventId)>,
    replay: Replay,
}

impl Machine<'_> {
    fn obey(&mut self, core: &mut Core, command: Command) -> Result<(), Fault> {
        if self.block.is_some_and(|(owner, _)| owner != core.actor) {
            return Err(Fault::BlockInterrupted);
        }
        let (step, choice, delay) = match command {
            Command::Flush => return self.flush(core),
            Command::Take { step, choice } => (step, choice, false),
            Command::Delay(step) => (step, 0, true),
        };
        for _ in 0..MAX_FORCED_STEPS {
            match Outlook::at(self.program, self.flow, core.point, &|it| core.value_of(it)) {
                Outlook::Forced(forced) => self.execute(core, forced, 0, false)?,
                _ => return self.execute(core, step, choice, delay),
            }
        }
        Err(Fault::NotEnabled)
    }

    fn flush(&mut self, core: &mut Core) -> Result<(), Fault> {
        let BufferedStore { step, cell, value } =
            core.buffer.pop_front().ok_or(Fault::BufferEmpty)?;
        self.memory.insert(cell, value);
        let action = Action::Flush { cell, value };
        self.replay.run.events.push(Event { actor: core.actor, step, action });
        Ok(())
    }

    fn load(&self, core: &Core, cell: Cell) -> Value {
        core.buffered(cell)
            .or_else(|| self.memory.get(&cell).copied())
            .or_else(|| self.program.regions[cell.region].initial_value(cell.index))
            .unwrap_or(0)
    }

    fn execute(
        &mut self,
        core: &mut Core,
        id: StepId,
        choice: Value,
        delay: bool,
    ) -> Result<(), Fault> {
        let step = &self.program.steps[id];
        if step.from != core.point {
            return Err(Fault::NotEnabled);
        }
        if step.approximate {
            return Err(Fault::Approximate);
        }
        if !core.buffer.is_empty() {
            self.replay.delayed_at.push(core.point);
        }
        if step.op.drains() {
            core.expect_drained()?;
        }
        let action = self.perform(core, id, choice, delay)?;
        let event = action.map(|action| Event { actor: core.actor, step: id, action });
        self.replay.run.events.extend(event);
        core.point = step.to;
        Ok(())
    }

    /// Applies the step to registers, buffer and memory, and returns what is shown of it.
    fn perform(
        &mut self,
        core: &mut Core,
        step: StepId,
        choice: Value,
        delay: bool,
    ) -> Result<Option<Action>, Fault> {
        let now = self.replay.run.events.next_idx();
        Ok(match &self.program.steps[step].op {
            Op::Skip => None,
            Op::Assign { register, value } => {
                core.registers.insert(*register, core.evaluate(value)?);
                None
            }
            Op::Choose { register } => {
                core.registers.insert(*register, choice);
                Some(Action::Choose { value: choice })
            }
            Op::Assume(condition) if core.evaluate(condition)? == 0 => {
                return Err(Fault::NotEnabled);
            }
            Op::Assume(_) => None,
            Op::Assert(claim) => (core.evaluate(claim)? == 0).then_some(Action::AssertFails),
            Op::Read { register, address } => {
                let cell = core.locate(address)?;
                let value = self.load(core, cell);
                core.registers.insert(*register, value);
                Some(Action::Read { cell, value, from_buffer: core.buffered(cell).is_some() })
            }
            Op::Havoc { register, address, constraint } => {
                let cell = core.locate(address)?;
                let value = self.load(core, cell);
                core.registers.insert(*register, choice);
                let demand = core.demand_of(constraint);
                if demand.evaluate(&|()| value).ok_or(Fault::Overflow)? == 0 {
                    return Err(Fault::NotEnabled);
                }
                self.replay.demands.insert(now, demand);
                Some(Action::Havoc { cell, value, chosen: choice })
            }
            Op::Write { address, value } => {
                let (cell, value) = (core.locate(address)?, core.evaluate(value)?);
                if delay && self.block.is_none() {
                    core.buffer.push_back(BufferedStore { step, cell, value });
                    Some(Action::Buffer { cell, value })
                } else {
                    core.expect_drained()?;
                    self.memory.insert(cell, value);
                    Some(Action::Write { cell, value })
                }
            }
            Op::Fence(_) => Some(Action::Fence),
            Op::BeginAtomic => {
                self.block = Some((core.actor, now));
                None
            }
            Op::EndAtomic => {
                self.replay.blocks.extend(self.block.take().map(|(_, first)| first..now));
                None
            }
        })
    }
}
