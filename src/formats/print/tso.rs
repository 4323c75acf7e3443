//! Writes any program in the structured notation of `.tso`.

use std::fmt::Write;

use super::names::{Identifiers, comment_text};
use super::order::PointOrder;
use super::statements::Statements;
use super::structure::Writer;
use crate::program::{Copies, Flow, Program, Region, StepId};

const LINE_WIDTH: usize = 100;

/// Text that parses back to an equivalent program. A step's comment ends its line.
pub fn tso(program: &Program, comments: &dyn Fn(StepId) -> Option<String>) -> String {
    let (flow, names) = (Flow::of(program), Identifiers::of(program));
    let statements = Statements { program, names: &names, comments };
    let mut text = String::new();
    for gap in &program.gaps {
        let _ = writeln!(
            text,
            "// Not modelled, line {}: {}",
            gap.span.line,
            comment_text(&gap.reason)
        );
    }
    let variables = program.regions.iter().zip(&names.regions);
    text += &declarations("var", variables.map(|(region, name)| variable(region, name)));
    for (id, order) in PointOrder::of_threads(program, &flow).iter_enumerated() {
        let thread = &program.threads[id];
        let copies = match thread.copies {
            Copies::ONE => String::new(),
            Copies::Exactly(count) => format!(" {count}"),
            Copies::Any => " *".to_owned(),
        };
        let locals = names.registers_of[id].iter().map(|&local| names.registers[local].clone());
        let locals = declarations("  local", locals);
        let body = Writer::new(program, &flow, &statements).thread(thread.entry, order);
        let _ = write!(text, "\nthread {}{copies} {{\n{locals}{body}}}\n", names.threads[id]);
    }
    if program.threads.is_empty() {
        text += "\nthread idle {}\n";
    }
    text
}

/// As few lines as fit the width, each of the form `keyword a, b;`.
fn declarations(keyword: &str, items: impl Iterator<Item = String>) -> String {
    let mut lines: Vec<String> = Vec::new();
    for item in items {
        match lines.last_mut() {
            Some(line) if line.len() + item.len() + ", ;".len() <= LINE_WIDTH => {
                line.extend([", ", &item]);
            }
            _ => lines.push(format!("{keyword} {item}")),
        }
    }
    lines.into_iter().map(|line| line + ";\n").collect()
}

fn variable(region: &Region, name: &str) -> String {
    if region.scalar {
        return match region.initial_value(0) {
            Some(0) => name.to_owned(),
            Some(value) => format!("{name} = {value}"),
            None => format!("{name} = *"),
        };
    }
    let given = region.initial.iter().map(|(index, value)| format!("{index}: {value}"));
    let elements: Vec<_> = given.chain(region.starts_unknown.then(|| "*".to_owned())).collect();
    match &elements[..] {
        [] => format!("{name}[]"),
        _ => format!("{name}[] = {{{}}}", elements.join(", ")),
    }
}
