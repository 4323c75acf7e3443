//! The functions of a crate's MIR, each with the types and the trait that it is for.

use std::path::{Path, PathBuf};

use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use super::body::Effects;
use super::syntax::{Position, head, split_outermost, split_span, words};
use crate::toolchain::paths;

/// Its closures are part of it.
pub struct Function<'a> {
    pub name: &'a str,
    /// Which of the texts has it.
    pub krate: usize,
    /// The file and line of its `impl`.
    pub block: Option<(PathBuf, u32)>,
    /// The names that its type may go by. None if it may be for any type, or is free.
    pub owners: Vec<String>,
    /// Empty if a macro hides which.
    pub of_trait: Option<String>,
    pub effects: Effects<'a>,
    /// A macro is given its type, so that only the signature names it.
    has_given_type: bool,
}

/// The paths in `mir` start at `folder`.
pub fn functions<'a>(mir: &'a str, krate: usize, folder: &Path) -> Vec<Function<'a>> {
    let (mut functions, mut files) = (IndexMap::new(), FxHashMap::default());
    for body in mir.split("\nfn ").skip(1).filter_map(|rest| rest.split("\n}\n").next()) {
        let header = body.lines().next().unwrap_or_default();
        // The innermost `impl` counts, and none that lies in the signature.
        let (mut span, mut rest) = (None, header);
        while let Some((outer, inner)) = rest.split_once("<impl at ")
            && !outer.contains('(')
            && let Some((file, start, end, after)) = split_span(inner)
        {
            (span, rest) = (Some((file, start, end)), after);
        }
        let Some((path, signature)) = rest.split_once('(') else { continue };
        let mut named = path;
        while let Some((outer, last)) = named.rsplit_once("::")
            && last.starts_with('{')
        {
            named = outer;
        }
        let key = &header[..header.len() - rest.len() + named.len()];
        let mut segments = named.rsplit("::");
        let name = segments.next().unwrap_or_default().trim_start_matches("r#");
        let outer = segments.next().unwrap_or_default();
        let span = span.filter(|_| outer.is_empty());
        let is_method = body.contains("debug self => _1;");
        let function = functions.entry(key).or_insert_with(|| {
            let of_trait = outer.starts_with(char::is_uppercase).then(|| outer.to_owned());
            let (owners, effects) = (Vec::new(), Effects::default());
            let mut function = Function {
                name,
                krate,
                block: None,
                owners,
                of_trait,
                effects,
                has_given_type: false,
            };
            if let Some((file, start, end)) = span {
                let file = paths::absolute(&folder.join(file));
                let read = |file: &PathBuf| {
                    Lines::new(paths::read(file).map(|it| it.text).unwrap_or_default())
                };
                let written =
                    files.entry(file.clone()).or_insert_with_key(read).between(start, end);
                function.read_header(&written);
                function.block = Some((file, start.0));
            }
            function
        });
        // The header may name an alias, and that of a derive names no type at all.
        let receiver = signature.strip_prefix("_1: ").filter(|_| is_method && named == path);
        let is_named =
            |ty: &&str| !function.owners.is_empty() || function.has_given_type && ty.len() > 1;
        let receiver = receiver.map(head).filter(is_named);
        function.owners.extend(receiver.map(str::to_owned));
        function.effects.add(body);
    }
    functions.into_values().collect()
}

impl Function<'_> {
    /// Reads `impl<T> Trait for Type<T>`, or the name of a derived trait.
    fn read_header(&mut self, header: &str) {
        let Some((_, rest)) = header.split_once("impl") else {
            self.of_trait = Some(head(header).to_owned());
            return self.owners.push(String::new());
        };
        let rest = rest.trim_start();
        let generics = split_outermost(rest, " ").filter(|_| rest.starts_with('<'));
        let (generics, rest) = generics.unwrap_or(("", rest));
        let (of_trait, ty) = match split_outermost(rest, " for ") {
            Some((of_trait, ty)) => (Some(head(of_trait)), head(ty)),
            None => (None, head(rest)),
        };
        self.of_trait = of_trait.map(|it| if it.contains('$') { "" } else { it }.to_owned());
        let mut parameters = generics.split(['<', ',']).filter_map(|it| words(it).next());
        self.has_given_type = ty.contains('$');
        if !self.has_given_type && !parameters.any(|parameter| parameter == ty) {
            self.owners.push(ty.to_owned());
        }
    }
}

struct Lines(Vec<String>);

impl Lines {
    fn new(text: String) -> Self {
        Self(text.lines().map(str::to_owned).collect())
    }

    /// On one line.
    fn between(&self, start: Position, end: Position) -> String {
        let mut text = String::new();
        for number in start.0..=end.0 {
            let Some(line) = self.0.get((number as usize).wrapping_sub(1)) else { break };
            let last = if number == end.0 { end.1.saturating_sub(1) } else { usize::MAX };
            let first = if number == start.0 { start.1.saturating_sub(1) } else { 0 };
            text.extend(line.chars().take(last).skip(first).chain([' ']));
        }
        text.split_whitespace().collect::<Vec<_>>().join(" ")
    }
}
