//! Says which programs may lack a file that did not compile.

use std::path::Path;

use rustc_hash::FxHashSet;

use crate::code::llvm::names::{demangle, without_generics};
use crate::code::llvm::survey::Symbols;
use crate::code::{Omission, OmissionKind};
use crate::source::Source;
use crate::toolchain::tokens::{Syntax, Tokens};
use crate::toolchain::{Language, paths};

pub struct Broken<'a> {
    path: &'a Path,
    group: usize,
    words: FxHashSet<String>,
    /// A header or a program of its own, as opposed to a part that any program may need.
    stands_apart: bool,
}

impl<'a> Broken<'a> {
    pub fn new(path: &'a Path, group: usize, edits: &[Source]) -> Self {
        let text = paths::read_edited(path, edits).map(|source| source.text).unwrap_or_default();
        let tokens = Tokens::new(&text, Syntax::C);
        let is_main = |at| tokens.text(at) == "main" && tokens.text(at + 1) == "(";
        let words = text.split(|it: char| !it.is_alphanumeric() && it != '_');
        Self {
            path,
            group,
            words: words.map(String::from).collect(),
            stands_apart: tokens.outermost(0..tokens.len()).any(is_main)
                || Language::of_path(path).is_some_and(Language::is_header),
        }
    }

    /// `members` has the group and the symbols of each file of a program.
    pub fn omission_from(&self, members: &[(usize, &Symbols)]) -> Option<Omission> {
        let is_mentioned = |symbol: &String| {
            let name = without_generics(&demangle(symbol));
            name != "main" && name.rsplit("::").next().is_some_and(|it| self.words.contains(it))
        };
        let is_affected = |&(group, symbols): &(usize, &Symbols)| {
            let is_neighbour = group == self.group && !self.stands_apart;
            let wanted = symbols.needed.iter().filter(|_| !self.stands_apart);
            is_neighbour
                || symbols.strong.iter().chain(&symbols.weak).chain(wanted).any(is_mentioned)
        };
        let is_rival = self.stands_apart && members.iter().any(|member| member.1.has_main());
        (!is_rival && members.iter().any(is_affected)).then(|| Omission {
            kind: OmissionKind::NotCompiled,
            path: self.path.to_owned(),
            line: 0,
            reason: "this file did not compile, and may be part of the same program; mend it, or \
                     leave it out with `exclude`"
                .to_owned(),
        })
    }
}
