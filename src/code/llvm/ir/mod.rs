//! Textual IR: an index of the linked units, whose parts are parsed when first needed.
//!
//! Most of a unit is debug information and library code that is never reached, so only the
//! outline is read up front.

mod body;
mod function;
mod instruction;
mod lexer;
mod loops;
mod operations;
mod outline;
mod types;
mod values;

use std::cell::{OnceCell, RefCell};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use index_vec::IndexVec;
use rustc_hash::FxHashMap;

pub use function::Body;
pub use instruction::{
    Argument, Arithmetic, Assembly, Attributes, Block, BlockId, Call, Callee, Instruction, Kind,
    LocalId, Operand, Phi, Piece, Position, Terminator, Update,
};
pub use lexer::unescape_text;
pub use loops::Loops;
pub use types::{Leaf, MAX_SIZE, Shape};

use crate::id::define_id;
use crate::sorted::VecMap;
use crate::source::{FileId, InputError, Span};
use lexer::{Cursor, Parsed, Token};
use types::Type;
use values::Reader;

define_id! {
    /// A function or global variable, after linking.
    SymbolId
}
define_id! {
    /// One of the linked units.
    UnitId
}

pub struct Module<'a> {
    pub units: IndexVec<UnitId, UnitIndex<'a>>,
    pub symbols: IndexVec<SymbolId, Symbol<'a>>,
    /// The symbols that are visible across units.
    exported: FxHashMap<&'a str, SymbolId>,
}

pub struct UnitIndex<'a> {
    pub path: &'a Path,
    pub dependency: bool,
    /// The names under which reports show source files, by `DIFile` node.
    pub files: &'a VecMap<u32, PathBuf>,
    /// The module's `source_filename`.
    pub source_name: &'a str,
    pub has_debug_information: bool,
    /// The lines of assembly outside any function, still escaped. Rust's naked functions are here.
    pub assembly: Vec<&'a str>,
    /// The text of each numbered metadata node.
    pub metadata: FxHashMap<u32, &'a str>,
    pub symbols: FxHashMap<&'a str, SymbolId>,
    types: FxHashMap<&'a str, (&'a str, RefCell<Option<Type>>)>,
}

impl<'a> UnitIndex<'a> {
    /// The name of the crate, if rustc wrote the unit.
    pub fn rust_crate(&self) -> Option<&'a str> {
        self.source_name.split('.').next().filter(|_| self.source_name.contains("-cgu."))
    }

    pub fn type_names(&self) -> impl Iterator<Item = &'a str> {
        self.types.keys().copied()
    }
}

/// Who else may define or use a symbol. A later variant wins at link time.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Linkage {
    Declared,
    /// Each unit that needs it has a copy, as of an inline function.
    Inline,
    Weak,
    Strong,
    Internal,
}

pub struct Symbol<'a> {
    pub name: &'a str,
    pub unit: UnitId,
    pub line: u32,
    pub linkage: Linkage,
    pub hidden: bool,
    /// Whether callers outside can reach it whatever its linkage, as an inline function of a header.
    pub offered: bool,
    pub is_function: bool,
    pub thread_local: bool,
    pub constant: bool,
    /// The symbol that this is another name for.
    alias: Option<SymbolId>,
    /// Its whole definition.
    text: &'a str,
    body: OnceCell<Result<Body, InputError>>,
}

impl Symbol<'_> {
    pub fn is_ifunc(&self) -> bool {
        !self.is_function && self.text.split(' ').take(8).any(|word| word == "ifunc")
    }

    pub fn is_defined(&self) -> bool {
        self.linkage != Linkage::Declared
    }

    /// Whether code outside the linked units can name it.
    pub fn is_exported(&self) -> bool {
        self.offered || self.linkage != Linkage::Internal && !self.hidden
    }

    /// Whether it is defined here for callers outside. A public function is an entry point.
    pub fn is_public(&self) -> bool {
        self.offered || matches!(self.linkage, Linkage::Strong | Linkage::Weak) && !self.hidden
    }

    /// Whether it lists functions that run before `main` or after it.
    pub fn is_run_by_loader(&self) -> bool {
        const SECTIONS: [&str; 5] =
            [".init_array", ".preinit_array", ".ctors", ".fini_array", ".dtors"];
        let section = (!self.is_function).then(|| self.text.rsplit_once(", section \"")).flatten();
        matches!(self.name, "llvm.global_ctors" | "llvm.global_dtors")
            || section.is_some_and(|(_, name)| SECTIONS.iter().any(|known| name.starts_with(known)))
    }

    /// Whether this is only a copy to inline, of a definition that another unit has.
    pub fn is_defined_elsewhere(&self) -> bool {
        self.has_flag("available_externally")
    }

    /// Whether the language promises that all its definitions are alike.
    pub fn is_same_everywhere(&self) -> bool {
        self.has_flag("weak_odr") || self.has_flag("linkonce_odr") || self.has_flag("common")
    }

    /// Its whole definition, for a search that is cheaper than parsing it.
    pub fn text(&self) -> &str {
        self.text
    }

    fn has_flag(&self, flag: &str) -> bool {
        self.text.split(' ').take(3).any(|word| word == flag)
    }

    /// The `DISubprogram` or `DIGlobalVariableExpression`.
    pub fn debug_node(&self) -> Option<u32> {
        let (_, rest) = self.text.lines().next()?.rsplit_once("!dbg !")?;
        lexer::split_name(rest).ok()?.0.parse().ok()
    }
}

/// The first value of a global variable.
pub struct Initializer {
    pub pieces: Rc<[Piece]>,
}

