//! One line for each finding, as compilers print them and editors read them.

use super::wording::risk_name;
use crate::report::entry::{Entry, Group};
use crate::report::printable::printable_line;
use crate::report::summary::counted;

pub fn line(group: &Group, _: &Entry) -> String {
    let found = group.first;
    let at = found.place.position();
    let (path, line, column) = (at.path.display(), at.line.max(1), at.column.max(1));
    let (level, rule, message) = (found.level.name(), &found.rule, &found.message);
    let mut text = format!("{path}:{line}:{column}: {level}[{rule}]: {message}");
    text.extend(found.store.as_ref().map(|store| format!(" at {}", store.position())));
    if !group.others.is_empty() {
        text += &format!(", and {}", counted(group.others.len(), "more store"));
    }
    text.extend(found.risk.map(|risk| format!(" ({} risk)", risk_name(risk))));
    text.extend(found.dependency.as_ref().map(|name| format!(" (in the dependency `{name}`)")));
    printable_line(&text).into_owned() + "\n"
}
