//! The report for a file that needs no compiler.

use super::context::Context;
use super::file_report::FileReport;
use super::since::Past;
use crate::cli::load;
use crate::cli::select::{Input, Project};
use crate::formats::Format;
use crate::lints::built_in::needless_fence;
use crate::lints::examine::{Conclusion, Examined, Request};
use crate::lints::triage::{HomeId, Triaged, triage};
use crate::report::{Entry, Failure, Membership};
use crate::source::{Source, Sources};

/// `None` if the file turns out to be no program.
pub fn report(
    input: &Input,
    format: Format,
    context: &Context,
) -> Result<Option<FileReport>, Failure> {
    let Some(source) = input.read(format)? else { return Ok(None) };
    let project = input.project()?;
    context.baselines.check(project)?;
    let (conclusion, mut findings, sources) = check(source, format, project)?;
    context.baselines.accept(&mut findings, |_| project);
    if let Some(revision) = context.revision.as_ref().filter(|_| !findings.is_empty()) {
        match revision.past_of(&input.path)? {
            Past::Absent => {}
            Past::Same => revision.accept_all(&mut findings),
            Past::Other(old) => {
                let old = check(old, format, project).map(|old| old.1).unwrap_or_default();
                revision.accept(&mut findings, &old, |_| &project.policy);
            }
        }
    }
    let entry = Entry {
        notion: project.settings.notion,
        programs: vec![Membership {
            root: &input.path,
            files: &[],
            conclusion: &conclusion,
            speaks: true,
        }],
        findings,
        policy: Some(&project.policy),
        ..Entry::new(&input.path, input.named, &sources)
    };
    Ok(Some(FileReport::of(&entry, context.style)))
}

fn check(
    source: Source,
    format: Format,
    project: &Project,
) -> Result<(Conclusion, Vec<Triaged>, Sources<'static>), Failure> {
    let request = Request {
        settings: project.settings,
        across_calls: false,
        needless_fences: project.policy.wants(needless_fence::RULE.id),
        rules: vec![&project.rules.set],
    };
    let examined = Examined::of_text(&load::parse(format, &source)?, format, &request)
        .map_err(|error| load::failure_in_file(error, &source.path))?;
    let home = HomeId::new(0);
    let own_files = [(source.path.as_path().into(), home)];
    let sources = Sources::new(&|_| None).with(source);
    let findings = examined.findings.into_iter().map(|finding| Triaged::new(finding, home));
    let findings = triage(findings.collect(), &own_files, &sources, |_| &project.policy);
    Ok((examined.conclusion, findings, sources))
}
