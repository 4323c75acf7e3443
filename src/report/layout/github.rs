//! Workflow commands, which GitHub Actions shows as annotations on a pull request.

use super::paragraph;
use crate::report::entry::Entry;
use crate::report::position::Position;
use crate::report::printable;
use crate::report::rules::Level;

pub fn annotations(entry: &Entry) -> String {
    let mut out = String::new();
    if let Some(failure) = entry.failure {
        let position = failure.position().unwrap_or(Position::of_file(entry.path));
        out += &command("error", position, "fencelint", &failure.message);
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

fn command(name: &str, position: Position, title: &str, text: &str) -> String {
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
