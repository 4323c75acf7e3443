//! The rules that decide the verdict on compiled code, under the run-time evaluator: it agrees with
//! Crepe, and some program of the corpus notices each missing clause and guard.

use std::fs;
use std::path::Path;
use std::sync::Arc;

use super::engines::{by_crepe, compile, evaluate};
use super::mutation::survivors;
use crate::code::summary::recording::{self, NONE, Relation, Run};
use crate::code::summary::{Linked, UnitFacts};
use crate::code::{Contracts, IrText, Options, Unit};
use crate::lints::datalog::{self, RelationKind, RuleFile};
use crate::program::Notion;
use crate::prove::facts::Table;
use crate::source::Source;

const FILES: [&str; 3] = ["passes", "contention", "candidates"];

/// The guards that cannot change a result, each after its head and the number of its clause.
const ONLY_SAVE_TIME: &[&str] = &[
    // `Passes` is only asked of an end.
    "Passes 1: End",
    // `Apart` is only asked of usages that meet.
    "Apart 1: Meets",
    "Apart 2: Meets",
    // `Maintained` is only asked of a usage that watches.
    "Maintained 1: Watches",
    // `Agree` is only asked of usages that race.
    "Agree 1: Races",
    // A usage that does not write reads, and then the clause before holds.
    "Observed 2: Writes",
    // `Harmless` is only asked of a load that overtakes.
    "Harmless 1: Overtakes",
    "Harmless 2: Overtakes",
];

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// The evaluator has no `Option`.
fn rule_file(name: &str) -> RuleFile {
    let text = fs::read_to_string(root().join(format!("rules/code/{name}.dl"))).unwrap();
    let text = text.replace("Option<AddressId>", "i64").replace(".is_none()", " == None");
    datalog::parse(&Source::from_text(name, text.replace("None", &NONE.to_string()))).unwrap()
}

fn runs_on(path: &Path) -> Vec<Run> {
    let text = fs::read_to_string(path).unwrap();
    let contracts = Contracts { foreign: vec!["foreign_*".to_owned()], ..Contracts::default() };
    let options =
        Options { contracts, one_thread: vec![vec!["owner_*".to_owned()]], ..Options::default() };
    let runs_with = |text: String| {
        let units = [Unit::new(path, IrText::in_memory(text))];
        let facts = [Arc::new(units[0].read(UnitFacts::of).unwrap().unwrap())];
        let linked =
            Linked { units: &units, facts: &facts, options: &options, notion: Notion::Value };
        recording::during(|| _ = linked.findings().unwrap())
    };
    [text.replace("fence seq_cst", "fence acq_rel"), text].into_iter().flat_map(runs_with).collect()
}

fn table((name, rows): &Relation) -> Table {
    let mut rows = rows.clone();
    rows.sort_unstable();
    rows.dedup();
    Table { name, arity: rows.first().map_or(0, Vec::len), len: rows.len(), values: rows.concat() }
}

#[test]
fn the_corpus_notices_each_missing_clause_and_guard() {
    let paths = ignore::Walk::new(root().join("corpus/code")).map(|it| it.unwrap().into_path());
    let paths = paths.filter(|path| path.extension() == Some("ll".as_ref()));
    let runs: Vec<_> = paths.flat_map(|path| runs_on(&path)).collect();
    let mut unnoticed = Vec::new();
    for name in FILES {
        let own = runs.iter().filter(|run| run.file == name);
        let cases: Vec<Vec<_>> = own.map(|run| run.relations.iter().map(table).collect()).collect();
        let (file, rules) = (rule_file(name), compile(&rule_file(name)).unwrap());
        let outputs = file.declarations.iter().filter(|it| matches!(it.kind, RelationKind::Output));
        let outputs: Vec<_> = outputs.map(|it| it.name.text.as_str()).collect();
        for (case, output) in cases.iter().flat_map(|case| outputs.iter().map(move |it| (case, it)))
        {
            assert_eq!(evaluate(&rules, case, output), by_crepe(case, output), "{output}");
        }
        unnoticed.extend(survivors(&|| rule_file(name), &cases, &outputs));
    }
    assert_eq!(unnoticed, ONLY_SAVE_TIME);
}
