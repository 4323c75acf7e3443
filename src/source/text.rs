//! A decoded file.

use std::path::PathBuf;

use similar::{Algorithm, DiffOp};

use super::InputError;
use super::encoding::Encoding;

/// Larger files are refused. Offsets into the decoded text must fit 32 bits.
const MAX_FILE_BYTES: usize = 512 << 20;

/// The text of one file.
#[derive(Clone, Debug)]
pub struct Source {
    pub path: PathBuf,
    /// Has no byte order mark, and its lines end in LF or CRLF.
    pub text: String,
    encoding: Encoding,
    /// The offsets in `text` of each LF that is a lone CR in the file, in order.
    lone_returns: Vec<usize>,
}

impl Source {
    pub fn from_text(path: impl Into<PathBuf>, text: impl Into<String>) -> Self {
        let mut text = text.into();
        let lone_returns: Vec<_> = memchr::memchr_iter(b'\r', text.as_bytes())
            .filter(|&offset| text.as_bytes().get(offset + 1) != Some(&b'\n'))
            .collect();
        for &offset in &lone_returns {
            text.replace_range(offset..=offset, "\n");
        }
        Self { path: path.into(), text, encoding: Encoding::default(), lone_returns }
    }

    /// Decodes a file's bytes: UTF-8, UTF-16, or failing those Windows-1252.
    pub fn decode(path: impl Into<PathBuf>, bytes: Vec<u8>) -> Result<Self, InputError> {
        Self::check_size(bytes.len() as u64)?;
        let (text, encoding) = Encoding::decode(bytes)?;
        Ok(Self { encoding, ..Self::from_text(path, text) })
    }

    /// Refuses a file of this many bytes if it is too large, so that it need not be read.
    pub fn check_size(bytes: u64) -> Result<(), InputError> {
        if bytes > MAX_FILE_BYTES as u64 {
            let limit = MAX_FILE_BYTES >> 20;
            return Err(InputError::new(format!("the file is larger than {limit} MiB")));
        }
        Ok(())
    }

    /// The bytes of `text` in this file's encoding, for writing an edited version back.
    pub fn encode(&self, text: &str) -> Vec<u8> {
        if self.lone_returns.is_empty() {
            self.encoding.encode(text)
        } else if self.lone_returns.len() == self.text.matches('\n').count() {
            self.encoding.encode(&text.replace('\n', "\r"))
        } else {
            self.encoding.encode(&self.with_mixed_line_ends(text))
        }
    }

    /// Gives each line that `edited` shares with this file the end that it had.
    fn with_mixed_line_ends(&self, edited: &str) -> String {
        let old: Vec<_> = self.text.split_inclusive('\n').collect();
        let new: Vec<_> = edited.split_inclusive('\n').collect();
        let mut restored = String::with_capacity(edited.len());
        let mut old_end = 0;
        for change in similar::capture_diff_slices(Algorithm::Myers, &old, &new) {
            let kept = matches!(change, DiffOp::Equal { .. });
            for line in &old[change.old_range()] {
                old_end += line.len();
                if kept && self.lone_returns.binary_search(&(old_end - 1)).is_ok() {
                    restored.extend([&line[..line.len() - 1], "\r"]);
                } else if kept {
                    restored.push_str(line);
                }
            }
            if !kept {
                restored.extend(new[change.new_range()].iter().copied());
            }
        }
        restored
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const TEXT: &str = "x := 1; // café – naïve\ny := 2;\n";

    fn decode(bytes: &[u8]) -> Result<Source, InputError> {
        Source::decode("a.tso", bytes.to_vec())
    }

    fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
        text.encode_utf16().flat_map(unit).collect()
    }

    #[test]
    fn every_encoding_gives_the_same_text_and_its_own_bytes_back() {
        let marked = format!("\u{feff}{TEXT}");
        let files = [
            TEXT.as_bytes().to_vec(),
            marked.as_bytes().to_vec(),
            utf16(TEXT, u16::to_le_bytes),
            utf16(TEXT, u16::to_be_bytes),
            utf16(&marked, u16::to_le_bytes),
            utf16(&marked, u16::to_be_bytes),
            b"x := 1; // caf\xe9 \x96 na\xefve\ny := 2;\n".to_vec(),
            TEXT.replace('\n', "\r").into_bytes(),
            TEXT.replacen('\n', "\r", 1).into_bytes(),
        ];
        for bytes in files {
            let source = decode(&bytes).unwrap();
            assert_eq!(source.text, TEXT);
            assert_eq!(source.encode(&source.text), bytes);
        }
    }

    #[test]
    fn whatever_decodes_encodes_back() {
        let alphabet = b"\0\r\r\n\nab\x81\x96\xc3\xa9\xd8\xef\xbb\xbf\xfe\xff";
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..20_000 {
            let length = random.usize(..9);
            let bytes: Vec<_> = (0..length).map(|_| *random.choice(alphabet).unwrap()).collect();
            if let Ok(source) = decode(&bytes) {
                assert_eq!(source.encode(&source.text), bytes);
            }
        }
    }

    #[test]
    fn an_edit_keeps_mixed_line_ends() {
        let source = decode(b"a\rb\r\nc\rd\n").unwrap();
        assert_eq!(source.encode("a\nnew\nb\r\nc\nd\n"), b"a\rnew\nb\r\nc\rd\n");
    }

    #[test]
    fn binary_files_are_refused() {
        for bytes in [&b"\x7fELF\x02\x01\x01\0\0"[..], b"a\0\0\0", b"\xff\xfea", b"\0\0\xfe\xff"] {
            assert!(decode(bytes).is_err(), "{bytes:?}");
        }
    }
}
