//! Whether a program makes a mutex that its holder may lock again.

use crate::code::llvm::ir::{Callee, Kind, Module, Operand, SymbolId};

/// Parts of the names of `std::recursive_mutex` and of what sets a mutex's type.
const NAMES: [&str; 4] =
    ["recursive_mutex", "recursive_timed_mutex", "mutexattr_settype", "mutexattr_setkind"];
/// How clang writes glibc's `PTHREAD_RECURSIVE_MUTEX_INITIALIZER_NP`.
const INITIALIZER: &str = "__pthread_mutex_s { i32 0, i32 0, i32 0, i32 0, i32 1,";
/// Only code that builds a mutex in place names its members.
const MEMBERS: &str = "getelementptr inbounds %struct.__pthread_mutex_s,";
const MTX_RECURSIVE: i64 = 1;

pub fn has_recursive_mutexes(module: &Module) -> bool {
    let c11_init = module.exported("mtx_init");
    let has_mutexes = module.units.iter().any(|unit| {
        unit.rust_crate().is_none() && unit.type_names().any(|name| name.contains("mutex"))
    });
    module.symbols.iter_enumerated().any(|(id, symbol)| {
        let text = symbol.text();
        NAMES.iter().any(|name| symbol.name.contains(name))
            || (has_mutexes && !symbol.is_function && text.contains(INITIALIZER))
            || (has_mutexes && symbol.is_function && sets_kind(text))
            || c11_init.is_some_and(|init| text.contains("@mtx_init(") && asks(module, id, init))
    })
}

/// Whether a function stores 1 to the fifth member, `__kind`.
fn sets_kind(text: &str) -> bool {
    text.match_indices(MEMBERS).any(|(at, _)| {
        let mut lines = text[at..].lines();
        lines.next().is_some_and(|address| address.contains("i32 0, i32 4"))
            && lines.next().is_some_and(|store| store.contains("store i32 1,"))
    })
}

/// Whether a function may pass `mtx_recursive` to `init`.
fn asks(module: &Module, function: SymbolId, init: SymbolId) -> bool {
    let Ok(Some(body)) = module.body(function) else { return false };
    body.blocks.iter().flat_map(|block| &block.instructions).any(|instruction| {
        let Kind::Call(call) = &instruction.kind else { return false };
        let kind = call.arguments.get(1).map(|argument| &argument.value);
        matches!(call.callee, Callee::Pointer(Operand::Symbol(callee, _)) if callee == init)
            && !matches!(kind, Some(Operand::Integer(kind)) if kind & MTX_RECURSIVE == 0)
    })
}
