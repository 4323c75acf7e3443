//! Takes each C or C++ file's flags from a `compile_commands.json`.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use indexmap::IndexMap;
use rustc_hash::FxHashMap;
use serde::Deserialize;

use super::clang::Input;
use super::paths::{self, Spellings};
use super::{Language, flags};
use crate::source::InputError;

const FILE_NAME: &str = "compile_commands.json";

pub fn is_database(path: &Path) -> bool {
    path.ends_with(FILE_NAME)
}

#[derive(Deserialize)]
struct Entry {
    directory: PathBuf,
    file: PathBuf,
    arguments: Option<Vec<String>>,
    command: Option<String>,
}

/// How one file is built. The compiler that the entry names is never run.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Recipe {
    pub flags: Vec<String>,
    /// Whether the build treats the file as C++, whatever its name.
    pub as_cpp: bool,
}

/// By resolved path. Of several entries for one file, the first counts.
struct Database(IndexMap<PathBuf, Recipe>);

impl Database {
    fn load(path: &Path) -> Result<Self, InputError> {
        let malformed = |why: String| {
            InputError::new(format!("{} is no compilation database: {why}", path.display()))
        };
        let entries: Vec<Entry> = serde_json::from_str(&paths::read(path)?.text)
            .map_err(|error| malformed(error.to_string()))?;
        let mut recipes = IndexMap::new();
        for Entry { directory, file, arguments, command } in entries {
            let words = arguments.or_else(|| shlex::split(&command?)).ok_or_else(|| {
                malformed(format!("{} has no `arguments` and no valid `command`", file.display()))
            })?;
            let folder = path.with_file_name("").join(directory);
            recipes.entry(paths::resolve(&folder.join(file))).or_insert_with(|| Recipe {
                flags: flags::allowed_for_clang(&words, &folder),
                as_cpp: words.first().is_some_and(|compiler| compiler.contains("++"))
                    || words.iter().any(|word| word == "c++" || word == "-xc++"),
            });
        }
        Ok(Self(recipes))
    }

    /// A file without an entry, such as a header, borrows the flags of its nearest neighbour.
    fn recipe(&self, file: &Path) -> Recipe {
        if let Some(recipe) = self.0.get(file) {
            return recipe.clone();
        }
        let nearest = self.0.iter().rev().max_by_key(|(other, _)| paths::shared_depth(file, other));
        let flags = nearest.map(|(_, recipe)| recipe.flags.clone()).unwrap_or_default();
        Recipe { flags, as_cpp: false }
    }
}

/// The nearest database above a file, beside it or in `build`, within its repository.
fn find_above(file: &Path) -> Option<PathBuf> {
    for folder in file.ancestors().skip(1) {
        let places = [folder.join(FILE_NAME), folder.join("build").join(FILE_NAME)];
        let found = places.into_iter().find(|place| place.is_file());
        if found.is_some() || folder.join(".git").exists() {
            return found;
        }
    }
    None
}

/// The files to compile, each once, and the paths that had to be refused. A database among the
/// `planned` paths stands for all its C and C++ files.
pub fn inputs(
    planned: &[PathBuf],
    named: Option<&Path>,
) -> (Vec<Input>, Vec<(PathBuf, InputError)>) {
    let named = named.map(|path| if path.is_dir() { path.join(FILE_NAME) } else { path.into() });
    let spellings = Spellings::new(planned);
    let mut loaded = FxHashMap::default();
    let mut load = |path: &Path| {
        loaded.entry(path.to_owned()).or_insert_with(|| Database::load(path).map(Rc::new)).clone()
    };
    let mut recipes_for = |path: &Path| -> Result<Vec<(PathBuf, Recipe)>, InputError> {
        if is_database(path) {
            let mut listed: Vec<_> = load(path)?.0.clone().into_iter().collect();
            listed.retain(|(file, _)| {
                matches!(
                    Language::of_path(file),
                    Some(Language::C | Language::Cpp | Language::COrCpp)
                )
            });
            if listed.is_empty() {
                return Err(InputError::new("the database lists no C or C++ file"));
            }
            return Ok(listed);
        }
        let file = paths::resolve(path);
        let recipe = match named.clone().or_else(|| find_above(&file)) {
            Some(database) => load(&database)?.recipe(&file),
            None => Recipe::default(),
        };
        Ok(vec![(file, recipe)])
    };

    let (mut inputs, mut refused) = (IndexMap::new(), Vec::new());
    let (databases, files): (Vec<_>, Vec<_>) = planned.iter().partition(|path| is_database(path));
    for path in databases.into_iter().chain(files) {
        match recipes_for(path) {
            Ok(recipes) => {
                for (file, recipe) in recipes {
                    let path = spellings.of(&file);
                    inputs.entry(file).or_insert(Input { path, recipe });
                }
            }
            Err(error) => refused.push((path.clone(), error)),
        }
    }
    (inputs.into_values().collect(), refused)
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;
    use crate::toolchain::process::scratch_folder;

    fn project(database: &str) -> tempfile::TempDir {
        let folder = scratch_folder().unwrap();
        fs::create_dir(folder.path().join("build")).unwrap();
        fs::write(folder.path().join("build").join(FILE_NAME), database).unwrap();
        folder
    }

    const BOTH_FORMS: &str = r#"[
        {"directory": "..", "file": "a.c", "command": "cc '-DA=x y' -fplugin=p.so -c a.c"},
        {"directory": "..", "file": "sub/b.c", "arguments": ["g++", "-DB", "sub/b.c"]},
        {"directory": "..", "file": "start.S", "arguments": ["cc", "start.S"]}]"#;

    #[test]
    fn files_get_their_own_flags_or_their_neighbours() {
        let folder = project(BOTH_FORMS);
        let (found, _) =
            inputs(&["a.c", "sub/b.c", "sub/b.h"].map(|f| folder.path().join(f)), None);
        let recipes: Vec<_> =
            found.iter().map(|input| (input.recipe.flags.join("|"), input.recipe.as_cpp)).collect();
        assert_eq!(
            recipes,
            [("-DA=x y".into(), false), ("-DB".into(), true), ("-DB".into(), false)]
        );
    }

    #[test]
    fn a_named_database_stands_for_its_c_files() {
        let folder = project(BOTH_FORMS);
        let (found, _) = inputs(&[folder.path().join("build").join(FILE_NAME)], None);
        let paths: Vec<_> = found.into_iter().map(|input| input.path).collect();
        assert_eq!(paths, ["a.c", "sub/b.c"].map(|file| folder.path().join(file)));
    }

    #[test]
    fn a_malformed_database_is_an_error_with_its_line() {
        let folder = project("[\n{\"file\": 3}]");
        let (_, refused) = inputs(&[folder.path().join("a.c")], None);
        assert!(refused[0].1.message.contains("line 2"), "{refused:?}");
    }
}
