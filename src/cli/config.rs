//! `fencelint.toml`.

use crate::program::Notion;
use crate::search::Budget;

/// The settings of one `fencelint.toml`, or the defaults.
#[derive(Debug, Default)]
pub struct Config {
    pub notion: Option<Notion>,
    pub budget: Option<Budget>,
    pub static_only: bool,
}
