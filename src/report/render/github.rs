//! Workflow commands, which GitHub Actions shows as annotations on a pull request.

use std::path::Path;

use super::wording::{paragraph, risk_name};
use crate::lints::rule::Level;
use crate::report::entry::{Entry, Group};
use crate::report::failure::Failure;
use crate::report::printable::printable;
use crate::source::Position;

pub fn annotation(group: &Group, entry: &Entry) -> String {
    let found = group.first;
    let name = match found.level {
        Level::Note => "notice",
        level => level.name(),
    };
    let risk = found.risk.map(|risk| format!(", {} risk", risk_name(risk)));
    let title = format!("fencelint ({}{})", found.rule, risk.unwrap_or_default());
    command(name, found.place.position(), &title, &paragraph(group, entry))
}

/// An error or a warning, which is about `path` unless it names a file itself.
pub fn problem(name: &str, failure: &Failure, path: &Path) -> String {
    let position = failure.position().unwrap_or_else(|| Position::of_file(path));
    command(name, &position, "fencelint", &failure.message)
}

fn command(name: &str, position: &Position, title: &str, text: &str) -> String {
    let file = escape_property(&position.bare_path().to_string_lossy());
    let within = match (position.line, position.column) {
        (0, _) => String::new(),
        (line, 0) => format!(",line={line}"),
        (line, column) => format!(",line={line},col={column}"),
    };
    let (title, text) = (escape_property(title), escape_data(text));
    format!("::{name} file={file}{within},title={title}::{text}\n")
}

fn escape_data(text: &str) -> String {
    printable(&text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A")).into_owned()
}

fn escape_property(text: &str) -> String {
    escape_data(text).replace(':', "%3A").replace(',', "%2C")
}
