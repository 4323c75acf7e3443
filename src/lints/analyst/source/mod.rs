//! Computes the relations about the source of compiled code, each on its own.

mod locks;
mod order;
#[cfg(test)]
mod tests;

use std::cell::OnceCell;

use super::describe::{VARIABLE_ORDERING, ordering_name};
use crate::code::source_facts::{Access, Action, Event, EventId, LocationId, SourceFacts};
use crate::lints::datalog::{Datum, Symbols, Table};
use locks::Locks;

/// The path and text of the file that declares these relations.
pub const FILE: (&str, &str) = ("src/lints/analyst/source/source.dl", include_str!("source.dl"));

/// The facts that rules run on, with what several relations share, computed when first needed.
pub struct SourceView<'a> {
    pub facts: &'a SourceFacts,
    locks: OnceCell<Locks>,
}

impl<'a> SourceView<'a> {
    pub fn new(facts: &'a SourceFacts) -> Self {
        Self { facts, locks: OnceCell::new() }
    }

    fn events(&self) -> impl Iterator<Item = (EventId, &'a Event)> + use<'a> {
        self.facts.events.iter_enumerated()
    }

    fn accesses(&self) -> impl Iterator<Item = (EventId, &'a Access)> + use<'a> {
        self.events().filter_map(|(id, event)| Some((id, event.action.access()?)))
    }

    fn locks(&self) -> &Locks {
        self.locks.get_or_init(|| Locks::of(self.facts))
    }

    /// All locks of which nothing is known share the location after the last.
    fn lock(&self, lock: Option<LocationId>) -> u32 {
        lock.unwrap_or(self.facts.locations.next_idx()).raw()
    }
}

/// Fills the table of one relation.
pub type Describer = fn(&SourceView<'_>, &mut Table, &mut Symbols);

pub fn describer(relation: &str) -> Option<Describer> {
    functions(relation)
        .or_else(|| calls(relation))
        .or_else(|| accesses(relation))
        .or_else(|| order(relation))
        .or_else(|| locking(relation))
}

/// Adds a tuple of ids and integers.
macro_rules! add {
    ($table:expr, $($value:expr),+) => {
        $table.push(&[$(Datum::from($value)),+])
    };
}

fn functions(relation: &str) -> Option<Describer> {
    Some(match relation {
        "Defines" => |view, table, symbols| {
            for (id, function) in view.facts.functions.iter_enumerated() {
                add!(table, id.raw(), symbols.intern(&function.name));
            }
        },
        "Public" => |view, table, _| {
            let functions = view.facts.functions.iter_enumerated();
            functions.filter(|(_, it)| it.public).for_each(|(id, _)| add!(table, id.raw()));
        },
        "Begins" => |view, table, _| {
            let functions = view.facts.functions.iter_enumerated();
            functions.for_each(|(id, function)| add!(table, id.raw(), function.entry.raw()));
        },
        "Returns" => |view, table, _| {
            let functions = view.facts.functions.iter_enumerated();
            functions.for_each(|(id, function)| add!(table, id.raw(), function.exit.raw()));
        },
        "EventIn" => |view, table, _| {
            view.events().for_each(|(id, event)| add!(table, id.raw(), event.function.raw()));
        },
        "EventAt" => |view, table, symbols| {
            for (id, Event { position, .. }) in view.events() {
                let path = symbols.intern(&position.path.to_string_lossy());
                add!(table, id.raw(), path, position.line);
            }
        },
        _ => return None,
    })
}

fn calls(relation: &str) -> Option<Describer> {
    Some(match relation {
        "Call" => |view, table, symbols| {
            for (id, event) in view.events() {
                if let Action::Call { name, .. } = &event.action {
                    add!(table, id.raw(), symbols.intern(name));
                }
            }
        },
        "Callee" => |view, table, _| {
            for (id, event) in view.events() {
                event.action.callee().iter().for_each(|it| add!(table, id.raw(), it.raw()));
            }
        },
        "PointerCall" => |view, table, _| {
            for (id, event) in view.events() {
                if let Action::CallThroughPointer(_) = event.action {
                    add!(table, id.raw());
                }
            }
        },
        "MayCall" => |view, table, _| {
            for (id, event) in view.events() {
                let callees = match &event.action {
                    Action::Call { callee, .. } => callee.as_slice(),
                    Action::CallThroughPointer(callees) => callees,
                    _ => &[],
                };
                callees.iter().for_each(|callee| add!(table, id.raw(), callee.raw()));
            }
        },
        _ => return None,
    })
}

fn accesses(relation: &str) -> Option<Describer> {
    Some(match relation {
        "Location" => |view, table, symbols| {
            for (id, name) in view.facts.locations.iter_enumerated() {
                name.iter().for_each(|name| add!(table, id.raw(), symbols.intern(name)));
            }
        },
        "Load" => |view, table, symbols| with_locations(view, table, symbols, |it| it.loads),
        "Store" => |view, table, symbols| with_locations(view, table, symbols, |it| it.stores),
        "Update" => |view, table, _| accesses_where(view, table, |it| it.loads && it.stores),
        "Unshared" => |view, table, _| accesses_where(view, table, |it| it.is_unshared),
        "StoresNewObject" => {
            |view, table, _| accesses_where(view, table, |it| it.stores_new_object)
        }
        "PointerFrom" => |view, table, _| {
            for (id, access) in view.accesses() {
                access.pointer_from.iter().for_each(|load| add!(table, id.raw(), load.raw()));
            }
        },
        "IndexFrom" => |view, table, _| {
            for (id, access) in view.accesses() {
                access.index_from.iter().for_each(|load| add!(table, id.raw(), load.raw()));
            }
        },
        "Barrier" => |view, table, symbols| {
            for (id, event) in view.events() {
                if let Action::Barrier(ordering) = event.action {
                    add!(table, id.raw(), symbols.intern(ordering_name(ordering)));
                }
            }
        },
        _ => return None,
    })
}

fn order(relation: &str) -> Option<Describer> {
    Some(match relation {
        "Next" => |view, table, _| {
            for (id, event) in view.events() {
                event.next.iter().for_each(|next| add!(table, id.raw(), next.raw()));
            }
        },
        "NextAcrossCalls" => |view, table, _| {
            for (id, event) in view.events() {
                let callee = event.action.callee().map(|callee| &view.facts.functions[callee]);
                callee.iter().for_each(|callee| add!(table, id.raw(), callee.entry.raw()));
                let from = callee.map_or(id, |callee| callee.exit);
                for next in &event.next {
                    table.insert(&[from.raw().into(), next.raw().into()]);
                }
            }
        },
        "Before" => |view, table, _| pairs(view, table, order::before),
        "Decides" => |view, table, _| pairs(view, table, order::decided),
        "Branch" => |view, table, _| {
            for (id, event) in view.events() {
                if let Action::Branch(loads) = &event.action {
                    loads.iter().for_each(|load| add!(table, id.raw(), load.raw()));
                }
            }
        },
        _ => return None,
    })
}

fn locking(relation: &str) -> Option<Describer> {
    Some(match relation {
        "Lock" => |view, table, _| {
            for (id, event) in view.events() {
                if let Action::Lock(lock) = event.action {
                    add!(table, id.raw(), view.lock(lock));
                }
            }
        },
        "Unlock" => |view, table, _| {
            for (id, event) in view.events() {
                if let Action::Unlock(lock) = event.action {
                    add!(table, id.raw(), view.lock(lock));
                }
            }
        },
        "Held" => |view, table, _| {
            for (id, _) in view.events() {
                let held = view.locks().held(view.facts, id);
                held.into_iter().for_each(|lock| add!(table, id.raw(), view.lock(lock)));
            }
        },
        "Released" => |view, table, _| {
            for (id, _) in view.events() {
                view.locks().released(id).for_each(|lock| add!(table, id.raw(), view.lock(lock)));
            }
        },
        _ => return None,
    })
}

fn accesses_where(view: &SourceView<'_>, table: &mut Table, test: fn(&Access) -> bool) {
    view.accesses().filter(|(_, access)| test(access)).for_each(|(id, _)| add!(table, id.raw()));
}

fn with_locations(
    view: &SourceView<'_>,
    table: &mut Table,
    symbols: &mut Symbols,
    test: fn(&Access) -> bool,
) {
    for (id, access) in view.accesses().filter(|(_, access)| test(access)) {
        let ordering = symbols.intern(access.ordering.map_or(VARIABLE_ORDERING, ordering_name));
        access.locations.iter().for_each(|it| add!(table, id.raw(), it.raw(), ordering));
    }
}

/// The pairs that each synchronising event has a part in. They may be as many as the square of a
/// function's size, so this stops at a full table.
fn pairs(
    view: &SourceView<'_>,
    table: &mut Table,
    of: fn(&order::Graph<'_>, EventId) -> Vec<(EventId, EventId)>,
) {
    for function in &view.facts.functions {
        let graph = OnceCell::new();
        for event in function.events().filter(|&id| view.facts.events[id].action.synchronises()) {
            if table.is_full() {
                return;
            }
            let graph = graph.get_or_init(|| order::Graph::of(view.facts, function));
            of(graph, event).iter().for_each(|(a, b)| add!(table, a.raw(), b.raw()));
        }
    }
}
