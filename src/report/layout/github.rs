//! Workflow commands, which GitHub Actions shows as annotations on a pull request.

use std::path::Path;

use super::paragraph;
use crate::report::entry::Entry;
use crate::report::printable;
use crate::report::rules::Level;

pub fn annotations(entry: &Entry) -> String {
    let mut out = String::new();
    if let Some(failure) = entry.failure {
        let position = failure.quote.as_ref().map(|quote| (quote.line, quote.column));
        let (line, column) = position.unwrap_or_default();
        let path = failure.path.as_deref().unwrap_or(entry.path);
        out += &command("error", (path, line, column), "fencelint", &failure.message);
    }
    for finding in entry.active_findings() {
        let name = match finding.level {
            Level::Note => "notice",
            level => level.name(),
        };
        let title = format!("fencelint ({})", finding.rule);
        out += &command(name, finding.place.position(), &title, &paragraph(finding, entry));
    }
    out
}

fn command(name: &str, (path, line, column): (&Path, u32, u32), title: &str, text: &str) -> String {
    let file = escape_property(&path.strip_prefix(".").unwrap_or(path).to_string_lossy());
    let position = match (line, column) {
        (0, _) => String::new(),
        (_, 0) => format!(",line={line}"),
        _ => format!(",line={line},col={column}"),
    };
    let (title, text) = (escape_property(title), escape_data(text));
    format!("::{name} file={file}{position},title={title}::{text}\n")
}

fn escape_data(text: &str) -> String {
    printable(&text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A")).into_owned()
}

fn escape_property(text: &str) -> String {
    escape_data(text).replace(':', "%3A").replace(',', "%2C")
}
