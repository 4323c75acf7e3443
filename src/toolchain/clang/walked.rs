//! Compiles the headers of a walk that no source file accounts for, as in a header-only library.

use std::path::Path;

use rustc_hash::{FxHashMap, FxHashSet};

use super::accesses::is_access;
use super::compile::{Attempt, Compiler};
use super::database::Input;
use super::dependencies::included_names;
use crate::code::{Omission, OmissionKind};
use crate::toolchain::link::is_harness;
use crate::toolchain::tokens::{Syntax, Tokens};
use crate::toolchain::{Language, paths};

pub fn is_walked_header(input: &Input) -> bool {
    Language::of_path(&input.path).is_some_and(Language::is_header)
        && input.settings.walked.contains(&input.path)
}

/// What became of the headers.
#[derive(Default)]
pub struct Headers<'a> {
    pub compiled: Vec<Attempt<'a>>,
    /// Those that race, do not compile on their own, and are included by none that does.
    pub failed: Vec<Attempt<'a>>,
    /// For those that race and are included only under a condition that is false, with the file
    /// that names them.
    pub turned_off: Vec<(&'a Path, Omission)>,
}

struct Graph<'a, 'c> {
    compiler: &'c Compiler,
    by_name: FxHashMap<&'a std::ffi::OsStr, Vec<&'a Path>>,
    included: FxHashMap<std::path::PathBuf, Vec<&'a Path>>,
}

pub fn compile<'a>(
    headers: &[&'a Input],
    sources: &[Attempt<'a>],
    compiler: &Compiler,
    compile_all: impl Fn(&[&'a Input]) -> Vec<Attempt<'a>>,
) -> Headers<'a> {
    let mut result = Headers::default();
    let mut pending = headers.to_vec();
    let mut graph = Graph::new(headers, compiler);
    // A test does not stand for the other users of what it includes.
    let is_test_of = |attempt: &Attempt, header: &Path| {
        attempt.result.as_ref().is_ok_and(|it| it.code.symbols.has_main())
            && is_harness(&attempt.input.file, header)
    };
    let mut settle =
        |attempts: &[Attempt<'a>], pending: &mut Vec<&'a Input>, graph: &mut Graph<'a, '_>| {
            let read = attempts
                .iter()
                .flat_map(|it| it.own_files.iter().filter(move |file| !is_test_of(it, file)));
            let read: FxHashSet<_> = read.collect();
            pending.retain(|input| !read.contains(&input.file));
            for attempt in attempts.iter().filter(|it| it.result.is_ok()) {
                if !pending.is_empty() {
                    let mut named = graph.reached_from(attempt.own_files.iter().map(|it| &**it));
                    named.retain(|header| !is_test_of(attempt, header));
                    for off in pending.extract_if(.., |input| named.contains(&*input.file)) {
                        result
                            .turned_off
                            .extend(turned_off(off, compiler).map(|it| (&*attempt.input.file, it)));
                    }
                }
            }
        };
    settle(sources, &mut pending, &mut graph);
    let is_worth_it = |graph: &mut Graph, file: &Path| {
        compiler.disk.is_suspect(file)
            || graph.reached_from([file].into_iter()).iter().any(|it| compiler.disk.is_suspect(it))
    };
    pending.retain(|input| is_worth_it(&mut graph, &input.file));
    let (mut compiled, mut failed) = (Vec::new(), Vec::new());
    // A header that others include may need what they declare first.
    while let Some(first) = pending.first().map(|input| &input.file) {
        let inner: FxHashSet<_> =
            pending.iter().flat_map(|it| graph.included_by(&it.file).to_vec()).collect();
        let is_cycle = pending.iter().all(|it| inner.contains(&*it.file));
        let is_next =
            |input: &mut &Input| !inner.contains(&*input.file) || is_cycle && input.file == *first;
        let next: Vec<_> = pending.extract_if(.., is_next).collect();
        let (good, bad): (Vec<_>, Vec<_>) =
            compile_all(&next).into_iter().partition(|it| it.result.is_ok());
        settle(&good, &mut pending, &mut graph);
        compiled.extend(good);
        failed.extend(bad);
    }
    let read: FxHashSet<_> = compiled.iter().chain(sources).flat_map(|it| &it.own_files).collect();
    failed
        .retain(|it| !read.contains(&it.input.file) && first_access(it.input, compiler).is_some());
    Headers { compiled, failed, ..result }
}

fn first_access(header: &Input, compiler: &Compiler) -> Option<u32> {
    let text = compiler.disk.is_suspect(&header.file).then(|| compiler.disk.text(&header.file))?;
    let tokens = Tokens::new(&text, Syntax::C);
    (0..tokens.len()).find(|&at| is_access(&tokens, at)).map(|at| tokens.line(at))
}

fn turned_off(header: &Input, compiler: &Compiler) -> Option<Omission> {
    Some(Omission {
        kind: OmissionKind::FeatureOff,
        path: header.path.clone(),
        line: first_access(header, compiler)?,
        reason: "this header is included only under an `#if` that is false in this build".into(),
    })
}

/// What a library has to say of a header that is among [`Headers::failed`].
pub fn not_compiled(header: &Attempt, compiler: &Compiler) -> Omission {
    let message = header.result.as_ref().err().map_or("", |error| &error.message);
    let why =
        message.lines().find_map(|line| line.split_once("error: ")).map_or(message, |it| it.1);
    Omission {
        kind: OmissionKind::NotCompiled,
        path: header.input.path.clone(),
        line: first_access(header.input, compiler).unwrap_or(0),
        reason: format!(
            "no file includes this header, and it does not compile on its own (clang: {why}); give \
             the flags that it needs, or leave it out with `exclude`"
        ),
    }
}

impl<'a, 'c> Graph<'a, 'c> {
    fn new(headers: &[&'a Input], compiler: &'c Compiler) -> Self {
        let mut by_name = FxHashMap::<_, Vec<_>>::default();
        for file in headers.iter().map(|input| &*input.file) {
            by_name.entry(file.file_name().unwrap_or_default()).or_default().push(file);
        }
        Self { compiler, by_name, included: FxHashMap::default() }
    }

    /// The headers of the walk that a file names in an `#include`, whatever the conditions.
    fn included_by(&mut self, file: &Path) -> &[&'a Path] {
        self.included.entry(file.to_owned()).or_insert_with(|| {
            let text = self.compiler.disk.text(file);
            let matching = |name: &Path| {
                let beside = paths::absolute(&file.with_file_name("").join(name));
                let alike = name
                    .file_name()
                    .and_then(|it| self.by_name.get(it))
                    .into_iter()
                    .flatten()
                    .copied();
                let mut alike: Vec<_> = alike
                    .filter(|it| *it != file && it.ends_with(paths::without_dots(name)))
                    .collect();
                // Of several with one name, only the nearest is meant.
                let nearness = |it: &Path| (it == beside, paths::shared_depth(it, file));
                let best = alike.iter().map(|it| nearness(it)).max();
                alike.retain(|it| Some(nearness(it)) == best);
                alike
            };
            included_names(&text).flat_map(matching).collect()
        })
    }

    fn reached_from<'f>(&mut self, files: impl Iterator<Item = &'f Path>) -> FxHashSet<&'a Path> {
        let mut pending: Vec<_> = files.flat_map(|file| self.included_by(file).to_vec()).collect();
        let mut reached = FxHashSet::default();
        while let Some(header) = pending.pop() {
            if reached.insert(header) {
                pending.extend(self.included_by(header));
            }
        }
        reached
    }
}
