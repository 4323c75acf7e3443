//! `fencelint facts`.

use std::fs;
use std::path::{Path, PathBuf};

use crate::analyst::{Explorer, Listing, souffle_declarations};
use crate::cli::load::{load, read_source};
use crate::cli::options::{InputArgs, NotionArgs};
use crate::cli::{Status, terminal};
use crate::report::Failure;
use crate::source::{InputError, Source};

const EXAMPLES: &str = "\
Examples:
  fencelint facts peterson.tso                         Every built-in relation
  fencelint facts --relation Step,Loads peterson.tso   Only these
  fencelint facts --rules mine.dl peterson.tso         The relations that mine.dl declares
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

    /// Show the relations of this rule file in place of the built-in ones; may be repeated
    #[arg(long, value_name = "PATH")]
    rules: Vec<PathBuf>,

    /// Write tab-separated NAME.facts files and declarations.dl there, as Soufflé reads them
    #[arg(long, value_name = "FOLDER")]
    out_dir: Option<PathBuf>,

    #[command(flatten)]
    notion: NotionArgs,

    #[command(flatten)]
    input: InputArgs,
}

pub fn run(args: &Args) -> Result<Status, Failure> {
    let sources = args.rules.iter().map(|path| read_source(path)).collect::<Result<Vec<_>, _>>()?;
    let in_rules = |error| in_one_of(&sources, error);
    let explorer = Explorer::load(&sources, &args.relations).map_err(in_rules)?;
    let loaded = load(&args.file, &args.input)?;
    let show = |listings: &[Listing<'_>]| match &args.out_dir {
        Some(folder) => write_for_souffle(folder, listings),
        None => {
            let texts: Vec<_> = listings.iter().map(Listing::readable).collect();
            terminal::print_text(&texts.join("\n"))
        }
    };
    explorer
        .explore(&loaded.program, args.notion.notion(&loaded.config), show)
        .map_err(in_rules)??;
    Ok(Status::Clean)
}

fn in_one_of(sources: &[Source], error: InputError) -> Failure {
    match sources.iter().find(|source| error.path.as_ref() == Some(&source.path)) {
        Some(source) => Failure::in_source(source, error),
        None => error.into(),
    }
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
