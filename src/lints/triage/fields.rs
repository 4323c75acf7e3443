//! Finds where the fields of Rust's structs are declared, which its debug information does not say.

use std::path::Path;
use std::sync::Arc;

use logos::Logos;
use rustc_hash::FxHashMap;

use crate::source::{LineIndex, Position};

/// The fields of some files, by the names of their struct and their own.
#[derive(Default)]
pub struct Fields(FxHashMap<(String, String), Vec<Field>>);

struct Field {
    position: Position,
    /// The names that its type is written with.
    mentions: Vec<String>,
}

#[derive(Clone, Copy, PartialEq, Logos)]
#[logos(skip r"\s+|/\*([^*]|\*+[^*/])*\*+/|->|r#")]
#[logos(skip(r"//[^\n]*", allow_greedy = true))]
enum Token {
    // With `\w` the lexer would hold the tables of Unicode.
    #[regex(r"([0-9A-Za-z_]|[^\x00-\x7f\s])+")]
    Word,
    #[regex(r"[(\[{<]")]
    Open,
    #[regex(r"[)\]}>]")]
    Close,
    #[regex(r#""([^"\\]|\\(.|\n))*"|'\\?"'|[,:;]"#)]
    Other,
}

/// A token, its text and its line.
type Lexeme<'a> = (Token, &'a str, u32);

impl Fields {
    pub fn read(&mut self, path: &Arc<Path>, text: &str) {
        let lines = LineIndex::of(text);
        let tokens = Token::lexer(text).spanned().filter_map(|(it, at)| Some((it.ok()?, at)));
        let mut tokens = tokens.map(|(token, at)| (token, &text[at.clone()], lines.span(at).line));
        while tokens.any(|(_, word, _)| word == "struct") {
            let Some((Token::Word, owner, _)) = tokens.next() else { continue };
            for (number, field) in split_body(&mut tokens).iter().enumerate() {
                let (name, line) = match field.name {
                    Some((name, line)) => (name.to_owned(), line),
                    None => (number.to_string(), field.words[0].1),
                };
                let position = Position::at(path.clone(), line, 0);
                let mentions = field.words.iter().map(|(word, _)| (*word).to_owned()).collect();
                let alike = self.0.entry((owner.to_owned(), name)).or_default();
                alike.push(Field { position, mentions });
            }
        }
    }

    /// The fields on the way to a cell such as `Queue::ends[…].head`, as far as that is certain.
    /// Of namesakes, the one in the file of the access is meant.
    pub fn of_cell(&self, cell: &str, accessed_in: &Path) -> Vec<Position> {
        let Some((owner, path)) = cell.rsplit_once("::") else { return Vec::new() };
        let outermost = [owner.split('<').next().unwrap_or(owner).to_owned()];
        let (mut owners, mut file, mut found) = (&outermost[..], accessed_in, Vec::new());
        for name in path.split('.').map(|name| name.trim_end_matches("[…]")) {
            let named = |owner: &String| self.0.get(&(owner.clone(), name.to_owned()));
            let mut fields: Vec<_> = owners.iter().find_map(named).into_iter().flatten().collect();
            if fields.len() > 1 {
                fields.retain(|field| *field.position.path == *file);
            }
            let [field] = fields[..] else { break };
            (owners, file) = (&field.mentions, &field.position.path);
            found.push(field.position.clone());
        }
        found
    }
}

/// One field as it is written. Each word has its line.
#[derive(Default)]
struct Written<'a> {
    name: Option<(&'a str, u32)>,
    words: Vec<(&'a str, u32)>,
}

/// Takes the rest of a struct, after its name.
fn split_body<'a>(tokens: &mut impl Iterator<Item = Lexeme<'a>>) -> Vec<Written<'a>> {
    let (mut depth, mut opener, mut in_bounds) = (0_usize, None, false);
    let (mut fields, mut field) = (Vec::new(), Written::default());
    for (token, text, line) in tokens {
        depth += usize::from(token == Token::Open);
        depth = depth.saturating_sub(usize::from(token == Token::Close));
        match (opener, text, depth) {
            (None, ";", 0) | (Some(_), _, 0) => break,
            (None, "where", 0) => in_bounds = true,
            (None, "{", 1) => opener = Some(text),
            (None, "(", 1) if !in_bounds => opener = Some(text),
            (Some("{"), ":", 1) if field.name.is_none() => {
                field.name = field.words.drain(..).next_back();
            }
            (Some(_), ",", 1) => fields.push(std::mem::take(&mut field)),
            (Some(_), ..) if token == Token::Word => field.words.push((text, line)),
            _ => {}
        }
    }
    fields.push(field);
    fields.retain(|field| !field.words.is_empty());
    fields
}

#[cfg(test)]
mod tests {
    use super::*;

    const TEXT: &str = r#"
struct Unit;
pub struct Flag(pub(crate) AtomicBool, u8);
// struct Queue { fake: u8 }
pub struct Queue<T: Fn(u8) -> u8> where T: Into<(u8, u8)> {
    #[doc = "a: b, {"]
    pub(crate) map: std::Map<u8, T>,
    /* c: d, */
    r#ends: [Arc<Flag>; 2]
}
"#;

    fn lines(files: &[&str], cell: &str) -> Vec<u32> {
        let mut fields = Fields::default();
        files.iter().for_each(|file| fields.read(&Path::new(file).into(), TEXT));
        fields.of_cell(cell, Path::new("a.rs")).iter().map(|at| at.line).collect()
    }

    #[test]
    fn a_cell_leads_through_the_fields_that_name_it() {
        assert_eq!(lines(&["b.rs"], "Queue::map"), [7]);
        assert_eq!(lines(&["b.rs"], "Queue::ends[…].0"), [9, 3]);
        assert_eq!(lines(&["b.rs"], "Flag::1"), [3]);
        for other in ["Queue::fake", "Queue::a", "Queue::c", "Unit::0", "map"] {
            assert!(lines(&["b.rs"], other).is_empty(), "{other}");
        }
    }

    #[test]
    fn a_namesake_counts_only_in_the_file_of_the_access() {
        assert_eq!(lines(&["b.rs", "a.rs"], "Queue::map"), [7]);
        assert!(lines(&["b.rs", "c.rs"], "Queue::map").is_empty());
    }
}
