//! Runs the check and every rule that is asked for on one program.

use std::path::Path;
use std::sync::Arc;

use indexmap::IndexSet;
use serde::{Deserialize, Serialize};

use super::analyst::{self, RuleSet, Target};
use super::built_in::{across_calls, needless_fence, store_load, unsupported};
use super::compiled::CompiledTarget;
use super::finding::{Finding, Locator};
use crate::check::{self, Analysis, Code, Outcome, Settings, Tier, Verdict};
use crate::code::Coverage;
use crate::formats::Format;
use crate::program::Program;
use crate::source::{FileId, InputError};

/// What to find out about a program.
pub struct Request<'a> {
    pub settings: Settings,
    pub across_calls: bool,
    pub needless_fences: bool,
    pub rules: Vec<&'a RuleSet>,
}

/// All that is kept of a program once it is checked.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Examined {
    pub conclusion: Conclusion,
    /// Before levels and waivers.
    pub findings: Vec<Finding>,
    /// The files that the program's steps lie in.
    pub files: Vec<Arc<Path>>,
}

/// A verdict, and what it rests on.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Conclusion {
    pub verdict: Verdict,
    pub tier: Tier,
    pub states: u64,
    /// For `Unknown`: why.
    pub reasons: Vec<String>,
    /// For `Robust`: what the proof takes for granted.
    pub assumptions: Vec<String>,
    /// For compiled code.
    pub coverage: Option<Coverage>,
}

/// Orders verdicts from the best to the worst.
pub fn badness(verdict: Verdict) -> u8 {
    match verdict {
        Verdict::Robust => 0,
        Verdict::Unknown => 1,
        Verdict::NotRobust => 2,
    }
}

impl Examined {
    /// Checks a program that was read from a text format.
    pub fn of_text(
        program: &Program,
        format: Format,
        request: &Request,
    ) -> Result<Self, InputError> {
        let (outcome, locator) = (check::check(program, request.settings), Locator::new(program));
        let mut findings = open_questions(&locator, &outcome, Some(format.fence_advice()));
        if request.needless_fences {
            findings.extend(needless_fence::findings(&locator, request.settings));
        }
        let by_rules = run_rules(program, &program.files[FileId::INPUT], request)?;
        findings.extend(by_rules.into_iter().map(|it| Finding::of_lint(Some(&locator), it)));
        Ok(Self { conclusion: Conclusion::of(&[&outcome]), findings, files: Vec::new() })
    }

    pub fn of_code(code: Code, request: &Request) -> Result<Self, InputError> {
        let Analysis { parts, coverage } = check::analyse(code, request.settings)?;
        let (mut findings, mut files) = (Vec::new(), IndexSet::new());
        for part in &parts {
            let locator = Locator::new(&part.program);
            findings.extend(open_questions(&locator, &part.outcome, None));
            let notes = part.across_calls.iter().filter(|_| request.across_calls);
            findings.extend(notes.map(|hazard| across_calls::finding(&locator, hazard)));
            files.extend(locator.paths().iter().cloned());
        }
        let target = CompiledTarget::new(code);
        let by_rules = run_rules(&target, &parts[0].program.files[FileId::INPUT], request)?;
        if request.needless_fences {
            let locator = Locator::new(target.program()?);
            findings.extend(needless_fence::findings(&locator, request.settings));
        }
        let locator = target.inlined().map(Locator::new);
        findings.extend(by_rules.into_iter().map(|it| Finding::of_lint(locator.as_ref(), it)));
        if let Some(locator) = locator {
            let whole = locator.program;
            let gaps = || parts.iter().flat_map(|part| &part.program.gaps);
            let untold = whole.gaps.iter().find(|gap| gaps().all(|told| told.reason != gap.reason));
            findings.extend(untold.map(|gap| unsupported::for_other_rules(&locator, gap)));
        }
        let outcomes: Vec<_> = parts.iter().map(|part| &part.outcome).collect();
        let conclusion = Conclusion { coverage: Some(coverage), ..Conclusion::of(&outcomes) };
        Ok(Self { conclusion, findings, files: files.into_iter().collect() })
    }
}

/// The findings that stand between a program and the verdict `robust`.
fn open_questions(locator: &Locator, outcome: &Outcome, advice: Option<&str>) -> Vec<Finding> {
    let mut findings = store_load::findings(locator, &outcome.hazards, advice);
    findings.extend(locator.program.gaps.iter().map(|gap| unsupported::of_gap(locator, gap)));
    if !outcome.every_pair {
        let reason = "there are too many pairs to list, so a waiver or a baseline could hide some";
        findings.push(unsupported::of_program(locator, reason.to_owned()));
    }
    // Findings decide the exit code, so no verdict but `robust` may be without one.
    if findings.is_empty() && outcome.verdict != Verdict::Robust {
        let reason = format!("no proof was found: {}", outcome.reasons.join("; "));
        findings.push(unsupported::of_program(locator, reason));
    }
    findings
}

/// The findings of analysts' rules on the program at `path`.
fn run_rules<'r>(
    target: &dyn Target,
    path: &Path,
    request: &Request<'r>,
) -> Result<Vec<analyst::Finding<'r>>, InputError> {
    let mut findings = Vec::new();
    for rules in &request.rules {
        findings.extend(rules.run(target, request.settings.notion).map_err(|mut error| {
            error.message += &format!(" (while checking {})", path.display());
            error
        })?);
    }
    Ok(findings)
}

impl Conclusion {
    /// The worst of the outcomes of a program's parts.
    fn of(outcomes: &[&Outcome]) -> Self {
        let worst = outcomes.iter().max_by_key(|it| (badness(it.verdict), it.tier as u8));
        let Outcome { verdict, tier, .. } = **worst.expect("a program has at least one part");
        let alike = || outcomes.iter().filter(|outcome| outcome.verdict == verdict);
        let reasons: IndexSet<_> = alike().flat_map(|outcome| &outcome.reasons).collect();
        let assumptions = alike().flat_map(|outcome| &outcome.assumptions);
        let assumptions: IndexSet<_> = assumptions.filter(|_| verdict == Verdict::Robust).collect();
        Self {
            verdict,
            tier,
            states: outcomes.iter().map(|outcome| outcome.states).sum(),
            reasons: reasons.into_iter().filter(|_| verdict == Verdict::Unknown).cloned().collect(),
            assumptions: assumptions.iter().map(|it| it.describe().to_owned()).collect(),
            coverage: None,
        }
    }
}
