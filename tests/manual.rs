//! Runs the examples of the README and the manual.
//!
//! A block that opens with ```` ```c file=NAME ```` is saved in the page's own folder, in the order
//! of the page. In a `console` block, each `$` line is run there, and the lines under it must stand
//! in its output in that order, whatever the spacing. A `…` stands for any text.
#![cfg(unix)]

pub mod common;

use std::path::Path;
use std::process::Command;
use std::{env, fs};

use common::{Output, Scratch};

const PROJECT: &str = env!("CARGO_MANIFEST_DIR");

/// The line that opens each block of code, and its text.
fn blocks(page: &str) -> impl Iterator<Item = (&str, &str)> {
    page.split("\n```").skip(1).step_by(2).filter_map(|block| block.split_once('\n'))
}

fn has_line(pattern: &str, line: &str) -> bool {
    let squeeze = |text: &str| text.split_whitespace().collect::<String>();
    let (pattern, line) = (squeeze(pattern), squeeze(line));
    let Some((start, rest)) = pattern.split_once('…') else { return pattern == line };
    let (middle, end) = rest.rsplit_once('…').unwrap_or(("", rest));
    let inner = line.strip_prefix(start).and_then(|line| line.strip_suffix(end));
    inner
        .and_then(|it| middle.split('…').try_fold(it, |it, part| Some(it.split_once(part)?.1)))
        .is_some()
}

fn run(scratch: &Scratch, command: &str) -> String {
    let binary = Path::new(env!("CARGO_BIN_EXE_fencelint"));
    let inherited = env::var_os("PATH").unwrap_or_default();
    let path = binary.parent().map(Path::to_owned).into_iter().chain(env::split_paths(&inherited));
    let mut shell = Command::new("sh");
    shell.arg("-c").arg(format!("exec 2>&1; {command}")).current_dir(scratch.root());
    shell.env("PATH", env::join_paths(path).unwrap()).env("FENCELINT_CACHE_DIR", scratch.cache());
    shell.env("GIT_CONFIG_GLOBAL", "/dev/null");
    for role in ["AUTHOR", "COMMITTER"] {
        shell.env(format!("GIT_{role}_NAME"), "Test");
        shell.env(format!("GIT_{role}_EMAIL"), "test@example.invalid");
    }
    Output::of(&mut shell).stdout
}

/// Returns how many commands were run.
fn follow(name: &str) -> usize {
    let page = fs::read_to_string(Path::new(PROJECT).join(name)).unwrap();
    let (scratch, mut commands) = (Scratch::default(), 0);
    for (opening, text) in blocks(&page) {
        if let Some((_, file)) = opening.split_once(" file=") {
            scratch.write(file, format!("{text}\n"));
        }
        let has_files = fs::read_dir(scratch.root()).unwrap().next().is_some();
        let session = format!("\n{text}");
        for step in session.split("\n$ ").skip(1).filter(|_| opening == "console" && has_files) {
            let (command, expected) = step.split_once('\n').unwrap_or((step, ""));
            let output = run(&scratch, command);
            let mut lines = output.lines();
            for wanted in expected.lines().filter(|line| !matches!(line.trim(), "" | "…")) {
                let is_there = lines.any(|line| has_line(wanted, line));
                assert!(is_there, "{name}: `{command}` does not print\n{wanted}\nin\n{output}");
            }
            assert!(!expected.is_empty() || !output.contains("error:"), "{name}: {output}");
            commands += 1;
        }
    }
    commands
}

fn pages() -> Vec<String> {
    let files = fs::read_dir(Path::new(PROJECT).join("docs")).unwrap().flatten();
    let names = files.map(|file| format!("docs/{}", file.file_name().display()));
    names.filter(|name| name.ends_with(".md")).collect()
}

#[test]
#[ignore = "needs clang"]
fn the_first_example_of_the_readme_gives_what_it_shows() {
    let readme = fs::read_to_string(Path::new(PROJECT).join("README.md")).unwrap();
    let first = blocks(&readme).find(|(opening, _)| opening.split(' ').next() == Some("c"));
    assert!(first.unwrap().0.contains(" file="));
    assert!(follow("README.md") > 0);
}

#[test]
#[ignore = "needs clang and git"]
fn the_examples_of_the_manual_give_what_they_show() {
    assert!(pages().iter().map(|page| follow(page)).sum::<usize>() >= 20);
}

#[test]
fn every_flag_of_check_is_in_the_manual() {
    let page = fs::read_to_string(Path::new(PROJECT).join("docs/cli.md")).unwrap();
    let help = Scratch::default().run(&["check", "--help"]).stdout;
    let words = help.split(|c: char| !c.is_alphanumeric() && c != '-');
    for flag in words.filter(|word| word.starts_with("--") && word.len() > 2) {
        assert!(page.contains(flag), "{flag}");
    }
}

#[test]
fn every_link_leads_to_a_file_and_a_heading() {
    let anchor = |heading: &str| {
        let words = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
        words.replace(|c: char| !c.is_alphanumeric() && !"-_".contains(c), "")
    };
    for name in pages().into_iter().chain(["README.md".to_owned()]) {
        let path = Path::new(PROJECT).join(&name);
        let page = fs::read_to_string(&path).unwrap();
        let links = page.split("](").skip(1).filter_map(|rest| Some(rest.split_once(')')?.0));
        for link in links.filter(|link| !link.contains("://")) {
            let (file, heading) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { path.clone() } else { path.with_file_name(file) };
            let text = fs::read_to_string(&target).unwrap_or_default();
            let has_heading = text.lines().any(|it| it.starts_with('#') && anchor(it) == heading);
            assert!(target.exists() && (heading.is_empty() || has_heading), "{name}: {link}");
        }
    }
}
