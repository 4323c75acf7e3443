//! What a front end could not model, and what it takes for granted.

use crate::source::Span;

/// A construct that the program does not cover. With one, the verdict is never `robust`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Gap {
    pub span: Span,
    pub reason: String,
}

/// Something that a proof takes for granted. `docs/verdicts.md` explains each.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Assumption {
    PlainAccessesDoNotRace,
    TicketsSuffice,
}

impl Assumption {
    pub fn describe(self) -> &'static str {
        match self {
            Self::PlainAccessesDoNotRace => "plain accesses do not race, unless that is evident",
            Self::TicketsSuffice => {
                "fewer threads wait at a ticket lock than its counters have values"
            }
        }
    }
}
