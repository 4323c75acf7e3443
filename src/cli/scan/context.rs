//! What all files of a scan share.

use super::baseline::Baselines;
use super::since::Revision;
use crate::report::Layout;

pub struct Context {
    pub layout: Layout,
    pub baselines: Baselines,
    pub revision: Option<Revision>,
}
