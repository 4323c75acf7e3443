//! What one thread can do next, given the values that it would read.

use std::rc::Rc;

use index_vec::{IndexVec, index_vec};

use crate::program::{
    Address, Cell, Copies, Expr, Flow, Op, Operand, PointId, Program, RegisterId, StepId, Value,
};

/// The values tried for `*`.
const CHOICES: [Value; 3] = [0, 1, 2];
/// The values tried for a `havoc`, besides the cell's own.
const HAVOC_CHOICES: std::ops::RangeInclusive<Value> = -1..=4;
const MAX_BLOCK_STEPS: usize = 64;

/// The private state of one copy of a thread.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Local {
    pub point: PointId,
    pub tid: Value,
    pub registers: IndexVec<RegisterId, Value>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Access {
    Read(Cell, Value),
    /// The constraint has the chosen value filled in, so its one variable is the cell.
    Havoc(Cell, Rc<Expr<()>>),
    Write(Cell, Value),
}

impl Access {
    pub fn cell(&self) -> Cell {
        match *self {
            Self::Read(cell, _) | Self::Havoc(cell, _) | Self::Write(cell, _) => cell,
        }
    }

    /// Whether the access could have happened just so with `content` in its cell.
    pub fn accepts(&self, content: Value) -> bool {
        match self {
            Self::Read(_, value) => *value == content,
            Self::Havoc(_, constraint) => constraint.evaluate(&|()| content) != Some(0),
            Self::Write(..) => true,
        }
    }
}

/// One step, or one whole atomic block.
#[derive(Clone, Debug)]
pub struct Move {
    pub after: Local,
    pub accesses: Vec<Access>,
    /// A fence or a block: it needs an empty buffer, and its writes go straight to memory.
    pub drains: bool,
    pub failed_asserts: Vec<StepId>,
}

impl Move {
    pub fn writes(&self) -> impl DoubleEndedIterator<Item = (Cell, Value)> {
        self.accesses.iter().filter_map(|access| match *access {
            Access::Write(cell, value) => Some((cell, value)),
            _ => None,
        })
    }
}

pub struct Interpreter<'a> {
    pub program: &'a Program,
    pub flow: Flow,
    left_out: std::cell::Cell<bool>,
}

impl<'a> Interpreter<'a> {
    pub fn new(program: &'a Program) -> Self {
        Self { program, flow: Flow::of(program), left_out: false.into() }
    }

    /// Records that some behaviour of the program goes unexplored.
    pub fn leave_out(&self) {
        self.left_out.set(true);
    }

    pub fn is_exhaustive(&self) -> bool {
        !self.left_out.get()
    }

    /// Every thread copy at its entry, with `copies` of each `*` thread.
    pub fn start(&self, copies: u32) -> Vec<Local> {
        let mut locals = Vec::new();
        for thread in &self.program.threads {
            let count = match thread.copies {
                Copies::Exactly(count) => count,
                Copies::Any => {
                    self.leave_out();
                    copies
                }
            };
            locals.extend((0..count).map(|tid| Local {
                point: thread.entry,
                tid: tid.into(),
                registers: index_vec![0; self.program.registers.len()],
            }));
        }
        locals
    }

    pub fn initial_value(&self, cell: Cell) -> Value {
        self.program.regions[cell.region].initial_value(cell.index).unwrap_or_else(|| {
            self.leave_out();
            0
        })
    }

    /// The moves from `local` for a thread that finds `view(cell)` in each cell.
    pub fn moves(&self, local: &Local, view: &dyn Fn(Cell) -> Value) -> Vec<Move> {
        let start = Move {
            after: local.clone(),
            accesses: Vec::new(),
            drains: false,
            failed_asserts: Vec::new(),
        };
        let mut moves = Vec::new();
        self.extend(&start, view, MAX_BLOCK_STEPS, &mut moves);
        moves
    }

    /// The thread's move, if it has just one and memory plays no part in that.
    pub fn only_private_move(&self, local: &Local) -> Option<Move> {
        let mut ops = self.ops_at(local.point);
        if ops.any(|op| op.address().is_some() || op.drains()) {
            return None;
        }
        let [only] = self.moves(local, &|_| 0).try_into().ok()?;
        Some(only)
    }

