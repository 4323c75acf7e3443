//! The files that rustc must not read from the disk: those that are edited, or not in UTF-8.

use std::path::{Path, PathBuf};

use super::modules;
use super::shadow::Shadow;
use crate::sorted::VecMap;
use crate::source::{InputError, Source};
use crate::toolchain::paths;
use crate::toolchain::process::scratch_error;

/// Their texts, by resolved path.
pub struct Replacements(pub VecMap<PathBuf, String>);

impl Replacements {
    pub fn new(edits: &[Source]) -> Self {
        Self(edits.iter().map(|edit| (paths::resolve(&edit.path), edit.text.clone())).collect())
    }

    /// Files that cannot be read are left for rustc to report.
    pub fn add_crate(&mut self, root: &Path) {
        for path in modules::files(root) {
            if !self.0.contains_key(&path)
                && let Ok(bytes) = paths::read_bytes(&path)
                && let Ok(source) = Source::decode(&path, bytes.clone())
                && bytes != source.text.as_bytes()
            {
                self.0.insert(path, source.text);
            }
        }
    }

    pub fn write(&self, shadow: &Shadow) -> Result<(), InputError> {
        let replace = |(path, text): (&PathBuf, &String)| shadow.replace(path, text.as_bytes());
        self.0.iter().try_for_each(replace).map_err(scratch_error)
    }

    pub fn text_of(&self, file: &Path) -> Option<String> {
        self.0.get(file).cloned().or_else(|| Some(paths::read(file).ok()?.text))
    }
}
