//! Tells from its words alone whether C or C++ may race.

use crate::toolchain::tokens::Tokens;

/// A quick test that errs towards `true`.
pub fn is_suspect(text: &str) -> bool {
    const PARTS: [&str; 10] = [
        "atomic",
        "Atomic",
        "ATOMIC",
        "volatile",
        "asm",
        "__sync_",
        "memory_order",
        "load(",
        "store(",
        "fence",
    ];
    PARTS.iter().any(|part| memchr::memmem::find(text.as_bytes(), part.as_bytes()).is_some())
}

pub fn is_atomic_type(word: &str) -> bool {
    matches!(word, "atomic" | "_Atomic" | "volatile" | "__volatile__" | "__volatile")
        || word.starts_with("atomic_")
}

pub fn is_atomic_method(word: &str) -> bool {
    matches!(word, "load" | "store" | "exchange" | "test_and_set")
        || word.starts_with("fetch_")
        || word.starts_with("compare_exchange_")
}

/// Whether an atomic operation, a fence or assembly that touches memory starts at this token.
pub fn is_access(tokens: &Tokens, at: usize) -> bool {
    const BUILT_IN: [&str; 5] = ["atomic_", "__atomic_", "__c11_atomic_", "__sync_", "_mm_mfence"];
    let word = tokens.text(at);
    if matches!(word, "asm" | "__asm" | "__asm__") {
        let Some(open) = (at + 1..at + 5).find(|&at| tokens.text(at) == "(") else { return false };
        let strings =
            (open..tokens.partner(open)).filter_map(|at| tokens.text(at).strip_prefix('"'));
        return strings.map(|text| text.trim_end_matches('"')).any(touches_memory);
    }
    if tokens.text(at + 1) != "(" {
        return false;
    }
    if !matches!(tokens.before(at, 1), "." | "->") {
        let is_query = word.contains("lock_free") || word.ends_with("_init");
        return !is_query && BUILT_IN.iter().any(|start| word.starts_with(start));
    }
    // Vectors are loaded and stored too, but from an address.
    let inside = at + 2..tokens.partner(at + 1);
    let has_order =
        || inside.clone().any(|at| tokens.text(at).to_ascii_lowercase().contains("order"));
    match word {
        "load" => inside.is_empty() || has_order(),
        "store" => has_order() || tokens.outermost(inside.clone()).all(|at| tokens.text(at) != ","),
        _ => is_atomic_method(word),
    }
}

/// For the text of an assembly statement, one of its constraints or a clobber.
fn touches_memory(text: &str) -> bool {
    // With alternatives, as in `+x,m`, it only hides a value from the optimiser.
    let is_constraint = text.len() <= 4 && text.contains('m') && !text.contains(',');
    is_constraint || ["memory", "fence", "lock", "(%"].iter().any(|part| text.contains(part))
}
