//! Compiles one file, or finds it in the cache.

use std::env;
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;
use std::time::SystemTime;

use serde::{Deserialize, Serialize};

use super::code::{Code, StoredIr};
use super::database::Input;
use super::dependencies::{Checkout, Dependencies, likely_folders, missing_header};
use super::disk::Disk;
use super::invocation::{Dialect, Invocation, Run};
use super::target::DefaultTarget;
use crate::code::llvm::survey;
use crate::code::{IrText, Unit};
use crate::sorted::{VecMap, VecSet};
use crate::source::{Digest, InputError, Source};
use crate::toolchain::paths::{self, Spellings};
use crate::toolchain::process::CLANG;
use crate::toolchain::{Cache, Language, PerUnit, Settings};

/// How many states of its headers are remembered for one text of a file.
const MAX_RECORDS: usize = 4;
/// The variables that clang reads flags and folders from.
const ENVIRONMENT: [&str; 7] = [
    "CPATH",
    "C_INCLUDE_PATH",
    "CPLUS_INCLUDE_PATH",
    "SDKROOT",
    "DEVELOPER_DIR",
    "MACOSX_DEPLOYMENT_TARGET",
    "CCC_OVERRIDE_OPTIONS",
];
/// With one of these flags clang reads files that it does not list, so nothing is cached.
const UNTRACKED: [&str; 7] =
    ["@", "-include-pch", "-fmodule", "-fplugin", "-fpass-plugin", "-ivfsoverlay", "--config"];

/// What the compilations of one job share.
pub struct Compiler {
    pub disk: Disk,
    pub spellings: Spellings,
    identity: OnceLock<Option<Digest>>,
    target: OnceLock<DefaultTarget>,
    lines: PerUnit<LinesWithCode>,
}

#[derive(Serialize, Deserialize)]
struct LinesWithCode(VecMap<PathBuf, VecSet<u32>>);

/// What became of one file.
pub struct Attempt<'a> {
    pub input: &'a Input,
    /// The resolved paths of the file and of the project's headers that it includes.
    pub own_files: Vec<PathBuf>,
    pub result: Result<Compiled<'a>, InputError>,
}

pub struct Compiled<'a> {
    pub code: Code,
    /// The one that succeeded.
    pub invocation: Invocation<'a>,
    /// Stands for all that clang was given and read. `None` if that is not known.
    pub key: Option<Digest>,
}

#[derive(Serialize, Deserialize)]
pub struct Record {
    dependencies: Vec<Dependencies>,
    outcome: Outcome,
}

#[derive(Serialize, Deserialize)]
enum Outcome {
    Compiled {
        ir: Box<StoredIr>,
        dialect: Dialect,
        rejected: Vec<String>,
        overlaid: Vec<PathBuf>,
        found_folders: Vec<PathBuf>,
    },
    /// The complaints name paths, so they hold only for this root.
    Failed { complaints: String, root: PathBuf },
}

impl Compiler {
    pub fn new(inputs: &[Input], edits: &[Source]) -> Self {
        let cache = inputs.first().map(|input| input.settings.cache.clone()).unwrap_or_default();
        Self {
            disk: Disk::new(edits),
            spellings: Spellings::new(inputs.iter().map(|input| &input.path)),
            identity: OnceLock::new(),
            target: OnceLock::new(),
            lines: PerUnit::new(&cache, |module| {
                Ok(LinesWithCode(survey::lines_with_code(module)))
            }),
        }
    }

