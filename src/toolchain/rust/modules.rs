//! Follows `mod` declarations to the files of a crate, whatever their `cfg`.

use std::path::{Path, PathBuf};

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use crate::toolchain::paths;
use crate::toolchain::tokens::{Syntax, Tokens};

/// Remembers the files of each root.
#[derive(Default)]
pub struct ModuleTrees(FxHashMap<PathBuf, IndexSet<PathBuf>>);

impl ModuleTrees {
    pub fn files(&mut self, root: &Path) -> &IndexSet<PathBuf> {
        self.0.entry(root.to_owned()).or_insert_with(|| files(root))
    }
}

/// Resolved paths, the root first.
pub fn files(root: &Path) -> IndexSet<PathBuf> {
    let mut files = IndexSet::new();
    let mut pending = vec![(root.to_owned(), root.with_file_name(""))];
    while let Some((file, folder)) = pending.pop() {
        if let Ok(source) = paths::read(&file)
            && files.insert(paths::resolve(&file))
        {
            pending.extend(declared(&Tokens::new(&source.text, Syntax::Rust), &file, &folder));
        }
    }
    files
}

/// Where each declared module may be, with the folder of its own modules.
fn declared(tokens: &Tokens, file: &Path, folder: &Path) -> Vec<(PathBuf, PathBuf)> {
    let mut found = Vec::new();
    // The inline modules around the token: where each ends, and its folder.
    let mut inline: Vec<(usize, PathBuf)> = Vec::new();
    let mut explicit = Vec::new();
    for at in 0..tokens.len() {
        inline.pop_if(|(end, _)| *end < at);
        let folder = inline.last().map_or(folder, |(_, folder)| folder);
        let (name, after) = (tokens.text(at + 1), tokens.text(at + 2));
        match tokens.text(at) {
            "path" if name == "=" && after.starts_with('"') => {
                explicit.push(after.trim_matches('"'))
            }
            "mod" if after == "{" => {
                inline.push((tokens.partner(at + 2), folder.join(explicit.pop().unwrap_or(name))));
            }
            "mod" if after == ";" => {
                let own = folder.join(name);
                found.extend(
                    [own.with_extension("rs"), own.join("mod.rs")].map(|file| (file, own.clone())),
                );
                let base = if inline.is_empty() { file.with_file_name("") } else { folder.into() };
                let files = explicit.drain(..).map(|path| base.join(path));
                found.extend(files.map(|file| (file.clone(), file.with_file_name(""))));
            }
            ";" => explicit.clear(),
            _ => {}
        }
    }
    found
}
