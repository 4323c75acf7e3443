//! `fencelint check`.

use std::path::PathBuf;

use serde_json::{Value, json};

use crate::check::{Verdict, check};
use crate::cli::load::load;
use crate::cli::options::{AnalysisArgs, InputArgs};
use crate::cli::{Status, fault, terminal};
use crate::report::Failure;

/// Find missing fences, or prove that none is missing
#[derive(Debug, clap::Args)]
pub struct Args {
    #[arg(required = true)]
    paths: Vec<PathBuf>,
    #[arg(long, default_value = "text")]
    format: String,
    #[arg(long)]
    jobs: Option<usize>,
    #[command(flatten)]
    analysis: AnalysisArgs,
    #[command(flatten)]
    input: InputArgs,
}

pub fn run(args: &Args) -> Result<Status, Failure> {
    let (mut status, mut files) = (Status::Clean, Vec::<Value>::new());
    let walked = args.paths.iter().flat_map(|path| {
        let entries = ignore::WalkBuilder::new(path).sort_by_file_name(Ord::cmp).build().flatten();
        let known = entries.map(|entry| entry.into_path());
        let known = known.filter(|path| crate::frontend::Format::of_path(path).is_some());
        if path.is_dir() { known.collect() } else { vec![path.clone()] }
    });
    for path in walked {
        let name = path.to_string_lossy();
        let file = fault::catch(|| {
            let loaded = load(&path, &args.input)?;
            let outcome = check(&loaded.program, args.analysis.settings(&loaded.config));
            let place = |step| {
                let span = loaded.program.steps[step as crate::program::StepId].origin.span;
                json!({"path": loaded.program.files[span.file].to_string_lossy(), "line": span.line})
            };
            let findings = outcome.hazards.iter().map(|hazard| {
                let level = if hazard.witness.is_some() { "error" } else { "warning" };
                json!({"rule": "store-load", "level": level, "write": place(hazard.write), "read": place(hazard.read)})
            });
            let verdict = match outcome.verdict {
                Verdict::Robust => "robust",
                Verdict::NotRobust => "not-robust",
                Verdict::Unknown => "unknown",
            };
            if outcome.verdict != Verdict::Robust {
                status = status.max(Status::Findings);
            }
            Ok(
                json!({"path": name, "verdict": verdict, "findings": findings.collect::<Vec<_>>(), "reasons": outcome.reasons}),
            )
        });
        files.push(file.unwrap_or_else(|failure| {
            terminal::print_failure(&failure.in_file(&path));
            status = Status::Failed;
            json!({"path": name, "verdict": "error", "findings": []})
        }));
    }
    if args.format == "json" {
        terminal::print(json!({"files": files}).to_string())?;
    } else {
        files.iter().try_for_each(|file| terminal::print(format!("{file}\n")))?;
    }
    Ok(status)
}
