//! What rustc wrote for one crate, and what has to be known of its IR.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::code::Unit;
use crate::code::llvm::ir::Module;
use crate::code::llvm::survey::{self, Symbols};
use crate::sorted::{VecMap, VecSet};
use crate::source::{Digest, InputError};
use crate::toolchain::paths::{self, Spellings};
use crate::toolchain::rust::compiler::Invocation;
use crate::toolchain::rust::harness::OFFER;
use crate::toolchain::rust::shadow::Shadow;
use crate::toolchain::rust::sources::Replacements;
use crate::toolchain::{PerUnit, Settings};

/// The files that rustc wrote for a crate.
#[derive(Clone)]
pub struct Built {
    /// The resolved path of its root file.
    pub root: PathBuf,
    pub invocation: Invocation,
    /// The IR, the MIR and the list of inputs, but for their extensions.
    pub stem: PathBuf,
    pub metadata: PathBuf,
}

impl Built {
    pub fn read(&self, extension: &str) -> Result<String, InputError> {
        read_output(&self.stem.with_extension(extension))
    }
}

pub fn read_output(path: &Path) -> Result<String, InputError> {
    let text = String::from_utf8(paths::read_bytes(path)?);
    Ok(text.unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into_owned()))
}

#[derive(Serialize, Deserialize)]
pub struct Outline {
    pub crate_name: String,
    pub symbols: Symbols,
    files: VecMap<u32, PathBuf>,
}

/// What a unit has of the crate that is checked.
#[derive(Serialize, Deserialize)]
pub struct Code {
    pub functions: Vec<survey::Function>,
    pub lines: VecMap<PathBuf, VecSet<u32>>,
    /// For each function or variable, those whose address it takes.
    pub addresses: VecMap<String, Vec<String>>,
    /// The functions that pass entry points to [`OFFER`].
    pub probes: VecSet<String>,
    /// The functions that it defines or needs.
    pub function_symbols: VecSet<String>,
}

impl Code {
    fn of(module: &Module) -> Self {
        let (mut addresses, mut probes) = (Vec::new(), VecSet::new());
        for symbol in module.symbols.iter().filter(|symbol| symbol.is_defined()) {
            let mut taken = Vec::new();
            for (id, is_call) in module.mentions(symbol) {
                let name = module.symbols[id].name;
                probes.extend((name == OFFER).then(|| symbol.name.to_owned()));
                taken.extend((!is_call).then(|| name.to_owned()));
            }
            addresses.extend((!taken.is_empty()).then(|| (symbol.name.to_owned(), taken)));
        }
        let symbols = module.symbols.iter().filter(|symbol| symbol.is_function);
        let function_symbols = symbols.map(|symbol| symbol.name.to_owned()).collect();
        let (functions, lines) = (survey::functions(module), survey::lines_with_code(module));
        Self { functions, lines, addresses: addresses.into(), probes, function_symbols }
    }
}

/// A unit whose files have their names for reports.
#[derive(Clone)]
pub struct Loaded {
    pub unit: Unit,
    pub outline: Arc<Outline>,
}

/// One run of cargo or rustc.
pub struct Build<'a> {
    pub settings: &'a Settings,
    pub shadow: &'a Shadow,
    pub spellings: &'a Spellings,
    pub replacements: &'a Replacements,
    /// Stands for the compiler and the flags.
    pub key: Digest,
}

impl Build<'_> {
    /// The name for reports of a file that rustc read.
    pub fn spell(&self, path: &Path) -> PathBuf {
        self.spellings.of(&self.shadow.real_path(path))
    }

    pub fn load(&self, name: PathBuf, ir: &str) -> Result<Loaded, InputError> {
        let mut unit = Unit::new(name, self.settings.cache.keep_ir(ir)?);
        let outline = |module: &Module| {
            let crate_name =
                module.units.iter().find_map(|it| it.rust_crate()).unwrap_or_default().into();
            Ok(Outline {
                crate_name,
                symbols: Symbols::of(module),
                files: survey::source_files(module),
            })
        };
        let outline = PerUnit::new(&self.settings.cache, outline).of(&unit)?;
        unit.files =
            Arc::new(outline.files.iter().map(|(&id, path)| (id, self.spell(path))).collect());
        Ok(Loaded { unit, outline })
    }

    pub fn code(&self, unit: &Unit) -> Result<Code, InputError> {
        unit.read(Code::of)
    }
}
