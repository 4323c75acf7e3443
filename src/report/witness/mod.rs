//! Witnesses as a timeline, as JSON and as a graph, and the words for their events.

mod dot;
mod json;
mod text;

pub use dot::dot;
pub use json::{JsonWitness, json};
pub use text::{failure_timeline, timeline};

use crate::program::{Cell, Copies, Program, StepId};
use crate::search::machine::{Action, Actor, Edge, Event};

/// The thread's name, with the number of the copy if there can be several.
pub fn actor_name(program: &Program, actor: Actor) -> String {
    let thread = &program.threads[actor.thread];
    match thread.copies {
        Copies::ONE => program.name(thread.name).to_owned(),
        _ => format!("{}[{}]", program.name(thread.name), actor.tid),
    }
}

/// The name of the cell that `step` touched. In compiled code an index is an offset that means
/// little to the user, so there the source's spelling is better.
fn cell_name(program: &Program, step: StepId, cell: Cell) -> String {
    let region = &program.regions[cell.region];
    let is_named = region.scalar || region.cell_names.contains_key(&cell.index);
    let is_compiled = program.steps[step].origin.span.bytes().is_none();
    match program.detail(step).and_then(|detail| detail.cell) {
        Some(spelled) if is_compiled && !is_named => program.name(spelled).to_owned(),
        _ => program.cell_name(cell),
    }
}

/// What happened, in a few words.
pub fn describe(program: &Program, event: &Event) -> String {
    let name = |cell| cell_name(program, event.step, cell);
    let atomic = if program.in_block(event.step) { "atomic " } else { "" };
    match event.action {
        Action::Read { cell, value, from_buffer } => {
            let source = if from_buffer { " (own buffer)" } else { "" };
            format!("{atomic}load {} = {value}{source}", name(cell))
        }
        Action::Havoc { cell, value, chosen } => {
            format!("{atomic}havoc takes {chosen} for {} = {value}", name(cell))
        }
        Action::Write { cell, value } => format!("{atomic}store {} = {value}", name(cell)),
        Action::Buffer { cell, value } => format!("store {} = {value} (buffered)", name(cell)),
        Action::Flush { cell, value } => format!("{} = {value} leaves the buffer", name(cell)),
        Action::Fence => "fence".to_owned(),
        Action::Choose { value } => format!("choose {value}"),
        Action::AssertFails => "assert fails".to_owned(),
    }
}

/// The name that the literature gives an edge.
fn edge_name(edge: Edge) -> &'static str {
    match edge {
        Edge::ProgramOrder => "po",
        Edge::ReadsFrom => "rf",
        Edge::StoreOrder => "so",
        Edge::FromRead => "fr",
        Edge::SameBlock => "atomic",
    }
}

#[cfg(test)]
mod tests;
