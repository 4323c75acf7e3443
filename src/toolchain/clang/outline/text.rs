//! The project's own part of a preprocessed unit.

use std::ops::Range;
use std::path::Path;

use crate::toolchain::clang::invocation::unescape;
use crate::toolchain::tokens::Tokens;

#[derive(Default)]
pub struct OwnText {
    pub text: String,
    /// For each line of the text, its file and its line there.
    pub places: Vec<(usize, u32)>,
}

impl OwnText {
    /// `own_file` gives the number of each file of the project.
    pub fn of(preprocessed: &str, own_file: impl Fn(&Path) -> Option<usize>) -> Self {
        let (mut own, mut file, mut next) = (Self::default(), None, 1_u32);
        for line in preprocessed.lines() {
            if let Some((number, path)) = line_marker(line) {
                (file, next) = (own_file(&unescape(path)), number);
                continue;
            }
            let code = line.trim();
            if let Some(file) = file.filter(|_| !code.is_empty() && !code.starts_with('#')) {
                own.text.extend([code, "\n"]);
                own.places.push((file, next));
            }
            next = next.saturating_add(1);
        }
        own
    }
}

/// `# 12 "queue.h" 1`
fn line_marker(line: &str) -> Option<(u32, &str)> {
    let (number, rest) = line.strip_prefix("# ")?.split_once(" \"")?;
    Some((number.parse().ok()?, rest.rsplit_once('"')?.0))
}

/// What the grammar of C++ adds to tokens.
impl Tokens<'_> {
    /// The tokens on one line.
    pub fn spelled(&self, range: Range<usize>) -> String {
        let mut text = String::new();
        for at in range.clone() {
            text.extend((at > range.start && !self.touches_previous(at)).then_some(' '));
            text.push_str(self.text(at));
        }
        text
    }

    fn touches_previous(&self, at: usize) -> bool {
        at > 0 && self.span(at - 1).end == self.span(at).start
    }

    pub fn is_name(&self, at: usize) -> bool {
        self.is_word(at) && !self.text(at).starts_with(|it: char| it.is_ascii_digit())
    }

    /// Whether a `<` starts template arguments, going by its looks.
    fn opens_angle(&self, at: usize) -> bool {
        let next = self.text(at + 1);
        let is_operator = matches!(next, "<" | "=") && self.touches_previous(at + 1);
        let is_spaced = !self.touches_previous(at) && !self.touches_previous(at + 1);
        self.text(at) == "<"
            && at > 0
            && self.is_name(at - 1)
            && self.before(at, 1) != "operator"
            && !is_operator
            && !(is_spaced && (next == "sizeof" || self.is_word(at + 1) && !self.is_name(at + 1)))
    }

    /// The `>` that ends the template arguments which start here.
    pub fn angle_end(&self, start: usize) -> Option<usize> {
        let mut depth = 0_usize;
        for at in self.outermost(start..self.len()).take_while(|_| self.opens_angle(start)) {
            match self.text(at) {
                "<" if self.opens_angle(at) => depth += 1,
                ">" if self.text(at + 1) == "=" && self.touches_previous(at + 1) => {}
                ">" if depth == 1 => return Some(at),
                ">" => depth -= 1,
                "{" if self.text(at + 1) == "}" => {}
                ";" | "{" | ")" | "]" | "}" => break,
                _ => {}
            }
        }
        None
    }

    /// The next token, passing over brackets and template arguments that start here.
    pub fn step(&self, at: usize) -> usize {
        self.angle_end(at).map_or_else(|| self.skip(at), |end| end + 1)
    }

    /// The tokens of the range outside brackets and template arguments.
    pub fn steps(&self, range: Range<usize>) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(range.start), |&at| Some(self.step(at)))
            .take_while(move |&at| at < range.end)
    }

    /// The parts between the range's own commas.
    pub fn list(&self, range: Range<usize>) -> Vec<Range<usize>> {
        let commas = self.steps(range.clone()).filter(|&at| self.text(at) == ",");
        let mut start = range.start;
        let parts =
            commas.chain([range.end]).map(|end| std::mem::replace(&mut start, end + 1)..end);
        parts.filter(|part| !part.is_empty()).collect()
    }

    /// What lies between a bracket and its partner.
    pub fn inside(&self, open: usize) -> Range<usize> {
        open + 1..self.partner(open).max(open + 1)
    }

    /// The token after an attribute, or after anything else whose brackets hold no arguments.
    pub fn after_attribute(&self, at: usize) -> Option<usize> {
        const WORDS: [&str; 16] = [
            "__attribute__",
            "__attribute",
            "__declspec",
            "alignas",
            "_Alignas",
            "_Atomic",
            "decltype",
            "typeof",
            "__typeof",
            "__typeof__",
            "noexcept",
            "throw",
            "explicit",
            "asm",
            "__asm",
            "__asm__",
        ];
        match self.text(at + 1) {
            "(" if WORDS.contains(&self.text(at)) => Some(self.skip(at + 1)),
            "[" if self.text(at) == "[" => Some(self.skip(at)),
            _ => None,
        }
    }
}
