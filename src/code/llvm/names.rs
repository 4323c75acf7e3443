//! Symbol names as the source spells them.

use cpp_demangle::DemangleOptions;

const STANDARD_NAMESPACES: [&str; 7] =
    ["std::", "core::", "alloc::", "hashbrown::", "__rustc::", "__gnu_cxx::", "__cxxabiv1::"];

pub fn is_rust(symbol: &str) -> bool {
    as_rust(symbol).is_some()
}

/// C++ mangles the name of a variable alike, but with no hash.
fn as_rust(symbol: &str) -> Option<rustc_demangle::Demangle<'_>> {
    let hash = symbol.len().checked_sub(20).and_then(|at| symbol.get(at..));
    let may_be = symbol.starts_with("_R") || hash.is_some_and(|hash| hash.starts_with("17h"));
    may_be.then(|| rustc_demangle::try_demangle(symbol).ok())?
}

/// The name without parameters or hash.
pub fn demangle(symbol: &str) -> String {
    if let Some(name) = as_rust(symbol) {
        return format!("{name:#}");
    }
    let options = DemangleOptions::new().no_params().no_return_type();
    let parsed = symbol.starts_with("_Z").then(|| cpp_demangle::Symbol::new(symbol).ok()).flatten();
    parsed
        .and_then(|parsed| parsed.demangle_with_options(&options).ok())
        .unwrap_or_else(|| symbol.to_owned())
}

pub fn is_standard_name(name: &str) -> bool {
    let in_standard = |path: &str| STANDARD_NAMESPACES.iter().any(|start| path.starts_with(start));
    match name.strip_prefix('<') {
        // The type of `<u32 as Trait>::f` or `<[T]>::f` has no path.
        Some(inner) => {
            let ty = inner.split([' ', '>']).next().unwrap_or(inner);
            in_standard(inner.trim_start_matches("dyn ")) || !ty.contains("::")
        }
        None => in_standard(name),
    }
}

/// `<a::B<T> as c::D>::f::<U>` becomes `a::B::f`.
pub fn without_generics(name: &str) -> String {
    let (qualified, name) = name.strip_prefix('<').map_or((false, name), |rest| (true, rest));
    let mut plain = String::new();
    let (mut depth, mut in_trait) = (0usize, false);
    for (at, character) in name.char_indices() {
        match character {
            '<' => depth += 1,
            '>' if name[..at].ends_with('-') => {}
            '>' if depth == 0 => in_trait = false,
            '>' => depth -= 1,
            ' ' if depth == 0 && qualified && name[at..].starts_with(" as ") => in_trait = true,
            _ if depth == 0 && !in_trait => plain.push(character),
            _ => {}
        }
    }
    plain.trim_end_matches(':').replace("::::", "::")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn demangles_both_languages() {
        assert_eq!(demangle("_ZN6Parker4parkEv"), "Parker::park");
        assert_eq!(demangle("_ZN4ring6Device5drain17h7754195f85d5a441E"), "ring::Device::drain");
        assert_eq!(demangle("_RNvNtCs1234_4ring4side4push"), "ring::side::push");
        assert_eq!(demangle("plain_c"), "plain_c");
    }

    #[test]
    fn drops_generic_arguments_and_traits() {
        assert_eq!(without_generics("<a::B<T> as c::D>::f::<fn() -> U>"), "a::B::f");
        assert_eq!(without_generics("<a::B<_>>::f::g::<h::I>"), "a::B::f::g");
        assert_eq!(without_generics("std::vector<int>::size"), "std::vector::size");
    }

    #[test]
    fn knows_the_standard_library_by_name() {
        assert!(is_standard_name("<u32 as core::fmt::Display>::fmt"));
        assert!(is_standard_name("<std::sync::Barrier>::wait"));
        assert!(!is_standard_name("<mine::Lock as core::ops::Drop>::drop"));
    }
}
