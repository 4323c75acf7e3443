//! The functions and macros of a source file as it is written, whatever `cfg` leaves out.

use std::ops::{Range, RangeInclusive};

use super::mir::is_atomic_method;
use crate::toolchain::tokens::{Syntax, Tokens};

const ORDERINGS: [&str; 5] = ["Relaxed", "Acquire", "Release", "AcqRel", "SeqCst"];

pub struct Item {
    pub name: String,
    pub line: u32,
    pub kind: Kind,
    pub accesses: Vec<Access>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// With the line of its `impl`.
    Function(Option<u32>),
    Macro {
        is_exported: bool,
    },
}

/// An atomic or volatile access, or assembly.
pub struct Access {
    pub lines: RangeInclusive<u32>,
    pub is_update: bool,
    /// The nearest `cfg` that it is under, or that its function tests.
    pub condition: Option<String>,
}

enum Scope {
    Item(usize),
    Impl(u32),
    Condition(String),
}

/// Tests are left out.
pub fn items(text: &str) -> Vec<Item> {
    let tokens = Tokens::new(text, Syntax::Rust);
    let (mut items, mut at) = (Vec::<Item>::new(), 0);
    // Each with its last token.
    let mut scopes: Vec<(usize, Scope)> = Vec::new();
    let mut exported_until = 0;
    let written = |from: usize, to: usize| {
        let text = &text[tokens.span(from).start..tokens.span(to.max(from)).end];
        text.split_whitespace().collect::<Vec<_>>().join(" ")
    };
    while at < tokens.len() {
        scopes.retain(|(end, _)| *end >= at);
        let (word, next) = (tokens.text(at), tokens.text(at + 1));
        let item = scopes.iter().rev().find_map(|(_, scope)| match *scope {
            Scope::Item(item) => Some(item),
            _ => None,
        });
        let is_in_macro = item.is_some_and(|it| matches!(items[it].kind, Kind::Macro { .. }));
        let mut declare = |name: usize, kind| {
            scopes.push((end_of_item(&tokens, at), Scope::Item(items.len())));
            let (line, name) = (tokens.line(name), tokens.text(name).to_owned());
            items.push(Item { name, line, kind, accesses: Vec::new() });
        };
        match (word, next) {
            ("#", "[") => {
                let (close, name) = (tokens.partner(at + 1), tokens.text(at + 2));
                let end = end_of_item(&tokens, close + 1);
                if is_for_tests(&tokens, at + 2..close) {
                    at = end.max(at);
                } else if name == "cfg" {
                    scopes.push((end, Scope::Condition(written(at + 2, close - 1))));
                } else if name == "macro_export" {
                    exported_until = end;
                }
            }
            ("macro_rules", "!") if !is_in_macro => {
                declare(at + 2, Kind::Macro { is_exported: at < exported_until });
            }
            ("fn", _) if tokens.is_word(at + 1) && !is_in_macro => {
                declare(at + 1 + 2 * usize::from(tokens.text(at + 2) == "#"), Kind::Function(None));
                let mut around = scopes.iter().rev().skip(1).map(|(_, scope)| scope);
                if let Some(&Scope::Impl(line)) =
                    around.find(|it| !matches!(it, Scope::Condition(_)))
                    && let Some(function) = items.last_mut()
                {
                    function.kind = Kind::Function(Some(line));
                }
            }
            ("impl", _)
                if matches!(tokens.before(at, 1), "" | "{" | "}" | ";" | "]" | "unsafe") =>
            {
                scopes.push((end_of_item(&tokens, at), Scope::Impl(tokens.line(at))));
            }
            (_, "!") if word.starts_with("debug_assert") => at = tokens.partner(at + 2).max(at),
            ("cfg", "!") => {
                let function = scopes.iter().rev().find(|it| matches!(it.1, Scope::Item(_)));
                let condition = format!("cfg{}", written(at + 2, tokens.partner(at + 2)));
                scopes.push((function.map_or(at, |it| it.0), Scope::Condition(condition)));
            }
            _ => {
                if let Some((item, last)) = item.zip(end_of_access(&tokens, at)) {
                    let condition = scopes.iter().rev().find_map(|(_, scope)| match scope {
                        Scope::Condition(condition) => Some(condition.clone()),
                        _ => None,
                    });
                    let is_update = is_atomic_method(word) && !matches!(word, "load" | "store");
                    let lines = tokens.line(at)..=tokens.line(last);
                    items[item].accesses.push(Access { lines, is_update, condition });
                }
            }
        }
        at += 1;
    }
    items
}

/// For `test`, `a::test`, `cfg(test)` and `cfg(all(test, …))`.
fn is_for_tests(tokens: &Tokens, condition: Range<usize>) -> bool {
    tokens.outermost(condition).any(|at| match tokens.text(at) {
        "cfg" | "all" => is_for_tests(tokens, at + 2..tokens.partner(at + 1)),
        word => word == "test",
    })
}

/// The `;` or closing brace of the item or statement that starts here.
fn end_of_item(tokens: &Tokens, start: usize) -> usize {
    let is_end = |&at: &usize| matches!(tokens.text(at), ";" | "{" | "}" | ")" | "]");
    tokens
        .outermost(start..tokens.len())
        .find(is_end)
        .map_or(tokens.len(), |it| tokens.skip(it) - 1)
}

fn end_of_access(tokens: &Tokens, at: usize) -> Option<usize> {
    let (word, next) = (tokens.text(at), tokens.text(at + 1));
    if word == "asm" && next == "!" {
        return Some(tokens.partner(at + 2));
    }
    let close = tokens.partner(at + 1);
    let is_ordering =
        |word: &str| ORDERINGS.contains(&word) || word.to_lowercase().starts_with("ord");
    let is_access = || {
        matches!(word, "read_volatile" | "write_volatile")
            || is_atomic_method(word) && (at + 2..close).any(|it| is_ordering(tokens.text(it)))
    };
    (next == "(" && tokens.before(at, 1) != "fn" && is_access()).then_some(close)
}
