//! The files in `rules/`, compiled by Crepe. `build/core_rules.rs` writes this module's body.

use rustc_hash::{FxBuildHasher, FxHashSet};

use crate::program::{PointId, StepId, ThreadId};
use crate::prove::facts::{AtomicBlockId, Facts, ReadGroupId, SiteId, Table, WriteGroupId};

include!(concat!(env!("OUT_DIR"), "/rules.rs"));

pub mod screen {
    use super::{FxBuildHasher, PointId};
    use crate::prove::facts::Outline;

    include!(concat!(env!("OUT_DIR"), "/screen.rs"));

    /// The points at which `rules/core/screen.dl` finds a load that may overtake a store.
    pub fn overtaking(outline: &Outline) -> Vec<PointId> {
        // Loading the edges is most of the cost.
        if outline.buffers().next().is_none() || outline.loads().next().is_none() {
            return Vec::new();
        }
        let mut engine = Crepe::new();
        engine.extend(outline.buffers().map(Buffers));
        engine.extend(outline.keeps_buffer().map(|(from, to)| KeepsBuffer(from, to)));
        engine.extend(outline.loads().map(Loads));
        let (overtakes,) = engine.run_with_hasher::<FxBuildHasher>();
        overtakes.into_iter().map(|Overtakes(point)| point).collect()
    }
}