    pub fn compile<'a>(&self, input: &'a Input) -> Attempt<'a> {
        let checkout = Checkout::around(&input.file);
        let key = self.key(input, &checkout);
        let cache = &input.settings.cache;
        let mut records: Vec<Record> = key.and_then(|key| cache.get(key)).unwrap_or_default();
        for record in &records {
            if let Some(text) = self.revive(record, cache, &checkout) {
                return self.attempt(input, record, text, key, &checkout);
            }
        }
        let start = SystemTime::now();
        let (record, text) = match self.run(input, &checkout) {
            Ok(made) => made,
            Err(error) => {
                return Attempt { input, own_files: vec![input.file.clone()], result: Err(error) };
            }
        };
        let is_unchanged = |it: &Dependencies| it.are_unchanged_since(start, &checkout, &self.disk);
        let key = key.filter(|_| record.dependencies.iter().all(is_unchanged));
        let attempt = self.attempt(input, &record, text, key, &checkout);
        if let Some(key) = key {
            records.insert(0, record);
            records.truncate(MAX_RECORDS);
            cache.put(key, &records);
        }
        attempt
    }

    fn identity(&self, cache: &Cache) -> Option<Digest> {
        *self.identity.get_or_init(|| cache.digest_of_program(&CLANG.find().ok()?))
    }

    fn target(&self, input: &Input) -> DefaultTarget {
        let Settings { cache, time_limit, .. } = &*input.settings;
        let find = || {
            let key = self.identity(cache).map(|clang| Digest::of(&("target", clang)));
            let ask = || {
                DefaultTarget::ask(*time_limit)
                    .inspect(|it| key.into_iter().for_each(|key| cache.put(key, it)))
            };
            key.and_then(|key| cache.get(key)).or_else(ask).unwrap_or(DefaultTarget::X86)
        };
        *self.target.get_or_init(find)
    }

    /// Stands for all but the headers, which are known only after a run.
    fn key(&self, input: &Input, checkout: &Checkout) -> Option<Digest> {
        let (cache, trusted) = (&input.settings.cache, &input.settings.trusted_flags);
        let is_untracked = |flag: &String| UNTRACKED.iter().any(|start| flag.starts_with(start));
        if !cache.is_on() || trusted.iter().any(is_untracked) {
            return None;
        }
        let mut arguments = Vec::new();
        for &dialect in dialects(input) {
            let invocation = Invocation::new(input, dialect, self.target(input));
            arguments.extend(invocation.arguments().iter().map(|word| checkout.portable(word)));
        }
        let context = (checkout.store(Path::new("")), ENVIRONMENT.map(env::var_os));
        Some(Digest::of(&(
            "clang",
            self.identity(cache)?,
            arguments,
            context,
            self.disk.digest(&input.file)?,
        )))
    }

    /// `None` unless the record is of today's files, and then its IR if it has some.
    fn revive(
        &self,
        record: &Record,
        cache: &Cache,
        checkout: &Checkout,
    ) -> Option<Option<IrText>> {
        if !record.dependencies.iter().all(|it| it.hold(checkout, &self.disk)) {
            return None;
        }
        match &record.outcome {
            Outcome::Compiled { ir, .. } => ir.find(cache).map(Some),
            Outcome::Failed { root, .. } => (*root == checkout.root).then_some(None),
        }
    }

    fn attempt<'a>(
        &self,
        input: &'a Input,
        record: &Record,
        text: Option<IrText>,
        key: Option<Digest>,
        checkout: &Checkout,
    ) -> Attempt<'a> {
        let read = record.dependencies.last();
        let own_files = read.iter().flat_map(|it| it.own_files(checkout));
        let own_files = own_files.map(|file| self.disk.resolve(&file));
        let own_files = indexmap::IndexSet::<_>::from_iter(own_files).into_iter().collect();
        let result = match (&record.outcome, text) {
            (Outcome::Compiled { ir, dialect, rejected, overlaid, found_folders }, Some(text)) => {
                let mut invocation = self.invocation(input, *dialect);
                invocation.rejected.clone_from(rejected);
                invocation
                    .found_folders
                    .extend(found_folders.iter().map(|it| checkout.restore(it)));
                for path in overlaid.iter().map(|path| paths::absolute(&checkout.restore(path))) {
                    invocation.overlay.push(Source::from_text(&path, self.disk.text(&path)));
                }
                Ok(Compiled {
                    code: self.code(input, ir, text, checkout),
                    invocation,
                    key: key.map(|key| Digest::of(&(key, read.map(Dependencies::digest)))),
                })
            }
            (Outcome::Failed { complaints, .. }, _) => Err(InputError {
                help: self.target(input).advice(complaints).map(String::from),
                ..CLANG.failure(complaints)
            }),
            (Outcome::Compiled { .. }, None) => Err(InputError::new("clang wrote no IR")),
        };
        Attempt { input, own_files, result }
    }

    pub fn code(&self, input: &Input, ir: &StoredIr, text: IrText, checkout: &Checkout) -> Code {
        let resolve = |path: &Path| self.disk.resolve(&checkout.restore(path));
        ir.restore(&input.path, text, resolve, &self.spellings)
    }

    /// Whether an instruction of the unit comes from these lines. `path` is as reports show it.
    pub fn has_code(&self, unit: &Unit, path: &Path, lines: RangeInclusive<u32>) -> bool {
        let known = self.lines.of(unit);
        known.is_ok_and(|known| known.0.get(path).is_some_and(|it| it.has_any_in(&lines)))
    }

    fn invocation<'a>(&self, input: &'a Input, dialect: Dialect) -> Invocation<'a> {
        Invocation {
            overlay: self.disk.edits.clone(),
            ..Invocation::new(input, dialect, self.target(input))
        }
    }

    fn run(
        &self,
        input: &Input,
        checkout: &Checkout,
    ) -> Result<(Record, Option<IrText>), InputError> {
        // clang takes any bytes in comments, but cannot read UTF-16.
        let is_wide = self.disk.edit_of(&input.file).is_none()
            && paths::read_bytes(&input.path)?.contains(&0);
        let (mut dependencies, mut complaints) = (Vec::new(), Vec::new());
        for &dialect in dialects(input) {
            let mut invocation = self.invocation(input, dialect);
            if is_wide {
                invocation
                    .overlay
                    .push(Source::from_text(&input.file, paths::read(&input.path)?.text));
            }
            let mut run = invocation.run(&[])?;
            while self.adjust(&mut invocation, &run)? {
                run = invocation.run(&[])?;
            }
            // A crash or a kill may not happen again.
            if !run.output.succeeded && !is_about_the_source(&run.output.stderr) {
                return Err(CLANG.failure(&run.output.stderr));
            }
            let arguments = invocation.arguments();
            dependencies.push(Dependencies::of(
                &input.file,
                &arguments,
                &run,
                checkout,
                &self.disk,
            ));
            if run.output.succeeded {
                let (ir, text) = StoredIr::keep(&run.output.stdout, input, checkout)?;
                let added = &invocation.overlay[self.disk.edits.len()..];
                let overlaid = added.iter().map(|source| checkout.store(&source.path)).collect();
                let found_folders =
                    invocation.found_folders.iter().map(|it| checkout.store(it)).collect();
                let rejected = invocation.rejected;
                let outcome = Outcome::Compiled {
                    ir: Box::new(ir),
                    dialect,
                    rejected,
                    overlaid,
                    found_folders,
                };
                return Ok((Record { dependencies, outcome }, Some(text)));
            }
            complaints.push(run.output.stderr);
        }
        // The language in which less is wrong is the one that was meant.
        let faults =
            |text: &String| (text.contains("fatal error: "), text.matches("error: ").count());
        let complaints = complaints.into_iter().min_by_key(faults).unwrap_or_default();
        let outcome = Outcome::Failed { complaints, root: checkout.root.clone() };
        Ok((Record { dependencies, outcome }, None))
    }

    /// Mends what this run shows to be wrong with the invocation. False if there is nothing.
    fn adjust(&self, invocation: &mut Invocation, run: &Run) -> Result<bool, InputError> {
        let (complaints, mut is_changed) = (&run.output.stderr, false);
        // An edited file may have been reached through a link, and so read from the disk.
        let edited = run.headers.iter().filter(|header| self.disk.edit_of(header).is_some());
        for path in edited.cloned().chain(utf16_header(complaints)) {
            let path = paths::absolute(&path);
            if invocation.overlay.iter().all(|source| source.path != path) {
                invocation.overlay.push(Source::from_text(&path, self.disk.read(&path)?.text));
                is_changed = true;
            }
        }
        let Input { command, settings, file, .. } = invocation.input;
        if let Some(name) = missing_header(complaints).filter(|it| it.is_relative())
            && let Some(folder) = likely_folders(file).find(|it| it.join(&name).is_file())
            && !invocation.found_folders.contains(&folder)
        {
            invocation.found_folders.push(folder);
            is_changed = true;
        }
        for flag in command.flags.iter().chain(&settings.configured.clang) {
            if rejects(complaints, flag) && !invocation.rejected.contains(flag) {
                invocation.rejected.push(flag.clone());
                is_changed = true;
            }
        }
        Ok(is_changed)
    }
}

