//! The low-risk pairs of a text report, with one line for each store.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::wording::abridged;
use crate::lints::finding::Place;
use crate::lints::triage::Triaged;
use crate::report::printable::printable_line;
use crate::source::Position;

const HEADING: &str =
    "Low risk: no evidence of harm. `--show-low-risk` prints these pairs in full.\n";
const MAX_LOADS_NAMED: usize = 3;

/// By the store's place and the rule.
#[derive(Default)]
pub struct LowRiskStores(BTreeMap<(Position, String), Store>);

struct Store {
    cell: Option<String>,
    dependency: Option<Arc<str>>,
    loads: BTreeSet<(Position, Option<String>)>,
}

impl LowRiskStores {
    pub fn add(&mut self, store: &Place, pair: &Triaged) {
        let key = (store.position().clone(), pair.rule.clone());
        let store = self.0.entry(key).or_insert_with(|| Store {
            cell: store.cell.clone(),
            dependency: pair.dependency.clone(),
            loads: BTreeSet::new(),
        });
        store.loads.insert((pair.place.position().clone(), pair.place.cell.clone()));
    }

    pub fn merge(&mut self, other: Self) {
        for (key, store) in other.0 {
            match self.0.get_mut(&key) {
                Some(known) => known.loads.extend(store.loads),
                None => drop(self.0.insert(key, store)),
            }
        }
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn draw(&self) -> String {
        let lines = self.0.iter().map(|((position, rule), store)| {
            format!("  {}\n", printable_line(&store.line(position, rule)))
        });
        std::iter::once(HEADING.to_owned()).chain(lines).collect::<String>() + "\n"
    }
}

impl Store {
    fn line(&self, at: &Position, rule: &str) -> String {
        let loads = self.loads.iter().map(|(load, cell)| {
            let cell = cell.as_deref().unwrap_or_default();
            match load.path == at.path {
                true => format!("`{cell}` (line {})", load.line),
                false => format!("`{cell}` ({load})"),
            }
        });
        let loads = abridged(loads, MAX_LOADS_NAMED).join(", ");
        let store =
            self.cell.as_ref().map_or("the caller's store".into(), |cell| format!("`{cell}`"));
        let dependency =
            self.dependency.as_ref().map(|name| format!(", in the dependency `{name}`"));
        let (column, dependency) = (at.column, dependency.unwrap_or_default());
        format!("{at}:{column}: [{rule}] {store} may be overtaken by {loads}{dependency}")
    }
}
