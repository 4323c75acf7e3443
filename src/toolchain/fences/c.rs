//! Finds the C or C++ statement around a token.

use super::{
    IN_CONDITION, IN_JUMP, IN_MACRO, NOT_A_STATEMENT, Refusal, Statement, after_last_statement,
    enclosing_block,
};
use crate::toolchain::tokens::Tokens;

const SPLIT: Refusal = "a preprocessor directive splits the statement";

/// The standard spelling if the file includes its header unconditionally, or else the builtin
/// that gcc and clang share.
pub fn fence(tokens: &Tokens) -> &'static str {
    let leading = (0..tokens.len()).map(|index| tokens.text(index));
    let mut includes = leading.take_while(|text| text.starts_with('#') && !text.contains("if"));
    let standard = includes.find_map(|text| match text.strip_prefix("#include")?.trim() {
        "<stdatomic.h>" => Some("atomic_thread_fence(memory_order_seq_cst);"),
        "<atomic>" => Some("std::atomic_thread_fence(std::memory_order_seq_cst);"),
        _ => None,
    });
    standard.unwrap_or("__atomic_thread_fence(__ATOMIC_SEQ_CST);")
}

pub fn statement_at(tokens: &Tokens, token: usize) -> Result<Statement, Refusal> {
    let is_directive = |index| tokens.text(index).starts_with('#');
    if is_directive(token) {
        return Err(IN_MACRO);
    }
    let (block, inner) = enclosing_block(tokens, token)?;
    if matches!(tokens.before(block, 1), "(" | "=" | ",") {
        return Err(NOT_A_STATEMENT);
    }
    let mut start = after_last_statement(tokens, block, inner);
    // The `}` may have closed an initialiser, in the middle of the statement.
    if tokens.before(start, 1) == "}" && matches!(tokens.text(start), "." | "," | "?" | ":" | "->")
    {
        return Err(NOT_A_STATEMENT);
    }
    while is_directive(start) {
        start += 1;
    }
    let end = tokens.outermost(inner..tokens.partner(block)).find(|&at| tokens.text(at) == ";");
    let mut needs_braces = false;
    let headers = start;
    while let Some((next, controls)) = after_header(tokens, start) {
        if next > inner {
            return Err(if tokens.text(start).starts_with(char::is_uppercase) {
                IN_MACRO
            } else {
                IN_CONDITION
            });
        }
        (start, needs_braces) = (next, needs_braces || controls);
    }
    let end = end.ok_or(NOT_A_STATEMENT)?;
    if (headers..end).any(is_directive) {
        return Err(SPLIT);
    }
    if matches!(tokens.text(start), "return" | "co_return" | "throw" | "goto") {
        return Err(IN_JUMP);
    }
    Ok(Statement { tokens: start..end + 1, needs_braces, needs_semicolon: false })
}

/// The token after the label or control header at `at`, and whether it controls what follows.
fn after_header(tokens: &Tokens, at: usize) -> Option<(usize, bool)> {
    let after_parentheses = tokens.skip(at + 1);
    match (tokens.text(at), tokens.text(at + 1)) {
        ("else" | "do", _) => Some((at + 1, true)),
        ("if", "constexpr") => Some((tokens.skip(at + 2), true)),
        ("if" | "while" | "for" | "switch", _) => Some((after_parentheses, true)),
        ("case", _) => {
            let colon = tokens.outermost(at..tokens.len()).find(|&at| tokens.text(at) == ":")?;
            Some((colon + 1, false))
        }
        ("[", "[") => Some((tokens.skip(at), false)),
        (_, ":") => Some((at + 2, false)),
        (
            "return" | "typeof" | "__typeof__" | "decltype" | "_Atomic" | "alignas"
            | "__attribute__",
            _,
        ) => None,
        // A macro that stands for a loop's header, such as `list_for_each(node, list)`.
        (_, "(") if tokens.is_word(at) => {
            let has_body =
                tokens.is_word(after_parentheses) || tokens.text(after_parentheses) == "{";
            has_body.then_some((after_parentheses, true))
        }
        _ => None,
    }
}
