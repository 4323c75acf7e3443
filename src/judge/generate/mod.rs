//! Seeded random programs, as source text, small enough to judge.

mod automata;
mod grammar;
mod idioms;
mod structured;

use fastrand::Rng;

use crate::formats::Format;
use crate::program::{Flow, Notion, Program};
use crate::prove::proof;
use crate::source::{InputError, Source};

/// How many programs may be drawn in search of one that is not plainly robust.
const DRAWS: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    /// Every construct, in both languages.
    Any,
    /// Programs that make claims about what they read.
    WithAsserts,
}

/// A program's text, one statement a line.
#[derive(Clone, Debug)]
pub struct Sample {
    format: Format,
    pub lines: Vec<String>,
}

impl Sample {
    pub fn text(&self) -> String {
        self.lines.join("\n") + "\n"
    }

    pub fn parse(&self) -> Result<Program, InputError> {
        self.format.parse(&Source::from_text("random", self.text()))
    }
}

impl Family {
    /// Prefers programs that control flow and conflicts alone do not prove robust.
    pub(super) fn sample(self, seed: u64) -> (Sample, Program) {
        let mut rng = Rng::with_seed(seed);
        // Some programs are taken as they come, to test that first stage too.
        let mut draws = if rng.u8(..6) == 0 { 1 } else { DRAWS };
        loop {
            let sample = self.draw(&mut rng);
            let program = sample
                .parse()
                .unwrap_or_else(|error| panic!("seed {seed}: {error}\n{}", sample.text()));
            draws -= 1;
            let flow = Flow::of(&program);
            if draws == 0 || !proof::by_structure(&program, &flow, Notion::Trace).open.is_empty() {
                return (sample, program);
            }
        }
    }

    fn draw(self, rng: &mut Rng) -> Sample {
        let asserts = self == Self::WithAsserts;
        if !asserts && rng.u8(..6) == 0 {
            Sample { format: Format::Automata, lines: automata::draw(rng) }
        } else {
            Sample { format: Format::Tso, lines: structured::draw(rng, asserts) }
        }
    }
}

fn pick<T: Copy>(rng: &mut Rng, options: &[T]) -> T {
    options[rng.usize(..options.len())]
}
