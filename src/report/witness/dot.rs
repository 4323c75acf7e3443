//! A witness's happens-before cycle as a Graphviz graph.

use indexmap::IndexMap;

use super::{actor_name, describe, edge_name};
use crate::program::Program;
use crate::report::printable::printable_line;
use crate::search::machine::{Edge, Witness};

/// A `digraph` with a box for each thread. The reordered pair is red.
pub fn dot(program: &Program, witness: &Witness) -> String {
    let mut threads: IndexMap<_, Vec<_>> = IndexMap::new();
    for &(id, _) in &witness.cycle {
        threads.entry(witness.run.events[id].actor).or_default().push(id);
    }

    let mut lines = vec!["digraph cycle {".to_owned(), "  node [shape=box];".to_owned()];
    for (number, (&actor, events)) in threads.iter().enumerate() {
        lines.push(format!("  subgraph cluster_{number} {{"));
        lines.push(format!("    label=\"{}\";", escaped(&actor_name(program, actor))));
        lines.extend(events.iter().map(|&id| {
            let event = &witness.run.events[id];
            let line = program.steps[event.step].origin.span.line;
            let words = escaped(&describe(program, event));
            format!("    e{} [label=\"{words}\\nline {line}\"];", id.index())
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
        let (from, to, name) = (from.index(), to.index(), edge_name(edge));
        lines.push(format!("  e{from} -> e{to} [label=\"{name}\"{style}];"));
    }
    lines.join("\n") + "\n}\n"
}

/// In a label, Graphviz reads backslash escapes and HTML entities.
fn escaped(text: &str) -> String {
    printable_line(text).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}
