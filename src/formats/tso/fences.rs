//! Writes fences into the text, at the sites that lowering offers.

use rustc_hash::FxHashSet;

use super::ast::{Body, Instruction, Scope, Statement, StatementKind as Kind};
use super::parser;
use crate::formats::fenced_states::FencedStates;
use crate::source::{Edits, LineIndex, Span};

pub fn insert_fences(text: &str, sites: &[Span]) -> String {
    let sites = sites.iter().map(|site| (site.start as usize, site.end as usize)).collect();
    let mut writer = Writer { text, sites, edits: Edits::new(text) };
    let file = parser::parse(text, &LineIndex::of(text)).unwrap_or_default();
    for routine in file.procedures.values().chain(file.threads.values().map(|(thread, _)| thread)) {
        match &routine.body {
            Body::Structured(block) => writer.parts_of(block),
            Body::Labelled { instructions, .. } => writer.labelled(instructions, &routine.scope),
        }
    }
    writer.edits.apply()
}

struct Writer<'a> {
    text: &'a str,
    /// The start and the end of each.
    sites: FxHashSet<(usize, usize)>,
    edits: Edits<'a>,
}

impl Writer<'_> {
    fn labelled(&mut self, instructions: &[Instruction<'_>], scope: &Scope<'_>) {
        let mut fenced = FencedStates::default();
        for &Instruction { label, .. } in instructions {
            if self.sites.contains(&(label.start, label.bytes().end)) {
                let fresh = fenced.add(label.text, |name| scope.labels.contains_key(name));
                let fence = format!("{}: fence; goto {fresh};", label.text);
                self.edits.insert_before(label.start, &fence);
            }
            fenced.rename(label.text, label.start, &mut self.edits);
        }
    }

    fn parts_of(&mut self, statement: &Statement<'_>) {
        match &statement.kind {
            Kind::Block(statements) | Kind::Atomic(statements) | Kind::Either(statements) => {
                statements.iter().for_each(|inner| self.in_block(inner));
            }
            Kind::If(arms, otherwise) => {
                let bodies = arms.iter().map(|(_, body)| body).chain(otherwise.as_deref());
                bodies.for_each(|body| self.alone(body));
            }
            Kind::Loop { body, .. } => self.alone(body),
            _ => {}
        }
    }

    /// Whether a fence goes before the statement, and whether one goes after it.
    fn fences_at(&self, statement: &Statement<'_>) -> (bool, bool) {
        let (start, end) = (statement.bytes.start, statement.bytes.end);
        let is_site = |until| start < end && self.sites.contains(&(start, until));
        (is_site(end), is_site(start))
    }

    fn in_block(&mut self, statement: &Statement<'_>) {
        let (before, after) = self.fences_at(statement);
        if before {
            self.edits.insert_before(statement.bytes.start, "fence;");
        }
        self.parts_of(statement);
        if after {
            self.fence_after(statement);
        }
    }

    /// The body of an `if` or a loop, which needs braces to hold two statements.
    fn alone(&mut self, statement: &Statement<'_>) {
        let (before, after) = self.fences_at(statement);
        if before || after {
            let first_label = statement.labels.first().map(|label| label.start);
            self.edits.insert(first_label.unwrap_or(statement.bytes.start), "{ ");
        }
        if before {
            self.edits.insert(statement.bytes.start, "fence; ");
        }
        self.parts_of(statement);
        if before || after {
            self.edits.insert(statement.bytes.end, if after { " fence; }" } else { " }" });
        }
    }

    /// On a line of its own if the statement has its lines to itself, but for a comment.
    fn fence_after(&mut self, statement: &Statement<'_>) {
        let end = statement.bytes.end;
        let own_line =
            self.edits.indentation_before(statement.bytes.start).and_then(|indentation| {
                let rest = self.text[end..].lines().next()?;
                let blank = rest.trim().is_empty() || rest.trim_start().starts_with("//");
                blank.then_some((end + rest.len(), indentation))
            });
        match own_line {
            Some((line_end, indentation)) => {
                let fence = format!("{}{indentation}fence;", self.edits.line_end_near(end));
                self.edits.insert(line_end, fence);
            }
            None => self.edits.insert(end, " fence;"),
        }
    }
}
