//! Finds C++ templates that may race but were never instantiated, and so have no IR.

use super::tokens::{Syntax, Tokens};
use super::{Omission, ir};
use crate::source::Source;

pub fn omissions(source: &Source, ir: &str) -> Vec<Omission> {
    if !source.text.contains("template") {
        return Vec::new();
    }
    let tokens = Tokens::new(&source.text, Syntax::C);
    let compiled = ir::lines_with_code(ir, &source.path);
    let (mut omissions, mut at) = (Vec::new(), 0);
    while at < tokens.len() {
        if tokens.text(at) != "template" {
            at += 1;
            continue;
        }
        let mut parts = tokens.outermost(at..tokens.len());
        let end = parts.find(|&part| match tokens.text(part) {
            // In `member{0}, other{1} { … }` only the last pair is the body.
            "{" => !matches!(tokens.text(tokens.skip(part)), "," | "{"),
            text => text == ";",
        });
        let template = at..end.map_or(tokens.len(), |end| tokens.skip(end));
        at = template.end;
        let has_code = (tokens.line(template.start)..=tokens.line(template.end - 1))
            .any(|line| compiled.contains(&line));
        // Operators reach an atomic or volatile member without naming an access.
        let is_suspect =
            |word| is_access(word) || !has_code && matches!(word, "atomic" | "volatile");
        let mut lines =
            template.filter(|&at| is_suspect(tokens.text(at))).map(|at| tokens.line(at));
        omissions.extend(lines.find(|line| !compiled.contains(line)).map(|line| {
            Omission {
                path: source.path.clone(),
                line,
                reason: "this template code is never instantiated, so it was not checked; \
                     instantiate it explicitly"
                    .into(),
            }
        }));
    }
    omissions
}

fn is_access(word: &str) -> bool {
    const STARTS: [&str; 6] =
        ["fetch_", "compare_exchange_", "atomic_load", "atomic_store", "__atomic_", "__sync_"];
    matches!(word, "load" | "store" | "exchange" | "asm" | "__asm__")
        || STARTS.iter().any(|start| word.starts_with(start))
}
