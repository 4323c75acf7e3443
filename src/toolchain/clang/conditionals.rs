//! Finds the racing code that an `#if` turned off.

use std::ops::RangeInclusive;
use std::path::Path;

use super::accesses::is_access;
use crate::code::{Omission, OmissionKind};
use crate::sorted::Sort;
use crate::toolchain::tokens::{Syntax, Tokens};

/// One branch of a conditional, with a racing access.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Branch {
    lines: RangeInclusive<u32>,
    first_access: u32,
    /// As a reader would look for it.
    directive: String,
}

/// `is_compiled` says whether anything came of some lines of the text.
pub fn turned_off(
    path: &Path,
    text: &str,
    is_compiled: impl Fn(RangeInclusive<u32>) -> bool,
) -> Vec<Omission> {
    let (mut omissions, mut listed_until) = (Vec::new(), 0);
    for Branch { lines, first_access, directive } in racing_branches(text) {
        if *lines.start() >= listed_until && !is_compiled(lines.clone()) {
            listed_until = *lines.end();
            let reason = format!("this build has no code for the accesses under {directive}");
            let kind = OmissionKind::FeatureOff;
            omissions.push(Omission { kind, path: path.to_owned(), line: first_access, reason });
        }
    }
    omissions
}

/// An outer branch comes before those in it. An include guard is none.
fn racing_branches(text: &str) -> Vec<Branch> {
    let tokens = Tokens::new(text, Syntax::C);
    // Each with its directive's token, and that of the `#if`.
    let (mut open, mut branches) = (Vec::<(usize, usize, Option<u32>)>::new(), Vec::new());
    let words = |at| {
        let text = tokens.text(at).strip_prefix('#').unwrap_or_default();
        let code =
            text.split("/*").next().unwrap_or_default().split("//").next().unwrap_or_default();
        code.split_whitespace().filter(|&word| word != "\\").collect::<Vec<_>>()
    };
    for at in 0..tokens.len() {
        if !tokens.text(at).starts_with('#') {
            if !open.is_empty() && is_access(&tokens, at) {
                open.iter_mut().for_each(|it| it.2 = it.2.or(Some(tokens.line(at))));
            }
            continue;
        }
        let keyword =
            words(at).first().map_or("", |it| it.split(['(', '!']).next().unwrap_or_default());
        let mut first = at;
        if (keyword.starts_with("el") || keyword == "endif")
            && let Some((start, its_if, access)) = open.pop()
        {
            first = its_if;
            let is_guard = words(start + 1).starts_with(&["define"])
                && words(start).starts_with(&["ifndef"])
                && words(start).get(1) == words(start + 1).get(1);
            let spelled = |at| format!("`#{}`", words(at).join(" "));
            branches.extend(access.filter(|_| !is_guard).map(|first_access| Branch {
                lines: tokens.line(start)..=tokens.line(at),
                first_access,
                directive: match words(start)[..] {
                    ["else", ..] => format!("the `#else` of {}", spelled(its_if)),
                    _ => spelled(start),
                },
            }));
        }
        if keyword.starts_with("if") || keyword.starts_with("el") {
            open.push((at, first, None));
        }
    }
    branches.order_by_key(|branch| *branch.lines.start());
    branches
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_branches_with_an_access_are_listed() {
        let text = "#ifndef G\n#define G\n#if A /* why */\nplain();\n# else\nx.store(1);\n#endif\n#endif\n#endif";
        let directive = "the `#else` of `#if A`".to_owned();
        assert_eq!(racing_branches(text), [Branch { lines: 5..=7, first_access: 6, directive }]);
    }
}
