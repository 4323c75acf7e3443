//! The names that files share within a project, but not with strangers.

use crate::code::llvm::survey::Symbols;

/// `is_defined` says whether some file of the scan defines a symbol.
pub fn of(symbols: &Symbols, is_defined: impl Fn(&str) -> bool) -> impl Iterator<Item = &str> {
    let needed = symbols.needed.iter().filter(move |name| is_defined(name));
    let copied = symbols.inline.iter().chain(&symbols.types).filter(|name| !is_from_system(name));
    let names = symbols.strong.iter().chain(&symbols.weak).chain(needed).chain(copied);
    names.map(String::as_str).filter(|&name| name != "main")
}

/// Whether an inline function or a type belongs to the language's own libraries.
fn is_from_system(name: &str) -> bool {
    const STARTS: [&str; 9] =
        ["__", "_IO_", "std::", "pthread_", "anon", "time", "llvm.", "core::", "alloc::"];
    const MANGLED_STARTS: [&str; 4] = ["St", "Sa", "9__gnu_cxx", "L"];
    match name.strip_prefix("_Z") {
        Some(mangled) => {
            let mangled = mangled.trim_start_matches(['N', 'K', 'V', 'T', 'I']);
            MANGLED_STARTS.iter().any(|start| mangled.starts_with(start))
                || mangled.starts_with(char::is_lowercase)
        }
        None => {
            let kinds = ["struct.", "class.", "union."];
            let bare = kinds.iter().find_map(|kind| name.strip_prefix(kind));
            STARTS.iter().any(|start| bare.unwrap_or(name).starts_with(start))
        }
    }
}
