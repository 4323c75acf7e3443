//! The flags that Cargo's configuration and the environment give rustc.

use std::env;
use std::path::{Path, PathBuf};

use cargo_metadata::cargo_platform::{Cfg, Platform};
use toml::{Table, Value};

use crate::source::InputError;
use crate::toolchain::rust::compiler::Invocation;
use crate::toolchain::{Settings, flags, paths};

fn cargo_home() -> Option<PathBuf> {
    let usual = || Some(Path::new(&env::var_os("HOME")?).join(".cargo"));
    env::var_os("CARGO_HOME").map(PathBuf::from).or_else(usual).map(|it| paths::resolve(&it))
}

/// The files that cargo would read for a workspace, the weakest first.
pub fn files(root: &Path) -> Vec<PathBuf> {
    let current = env::current_dir().ok().filter(|current| current.starts_with(root));
    let mut folders: Vec<_> =
        current.as_deref().unwrap_or(root).ancestors().map(|it| it.join(".cargo")).collect();
    let home = cargo_home().filter(|home| !folders.contains(home));
    folders.extend(home);
    let file = |folder: &PathBuf| {
        ["config", "config.toml"].iter().map(|it| folder.join(it)).find(|it| it.is_file())
    };
    folders.iter().rev().filter_map(file).collect()
}

/// Those of the first source that has any, in Cargo's order. A repository's are vetted, as a flag
/// may name a program to run.
pub fn rustflags(
    files: &[PathBuf],
    target: &str,
    settings: &Settings,
) -> Result<Vec<String>, InputError> {
    let variable = |name: &str| Some(words(&env::var(name).ok()?));
    if let Ok(encoded) = env::var("CARGO_ENCODED_RUSTFLAGS") {
        return Ok(encoded.split('\u{1f}').filter(|it| !it.is_empty()).map(String::from).collect());
    } else if let Some(flags) = variable("RUSTFLAGS") {
        return Ok(flags);
    }
    let (mut for_build, mut for_targets) = (Vec::new(), Vec::new());
    for file in files {
        let table = paths::read(file)?
            .text
            .parse::<Table>()
            .map_err(|error| InputError::new(format!("cannot read {}: {error}", file.display())))?;
        let is_trusted = file.parent() == cargo_home().as_deref();
        let flags_in = |section: &Value| {
            let flags = match section.get("rustflags")? {
                Value::String(flags) => words(flags),
                list => strings(list)?,
            };
            Some(if is_trusted { flags } else { flags::allowed_for_rustc(&flags) })
        };
        for_build.extend(table.get("build").and_then(flags_in).into_iter().flatten());
        let sections = table.get("target").and_then(Value::as_table).into_iter().flatten();
        for_targets.extend(
            sections.filter_map(|(key, it)| Some((key.parse::<Platform>().ok()?, flags_in(it)?))),
        );
    }
    let name = format!("CARGO_TARGET_{}_RUSTFLAGS", target.to_uppercase().replace('-', "_"));
    for_targets.extend(variable(&name).map(|flags| (Platform::Name(target.into()), flags)));
    for_build.extend(variable("CARGO_BUILD_RUSTFLAGS").into_iter().flatten());

    let mut cfgs = Vec::<Cfg>::new();
    if for_targets.iter().any(|(platform, _)| matches!(platform, Platform::Cfg(_))) {
        let asked = Invocation::new(["--print=cfg".into(), format!("--target={target}")]);
        cfgs.extend(asked.run(settings)?.stdout.lines().flat_map(str::parse));
    }
    for_targets.retain(|(platform, _)| platform.matches(target, &cfgs));
    Ok(if for_targets.is_empty() {
        for_build
    } else {
        for_targets.into_iter().flat_map(|it| it.1).collect()
    })
}

pub fn strings(list: &Value) -> Option<Vec<String>> {
    list.as_array()?.iter().map(|it| Some(it.as_str()?.to_owned())).collect()
}

fn words(text: &str) -> Vec<String> {
    text.split_whitespace().map(String::from).collect()
}
