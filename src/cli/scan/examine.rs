//! Runs every analysis that a project asks for on one program.

use super::project::Project;
use crate::check::{self, Part, Verdict, check};
use crate::cli::load;
use crate::code;
use crate::lints::analyst;
use crate::program::{Gap, Program, StepId};
use crate::repair::needless_fences;
use crate::report::{Failure, Finding, Sources, pairs, rules};
use crate::source::{FileId, Span};
use crate::toolchain::Linked;

/// A program, and all that the analyses say about it.
pub struct Examined<'p> {
    pub parts: Vec<Part>,
    /// For compiled code, and only if a rule needs every step.
    whole: Option<Program>,
    needless_fences: Vec<StepId>,
    lints: Vec<analyst::Finding<'p>>,
}

impl<'p> Examined<'p> {
    pub fn of_text(program: Program, project: &'p Project) -> Result<Self, Failure> {
        let outcome = check(&program, project.settings);
        Self::new(vec![Part { program, outcome, across_calls: Vec::new() }], None, project)
    }

    pub fn of_code(
        linked: &Linked,
        options: &code::Options,
        project: &'p Project,
    ) -> Result<Self, Failure> {
        let analysis = load::with_units(linked, |units| {
            check::analyse(units, &linked.omissions, options, project.settings)
        })?;
        let needs_steps =
            project.policy.wants(rules::NEEDLESS_FENCE) || !project.rules.lints().is_empty();
        let whole = needs_steps.then(|| load::lower(linked, options)).transpose()?;
        Self::new(analysis.parts, whole, project)
    }

    fn new(
        parts: Vec<Part>,
        whole: Option<Program>,
        project: &'p Project,
    ) -> Result<Self, Failure> {
        let Project { settings, policy, .. } = project;
        let program = whole.as_ref().unwrap_or(&parts[0].program);
        let needless_fences = if policy.wants(rules::NEEDLESS_FENCE) {
            needless_fences(program, *settings)
        } else {
            Vec::new()
        };
        let lints = project.rules.run(program, settings.notion).map_err(|error| {
            let input = &program.files[FileId::INPUT];
            let mut failure = load::failure_in_file(error, input);
            failure.message += &format!(" (while checking {})", input.display());
            failure
        })?;
        Ok(Self { parts, whole, needless_fences, lints })
    }

    pub fn programs(&self) -> impl Iterator<Item = &Program> {
        self.parts.iter().map(|part| &part.program).chain(&self.whole)
    }

    /// All findings, before levels and waivers. `sources` are those of [`Self::programs`].
    pub fn findings<'a>(&'a self, sources: &'a [Sources<'a>]) -> Vec<Finding<'a>> {
        let mut all = Vec::new();
        for (Part { program, outcome, across_calls }, sources) in self.parts.iter().zip(sources) {
            let mut findings = pairs::store_load(sources, &outcome.hazards);
            findings.extend(program.gaps.iter().map(|gap| Finding::of_gap(sources, gap)));
            // Findings decide the exit code, so no verdict but `robust` may be without one.
            if findings.is_empty() && outcome.verdict != Verdict::Robust {
                let reason = format!("no proof was found: {}", outcome.reasons.join("; "));
                let span = Span::at(FileId::INPUT, 1, 0);
                findings.push(Finding::of_gap(sources, &Gap { span, reason }));
            }
            all.extend(findings.into_iter().chain(pairs::across_calls(sources, across_calls)));
        }
        let whole = &sources[sources.len() - 1];
        let needless = self.needless_fences.iter();
        all.extend(needless.map(|&fence| Finding::of_needless_fence(whole, fence)));
        all.extend(self.lints.iter().map(|lint| Finding::of_lint(whole, lint.clone())));
        all
    }
}
