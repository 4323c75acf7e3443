//! Repairs a file that needs no compiler.

use super::repaired::{Edit, Repaired, with_fences_added};
use crate::check::{Settings, Verdict, check};
use crate::cli::load;
use crate::formats::Format;
use crate::repair::{Repair, repair};
use crate::report::Failure;
use crate::source::{Position, Source};

pub fn repair_text(
    source: Source,
    format: Format,
    settings: Settings,
) -> Result<Repaired, Failure> {
    let (mut program, path) = (load::parse(format, &source)?, source.path.clone());
    let Repair { sites, lower_bound } = repair(&program, settings);
    let mut edits = Vec::new();
    if !sites.is_empty() {
        let text = format.insert_fences(&source, &sites);
        // The verdict is about the text that the user gets.
        program =
            load::parse(format, &Source::from_text(&path, &text)).map_err(with_fences_added)?;
        edits.push(Edit { source, text });
    }
    let outcome = check(&program, settings);
    Ok(Repaired {
        fences: sites.iter().map(|&site| Position::new(&*path, site)).collect(),
        path,
        edits,
        lower_bound,
        verdict: outcome.verdict,
        reasons: outcome.reasons,
        is_done: outcome.verdict == Verdict::Robust,
        refusals: Vec::new(),
    })
}
