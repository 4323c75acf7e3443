//! Reads the interface of a library, and compiles a harness against it.

use std::fs;
use std::path::Path;

use cargo_metadata::diagnostic::{Diagnostic, DiagnosticLevel};

use super::built::{Build, Built, Loaded, read_output};
use crate::source::{Digest, InputError};
use crate::toolchain::process::{self, scratch_error};
use crate::toolchain::rust::api::Api;
use crate::toolchain::rust::compiler::{Compiler, base_flags};
use crate::toolchain::rust::harness::{self, Complaint, NAME, SUBJECT, Stage, Target};
use crate::toolchain::rust::mir::CallGraph;

pub struct Interface {
    pub api: Api,
    /// Stands for all but the bodies of functions.
    digest: Digest,
}

impl Interface {
    /// The inner error says why it cannot be read.
    pub fn of(built: &Built, build: &Build) -> Result<Result<Self, String>, InputError> {
        let edition = built.invocation.value_of("--edition").unwrap_or("2015");
        Ok(built.invocation.expand(build.settings)?.and_then(|expanded| {
            let read = Api::read(&expanded, edition, &build.settings.instances);
            read.map(|(api, digest)| Self { api, digest }).map_err(|error| error.to_string())
        }))
    }
}

pub struct Harness {
    pub loaded: Loaded,
    pub missed: Vec<(Target, Option<String>)>,
}

/// `dependencies` stands for the crates that the library uses.
pub fn harness(
    build: &Build,
    built: &Built,
    interface: &Interface,
    graph: &CallGraph,
    dependencies: Digest,
) -> Result<Harness, InputError> {
    let scratch = process::scratch_folder()?;
    let folder = scratch.path().join(NAME);
    fs::create_dir(&folder).map_err(scratch_error)?;
    // Under this name its frames count as the standard library's, which reports pass over.
    let shown = Path::new("/rustc").join(NAME);

    let is_shared = |flag: &str, value: &str| {
        matches!(flag, "--extern" | "-L" | "--target" | "--sysroot")
            || flag == "-C" && value.starts_with("target-")
    };
    let mut invocation = built.invocation.keeping(is_shared).unstable();
    invocation.arguments.extend(base_flags().chain([
        format!("--crate-name={NAME}"),
        "--crate-type=lib".into(),
        "--edition=2021".into(),
        "--error-format=json".into(),
    ]));
    let mangling = Compiler::find(build.settings)?.mangling_flags();
    invocation.arguments.extend(mangling.iter().map(|&flag| flag.to_owned()));
    let mut compile = |text: &str, stage| {
        fs::write(folder.join("lib.rs"), text).map_err(scratch_error)?;
        let mut command = invocation.command()?;
        let joined = |start: &str, path: &Path, end: &str| {
            [start.as_ref(), path.as_os_str(), end.as_ref()].join(std::ffi::OsStr::new(""))
        };
        command.arg(joined(&format!("--extern={SUBJECT}="), &built.metadata, ""));
        command.arg(joined("--remap-path-prefix=", &folder, &format!("={}", shown.display())));
        command.arg(if stage == Stage::Code { "--emit=llvm-ir" } else { "--emit=metadata" });
        command.arg("--out-dir").arg(&folder).arg(folder.join("lib.rs"));
        let output = process::RUSTC.run(&mut command, build.settings.time_limit)?;
        Ok(if output.succeeded { Ok(()) } else { Err(complaints(&output.stderr)) })
    };

    let cache = &build.settings.cache;
    let key = Digest::of(&("refusals", build.key, interface.digest, dependencies));
    let known = cache.get(key).unwrap_or_default();
    let outcome = harness::instantiate(&interface.api, graph, known, &mut compile)?;
    cache.put(key, &outcome.refusals);
    let ir = read_output(&folder.join(NAME).with_extension("ll"))?;
    Ok(Harness { loaded: build.load(shown.join("lib.rs"), &ir)?, missed: outcome.missed })
}

fn complaints(messages: &str) -> Vec<Complaint> {
    let mut complaints = Vec::<Complaint>::new();
    let own_file = Path::new(NAME).join("lib.rs");
    for diagnostic in messages.lines().flat_map(serde_json::from_str::<Diagnostic>) {
        let mut spans = diagnostic.spans.clone();
        spans.retain(|span| span.is_primary);
        if !spans.iter().any(|span| Path::new(&span.file_name).ends_with(&own_file)) {
            spans.extend(diagnostic.children.iter().flat_map(|child| child.spans.clone()));
        }
        spans.retain(|span| Path::new(&span.file_name).ends_with(&own_file));
        let lines = spans.iter().map(|span| span.line_start);
        match (diagnostic.level, complaints.last_mut()) {
            (DiagnosticLevel::Error | DiagnosticLevel::Ice, _) => complaints.push(Complaint {
                lines: lines.collect(),
                // E0080 is a constant that fails.
                is_about_types: diagnostic.code.is_some_and(|it| it.code != "E0080"),
                message: diagnostic.message.replace(&format!("{SUBJECT}::"), ""),
            }),
            // "The above error was encountered while instantiating…"
            (DiagnosticLevel::Note, Some(last)) => last.lines.extend(lines),
            _ => {}
        }
    }
    complaints
}