    pub fn ops_at(&self, point: PointId) -> impl Iterator<Item = &Op> {
        self.flow.outgoing(point).iter().map(|&step| &self.program.steps[step].op)
    }

    /// Takes one more step, and goes on for as long as that leads into a block.
    fn extend(
        &self,
        so_far: &Move,
        view: &dyn Fn(Cell) -> Value,
        fuel: usize,
        moves: &mut Vec<Move>,
    ) {
        for &step in self.flow.outgoing(so_far.after.point) {
            let Some(results) = self.execute(step, so_far, view).filter(|_| fuel > 0) else {
                self.leave_out();
                continue;
            };
            for result in results {
                if self.program.points[result.after.point].in_block {
                    self.extend(&result, view, fuel - 1, moves);
                } else {
                    moves.push(result);
                }
            }
        }
    }

    /// Every way to add `step` to the move; `None` when a value overflows.
    fn execute(
        &self,
        step: StepId,
        so_far: &Move,
        view: &dyn Fn(Cell) -> Value,
    ) -> Option<Vec<Move>> {
        let local = &so_far.after;
        let operand = |operand| match operand {
            Operand::Register(register) => local.registers[register],
            Operand::Tid => local.tid,
            Operand::Cell => unreachable!("only a havoc's constraint mentions the cell"),
        };
        let locate = |address: &Address| {
            Some(Cell { region: address.region, index: address.index.evaluate(&operand)? })
        };
        let content = |cell| {
            let written = so_far.writes().rfind(|&(written, _)| written == cell);
            written.map_or_else(|| view(cell), |(_, value)| value)
        };
        let op = &self.program.steps[step].op;
        let result = |assigned: Option<Value>, access: Option<Access>| {
            let mut next = so_far.clone();
            next.after.point = self.program.steps[step].to;
            next.drains |= op.drains();
            next.accesses.extend(access);
            if let (Some(register), Some(value)) = (op.target(), assigned) {
                next.after.registers[register] = value;
            }
            next
        };
        Some(match op {
            Op::Skip | Op::Fence(_) | Op::BeginAtomic | Op::EndAtomic => vec![result(None, None)],
            Op::Assign { value, .. } => vec![result(Some(value.evaluate(&operand)?), None)],
            Op::Choose { .. } => {
                self.leave_out();
                CHOICES.iter().map(|&value| result(Some(value), None)).collect()
            }
            Op::Assume(condition) => match condition.evaluate(&operand)? {
                0 => Vec::new(),
                _ => vec![result(None, None)],
            },
            Op::Assert(claim) => {
                let mut next = result(None, None);
                next.failed_asserts.extend((claim.evaluate(&operand)? == 0).then_some(step));
                vec![next]
            }
            Op::Read { address, .. } => {
                let cell = locate(address)?;
                vec![result(Some(content(cell)), Some(Access::Read(cell, content(cell))))]
            }
            Op::Write { address, value } => {
                vec![result(None, Some(Access::Write(locate(address)?, value.evaluate(&operand)?)))]
            }
            Op::Havoc { register, address, constraint } => {
                let cell = locate(address)?;
                let choosing = |chosen| {
                    let constraint = constraint.substitute(&|leaf| match leaf {
                        Operand::Cell => Expr::Var(()),
                        Operand::Register(target) if target == *register => Expr::Const(chosen),
                        other => Expr::Const(operand(other)),
                    });
                    Access::Havoc(cell, Rc::new(constraint))
                };
                let values = self.havoc_values(content(cell), &choosing);
                values.into_iter().map(|value| result(Some(value), Some(choosing(value)))).collect()
            }
        })
    }

    fn havoc_values(&self, content: Value, choosing: &dyn Fn(Value) -> Access) -> Vec<Value> {
        let allowed = |&value: &Value| choosing(value).accepts(content);
        let tried = |value: &Value| HAVOC_CHOICES.contains(value) || *value == content;
        let around = [HAVOC_CHOICES.start() - 1, HAVOC_CHOICES.end() + 1, content - 1, content + 1];
        if around.iter().any(|value| !tried(value) && allowed(value)) {
            self.leave_out();
        }
        let own = (!HAVOC_CHOICES.contains(&content)).then_some(content);
        HAVOC_CHOICES.chain(own).filter(allowed).collect()
    }
}
