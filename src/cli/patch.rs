//! Unified diffs, for `patch -p0`.

use similar::TextDiff;

use super::files;
use crate::source::Source;

/// The patch that gives `source` the text `edited`.
///
/// It is made of the file's own bytes, so that it applies whatever their encoding. Patch programs
/// do not read UTF-16, so that is shown as UTF-8.
pub fn patch(source: &Source, edited: &str) -> Vec<u8> {
    let [before, after] = [&source.text, edited].map(|text| {
        let encoded = source.encode(text);
        let is_utf16 = encoded.contains(&0);
        one_char_per_byte(if is_utf16 { text.as_bytes() } else { &encoded })
    });
    let [before, after] =
        [&before, &after].map(|text| text.split_inclusive('\n').collect::<Vec<_>>());
    let path = files::from_current_folder(source.path.clone());
    let name = one_char_per_byte(path.as_os_str().as_encoded_bytes());
    let diff = TextDiff::configure().newline_terminated(true).diff_slices(&before, &after);
    // A tab ends the name, which may then hold spaces.
    let name = if name.contains(' ') { name + "\t" } else { name };
    let patch = diff.unified_diff().header(&name, &name).to_string();
    patch.chars().map(|byte| byte as u8).collect()
}

/// Carries any bytes through the diff library, which takes strings.
fn one_char_per_byte(bytes: &[u8]) -> String {
    bytes.iter().copied().map(char::from).collect()
}
