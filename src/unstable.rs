//! Single stages, for this project's benchmarks and fuzz targets. No part of the public API.

use std::path::Path;
use std::sync::Arc;

use crate::check::{self, Settings};
use crate::code;
use crate::code::summary::UnitFacts;
use crate::formats::Format;
use crate::lints::analyst::RuleSet;
use crate::lints::examine::Examined;
use crate::program::{Flow, Notion, Program};
use crate::prove::facts::{Access, Extraction};
use crate::prove::guards::Guards;
use crate::prove::invariants::{Analyses, Setting};
use crate::prove::rules::Derived;
use crate::source::Source;
use crate::toolchain::{Cache, CompileRecord};

pub struct Parsed {
    program: Program,
    flow: Flow,
}

pub struct Extracted(Extraction);

/// Reads a file of any kind that needs no compiler. A rule file is checked, and gives no program.
pub fn parse(file_name: &str, bytes: &[u8]) -> Option<Parsed> {
    let path = Path::new(file_name);
    let source = Source::decode(path, bytes.to_vec()).ok()?;
    let program = match Format::of_path(path) {
        Some(format) => format.parse(&source).ok()?,
        None if path.extension()? == "ll" => {
            code::inline::lower(
                &[code::Unit::new(path, code::IrText::in_memory(source.text))],
                &code::Options::default(),
                &code::inline::Slice::default(),
            )
            .ok()?
            .program
        }
        None => return RuleSet::load(&[source], &[]).ok().and(None),
    };
    Some(Parsed { flow: Flow::of(&program), program })
}

/// Runs the summary tier on IR, and gives the numbers of its pairs and of its events for rules.
pub fn summarise(bytes: &[u8]) -> Option<(usize, usize)> {
    let Source { path, text, .. } = Source::decode("input.ll", bytes.to_vec()).ok()?;
    let units = [code::Unit::new(path, code::IrText::in_memory(text))];
    let facts = [Arc::new(units[0].read(UnitFacts::of).ok()?.ok()?)];
    let options = code::Options::default();
    let code = check::Code { units: &units, facts: &facts, omissions: &[], options: &options };
    let summaries = code.summaries(Notion::Value);
    Some((summaries.findings().ok()?.pairs.len(), summaries.source_facts().events.len()))
}

/// Reads the bytes as each kind of cache entry, and counts the kinds that they are valid for.
pub fn read_cache_entry(bytes: &[u8]) -> usize {
    let readers = [
        Cache::accepts_as::<Examined>,
        Cache::accepts_as::<UnitFacts>,
        Cache::accepts_as::<Vec<CompileRecord>>,
    ];
    readers.iter().filter(|accepts| accepts(bytes)).count()
}

impl Parsed {
    pub fn facts(&self) -> Extracted {
        let accesses = Access::all_in(&self.program);
        Extracted(Extraction::of(&self.program, &self.flow, &accesses, Notion::Value))
    }

    /// Runs the analysis of intervals, and then that of octagons if asked. True if it finished.
    pub fn invariants(&self, octagons: bool) -> bool {
        let guards = Guards::of(&self.program, &self.flow, Notion::Value);
        let setting = Setting::new(&self.program, &self.flow, &guards);
        let mut analyses = Analyses::new(&setting);
        analyses.intervals(&[]).is_some() && (!octagons || analyses.octagons().is_some())
    }

    /// The number of hazards that the whole pipeline reports.
    pub fn check(&self, static_only: bool) -> usize {
        check::check(&self.program, Settings { static_only, ..Settings::default() }).hazards.len()
    }
}

impl Extracted {
    /// The number of open pairs that the rules derive.
    pub fn rules(&self) -> usize {
        Derived::from_facts(&self.0.facts).critical_cycle.len()
    }
}
