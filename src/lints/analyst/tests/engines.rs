//! The core rules give the same relations under Crepe and under the run-time evaluator.

use std::fs;
use std::path::Path;

use rayon::prelude::*;

use crate::formats::Format;
use crate::lints::analyst::built_in::{RELATIONS, copy_table};
use crate::lints::analyst::describe::{Subject, describer};
use crate::lints::datalog::{
    self, Database, Datum, Inputs, Limits, Relation, RelationId, RelationKind, RuleFile, Rules,
    Symbols, Table,
};
use crate::program::{Notion, Program};
use crate::prove::facts::Outline;
use crate::prove::rules::{RULE_FILES, screen};
use crate::prove::{facts, proof};
use crate::source::{InputError, Source};

/// Supplies the inputs that Crepe had.
struct SameInputs<'a>(&'a Rules, &'a [facts::Table]);

impl Inputs for SameInputs<'_> {
    fn fill(
        &mut self,
        relation: RelationId,
        table: &mut Table,
        _: &mut Symbols,
    ) -> Result<(), InputError> {
        copy_table(self.1, &self.0.relations()[relation].name, table);
        Ok(())
    }

    fn limits(&self) -> Limits {
        Limits { tuples: u64::MAX, steps: u64::MAX }
    }
}

/// The core's files as one.
pub fn core_file() -> RuleFile {
    let text: String = RULE_FILES.iter().map(|&(_, text)| text).collect();
    datalog::parse(&Source::from_text("core.dl", text)).unwrap()
}

pub fn screen_file() -> RuleFile {
    let text = include_str!("../../../../rules/core/screen.dl");
    datalog::parse(&Source::from_text("screen.dl", text)).unwrap()
}

/// Compiles a file with only its own inputs built in.
pub fn compile(file: &RuleFile) -> Result<Rules, InputError> {
    let mut inputs: Vec<_> = file.declarations.iter().map(Relation::from).collect();
    inputs.retain(|relation| matches!(relation.kind, RelationKind::Input));
    Rules::compile(&inputs, std::slice::from_ref(file))
}

/// The screen's inputs, and what Crepe derives from them.
pub fn screen_relations(program: &Program) -> Vec<facts::Table> {
    let outline = Outline::of(program);
    let edges = outline.keeps_buffer().map(|(from, to)| [from.raw(), to.raw()]);
    vec![
        facts::Table::new("Buffers", outline.buffers().map(|point| [point.raw()])),
        facts::Table::new("KeepsBuffer", edges),
        facts::Table::new("Loads", outline.loads().map(|point| [point.raw()])),
        facts::Table::new(
            "Overtakes",
            screen::overtaking(&outline).iter().map(|point| [point.raw()]),
        ),
    ]
}

/// The sorted tuples of one relation under the run-time evaluator, given Crepe's inputs.
pub fn evaluate(rules: &Rules, crepe: &[facts::Table], name: &str) -> Vec<Vec<Datum>> {
    let id = rules.relations().position(|relation| relation.name == name).unwrap();
    let mut database = Database::new(rules, SameInputs(rules, crepe));
    database.compute(id).unwrap();
    let mut rows: Vec<_> = database.table(id).rows().map(<[Datum]>::to_vec).collect();
    rows.sort_unstable();
    rows
}

pub fn by_crepe(crepe: &[facts::Table], name: &str) -> Vec<Vec<Datum>> {
    let rows = crepe.iter().find(|table| table.name == name).unwrap().rows();
    rows.map(|row| row.iter().copied().map(Datum::from).collect()).collect()
}

#[track_caller]
fn assert_same(ours: &Table, crepe: &[facts::Table], name: &str, program: &Program) {
    let mut ours: Vec<_> = ours.rows().collect();
    ours.sort_unstable();
    assert_eq!(ours, by_crepe(crepe, name), "{name} of {:?}", program.files.first());
}

fn compare(rules: &Rules, program: &Program, notion: Notion) {
    let crepe = proof::relations(program, notion);
    let mut database = Database::new(rules, SameInputs(rules, &crepe));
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

/// The screen must end no proof that the other rules would not.
fn compare_screens(rules: &Rules, program: &Program) {
    let crepe = screen_relations(program);
    let overtakes = by_crepe(&crepe, "Overtakes");
    assert_eq!(evaluate(rules, &crepe, "Overtakes"), overtakes, "{:?}", program.files.first());
    if overtakes.is_empty() {
        let pairs = by_crepe(&proof::relations(program, Notion::Trace), "Candidate");
        assert!(pairs.is_empty(), "{:?}", program.files.first());
    }
}

/// The programs that need no compiler. `FENCELINT_CORPUS` names another folder.
pub fn corpus() -> Vec<Program> {
    let own = Path::new(env!("CARGO_MANIFEST_DIR")).join("corpus");
    let folder = std::env::var_os("FENCELINT_CORPUS").map_or(own, Into::into);
    let paths = ignore::Walk::new(folder).map(|entry| entry.unwrap().into_path());
    // A corpus may hold files that are meant to be refused.
    let programs = paths.filter_map(|path| {
        Format::of_path(&path)?.parse(&Source::decode(&path, fs::read(&path).unwrap()).ok()?).ok()
    });
    let programs: Vec<_> = programs.collect();
    assert!(programs.len() >= 20, "only {} programs were read", programs.len());
    programs
}

#[test]
fn both_engines_agree_on_the_corpus() {
    let [core, screen] = [core_file(), screen_file()].map(|file| compile(&file).unwrap());
    corpus().par_iter().for_each(|program| {
        compare(&core, program, Notion::Value);
        compare(&core, program, Notion::Trace);
        compare_screens(&screen, program);
    });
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
