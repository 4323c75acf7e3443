//! The core rules give the same relations under Crepe and under the run-time evaluator.

use std::fs;
use std::path::Path;

use rayon::prelude::*;

use crate::formats::Format;
use crate::lints::analyst::built_in::{RELATIONS, copy_table, declared_in};
use crate::lints::analyst::describe::{Subject, describer};
use crate::lints::datalog::{
    self, Database, Datum, Inputs, Limits, RelationId, RelationKind, Rules, Symbols, Table,
};
use crate::program::{Notion, Program};
use crate::prove::rules::RULE_FILES;
use crate::prove::{facts, proof};
use crate::source::Source;

/// Supplies the inputs that Crepe had.
struct SameInputs<'a>(&'a Rules, &'a [facts::Table]);

impl Inputs for SameInputs<'_> {
    fn fill(&mut self, relation: RelationId, table: &mut Table, _: &mut Symbols) {
        copy_table(self.1, &self.0.relations()[relation].name, table);
    }
}

/// The core's files as one user's file, with only their inputs built in.
fn core_rules() -> Rules {
    let text: String = RULE_FILES.iter().map(|&(_, text)| text).collect();
    let mut inputs = declared_in(&text);
    inputs.retain(|relation| matches!(relation.kind, RelationKind::Input));
    let file = datalog::parse(&Source::from_text("core.dl", text)).unwrap();
    Rules::compile(&inputs, &[file]).unwrap()
}

#[track_caller]
fn assert_same(ours: &Table, crepe: &[facts::Table], name: &str, program: &Program) {
    let mut ours: Vec<_> = ours.rows().collect();
    ours.sort_unstable();
    let theirs = crepe.iter().find(|table| table.name == name).unwrap().rows();
    let theirs: Vec<Vec<_>> =
        theirs.map(|row| row.iter().copied().map(Datum::from).collect()).collect();
    assert_eq!(ours, theirs, "{name} of {:?}", program.files.first());
}

fn compare(rules: &Rules, program: &Program, notion: Notion) {
    let crepe = proof::relations(program, notion);
    let limits = Limits { tuples: u64::MAX, steps: u64::MAX };
    let mut database = Database::new(rules, SameInputs(rules, &crepe), limits);
    for (id, relation) in rules.relations().iter_enumerated() {
        database.compute(id).unwrap();
        assert_same(database.table(id), &crepe, &relation.name, program);

        if let Some(shortcut) = describer(&relation.name) {
            let mut table = Table::new(relation.columns.len());
            shortcut(&Subject::new(program), &mut table, &mut Symbols::default());
            assert_same(&table, &crepe, &relation.name, program);
        }
    }
}

/// Returns how many programs the folder holds.
fn compare_on_folder(folder: &Path) -> usize {
    let rules = core_rules();
    let paths = ignore::Walk::new(folder).map(|entry| entry.unwrap().into_path()).par_bridge();
    let compared = paths.filter_map(|path| {
        let format = Format::of_path(&path)?;
        // A corpus may hold files that are meant to be refused.
        let program = format.parse(&Source::decode(&path, fs::read(&path).unwrap()).ok()?).ok()?;
        compare(&rules, &program, Notion::Value);
        compare(&rules, &program, Notion::Trace);
        Some(())
    });
    compared.count()
}

/// `FENCELINT_CORPUS` names another folder to compare on.
#[test]
fn both_engines_agree_on_the_corpus() {
    let own = Path::new(env!("CARGO_MANIFEST_DIR")).join("corpus");
    let programs = compare_on_folder(&std::env::var_os("FENCELINT_CORPUS").map_or(own, Into::into));
    println!("compared {programs} programs");
    assert!(programs >= 20, "only {programs} programs were read");
}

#[test]
fn built_in_relations_have_distinct_names_and_named_columns() {
    for (position, relation) in RELATIONS.iter().enumerate() {
        assert!(
            RELATIONS[..position].iter().all(|other| other.name != relation.name),
            "{relation}"
        );
        assert!(relation.columns.iter().all(|column| column.name.is_some()), "{relation}");
    }
}
