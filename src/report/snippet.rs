//! Draws source lines with labels, through codespan-reporting.

use std::ops::Range;

use codespan_reporting::diagnostic::{Diagnostic, Label, LabelStyle, Severity};
use codespan_reporting::files::{Error, Files};
use codespan_reporting::term::termcolor::Buffer;
use codespan_reporting::term::{self, Styles, StylesWriter};

use super::printable::{printable, printable_line};
use crate::sorted::VecMap;
use crate::source::{MarkedLine, Position, Sources};

/// A longer line is cut down to this many characters around its label.
const MAX_LINE: usize = 160;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Palette {
    Plain,
    Colour,
}

/// A position with its line of text, made fit for a terminal.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Quote {
    pub position: Position,
    /// `None` when the file is not at hand.
    text: Option<String>,
    /// The bytes of `text` to underline.
    marked: Range<usize>,
}

impl Quote {
    pub fn new(position: Position, line: Option<MarkedLine>) -> Self {
        let (text, marked) = line.map(shorten).unzip();
        Self { position, text, marked: marked.unwrap_or(0..0) }
    }

    pub fn first_marked(&self) -> Option<char> {
        self.text.as_ref()?[self.marked.clone()].chars().next()
    }

    pub fn read(position: &Position, sources: &Sources) -> Self {
        let file = sources.file(&position.path);
        Self::new(position.clone(), file.as_ref().and_then(|file| file.marked_line(position)))
    }
}

/// The line as it is shown, and where `marked` lies in that.
fn shorten(MarkedLine { line, marked }: MarkedLine) -> (String, Range<usize>) {
    let (mut start, mut end) = (0, line.len());
    if line.chars().nth(MAX_LINE).is_some() {
        start = line[..marked.start].char_indices().nth_back(MAX_LINE / 4).map_or(0, |(at, _)| at);
        end = line[start..].char_indices().nth(MAX_LINE).map_or(end, |(at, _)| start + at);
    }
    let marked_end = marked.end.min(end);
    let mut text = String::from(if start > 0 { "…" } else { "" });
    text += &printable(&line[start..marked.start]);
    let from = text.len();
    text += &printable(&line[marked.start..marked_end]);
    let to = text.len();
    text += &printable(&line[marked_end..end]);
    text += if end < line.len() { "…" } else { "" };
    (text, from..to)
}

/// One diagnostic under construction.
pub struct Snippet {
    diagnostic: Diagnostic<usize>,
    excerpts: Excerpts,
}

impl Snippet {
    pub fn new(severity: Severity, code: Option<&str>, message: &str) -> Self {
        let mut diagnostic = Diagnostic::new(severity).with_message(printable(message));
        diagnostic.code = code.map(|code| printable_line(code).into_owned());
        Self { diagnostic, excerpts: Excerpts::default() }
    }

    /// Underlines a quote. Without its text, the position becomes a note.
    pub fn label(&mut self, style: LabelStyle, quote: &Quote, message: &str) {
        let Position { ref path, line, column, .. } = quote.position;
        let name = printable_line(&path.to_string_lossy()).into_owned();
        let Some(text) = &quote.text else {
            let line = if line > 0 { format!(":{}", line) } else { String::new() };
            let separator = if message.is_empty() { "" } else { ": " };
            return self.note(&format!("at {name}{line}{separator}{message}"));
        };
        let (file, start) = self.excerpts.add(name, line, text);
        let range = start + quote.marked.start..start + quote.marked.end;
        self.excerpts.0[file].columns.insert(range.start, column.max(1) as usize);
        let label = Label::new(style, file, range).with_message(printable_line(message));
        if !self.diagnostic.labels.contains(&label) {
            self.diagnostic.labels.push(label);
        }
    }

    pub fn note(&mut self, note: &str) {
        self.diagnostic.notes.push(printable(note).into_owned());
    }

    pub fn draw(self, palette: Palette) -> Vec<u8> {
        let mut buffer = match palette {
            Palette::Plain => Buffer::no_color(),
            Palette::Colour => Buffer::ansi(),
        };
        let styles = Styles::default();
        let mut writer = StylesWriter::new(&mut buffer, &styles);
        let config = term::Config::default();
        term::emit_to_write_style(&mut writer, &config, &self.excerpts, &self.diagnostic)
            .expect("every label lies in its excerpt, and the buffer is in memory");
        buffer.into_inner()
    }
}

/// Only the quoted lines of each file, so that drawing costs the same for any size of file.
///
/// Lines that are not neighbours get indices three apart, which codespan draws as a break.
#[derive(Default)]
struct Excerpts(Vec<Excerpt>);

#[derive(Default)]
struct Excerpt {
    name: String,
    text: String,
    /// Each quoted line's number and its bytes in `text`, sorted by number.
    lines: Vec<(u32, Range<usize>)>,
    /// The true column at each label's first byte.
    columns: VecMap<usize, usize>,
}

impl Excerpts {
    /// Returns the file's id, and the offset of the line in it.
    fn add(&mut self, name: String, number: u32, line: &str) -> (usize, usize) {
        let file = self.0.iter().position(|excerpt| excerpt.name == name).unwrap_or_else(|| {
            self.0.push(Excerpt { name, ..Excerpt::default() });
            self.0.len() - 1
        });
        let Excerpt { text, lines, .. } = &mut self.0[file];
        let same =
            |(at, bytes): &&(u32, Range<usize>)| *at == number && text[bytes.clone()] == *line;
        if let Some((_, bytes)) = lines.iter().find(same) {
            return (file, bytes.start);
        }
        let start = text.len();
        *text += line;
        lines.insert(lines.partition_point(|(at, _)| *at <= number), (number, start..text.len()));
        text.push('\n');
        (file, start)
    }
}

impl Excerpt {
    /// Each line with its index.
    fn indexed(&self) -> impl Iterator<Item = (usize, u32, &Range<usize>)> {
        self.lines.iter().scan((0, 0), |(index, previous), (number, bytes)| {
            *index += if *number == *previous + 1 { 1 } else { 3 };
            *previous = *number;
            Some((*index, *number, bytes))
        })
    }

    fn line(&self, index: usize) -> Result<(usize, u32, &Range<usize>), Error> {
        self.indexed().find(|line| line.0 == index).ok_or(Error::FileMissing)
    }
}

impl<'a> Files<'a> for Excerpts {
    type FileId = usize;
    type Name = &'a str;
    type Source = &'a str;

    fn name(&'a self, file: usize) -> Result<&'a str, Error> {
        Ok(&self.0[file].name)
    }

    fn source(&'a self, file: usize) -> Result<&'a str, Error> {
        Ok(&self.0[file].text)
    }

    fn line_index(&'a self, file: usize, byte: usize) -> Result<usize, Error> {
        let mut lines = self.0[file].indexed();
        let line = lines.find(|(_, _, bytes)| (bytes.start..=bytes.end).contains(&byte));
        line.map(|line| line.0).ok_or(Error::FileMissing)
    }

    fn line_number(&'a self, file: usize, index: usize) -> Result<usize, Error> {
        Ok(self.0[file].line(index)?.1 as usize)
    }

    fn column_number(&'a self, file: usize, _index: usize, byte: usize) -> Result<usize, Error> {
        Ok(self.0[file].columns.get(&byte).copied().unwrap_or(1))
    }

    fn line_range(&'a self, file: usize, index: usize) -> Result<Range<usize>, Error> {
        Ok(self.0[file].line(index)?.2.clone())
    }
}
