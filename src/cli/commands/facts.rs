//! `fencelint facts`.

use std::fs;
use std::path::{Path, PathBuf};

use super::each_program::{Code, Subject, each_program};
use crate::cli::options::{AnalysisArgs, InputArgs, NotionArgs};
use crate::cli::rule_files::RuleArgs;
use crate::cli::select::{ProjectArgs, Scope};
use crate::cli::status::Status;
use crate::cli::{load, terminal};
use crate::lints::analyst::{Listing, souffle_declarations};
use crate::lints::compiled::CompiledTarget;
use crate::report::Failure;

const EXAMPLES: &str = "\
Examples:
  fencelint facts peterson.tso                         Every relation
  fencelint facts --relation Step,Loads peterson.tso   Only these
  fencelint facts --rules mine.dl peterson.tso         Also those that mine.dl declares
  fencelint facts --out-dir facts peterson.tso         For `souffle -F facts`";

/// The file in `--out-dir` that declares the relations to Soufflé.
const DECLARATIONS_FILE: &str = "declarations.dl";

/// Print a program's relations, for authors of rules
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Files and folders, as for `check`
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,

    /// Show only these relations
    #[arg(long = "relation", value_name = "NAME", value_delimiter = ',')]
    relations: Vec<String>,

    /// Write tab-separated NAME.facts files and declarations.dl there, as Soufflé reads them
    #[arg(long, value_name = "FOLDER")]
    out_dir: Option<PathBuf>,

    #[command(flatten)]
    rules: RuleArgs,

    #[command(flatten)]
    notion: NotionArgs,

    #[command(flatten)]
    input: InputArgs,
}

pub fn run(args: &Args) -> Result<Status, Failure> {
    let analysis = AnalysisArgs::from(args.notion.clone());
    let (rules, input) = (args.rules.clone(), args.input.clone());
    let for_projects = ProjectArgs { analysis, rules, input, ..ProjectArgs::default() };
    let mut count = 0;
    let failures = each_program(&args.paths, for_projects, Scope::Named, &mut |subject| {
        count += 1;
        list(subject, count, args)
    })?;
    Ok(Status::after(&failures))
}

/// Of several programs, each gets a folder of its own with its `number`.
fn list(subject: &Subject, number: usize, args: &Args) -> Result<(), Failure> {
    let show = |listings: &[Listing<'_, '_>]| match &args.out_dir {
        Some(folder) if subject.is_alone => write_for_souffle(folder, listings),
        Some(folder) => {
            let name = subject.path.file_name().unwrap_or_default();
            let folder = folder.join(format!("{number}-{}", name.display()));
            terminal::note(format!("{}: {}", subject.path.display(), folder.display()));
            write_for_souffle(&folder, listings)
        }
        None => {
            let texts: Vec<_> = listings.iter().map(Listing::readable).collect();
            terminal::print_text(&(subject.heading() + &texts.join("\n")))
        }
    };
    let (rules, notion) = (&subject.project.rules.set, subject.settings.notion);
    match subject.code {
        Code::Text(format, source) => {
            let listed = rules.list(&args.relations, &load::parse(format, source)?, notion, show);
            listed.map_err(|error| load::failure_in_file(error, subject.path))?
        }
        Code::Compiled(compiled) => compiled.with_code(|code| {
            rules.list(&args.relations, &CompiledTarget::new(code), notion, show)
        })?,
    }
}

fn write_for_souffle(folder: &Path, listings: &[Listing<'_, '_>]) -> Result<(), Failure> {
    fs::create_dir_all(folder)
        .map_err(|error| Failure::io("cannot create the folder", &error).in_file(folder))?;
    let write = |name: &str, text: String| {
        let path = folder.join(name);
        fs::write(&path, text)
            .map_err(|error| Failure::io("cannot write the file", &error).in_file(&path))
    };
    for listing in listings {
        write(&format!("{}.facts", listing.name()), listing.tab_separated())?;
    }
    write(DECLARATIONS_FILE, souffle_declarations(listings))
}
