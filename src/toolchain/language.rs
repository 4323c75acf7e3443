//! What a file's name says about its language.

use std::path::Path;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
    C,
    Cpp,
    /// `.C` is C++ by Unix custom, and C where names are all in upper case.
    COrCpp,
    /// `.h`, which either language may use.
    Header,
    CppHeader,
    Rust,
    Ir,
}

impl Language {
    pub fn of_path(path: &Path) -> Option<Self> {
        let extension = path.extension()?.to_str()?;
        Some(match extension.to_ascii_lowercase().as_str() {
            "c" if extension == "C" => Self::COrCpp,
            "c" => Self::C,
            "cc" | "cpp" | "cxx" | "c++" => Self::Cpp,
            "h" => Self::Header,
            "hh" | "hpp" | "hxx" | "h++" => Self::CppHeader,
            "rs" => Self::Rust,
            "ll" => Self::Ir,
            _ => return None,
        })
    }

    pub fn is_header(self) -> bool {
        matches!(self, Self::Header | Self::CppHeader)
    }
}
