//! `fencelint fences`.

use std::path::PathBuf;

use super::each_program::{Code, each_program};
use crate::check::{Audit, audit};
use crate::cli::options::{AnalysisArgs, InputArgs};
use crate::cli::select::{ProjectArgs, Scope};
use crate::cli::status::Status;
use crate::cli::terminal;
use crate::lints::audit::Inventory;
use crate::report::{Failure, fences};

const EXAMPLES: &str = "\
Examples:
  fencelint fences                    Audit everything under this folder
  fencelint fences barrier.c          Audit the program that this file belongs to
  fencelint fences --format json src  Write the audit for a script";

/// Show which pairs each fence, seq_cst store and draining update guards
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Files and folders, as for `check`
    #[arg(default_value = ".", value_name = "PATH")]
    paths: Vec<PathBuf>,

    /// The report's format
    #[arg(long, value_enum, default_value = "text")]
    format: FencesFormat,

    #[command(flatten)]
    analysis: AnalysisArgs,

    #[command(flatten)]
    input: InputArgs,
}

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum FencesFormat {
    Text,
    Json,
}

pub fn run(args: &Args) -> Result<Status, Failure> {
    let (analysis, input) = (args.analysis.clone(), args.input.clone());
    let for_projects = ProjectArgs { analysis, input, ..ProjectArgs::default() };
    let mut drains = Inventory::default();
    let failures = each_program(&args.paths, for_projects, Scope::Related, &mut |subject| {
        let audits = match subject.code {
            Code::Text(..) => vec![Audit::of(subject.whole_program()?, subject.settings)],
            Code::Compiled(program) => {
                vec![program.with_code(|code| audit(code, subject.settings))?]
            }
        };
        audits.iter().for_each(|audit| drains.add(audit));
        Ok(())
    })?;
    // A program that failed may need a fence that it shares with the others.
    let failed = failures.iter().filter_map(|failure| failure.path.as_ref());
    drains.doubts.extend(failed.map(|path| format!("{} has an error", path.display())));
    terminal::print(match args.format {
        FencesFormat::Text => fences::text(&drains),
        FencesFormat::Json => fences::json(&drains, failures.iter()),
    })?;
    Ok(Status::after(&failures))
}
