//! What all files of a scan share.

use super::baseline::Baselines;
use super::since::Revision;
use crate::report::Style;

pub struct Context {
    pub style: Style,
    pub baselines: Baselines,
    pub revision: Option<Revision>,
}
