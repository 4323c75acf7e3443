//! Finds the Rust statement around a token.

use std::ops::Range;

use super::{
    IN_CONDITION, IN_JUMP, IN_MACRO, NOT_A_STATEMENT, Refusal, Statement, after_last_statement,
    enclosing_block,
};
use crate::toolchain::tokens::Tokens;

const IN_CLOSURE: Refusal = "the store is in a closure without braces";

/// A file that never names `std` may be part of a `no_std` crate.
pub fn fence(tokens: &Tokens) -> &'static str {
    let names =
        |root| (0..tokens.len()).any(|at| tokens.text(at) == root && tokens.text(at + 1) == "::");
    if names("std") && !names("core") {
        "std::sync::atomic::fence(std::sync::atomic::Ordering::SeqCst);"
    } else {
        "core::sync::atomic::fence(core::sync::atomic::Ordering::SeqCst);"
    }
}

pub fn statement_at(tokens: &Tokens, token: usize) -> Result<Statement, Refusal> {
    let (block, inner) = enclosing_block(tokens, token)?;
    let mut around = std::iter::successors(Some(block), |&at| tokens.enclosing(at));
    if around.any(|open| is_macro_body(tokens, open)) {
        return Err(IN_MACRO);
    }
    let close = tokens.partner(block);
    let mut start = after_last_statement(tokens, block, inner);
    let arrow = tokens.outermost(start..inner).filter(|&at| tokens.text(at) == "=>").last();
    start = arrow.map_or(start, |arrow| arrow + 1);
    while tokens.text(start) == "#" {
        start = tokens.skip(start + 1);
    }
    if (start..token).any(|at| opens_bare_closure(tokens, at, token)) {
        return Err(IN_CLOSURE);
    }
    match tokens.text(start) {
        "if" | "else" | "while" | "for" | "match" => return Err(IN_CONDITION),
        "return" | "break" => return Err(IN_JUMP),
        _ if start > inner => return Err(NOT_A_STATEMENT),
        _ => {}
    }
    let terminator = if arrow.is_some() { "," } else { ";" };
    let end = tokens.outermost(start..close).find(|&at| tokens.text(at) == terminator);
    let statement = |tokens, is_bare| Statement {
        tokens,
        needs_braces: arrow.is_some(),
        needs_semicolon: is_bare,
    };
    match end {
        Some(end) if end < inner => Err(IN_CONDITION),
        Some(end) if arrow.is_none() => Ok(statement(start..end + 1, false)),
        None if tokens.before(block, 1) == "unsafe" && tokens.text(close + 1) == ";" => {
            statement_at(tokens, block)
        }
        _ if is_unit(tokens, start..end.unwrap_or(close)) => {
            Ok(statement(start..end.unwrap_or(close), true))
        }
        _ => Err(NOT_A_STATEMENT),
    }
}

fn is_macro_body(tokens: &Tokens, open: usize) -> bool {
    let is_negation = matches!(tokens.before(open, 2), "if" | "while" | "match" | "return");
    let is_call = tokens.before(open, 1) == "!" && open >= 2 && tokens.is_word(open - 2);
    (is_call && !is_negation) || tokens.before(open, 3) == "macro_rules"
}

/// Whether a closure starts at `at` whose brackets, if any, still hold `token`.
fn opens_bare_closure(tokens: &Tokens, at: usize, token: usize) -> bool {
    tokens.text(at) == "|"
        && matches!(tokens.before(at, 1), "(" | "," | "=" | "move" | "{" | ";" | "=>")
        && tokens.enclosing(at).is_none_or(|open| tokens.partner(open) > token)
}

/// Whether the expression plainly has the value `()`, so that a `;` after it changes nothing.
fn is_unit(tokens: &Tokens, expression: Range<usize>) -> bool {
    let has = |text| tokens.outermost(expression.clone()).any(|at| tokens.text(at) == text);
    let is_assignment = tokens
        .outermost(expression.clone())
        .any(|at| tokens.text(at) == "=" && !matches!(tokens.before(at, 1), "<" | ">" | "!" | "."));
    let callee = tokens.before(tokens.partner(expression.end - 1), 1);
    !has(",")
        && !has(":")
        && !has("=>")
        && (is_assignment || matches!(callee, "store" | "write_volatile"))
}
