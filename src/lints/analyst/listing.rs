//! A relation's tuples, written out for people and for Soufflé.

use unicode_width::UnicodeWidthStr;

use super::entity::Entity;
use super::target::Views;
use crate::lints::datalog::{Datum, Relation, Symbols, Table, Type};
use crate::sorted::{Sort, VecSet};

/// One computed relation.
pub struct Listing<'a, 't> {
    relation: &'a Relation,
    /// Sorted.
    rows: Vec<&'a [Datum]>,
    views: &'a Views<'t>,
    symbols: &'a Symbols,
}

impl<'a, 't> Listing<'a, 't> {
    pub(super) fn new(
        relation: &'a Relation,
        table: &'a Table,
        views: &'a Views<'t>,
        symbols: &'a Symbols,
    ) -> Self {
        let mut rows: Vec<_> = table.rows().collect();
        rows.order();
        Self { relation, rows, views, symbols }
    }

    pub fn name(&self) -> &str {
        &self.relation.name
    }

    /// The signature, then the tuples in aligned columns.
    pub fn readable(&self) -> String {
        let rows = self.spelled(|value, entity| match entity {
            Entity::Text(text) => format!("{text:?}"),
            Entity::Number(_) | Entity::Bool(_) => entity.spell(self.views),
            _ => format!("#{value} ({})", on_one_line(&entity.spell(self.views))),
        });
        let widths: Vec<_> = (0..self.relation.columns.len())
            .map(|column| rows.iter().map(|row| row[column].width()).max().unwrap_or(0))
            .collect();
        let noun = if rows.len() == 1 { "tuple" } else { "tuples" };
        let mut text = format!("{}: {} {noun}\n", self.relation, rows.len());
        for row in rows.iter().filter(|row| !row.is_empty()) {
            let mut padding = 0;
            for (cell, width) in row.iter().zip(&widths) {
                text += &" ".repeat(padding + 2);
                text += cell;
                padding = width - cell.width();
            }
            text.push('\n');
        }
        text
    }

    /// The content of Soufflé's `.facts` file: a line for each tuple, with tabs between columns.
    pub fn tab_separated(&self) -> String {
        let rows = self.spelled(|value, entity| match entity {
            Entity::Text(text) => on_one_line(text),
            _ => value.to_string(),
        });
        let line =
            |row: &Vec<String>| if row.is_empty() { "()".to_owned() } else { row.join("\t") };
        rows.iter().map(|row| line(row) + "\n").collect()
    }

    fn spelled(&self, spell: impl Fn(Datum, Entity<'_>) -> String) -> Vec<Vec<String>> {
        let spell_row = |row: &&[Datum]| {
            let cells = self.relation.columns.iter().zip(*row);
            cells
                .map(|(column, &value)| {
                    spell(value, Entity::new(&column.type_, value, self.symbols))
                })
                .collect()
        };
        self.rows.iter().map(spell_row).collect()
    }
}

/// A Soufflé program that declares the relations and reads their `.facts` files.
pub fn souffle_declarations(listings: &[Listing<'_, '_>]) -> String {
    let mut kinds = VecSet::new();
    let mut declarations = String::new();
    for Listing { relation: Relation { name, columns, .. }, .. } in listings {
        let mut attributes = Vec::new();
        for (column, number) in columns.iter().zip(1..) {
            let type_name = match &column.type_ {
                Type::Id(kind) => {
                    kinds.insert(kind);
                    kind
                }
                Type::Integer | Type::Bool => "number",
                Type::Text => "symbol",
            };
            // The number keeps names distinct, and clear of Soufflé's keywords.
            attributes
                .push(format!("{}{number}: {type_name}", column.name.as_deref().unwrap_or("c")));
        }
        declarations += &format!("\n.decl {name}({})\n.input {name}\n", attributes.join(", "));
    }
    kinds.iter().map(|kind| format!(".type {kind} <: number\n")).collect::<String>() + &declarations
}

/// Soufflé reads a field as it stands, so tabs and line breaks cannot stay.
fn on_one_line(text: &str) -> String {
    text.replace('\t', "\\t").replace('\n', "\\n").replace('\r', "\\r")
}
