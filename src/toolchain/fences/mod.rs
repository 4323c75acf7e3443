//! Writes fences into C, C++ and Rust source.
//!
//! An edit needs no new include or import, and keeps the layout and line ends. Where a statement
//! is not understood the edit is refused, never guessed.

mod c;
mod rust;

use std::ops::Range;

use super::Language;
use super::tokens::{Syntax, Tokens};
use crate::sorted::VecSet;
use crate::source::{Edits, InputError, Source, Span};

/// A statement, as a range of tokens, and what it takes to put another one after it.
#[derive(Clone, PartialEq, Eq)]
struct Statement {
    tokens: Range<usize>,
    /// It is the whole body of an `if`, a loop or a match arm.
    needs_braces: bool,
    needs_semicolon: bool,
}

/// Completes "cannot add a fence here: …".
type Refusal = &'static str;

const IN_MACRO: Refusal = "the store is inside a macro";
const IN_CONDITION: Refusal = "the store is inside a condition or a loop's header";
const IN_JUMP: Refusal = "the statement leaves the block, so nothing after it would run";
const NOT_A_STATEMENT: Refusal = "the store is inside an expression whose value is used";

/// The text with a full fence after the statement at each of the `sites`, which all lie in this
/// file. Their lines and columns are those of the compiler's debug information.
pub fn insert_fences(source: &Source, sites: &[Span]) -> Result<String, InputError> {
    let insertions = insertions(source, sites).into_iter().collect::<Result<Vec<_>, _>>()?;
    let mut edits = Edits::new(&source.text);
    for (offset, text) in insertions.into_iter().flatten().collect::<VecSet<_>>() {
        edits.insert(offset, text);
    }
    Ok(edits.apply())
}

/// For each of the `sites`, whether [`insert_fences`] would take it.
pub fn try_fences(source: &Source, sites: &[Span]) -> Vec<Result<(), InputError>> {
    insertions(source, sites).into_iter().map(|insertion| insertion.map(drop)).collect()
}

fn insertions(source: &Source, sites: &[Span]) -> Vec<Result<Vec<(usize, String)>, InputError>> {
    let syntax = match Language::of_path(&source.path) {
        Some(Language::Ir) => {
            return vec![
                Err(InputError::new("cannot add fences to IR: fix its source"));
                sites.len()
            ];
        }
        Some(Language::Rust) => Syntax::Rust,
        // Included files go by many names.
        _ => Syntax::C,
    };
    let tokens = Tokens::new(&source.text, syntax);
    let fence = match syntax {
        Syntax::C => c::fence(&tokens),
        Syntax::Rust => rust::fence(&tokens),
    };
    let insertion = |&site: &Span| {
        let statement = token_at(&tokens, site, syntax).and_then(|token| match syntax {
            Syntax::C => c::statement_at(&tokens, token),
            Syntax::Rust => rust::statement_at(&tokens, token),
        });
        let statement = statement.map_err(|why| InputError {
            path: Some(source.path.clone()),
            ..InputError::at(site, format!("cannot add a fence here: {why}"))
                .with_help(format!("write `{fence}` after the store yourself"))
        })?;
        Ok(lay_out(&tokens, &statement, fence))
    };
    sites.iter().map(insertion).collect()
}

fn token_at(tokens: &Tokens, site: Span, syntax: Syntax) -> Result<usize, Refusal> {
    const NO_CODE: Refusal = "the compiler's position for the store is not in the code";
    let line = tokens.line_span(site.line).ok_or(NO_CODE)?;
    let column = site.column.saturating_sub(1) as usize;
    // clang counts bytes, and rustc characters.
    let offset = match syntax {
        Syntax::C => column,
        Syntax::Rust => tokens.source[line.clone()].char_indices().nth(column).ok_or(NO_CODE)?.0,
    };
    let token = tokens.at_offset(line.start + offset);
    if tokens.span(token).start < line.end { Ok(token) } else { Err(NO_CODE) }
}

/// What to insert at which byte. A statement with lines of its own gets a fence on a new line.
fn lay_out(tokens: &Tokens, statement: &Statement, fence: &str) -> Vec<(usize, String)> {
    let (first, last) = (statement.tokens.start, statement.tokens.end - 1);
    let (start, end) = (tokens.span(first).start, tokens.span(last).end);
    let line_of = |token| tokens.line_span(tokens.line(token)).unwrap_or(start..end);
    let indent_of = |token| {
        let line = &tokens.source[line_of(token)];
        &line[..line.len() - line.trim_start().len()]
    };
    let line_end = line_of(last).end.max(end);
    let trailing = tokens.source[end..line_end].trim();
    let ends_line = tokens.span(last + 1).start > line_end
        && !trailing.ends_with('\\')
        && (trailing.is_empty() || trailing.starts_with("//") || trailing.ends_with("*/"));
    let has_own_lines = ends_line && line_of(first).start + indent_of(first).len() == start;
    let newline = if tokens.source[line_end..].starts_with('\r') { "\r\n" } else { "\n" };
    let semicolon = if statement.needs_semicolon { ";" } else { "" };

    if !has_own_lines {
        let (open, close) = if statement.needs_braces { ("{ ", " }") } else { ("", "") };
        return vec![(start, open.into()), (end, format!("{semicolon} {fence}{close}"))];
    }
    let mut insertions = Vec::new();
    let mut lines = format!("{newline}{}{fence}", indent_of(first));
    if statement.needs_braces {
        let header = first - 1;
        insertions.push((tokens.span(header).end, " {".into()));
        lines.extend([newline, indent_of(tokens.partner(header)), "}"]);
    }
    if line_end == end {
        lines.insert_str(0, semicolon);
    } else {
        insertions.push((end, semicolon.into()));
    }
    insertions.push((line_end, lines));
    insertions
}

/// The innermost `{` around a token, and the token or bracket directly within it that holds it.
fn enclosing_block(tokens: &Tokens, token: usize) -> Result<(usize, usize), Refusal> {
    let mut inner = tokens.partner(token).min(token);
    loop {
        let outer = tokens.enclosing(inner).ok_or(NOT_A_STATEMENT)?;
        if tokens.text(outer) == "{" {
            return Ok((outer, inner));
        }
        inner = outer;
    }
}

/// The token after the last `;` or `}` of the block that comes before `inner`.
fn after_last_statement(tokens: &Tokens, block: usize, inner: usize) -> usize {
    let mut start = inner;
    while start > block + 1 && !matches!(tokens.text(start - 1), ";" | "}") {
        start = tokens.partner(start - 1);
    }
    start
}

#[cfg(test)]
mod tests;
