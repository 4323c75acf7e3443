//! The pieces of a line of MIR.

/// The called path, and what follows it, if the text starts with a call.
pub fn split_call(text: &str) -> Option<(&str, &str)> {
    let mut outermost = outermost(text);
    let (at, _) = outermost.find(|&(_, character)| matches!(character, '(' | ' '))?;
    (at > 0 && text[at..].starts_with('(')).then(|| text.split_at(at))
}

/// The characters outside all `<…>`.
fn outermost(text: &str) -> impl Iterator<Item = (usize, char)> {
    let mut depth = 0usize;
    text.char_indices().filter(move |&(at, character)| {
        match character {
            '<' => depth += 1,
            '>' if !text[..at].ends_with('-') => depth = depth.saturating_sub(1),
            _ => return depth == 0,
        }
        false
    })
}

pub fn split_outermost<'a>(text: &'a str, gap: &str) -> Option<(&'a str, &'a str)> {
    let (at, _) = outermost(text).find(|&(at, _)| text[at..].starts_with(gap))?;
    Some((&text[..at], &text[at + gap.len()..]))
}

fn segments(mut path: &str) -> Vec<&str> {
    let mut segments = Vec::new();
    while let Some((first, rest)) = split_outermost(path, "::") {
        segments.push(first);
        path = rest;
    }
    segments.push(path);
    segments
}

pub fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|it: char| !it.is_alphanumeric() && it != '_').filter(|word| !word.is_empty())
}

/// The last name of a type or trait, without references and arguments.
pub fn head(ty: &str) -> &str {
    let mut ty = ty.trim_start_matches(['&', '*', '(', ' ']);
    while let Some((first, rest)) = ty.split_once(' ')
        && (first.starts_with('\'') || matches!(first, "mut" | "const" | "dyn" | "unsafe"))
    {
        ty = rest.trim_start_matches(['&', '(']);
    }
    let path = ty.split(['<', ' ', '(', ')', ',']).next().unwrap_or_default();
    path.trim_end_matches(':').rsplit("::").next().unwrap_or_default()
}

/// A function by the last names in its path.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Callee<'a> {
    /// The type, or the trait of a default method. Empty for a free function.
    pub owner: &'a str,
    pub of_trait: Option<&'a str>,
    pub name: &'a str,
}

impl<'a> Callee<'a> {
    pub fn of(path: &'a str) -> Self {
        let is_arguments =
            |(at, it): &(usize, &str)| *at > 0 && it.starts_with('<') && !it.starts_with("<impl ");
        let named = segments(path).into_iter().enumerate().filter(|it| !is_arguments(it));
        let mut named: Vec<_> = named.map(|(_, segment)| segment).collect();
        // `impl Trait` may be among the arguments too.
        named.pop_if(|last| last.starts_with('<'));
        let name = named.pop().unwrap_or_default().trim_start_matches("r#");
        let outer = named.pop().unwrap_or_default();
        let (owner, of_trait) = match outer.strip_prefix('<').and_then(|it| it.strip_suffix('>')) {
            Some(inner) => match split_outermost(inner, " as ") {
                Some((owner, of_trait)) => (head(owner), Some(head(of_trait))),
                None => (head(inner.trim_start_matches("impl ")), None),
            },
            None if outer.starts_with(char::is_uppercase) => (outer, None),
            None => ("", None),
        };
        Self { owner, of_trait, name }
    }
}

/// A place in a source file: its line and column, both from 1.
pub type Position = (u32, usize);

/// The file, start and end of a span such as `a.rs:3:1: 3:9`, and the text after its `>`.
pub fn split_span(text: &str) -> Option<(&str, Position, Position, &str)> {
    text.match_indices('>').find_map(|(at, _)| {
        let (start, end) = text[..at].rsplit_once(": ")?;
        let mut start = start.rsplitn(3, ':');
        let (column, line) = (start.next()?.parse().ok()?, start.next()?.parse().ok()?);
        let (last_line, last_column) = end.split_once(':')?;
        let end = (last_line.parse().ok()?, last_column.parse().ok()?);
        Some((start.next()?, (line, column), end, &text[at + 1..]))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_callee_is_known_by_its_last_names() {
        let named = |call: &'static str| {
            let Callee { owner, of_trait, name } = Callee::of(split_call(call).unwrap().0);
            [owner, of_trait.unwrap_or("-"), name].join(" ")
        };
        assert_eq!(named("a::Slot::<fn() -> u8>::set::<impl Fn()>(copy _1)"), "Slot - set");
        assert_eq!(named("<&mut a::B<T> as io::Read>::read(move _2)"), "B Read read");
        assert_eq!(named("a::<impl Slot<T>>::get(move _2)"), "Slot - get");
        assert_eq!(named("a::free::<u8>()"), " - free");
    }

    #[test]
    fn a_span_may_lie_in_a_folder_of_any_name() {
        let span = split_span("files (copy 2)/a>b: c.rs:3:1: 4:9>::set(_1: u8)");
        assert_eq!(span, Some(("files (copy 2)/a>b: c.rs", (3, 1), (4, 9), "::set(_1: u8)")));
    }
}
