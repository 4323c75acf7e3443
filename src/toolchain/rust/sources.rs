//! The text that rustc gets for a set of crates: decoded, edited, and with probes for the generic
//! functions of libraries.

use std::ops::Range;
use std::path::{Path, PathBuf};

use indexmap::IndexMap;
use rustc_hash::FxHashSet;

use super::shadow::Shadow;
use super::{generics, items, modules};
use crate::source::{InputError, Source};
use crate::toolchain::paths;
use crate::toolchain::process::scratch_error;
use crate::toolchain::tokens::{Syntax, Tokens};

/// rustc reports unknown names, then types, then constants, each only if the former are sound.
const MAX_PROBE_ROUNDS: usize = 4;

/// By resolved path.
#[derive(Default)]
pub struct Sources(IndexMap<PathBuf, File>);

struct File {
    text: String,
    /// Whether the disk holds other bytes than those of `text`, or the shadow ever did.
    is_replaced: bool,
    functions: Vec<Function>,
    macro_exports: Vec<u32>,
    /// In the order of their offsets.
    probes: Vec<Probe>,
}

pub struct Function {
    pub name: String,
    pub line: u32,
    pub is_public: bool,
    /// The private type that it implements a trait for. Others can call it if one is returned.
    pub hidden_in: Option<String>,
    /// rustc keeps such a function to its crate's IR, though any crate can call it.
    pub needs_export: bool,
    /// No other crate can call it, though rustc exports it if generic or inline code does.
    pub is_internal: bool,
}

/// The names of a crate's types.
#[derive(Default)]
struct Types {
    private: FxHashSet<String>,
    in_fields: FxHashSet<String>,
}

struct Probe {
    offset: usize,
    code: String,
}

/// A compilation that ran to its end: its result, or the compiler's complaints.
pub type Attempt<T> = Result<T, String>;

impl Sources {
    pub fn new(edits: &[Source]) -> Self {
        let files = edits
            .iter()
            .map(|edit| (paths::resolve(&edit.path), File::new(edit.text.clone(), true)));
        Self(files.collect())
    }

    /// Reads the files of a crate. Those that cannot be read are left for rustc to report.
    pub fn add_crate(&mut self, root: &Path, is_library: bool) {
        let files = modules::files(root);
        for path in &files {
            if !self.0.contains_key(path)
                && let Ok(bytes) = paths::read_bytes(path)
                && let Ok(source) = Source::decode(path, bytes.clone())
            {
                let is_transcoded = bytes != source.text.as_bytes();
                self.0.insert(path.clone(), File::new(source.text, is_transcoded));
            }
        }
        if is_library {
            let own = self.0.iter().filter(|(path, _)| files.contains(*path));
            let mut types = Types::default();
            for (_, file) in own {
                let items = items::of(&Tokens::new(&file.text, Syntax::Rust));
                types.private.extend(items.private_types.into_iter().map(str::to_owned));
                types.in_fields.extend(items.field_words.into_iter().map(str::to_owned));
            }
            for (_, file) in self.0.iter_mut().filter(|(path, _)| files.contains(*path)) {
                file.survey(&types);
            }
        }
    }

    /// Whether rustc must read from the shadow.
    pub fn differ_from_disk(&self) -> bool {
        self.0.values().any(|file| file.is_replaced)
    }

    /// Compiles with as many probes as will compile. Complaints are about the user's text alone.
    pub fn compile<T>(
        &mut self,
        shadow: &Shadow,
        mut attempt: impl FnMut() -> Result<Attempt<T>, InputError>,
    ) -> Result<Attempt<T>, InputError> {
        let mut round = 0;
        loop {
            for (path, file) in self.0.iter().filter(|(_, file)| file.is_replaced) {
                shadow.replace(path, file.with_probes().0.as_bytes()).map_err(scratch_error)?;
            }
            let complaints = match attempt()? {
                Ok(result) => return Ok(Ok(result)),
                Err(complaints) => shadow.reveal(&complaints),
            };
            let before = self.probe_count();
            if before == 0 {
                return Ok(Err(complaints));
            }
            self.0.iter_mut().for_each(|(path, file)| file.drop_blamed_probes(path, &complaints));
            round += 1;
            if self.probe_count() == before || round == MAX_PROBE_ROUNDS {
                self.0.values_mut().for_each(|file| file.probes.clear());
            }
        }
    }

