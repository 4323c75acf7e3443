//! Makes the user's text harmless to a terminal.

use std::borrow::Cow;

/// Replaces each character that could move the cursor, start an escape sequence or reorder the
/// line with one visible character. Line feeds and tabs stay.
pub fn printable(text: &str) -> Cow<'_, str> {
    replace_where(text, |c| is_hidden(c) && c != '\n' && c != '\t')
}

/// Like [`printable`], for text that must stay on its line, such as a path.
pub fn printable_line(text: &str) -> Cow<'_, str> {
    replace_where(text, is_hidden)
}

fn replace_where(text: &str, unwanted: impl Fn(char) -> bool) -> Cow<'_, str> {
    if !text.contains(&unwanted) {
        return Cow::Borrowed(text);
    }
    text.chars().map(|c| if unwanted(c) { picture(c) } else { c }).collect()
}

/// Control characters, line separators and bidirectional overrides.
fn is_hidden(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// Unicode has a picture for each ASCII control character, such as `␛`.
fn picture(c: char) -> char {
    const PICTURES: u32 = 0x2400;
    let picture = (c < ' ').then(|| char::from_u32(PICTURES + u32::from(c)));
    picture.flatten().unwrap_or(char::REPLACEMENT_CHARACTER)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn escapes_and_overrides_become_visible() {
        assert_eq!(printable("a\x1b[2J\r\u{9b}\u{202e}\tb\n"), "a␛[2J␍\u{fffd}\u{fffd}\tb\n");
        assert_eq!(printable_line("a\nb"), "a␊b");
    }
}