fn dialects(input: &Input) -> &'static [Dialect] {
    let named = Dialect::named_in(&input.settings.trusted_flags);
    match Language::of_path(&input.path).unwrap_or(Language::C) {
        _ if named == Some(Dialect::C) => &[Dialect::C],
        _ if named == Some(Dialect::Cpp) || input.command.as_cpp => &[Dialect::Cpp],
        Language::C => &[Dialect::C],
        Language::COrCpp | Language::Header => &[Dialect::C, Dialect::Cpp],
        _ => &[Dialect::Cpp],
    }
}

fn is_about_the_source(complaints: &str) -> bool {
    complaints.trim_end().ends_with(" generated.")
}

/// Whether clang refused a switch that only GCC or a later clang knows.
fn rejects(complaints: &str, flag: &str) -> bool {
    let is_about_it = |line: &str| match flag.strip_prefix("-march=") {
        Some(_) => line.contains("unknown target CPU") || line.contains(flag),
        None => line.contains(&format!("'{flag}'")),
    };
    (flag.starts_with("-m") || flag.starts_with("-f"))
        && !complaints.contains(" generated.")
        && complaints.lines().any(|line| line.contains("error: ") && is_about_it(line))
}

/// The included file that clang refused for its encoding.
fn utf16_header(complaints: &str) -> Option<PathBuf> {
    let (_, rest) = complaints.split_once("byte order mark detected in '")?;
    Some(rest.split_once("', but")?.0.into())
}
