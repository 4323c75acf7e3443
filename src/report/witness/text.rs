//! A run as a timeline: a column for each thread, and the source line of each event.

use indexmap::IndexMap;
use unicode_width::UnicodeWidthStr;

use super::{actor_name, describe};
use crate::program::StepId;
use crate::report::Sources;
use crate::report::printable::printable_line;
use crate::search::machine::{Action, Event, EventId, Run, Witness};
use crate::source::FileId;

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
    cycle.sort_unstable();
    render(sources, &witness.run, &cycle)
}

/// A run with a `*` where one of the `asserts` fails last. Others may fail on the way there.
pub fn failure_timeline(sources: &Sources, run: &Run, asserts: &[StepId]) -> String {
    let fails =
        |event: &Event| event.action == Action::AssertFails && asserts.contains(&event.step);
    render(sources, run, run.events.rposition(fails).as_slice())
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

fn render(sources: &Sources, run: &Run, marked: &[EventId]) -> String {
    let program = sources.program;
    let shown = select(run, marked);
    let mut names = IndexMap::new();
    for actor in shown.iter().map(|&id| run.events[id].actor) {
        names
            .entry(actor)
            .or_insert_with(|| printable_line(&actor_name(program, actor)).into_owned());
    }
    let in_columns = names.len() <= MAX_COLUMNS;

    let mut next = 0;
    let row = |&id: &EventId| {
        let event = &run.events[id];
        let words = printable_line(&describe(program, event)).into_owned();
        let (column, words) = match names.get_index_of(&event.actor) {
            Some(column) if in_columns => (column, words),
            _ => (0, format!("{}: {words}", names[&event.actor])),
        };
        let (place, quote) = locate(sources, event);
        let skipped = id.index() - std::mem::replace(&mut next, id.index() + 1);
        Row { skipped, marked: marked.binary_search(&id).is_ok(), column, words, place, quote }
    };
    let rows: Vec<_> = shown.iter().map(row).collect();
    let headings = if in_columns { names.values().map(String::as_str).collect() } else { vec![""] };
    lay_out(&headings, &rows) + &omission(run.events.len() - next)
}

/// The events to show, in order.
fn select(run: &Run, marked: &[EventId]) -> Vec<EventId> {
    let count = run.events.len();
    if count <= MAX_EVENTS {
        return run.events.indices().collect();
    }
    let flush = run.events.position(|event| matches!(event.action, Action::Flush { .. }));
    let reach = NEIGHBOURS.max(MAX_EVENTS / 2 / marked.len().max(1));
    let around =
        |id: &EventId| id.index().saturating_sub(reach)..count.min(id.index() + 1 + NEIGHBOURS);
    let mut shown: Vec<_> = marked.iter().flat_map(around).map(EventId::new).chain(flush).collect();
    shown.sort_unstable();
    shown.dedup();
    shown
}

/// The line number of an event, with the file's name if that is not the input, and the line's text.
fn locate(sources: &Sources, event: &Event) -> (String, String) {
    let span = sources.program.steps[event.step].origin.span;
    if span.line == 0 || matches!(event.action, Action::Flush { .. }) {
        return Default::default();
    }
    let place = match sources.path(span.file).file_name() {
        Some(name) if span.file != FileId::INPUT => format!("{}:{}", name.display(), span.line),
        _ => span.line.to_string(),
    };
    let line = sources.line(span).unwrap_or_default().trim();
    // A line that holds several threads or is very long says less than the step's own text.
    let own = span.bytes().and_then(|bytes| sources.text(span.file)?.get(bytes));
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
