//! The comments by which a sample says which findings it expects, as for Semgrep's tests.
//!
//! `ruleid: ID` expects a finding on its line, or on the next line of code if it stands alone.
//! `ok: ID` expects none. A comment after code that holds nothing but ids is short for `ruleid`.

use super::triage::Comments;
use crate::sorted::VecSet;
use crate::source::{FileId, InputError, Source, Span, quoted};

/// A rule, and a line of the sample.
pub type Hit<'a> = (u32, &'a str);

#[derive(Debug, Default)]
pub struct Marks<'a> {
    /// The rules that any mark names. The sample says nothing about the others.
    pub rules: VecSet<&'a str>,
    pub expected: VecSet<Hit<'a>>,
}

impl<'a> Marks<'a> {
    /// `known` are the ids of all rules.
    pub fn of(sample: &'a Source, known: &[&str]) -> Result<Self, InputError> {
        let comments = Comments::of_file(&sample.path);
        let lines: Vec<_> = sample.text.lines().collect();
        let mut marks = Self::default();
        for (index, line) in lines.iter().enumerate() {
            let Some(Mark { expects, ids, is_alone }) = mark(line, comments, known) else {
                continue;
            };
            let following = || lines[index..].iter().position(|line| comments.has_code(line));
            let target = index + if is_alone { following().unwrap_or(0) } else { 0 };
            for id in ids {
                if !known.contains(&id) {
                    let span = Span::at(FileId::INPUT, index as u32 + 1, 0);
                    return Err(InputError::at(span, format!("no rule has the id {}", quoted(id)))
                        .with_help("name the file or folder of its rule too")
                        .suggesting(id, known.iter().copied()));
                }
                marks.rules.insert(id);
                marks.expected.extend(expects.then_some((target as u32 + 1, id)));
            }
        }
        Ok(marks)
    }
}

struct Mark<'a> {
    expects: bool,
    ids: Vec<&'a str>,
    is_alone: bool,
}

fn mark<'a>(line: &'a str, comments: Comments, known: &[&str]) -> Option<Mark<'a>> {
    let ids = |list: &'a str| -> Vec<_> { list.split(',').map(str::trim).collect() };
    let are_known = |ids: &[&str]| ids.iter().all(|id| known.contains(id));
    for (keyword, expects) in [("ruleid:", true), ("ok:", false)] {
        if let Some((before, rest)) = line.split_once(keyword)
            && before.trim_end().ends_with(['/', '*', '#', ';'])
            && let Some((list, after)) = comments.rest_of_comment(before, rest)
            // Prose may begin with "ok:" too.
            && (expects || ids(list).iter().all(|id| !id.contains(' ')))
        {
            let is_alone = !comments.has_code(before) && !comments.has_code(after);
            return Some(Mark { expects, ids: ids(list), is_alone });
        }
    }
    let (code, list) = line.rsplit_once("//")?;
    let ids = ids(list);
    (comments.has_code(code) && are_known(&ids)).then_some(Mark {
        expects: true,
        ids,
        is_alone: false,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(path: &str, text: &str) -> Result<String, InputError> {
        let sample = Source::from_text(path, text);
        let Marks { rules, expected } = Marks::of(&sample, &["a", "b-c"])?;
        Ok(format!("{rules:?} {expected:?}").replace('"', ""))
    }

    #[test]
    fn a_mark_is_about_its_own_line_or_the_next_with_code() {
        let marks = |text| read("a.c", text).unwrap();
        assert_eq!(marks("f(); // ruleid: a, b-c"), "{a, b-c} {(1, a), (1, b-c)}");
        assert_eq!(marks("/* ruleid: a */\n\n// why\nf();"), "{a} {(4, a)}");
        assert_eq!(marks("f();\ng(); // b-c"), "{b-c} {(2, b-c)}");
        assert_eq!(marks("// ok: a\nf();"), "{a} {}");
        assert_eq!(read("a.txt", "transition a b noop # ruleid: a").unwrap(), "{a} {(1, a)}");
    }

    #[test]
    fn code_and_prose_are_no_marks() {
        for text in
            ["ok: a", "f(); ok: g();", "f(\"// ruleid: a\");", "// a", "f(); // ok: it is new"]
        {
            assert_eq!(read("a.c", text).unwrap(), "{} {}", "{text}");
        }
    }

    #[test]
    fn an_unknown_id_is_an_error() {
        let error = read("a.c", "\nf(); // ruleid: b_c").unwrap_err();
        assert_eq!(error.span.unwrap().line, 2);
        assert_eq!(error.help.unwrap(), "did you mean `b-c`?");
    }
}
