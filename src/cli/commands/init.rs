//! `fencelint init`.

use std::fs::File;
use std::io::Write;
use std::path::{Path, PathBuf};

use ignore::WalkBuilder;

use crate::cli::config::FILE_NAME;
use crate::cli::status::Status;
use crate::cli::terminal;
use crate::report::Failure;
use crate::sorted::VecSet;
use crate::toolchain::Language;

const EXAMPLES: &str = "\
Examples:
  fencelint init         Write fencelint.toml in this folder
  fencelint init ../lib  Write it there";

const DATABASE: &str = "compile_commands.json";
/// The usual names of folders that hold other people's code.
const VENDORED: [&str; 7] =
    ["vendor", "third_party", "third-party", "thirdparty", "3rdparty", "external", "extern"];
/// How to get a compilation database from the build system that a file stands for.
const BUILD_SYSTEMS: [(&str, &str); 4] = [
    ("CMakeLists.txt", "cmake -B build -DCMAKE_EXPORT_COMPILE_COMMANDS=ON"),
    ("meson.build", "meson setup build"),
    ("configure", "./configure && bear -- make"),
    ("Makefile", "bear -- make"),
];

const PREAMBLE: &str = r#"# Only pairs with evidence of harm fail a run. With "any", every pair does.
fail-on = "high-risk"
"#;
const SUGGESTIONS: &str = r#"
# To accept today's findings: fencelint check --write-baseline fencelint-baseline.json
# baseline = "fencelint-baseline.json"

# Groups of functions whose calls never overlap.
# one-thread = [["push", "pop"]]

# [contracts]
# fences = ["arch_*"]          # calls that drain the store buffer
# foreign = ["guest_page::*"]  # cells that a kernel, a device or another process also uses
"#;

/// Look at a project, and write a starting fencelint.toml
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The top of the project
    #[arg(default_value = ".")]
    folder: PathBuf,
}

/// What a project holds. Paths start at its top.
#[derive(Default)]
struct Contents {
    has_c: bool,
    vendored: VecSet<String>,
    includes: VecSet<String>,
    database: Option<String>,
}

pub fn run(Args { folder }: &Args) -> Result<Status, Failure> {
    let contents = Contents::of(folder)?;
    let path = if folder == Path::new(".") { FILE_NAME.into() } else { folder.join(FILE_NAME) };
    let written =
        File::create_new(&path).and_then(|mut it| it.write_all(contents.config().as_bytes()));
    written.map_err(|error| Failure::io("cannot write the file", &error).in_file(&path))?;
    terminal::note(format!("Wrote {}.", path.display()));
    let system = BUILD_SYSTEMS.iter().find(|(file, _)| folder.join(file).is_file());
    let target = match (&contents.database, system) {
        (Some(database), _) => folder.join(database),
        (None, Some((_, command))) if contents.has_c => {
            terminal::note(format!("For the flags of your build, make a {DATABASE}: {command}"));
            folder.clone()
        }
        _ => folder.clone(),
    };
    let target = target.strip_prefix("./").ok().filter(|it| it.is_file()).unwrap_or(&target);
    terminal::note(format!("Next: fencelint check {}", target.display()));
    Ok(Status::Clean)
}

impl Contents {
    fn of(top: &Path) -> Result<Self, Failure> {
        let entries =
            top.read_dir().map_err(|it| Failure::io("cannot read the folder", &it).in_file(top))?;
        let mut contents = Self::default();
        // Build folders are usually ignored, so the walk would not find them.
        let folders: VecSet<_> = entries.flatten().map(|entry| entry.path()).collect();
        let below = |path: &Path| {
            let names = path.strip_prefix(top).ok()?.iter().map(|name| name.to_str());
            Some(names.collect::<Option<Vec<_>>>()?.join("/"))
        };
        let usual = [top.to_owned(), top.join("build")];
        let databases = usual.iter().chain(&folders).map(|folder| folder.join(DATABASE));
        contents.database = databases.filter(|it| it.is_file()).find_map(|it| below(&it));
        for entry in WalkBuilder::new(top).build().flatten() {
            let (Some(language), Some(path)) =
                (Language::of_path(entry.path()), below(entry.path()))
            else {
                continue;
            };
            let names: Vec<_> = path.split('/').collect();
            let folder = |is_it: fn(&str) -> bool| {
                Some(names[..=names.iter().position(|it| is_it(it))?].join("/"))
            };
            if let Some(vendored) = folder(|name| VENDORED.contains(&name)) {
                contents.vendored.insert(format!("/{vendored}/"));
            } else {
                contents.has_c |= !matches!(language, Language::Rust | Language::Ir);
            }
            let include = folder(|name| name == "include").filter(|_| language.is_header());
            contents.includes.extend(include.map(|folder| format!("-I{folder}")));
        }
        Ok(contents)
    }

    fn config(&self) -> String {
        let mut text = PREAMBLE.to_owned();
        let mut add =
            |comment, key, value: toml::Value| text += &format!("\n# {comment}\n{key} = {value}\n");
        let list = |items: &VecSet<String>| Vec::from_iter(items.iter().cloned()).into();
        if !self.vendored.is_empty() {
            add("Other people's code.", "exclude", list(&self.vendored));
        }
        if let Some(database) = &self.database {
            add(
                "Each file is compiled with the flags of the build.",
                "compile-commands",
                database.as_str().into(),
            );
        } else if self.has_c && !self.includes.is_empty() {
            add("Where the headers lie.", "clang-flags", list(&self.includes));
        }
        text + SUGGESTIONS
    }
}
