//! Takes each C or C++ file's flags from a `compile_commands.json`.

use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

use indexmap::IndexMap;
use rustc_hash::FxHashMap;
use serde::Deserialize;

use super::command::CompileCommand;
use crate::source::InputError;
use crate::toolchain::paths::{self, Spellings};
use crate::toolchain::{Language, Settings};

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

/// One file to compile, in one way.
#[derive(Clone, Debug)]
pub struct Input {
    /// As reports show it.
    pub path: PathBuf,
    /// Resolved.
    pub file: PathBuf,
    pub command: CompileCommand,
    pub settings: Arc<Settings>,
    /// The same for all files with these settings.
    pub group: usize,
}

/// By resolved path. A file has a command for each way in which it is built.
struct Database(IndexMap<PathBuf, Vec<CompileCommand>>);

impl Database {
    fn load(path: &Path) -> Result<Self, InputError> {
        let malformed = |why: String| {
            InputError::new(format!("{} is no compilation database: {why}", path.display()))
        };
        let entries: Vec<Entry> = serde_json::from_str(&paths::read(path)?.text)
            .map_err(|error| malformed(error.to_string()))?;
        let mut commands = IndexMap::new();
        for Entry { directory, file, arguments, command } in entries {
            let words = arguments.or_else(|| shlex::split(&command?)).ok_or_else(|| {
                malformed(format!("{} has no `arguments` and no valid `command`", file.display()))
            })?;
            let folder = path.with_file_name("").join(directory);
            let command = CompileCommand::of(&words, &folder);
            let known: &mut Vec<CompileCommand> =
                commands.entry(paths::resolve(&folder.join(file))).or_default();
            if !known.iter().any(|other| other.is_like(&command)) {
                known.push(command);
            }
        }
        Ok(Self(commands))
    }

    /// A file without an entry, such as a header, borrows the flags of its nearest neighbour.
    fn commands(&self, file: &Path) -> Vec<CompileCommand> {
        if let Some(commands) = self.0.get(file) {
            return commands.clone();
        }
        let nearest = self.0.iter().rev().max_by_key(|(other, _)| paths::shared_depth(file, other));
        let borrowed =
            |command: &CompileCommand| CompileCommand { as_cpp: false, ..command.clone() };
        nearest.map_or_else(
            || vec![CompileCommand::default()],
            |it| it.1.iter().map(borrowed).collect(),
        )
    }
}

/// The database that a file takes its flags from.
pub fn database_for(file: &Path, settings: &Settings) -> Option<PathBuf> {
    match &settings.database {
        Some(folder) if folder.is_dir() => Some(folder.join(FILE_NAME)),
        Some(named) => Some(named.clone()),
        None => find_above(&paths::resolve(file)),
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

/// The files to compile, once for each build, and the paths that had to be refused. A database among the
/// `planned` paths stands for all its C and C++ files.
pub fn inputs(
    planned: &[PathBuf],
    settings: &Arc<Settings>,
    group: usize,
) -> (Vec<Input>, Vec<(PathBuf, InputError)>) {
    let spellings = Spellings::new(planned);
    let mut loaded = FxHashMap::default();
    let mut load = |path: &Path| {
        loaded.entry(path.to_owned()).or_insert_with(|| Database::load(path).map(Rc::new)).clone()
    };
    let mut commands_for =
        |path: &Path| -> Result<Vec<(PathBuf, Vec<CompileCommand>)>, InputError> {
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
            let commands = match database_for(&file, settings) {
                Some(database) => load(&database)?.commands(&file),
                None => vec![CompileCommand::default()],
            };
            Ok(vec![(file, commands)])
        };

    let (mut inputs, mut refused) = (IndexMap::new(), Vec::new());
    let (databases, files): (Vec<_>, Vec<_>) = planned.iter().partition(|path| is_database(path));
    for path in databases.into_iter().chain(files) {
        match commands_for(path) {
            Ok(listed) => {
                for (file, commands) in listed {
                    inputs.entry(file).or_insert(commands);
                }
            }
            Err(error) => refused.push((path.clone(), error)),
        }
    }
    let ways = inputs.into_iter().flat_map(|(file, commands)| {
        let (path, settings) = (spellings.of_resolved(&file), Arc::clone(settings));
        commands.into_iter().map(move |command| Input {
            path: path.clone(),
            file: file.clone(),
            command,
            settings: Arc::clone(&settings),
            group,
        })
    });
    (ways.collect(), refused)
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
        let (found, _) = inputs(
            &["a.c", "sub/b.c", "sub/b.h"].map(|f| folder.path().join(f)),
            &Arc::default(),
            0,
        );
        let commands: Vec<_> = found
            .iter()
            .map(|input| (input.command.flags.join("|"), input.command.as_cpp))
            .collect();
        assert_eq!(
            commands,
            [("-DA=x y".into(), false), ("-DB".into(), true), ("-DB".into(), false)]
        );
    }

    #[test]
    fn a_named_database_stands_for_its_c_files() {
        let folder = project(BOTH_FORMS);
        let (found, _) = inputs(&[folder.path().join("build").join(FILE_NAME)], &Arc::default(), 0);
        let paths: Vec<_> = found.into_iter().map(|input| input.path).collect();
        assert_eq!(paths, ["a.c", "sub/b.c"].map(|file| folder.path().join(file)));
    }

    #[test]
    fn a_malformed_database_is_an_error_with_its_line() {
        let folder = project("[\n{\"file\": 3}]");
        let (_, refused) = inputs(&[folder.path().join("a.c")], &Arc::default(), 0);
        assert!(refused[0].1.message.contains("line 2"), "{refused:?}");
    }
}
