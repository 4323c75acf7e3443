//! The IR of one unit, with what has to be known of it before it is read again.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

use super::database::Input;
use super::dependencies::Checkout;
use crate::code::llvm::debug::is_standard_file;
use crate::code::llvm::survey::{self, Symbols};
use crate::code::{IrText, Unit};
use crate::sorted::VecMap;
use crate::source::{Digest, InputError};
use crate::toolchain::Cache;
use crate::toolchain::paths::Spellings;

#[derive(Clone)]
pub struct Code {
    pub unit: Unit,
    pub symbols: Arc<Symbols>,
    /// By the resolved path of their file. Those of the standard library are left out.
    pub definitions: Arc<Vec<(PathBuf, Vec<Definition>)>>,
}

/// A function that has code.
#[derive(Clone, Serialize, Deserialize)]
pub struct Definition {
    pub symbol: String,
    /// Without its class and its template arguments.
    pub name: String,
    pub line: u32,
}

/// [`Code`] as the cache has it. Paths are as [`Checkout::store`] gives them.
#[derive(Clone, Serialize, Deserialize)]
pub struct StoredIr {
    text: Digest,
    /// By `DIFile` node.
    files: VecMap<u32, PathBuf>,
    symbols: Symbols,
    definitions: VecMap<PathBuf, Vec<Definition>>,
}

impl Code {
    /// The names of the functions that only this unit may define.
    pub fn exported_functions(&self) -> impl Iterator<Item = &str> {
        let strong: FxHashSet<_> = self.symbols.strong.iter().collect();
        let all = self.definitions.iter().flat_map(|it| &it.1);
        all.filter(move |it| strong.contains(&it.symbol)).map(|it| &*it.name)
    }
}

impl StoredIr {
    pub fn keep(
        ir: &str,
        input: &Input,
        checkout: &Checkout,
    ) -> Result<(Self, IrText), InputError> {
        let text = input.settings.cache.keep_ir(ir)?;
        let unit = Unit::new(&input.path, text.clone());
        let read =
            unit.read(|it| (survey::source_files(it), Symbols::of(it), survey::functions(it)));
        // The line of an error is one of the IR, which the user does not have.
        let (mut files, symbols, functions) =
            read.map_err(|error| InputError::new(error.message))?;
        files.values_mut().for_each(|path| *path = checkout.store(path));
        let mut definitions = VecMap::<_, Vec<_>>::new();
        for survey::Function { symbol, name, path, line, .. } in functions {
            if !symbol.is_empty() && !is_standard_file(&path) {
                definitions.entry(checkout.store(&path)).or_default().push(Definition {
                    symbol,
                    name,
                    line,
                });
            }
        }
        Ok((Self { text: text.digest(), files, symbols, definitions }, text))
    }

    pub fn find(&self, cache: &Cache) -> Option<IrText> {
        cache.find_ir(self.text)
    }

    pub fn restore(
        &self,
        path: &Path,
        text: IrText,
        resolve: impl Fn(&Path) -> PathBuf,
        spellings: &Spellings,
    ) -> Code {
        let files =
            self.files.iter().map(|(&node, path)| (node, spellings.of_resolved(&resolve(path))));
        let definitions = self.definitions.iter().map(|(path, list)| (resolve(path), list.clone()));
        Code {
            unit: Unit { files: Arc::new(files.collect()), ..Unit::new(path, text) },
            symbols: Arc::new(self.symbols.clone()),
            definitions: Arc::new(definitions.collect()),
        }
    }
}
