//! `fencelint explain`.

use std::path::{Path, PathBuf};

use crate::check::{Settings, check};
use crate::cli::load::load;
use crate::cli::options::{AnalysisArgs, InputArgs};
use crate::cli::rule_files::RuleArgs;
use crate::cli::{Status, terminal};
use crate::program::Program;
use crate::prove::proof;
use crate::report::rules::{self, Rule};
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
    /// A rule's id, or a program; without either, the rules are listed
    #[arg(value_name = "RULE|FILE", required_if_eq("format", "dot"))]
    subject: Option<PathBuf>,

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
    let text = match &args.subject {
        // A program has an extension, and no rule's id has a dot.
        Some(path) if path.extension().is_some() || args.format == ExplainFormat::Dot => {
            let loaded = load(path, &args.input)?;
            let settings = args.analysis.settings(&loaded.config);
            match args.format {
                ExplainFormat::Text => proof::explain(&loaded.program, settings.notion),
                ExplainFormat::Dot => match cycle(&loaded.program, settings, args.line) {
                    Some(graph) => graph,
                    None => {
                        terminal::note(format!("{}: no witness to draw", path.display()));
                        return Ok(Status::Findings);
                    }
                },
            }
        }
        id => {
            let config = args.input.config.for_file(Path::new("."))?;
            let rule_set = args.rules.load(&config)?;
            match id {
                Some(id) => page(rules::find(&id.to_string_lossy(), rule_set.lints())?),
                None => listing(&rules::all(rule_set.lints()).collect::<Vec<_>>()),
            }
        }
    };
    terminal::print_text(&format!("{}\n", text.trim_end()))?;
    Ok(Status::Clean)
}

fn cycle(program: &Program, settings: Settings, line: Option<u32>) -> Option<String> {
    let hazards = check(program, settings).hazards;
    let mut wanted = hazards.iter().filter(|hazard| {
        line.is_none_or(|line| program.steps[hazard.read].origin.span.line == line)
    });
    Some(witness::dot(program, wanted.find_map(|hazard| hazard.witness.as_ref())?))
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