    fn probe_count(&self) -> usize {
        self.0.values().map(|file| file.probes.len()).sum()
    }

    /// The functions that are written in a file of a library.
    pub fn functions(&self, file: &Path) -> &[Function] {
        self.0.get(file).map_or(&[], |file| &file.functions)
    }

    /// The lines on which macros write public inline functions.
    pub fn macro_exports(&self, file: &Path) -> &[u32] {
        self.0.get(file).map_or(&[], |file| &file.macro_exports)
    }
}

impl File {
    fn new(text: String, is_replaced: bool) -> Self {
        Self {
            text,
            is_replaced,
            functions: Vec::new(),
            macro_exports: Vec::new(),
            probes: Vec::new(),
        }
    }

    fn survey(&mut self, types: &Types) {
        let tokens = Tokens::new(&self.text, Syntax::Rust);
        (self.functions, self.probes) = Default::default();
        self.macro_exports = items::inline_in_macros(&tokens).map(|at| tokens.line(at)).collect();
        for function in items::of(&tokens).functions {
            let self_type = function.owner.as_ref().and_then(|owner| owner.self_type.clone());
            let of_trait = function.owner.as_ref().and_then(|owner| owner.of_trait.clone());
            // Whoever drops a value drops its fields, whatever their types.
            let is_drop = of_trait.as_ref().is_some_and(|name| tokens.text(name.end - 1) == "Drop");
            let hidden_in = self_type
                .and_then(|name| types.private.get(tokens.text(name.start)))
                .filter(|&name| !(is_drop && types.in_fields.contains(name)));
            let is_public = function.is_public && hidden_in.is_none();
            let code = generics::probe(&tokens, &function).filter(|_| is_public);
            self.functions.push(Function {
                name: tokens.text(function.name).to_owned(),
                line: tokens.line(function.name),
                is_public,
                hidden_in: hidden_in.filter(|_| of_trait.is_some()).cloned(),
                is_internal: !function.is_public && !function.is_foreign,
                needs_export: code.is_some()
                    || is_public && (function.is_async || function.is_inline),
            });
            let offset = tokens.span(function.module_end).start;
            self.probes.extend(code.map(|code| Probe { offset, code }));
        }
        self.probes.sort_by_key(|probe| probe.offset);
        self.is_replaced |= !self.probes.is_empty();
    }

    /// The text, in which every line keeps its number, and the bytes that each probe takes.
    fn with_probes(&self) -> (String, Vec<Range<usize>>) {
        let (mut text, mut places, mut copied) = (String::new(), Vec::new(), 0);
        for Probe { offset, code } in &self.probes {
            text.push_str(&self.text[std::mem::replace(&mut copied, *offset)..*offset]);
            text.push(if *offset == self.text.len() { '\n' } else { ' ' });
            places.push(text.len()..text.len() + code.len());
            text.push_str(code);
        }
        (text + &self.text[copied..], places)
    }

    fn drop_blamed_probes(&mut self, path: &Path, complaints: &str) {
        let (text, places) = self.with_probes();
        let tokens = Tokens::new(&text, Syntax::Rust);
        let offset_of = |place: &str| {
            let mut parts = place.rsplitn(3, ':');
            let column: usize = parts.next()?.parse().ok()?;
            let line = tokens.line_span(parts.next()?.parse().ok()?)?;
            let (within, _) = text[line.clone()].char_indices().nth(column.checked_sub(1)?)?;
            path.ends_with(parts.next()?).then_some(line.start + within)
        };
        let blamed: Vec<_> = (complaints.lines())
            .filter_map(|line| offset_of(line.trim_start().strip_prefix("--> ")?))
            .collect();
        let mut is_blamed = places.iter().map(|place| blamed.iter().any(|at| place.contains(at)));
        self.probes.retain(|_| is_blamed.next() == Some(false));
    }
}
