//! Finds C++ templates that may race but were never instantiated, and so have no IR.

use std::path::{Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};

use super::tokens::{Syntax, Tokens};
use super::{Omission, paths};
use crate::code::Unit;
use crate::code::llvm::survey;
use crate::source::Source;

/// The templates of a library. An instance in any of its modules counts.
pub struct Templates<'a> {
    modules: Vec<&'a Unit>,
    edits: &'a [Source],
    known: FxHashMap<PathBuf, Vec<Omission>>,
    /// Filled once a file has a template.
    lines_with_code: Option<FxHashMap<PathBuf, FxHashSet<u32>>>,
}

impl<'a> Templates<'a> {
    pub fn new(modules: Vec<&'a Unit>, edits: &'a [Source]) -> Self {
        Self { modules, edits, known: FxHashMap::default(), lines_with_code: None }
    }

    /// The path is spelled as in the modules.
    pub fn omissions(&mut self, path: &Path) -> Vec<Omission> {
        let find = || {
            let source = paths::read_edited(path, self.edits).ok();
            let Some(source) = source.filter(|source| source.text.contains("template")) else {
                return Vec::new();
            };
            let lines = self.lines_with_code.get_or_insert_with(|| {
                let mut all = FxHashMap::<_, FxHashSet<_>>::default();
                for (file, lines) in
                    self.modules.iter().flat_map(|it| it.read(survey::lines_with_code)).flatten()
                {
                    all.entry(file).or_default().extend(lines);
                }
                all
            });
            omissions(path, &source.text, lines.entry(path.to_owned()).or_default())
        };
        self.known.entry(path.to_owned()).or_insert_with(find).clone()
    }
}

fn omissions(path: &Path, text: &str, compiled: &FxHashSet<u32>) -> Vec<Omission> {
    let tokens = Tokens::new(text, Syntax::C);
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
                kind: super::OmissionKind::NoInstance,
                path: path.to_owned(),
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
