//! Comments of the form `fencelint: allow(RULE) REASON`.

use std::ops::Range;
use std::sync::LazyLock;

use memchr::memmem::Finder;

use crate::source::{LineIndex, Span};

const MARKER: &str = "fencelint:";
const OPENERS: [&str; 5] = ["//", "/*", "(*", "#", ";"];
const CLOSERS: [&str; 2] = ["*/", "*)"];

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

/// The waivers in a file of any format, at most one on a line.
pub fn find(text: &str) -> Vec<Waiver<'_>> {
    static FINDER: LazyLock<Finder> = LazyLock::new(|| Finder::new(MARKER));
    let (mut waivers, mut index, mut line) = (Vec::new(), None, 0..0);
    for start in FINDER.find_iter(text.as_bytes()) {
        if start < line.end {
            continue;
        }
        line = line_around(text, start);
        let (before, rest) = (&text[line.start..start], &text[start + MARKER.len()..line.end]);
        let closer = CLOSERS.into_iter().filter_map(|closer| rest.find(closer)).min();
        let (directive, after) = closer.map_or((rest, ""), |at| (&rest[..at], &rest[at + 2..]));
        let Some(terms) = directive.trim().strip_prefix("allow").filter(|_| opens_comment(before))
        else {
            continue;
        };
        let end = start + MARKER.len() + directive.trim_end().len();
        let span = index.get_or_insert_with(|| LineIndex::of(text)).span(start..end);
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

/// Whether what follows this start of a line is in a comment, and not in code or a string.
fn opens_comment(before: &str) -> bool {
    let in_string = before.replace("\\\"", "").replace("'\"'", "").matches('"').count() % 2 == 1;
    let opened = OPENERS.iter().any(|opener| before.contains(opener)) || !has_code(before);
    opened && !in_string && !before.ends_with('`')
}

/// Whether a line starts with anything but a comment.
fn has_code(line: &str) -> bool {
    let line = line.trim();
    let in_block_comment = line == "*" || line.starts_with("* ") || line.starts_with("*/");
    let is_macro = line.starts_with("#define");
    let is_comment = OPENERS.iter().any(|opener| line.starts_with(opener)) && !is_macro;
    let after_comment = CLOSERS.into_iter().find_map(|closer| line.rsplit_once(closer));
    match after_comment {
        Some((_, rest)) if is_comment || in_block_comment => !rest.is_empty(),
        _ => !(line.is_empty() || is_comment || in_block_comment),
    }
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

#[cfg(test)]
mod tests {
    use super::*;

    fn targets(text: &str) -> Vec<u32> {
        find(text).iter().map(|waiver| waiver.target).collect()
    }

    #[test]
    fn every_comment_syntax_gives_the_same_terms() {
        for (open, close) in [
            ("//", ""),
            ("///", "\r"),
            ("/*", "*/"),
            ("(*", "*)"),
            ("#", ""),
            (";", ""),
            (" *", ""),
        ] {
            let text = format!("{open} fencelint: allow(a, b-c): a hint only {close}\nx = 1;");
            let terms = Terms { rules: vec!["a", "b-c"], reason: "a hint only" };
            assert_eq!(find(&text)[0].terms, Ok(terms), "{text}");
            assert_eq!(targets(&text), [2], "{text}");
        }
    }

    #[test]
    fn a_waiver_is_about_its_own_line_if_that_has_code() {
        assert_eq!(targets("x = 1; // fencelint: allow(a) why\ny = 1;"), [1]);
        assert_eq!(targets("/* fencelint: allow(a) why */ x = 1;\ny = 1;"), [1]);
        assert_eq!(targets("*p = 1; // fencelint: allow(a) why\ny = 1;"), [1]);
        assert_eq!(targets("// fencelint: allow(a) why,\n// at length\n\n*p = 1;"), [4]);
        assert_eq!(targets("/*\n * fencelint: allow(a) why\n */\n/* c */ x = 1;"), [4]);
    }

    #[test]
    fn strings_and_prose_are_no_waivers() {
        assert!(find("puts(\"// fencelint: allow(a) why\");").is_empty());
        assert!(find("// fencelint: a linter").is_empty());
        assert!(find("// write `fencelint: allow(RULE) REASON`").is_empty());
    }

    #[test]
    fn a_rule_and_a_reason_are_required() {
        for wrong in ["allow", "allow() why", "allow(a", "allow(a)", "allow(a) -- ", "allow(a) */"]
        {
            assert!(find(&format!("/* fencelint: {wrong}"))[0].terms.is_err(), "{wrong}");
        }
    }
}
