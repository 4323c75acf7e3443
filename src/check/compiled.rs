//! The pipeline for compiled code.

use super::{Hazard, Outcome, Settings, check, hazards_across_calls};
use crate::code::{self, Coverage, Omission, Options, Unit};
use crate::program::{Gap, Program};
use crate::source::{InputError, Span};

/// All that is known of one linked program.
pub struct Analysis {
    /// There is at least one, and the verdict is the worst of theirs.
    pub parts: Vec<Part>,
    pub coverage: Coverage,
}

/// Some of the pairs of a linked program. `program` holds the steps that they name.
pub struct Part {
    pub program: Program,
    pub outcome: Outcome,
    pub across_calls: Vec<Hazard>,
}

pub fn analyse(
    units: &[Unit],
    omissions: &[Omission],
    options: &Options,
    settings: Settings,
) -> Result<Analysis, InputError> {
    let program = whole_program(units, omissions, options)?;
    let outcome = check(&program, settings);
    let across_calls = hazards_across_calls(&program, settings, &outcome).hazards;
    let coverage = Coverage { omissions: omissions.to_vec(), ..Coverage::default() };
    Ok(Analysis { parts: vec![Part { program, outcome, across_calls }], coverage })
}

/// Every thread with its calls inlined, for the commands and rules that need all steps.
pub fn whole_program(
    units: &[Unit],
    omissions: &[Omission],
    options: &Options,
) -> Result<Program, InputError> {
    let mut program = code::inline::lower(units, options, &code::inline::Slice::default())?;
    for Omission { path, line, reason, .. } in omissions.iter().filter(|it| it.kind.casts_doubt()) {
        let known = program.files.position(|file| file == path);
        let file = known.unwrap_or_else(|| program.files.push(path.clone()));
        program.gaps.push(Gap { span: Span::at(file, *line, 0), reason: reason.clone() });
    }
    Ok(program)
}
