//! Patterns for names.

/// `*` stands for any run of characters. Taking each piece as early as possible never backtracks.
pub fn matches_glob(text: &str, pattern: &str) -> bool {
    let Some((first, starred)) = pattern.split_once('*') else { return text == pattern };
    let (middle, last) = starred.rsplit_once('*').unwrap_or(("", starred));
    let Some(inner) = text.strip_prefix(first).and_then(|rest| rest.strip_suffix(last)) else {
        return false;
    };
    middle.split('*').try_fold(inner, |rest, piece| Some(rest.split_once(piece)?.1)).is_some()
}
