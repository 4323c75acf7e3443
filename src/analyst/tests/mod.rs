mod engines;
mod lints;
mod reference;
mod relations;

use crate::frontend::Format;
use crate::program::Program;
use crate::source::Source;

fn automata(text: &str) -> Program {
    Format::Automata.parse(&Source::from_text("test.txt", text)).unwrap()
}
