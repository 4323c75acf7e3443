//! Gathers what a run of `cargo check -vv` did.

use std::path::{Path, PathBuf};

use cargo_metadata::{Artifact, BuildScript, PackageId};
use serde_json::Value;

use crate::sorted::{Sort, VecMap};
use crate::toolchain::process::Output;
use crate::toolchain::rust::compiler::{Inputs, Invocation};
use crate::toolchain::rust::program::Built;
use crate::toolchain::rust::shadow::Shadow;
use crate::toolchain::{MANIFEST, paths};

pub struct Artifacts {
    artifacts: Vec<Artifact>,
    scripts: Vec<BuildScript>,
    /// What to show if a target is missing. `None` if cargo succeeded.
    pub complaints: Option<String>,
}

impl Artifacts {
    pub fn of(output: &Output) -> Self {
        let (mut artifacts, mut scripts, mut complaints) = (Vec::new(), Vec::new(), String::new());
        for line in output.stdout.lines() {
            let message: Value = serde_json::from_str(line).unwrap_or_default();
            let diagnostic = &message["message"];
            match message["reason"].as_str().unwrap_or_default() {
                "compiler-artifact" => artifacts.extend(serde_json::from_str::<Artifact>(line)),
                "build-script-executed" => scripts.extend(serde_json::from_str(line)),
                "compiler-message" if diagnostic["level"] != "warning" => {
                    complaints.extend(diagnostic["rendered"].as_str());
                }
                _ => {}
            }
        }
        // Cargo reports crates in the order in which they happen to finish.
        artifacts.order_by(|a, b| {
            (&a.target.src_path, &a.filenames).cmp(&(&b.target.src_path, &b.filenames))
        });
        let mut is_error = false;
        for line in output.stderr.lines() {
            let is_progress =
                line.starts_with("   ") && line.trim_start().starts_with(char::is_uppercase);
            is_error = line.starts_with("error") || is_error && !is_progress;
            // The rest is the command, which only repeats what cargo knows.
            if line.contains("process didn't exit successfully") && line.contains("--crate-name")
                || line.starts_with("warning")
            {
                is_error = false;
            }
            complaints.extend([line, "\n"].into_iter().filter(|_| is_error));
        }
        if complaints.is_empty() {
            complaints.clone_from(&output.stderr);
        }
        let complaints = complaints.trim_end().trim_end_matches("Caused by:").to_owned();
        Self { artifacts, scripts, complaints: (!output.succeeded).then_some(complaints) }
    }

    /// The crates that were built for x86-64. Those for the host have no IR.
    pub fn built(&self, invocations: &VecMap<String, Invocation>, shadow: &Shadow) -> Vec<Built> {
        let built = |artifact: &Artifact| {
            let metadata = artifact.filenames.iter().find(|it| it.extension() == Some("rmeta"))?;
            let stem = stem_of(metadata.as_std_path());
            stem.with_extension("ll").is_file().then_some(())?;
            Some(Built {
                root: paths::resolve(&shadow.real_path(artifact.target.src_path.as_std_path())),
                invocation: invocations.get(stem.file_name()?.to_str()?)?.clone(),
                metadata: metadata.into(),
                stem,
            })
        };
        self.artifacts.iter().filter_map(built).collect()
    }

