//! What the summary tier keeps of one unit of IR. It is made once for each unit, and cached.

// Data flows down this list.
mod text;

mod types;

mod body;

mod debug;

mod assembly;

mod blocks;

mod slots;

mod waits;

mod lower;

use index_vec::IndexVec;
use serde::{Deserialize, Serialize};

pub use body::*;
pub use text::{At, Language, Line, Position, PositionId, TextId};
pub use types::{Form, Part, PointerKind, Record, RecordOrigin, TypeId, Types};

use crate::code::effects::has_recursive_mutexes;
use crate::code::llvm::debug::{Node, is_standard};
use crate::code::llvm::ir::{self, Linkage, Module, SymbolId};
use crate::source::InputError;
use assembly::may_hold_a_pair;
use debug::DebugReader;

#[derive(Serialize, Deserialize)]
pub struct UnitFacts {
    pub language: Language,
    pub texts: IndexVec<TextId, String>,
    pub types: Types,
    pub positions: IndexVec<PositionId, Position>,
    pub symbols: IndexVec<UnitSymbolId, Symbol>,
    /// The types that the user's own code keeps raw pointers to.
    pub raw_pointees: Vec<TypeId>,
    pub has_recursive_mutexes: bool,
    /// Assembly outside any function, which is not followed, may hold a pair.
    pub has_racing_assembly: bool,
}

/// Who else may define or use a symbol. A later variant wins at link time.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Binding {
    Declared,
    Inline,
    Weak,
    Strong,
    Internal,
}

#[derive(Serialize, Deserialize)]
pub struct Symbol {
    pub name: String,
    pub binding: Binding,
    /// Code outside the linked units can name it.
    pub exported: bool,
    /// It is defined here for callers outside.
    pub public: bool,
    /// The toolchain has named it as an entry point.
    pub offered: bool,
    pub standard: bool,
    /// A function of another crate, of which this unit has an instance.
    pub borrowed: bool,
    pub position: Option<PositionId>,
    pub kind: SymbolKind,
}

#[derive(Serialize, Deserialize)]
pub enum SymbolKind {
    Function(Option<Body>),
    Variable(Variable),
    Alias(UnitSymbolId),
}

#[derive(Serialize, Deserialize)]
pub struct Variable {
    pub ty: Option<TypeId>,
    pub constant: bool,
    pub thread_local: bool,
    /// The addresses in its first value, by their offsets.
    pub addresses: Vec<(i64, UnitSymbolId)>,
    /// The functions that the loader runs, or the runtime at exit.
    pub runs_at_start: bool,
}

impl UnitFacts {
    /// `module` is one unit alone.
    pub fn of(module: &Module) -> Result<Self, InputError> {
        let mut debug = DebugReader::new(module);
        let symbols = module.symbols.indices().map(|id| read_symbol(module, id, &mut debug));
        let symbols = symbols.collect::<Result<_, _>>()?;
        Ok(debug.finish(|language, texts, types, positions, raw_pointees| Self {
            language,
            texts,
            types,
            positions,
            symbols,
            raw_pointees,
            has_recursive_mutexes: has_recursive_mutexes(module),
            has_racing_assembly: module.units.iter().any(|it| may_hold_a_pair(&it.assembly)),
        }))
    }
}

fn read_symbol<'m>(
    module: &'m Module<'m>,
    id: SymbolId,
    debug: &mut DebugReader<'m>,
) -> Result<Symbol, InputError> {
    let (symbol, node) = (&module.symbols[id], Node::of_symbol(module, id));
    let standard = node.map_or_else(|| is_standard(module, id), |node| debug.is_standard(node));
    let kind = if module.resolve(id) != id {
        SymbolKind::Alias(UnitSymbolId::new(module.resolve(id).index()))
    } else if symbol.is_function {
        let body = module.parse_body(id)?;
        SymbolKind::Function(body.map(|body| lower::function(module, id, &body, standard, debug)))
    } else {
        let initializer = module.initializer(id)?;
        let pieces = initializer.iter().flat_map(|initializer| initializer.pieces.iter());
        let addresses = pieces.flat_map(|piece| {
            let symbols = match &piece.value {
                ir::Operand::Symbol(symbol, _) => std::slice::from_ref(symbol),
                ir::Operand::Derived(symbols) => symbols,
                _ => &[],
            };
            symbols.iter().map(|symbol| (piece.offset, UnitSymbolId::new(symbol.index())))
        });
        SymbolKind::Variable(Variable {
            ty: node.and_then(|node| debug.type_of_variable(node, standard)),
            constant: symbol.constant,
            thread_local: symbol.thread_local,
            addresses: addresses.collect(),
            runs_at_start: symbol.is_run_by_loader(),
        })
    };
    Ok(Symbol {
        name: symbol.name.to_owned(),
        binding: match symbol.linkage {
            Linkage::Declared => Binding::Declared,
            Linkage::Inline => Binding::Inline,
            Linkage::Weak => Binding::Weak,
            Linkage::Strong => Binding::Strong,
            Linkage::Internal => Binding::Internal,
        },
        exported: symbol.is_exported(),
        public: symbol.is_public(),
        offered: symbol.offered,
        standard,
        borrowed: !symbol.offered && node.is_some_and(|node| debug.is_of_another_crate(node)),
        position: debug.position_of_symbol(id),
        kind,
    })
}
