//! A witness's happens-before cycle as a Graphviz graph.

use indexmap::IndexMap;

use super::words::{actor_name, describe, edge_name};
use crate::lints::finding::Witness;
use crate::report::printable::printable_line;
use crate::search::machine::Edge;

/// A `digraph` with a box for each thread. The reordered pair is red.
pub fn dot(witness: &Witness) -> String {
    let mut threads: IndexMap<_, Vec<_>> = IndexMap::new();
    for &(id, _) in &witness.cycle {
        threads.entry(actor_name(&witness.events[id])).or_default().push(id);
    }

    let mut lines = vec!["digraph cycle {".to_owned(), "  node [shape=box];".to_owned()];
    for (number, (actor, events)) in threads.iter().enumerate() {
        lines.push(format!("  subgraph cluster_{number} {{"));
        lines.push(format!("    label=\"{}\";", escaped(actor)));
        lines.extend(events.iter().map(|&id| {
            let event = &witness.events[id];
            let line = event.frame.position.line;
            let words = escaped(&describe(event));
            format!("    e{id} [label=\"{words}\\nline {line}\"];")
        }));
        lines.push("  }".to_owned());
    }

    for (number, (from, edge, to)) in witness.edges().enumerate() {
        let style = match edge {
            _ if number == 0 => ", color=red, fontcolor=red",
            Edge::ProgramOrder | Edge::SameBlock => "",
            // Only program order decides which node lies above which.
            _ => ", constraint=false",
        };
        let name = edge_name(edge);
        lines.push(format!("  e{from} -> e{to} [label=\"{name}\"{style}];"));
    }
    lines.join("\n") + "\n}\n"
}

/// In a label, Graphviz reads backslash escapes and HTML entities.
fn escaped(text: &str) -> String {
    printable_line(text).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}
