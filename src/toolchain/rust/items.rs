//! Lists the functions of a Rust file with their generic parameters, from its tokens alone.
//! Functions that macros write are not seen.

use std::ops::Range;

use crate::toolchain::tokens::Tokens;

/// Ranges are of tokens.
#[derive(Clone, Debug)]
pub struct Function {
    pub name: usize,
    /// Declared `pub`, or part of a trait.
    pub is_public: bool,
    /// Has an ABI or a symbol name of its own, so that other languages may call it.
    pub is_foreign: bool,
    pub is_async: bool,
    pub is_inline: bool,
    pub generics: Generics,
    pub parameters: Vec<Range<usize>>,
    pub owner: Option<Owner>,
    /// The `}` of its module, or the end of the file.
    pub module_end: usize,
}

/// The `impl` or trait that a function is in.
#[derive(Clone, Debug)]
pub struct Owner {
    pub generics: Generics,
    /// `None` in a trait's own definition.
    pub self_type: Option<Range<usize>>,
    pub of_trait: Option<Range<usize>>,
}

#[derive(Clone, Debug, Default)]
pub struct Generics {
    pub parameters: Vec<Range<usize>>,
    pub where_clauses: Vec<Range<usize>>,
}

#[derive(Default)]
pub struct Items<'a> {
    pub functions: Vec<Function>,
    /// The types that are declared without a plain `pub`.
    pub private_types: Vec<&'a str>,
    /// The words in the fields of all types.
    pub field_words: Vec<&'a str>,
}

pub fn of<'a>(tokens: &Tokens<'a>) -> Items<'a> {
    let mut items = Items::default();
    let mut bodies: Vec<(Range<usize>, usize, Option<Owner>)> =
        vec![(0..tokens.len(), tokens.len(), None)];
    while let Some((body, module_end, owner)) = bodies.pop() {
        let mut start = body.start;
        for end in tokens.outermost(body).filter(|&at| matches!(tokens.text(at), "{" | ";")) {
            let header = std::mem::replace(&mut start, tokens.skip(end))..end;
            let has = |word| tokens.outermost(header.clone()).any(|at| tokens.text(at) == word);
            let is_pub =
                (header.clone()).any(|at| tokens.text(at) == "pub" && tokens.text(at + 1) != "(");
            let is_keyword = |&at: &usize| {
                matches!(
                    tokens.text(at),
                    "fn" | "impl" | "trait" | "mod" | "struct" | "enum" | "union" | "="
                )
            };
            let Some(keyword) = tokens.outermost(header.clone()).find(is_keyword) else { continue };
            let inside = end + 1..tokens.partner(end);
            if matches!(tokens.text(keyword), "struct" | "enum" | "union") {
                items.field_words.extend((keyword + 2..tokens.skip(end)).map(|at| tokens.text(at)));
            }
            match tokens.text(keyword) {
                "struct" | "enum" | "union" if !is_pub => {
                    items.private_types.push(tokens.text(keyword + 1))
                }
                _ if tokens.text(end) == ";" => {}
                "mod" => bodies.push((inside.clone(), inside.end, None)),
                "impl" => bodies.push((
                    inside,
                    module_end,
                    Some(implementation(tokens, keyword + 1..end)),
                )),
                "trait" => {
                    let of_trait = is_pub.then_some(keyword + 1..keyword + 2);
                    let owner = Owner { generics: Generics::default(), self_type: None, of_trait };
                    bodies.push((inside, module_end, Some(owner)));
                }
                "fn" => {
                    let (generics, rest) = generics(tokens, keyword + 2..end);
                    items.functions.push(Function {
                        name: keyword + 1,
                        is_public: is_pub || owner.as_ref().is_some_and(|o| o.of_trait.is_some()),
                        is_foreign: header.clone().any(|at| {
                            matches!(tokens.text(at), "extern" | "no_mangle" | "export_name")
                                && at < keyword
                        }),
                        is_async: has("async"),
                        is_inline: (header.start..keyword).any(|at| tokens.text(at) == "inline"),
                        generics,
                        parameters: split(tokens, rest.start + 1..tokens.partner(rest.start), ","),
                        owner: owner.clone(),
                        module_end,
                    });
                }
                _ => {}
            }
        }
    }
    items
}

/// The `fn` of each public inline function in a `macro_rules!`.
pub fn inline_in_macros(tokens: &Tokens) -> impl Iterator<Item = usize> {
    let definitions = (0..tokens.len()).filter(|&at| tokens.text(at) == "macro_rules");
    let bodies = definitions.flat_map(|at| at + 3..tokens.skip(at + 3).min(tokens.len()));
    bodies.filter(|&at| tokens.text(at) == "fn").filter(|&at| {
        let header = (0..at).rev().take_while(|&at| !matches!(tokens.text(at), "{" | "}" | ";"));
        header.clone().any(|at| tokens.text(at) == "inline")
            && header.into_iter().any(|at| tokens.text(at) == "pub" && tokens.text(at + 1) != "(")
    })
}

fn implementation(tokens: &Tokens, header: Range<usize>) -> Owner {
    let (generics, rest) = generics(tokens, header);
    let mut parts = split(tokens, rest, "for");
    Owner { generics, self_type: parts.pop(), of_trait: parts.pop() }
}

/// Takes `<…>` from the front of a header and `where …` from its end, and gives what is between.
fn generics(tokens: &Tokens, header: Range<usize>) -> (Generics, Range<usize>) {
    let (mut generics, mut rest) = (Generics::default(), header);
    if tokens.text(rest.start) == "<" {
        let close = outside_angles(tokens, rest.clone()).next().unwrap_or(rest.end);
        generics.parameters = split(tokens, rest.start + 1..close, ",");
        rest.start = close + 1;
    }
    if let Some(keyword) = tokens.outermost(rest.clone()).find(|&at| tokens.text(at) == "where") {
        generics.where_clauses = split(tokens, keyword + 1..rest.end, ",");
        rest.end = keyword;
    }
    (generics, rest)
}

/// The outermost tokens after which no `<` is open.
fn outside_angles(tokens: &Tokens, range: Range<usize>) -> impl Iterator<Item = usize> {
    let mut depth = 0;
    tokens.outermost(range).filter(move |&at| {
        depth += i64::from(tokens.text(at) == "<") - i64::from(tokens.text(at) == ">");
        depth == 0
    })
}

/// The non-empty parts between separators that no bracket encloses.
pub fn split(tokens: &Tokens, range: Range<usize>, separator: &str) -> Vec<Range<usize>> {
    let mut start = range.start;
    let separators =
        outside_angles(tokens, range.clone()).filter(|&at| tokens.text(at) == separator);
    (separators.chain([range.end]))
        .map(|end| std::mem::replace(&mut start, end + 1)..end)
        .filter(|part| !part.is_empty())
        .collect()
}
