//! `fencelint explain`.

use std::path::{Path, PathBuf};

use super::each_program::{Code, Subject, each_program};
use crate::check::{self, check};
use crate::cli::options::{AnalysisArgs, InputArgs};
use crate::cli::rule_files::RuleArgs;
use crate::cli::select::{ProjectArgs, Scope};
use crate::cli::status::Status;
use crate::cli::terminal;
use crate::lints::built_in::{self, store_load};
use crate::lints::finding::{Finding, Locator};
use crate::lints::rule::Rule;
use crate::prove::proof;
use crate::report::{Failure, witness};

const EXAMPLES: &str = "\
Examples:
  fencelint explain                  List the rules
  fencelint explain store-load       Show a rule's page
  fencelint explain peterson.tso     Say why each store is harmless, or is not
  fencelint explain --format dot peterson.tso | dot -Tsvg > cycle.svg";

/// Show a rule's page, or why each store of a program is harmless
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// A rule's id, or files and folders as for `check`; without either, the rules are listed
    #[arg(value_name = "RULE|PATH", required_if_eq("format", "dot"))]
    subjects: Vec<PathBuf>,

    /// For a program: text, or a witness's happens-before cycle for Graphviz
    #[arg(long, value_enum, default_value = "text")]
    format: ExplainFormat,

    /// Draw the witness for the load on this line, and not the first
    #[arg(long, value_name = "N")]
    line: Option<u32>,

    #[command(flatten)]
    analysis: AnalysisArgs,

    #[command(flatten)]
    rules: RuleArgs,

    #[command(flatten)]
    input: InputArgs,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
enum ExplainFormat {
    Text,
    Dot,
}

pub fn run(args: &Args) -> Result<Status, Failure> {
    // No rule's id has a dot or a slash, and a built-in one wins over a folder of its name.
    let is_path = |word: &Path| {
        let is_built_in = built_in::RULES.iter().any(|rule| word.as_os_str() == rule.id);
        word.to_string_lossy().contains(['.', '/']) || (word.is_dir() && !is_built_in)
    };
    match &args.subjects[..] {
        _ if args.format == ExplainFormat::Dot => draw_cycle(args),
        [] => explain_rule(None, args),
        [id] if !is_path(id) => explain_rule(Some(&id.to_string_lossy()), args),
        paths => each_program(paths, args.for_projects(), Scope::Named, &mut |subject| {
            let text = explain_program(subject)?;
            terminal::print_text(&format!("{}{}\n", subject.heading(), text.trim_end()))
        })
        .map(|failures| Status::after(&failures)),
    }
}

impl Args {
    fn for_projects(&self) -> ProjectArgs {
        let (analysis, rules, input) =
            (self.analysis.clone(), self.rules.clone(), self.input.clone());
        ProjectArgs { analysis, rules, input, ..ProjectArgs::default() }
    }
}

/// For compiled code the summaries speak first, and the core only of what they leave open.
fn explain_program(subject: &Subject) -> Result<String, Failure> {
    let notion = subject.settings.notion;
    let of_steps = || Ok::<_, Failure>(proof::explain(&subject.whole_program()?, notion));
    let Code::Compiled(compiled) = subject.code else { return of_steps() };
    let summaries = compiled.with_code(|code| check::explain(code, notion))?;
    Ok(match summaries.needs_steps {
        true => format!("{}\nWith all calls inlined:\n\n{}", summaries.text, of_steps()?),
        false => summaries.text,
    })
}

fn explain_rule(id: Option<&str>, args: &Args) -> Result<Status, Failure> {
    let rules = args.rules.load(&args.input.config.for_file(Path::new("."))?)?.set;
    let text = match id {
        Some(id) => page(built_in::find(id, rules.lints())?),
        None => listing(&built_in::all(rules.lints()).collect::<Vec<_>>()),
    };
    terminal::print_text(&format!("{}\n", text.trim_end()))?;
    Ok(Status::Clean)
}

fn draw_cycle(args: &Args) -> Result<Status, Failure> {
    let mut graph = None;
    let failures =
        each_program(&args.subjects, args.for_projects(), Scope::Named, &mut |subject| {
            if graph.is_none() {
                let findings = match subject.code {
                    Code::Compiled(program) => program.examine(args.input.cache())?.findings,
                    Code::Text(..) => {
                        let program = subject.whole_program()?;
                        let hazards = check(&program, subject.settings).hazards;
                        store_load::findings(&Locator::new(&program), &hazards, None)
                    }
                };
                graph = cycle(&findings, args.line);
            }
            Ok(())
        })?;
    let status = Status::after(&failures);
    match graph {
        Some(graph) => terminal::print_text(&graph).map(|()| status),
        None if status == Status::Failed => Ok(status),
        None => {
            terminal::note(format!("{}: no witness to draw", args.subjects[0].display()));
            Ok(Status::Findings)
        }
    }
}

fn cycle(findings: &[Finding], line: Option<u32>) -> Option<String> {
    let mut wanted = findings.iter().filter(|found| {
        let frames = [found.place.innermost(), found.place.frame()];
        line.is_none_or(|line| frames.iter().any(|it| it.position.line == line))
    });
    wanted.find_map(|found| found.witness.as_ref()).map(witness::dot)
}

/// A rule file's comment has no heading of its own.
fn page(rule: Rule) -> String {
    let heading = format!("# {}\n", rule.id);
    let body = rule.page.strip_prefix(&heading).unwrap_or(rule.page);
    format!("{heading}\n{}", body.trim_start_matches('\n'))
}

fn listing(rules: &[Rule]) -> String {
    let width = rules.iter().map(|rule| rule.id.len()).max().unwrap_or(0);
    let row =
        |rule: &Rule| format!("{:width$}  {:7}  {}\n", rule.id, rule.level.name(), rule.summary);
    rules.iter().map(row).collect()
}
