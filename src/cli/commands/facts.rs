//! `fencelint facts`.

use std::fs;
use std::path::{Path, PathBuf};

use crate::cli::load::{failure_in_file, load};
use crate::cli::options::{InputArgs, NotionArgs};
use crate::cli::rule_files::RuleArgs;
use crate::cli::{Status, terminal};
use crate::lints::analyst::{Listing, souffle_declarations};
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
    /// The program
    file: PathBuf,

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
    let loaded = load(&args.file, &args.input)?;
    let rules = args.rules.load(&loaded.config)?;
    let show = |listings: &[Listing<'_>]| match &args.out_dir {
        Some(folder) => write_for_souffle(folder, listings),
        None => {
            let texts: Vec<_> = listings.iter().map(Listing::readable).collect();
            terminal::print_text(&texts.join("\n"))
        }
    };
    let notion = args.notion.notion(&loaded.config);
    let listed = rules.list(&args.relations, &loaded.program, notion, show);
    listed.map_err(|error| failure_in_file(error, &args.file))??;
    Ok(Status::Clean)
}

fn write_for_souffle(folder: &Path, listings: &[Listing<'_>]) -> Result<(), Failure> {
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
