//! Joins the drafts of a report. What matters most comes first, and the rest is held back.

use std::collections::hash_map::Entry;

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use super::failure::Failure;
use super::printable::printable_line;
use super::render::{
    Block, Draft, LowRiskStores, ReportFormat, Section, Style, github, json, risk_name, sarif,
};
use super::summary::{Summary, Tally};
use crate::lints::rule::Rule;
use crate::sorted::Sort;

const ABOUT_FAIL_ON: &str = "To let low-risk pairs pass, use `--fail-on high-risk`, or \
                             `fail-on = \"high-risk\"` in fencelint.toml.\n";

pub struct Report {
    style: Style,
    ready: Vec<u8>,
    held: Vec<Block>,
    /// How many blocks came up for printing, with those that a limit left out.
    blocks: usize,
    /// What stands for each block that is printed only once.
    repeats: FxHashMap<Vec<u8>, String>,
    low_risk: LowRiskStores,
    footnotes: IndexSet<String>,
    summary: Summary,
}

/// What is known only at the end of a run.
pub struct Closing<'a> {
    pub rules: &'a [Rule<'a>],
    pub failures: &'a [Failure],
    /// About the configuration and the baseline, rather than about any program.
    pub warnings: &'a [Failure],
}

impl Report {
    pub fn new(style: Style) -> Self {
        let opening = match style.format {
            ReportFormat::Json => json::OPENING,
            ReportFormat::Sarif => sarif::OPENING,
            _ => "",
        };
        Self {
            style,
            ready: opening.into(),
            held: Vec::new(),
            blocks: 0,
            repeats: FxHashMap::default(),
            low_risk: LowRiskStores::default(),
            footnotes: IndexSet::new(),
            summary: Summary::default(),
        }
    }

    pub fn add(&mut self, draft: Draft) {
        self.summary += draft.summary;
        self.low_risk.merge(draft.low_risk);
        self.footnotes.extend(draft.footnotes);
        for block in draft.blocks {
            if block.section == Section::Urgent { self.write(block) } else { self.held.push(block) }
        }
    }

    /// The bytes that can be printed now. The caller takes them out.
    pub fn ready(&mut self) -> &mut Vec<u8> {
        &mut self.ready
    }

    pub fn finish(mut self, closing: &Closing) -> Vec<u8> {
        let mut held = std::mem::take(&mut self.held);
        if !self.low_risk.is_empty() {
            let bytes = self.low_risk.draw().into();
            held.push(Block { section: Section::LowRisk, bytes, repeat: None });
        }
        held.order_by_key(|block| block.section);
        held.into_iter().for_each(|block| self.write(block));
        let Closing { rules, failures, warnings } = *closing;
        let end = match self.style.format {
            ReportFormat::Text | ReportFormat::Concise => self.closing_for_people(),
            ReportFormat::Json => json::closing(&self.summary, self.style.statistics, warnings),
            ReportFormat::Sarif => sarif::closing(rules, failures, warnings, self.blocks),
            ReportFormat::Github => {
                let warnings =
                    warnings.iter().map(|it| github::problem("warning", it, ".".as_ref()));
                format!("{}{}\n", warnings.collect::<String>(), self.summary)
            }
        };
        self.ready.extend(end.bytes());
        self.ready
    }

    fn write(&mut self, Block { bytes, repeat, .. }: Block) {
        self.blocks += 1;
        match self.style.format {
            ReportFormat::Sarif if self.blocks > sarif::MAX_RESULTS => return,
            ReportFormat::Json | ReportFormat::Sarif if self.blocks > 1 => {
                self.ready.extend(b",\n")
            }
            _ => {}
        }
        let Some(repeat) = repeat else { return self.ready.extend(bytes) };
        match self.repeats.entry(bytes) {
            Entry::Occupied(first) => self.ready.extend(first.get().bytes()),
            Entry::Vacant(new) => {
                self.ready.extend(new.key());
                new.insert(repeat);
            }
        }
    }

    fn closing_for_people(&self) -> String {
        let footnotes = self.footnotes.iter().map(|it| format!("note: {}\n", printable_line(it)));
        let mut text: String = footnotes.collect();
        if self.style.statistics {
            text.extend(self.summary.statistics().iter().map(|Tally { rule, risk, count }| {
                let risk = risk.map(|risk| format!(" ({} risk)", risk_name(risk)));
                format!("{count:6}  {rule}{}\n", risk.unwrap_or_default())
            }));
        }
        if self.summary.fails_on_low_risk && self.style.format == ReportFormat::Text {
            text += ABOUT_FAIL_ON;
        }
        if !self.style.quiet {
            text += &format!("{}\n", self.summary);
        }
        text
    }
}
