//! One thing to tell the user, in a form that every layout can print.

use std::path::Path;

use super::Sources;
use super::fingerprint::Fingerprint;
use super::position::Position;
use super::rules::{self, Level, Rule};
use super::sources::MarkedLine;
use crate::check::{Assessment, Risk};
use crate::lints::analyst;
use crate::program::{Detail, Frame, Gap, Program, StepId};
use crate::search::machine::Witness;
use crate::source::Span;

/// A span of a checked program, with its text and the step there.
#[derive(Clone, Copy)]
pub struct Place<'a> {
    pub sources: &'a Sources<'a>,
    pub span: Span,
    pub step: Option<StepId>,
}

impl<'a> Place<'a> {
    pub fn at(sources: &'a Sources<'a>, span: Span) -> Self {
        Self { sources, span, step: None }
    }

    pub fn of_step(sources: &'a Sources<'a>, step: StepId) -> Self {
        Self { sources, span: sources.program.steps[step].origin.span, step: Some(step) }
    }

    pub fn program(self) -> &'a Program {
        self.sources.program
    }

    pub fn path(self) -> &'a Path {
        self.sources.path(self.span.file)
    }

    pub fn position(self) -> Position<'a> {
        Position::of(self.program(), self.span)
    }

    pub fn line(self) -> Option<MarkedLine<'a>> {
        self.sources.marked_line(self.span)
    }

    /// The column just after this place.
    pub fn end_column(self) -> Option<u32> {
        let line = self.line().filter(|_| self.span.column > 0)?;
        Some(self.span.column + line.text().chars().count() as u32)
    }

    pub fn thread(self) -> Option<&'a str> {
        let program = self.program();
        Some(program.name(program.threads[program.thread_of(self.step?)].name))
    }

    pub fn function(self) -> Option<&'a str> {
        Some(self.program().name(self.detail()?.function?))
    }

    /// What is accessed here, as the user would write it.
    pub fn cell(self) -> Option<String> {
        self.program().accessed_name(self.step?)
    }

    /// The calls that lead here, innermost first, each with the function that makes it.
    pub fn callers(self) -> impl Iterator<Item = (Self, &'a str)> {
        let frames = self.detail().into_iter().flat_map(|detail| &detail.callers);
        frames.map(move |&Frame { span, function }| {
            (Self::at(self.sources, span), self.program().name(function))
        })
    }

    /// The first frame that lies in no wrapper.
    pub fn in_users_function(self) -> Position<'a> {
        let wrappers = self.detail().map_or(0, |detail| detail.wrappers);
        self.with_callers().nth(wrappers).unwrap_or(self).position()
    }

    /// This place, and then the calls that lead to it.
    fn with_callers(self) -> impl Iterator<Item = Self> {
        std::iter::once(self).chain(self.callers().map(|(call, _)| call))
    }

    fn detail(self) -> Option<&'a Detail> {
        self.program().detail(self.step?)
    }
}

/// A place, and what it has to do with a finding.
pub struct Remark<'a> {
    pub place: Place<'a>,
    pub text: String,
}

/// Why a finding does not fail the run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(tag = "by", rename_all = "kebab-case")]
pub enum Suppression<'a> {
    Waiver { reason: &'a str },
    Baseline,
}

pub struct Finding<'a> {
    pub rule: &'a str,
    pub level: Level,
    pub message: String,
    /// For a pair, the load.
    pub place: Place<'a>,
    /// What to write under `place`.
    pub label: &'static str,
    /// For a pair, the store that the load may overtake.
    pub store: Option<Place<'a>>,
    /// The stores of further low-risk pairs on the same load.
    pub other_stores: Vec<Place<'a>>,
    pub assessment: Option<&'a Assessment>,
    /// For a pair, the other threads' accesses come first.
    pub related: Vec<Remark<'a>>,
    /// What goes wrong.
    pub consequence: Option<String>,
    /// The cure.
    pub help: Option<String>,
    pub witness: Option<&'a Witness>,
    /// Whether this is a part of the proof that was left open: a reason for `unknown`.
    pub open: bool,
    pub fingerprint: Fingerprint,
    pub suppression: Option<Suppression<'a>>,
}

impl<'a> Finding<'a> {
    pub fn new(rule: Rule<'a>, place: Place<'a>, message: impl Into<String>) -> Self {
        Self {
            rule: rule.id,
            level: rule.level,
            message: message.into(),
            place,
            label: "",
            store: None,
            other_stores: Vec::new(),
            assessment: None,
            related: Vec::new(),
            consequence: None,
            help: None,
            witness: None,
            open: false,
            fingerprint: Fingerprint::default(),
            suppression: None,
        }
    }

    pub fn is_low_risk(&self) -> bool {
        self.assessment.is_some_and(|assessment| assessment.risk == Risk::Low)
    }

    #[must_use]
    pub fn with_help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    pub fn of_gap(sources: &'a Sources<'a>, gap: &Gap) -> Self {
        let place = Place::at(sources, gap.span);
        Self { open: true, ..Self::new(rules::UNSUPPORTED, place, &gap.reason) }
    }

    pub fn of_needless_fence(sources: &'a Sources<'a>, fence: StepId) -> Self {
        let message = "the program is robust on x86 without this fence";
        Self::new(rules::NEEDLESS_FENCE, Place::of_step(sources, fence), message)
            .with_help("keep it if the compiler or another processor needs it")
    }

    pub fn of_lint(sources: &'a Sources<'a>, found: analyst::Finding<'a>) -> Self {
        let place = |at: &analyst::Place| Place { sources, span: at.span, step: at.step };
        let related = found.related.into_iter();
        Self {
            related: related.map(|at| Remark { place: place(&at), text: at.label }).collect(),
            help: found.help,
            ..Self::new(found.lint.into(), place(&found.place), found.message)
        }
    }

    /// Where the finding lies: its place, its store, and the calls that lead to either.
    pub fn anchors(&self) -> impl Iterator<Item = Place<'a>> + use<'a> {
        self.place.with_callers().chain(self.store.into_iter().flat_map(Place::with_callers))
    }

    /// The store, and then the related places.
    pub fn remarks(&self) -> impl Iterator<Item = (Place<'a>, &str)> {
        let store = self.store.map(|store| (store, "this store may wait in the store buffer"));
        store.into_iter().chain(self.related.iter().map(|remark| (remark.place, &*remark.text)))
    }
}
