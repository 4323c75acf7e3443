//! A decoded file.

use std::path::PathBuf;

use super::InputError;

/// The text of one file.
#[derive(Clone, Debug)]
pub struct Source {
    pub path: PathBuf,
    pub text: String,
}

impl Source {
    pub fn from_text(path: impl Into<PathBuf>, text: impl Into<String>) -> Self {
        Self { path: path.into(), text: text.into() }
    }

    /// Decodes a file's bytes.
    pub fn decode(path: impl Into<PathBuf>, bytes: Vec<u8>) -> Result<Self, InputError> {
        let text =
            String::from_utf8(bytes).map_err(|_| InputError::new("the file is not UTF-8"))?;
        Ok(Self::from_text(path, text))
    }

    /// The bytes of `text` in this file's encoding, for writing an edited version back.
    pub fn encode(&self, text: &str) -> Vec<u8> {
        text.as_bytes().to_vec()
    }
}
