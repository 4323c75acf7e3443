//! What a column's value stands for in the program.

use std::sync::Arc;

use index_vec::Idx;

use super::describe::CellId;
use super::target::Views;
use crate::code::source_facts::{EventId, FunctionId, LocationId};
use crate::lints::datalog::{Datum, Symbols, Type};
use crate::program::{PointId, RegionId, RegisterId, StepId, ThreadId};
use crate::source::{Position, Span};

/// Where an entity stands in the source.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Site {
    pub position: Position,
    /// For an event.
    pub function: Option<Arc<str>>,
    /// The step there, whose `Detail` has the callers.
    pub step: Option<StepId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Entity<'a> {
    Step(StepId),
    Point(PointId),
    Thread(ThreadId),
    Register(RegisterId),
    Region(RegionId),
    Cell(CellId),
    Function(FunctionId),
    Event(EventId),
    Location(LocationId),
    Number(Datum),
    Bool(bool),
    Text(&'a str),
}

/// The kinds of id that have a place in the source.
const PLACED: [&str; 5] = ["EventId", "FunctionId", "StepId", "PointId", "ThreadId"];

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
                "StepId" => Self::Step(Idx::from_usize(index)),
                "PointId" => Self::Point(Idx::from_usize(index)),
                "ThreadId" => Self::Thread(Idx::from_usize(index)),
                "RegisterId" => Self::Register(Idx::from_usize(index)),
                "RegionId" => Self::Region(Idx::from_usize(index)),
                "CellId" => Self::Cell(Idx::from_usize(index)),
                "FunctionId" => Self::Function(Idx::from_usize(index)),
                "EventId" => Self::Event(Idx::from_usize(index)),
                "LocationId" => Self::Location(Idx::from_usize(index)),
                _ => Self::Number(value),
            },
        }
    }

    /// A point is at the step that leaves it, or else enters it.
    pub fn site(self, views: &Views<'_>) -> Option<Site> {
        let in_program = |span: Span, step| {
            let position = Position::new(&*views.steps().program.files[span.file], span);
            Some(Site { position, function: None, step })
        };
        match self {
            Self::Step(id) => in_program(views.steps().program.steps[id].origin.span, Some(id)),
            Self::Thread(id) => in_program(views.steps().program.threads[id].span, None),
            Self::Point(point) => {
                let (program, flow) = (views.steps().program, views.steps().flow());
                match flow.outgoing(point).first().or(flow.incoming(point).first()) {
                    Some(&step) => Self::Step(step).site(views),
                    None => Self::Thread(program.points[point].thread).site(views),
                }
            }
            Self::Function(id) => Self::Event(views.source().facts.functions[id].entry).site(views),
            Self::Event(id) => {
                let event = &views.source().facts.events[id];
                let function = Some(views.source().facts.functions[event.function].name.clone());
                Some(Site { position: event.position.clone(), function, step: None })
            }
            _ => None,
        }
    }

    /// As a message shows it: by its name in the source, or else by its line.
    pub fn spell(self, views: &Views<'_>) -> String {
        let program = || views.steps().program;
        let name = match self {
            Self::Number(value) => return value.to_string(),
            Self::Bool(value) => return value.to_string(),
            Self::Text(text) => return text.to_owned(),
            Self::Cell(cell) => return views.steps().cell_name(cell),
            Self::Function(id) => return views.source().facts.functions[id].name.to_string(),
            Self::Location(id) => {
                let name = views.source().facts.locations.get(id).and_then(Option::as_deref);
                return name.unwrap_or("*pointer").to_owned();
            }
            Self::Step(_) | Self::Event(_) => None,
            Self::Point(point) => program().points[point].name,
            Self::Thread(thread) => Some(program().threads[thread].name),
            Self::Register(register) => program().registers[register].name,
            Self::Region(region) => Some(program().regions[region].name),
        };
        match (name, self.site(views)) {
            (Some(name), _) => program().name(name).to_owned(),
            (None, Some(site)) => format!("line {}", site.position.line),
            (None, None) => "a temporary".to_owned(),
        }
    }
}
