//! Values that both flags and `fencelint.toml` take.

use clap::ValueEnum;

use crate::program::Notion;
use crate::search::Budget;

#[derive(Clone, Copy, Debug, ValueEnum, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum NotionName {
    /// Every thread reads and writes the same values as in some sequentially consistent run
    Value,
    /// No run has a cycle in happens-before, as in Trencher and herd7
    Trace,
}

impl From<NotionName> for Notion {
    fn from(name: NotionName) -> Self {
        match name {
            NotionName::Value => Self::Value,
            NotionName::Trace => Self::Trace,
        }
    }
}

/// Reads a count of states, with optional `_` separators and a `k`, `M` or `G` suffix.
pub fn parse_budget(text: &str) -> Result<Budget, String> {
    let text = text.replace('_', "").to_ascii_lowercase();
    let (digits, scale) = [("k", 1_000), ("m", 1_000_000), ("g", 1_000_000_000)]
        .into_iter()
        .find_map(|(suffix, scale)| Some((text.strip_suffix(suffix)?, scale)))
        .unwrap_or((&text, 1));
    let states = digits.parse::<u64>().ok().and_then(|count| count.checked_mul(scale));
    states.map(Budget).ok_or_else(|| "expected a number of states, such as 500000 or 20M".into())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn budgets_take_suffixes_and_separators() {
        assert_eq!(parse_budget("1_500"), Ok(Budget(1_500)));
        assert_eq!(parse_budget("500k"), Ok(Budget(500_000)));
        assert_eq!(parse_budget("20M"), Ok(Budget(20_000_000)));
        for wrong in ["", "M", "-1", "1.5M", "10s", "99999999999999G"] {
            assert!(parse_budget(wrong).is_err(), "{wrong}");
        }
    }
}
