//! Writes any program in the structured notation of `.tso`.

use std::fmt::Write;

use super::expr::{Dialect, Infix};
use super::layout::Layout;
use super::names::{Identifiers, comment_text};
use super::structure::Writer;
use crate::program::{Address, Copies, Expr, Flow, Op, Operand, Program, Region, StepId};

const LINE_WIDTH: usize = 100;

/// Text that parses back to an equivalent program. A step's comment ends its line.
pub fn tso(program: &Program, comments: &dyn Fn(StepId) -> Option<String>) -> String {
    let (flow, names) = (Flow::of(program), Identifiers::of(program));
    let spelling = Spelling { program, names: &names, comments };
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
    for (id, layout) in Layout::of_threads(program, &flow).iter_enumerated() {
        let thread = &program.threads[id];
        let copies = match thread.copies {
            Copies::ONE => String::new(),
            Copies::Exactly(count) => format!(" {count}"),
            Copies::Any => " *".to_owned(),
        };
        let locals = names.registers_of[id].iter().map(|&local| names.registers[local].clone());
        let locals = declarations("  local", locals);
        let body = Writer::new(program, &flow, &spelling).thread(thread.entry, layout);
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

/// How single steps are written.
pub struct Spelling<'a> {
    program: &'a Program,
    names: &'a Identifiers,
    comments: &'a dyn Fn(StepId) -> Option<String>,
}

impl Spelling<'_> {
    pub fn expr(&self, expr: &Expr, cell: &str) -> String {
        let operand = |operand| match operand {
            Operand::Register(register) => self.names.registers[register].clone(),
            Operand::Tid => "tid".to_owned(),
            Operand::Cell => cell.to_owned(),
        };
        Infix { dialect: Dialect::Tso, operand: &operand }.show(expr)
    }

    fn cell(&self, address: &Address) -> String {
        let name = &self.names.regions[address.region];
        if self.program.regions[address.region].scalar {
            return name.clone();
        }
        format!("{name}[{}]", self.expr(&address.index, ""))
    }

    /// `None` for a step that only moves control.
    pub fn statement(&self, step: StepId) -> Option<String> {
        let op = &self.program.steps[step].op;
        let register = op.target().map_or("", |register| &self.names.registers[register]);
        let cell = op.address().map(|address| self.cell(address)).unwrap_or_default();
        let show = |expr| self.expr(expr, &cell);
        Some(match op {
            Op::Skip | Op::BeginAtomic | Op::EndAtomic => return None,
            Op::Assign { value, .. } => format!("{register} := {};", show(value)),
            Op::Choose { .. } => format!("{register} := *;"),
            Op::Assume(condition) => format!("assume {};", show(condition)),
            Op::Assert(claim) => format!("assert {};", show(claim)),
            Op::Read { .. } => format!("{register} := {cell};"),
            Op::Havoc { constraint, .. } if constraint.mentions(Operand::Cell) => {
                format!("havoc({register}, {});", show(constraint))
            }
            Op::Havoc { constraint, .. } => {
                format!("havoc({register}, {cell}, {});", show(constraint))
            }
            Op::Write { value, .. } => format!("{cell} := {};", show(value)),
            Op::Fence(_) => "fence;".to_owned(),
        })
    }

    /// The end of a line that stands for these steps.
    pub fn comment(&self, steps: &[StepId]) -> String {
        let comments = steps.iter().filter_map(|&step| (self.comments)(step));
        comments.map(|comment| format!(" // {}", comment_text(&comment))).collect()
    }
}
