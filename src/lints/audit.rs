//! The audit of fences in the user's terms, joined over all programs of a run.

use std::collections::BTreeMap;

use indexmap::IndexSet;

use super::finding::{Locator, Place};
use crate::check::{Audit, DrainKind, Risk};
use crate::sorted::Sort;
use crate::source::Position;

#[derive(Default)]
pub struct Inventory {
    by_place: BTreeMap<(Position, DrainKind), Audited>,
    /// Why a drain may guard more than is listed.
    pub doubts: IndexSet<String>,
}

pub struct Audited {
    pub kind: DrainKind,
    pub place: Place,
    /// By the positions of the store and the load.
    guards: BTreeMap<(Position, Position), Guarded>,
}

pub struct Guarded {
    pub store: Place,
    pub load: Place,
    pub risk: Option<Risk>,
}

impl Inventory {
    pub fn add(&mut self, audit: &Audit) {
        let locator = Locator::new(&audit.program);
        for drain in &audit.drains {
            let (kind, place) = (drain.kind, locator.step(drain.step));
            let known = self.by_place.entry((place.position().clone(), kind));
            let known = known.or_insert(Audited { kind, place, guards: BTreeMap::new() });
            for hazard in &drain.guards {
                let [store, load] = [hazard.write, hazard.read].map(|step| locator.step(step));
                let risk = hazard.assessment.as_ref().map(|it| it.risk);
                let pair = known.guards.entry((store.position().clone(), load.position().clone()));
                let pair = pair.or_insert(Guarded { store, load, risk });
                pair.risk = pair.risk.max(risk);
            }
        }
        self.doubts.extend(audit.doubts.iter().cloned());
    }

    /// Sorted by place.
    pub fn all(&self) -> impl ExactSizeIterator<Item = &Audited> {
        self.by_place.values()
    }
}

impl Audited {
    /// The riskiest first.
    pub fn guards(&self) -> Vec<&Guarded> {
        let mut pairs: Vec<_> = self.guards.values().collect();
        pairs.order_by_key(|pair| std::cmp::Reverse(pair.risk));
        pairs
    }

    pub fn guards_none(&self) -> bool {
        self.guards.is_empty()
    }
}
