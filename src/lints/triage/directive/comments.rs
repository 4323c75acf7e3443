//! Tells comments from code, one line at a time.

use std::path::Path;

use crate::formats::Format;

/// How a language writes comments. The others' marks mean nothing in it: `(*node).next` is code in
/// Rust, and `(void *)` ends no comment in C.
#[derive(Clone, Copy)]
pub struct Comments {
    /// Opens a comment that runs to the end of the line.
    line: Option<&'static str>,
    block: Option<(&'static str, &'static str)>,
}

impl Comments {
    pub fn of_file(path: &Path) -> Self {
        let is_ir = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("ll"));
        match Format::of_path(path) {
            Some(Format::Automata) => Self { line: Some("#"), block: None },
            Some(Format::Litmus) => Self { line: None, block: Some(("(*", "*)")) },
            None if is_ir => Self { line: Some(";"), block: None },
            Some(Format::Tso) | None => Self { line: Some("//"), block: Some(("/*", "*/")) },
        }
    }

    /// If a line is in a comment after its start `before`, splits its `rest` where that ends.
    pub fn rest_of_comment<'a>(self, before: &str, rest: &'a str) -> Option<(&'a str, &'a str)> {
        let quotes = before.replace("\\\"", "").replace("'\"'", "").matches('"').count();
        if quotes % 2 == 1 || before.ends_with('`') {
            return None;
        }
        let line_opener = self.line.and_then(|opener| before.rfind(opener));
        let block_opener = self.block.and_then(|(opener, _)| before.rfind(opener));
        if line_opener > block_opener {
            return Some((rest, ""));
        }
        // With nothing before it, the comment began on an earlier line.
        let (_, closer) =
            self.block.filter(|_| block_opener.is_some() || !self.has_code(before))?;
        Some(rest.split_once(closer).unwrap_or((rest, "")))
    }

    /// Whether a line holds anything but comments, attributes and conditional compilation.
    pub fn has_code(self, line: &str) -> bool {
        let line = line.trim();
        let is_directive = line.starts_with('#') && !line.starts_with("#define");
        if line.is_empty() || is_directive || self.line.is_some_and(|mark| line.starts_with(mark)) {
            return false;
        }
        let Some((opener, closer)) = self.block else { return true };
        let goes_on = line == "*" || line.starts_with("* ") || line.starts_with(closer);
        if !goes_on && !line.starts_with(opener) {
            return true;
        }
        line.rsplit_once(closer).is_some_and(|(_, after)| !after.is_empty())
    }
}
