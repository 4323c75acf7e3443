//! Why a file, or the whole run, has no result.

use std::io;
use std::path::{Path, PathBuf};

use super::position::Position;
use super::snippet::Quote;
use super::sources::MarkedLine;
use crate::source::{InputError, Source};

/// An error that carries all that is needed to print it. It leads to exit code 2.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Failure {
    pub message: String,
    pub path: Option<PathBuf>,
    /// Where in `path`.
    pub quote: Option<Box<Quote>>,
    pub help: Option<String>,
}

impl Failure {
    /// A message of several lines, such as a compiler's, is printed as it is.
    pub fn new(message: impl Into<String>) -> Self {
        Self { message: message.into(), path: None, quote: None, help: None }
    }

    /// `action` says what could not be done.
    pub fn io(action: &str, error: &io::Error) -> Self {
        let cause = error.to_string();
        let cause = cause.split(" (os error").next().unwrap_or(&cause);
        Self::new(format!("{action}: {cause}"))
    }

    /// A reader's error, with the line that it points to.
    pub fn in_source(source: &Source, error: InputError) -> Self {
        let here = error.path.as_ref().is_none_or(|path| *path == source.path);
        let quote = error.span.filter(|span| here && span.line > 0).map(|span| {
            let line = source.text.lines().nth(span.line as usize - 1);
            Box::new(Quote::new(span, line.map(|line| MarkedLine::new(line, span))))
        });
        let failure = Self::from(error).in_file(&source.path);
        Self { quote: quote.or(failure.quote), ..failure }
    }

    /// `None` when no file is to blame.
    pub fn position(&self) -> Option<Position<'_>> {
        let path = self.path.as_deref()?;
        Some(match &self.quote {
            Some(quote) => Position { path, line: quote.line, column: quote.column },
            None => Position::of_file(path),
        })
    }

    /// Names the file, unless one is named already.
    #[must_use]
    pub fn in_file(self, path: &Path) -> Self {
        Self { path: self.path.or_else(|| Some(path.to_owned())), ..self }
    }

    #[must_use]
    pub fn with_help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }
}

impl From<InputError> for Failure {
    fn from(error: InputError) -> Self {
        let span = error.span.filter(|span| span.line > 0);
        Self {
            message: error.message,
            path: error.path,
            quote: span.map(|span| Box::new(Quote::new(span, None))),
            help: error.help,
        }
    }
}
