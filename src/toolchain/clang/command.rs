//! Reads how a file is built from the command that builds it.

use std::path::Path;

use crate::toolchain::{flags, paths};

/// Response files may name each other, so there is a limit on how many one command reads.
const MAX_RESPONSE_FILES: usize = 64;
/// Flags that are not passed on, though they may change which text is compiled.
const NOT_FOLLOWED: [&str; 5] = ["@", "--config", "-ivfsoverlay", "-iwithprefix", "-include-pch"];

/// How one file is built. The compiler that the command names is never run.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct CompileCommand {
    pub flags: Vec<String>,
    /// Whether the build treats the file as C++, whatever its name.
    pub as_cpp: bool,
    /// The flags that matter and could not be followed.
    pub lost: Vec<String>,
}

impl CompileCommand {
    /// `folder` is where the command runs.
    pub fn of(command: &[String], folder: &Path) -> Self {
        let mut words = with_response_files(command, folder);
        let programs = || command.iter().take_while(|word| !word.starts_with(['-', '@'])).take(2);
        let mut programs = programs().filter_map(|word| Path::new(word).file_name()?.to_str());
        let as_cpp = programs.clone().any(|name| name.contains("++") && !name.ends_with(".c++"))
            || words
                .iter()
                .any(|word| ["c++", "-xc++", "--language=c++", "/TP"].contains(&&**word));
        if programs.any(|name| ["cl", "clang-cl"].contains(&name.trim_end_matches(".exe"))) {
            words = words.iter().map(|word| from_microsoft(word)).collect();
        }
        words.retain(|word| word != "-Xclang" && word != "-Xpreprocessor");
        let words = without_precompiled_headers(words, folder);
        let is_lost = |word: &&String| NOT_FOLLOWED.iter().any(|flag| word.starts_with(flag));
        let lost = words.iter().filter(is_lost).cloned().collect();
        let mut flags = flags::allowed_for_clang(&words, folder);
        flags.retain(|flag| !is_for_another_processor(flag));
        Self { flags, as_cpp, lost }
    }

    /// Whether both give the same code, but for its position in memory.
    pub fn is_like(&self, other: &Self) -> bool {
        let matters = |flag: &&String| !["-fpic", "-fpie"].contains(&&*flag.to_ascii_lowercase());
        self.as_cpp == other.as_cpp
            && self.flags.iter().filter(matters).eq(other.flags.iter().filter(matters))
    }
}

/// One that cannot be read stays as it is.
fn with_response_files(command: &[String], folder: &Path) -> Vec<String> {
    let (mut words, mut files_read) = (Vec::new(), 0);
    let mut pending: Vec<_> = command.iter().rev().cloned().collect();
    while let Some(word) = pending.pop() {
        let name = word.strip_prefix('@').filter(|_| files_read < MAX_RESPONSE_FILES);
        match name.and_then(|name| shlex::split(&paths::read(&folder.join(name)).ok()?.text)) {
            Some(listed) => {
                files_read += 1;
                pending.extend(listed.into_iter().rev());
            }
            None => words.push(word),
        }
    }
    words
}

fn from_microsoft(word: &str) -> String {
    let spellings =
        [("/D", "-D"), ("/U", "-U"), ("/I", "-I"), ("/FI", "-include"), ("/std:", "-std=")];
    let respelled =
        |(theirs, ours): &(&str, &str)| Some(format!("{ours}{}", word.strip_prefix(theirs)?));
    spellings.iter().find_map(respelled).unwrap_or_else(|| word.to_owned())
}

/// Puts the header that it was made of in the place of each.
fn without_precompiled_headers(words: Vec<String>, folder: &Path) -> Vec<String> {
    let (mut plain, mut rest) = (Vec::new(), words.iter());
    while let Some(word) = rest.next() {
        let Some(compiled) = (word == "-include-pch").then(|| rest.next()).flatten() else {
            plain.push(word.clone());
            continue;
        };
        let header = compiled.rsplit_once('.').map_or("", |(header, _)| header);
        // CMake and Meson name the header as well.
        let is_named = |other: &String| other != compiled && other.ends_with(header);
        if words.iter().any(is_named) && !header.is_empty() {
            continue;
        }
        let found = folder.join(header).is_file();
        plain.push(if found { format!("-include{header}") } else { format!("{word}={compiled}") });
    }
    plain
}

/// A database that was made on such a host still says which text to compile.
fn is_for_another_processor(flag: &str) -> bool {
    let processor = flag.strip_prefix("-march=").unwrap_or_default();
    ["arm", "rv32", "rv64"].iter().any(|family| processor.starts_with(family))
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;
    use crate::toolchain::process::scratch_folder;

    fn followed(command: &str, files: &[(&str, &str)]) -> (String, Vec<String>) {
        let folder = scratch_folder().unwrap();
        files.iter().for_each(|(name, text)| fs::write(folder.path().join(name), text).unwrap());
        let command = CompileCommand::of(&shlex::split(command).unwrap(), folder.path());
        (command.flags.join(" ").replace(folder.path().to_str().unwrap(), "."), command.lost)
    }

    #[test]
    fn every_way_to_define_a_macro_is_followed() {
        let files = [("outer", "-O2 @inner"), ("inner", "'-DA=1'\n")];
        for command in [
            "cc @outer",
            "cc -Wp,-MD,a.d,-DA=1",
            "cc -Wp,-D,A=1",
            "cc -Xpreprocessor -D -Xpreprocessor A=1",
            "cc -Xclang -DA=1 -Xclang -load -Xclang x.so",
            "cc --define-macro A=1",
            "ccache cc --define-macro=A=1 -march=armv8.2-a+lse",
            "cl.exe /DA=1",
        ] {
            assert_eq!(followed(command, &files), ("-DA=1".into(), vec![]), "{command}");
        }
    }

    #[test]
    fn a_precompiled_header_is_read_as_text() {
        for command in [
            "cc -include-pch all.h.pch",
            "cc -Xclang -include-pch -Xclang all.h.pch -Xclang -include -Xclang all.h",
        ] {
            assert_eq!(followed(command, &[("all.h", "")]), ("-include./all.h".into(), vec![]));
        }
    }

    #[test]
    fn what_cannot_be_followed_is_listed() {
        let (_, lost) = followed("cc @gone @loop -include-pch x.pch", &[("loop", "@loop")]);
        assert_eq!(lost, ["@gone", "@loop", "-include-pch=x.pch"]);
    }
}
