//! Tells the files of the C, C++ and Rust standard libraries from the user's.

use std::path::Path;

/// Whether the path has the whole shape that a compiler's installation gives it, version and all.
pub fn is_standard_file(path: &Path) -> bool {
    let is_version = |part: &str| {
        part == "v1" || !part.is_empty() && part.bytes().all(|it| it.is_ascii_digit() || it == b'.')
    };
    let path = path.to_string_lossy();
    let parts: Vec<_> = path.split(['/', '\\']).collect();
    let is_rust = path.ends_with(".rs");
    let is_inside = |start: usize| match parts[start..] {
        ["include", "c++", version, _, ..] | ["include", _, "c++", version, _, ..] => {
            is_version(version)
        }
        ["clang", version, "include", _, ..] | ["gcc", _, version, "include", _, ..] => {
            is_version(version)
        }
        ["rustlib", "src", "rust", "library", ..] => is_rust,
        _ => false,
    };
    match parts[..] {
        ["", "rustc", _, _, ..] if is_rust => true,
        ["", "rust", "deps", package, _, ..] if is_rust => {
            package.rsplit('-').next().is_some_and(is_version)
        }
        _ => (0..parts.len()).any(is_inside),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_folders_name_does_not_make_a_file_standard() {
        for (path, is_standard) in [
            ("/usr/include/c++/12/bits/atomic_base.h", true),
            ("/usr/include/x86_64-linux-gnu/c++/12/bits/gthr-default.h", true),
            ("/usr/lib/llvm-14/lib/clang/14.0.6/include/emmintrin.h", true),
            ("/SDKs/MacOSX.sdk/usr/include/c++/v1/atomic", true),
            ("/rustc/6b00bc38/library/core/src/sync/atomic.rs", true),
            ("/rust/deps/hashbrown-0.15.2/src/map.rs", true),
            ("/home/u/.rustup/toolchains/stable/lib/rustlib/src/rust/library/std/src/lib.rs", true),
            ("/home/u/rust/deps/gate.c", false),
            ("/rust/deps/gate/lib.rs", false),
            ("./include/c++/gate.h", false),
            ("/home/u/lib/gcc/atomics/x86/gate.h", false),
            ("/home/u/lib/clang/gate.c", false),
        ] {
            assert_eq!(is_standard_file(Path::new(path)), is_standard, "{path}");
        }
    }
}
