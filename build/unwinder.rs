//! Links GCC's unwinder into the binary where that is safe, as `-static-libgcc` does for C++.
//!
//! Loading it as a shared library adds a twentieth to the time of a small check.

use std::env;
use std::path::PathBuf;
use std::process::Command;

pub fn link_statically() {
    if let Some(archive) = archive().filter(|_| is_plain_native_build()) {
        // These come after rustc's own `-lgcc_s`, so only a whole archive takes precedence.
        for argument in ["-Wl,--whole-archive", &archive, "-Wl,--no-whole-archive"] {
            println!("cargo::rustc-link-arg-bins={argument}");
        }
    }
}

/// Whether `cc` links for this machine's glibc, and rustc does not add the archive itself.
fn is_plain_native_build() -> bool {
    let setting = |name| env::var(name).unwrap_or_default();
    setting("TARGET") == setting("HOST")
        && setting("TARGET").ends_with("-linux-gnu")
        && setting("RUSTC_LINKER").is_empty()
        && setting("CARGO_ENCODED_RUSTFLAGS").is_empty()
        && !setting("CARGO_CFG_TARGET_FEATURE").contains("crt-static")
}

fn archive() -> Option<String> {
    let output = Command::new("cc").arg("-print-file-name=libgcc_eh.a").output().ok()?;
    let path = String::from_utf8(output.stdout).ok()?.trim_end().to_owned();
    let file = PathBuf::from(&path);
    (file.is_absolute() && file.is_file()).then_some(path)
}
