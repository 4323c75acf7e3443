//! Standard output and standard error.

use std::env;
use std::io::{self, ErrorKind, IsTerminal, Write};

use super::status::Status;
use crate::report::{Failure, Palette, printable};
use crate::source::Source;

/// Writes bytes to standard output as they are. A closed pipe ends the run without a message.
pub fn print(bytes: impl AsRef<[u8]>) -> Result<(), Failure> {
    let mut stdout = io::stdout().lock();
    match stdout.write_all(bytes.as_ref()).and_then(|()| stdout.flush()) {
        Ok(()) => Ok(()),
        Err(error) if error.kind() == ErrorKind::BrokenPipe => {
            std::process::exit(Status::Failed.code().into())
        }
        Err(error) => Err(Failure::io("cannot write to standard output", &error)),
    }
}

/// Writes text that quotes the user's files to standard output, with control characters
/// neutralised.
pub fn print_text(text: &str) -> Result<(), Failure> {
    print(printable(text).as_bytes())
}

/// Writes the content of a file to standard output. A file or a pipe gets the exact bytes, but a
/// terminal must not obey the control characters in them.
pub fn print_file(bytes: &[u8]) -> Result<(), Failure> {
    if io::stdout().is_terminal() {
        let decoded = Source::decode("", bytes.to_vec())?;
        print_text(&decoded.text.replace("\r\n", "\n"))
    } else {
        print(bytes)
    }
}

/// Writes one line to standard error, with control characters neutralised.
pub fn note(message: impl AsRef<str>) {
    print_to_stderr(format!("{}\n", printable(message.as_ref())).as_bytes());
}

/// Writes an error to standard error, with its place in the source.
pub fn print_failure(failure: &Failure) {
    print_to_stderr(&failure.draw_error(palette(&io::stderr())));
}

pub fn print_warning(warning: &Failure) {
    print_to_stderr(&warning.draw_warning(palette(&io::stderr())));
}

fn print_to_stderr(bytes: &[u8]) {
    // If this fails, nothing is left to say so on.
    let _ = io::stderr().write_all(bytes);
}

/// Colour only on a terminal, and never against `NO_COLOR`.
pub fn palette(stream: &impl IsTerminal) -> Palette {
    let declined = env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty())
        || env::var_os("TERM").is_some_and(|term| term == "dumb");
    if stream.is_terminal() && !declined { Palette::Colour } else { Palette::Plain }
}
