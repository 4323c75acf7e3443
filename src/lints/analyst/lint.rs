//! A relation marked `@lint`, and the findings that its tuples become.

use std::path::{Path, PathBuf};

use super::entity::{Entity, Site, has_place};
use super::target::Views;
use super::template::Template;
use crate::lints::datalog::{Annotation, Column, Datum, Relation, RelationId, Symbols, Word};
use crate::source::{InputError, quoted};

const SETTINGS: [&str; 4] = ["id", "level", "message", "help"];
const LEVELS: [(&str, Level); 3] =
    [("error", Level::Error), ("warning", Level::Warning), ("note", Level::Note)];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Level {
    Error,
    Warning,
    Note,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lint {
    /// Lower-case words joined by hyphens.
    pub id: String,
    pub level: Level,
    /// The first paragraph of the doc comment, on one line.
    pub summary: String,
    /// The whole doc comment, in Markdown, for `explain`.
    pub page: String,
    /// The rule file.
    pub path: PathBuf,
    pub(super) relation: RelationId,
    columns: Vec<Column>,
    message: Template,
    help: Option<Template>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Finding<'rules> {
    pub lint: &'rules Lint,
    pub message: String,
    pub help: Option<String>,
    pub place: Place,
    /// The other places that the tuple names.
    pub related: Vec<Place>,
}

/// A position in the checked program.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Place {
    pub site: Site,
    /// The column's name, such as `earlier store`; empty if it has none.
    pub label: String,
}

impl Lint {
    /// `is_taken` tells the ids that other rules have.
    pub(super) fn declared(
        (relation_id, relation): (RelationId, &Relation),
        annotation: &Annotation,
        path: &Path,
        is_taken: impl Fn(&str) -> bool,
    ) -> Result<Self, InputError> {
        let [id, level, message, help] = settings(annotation)?;
        let missing = |key| InputError::at(annotation.span, format!("this lint has no `{key}`"));
        let (id, message) =
            (id.ok_or_else(|| missing("id"))?, message.ok_or_else(|| missing("message"))?);
        check_id(id, is_taken)?;
        if !relation.columns.iter().any(|column| has_place(&column.type_)) {
            return Err(InputError::at(relation.span, "this lint's findings would have no place")
                .with_help("add a column of type `EventId`, `FunctionId`, `StepId`, `PointId` or `ThreadId`"));
        }
        let page = if relation.doc.is_empty() { &message.text } else { &relation.doc };
        let summary: Vec<_> = page.trim().lines().take_while(|line| !line.is_empty()).collect();
        Ok(Self {
            id: id.text.clone(),
            level: level.map_or(Ok(Level::Warning), level_named)?,
            summary: summary.join(" "),
            page: page.clone(),
            path: path.to_owned(),
            relation: relation_id,
            columns: relation.columns.clone(),
            message: Template::parse(message, relation)?,
            help: help.map(|help| Template::parse(help, relation)).transpose()?,
        })
    }

    pub(super) fn finding(
        &self,
        tuple: &[Datum],
        views: &Views<'_>,
        symbols: &Symbols,
    ) -> Finding<'_> {
        let entity =
            |column: usize| Entity::new(&self.columns[column].type_, tuple[column], symbols);
        let fill = |template: &Template| template.fill(|column| entity(column).spell(views));
        let mut places = self.columns.iter().enumerate().filter_map(|(position, column)| {
            let site = entity(position).site(views)?;
            let label = column.name.as_deref().unwrap_or_default().replace('_', " ");
            Some(Place { site, label })
        });
        Finding {
            lint: self,
            message: fill(&self.message),
            help: self.help.as_ref().map(fill),
            place: places.next().expect("a lint has a column with a place"),
            related: places.collect(),
        }
    }
}

/// The values of [`SETTINGS`], in that order.
fn settings(annotation: &Annotation) -> Result<[Option<&Word>; SETTINGS.len()], InputError> {
    let mut values = [None; SETTINGS.len()];
    for (Word { text: key, span }, value) in &annotation.settings {
        let position = SETTINGS.iter().position(|known| known == key).ok_or_else(|| {
            InputError::at(*span, format!("unknown setting `{key}`"))
                .with_help("a lint has `id`, `level`, `message` and `help`")
                .suggesting(key, SETTINGS)
        })?;
        if values[position].replace(value).is_some() {
            return Err(InputError::at(*span, format!("`{key}` is set twice")));
        }
    }
    Ok(values)
}

fn check_id(Word { text, span }: &Word, is_taken: impl Fn(&str) -> bool) -> Result<(), InputError> {
    let is_word = |word: &str| {
        !word.is_empty() && word.bytes().all(|byte| matches!(byte, b'a'..=b'z' | b'0'..=b'9'))
    };
    if !text.split('-').all(is_word) {
        return Err(InputError::at(*span, format!("{} is no valid id", quoted(text)))
            .with_help("join lower-case words with hyphens, as in `fence-in-loop`"));
    }
    if is_taken(text) {
        return Err(InputError::at(*span, format!("another rule has the id {}", quoted(text))));
    }
    Ok(())
}

fn level_named(Word { text, span }: &Word) -> Result<Level, InputError> {
    LEVELS.iter().find(|(name, _)| name == text).map(|&(_, level)| level).ok_or_else(|| {
        InputError::at(*span, format!("unknown level {}", quoted(text)))
            .with_help("the levels are `error`, `warning` and `note`")
            .suggesting(text, LEVELS.map(|(name, _)| name))
    })
}
