//! One thing to tell the user. It needs no program to be printed, and so can be cached.

mod place;
mod witness;

pub use place::{Frame, Locator, Place};
pub use witness::{Action, Event, Witness};

use serde::{Deserialize, Serialize};

use super::analyst;
use super::rule::{Level, Rule};
use crate::check::Risk;
use crate::source::Position;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Finding {
    pub rule: String,
    pub level: Level,
    pub message: String,
    /// For a pair, the load.
    pub place: Place,
    /// For a pair, the store that the load may overtake. A caller's own store has no cell.
    pub store: Option<Place>,
    /// For a pair in compiled code.
    pub risk: Option<Risk>,
    pub evidence: Vec<String>,
    /// For a pair, the other threads' accesses come first.
    pub related: Vec<Remark>,
    /// What goes wrong.
    pub consequence: Option<String>,
    /// The cure.
    pub help: Option<String>,
    pub witness: Option<Witness>,
    /// Whether this is a part of the proof that was left open: a reason for `unknown`.
    pub open: bool,
}

/// A place, and what it has to do with a finding.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Remark {
    pub place: Place,
    pub text: String,
    /// Where `text` is a general explanation, the few words that stand for it.
    pub brief: Option<String>,
}

impl Finding {
    pub fn new(rule: Rule, place: Place, message: impl Into<String>) -> Self {
        Self {
            rule: rule.id.to_owned(),
            level: rule.level,
            message: message.into(),
            place,
            store: None,
            risk: None,
            evidence: Vec::new(),
            related: Vec::new(),
            consequence: None,
            help: None,
            witness: None,
            open: false,
        }
    }

    #[must_use]
    pub fn with_help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    /// There is a `locator` if the rules asked for steps.
    pub fn of_lint(locator: Option<&Locator>, found: analyst::Finding) -> Self {
        let place = |at: &analyst::Place| {
            let analyst::Site { position, function, step } = at.site.clone();
            match locator.zip(step) {
                Some((locator, step)) => locator.step(step).within_wrappers(),
                None => Place::in_frame(Frame { position, function }),
            }
        };
        let remark = |at| Remark { place: place(&at), text: at.label, brief: None };
        Self {
            related: found.related.into_iter().map(remark).collect(),
            help: found.help,
            ..Self::new(found.lint.into(), place(&found.place), found.message)
        }
    }

    pub fn is_low_risk(&self) -> bool {
        self.risk == Some(Risk::Low)
    }

    /// Its own place, and for a pair the store's.
    pub fn places(&self) -> impl Iterator<Item = &Place> {
        std::iter::once(&self.place).chain(&self.store)
    }

    /// Where the finding lies: its places, and the calls that lead to or from either.
    pub fn anchors(&self) -> impl Iterator<Item = &Position> {
        let frames = self.places().flat_map(|place| {
            std::iter::once(place.frame()).chain(place.callers()).chain(place.wrappers())
        });
        frames.map(|frame| &frame.position)
    }
}
