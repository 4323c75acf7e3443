//! The relations that every rule file can read, and where their tuples come from.

use std::cell::OnceCell;
use std::sync::LazyLock;

use super::describe::{self, Describer, Subject};
use crate::lints::datalog::{self, Datum, Inputs, Relation, RelationId, RuleFile, Symbols, Table};
use crate::program::Notion;
use crate::prove::rules::RULE_FILES;
use crate::prove::{facts, proof};
use crate::source::{InputError, Source};

pub static RELATIONS: LazyLock<Vec<Relation>> =
    LazyLock::new(|| files().flat_map(|(_, text)| declared_in(text)).collect());

/// In the order of [`RELATIONS`]; `None` for a relation that the core supplies.
static DESCRIBERS: LazyLock<Vec<Option<Describer>>> = LazyLock::new(|| {
    RELATIONS.iter().map(|relation| describe::describer(&relation.name)).collect()
});

/// The path and text of each file that declares built-in relations.
pub fn files() -> impl Iterator<Item = (&'static str, &'static str)> {
    describe::FILES.iter().chain(RULE_FILES).copied()
}

/// The relations of one of fencelint's own files.
pub fn declared_in(text: &str) -> Vec<Relation> {
    let file = parse(&Source::from_text("", text)).expect("the built-in rules parse");
    file.declarations.iter().map(|declaration| with_named_columns(declaration.into())).collect()
}

/// Reads a rule file, to which a site, a group or a block is the step that it is named after.
pub fn parse(source: &Source) -> Result<RuleFile, InputError> {
    let mut file = datalog::parse(source)?;
    for field in file.declarations.iter_mut().flat_map(|it| &mut it.fields) {
        if facts::SETS_OF_STEPS.contains(&field.type_name.text.as_str()) {
            "StepId".clone_into(&mut field.type_name.text);
        }
    }
    Ok(file)
}

/// Crepe's columns have no names, so each doc comment begins with them: `` `Name(a, b)`: ``.
fn with_named_columns(mut relation: Relation) -> Relation {
    let heading = relation.doc.strip_prefix(&format!("`{}(", relation.name));
    if let Some((names, meaning)) = heading.and_then(|rest| rest.split_once(")`: ")) {
        for (column, name) in relation.columns.iter_mut().zip(names.split(", ")) {
            column.name = Some(name.to_owned());
            column.vocabulary = describe::vocabulary(&relation.name, name).map(<[_]>::to_vec);
        }
        relation.doc = meaning.to_owned();
    }
    relation
}

/// One program's tuples. The core runs only if a rule reads one of its relations.
pub struct Tuples<'a> {
    subject: &'a Subject<'a>,
    notion: Notion,
    core: OnceCell<Vec<facts::Table>>,
}

impl<'a> Tuples<'a> {
    pub fn new(subject: &'a Subject<'a>, notion: Notion) -> Self {
        Self { subject, notion, core: OnceCell::new() }
    }
}

impl Inputs for Tuples<'_> {
    fn fill(&mut self, relation: RelationId, table: &mut Table, symbols: &mut Symbols) {
        if let Some(describe) = DESCRIBERS[relation.index()] {
            return describe(self.subject, table, symbols);
        }
        let core = self.core.get_or_init(|| proof::relations(self.subject.program, self.notion));
        copy_table(core, &RELATIONS[relation.index()].name, table);
    }
}

pub fn copy_table(core: &[facts::Table], name: &str, table: &mut Table) {
    let source = core.iter().find(|source| source.name == name);
    let mut tuple = Vec::new();
    for row in source.expect("the core supplies every relation that it declares").rows() {
        tuple.clear();
        tuple.extend(row.iter().copied().map(Datum::from));
        table.push(&tuple);
    }
}
