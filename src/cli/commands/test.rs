//! `fencelint test`.

use std::path::PathBuf;

use crate::cli::options::{AnalysisArgs, InputArgs};
use crate::cli::rule_files::{RuleArgs, is_rule_file};
use crate::cli::select::{Input, Kind, ProjectArgs, Selection};
use crate::cli::status::Status;
use crate::cli::workers::Workers;
use crate::cli::{fault, files, load, terminal};
use crate::lints::built_in;
use crate::lints::examine::{Examined, Request};
use crate::lints::finding::Finding;
use crate::lints::marks::Marks;
use crate::report::Failure;
use crate::sorted::{VecMap, VecSet};
use crate::source::Source;

const EXAMPLES: &str = "\
Examples:
  fencelint test mine.dl sample.c   Test one rule file on one sample
  fencelint test lints/             Test the rules in a folder on the samples in it

Mark each line that must get a finding with `// ruleid: ID`. No other line of that sample may get
one of that rule. `// ok: ID` names a rule without expecting a finding.

Exit codes: 0 every sample passes, 1 one does not, 2 bad input.";

/// Test rules on samples whose lines are marked with the findings expected
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Rule files, samples, and folders with either. Each sample is a program of its own
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,

    #[command(flatten)]
    rules: RuleArgs,

    #[command(flatten)]
    analysis: AnalysisArgs,

    #[command(flatten)]
    input: InputArgs,
}

/// How one sample did.
struct Tested {
    rules: Vec<String>,
    expected: usize,
    /// A line of the report for each finding that is missing or unexpected.
    mismatches: Vec<String>,
}

pub fn run(args: &Args) -> Result<Status, Failure> {
    let (analysis, input) = (args.analysis.clone(), args.input.clone());
    let rules = args.rules.and_those_among(&args.paths);
    let samples: Vec<_> = args.paths.iter().filter(|path| !is_rule_file(path)).cloned().collect();
    let for_projects = ProjectArgs { analysis, rules, input, ..ProjectArgs::default() };
    let selection = Selection::of(&samples, for_projects, false);
    let results = selection.with_workers(false, |workers| {
        let test = |input: &Input| {
            fault::catch(|| test(input, &selection, workers)).map_err(|it| it.in_file(&input.path))
        };
        Ok(workers.map(&selection.inputs, test))
    })?;

    let (mut status, mut failures) = (Status::Clean, indexmap::IndexSet::new());
    let (mut passed, mut failed, mut tested_rules) = (0, 0, VecSet::new());
    for (input, result) in selection.inputs.iter().zip(results) {
        let Tested { rules, expected, mismatches } = match result {
            Ok(Some(tested)) => tested,
            Ok(None) => continue,
            Err(failure) => {
                failures.insert(failure);
                continue;
            }
        };
        tested_rules.extend(rules);
        if mismatches.is_empty() {
            passed += 1;
            let noun = if expected == 1 { "finding" } else { "findings" };
            terminal::print_text(&format!("{}: ok, {expected} {noun}\n", input.path.display()))?;
        } else {
            (failed, status) = (failed + 1, Status::Findings);
            terminal::print_text(&mismatches.concat())?;
        }
    }
    failures.iter().for_each(terminal::print_failure);
    if !failures.is_empty() {
        return Ok(Status::Failed);
    }
    if passed + failed == 0 {
        return Err(Failure::new("found no sample with a mark")
            .with_help("end a line that must get a finding with `// ruleid: ID`"));
    }
    let projects = selection.inputs.iter().flat_map(Input::project);
    let all: VecSet<_> = projects.flat_map(|it| it.rules.set.lints()).map(|it| &it.id).collect();
    for id in all.into_iter().filter(|&id| !tested_rules.contains(id)) {
        terminal::note(format!("note: no sample has a mark for `{id}`"));
    }
    terminal::print_text(&format!("{passed} passed, {failed} failed\n"))?;
    Ok(status)
}

/// `None` for a file in a folder that has no mark.
fn test(
    input: &Input,
    selection: &Selection,
    workers: &Workers,
) -> Result<Option<Tested>, Failure> {
    let source = match input.kind {
        Kind::Text(format) => input.read(format)?,
        Kind::Compiled => Some(files::read_source(&input.path)?),
        Kind::Unreadable(ref failure) => return Err(Failure::clone(failure)),
    };
    let Some(source) = source else { return Ok(None) };
    let lints = input.project()?.rules.set.lints().iter().map(|lint| lint.id.as_str());
    let known: Vec<_> = lints.chain(built_in::RULES.map(|rule| rule.id)).collect();
    let marks = Marks::of(&source, &known).map_err(|error| Failure::in_source(&source, error))?;
    if marks.rules.is_empty() {
        let no_mark = Failure::new("this sample has no mark")
            .with_help("end a line that must get a finding with `// ruleid: ID`");
        return if input.named { Err(no_mark) } else { Ok(None) };
    }

    let findings = findings(input, &source, &marks, selection, workers)?;
    let sample = files::absolute(&input.path);
    let mut found = VecMap::new();
    for finding in findings.iter().filter(|finding| marks.rules.contains(finding.rule.as_str())) {
        let position = finding.place.position();
        if files::absolute(&position.path) == sample {
            found.entry((position.line, finding.rule.as_str())).or_insert(&finding.message);
        }
    }
    let missing = marks.expected.iter().filter(|hit| !found.contains_key(hit));
    let missing = missing.map(|&(line, rule)| (line, format!("missing {rule}")));
    let unexpected = found.iter().filter(|(hit, _)| !marks.expected.contains(hit));
    let unexpected = unexpected.map(|(hit, text)| (hit.0, format!("unexpected {}: {text}", hit.1)));
    let mismatches: VecSet<_> = missing.chain(unexpected).collect();
    let path = input.path.display();
    Ok(Some(Tested {
        rules: marks.rules.iter().map(|&rule| rule.to_owned()).collect(),
        expected: marks.expected.len(),
        mismatches: mismatches
            .iter()
            .map(|(line, text)| format!("{path}:{line}: {text}\n"))
            .collect(),
    }))
}

/// Before levels, waivers and baselines, which a test does not heed.
fn findings(
    input: &Input,
    source: &Source,
    marks: &Marks,
    selection: &Selection,
    workers: &Workers,
) -> Result<Vec<Finding>, Failure> {
    let project = input.project()?;
    let request = Request {
        settings: project.settings,
        across_calls: marks.rules.contains(built_in::across_calls::RULE.id),
        needless_fences: marks.rules.contains(built_in::needless_fence::RULE.id),
        rules: vec![&project.rules.set],
    };
    if let Kind::Text(format) = input.kind {
        let examined = Examined::of_text(&load::parse(format, source)?, format, &request);
        return Ok(examined.map_err(|error| load::failure_in_file(error, &input.path))?.findings);
    }
    let mut findings = Vec::new();
    for program in selection.build_alone(input, workers).compile(&[])? {
        findings.extend(program.with_code(|code| Examined::of_code(code, &request))?.findings);
    }
    Ok(findings)
}
