//! Adds fences in rows of their own, laid out like the row below.

use rustc_hash::FxHashSet;
use unicode_width::UnicodeWidthStr;

use super::header::Architecture;
use super::instruction::Instruction;
use super::syntax;
use crate::source::{Edits, LineIndex, Span};

/// A site is the instruction or label that the fence goes before.
pub fn insert_fences(text: &str, sites: &[Span]) -> String {
    let mut edits = Edits::new(text);
    let Ok(test) = syntax::parse(text, &LineIndex::of(text)) else {
        return edits.apply();
    };
    let fence = if test.architecture == Architecture::X86 { "MFENCE" } else { "mfence" };
    let sites: FxHashSet<_> = sites.iter().map(|site| site.start as usize).collect();
    let mut columns: Vec<_> = test.columns.iter().map(|column| &column.code[..]).collect();
    for row in test.grid.chunks(columns.len() + 1) {
        let (first_token, marks) = (row[0], &row[1..]);
        let row_start = text[..first_token].trim_end_matches([' ', '\t']).len();
        let mut new_cells = Vec::new();
        for (code, &end) in columns.iter_mut().zip(marks) {
            let in_cell = code.partition_point(|item| item.bytes.start < end);
            let cell = code.split_off(..in_cell).unwrap_or_default();
            new_cells.push(cells_above(cell, &sites, fence, &mut edits));
        }
        for level in 0..new_cells.iter().map(Vec::len).max().unwrap_or(0) {
            let (mut new_row, mut start) = (String::new(), row_start);
            for (cells, &end) in new_cells.iter().zip(marks) {
                new_row += &in_place_of(&text[start..end], cells.get(level).map_or("", |c| c));
                new_row += &text[end..=end];
                start = end + 1;
            }
            if edits.indentation_before(row_start).is_some() {
                new_row += edits.line_end_near(row_start);
            }
            edits.insert(row_start, new_row);
        }
    }
    edits.apply()
}

/// A new cell for each site in this one. The labels before a site move up with its fence.
fn cells_above(
    cell: &[Instruction<'_>],
    sites: &FxHashSet<usize>,
    fence: &str,
    edits: &mut Edits<'_>,
) -> Vec<String> {
    let mut cells = Vec::new();
    let mut moved = 0;
    for (position, _) in cell.iter().enumerate().filter(|(_, at)| sites.contains(&at.bytes.start)) {
        let mut content = String::new();
        for label in &cell[moved..position] {
            content.extend([label.label, ": "]);
            edits.replace(label.bytes.clone(), " ".repeat(label.bytes.len()));
        }
        moved = position;
        cells.push(content + fence);
    }
    cells
}

/// The content, with the indentation and the width of the cell.
fn in_place_of(cell: &str, content: &str) -> String {
    let body = cell.trim_matches([' ', '\t']);
    if body.contains('\n') {
        return format!(" {content} ");
    }
    let (before, rest) = cell.split_at(cell.len() - cell.trim_start_matches([' ', '\t']).len());
    let after = &rest[body.len()..];
    let excess = content.len().saturating_sub(body.width());
    let spare = after.len() - after.trim_start_matches(' ').len();
    format!("{before}{content:width$}{}", &after[excess.min(spare)..], width = body.width())
}
