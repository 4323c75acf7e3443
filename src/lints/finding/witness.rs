//! A run in the user's terms.

use std::path::Path;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::place::{Frame, Locator};
use crate::program::{Cell, Copies, Program, StepId, Value};
use crate::search::machine::{self, Edge, Run};
use crate::source::FileId;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Witness {
    /// The file that was checked, which a timeline need not name.
    pub input: Arc<Path>,
    /// In order of time.
    pub events: Vec<Event>,
    /// Indices of events, each with its edge to the next. The last leads back to the first.
    pub cycle: Vec<(usize, Edge)>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Event {
    pub thread: String,
    /// Which copy of the thread, if there can be several.
    pub copy: Option<u32>,
    pub action: Action,
    pub cell: Option<String>,
    pub value: Option<Value>,
    /// What a `havoc` or `*` took.
    pub chosen: Option<Value>,
    pub atomic: bool,
    pub frame: Frame,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Action {
    Load,
    LoadFromBuffer,
    Havoc,
    Store,
    Buffer,
    Flush,
    Fence,
    Choose,
    AssertFails,
}

impl Witness {
    pub fn of(locator: &Locator, witness: &machine::Witness) -> Self {
        let cycle = witness.cycle.iter().map(|&(event, edge)| (event.index(), edge));
        Self { cycle: cycle.collect(), ..Self::of_run(locator, &witness.run) }
    }

    /// A run that has no cycle to show.
    pub fn of_run(locator: &Locator, run: &Run) -> Self {
        Self {
            input: locator.paths()[FileId::INPUT].clone(),
            events: run.events.iter().map(|event| Event::of(locator, event)).collect(),
            cycle: Vec::new(),
        }
    }

    /// The edges of the cycle, each between its two events.
    pub fn edges(&self) -> impl Iterator<Item = (usize, Edge, usize)> {
        let targets = self.cycle.iter().cycle().skip(1);
        self.cycle.iter().zip(targets).map(|(&(from, edge), &(to, _))| (from, edge, to))
    }
}

impl Event {
    fn of(locator: &Locator, event: &machine::Event) -> Self {
        use machine::Action::*;
        let (action, access, chosen) = match event.action {
            Read { cell, value, from_buffer: false } => (Action::Load, Some((cell, value)), None),
            Read { cell, value, .. } => (Action::LoadFromBuffer, Some((cell, value)), None),
            Havoc { cell, value, chosen } => (Action::Havoc, Some((cell, value)), Some(chosen)),
            Write { cell, value } => (Action::Store, Some((cell, value)), None),
            Buffer { cell, value } => (Action::Buffer, Some((cell, value)), None),
            Flush { cell, value } => (Action::Flush, Some((cell, value)), None),
            Fence => (Action::Fence, None, None),
            Choose { value } => (Action::Choose, None, Some(value)),
            AssertFails => (Action::AssertFails, None, None),
        };
        let program = locator.program;
        let thread = &program.threads[event.actor.thread];
        Self {
            thread: program.name(thread.name).to_owned(),
            copy: (thread.copies != Copies::ONE).then_some(event.actor.tid),
            action,
            cell: access.map(|(cell, _)| cell_name(program, event.step, cell)),
            value: access.map(|(_, value)| value),
            chosen,
            atomic: program.in_block(event.step),
            frame: locator.innermost_frame(event.step),
        }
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
