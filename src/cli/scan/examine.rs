//! Runs every analysis that a project asks for on one program.

use super::project::Project;
use crate::check::{Hazard, Outcome, Verdict, check, hazards_across_calls};
use crate::cli::load;
use crate::lints::analyst;
use crate::program::{Gap, Program, StepId};
use crate::repair::needless_fences;
use crate::report::{Failure, Finding, Sources, pairs, rules};
use crate::source::{FileId, Span};

/// A program, and all that the analyses say about it.
pub struct Examined<'p> {
    pub program: Program,
    pub outcome: Outcome,
    across_calls: Vec<Hazard>,
    needless_fences: Vec<StepId>,
    lints: Vec<analyst::Finding<'p>>,
}

impl<'p> Examined<'p> {
    pub fn of(program: Program, project: &'p Project) -> Result<Self, Failure> {
        let Project { settings, policy, .. } = project;
        let outcome = check(&program, *settings);
        let across_calls = if policy.wants(rules::ACROSS_CALLS) {
            hazards_across_calls(&program, *settings, &outcome)
        } else {
            Vec::new()
        };
        let needless_fences = if policy.wants(rules::NEEDLESS_FENCE) {
            needless_fences(&program, *settings)
        } else {
            Vec::new()
        };
        let lints = project.rules.run(&program, settings.notion).map_err(|error| {
            let input = &program.files[FileId::INPUT];
            let mut failure = load::failure_in_file(error, input);
            failure.message += &format!(" (while checking {})", input.display());
            failure
        })?;
        Ok(Self { program, outcome, across_calls, needless_fences, lints })
    }

    /// All findings, before levels and waivers.
    pub fn findings<'a>(&'a self, sources: &'a Sources<'a>) -> Vec<Finding<'a>> {
        let mut findings = pairs::store_load(sources, &self.outcome.hazards);
        findings.extend(self.program.gaps.iter().map(|gap| Finding::of_gap(sources, gap)));
        // Findings decide the exit code, so no verdict but `robust` may be without one.
        if findings.is_empty() && self.outcome.verdict != Verdict::Robust {
            let reason = format!("no proof was found: {}", self.outcome.reasons.join("; "));
            let span = Span::at(FileId::INPUT, 1, 0);
            findings.push(Finding::of_gap(sources, &Gap { span, reason }));
        }
        findings.extend(pairs::across_calls(sources, &self.across_calls));
        let needless = self.needless_fences.iter();
        findings.extend(needless.map(|&fence| Finding::of_needless_fence(sources, fence)));
        findings.extend(self.lints.iter().map(|lint| Finding::of_lint(sources, lint.clone())));
        findings
    }
}
