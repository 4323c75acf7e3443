//! The lines before the initial state: the architecture, and free text.

use super::size::Size;
use super::tokens::{Token, Tokens, comment_length};
use crate::source::{InputError, LineIndex, quoted};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Architecture {
    X86,
    X86_64,
}

impl Architecture {
    /// The size of a whole register.
    pub fn word(self) -> Size {
        match self {
            Self::X86 => Size::Long,
            Self::X86_64 => Size::Quad,
        }
    }
}

const OTHER_ARCHITECTURES: [&str; 14] = [
    "AArch64", "ARM", "ASL", "BPF", "C", "CPP", "JAVA", "Java", "LISA", "MIPS", "OpenCL", "PPC",
    "PTX", "RISCV",
];

/// The architecture, and the offset of the brace that opens the initial state.
pub fn parse(text: &str, lines: &LineIndex) -> Result<(Architecture, usize), InputError> {
    let mut tokens = Tokens::starting_at(text, 0, lines);
    if tokens.current == Token::End {
        return Err(InputError::new("the file holds no litmus test"));
    }
    let architecture = match tokens.name("`X86` or `X86_64`")? {
        name if name.eq_ignore_ascii_case("X86") => Architecture::X86,
        name if name.eq_ignore_ascii_case("X86_64") => Architecture::X86_64,
        name if OTHER_ARCHITECTURES.contains(&name) => {
            return Err(tokens
                .error_at_previous(format!("this test is for another architecture, {name}"))
                .with_help("fencelint models x86 alone, and reads tests for `X86` and `X86_64`"));
        }
        name => {
            return Err(tokens
                .error_at_previous(format!("{} is no architecture", quoted(name)))
                .with_help("a litmus test begins with `X86 NAME` or `X86_64 NAME`"));
        }
    };
    let brace = find_brace(text, tokens.previous.end).ok_or_else(|| {
        tokens
            .error_at_previous("this test has no initial state")
            .with_help("write `{ }` above the instructions if everything starts at 0")
    })?;
    Ok((architecture, brace))
}

/// The first `{` that is in no comment, description or `Key=value` line.
fn find_brace(text: &str, mut position: usize) -> Option<usize> {
    let bytes = text.as_bytes();
    loop {
        position += bytes[position..].iter().position(|byte| b"{\"(=".contains(byte))? + 1;
        let rest = &bytes[position..];
        position += match bytes[position - 1] {
            b'{' => return Some(position - 1),
            b'"' => memchr::memchr(b'"', rest).map_or(0, |end| end + 1),
            b'=' => memchr::memchr(b'\n', rest)?,
            _ if rest.starts_with(b"*") => comment_length(&text[position + 1..])? + 1,
            _ => 0,
        };
    }
}
