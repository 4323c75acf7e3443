//! The error that every reader returns for bad input.

use std::fmt;
use std::path::PathBuf;

use super::Span;

/// Why an input cannot be read, and where.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct InputError {
    pub message: String,
    pub span: Option<Span>,
    /// The file that `span` lies in, when it is not the one being read.
    pub path: Option<PathBuf>,
    pub help: Option<String>,
}

impl InputError {
    /// An error about the file as a whole.
    pub fn new(message: impl Into<String>) -> Self {
        Self { message: message.into(), span: None, path: None, help: None }
    }

    pub fn at(span: Span, message: impl Into<String>) -> Self {
        Self { span: Some(span), ..Self::new(message) }
    }

    #[must_use]
    pub fn with_help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }
}

impl fmt::Display for InputError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.span {
            Some(span) => write!(f, "line {}: {}", span.line, self.message),
            None => f.write_str(&self.message),
        }
    }
}

impl std::error::Error for InputError {}
