//! What a column's value stands for in the program.

use super::describe::{CellId, Subject};
use crate::lints::datalog::{Datum, Symbols, Type};
use crate::program::{PointId, RegionId, RegisterId, StepId, ThreadId};
use crate::source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Entity<'a> {
    Step(StepId),
    Point(PointId),
    Thread(ThreadId),
    Register(RegisterId),
    Region(RegionId),
    Cell(CellId),
    Number(Datum),
    Bool(bool),
    Text(&'a str),
}

/// The kinds of id that have a place in the source.
const PLACED: [&str; 3] = ["StepId", "PointId", "ThreadId"];

pub fn has_place(type_: &Type) -> bool {
    PLACED.contains(&type_.name())
}

impl<'a> Entity<'a> {
    pub fn new(type_: &Type, value: Datum, symbols: &'a Symbols) -> Self {
        // Rules cannot compute ids, so each is one that the program has.
        let index = value as usize;
        match type_ {
            Type::Integer => Self::Number(value),
            Type::Bool => Self::Bool(value != 0),
            Type::Text => Self::Text(symbols.resolve(value)),
            Type::Id(kind) => match kind.as_str() {
                "StepId" => Self::Step(index.into()),
                "PointId" => Self::Point(index.into()),
                "ThreadId" => Self::Thread(index.into()),
                "RegisterId" => Self::Register(index.into()),
                "RegionId" => Self::Region(index.into()),
                "CellId" => Self::Cell(index.into()),
                _ => Self::Number(value),
            },
        }
    }

    /// Where it is, and the step there. A point is at the step that leaves it, or else enters it.
    pub fn place(self, subject: &Subject<'_>) -> Option<(Span, Option<StepId>)> {
        let program = subject.program;
        match self {
            Self::Step(step) => Some((program.steps[step].origin.span, Some(step))),
            Self::Thread(thread) => Some((program.threads[thread].span, None)),
            Self::Point(point) => {
                let flow = subject.flow();
                match flow.outgoing(point).first().or(flow.incoming(point).first()) {
                    Some(&step) => Self::Step(step).place(subject),
                    None => Self::Thread(program.points[point].thread).place(subject),
                }
            }
            _ => None,
        }
    }

    /// As a message shows it: by its name in the source, or else by its line.
    pub fn spell(self, subject: &Subject<'_>) -> String {
        let program = subject.program;
        let name = match self {
            Self::Number(value) => return value.to_string(),
            Self::Bool(value) => return value.to_string(),
            Self::Text(text) => return text.to_owned(),
            Self::Cell(cell) => return subject.cell_name(cell),
            Self::Step(_) => None,
            Self::Point(point) => program.points[point].name,
            Self::Thread(thread) => Some(program.threads[thread].name),
            Self::Register(register) => program.registers[register].name,
            Self::Region(region) => Some(program.regions[region].name),
        };
        match name {
            Some(name) => program.name(name).to_owned(),
            None => match self.place(subject) {
                Some((span, _)) => format!("line {}", span.line),
                None => "a temporary".to_owned(),
            },
        }
    }
}
