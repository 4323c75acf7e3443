//! Comments of the form `fencelint: allow(RULE) REASON`.

mod comments;
#[cfg(test)]
mod tests;

use std::ops::Range;
use std::path::Path;
use std::sync::LazyLock;

use memchr::memmem::Finder;

use crate::source::{LineIndex, Span};
pub use comments::Comments;

const MARKER: &str = "fencelint:";

/// How many lines of comment may stand between a waiver and its code.
const MAX_DISTANCE: usize = 50;

#[derive(Debug, PartialEq, Eq)]
pub struct Waiver<'a> {
    /// Of the directive, as if its file were the input.
    pub span: Span,
    /// The line of code that it is about.
    pub target: u32,
    /// Or else what is wrong with it.
    pub terms: Result<Terms<'a>, &'static str>,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Terms<'a> {
    pub rules: Vec<&'a str>,
    pub reason: &'a str,
}

/// The waivers in the text of the file at `path`, at most one on a line.
pub fn find<'a>(path: &Path, text: &'a str) -> Vec<Waiver<'a>> {
    static FINDER: LazyLock<Finder> = LazyLock::new(|| Finder::new(MARKER));
    let (mut waivers, mut index, mut line) = (Vec::new(), None, 0..0);
    for start in FINDER.find_iter(text.as_bytes()) {
        if start < line.end {
            continue;
        }
        line = line_around(text, start);
        let comments = Comments::of_file(path);
        let (before, rest) = (&text[line.start..start], &text[start + MARKER.len()..line.end]);
        let Some((directive, after)) = comments.rest_of_comment(before, rest) else { continue };
        let Some(terms) = directive.trim().strip_prefix("allow") else { continue };
        let end = start + MARKER.len() + directive.trim_end().len();
        let span = index.get_or_insert_with(|| LineIndex::of(text)).span(start..end);
        let has_code = |line| comments.has_code(line);
        let alone = !has_code(before) && !has_code(after);
        let mut following = text[line.end..].lines().take(MAX_DISTANCE);
        let distance = if alone { following.position(has_code).unwrap_or(0) } else { 0 };
        waivers.push(Waiver { span, target: span.line + distance as u32, terms: parse(terms) });
    }
    waivers
}

fn line_around(text: &str, offset: usize) -> Range<usize> {
    let start = text[..offset].rfind('\n').map_or(0, |end| end + 1);
    start..text[offset..].find('\n').map_or(text.len(), |length| offset + length)
}

/// Reads what follows `allow`.
fn parse(text: &str) -> Result<Terms<'_>, &'static str> {
    const NO_RULE: &str = "this waiver names no rule";
    let inside = text.trim_start().strip_prefix('(').ok_or(NO_RULE)?;
    let (rules, reason) = inside.split_once(')').ok_or("this waiver's `(` is never closed")?;
    let rules: Vec<_> = rules.split(',').map(str::trim).filter(|rule| !rule.is_empty()).collect();
    let reason = reason.trim_start_matches([' ', '\t', ':', '-', '–', '—']);
    if rules.is_empty() {
        Err(NO_RULE)
    } else if !reason.contains(char::is_alphanumeric) {
        Err("this waiver gives no reason")
    } else {
        Ok(Terms { rules, reason })
    }
}