    /// For each crate of a local package, a file that rustc wrote and what it was made from.
    pub fn inputs_of_crates(
        &self,
        root: &Path,
        target_folder: &Path,
        shadow: &Shadow,
    ) -> Option<Vec<(PathBuf, Inputs)>> {
        let inputs = |artifact: &Artifact| {
            let file = artifact.filenames.first()?.as_std_path();
            let list = match artifact.target.is_custom_build() {
                true => {
                    let mut files = file.parent()?.read_dir().ok()?.flatten().map(|it| it.path());
                    files.find(|it| it.extension().is_some_and(|it| it == "d"))?
                }
                false => stem_of(file).with_extension("d"),
            };
            let mut inputs = Inputs::parse(&paths::read(&list).ok()?.text, root);
            inputs.files.retain(|file| !file.starts_with(target_folder));
            inputs.files.iter_mut().for_each(|it| *it = paths::resolve(&shadow.real_path(it)));
            // Cargo sets these itself.
            inputs.variables.retain(|name| !name.starts_with("CARGO_") && name != "OUT_DIR");
            // A package may inherit from the manifest of a workspace above it.
            let folder = shadow.real_path(artifact.manifest_path.as_std_path().parent()?);
            inputs
                .files
                .extend(folder.ancestors().map(|it| it.join(MANIFEST)).filter(|it| it.is_file()));
            Some((file.to_owned(), inputs))
        };
        self.artifacts.iter().filter(|it| is_local(&it.package_id)).map(inputs).collect()
    }

    /// What the build scripts say that they depend on.
    pub fn inputs_of_scripts(&self, target_folder: &Path, shadow: &Shadow) -> Option<Inputs> {
        let mut all = Inputs::default();
        for script in &self.scripts {
            let printed =
                paths::read(script.out_dir.with_file_name("output").as_std_path()).ok()?.text;
            let told = |key: &'static str| {
                let lines = printed.lines().filter_map(|line| line.strip_prefix("cargo:"));
                lines.filter_map(move |line| line.trim_start_matches(':').strip_prefix(key))
            };
            all.variables.extend(told("rerun-if-env-changed=").map(String::from));
            if is_local(&script.package_id) {
                let package =
                    self.artifacts.iter().find(|it| it.package_id == script.package_id)?;
                let folder = shadow.real_path(package.manifest_path.as_std_path().parent()?);
                let mut watched: Vec<_> =
                    told("rerun-if-changed=").map(|it| folder.join(it)).collect();
                // As for cargo, a script that names nothing depends on its whole package.
                watched.extend(told("rerun-if-").next().is_none().then_some(folder));
                all.files.extend(watched.iter().flat_map(|it| walk(&shadow.real_path(it))));
            }
        }
        all.files.retain(|file| !file.starts_with(target_folder));
        Some(all)
    }
}

fn is_local(package: &PackageId) -> bool {
    package.repr.contains("path+file:")
}

/// The path, and all below it but what builds leave.
fn walk(path: &Path) -> Vec<PathBuf> {
    let is_source = |entry: &ignore::DirEntry| {
        entry.file_name() != "target" && !entry.path().join("CACHEDIR.TAG").exists()
    };
    let entries = ignore::WalkBuilder::new(path).filter_entry(is_source).build().flatten();
    entries.map(ignore::DirEntry::into_path).chain([path.to_owned()]).collect()
}

/// `name-hash` for `libname-hash.rmeta`.
pub fn stem_of(file: &Path) -> PathBuf {
    let name = file.file_stem().unwrap_or_default().to_string_lossy();
    file.with_file_name(name.strip_prefix("lib").unwrap_or(&name))
}

/// How cargo says that it ran rustc, by the stem of each crate's files.
pub fn invocations(messages: &str, folder: &Path) -> impl Iterator<Item = (String, Invocation)> {
    messages.split(" Running `").skip(1).filter_map(|rest| {
        // A quoted value may have line ends of its own.
        let words = rest.match_indices("`\n").find_map(|(end, _)| shlex::split(&rest[..end]))?;
        let start = words.iter().position(|word| word == "--crate-name")?;
        let variables =
            words[..start.checked_sub(1)?].iter().filter_map(|word| word.split_once('='));
        let invocation = Invocation {
            folder: folder.to_owned(),
            variables: variables.map(|(name, value)| (name.into(), value.into())).collect(),
            arguments: words[start..].to_vec(),
        };
        let suffix = words.iter().find_map(|word| word.strip_prefix("extra-filename="))?;
        Some((format!("{}{suffix}", words.get(start + 1)?), invocation))
    })
}
