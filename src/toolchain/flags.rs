//! The allow-list for compiler flags that come from files in a scanned repository.
//!
//! A flag passes only if it is known to do no more than select and interpret source text. So none
//! can run a program, load a plugin or write a file.

use std::path::Path;

use super::paths;
use crate::source::InputError;

/// Flags that passed the allow-list.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Flags {
    pub(super) clang: Vec<String>,
    pub(super) rustc: Vec<String>,
}

impl Flags {
    /// Vets the flags of a configuration file in `folder`, where their relative paths start.
    pub fn vet(clang: &[String], rustc: &[String], folder: &Path) -> Result<Self, InputError> {
        Ok(Self {
            clang: CLANG.sift(&in_short_spelling(clang), folder).strictly("clang")?,
            rustc: RUSTC.sift(rustc, folder).strictly("rustc")?,
        })
    }
}

/// The allowed ones among the arguments of a compilation database's entry.
pub fn allowed_for_clang(arguments: &[String], folder: &Path) -> Vec<String> {
    CLANG.sift(&in_short_spelling(arguments), folder).allowed
}

#[rustfmt::skip]
const LONG_SPELLINGS: [(&str, &str); 12] = [
    ("--define-macro", "-D"), ("--undefine-macro", "-U"), ("--include-directory", "-I"),
    ("--include-directory-after", "-idirafter"), ("--include", "-include"),
    ("--imacros", "-imacros"), ("--std", "-std="), ("--stdlib", "-stdlib="), ("--ansi", "-ansi"),
    ("--no-standard-includes", "-nostdinc"), ("-cxx-isystem", "-isystem"), ("-pthreads", "-pthread"),
];

/// Takes flags out of `-Wp,`, and gives each the spelling that the allow-list has.
fn in_short_spelling(words: &[String]) -> Vec<String> {
    let unwrapped = words.iter().flat_map(|word| match word.strip_prefix("-Wp,") {
        Some(list) => list.split(',').collect(),
        None => vec![word.as_str()],
    });
    let mut short = Vec::<String>::new();
    for word in unwrapped {
        let (flag, value) = word.split_once('=').unwrap_or((word, ""));
        match (LONG_SPELLINGS.iter().find(|spelling| spelling.0 == flag), short.last_mut()) {
            (_, Some(last)) if last == "-std=" || last == "-stdlib=" => last.push_str(word),
            (Some((_, flag)), _) => short.push(format!("{flag}{value}")),
            _ if flag == "-fopenmp" => short.push(flag.to_owned()),
            _ => short.push(word.to_owned()),
        }
    }
    short
}

/// Names a recent standard as its draft was named, which every version of clang takes.
pub fn with_draft_name(flag: String) -> String {
    match flag.strip_prefix("-std=").and_then(|name| name.strip_suffix("23")) {
        Some(language @ ("c" | "gnu")) => format!("-std={language}2x"),
        Some(language) => format!("-std={language}2b"),
        None => flag,
    }
}

/// What follows a flag, in the same word or the next.
#[derive(Clone, Copy)]
enum Value {
    Text,
    Path,
    /// A file that is looked for in the folder first, and then on the include path.
    Header,
    /// One of these settings, perhaps with `=` and more.
    Setting(&'static [&'static str]),
    /// Skipped together with its flag, lest it be taken for a flag itself.
    Refused,
}

/// In the lists of whole words, a trailing `*` stands for any ending.
struct AllowList {
    /// A flag comes before those that are its prefixes.
    with_value: &'static [(&'static str, Value)],
    switches: &'static [&'static str],
    /// Harmless, but not passed on: fencelint chooses optimisation, warnings and output itself.
    ignored: &'static [&'static str],
}

