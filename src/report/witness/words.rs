//! The words for the events of a run.

use crate::lints::finding::{Action, Event};
use crate::search::machine::Edge;

/// The thread's name, with the number of the copy if there can be several.
pub fn actor_name(event: &Event) -> String {
    match event.copy {
        Some(copy) => format!("{}[{copy}]", event.thread),
        None => event.thread.clone(),
    }
}

/// What happened, in a few words.
pub fn describe(event: &Event) -> String {
    let atomic = if event.atomic { "atomic " } else { "" };
    let cell = event.cell.as_deref().unwrap_or_default();
    let (value, chosen) = (event.value.unwrap_or_default(), event.chosen.unwrap_or_default());
    match event.action {
        Action::Load => format!("{atomic}load {cell} = {value}"),
        Action::LoadFromBuffer => format!("{atomic}load {cell} = {value} (own buffer)"),
        Action::Havoc => format!("{atomic}havoc takes {chosen} for {cell} = {value}"),
        Action::Store => format!("{atomic}store {cell} = {value}"),
        Action::Buffer => format!("store {cell} = {value} (buffered)"),
        Action::Flush => format!("{cell} = {value} leaves the buffer"),
        Action::Fence => "fence".to_owned(),
        Action::Choose => format!("choose {chosen}"),
        Action::AssertFails => "assert fails".to_owned(),
    }
}

/// The name that the literature gives an edge.
pub fn edge_name(edge: Edge) -> &'static str {
    match edge {
        Edge::ProgramOrder => "po",
        Edge::ReadsFrom => "rf",
        Edge::StoreOrder => "so",
        Edge::FromRead => "fr",
        Edge::SameBlock => "atomic",
    }
}
