//! A file's verdict for people, with what it covers and rests on.

use std::path::{Path, PathBuf};

use super::draft::{Block, Draft, Section};
use super::wording::abridged;
use crate::check::Verdict;
use crate::code::Coverage;
use crate::lints::examine::Conclusion;
use crate::report::entry::{Entry, Membership, assumptions, verdict_name};
use crate::report::printable::printable_line;
use crate::report::summary::counted;

const MAX_NAMES: usize = 3;
const MAX_LINES: usize = 8;

/// A program's details stand once, under the file that speaks for it. A failure goes to standard
/// error instead.
pub fn draw(entry: &Entry, has_findings: bool, quiet: bool, draft: &mut Draft) {
    let is_news = |program: &Membership| {
        let Conclusion { verdict, assumptions, coverage, .. } = program.conclusion;
        program.speaks
            && (*verdict != Verdict::Robust || !assumptions.is_empty() || coverage.is_some())
    };
    let speaks = entry.programs.iter().any(|program| program.speaks);
    let is_wanted = match quiet {
        true => has_findings,
        false => entry.named || (has_findings && speaks) || entry.programs.iter().any(is_news),
    };
    if entry.failure.is_some() || !is_wanted {
        return;
    }
    let section = Section::of_verdict(entry);
    let mut head = format!("{}: {}", entry.path.display(), entry.verdict_name());
    let roots = entry.programs.iter().filter(|it| !it.speaks).map(|it| it.root);
    head.extend(others(roots, entry.path).map(|roots| format!(" (checked with {roots})")));
    draft.push(section, lines("", [head]));

    let spoken: Vec<_> = entry.programs.iter().filter(|program| program.speaks).collect();
    for &&Membership { root, files, conclusion, .. } in &spoken {
        let is_alone = spoken.len() == 1 && entry.verdict() == Some(conclusion.verdict);
        let indent = if is_alone { "  " } else { "    " };
        if !is_alone {
            let verdict = format!("{}: {}", root.display(), verdict_name(conclusion.verdict));
            draft.push(section, lines("  ", [verdict]));
        }
        let files = others(files.iter().map(PathBuf::as_path), entry.path);
        draft.push(section, lines(indent, files.map(|files| format!("with: {files}"))));
        let coverage = conclusion.coverage.iter().filter(|_| !quiet).flat_map(coverage);
        let reasons = conclusion.reasons.iter().map(|reason| format!("reason: {reason}"));
        draft.push(section, lines(indent, coverage.chain(abridged(reasons, MAX_LINES))));

        let assumed = assumptions(conclusion);
        let same = format!("assuming: the same as for {}", root.display());
        draft.blocks.push(Block {
            section,
            repeat: (assumed.len() > 1).then(|| lines(indent, [same])),
            bytes: lines(indent, assumed.iter().map(|it| format!("assuming: {it}"))).into(),
        });
    }
    if has_findings && section == Section::Urgent {
        draft.push(section, "\n");
    }
}

/// The first few paths other than `own`, if there are any.
fn others<'a>(paths: impl Iterator<Item = &'a Path>, own: &Path) -> Option<String> {
    let paths: Vec<_> = paths.filter(|&path| path != own).collect();
    let names = abridged(paths.iter().map(|path| path.display().to_string()), MAX_NAMES);
    (!paths.is_empty()).then(|| names.join(", "))
}

fn coverage(coverage: &Coverage) -> Vec<String> {
    let Coverage { entry_points, functions, racing_cells, omissions, .. } = coverage;
    let mut analysed = format!(
        "analysed: {} and {}, from {}",
        counted(*functions, "function"),
        counted(*racing_cells, "racing cell"),
        counted(entry_points.len(), "entry point")
    );
    if !entry_points.is_empty() {
        let names = abridged(entry_points.iter().map(|name| format!("`{name}`")), MAX_NAMES);
        analysed += &format!(": {}", names.join(", "));
    }
    // Those that cast doubt are findings, and reasons for the verdict.
    let left: Vec<_> = omissions.iter().filter(|it| !it.kind.casts_doubt()).collect();
    let left = left
        .iter()
        .map(|it| format!("not analysed: {}:{}: {}", it.path.display(), it.line, it.reason));
    std::iter::once(analysed).chain(abridged(left, MAX_LINES)).collect()
}

fn lines(indent: &str, lines: impl IntoIterator<Item = String>) -> String {
    lines.into_iter().map(|line| format!("{indent}{}\n", printable_line(&line))).collect()
}