#[rustfmt::skip]
const CLANG: AllowList = AllowList {
    with_value: &[
        ("-D", Value::Text), ("-U", Value::Text),
        ("-I", Value::Path), ("-isystem", Value::Path), ("-iquote", Value::Path),
        ("-idirafter", Value::Path), ("-isysroot", Value::Path), ("--sysroot", Value::Path),
        ("-include-pch", Value::Refused), ("-include", Value::Header), ("-imacros", Value::Header),
        ("-Xclang", Value::Refused), ("-Xpreprocessor", Value::Refused),
        ("-Xassembler", Value::Refused), ("-Xlinker", Value::Refused), ("-mllvm", Value::Refused),
        ("-Wa,", Value::Refused), ("-Wl,", Value::Refused),
    ],
    switches: &[
        "-std=*", "-stdlib=libc++", "-stdlib=libstdc++", "-ansi", "-pthread", "-undef",
        "-nostdinc", "-nostdinc++", "-trigraphs",
        "-fPIC", "-fpic", "-fPIE", "-fpie", "-fcommon", "-fno-common", "-ffreestanding",
        "-fexceptions", "-fno-exceptions", "-frtti", "-fno-rtti", "-fno-threadsafe-statics",
        "-fwrapv", "-fno-strict-overflow", "-fno-strict-aliasing", "-fsigned-char",
        "-funsigned-char", "-fshort-enums", "-fshort-wchar", "-fms-extensions", "-fdeclspec",
        "-fgnu89-inline", "-fblocks", "-fchar8_t", "-fno-char8_t", "-fsized-deallocation",
        "-fcoroutines", "-fcoroutines-ts", "-fpack-struct*", "-fms-compatibility", "-fno-gnu-keywords",
        "-fgnu-keywords", "-fasm", "-fno-asm", "-fdollars-in-identifiers", "-fno-signed-char",
        "-faligned-new", "-fno-operator-names", "-fno-builtin", "-fopenmp",
        "-ftemplate-depth=*", "-fconstexpr-depth=*", "-fconstexpr-steps=*", "-fbracket-depth=*",
        "-march=*", "-m64", "-mcx16", "-mmmx", "-msse*", "-mssse3", "-mavx*", "-mbmi", "-mbmi2",
        "-mpopcnt", "-mlzcnt", "-maes", "-mpclmul", "-mfma", "-mf16c", "-mrtm", "-mrdrnd",
        "-mrdseed", "-msha", "-madx", "-mwaitpkg", "-mclflushopt", "-mclwb", "-mprfchw",
        "-mmovbe", "-mxsave*", "-mfsgsbase", "-mcrc32", "-mgfni", "-mvaes", "-mvpclmulqdq",
        "-mmovdiri", "-mmovdir64b", "-mserialize", "-mamx-*", "-mcldemote", "-mpku", "-mrdpid",
    ],
    ignored: &[
        "-O*", "-W*", "-w", "-g", "-g0", "-g1", "-g2", "-g3", "-ggdb*", "-c", "-pipe",
        "-pedantic*", "-mtune=*", "-fvisibility*", "-fno-omit-frame-pointer", "-fstack-protector*",
    ],
};

/// The flags of a repository's Cargo configuration that are safe to pass on.
pub fn allowed_for_rustc(flags: &[String]) -> Vec<String> {
    RUSTC.sift(flags, Path::new("/")).allowed
}

#[rustfmt::skip]
const RUSTC: AllowList = AllowList {
    with_value: &[
        ("--cfg", Value::Text), ("--edition", Value::Text), ("--crate-name", Value::Text),
        ("--crate-type", Value::Setting(&["bin", "lib", "rlib"])),
        ("-C", Value::Setting(&["target-cpu", "target-feature"])),
    ],
    switches: &[],
    ignored: &["-O", "-g"],
};

#[derive(Default)]
struct Sifted {
    allowed: Vec<String>,
    refused: Vec<String>,
}

impl AllowList {
    fn sift(&self, words: &[String], folder: &Path) -> Sifted {
        let mut sifted = Sifted::default();
        let mut words = words.iter();
        while let Some(word) = words.next() {
            let valued = self.with_value.iter().find(|(flag, _)| word.starts_with(flag));
            if let Some(&(flag, kind)) = valued {
                let joined = &word[flag.len()..];
                let separate = joined.is_empty().then(|| words.next()).flatten();
                let value = separate.map_or(joined, String::as_str);
                match (with_value(flag, kind, value, folder), separate) {
                    (Some(allowed), _) => sifted.allowed.push(allowed),
                    (None, Some(value)) => sifted.refused.push(format!("{word} {value}")),
                    (None, None) => sifted.refused.push(word.clone()),
                }
            } else if is_listed(word, self.switches) && word.chars().all(is_plain) {
                sifted.allowed.push(word.clone());
            } else if !is_listed(word, self.ignored) {
                sifted.refused.push(word.clone());
            }
        }
        sifted
    }
}

