//! Tests of the three text formats, and what other modules' tests share with them.

mod automata;
mod fences;
pub mod generate;
mod litmus;
pub mod traces;
mod tso;

use super::Format;
use crate::program::Program;
use crate::source::Source;

impl Format {
    /// The program of a text that must be valid.
    pub fn program(self, text: &str) -> Program {
        self.parse(&Source::from_text("test", text)).unwrap_or_else(|e| panic!("{e} in\n{text}"))
    }

    /// Checks that each text is refused, with an error whose line and message contain the other.
    fn refuses(self, cases: &[(&str, &str)]) {
        for (text, expected) in cases {
            let error = self.parse(&Source::from_text("test", *text)).err().map(|e| e.to_string());
            let start: String = text.chars().take(200).collect();
            assert!(error.as_ref().is_some_and(|e| e.contains(expected)), "{error:?} for {start}");
        }
    }

    /// The text with a fence at each site that starts on one of the lines.
    fn fenced_on_lines(self, text: &str, lines: &[u32]) -> String {
        let program = self.program(text);
        let sites = program.points.iter().filter_map(|point| point.fence_site);
        let sites: Vec<_> = sites.filter(|site| lines.contains(&site.line)).collect();
        self.insert_fences(&Source::from_text("test", text), &sites)
    }
}
