//! Keeps the programs of a build in the cache, for as long as nothing that went into them changes.

use std::path::{Path, PathBuf};
use std::time::SystemTime;
use std::{env, fs};

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::compiler::Inputs;
use crate::code::llvm::IrText;
use crate::code::{Omission, Unit};
use crate::sorted::{VecMap, VecSet};
use crate::source::Digest;
use crate::toolchain::Linked;
use crate::toolchain::cache::{Cache, Stamp};
use crate::toolchain::paths::Spellings;

/// The units of one crate's program, its own first, and what they leave out.
pub type Program = (Vec<Unit>, Vec<Omission>);

#[derive(Serialize, Deserialize)]
pub struct StoredProgram(Vec<StoredUnit>, Vec<Omission>);

#[derive(Serialize, Deserialize)]
struct StoredUnit {
    path: PathBuf,
    text: Digest,
    dependency: bool,
    files: VecMap<u32, PathBuf>,
    offered: VecSet<String>,
    withheld: VecSet<String>,
    not_sync: Vec<String>,
}

impl StoredProgram {
    pub fn new(units: &[Unit], omissions: &[Omission]) -> Self {
        let store = |unit: &Unit| {
            let Unit { path, text, dependency, files, offered, withheld, not_sync } = unit.clone();
            let (files, offered, withheld) =
                ((*files).clone(), (*offered).clone(), (*withheld).clone());
            StoredUnit { path, text: text.digest(), dependency, files, offered, withheld, not_sync }
        };
        Self(units.iter().map(store).collect(), omissions.to_vec())
    }

    pub fn load(self, mut find_ir: impl FnMut(Digest) -> Option<IrText>) -> Option<Program> {
        let load = |stored: StoredUnit| {
            let StoredUnit { path, text, dependency, files, offered, withheld, not_sync } = stored;
            let (files, offered, withheld) = (files.into(), offered.into(), withheld.into());
            Some(Unit {
                path,
                text: find_ir(text)?,
                dependency,
                files,
                offered,
                withheld,
                not_sync,
            })
        };
        Some((self.0.into_iter().map(load).collect::<Option<_>>()?, self.1))
    }
}

/// Paths are as reports spell them, so that a checkout may move.
#[derive(Serialize, Deserialize)]
struct Memo {
    files: Vec<(PathBuf, Option<Digest>)>,
    variables: Vec<(String, Digest)>,
    /// The path, files and sources of each.
    programs: Vec<(PathBuf, Vec<PathBuf>, Vec<PathBuf>, StoredProgram)>,
}

/// Of the bytes of a file, or of the names in a folder.
pub fn digest_of(path: &Path) -> Option<Digest> {
    Digest::of_file(path).ok().or_else(|| {
        let names = fs::read_dir(path).ok()?.flatten().map(|entry| entry.file_name());
        Some(Digest::of(&names.collect::<VecSet<_>>()))
    })
}

/// The same, unless it has changed since `start`.
pub fn settled_digest(path: &Path, start: SystemTime) -> Option<Option<Digest>> {
    let digest = digest_of(path);
    Stamp::of(path).is_none_or(|stamp| stamp.last_change() < start).then_some(digest)
}

/// `key` stands for all but the inputs that `build` returns, if it knows them.
pub fn recall_or(
    cache: &Cache,
    key: Digest,
    spellings: &Spellings,
    build: impl FnOnce() -> (Vec<Linked>, Option<Inputs>),
) -> Vec<Linked> {
    if let Some(programs) = cache.get(key).and_then(|memo| recall(cache, memo)) {
        return programs;
    }
    let start = SystemTime::now();
    let (programs, inputs) = build();
    if cache.is_on()
        && let Some(memo) = inputs.and_then(|inputs| memo(&programs, inputs, spellings, start))
    {
        cache.put(key, &memo);
    }
    programs
}

fn recall(cache: &Cache, Memo { files, variables, programs }: Memo) -> Option<Vec<Linked>> {
    let is_current = files.iter().all(|(path, digest)| digest_of(path) == *digest)
        && variables.iter().all(|(name, digest)| Digest::of(&env::var_os(name)) == *digest);
    let mut texts = FxHashMap::default();
    let load = |(path, files, sources, program): (_, _, _, StoredProgram)| {
        let find_ir = |ir| texts.entry(ir).or_insert_with(|| cache.find_ir(ir)).clone();
        let (units, omissions) = program.load(find_ir)?;
        Some(Linked { path, files, sources, units: Ok(units), omissions })
    };
    is_current.then(|| programs.into_iter().map(load).collect())?
}

/// `None` if the build failed, or if a file changed while it ran.
fn memo(
    programs: &[Linked],
    inputs: Inputs,
    spellings: &Spellings,
    start: SystemTime,
) -> Option<Memo> {
    let file = |path: PathBuf| Some((spellings.of_resolved(&path), settled_digest(&path, start)?));
    let variable = |name: String| {
        let digest = Digest::of(&env::var_os(&name));
        (name, digest)
    };
    let program = |it: &Linked| {
        let stored = StoredProgram::new(it.units.as_ref().ok()?, &it.omissions);
        Some((it.path.clone(), it.files.clone(), it.sources.clone(), stored))
    };
    Some(Memo {
        files: VecSet::from_iter(inputs.files).into_iter().map(file).collect::<Option<_>>()?,
        variables: VecSet::from_iter(inputs.variables).into_iter().map(variable).collect(),
        programs: programs.iter().map(program).collect::<Option<_>>()?,
    })
}
