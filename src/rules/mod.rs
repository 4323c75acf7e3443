//! The files in `rules/`, compiled by Crepe. `build.rs` writes this module's body.

use rustc_hash::{FxBuildHasher, FxHashSet};

use crate::facts::{Facts, Table};
use crate::program::{PointId, StepId, ThreadId};

include!(concat!(env!("OUT_DIR"), "/rules.rs"));
