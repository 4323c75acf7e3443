//! The report of `prove`, as text and as JSON. `docs/abstraction.md` lists the fields.

use std::borrow::Cow;
use std::path::Path;

use codespan_reporting::diagnostic::{LabelStyle, Severity};
use serde::Serialize;

use super::havocs;
use super::printable::printable;
use super::snippet::{Palette, Quote, Snippet};
use super::witness;
use crate::abstraction::{Abstraction, Basis, Claim, Ruling, Shape};
use crate::lints::finding::{Locator, Witness};
use crate::program::Program;
use crate::search::machine::{Action, Event};
use crate::source::{Sources, Span};

/// The text shows at most this many havocs with an assert. The JSON lists all.
const MAX_HAVOCS_SHOWN: usize = 12;

/// A diagnostic for each assert, and a line that sums them up.
pub fn text(
    program: &Program,
    sources: &Sources,
    path: &Path,
    claims: &[Claim],
    palette: Palette,
) -> Vec<u8> {
    let (mut out, locator) = (Vec::new(), Locator::new(program));
    for claim in claims {
        out.extend(diagnostic(&locator, sources, claim).draw(palette));
        if let Ruling::Fails(run) = &claim.ruling {
            // Other asserts may fail on the way there.
            let fails =
                |it: &Event| it.action == Action::AssertFails && claim.steps.contains(&it.step);
            let last = run.events.iter().rposition(fails);
            let timeline =
                witness::failure_timeline(sources, &Witness::of_run(&locator, run), last);
            out.extend(printable(&timeline).bytes().chain([b'\n']));
        }
    }
    let Summary { proved, fails, unknown } = Summary::of(claims);
    let summary = match claims.len() {
        0 => "there is no assert to prove; `fencelint check` looks for missing fences".to_owned(),
        _ => format!("{proved} proved, {fails} failed, {unknown} unknown"),
    };
    out.extend(printable(&format!("{}: {summary}\n", path.display())).bytes());
    out
}

fn diagnostic(locator: &Locator, sources: &Sources, claim: &Claim) -> Snippet {
    let (severity, message) = match claim.ruling {
        Ruling::Proved(..) => (Severity::Note, "this assert is proved on TSO"),
        Ruling::Fails(_) => (Severity::Error, "this assert fails on TSO"),
        Ruling::Unknown(_) => (Severity::Warning, "it is unknown whether this assert holds on TSO"),
    };
    let mut snippet = Snippet::new(severity, None, message);
    let mut label = |style, span: Span, text: &str| {
        snippet.label(style, &Quote::read(&locator.position(span), sources), text);
    };
    label(LabelStyle::Primary, claim.span, "");
    let notes = match &claim.ruling {
        Ruling::Proved(basis, abstraction) => {
            let program = &abstraction.program;
            for &read in abstraction.havocs.keys().take(MAX_HAVOCS_SHOWN) {
                let text = format!("weakened to `{}`", havocs::statement(program, read));
                label(LabelStyle::Secondary, program.steps[read].origin.span, &text);
            }
            let hidden = abstraction.havocs.len().saturating_sub(MAX_HAVOCS_SHOWN);
            let more = (hidden > 0)
                .then(|| format!("and {hidden} more weakened, which `--format json` lists"));
            let assumptions = abstraction.assumptions.iter();
            let assumptions = assumptions.map(|assumed| format!("assuming: {assumed}"));
            more.into_iter().chain([argument(*basis, abstraction)]).chain(assumptions).collect()
        }
        Ruling::Fails(_) => Vec::new(),
        Ruling::Unknown(reasons) => reasons.iter().map(|why| format!("reason: {why}")).collect(),
    };
    notes.iter().for_each(|note| snippet.note(note));
    snippet
}

fn argument(basis: Basis, abstraction: &Abstraction) -> String {
    let subject = if abstraction.havocs.is_empty() { "the" } else { "the weakened" };
    let ground = match basis {
        Basis::Invariants => "its invariants imply the assert",
        Basis::Search => "the assert holds in all its sequentially consistent states",
    };
    format!("{subject} program is robust, and {ground}")
}

pub fn json(program: &Program, path: &Path, claims: &[Claim]) -> String {
    let asserts = claims.iter().map(|claim| JsonAssert::of(program, claim)).collect();
    let report = JsonReport {
        version: 1,
        path: path.to_string_lossy(),
        asserts,
        summary: Summary::of(claims),
    };
    serde_json::to_string(&report).expect("every key is a string") + "\n"
}

#[derive(Default, Serialize)]
struct Summary {
    proved: usize,
    fails: usize,
    unknown: usize,
}

impl Summary {
    fn of(claims: &[Claim]) -> Self {
        let mut summary = Self::default();
        for claim in claims {
            match claim.ruling {
                Ruling::Proved(..) => summary.proved += 1,
                Ruling::Fails(_) => summary.fails += 1,
                Ruling::Unknown(_) => summary.unknown += 1,
            }
        }
        summary
    }
}

#[derive(Serialize)]
struct JsonReport<'a> {
    version: u32,
    path: Cow<'a, str>,
    asserts: Vec<JsonAssert<'a>>,
    summary: Summary,
}

#[derive(Serialize)]
struct JsonPlace<'a> {
    path: Cow<'a, str>,
    line: u32,
    column: u32,
}

impl<'a> JsonPlace<'a> {
    fn of(program: &'a Program, span: Span) -> Self {
        let path = program.files[span.file].to_string_lossy();
        Self { path, line: span.line, column: span.column }
    }
}

#[derive(Serialize)]
struct JsonAssert<'a> {
    #[serde(flatten)]
    place: JsonPlace<'a>,
    #[serde(flatten)]
    ruling: JsonRuling<'a>,
}

#[derive(Serialize)]
#[serde(tag = "result", rename_all = "lowercase")]
enum JsonRuling<'a> {
    Proved {
        by: &'static str,
        havocs: Vec<JsonHavoc<'a>>,
        assumptions: &'a [&'static str],
    },
    Fails {
        #[serde(serialize_with = "serialize_witness")]
        witness: Witness,
    },
    Unknown {
        reasons: &'a [String],
    },
}

fn serialize_witness<S: serde::Serializer>(run: &Witness, to: S) -> Result<S::Ok, S::Error> {
    witness::json(run).serialize(to)
}

#[derive(Serialize)]
struct JsonHavoc<'a> {
    #[serde(flatten)]
    place: JsonPlace<'a>,
    statement: String,
    unconstrained: bool,
}

impl<'a> JsonAssert<'a> {
    fn of(program: &'a Program, claim: &'a Claim) -> Self {
        let ruling = match &claim.ruling {
            Ruling::Proved(basis, abstraction) => {
                let havocs = abstraction.havocs.iter().map(|(&read, shape)| JsonHavoc {
                    place: JsonPlace::of(program, program.steps[read].origin.span),
                    statement: havocs::statement(&abstraction.program, read),
                    unconstrained: *shape == Shape::Any,
                });
                JsonRuling::Proved {
                    by: if *basis == Basis::Invariants { "invariants" } else { "search" },
                    havocs: havocs.collect(),
                    assumptions: &abstraction.assumptions,
                }
            }
            Ruling::Fails(run) => {
                JsonRuling::Fails { witness: Witness::of_run(&Locator::new(program), run) }
            }
            Ruling::Unknown(reasons) => JsonRuling::Unknown { reasons },
        };
        Self { place: JsonPlace::of(program, claim.span), ruling }
    }
}
