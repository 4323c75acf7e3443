//! The report for people.

use codespan_reporting::diagnostic::{LabelStyle, Severity};

use super::printable::printable_line;
use super::snippet::Snippet;
use super::{Failure, Palette};

pub fn failure(failure: &Failure, palette: Palette) -> Vec<u8> {
    let mut snippet = match (&failure.path, &failure.quote) {
        (Some(path), None) => {
            let path = path.to_string_lossy();
            let message = format!("{}: {}", printable_line(&path), failure.message.trim_end());
            Snippet::new(Severity::Error, None, &message)
        }
        _ => Snippet::new(Severity::Error, None, failure.message.trim_end()),
    };
    if let (Some(path), Some(quote)) = (&failure.path, &failure.quote) {
        snippet.label(LabelStyle::Primary, path, quote, "");
    }
    if let Some(help) = &failure.help {
        snippet.note(&format!("help: {help}"));
    }
    snippet.draw(palette)
}
