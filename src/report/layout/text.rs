//! The report for people.

use codespan_reporting::diagnostic::{LabelStyle, Severity};

use crate::check::Verdict;
use crate::report::entry::Entry;
use crate::report::finding::{Finding, Place};
use crate::report::printable::printable_line;
use crate::report::rules::Level;
use crate::report::snippet::{Quote, Snippet};
use crate::report::{Failure, Palette, witness};

/// The findings, and then the verdict. A failure goes to standard error instead.
pub fn entry(entry: &Entry, palette: Palette, quiet: bool) -> Vec<u8> {
    let mut out = Vec::new();
    for found in entry.active_findings() {
        out.extend(finding(found, palette));
    }
    let has_findings = !out.is_empty();
    let assumptions = entry.assumptions();
    let is_news =
        entry.named || entry.verdict() != Some(Verdict::Robust) || !assumptions.is_empty();
    if entry.failure.is_some() || !(has_findings || (is_news && !quiet)) {
        return out;
    }
    let path = entry.path.to_string_lossy();
    let mut lines = vec![format!("{path}: {}", entry.verdict_name())];
    lines.extend(
        entry.checked_with.iter().map(|root| format!("  checked with: {}", root.display())),
    );
    lines.extend(entry.reasons().iter().map(|reason| format!("  reason: {reason}")));
    lines.extend(assumptions.iter().map(|assumption| format!("  assuming: {assumption}")));
    lines.extend(has_findings.then(String::new));
    for line in lines {
        out.extend(printable_line(&line).bytes().chain([b'\n']));
    }
    out
}

fn finding(finding: &Finding, palette: Palette) -> Vec<u8> {
    let severity = match finding.level {
        Level::Error => Severity::Error,
        Level::Warning => Severity::Warning,
        Level::Note | Level::Off => Severity::Note,
    };
    let mut snippet = Snippet::new(severity, Some(finding.rule), &printable_line(&finding.message));
    let mut label = |style, place: Place, text| {
        let quote = Quote::new(place.span, place.line());
        snippet.label(style, place.path(), &quote, text);
    };
    label(LabelStyle::Primary, finding.place, finding.label);
    finding.remarks().for_each(|(place, text)| label(LabelStyle::Secondary, place, text));
    let stacks = match finding.store {
        Some(store) => [call_stack("the store", store), call_stack("the load", finding.place)],
        None => [call_stack("this", finding.place), None],
    };
    let help = finding.help.as_ref().map(|help| format!("help: {help}"));
    for note in stacks.iter().chain([&finding.consequence, &help]).flatten() {
        snippet.note(note);
    }
    let mut out = snippet.draw(palette);
    if let Some(found) = finding.witness {
        let timeline = witness::timeline(finding.place.sources, found);
        out.extend(
            b"  Witness: a run on x86, whose steps marked * cannot happen without the buffer\n",
        );
        timeline.lines().for_each(|line| out.extend(format!("    {line}\n").bytes()));
        out.push(b'\n');
    }
    out
}

fn call_stack(what: &str, place: Place) -> Option<String> {
    let calls = place.callers().map(|(call, function)| {
        let line =
            format!("called from `{function}` at {}:{}", call.path().display(), call.span.line);
        format!("\n  {}", printable_line(&line))
    });
    let calls = Some(calls.collect::<String>()).filter(|calls| !calls.is_empty())?;
    Some(format!("{what} is in `{}`{calls}", place.function()?))
}

pub fn failure(failure: &Failure, palette: Palette) -> Vec<u8> {
    let message = failure.message.trim_end();
    let message = match (&failure.path, &failure.quote) {
        (Some(path), None) => format!("{}: {message}", printable_line(&path.to_string_lossy())),
        _ => message.to_owned(),
    };
    let mut snippet = Snippet::new(Severity::Error, None, &message);
    if let (Some(path), Some(quote)) = (&failure.path, &failure.quote) {
        snippet.label(LabelStyle::Primary, path, quote, "");
    }
    if let Some(help) = &failure.help {
        snippet.note(&format!("help: {help}"));
    }
    snippet.draw(palette)
}