impl<'a> Module<'a> {
    pub fn exported(&self, name: &str) -> Option<SymbolId> {
        self.exported.get(name).copied()
    }

    /// The globals that a definition names, each with whether it calls them there. This is cheaper
    /// than parsing it.
    pub fn mentions(&self, symbol: &Symbol<'a>) -> impl Iterator<Item = (SymbolId, bool)> {
        let (text, known) = (symbol.text, &self.units[symbol.unit].symbols);
        let body =
            text.split_once(if symbol.is_function { '\n' } else { '=' }).map_or("", |it| it.1);
        memchr::memchr_iter(b'@', body.as_bytes()).filter_map(move |at| {
            let (name, rest) = lexer::split_name(&body[at + 1..]).ok()?;
            Some((*known.get(name)?, rest.starts_with('(')))
        })
    }

    /// The symbol itself, or what it is an alias of.
    pub fn resolve(&self, symbol: SymbolId) -> SymbolId {
        self.symbols[symbol].alias.unwrap_or(symbol)
    }

    /// The symbols in a definition, each with whether it is called there. Nothing is parsed.
    pub fn named_in(&self, symbol: SymbolId) -> impl Iterator<Item = (SymbolId, bool)> {
        let Symbol { text, unit, .. } = self.symbols[symbol];
        memchr::memchr_iter(b'@', text.as_bytes()).skip(1).filter_map(move |at| {
            let (name, rest) = lexer::split_name(&text[at + 1..]).ok()?;
            Some((self.resolve(*self.units[unit].symbols.get(name)?), rest.starts_with('(')))
        })
    }

    /// `None` unless the symbol is a function with a definition.
    pub fn body(&self, symbol: SymbolId) -> Result<Option<&Body>, InputError> {
        let symbol = &self.symbols[symbol];
        if !symbol.is_function || !symbol.is_defined() {
            return Ok(None);
        }
        let body = symbol.body.get_or_init(|| {
            body::parse(&self.units[symbol.unit], symbol.name, symbol.text, symbol.line)
                .map_err(|(line, message)| self.error(symbol.unit, line, message))
        });
        body.as_ref().map(Some).map_err(Clone::clone)
    }

    /// Like [`body`](Self::body), for a reader that needs each function once.
    pub fn parse_body(&self, symbol: SymbolId) -> Result<Option<Body>, InputError> {
        let symbol = &self.symbols[symbol];
        let parse = || body::parse(&self.units[symbol.unit], symbol.name, symbol.text, symbol.line);
        let body = (symbol.is_function && symbol.is_defined()).then(parse).transpose();
        body.map_err(|(line, message)| self.error(symbol.unit, line, message))
    }

    /// `None` unless the symbol is a variable with a definition.
    pub fn initializer(&self, symbol: SymbolId) -> Result<Option<Initializer>, InputError> {
        let symbol = &self.symbols[symbol];
        if symbol.is_function || !symbol.is_defined() || symbol.alias.is_some() || symbol.is_ifunc()
        {
            return Ok(None);
        }
        let (ty, value) =
            self.defining_value(symbol).map_err(|why| self.error(symbol.unit, symbol.line, why))?;
        Ok(Some(Initializer { pieces: value.into_pieces(ty.size()) }))
    }

    fn defining_value(&self, symbol: &Symbol<'a>) -> Parsed<(Type, Operand)> {
        let mut reader = Reader::new(&self.units[symbol.unit], Cursor::over(symbol.text)?);
        while !matches!(reader.cursor.next(), Token::Word("global" | "constant") | Token::End) {}
        let value = reader.typed_operand()?;
        if reader.used_locals.is_empty() {
            Ok(value)
        } else {
            Err("a constant uses a local".into())
        }
    }

    /// The functions that run before `main`, unit by unit.
    pub fn constructors(&self) -> Result<Vec<SymbolId>, InputError> {
        self.listed_in("llvm.global_ctors", &[".init_array", ".preinit_array", ".ctors"])
    }

    pub fn destructors(&self) -> Result<Vec<SymbolId>, InputError> {
        self.listed_in("llvm.global_dtors", &[".fini_array", ".dtors"])
    }

    /// The functions in the list called `name`, and in variables placed in one of `sections`.
    fn listed_in(&self, name: &str, sections: &[&str]) -> Result<Vec<SymbolId>, InputError> {
        let mut functions = Vec::new();
        let placed = self.symbols.indices().filter(|&id| {
            let Symbol { is_function, text, .. } = self.symbols[id];
            let section = (!is_function).then(|| text.rsplit_once(", section \"")).flatten();
            section.is_some_and(|(_, name)| sections.iter().any(|known| name.starts_with(known)))
        });
        let lists = self.units.iter().filter_map(|unit| unit.symbols.get(name).copied());
        for list in lists.chain(placed) {
            let mentioned = self.initializer(list)?.into_iter().flat_map(|list| list.symbols());
            functions.extend(mentioned.filter(|&symbol| self.symbols[symbol].is_function));
        }
        Ok(functions)
    }

    fn error(&self, unit: UnitId, line: u32, message: String) -> InputError {
        let error = InputError::at(Span::at(FileId::INPUT, line, 0), message);
        InputError { path: (unit.index() != 0).then(|| self.units[unit].path.to_owned()), ..error }
    }
}

impl Initializer {
    pub fn symbols(&self) -> Vec<SymbolId> {
        let symbols = self.pieces.iter().filter_map(|piece| match piece.value {
            Operand::Symbol(symbol, _) => Some(symbol),
            _ => None,
        });
        symbols.collect()
    }
}
