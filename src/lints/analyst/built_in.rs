//! The relations that every rule file can read, and where their tuples come from.

use std::cell::OnceCell;
use std::sync::LazyLock;

use super::target::Views;
use super::{describe, source, summaries};
use crate::lints::datalog::{
    self, Datum, Inputs, Limits, Relation, RelationId, RuleFile, Symbols, Table,
};
use crate::program::Notion;
use crate::prove::rules::RULE_FILES;
use crate::prove::{facts, proof};
use crate::source::{InputError, Source};

const BASE_TUPLES: u64 = 500_000;
const TUPLES_PER_STEP_OR_EVENT: u64 = 200;
const STEPS_PER_TUPLE: u64 = 50;

/// Where the tuples of a relation come from.
#[derive(Clone, Copy)]
enum Supplier {
    Size,
    Source(source::Describer),
    Summaries(summaries::Describer),
    Steps(describe::Describer),
    Core,
}

pub static RELATIONS: LazyLock<Vec<Relation>> =
    LazyLock::new(|| files().flat_map(|(_, text)| declared_in(text)).collect());

/// In the order of [`RELATIONS`].
static SUPPLIERS: LazyLock<Vec<Supplier>> = LazyLock::new(|| {
    let supplier = |name| match (source::describer(name), describe::describer(name)) {
        (Some(describer), _) => Supplier::Source(describer),
        (_, Some(describer)) => Supplier::Steps(describer),
        _ if name == "Small" => Supplier::Size,
        _ => summaries::describer(name).map_or(Supplier::Core, Supplier::Summaries),
    };
    RELATIONS.iter().map(|relation| supplier(&relation.name)).collect()
});

/// The path and text of each file that declares built-in relations.
pub fn files() -> impl Iterator<Item = (&'static str, &'static str)> {
    [source::FILE, summaries::FILE].iter().chain(&describe::FILES).chain(RULE_FILES).copied()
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
            let words = summaries::vocabulary(name).or(describe::vocabulary(&relation.name, name));
            column.vocabulary = words.map(<[_]>::to_vec);
        }
        relation.doc = meaning.to_owned();
    }
    relation
}

/// One program's tuples. The core runs only if a rule reads one of its relations.
pub struct Tuples<'v, 'a> {
    views: &'v Views<'a>,
    notion: Notion,
    core: OnceCell<Vec<facts::Table>>,
    summaries: OnceCell<Result<summaries::Summaries, InputError>>,
}

impl<'v, 'a> Tuples<'v, 'a> {
    pub fn new(views: &'v Views<'a>, notion: Notion) -> Self {
        Self { views, notion, core: OnceCell::new(), summaries: OnceCell::new() }
    }
}

impl Inputs for Tuples<'_, '_> {
    fn fill(
        &mut self,
        relation: RelationId,
        table: &mut Table,
        symbols: &mut Symbols,
    ) -> Result<(), InputError> {
        let name = &RELATIONS[relation.index()].name;
        match SUPPLIERS[relation.index()] {
            Supplier::Size if self.views.target.is_small() => table.push(&[]),
            Supplier::Size => {}
            Supplier::Source(describe) => describe(self.views.source(), table, symbols),
            Supplier::Summaries(describe) => {
                let found = self.summaries.get_or_init(|| self.views.target.summaries(self.notion));
                describe(found.as_ref().map_err(Clone::clone)?, table, symbols);
            }
            Supplier::Steps(describe) => describe(self.views.load_steps()?, table, symbols),
            Supplier::Core => {
                let program = self.views.load_steps()?.program;
                let core = self.core.get_or_init(|| proof::relations(program, self.notion));
                copy_table(core, name, table);
            }
        }
        if table.is_full() {
            let message = format!("`{name}` passed the limit of {} tuples", Table::CAPACITY);
            return Err(InputError::new(message));
        }
        Ok(())
    }

    /// They grow with the program, so that a runaway rule fails quickly on a small one.
    fn limits(&self) -> Limits {
        let tuples = BASE_TUPLES + TUPLES_PER_STEP_OR_EVENT * self.views.size() as u64;
        let tuples = tuples.min(Table::CAPACITY.into());
        Limits { tuples, steps: STEPS_PER_TUPLE * tuples }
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
