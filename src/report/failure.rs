//! Why a file, or the whole run, has no result.

use std::io;
use std::path::{Path, PathBuf};

use codespan_reporting::diagnostic::{LabelStyle, Severity};

use super::printable::printable_line;
use super::snippet::{Palette, Quote, Snippet};
use crate::source::{InputError, MarkedLine, Position, Source};

/// An error that carries all that is needed to print it. It leads to exit code 2, unless it is
/// only a warning about the run.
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
            let position = Position::new(&*source.path, span);
            let line = line.map(|line| MarkedLine::new(line, &position));
            Box::new(Quote::new(position, line))
        });
        let failure = Self::from(error).in_file(&source.path);
        let help = failure.help.or_else(|| lookalike(quote.as_ref()?.first_marked()?));
        Self { quote: quote.or(failure.quote), help, ..failure }
    }

    /// `None` when no file is to blame.
    pub fn position(&self) -> Option<Position> {
        let path = self.path.as_deref()?;
        Some(self.quote.as_ref().map_or_else(|| Position::of_file(path), |it| it.position.clone()))
    }

    pub fn draw_error(&self, palette: Palette) -> Vec<u8> {
        self.draw(Severity::Error, palette)
    }

    pub fn draw_warning(&self, palette: Palette) -> Vec<u8> {
        self.draw(Severity::Warning, palette)
    }

    fn draw(&self, severity: Severity, palette: Palette) -> Vec<u8> {
        let message = self.message.trim_end();
        let message = match (&self.path, &self.quote) {
            (Some(path), None) => format!("{}: {message}", printable_line(&path.to_string_lossy())),
            _ => message.to_owned(),
        };
        let mut snippet = Snippet::new(severity, None, &message);
        if let (Some(_), Some(quote)) = (&self.path, &self.quote) {
            snippet.label(LabelStyle::Primary, quote, "");
        }
        if let Some(help) = &self.help {
            snippet.note(&format!("help: {help}"));
        }
        snippet.draw(palette)
    }

    /// Names the file, unless one is named already.
    #[must_use]
    pub fn in_file(mut self, path: &Path) -> Self {
        if self.path.is_none() {
            self.path = Some(path.to_owned());
            self.quote.iter_mut().for_each(|quote| quote.position.path = path.into());
        }
        self
    }

    #[must_use]
    pub fn with_help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }
}

/// Text that was pasted from a page or a chat has characters that look right and are not.
fn lookalike(character: char) -> Option<String> {
    let (what, plain) = match character {
        '“' | '”' | '„' | '‘' | '’' => ("a typographic quote", "a straight one"),
        _ if character.is_whitespace() && !character.is_ascii() => {
            ("a special space", "a plain one")
        }
        _ => return None,
    };
    Some(format!("this is {what} (U+{:04X}); type {plain}", u32::from(character)))
}

impl From<InputError> for Failure {
    fn from(error: InputError) -> Self {
        let span = error.span.filter(|span| span.line > 0);
        let position = span.map(|span| Position::new(error.path.clone().unwrap_or_default(), span));
        Self {
            message: error.message,
            path: error.path,
            quote: position.map(|position| Box::new(Quote::new(position, None))),
            help: error.help,
        }
    }
}
