//! What a column holds, and the operators on it.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::source::matches_glob;

/// An integer, an id, a truth value, or a string's number in [`Symbols`].
pub type Datum = i64;

/// Strings, numbered in the order of their first use.
#[derive(Clone, Debug, Default)]
pub struct Symbols(IndexSet<String, FxBuildHasher>);

impl Symbols {
    pub fn intern(&mut self, text: &str) -> Datum {
        let known = self.0.get_index_of(text);
        known.unwrap_or_else(|| self.0.insert_full(text.to_owned()).0) as Datum
    }

    pub fn resolve(&self, symbol: Datum) -> &str {
        &self.0[symbol as usize]
    }
}

/// A method that tests a string against another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TextTest {
    StartsWith,
    EndsWith,
    Contains,
    Matches,
}

impl TextTest {
    pub const NAMED: [(&str, Self); 4] = [
        ("starts_with", Self::StartsWith),
        ("ends_with", Self::EndsWith),
        ("contains", Self::Contains),
        ("matches", Self::Matches),
    ];

    pub fn holds(self, text: &str, pattern: &str) -> bool {
        match self {
            Self::StartsWith => text.starts_with(pattern),
            Self::EndsWith => text.ends_with(pattern),
            Self::Contains => text.contains(pattern),
            Self::Matches => matches_glob(text, pattern),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Add,
    Sub,
    Mul,
    Div,
    Rem,
    Eq,
    Ne,
    Lt,
    Le,
    Gt,
    Ge,
    And,
    Or,
}

impl Operator {
    /// Higher binds tighter, as in Rust.
    pub fn precedence(self) -> u8 {
        match self {
            Self::Or => 1,
            Self::And => 2,
            Self::Eq | Self::Ne | Self::Lt | Self::Le | Self::Gt | Self::Ge => 3,
            Self::Add | Self::Sub => 4,
            Self::Mul | Self::Div | Self::Rem => 5,
        }
    }

    /// `None` on overflow and on division by zero.
    pub fn apply(self, left: Datum, right: Datum) -> Option<Datum> {
        Some(match self {
            Self::Add => left.checked_add(right)?,
            Self::Sub => left.checked_sub(right)?,
            Self::Mul => left.checked_mul(right)?,
            Self::Div => left.checked_div(right)?,
            Self::Rem => left.checked_rem(right)?,
            Self::Eq => (left == right).into(),
            Self::Ne => (left != right).into(),
            Self::Lt => (left < right).into(),
            Self::Le => (left <= right).into(),
            Self::Gt => (left > right).into(),
            Self::Ge => (left >= right).into(),
            Self::And => left & right,
            Self::Or => left | right,
        })
    }
}
