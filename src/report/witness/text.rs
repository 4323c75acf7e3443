//! A run as a timeline: a column for each thread, and the source line of each event.

use indexmap::IndexSet;
use unicode_width::UnicodeWidthStr;

use super::words::{actor_name, describe};
use crate::lints::finding::{Action, Event, Witness};
use crate::report::printable::printable_line;
use crate::sorted::Sort;
use crate::source::Sources;

/// A longer run is cut down to the events that matter and their neighbours.
const MAX_EVENTS: usize = 40;
const NEIGHBOURS: usize = 3;
/// With more threads, the columns would not fit a screen, so each row names its thread.
const MAX_COLUMNS: usize = 5;
const MAX_QUOTE_CHARS: usize = 60;
const GAP: &str = "  ";

/// The witness's run, with a `*` at each event of its cycle. Every line ends in a line feed.
pub fn timeline(sources: &Sources, witness: &Witness) -> String {
    let mut cycle: Vec<_> = witness.cycle.iter().map(|&(event, _)| event).collect();
    cycle.order();
    render(sources, witness, &cycle)
}

/// A run with a `*` at the event, if any, where an assert fails.
pub fn failure_timeline(sources: &Sources, run: &Witness, fails: Option<usize>) -> String {
    render(sources, run, fails.as_slice())
}

struct Row {
    /// How many events just before this one are left out.
    skipped: usize,
    marked: bool,
    column: usize,
    words: String,
    place: String,
    quote: String,
}

fn render(sources: &Sources, run: &Witness, marked: &[usize]) -> String {
    let shown = select(&run.events, marked);
    let name = |index: &usize| printable_line(&actor_name(&run.events[*index])).into_owned();
    let names: IndexSet<_> = shown.iter().map(name).collect();
    let in_columns = names.len() <= MAX_COLUMNS;

    let names_files = shown.iter().any(|&index| run.events[index].frame.position.path != run.input);

    let mut next = 0;
    let row = |index: &usize| {
        let event = &run.events[*index];
        let words = printable_line(&describe(event)).into_owned();
        let (column, words) = match names.get_index_of(&name(index)) {
            Some(column) if in_columns => (column, words),
            _ => (0, format!("{}: {words}", name(index))),
        };
        let (place, quote) = locate(sources, event, names_files);
        let skipped = index - std::mem::replace(&mut next, index + 1);
        Row { skipped, marked: marked.binary_search(index).is_ok(), column, words, place, quote }
    };
    let rows: Vec<_> = shown.iter().map(row).collect();
    let headings = if in_columns { names.iter().map(String::as_str).collect() } else { vec![""] };
    lay_out(&headings, &rows) + &omission(run.events.len() - next)
}

/// The events to show, in order.
fn select(events: &[Event], marked: &[usize]) -> Vec<usize> {
    let count = events.len();
    if count <= MAX_EVENTS {
        return (0..count).collect();
    }
    let flush = events.iter().position(|event| event.action == Action::Flush);
    let reach = NEIGHBOURS.max(MAX_EVENTS / 2 / marked.len().max(1));
    let around = |index: &usize| index.saturating_sub(reach)..count.min(index + 1 + NEIGHBOURS);
    let mut shown: Vec<_> = marked.iter().flat_map(around).chain(flush).collect();
    shown.order();
    shown.dedup();
    shown
}

/// The line number of an event, or with `names_files` its file's name too, and the line's text.
fn locate(sources: &Sources, event: &Event, names_files: bool) -> (String, String) {
    let at = &event.frame.position;
    if at.line == 0 || event.action == Action::Flush {
        return Default::default();
    }
    let place = match at.path.file_name() {
        Some(name) if names_files => format!("{}:{}", name.display(), at.line),
        _ => at.line.to_string(),
    };
    let file = sources.file(&at.path);
    let line = file.as_ref().and_then(|file| file.marked_line(at)).map_or("", |it| it.line.trim());
    // A line that holds several threads or is very long says less than the step's own text.
    let own = at.bytes().and_then(|bytes| file.as_ref()?.text.get(bytes));
    let crowded = line.len() > MAX_QUOTE_CHARS || line.contains(" | ");
    let text = own.filter(|_| crowded).unwrap_or(line);
    let start: String = text.chars().take(2 * MAX_QUOTE_CHARS).collect();
    let mut quote = start.split_whitespace().collect::<Vec<_>>().join(" ");
    if let Some((end, _)) = quote.char_indices().nth(MAX_QUOTE_CHARS) {
        quote.replace_range(end.., "…");
    }
    (printable_line(&place).into_owned(), printable_line(&quote).into_owned())
}

fn lay_out(headings: &[&str], rows: &[Row]) -> String {
    let mut widths: Vec<_> = headings.iter().map(|heading| heading.width()).collect();
    for row in rows {
        widths[row.column] = widths[row.column].max(row.words.width());
    }
    let place_width = rows.iter().map(|row| row.place.width()).max().unwrap_or(0);
    let pad = |text: &str, width: usize| " ".repeat(width - text.width());
    let columns = |cell: &dyn Fn(usize) -> String| -> String {
        let padded = |(column, &width)| {
            let text = cell(column);
            format!("{text}{}{GAP}", pad(&text, width))
        };
        widths.iter().enumerate().map(padded).collect()
    };

    let mut text = String::new();
    let mut add = |line: String| {
        if !line.trim_end().is_empty() {
            text.extend([line.trim_end(), "\n"]);
        }
    };
    add(format!("  {}", columns(&|column| headings[column].to_owned())));
    for row in rows {
        add(omission(row.skipped));
        let mark = if row.marked { '*' } else { ' ' };
        let cells = columns(&|at| if at == row.column { row.words.clone() } else { String::new() });
        let bar = if row.quote.is_empty() { "" } else { " | " };
        add(format!(
            "{mark} {cells}{}{}{bar}{}",
            pad(&row.place, place_width),
            row.place,
            row.quote
        ));
    }
    text
}

fn omission(count: usize) -> String {
    match count {
        0 => String::new(),
        1 => "  … 1 more step\n".to_owned(),
        _ => format!("  … {count} more steps\n"),
    }
}