/// The flag and its value as one word, so that the value cannot be read as a flag.
fn with_value(flag: &str, kind: Value, value: &str, folder: &Path) -> Option<String> {
    let is_long = flag.starts_with("--");
    let value = value.strip_prefix('=').filter(|_| is_long).unwrap_or(value);
    // clang hands values on as words of their own, and then reads `@name` as a file of flags.
    if value.is_empty() || value.starts_with(['@', '-']) || value.contains(['\0', '\n', '\u{1f}']) {
        return None;
    }
    let in_folder = || paths::resolve(&folder.join(value)).into_os_string().into_string().ok();
    let value = match kind {
        Value::Path => in_folder()?,
        Value::Header if folder.join(value).is_file() => in_folder()?,
        Value::Text | Value::Header => value.to_owned(),
        Value::Setting(names) if names.contains(&value.split('=').next()?) => value.to_owned(),
        Value::Setting(_) | Value::Refused => return None,
    };
    Some(format!("{flag}{}{value}", if is_long { "=" } else { "" }))
}

fn is_listed(word: &str, list: &[&str]) -> bool {
    list.iter().any(|entry| match entry.strip_suffix('*') {
        Some(start) => word.starts_with(start),
        None => word == *entry,
    })
}

fn is_plain(character: char) -> bool {
    character.is_ascii_alphanumeric() || "-+=_.:".contains(character)
}

impl Sifted {
    fn strictly(self, compiler: &str) -> Result<Vec<String>, InputError> {
        let Some(flag) = self.refused.first() else { return Ok(self.allowed) };
        Err(InputError::new(format!(
            "the {compiler} flag `{flag}` is not allowed in a configuration file"
        ))
        .with_help(
            "a file may only give flags that cannot run a program or write a file; \
             if you trust this one, pass it on the command line after `--`",
        ))
    }
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    fn words(line: &str) -> Vec<String> {
        shlex::split(line).unwrap()
    }

    fn allowed(line: &str) -> Vec<String> {
        allowed_for_clang(&words(line), Path::new("/project/build"))
    }

    #[test]
    fn a_build_command_keeps_what_selects_source_text() {
        assert_eq!(
            allowed(
                "-DN=2 -D 'S=\"a b\"' -I ../include -isystem/opt/x -O2 -Wall -std=gnu11 -MD -MF a.d -o a.o -c a.c"
            ),
            ["-DN=2", "-DS=\"a b\"", "-I/project/include", "-isystem/opt/x", "-std=gnu11"]
        );
    }

    #[test]
    fn clang_flags_that_run_load_or_write_are_dropped_or_refused() {
        for line in [
            "-fplugin=x.so",
            "-fpass-plugin=x.so",
            "-Xclang -load -Xclang x.so",
            "-B tools",
            "-Btools",
            "@flags",
            "-D @flags",
            "-D@flags",
            "-include @flags",
            "-march=@flags",
            "--config x.cfg",
            "--config=x.cfg",
            "-mllvm -load=x.so",
            "-o x",
            "-MF x",
            "-MJ x",
            "-Wp,-MD,x",
            "-save-temps",
            "-ftime-trace",
            "-fmodules",
            "-include-pch x",
            "-include -pch",
            "--gcc-toolchain=x",
            "-ivfsoverlay x",
            "-D",
        ] {
            assert_eq!(allowed(line), [""; 0], "{line}");
            assert!(Flags::vet(&words(line), &[], Path::new("/")).is_err(), "{line}");
        }
    }

    #[test]
    fn rustc_flags_that_run_load_or_write_are_refused() {
        for line in [
            "-C linker=x",
            "-Clinker=x",
            "-C llvm-args=-load=x",
            "-C incremental=x",
            "-L x",
            "--extern m=libm.so",
            "-Zcodegen-backend=x",
            "--sysroot x",
            "@flags",
            "+nightly",
            "--emit=link=x",
            "--crate-type proc-macro",
            "--cfg 'a\u{1f}-Clinker=x'",
        ] {
            let error = Flags::vet(&[], &words(line), Path::new("/")).unwrap_err();
            assert!(error.message.contains("not allowed"), "{line}");
        }
    }

    #[test]
    fn rustc_flags_become_single_words() {
        let line = "--cfg 'feature=\"x\"' --edition=2018 -C target-cpu=znver3 -O";
        let flags = Flags::vet(&[], &words(line), Path::new("/")).unwrap();
        assert_eq!(flags.rustc, ["--cfg=feature=\"x\"", "--edition=2018", "-Ctarget-cpu=znver3"]);
    }
}
