//! The character encodings that editors save in.

use super::InputError;

/// What Windows-1252 has at 0x80 to 0x9f. Its five holes keep their Latin-1 meaning, so that
/// every byte decodes and encodes back.
const WINDOWS_1252: [char; 32] = [
    '€', '\u{81}', '‚', 'ƒ', '„', '…', '†', '‡', 'ˆ', '‰', 'Š', '‹', 'Œ', '\u{8d}', 'Ž', '\u{8f}',
    '\u{90}', '‘', '’', '“', '”', '•', '–', '—', '˜', '™', 'š', '›', 'œ', '\u{9d}', 'ž', 'Ÿ',
];

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Encoding {
    charset: Charset,
    /// The byte order mark, as the file has it.
    mark: &'static [u8],
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Charset {
    #[default]
    Utf8,
    Utf16Le,
    Utf16Be,
    Windows1252,
}

impl Encoding {
    /// The text without its byte order mark, and the encoding that it was found in.
    pub fn decode(mut bytes: Vec<u8>) -> Result<(String, Self), InputError> {
        let mut encoding = Self::guess(&bytes)?;
        bytes.drain(..encoding.mark.len());
        let text = match encoding.charset {
            Charset::Utf16Le => from_utf16(&bytes, u16::from_le_bytes)?,
            Charset::Utf16Be => from_utf16(&bytes, u16::from_be_bytes)?,
            Charset::Utf8 | Charset::Windows1252 => {
                String::from_utf8(bytes).unwrap_or_else(|error| {
                    encoding.charset = Charset::Windows1252;
                    error.as_bytes().iter().map(|&byte| from_windows_1252(byte)).collect()
                })
            }
        };
        if memchr::memchr(0, text.as_bytes()).is_some() {
            return Err(InputError::new("this is a binary file, not text"));
        }
        Ok((text, encoding))
    }

    fn guess(bytes: &[u8]) -> Result<Self, InputError> {
        let (charset, mark): (_, &[u8]) = match bytes {
            [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => {
                return Err(
                    InputError::new("UTF-32 is not supported").with_help("save the file as UTF-8")
                );
            }
            [0xef, 0xbb, 0xbf, ..] => (Charset::Utf8, &[0xef, 0xbb, 0xbf]),
            [0xff, 0xfe, ..] => (Charset::Utf16Le, &[0xff, 0xfe]),
            [0xfe, 0xff, ..] => (Charset::Utf16Be, &[0xfe, 0xff]),
            // Every format begins with an ASCII character, of which UTF-16 leaves one byte zero.
            [b'\t'..=b'~', 0, ..] => (Charset::Utf16Le, &[]),
            [0, b'\t'..=b'~', ..] => (Charset::Utf16Be, &[]),
            _ => (Charset::Utf8, &[]),
        };
        Ok(Self { charset, mark })
    }

    pub fn encode(self, text: &str) -> Vec<u8> {
        let mut bytes = self.mark.to_vec();
        match self.charset {
            Charset::Utf8 => bytes.extend_from_slice(text.as_bytes()),
            Charset::Utf16Le => bytes.extend(text.encode_utf16().flat_map(u16::to_le_bytes)),
            Charset::Utf16Be => bytes.extend(text.encode_utf16().flat_map(u16::to_be_bytes)),
            Charset::Windows1252 => bytes.extend(text.chars().map(to_windows_1252)),
        }
        bytes
    }
}

fn from_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, InputError> {
    let (pairs, rest) = bytes.as_chunks();
    let text: Result<String, _> = char::decode_utf16(pairs.iter().copied().map(unit)).collect();
    text.ok()
        .filter(|_| rest.is_empty())
        .ok_or_else(|| InputError::new("this is a binary file, or damaged UTF-16"))
}

fn from_windows_1252(byte: u8) -> char {
    match byte {
        0x80..=0x9f => WINDOWS_1252[usize::from(byte - 0x80)],
        _ => byte.into(),
    }
}

fn to_windows_1252(character: char) -> u8 {
    u8::try_from(character).unwrap_or_else(|_| {
        (0x80..).zip(WINDOWS_1252).find(|&(_, known)| known == character).map_or(b'?', |(b, _)| b)
    })
}
