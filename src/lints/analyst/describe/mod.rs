//! Computes the relations that analysts need and the core does not, each on its own.

mod constants;
mod coverage;
mod names;
mod subject;

pub use names::{VARIABLE_ORDERING, ordering_name, vocabulary};
pub use subject::{CellId, Subject};

use petgraph::graph::DiGraph;

use crate::lints::datalog::{Datum, Symbols, Table};
use crate::program::{Copies, Notion, Op, Program, Step, StepId, Value};
use crate::prove::guards::Guards;
use names::{fence_name, kind_name};

/// The path and text of each file that declares these relations.
pub const FILES: [(&str, &str); 2] = [
    ("src/lints/analyst/describe/text.dl", include_str!("text.dl")),
    ("src/lints/analyst/describe/invariants.dl", include_str!("invariants.dl")),
];

/// Fills the table of one relation.
pub type Describer = fn(&Subject<'_>, &mut Table, &mut Symbols);

/// `None` for a relation that only the core can supply.
pub fn describer(relation: &str) -> Option<Describer> {
    from_text(relation).or_else(|| from_invariants(relation))
}

/// The describers of `text.dl`, and of the few core inputs that are the program's bare structure:
/// rules that need no more than these run no analysis.
pub fn from_text(relation: &str) -> Option<Describer> {
    control_flow(relation)
        .or_else(|| wording(relation))
        .or_else(|| registers(relation))
        .or_else(|| memory(relation))
}

/// Adds a tuple of ids and integers.
macro_rules! add {
    ($table:expr, $($value:expr),+) => {
        $table.push(&[$(Datum::from($value)),+])
    };
}

fn control_flow(relation: &str) -> Option<Describer> {
    Some(match relation {
        "Entry" => |subject, table, _| {
            subject.program.threads.iter().for_each(|thread| add!(table, thread.entry.raw()));
        },
        "Step" => |subject, table, _| {
            for (id, step) in subject.steps() {
                add!(table, id.raw(), step.from.raw(), step.to.raw());
            }
        },
        "StepIn" => |subject, table, _| {
            for (id, _) in subject.steps() {
                add!(table, id.raw(), subject.program.thread_of(id).raw());
            }
        },
        "Replicated" => |subject, table, _| {
            let threads = subject.program.threads.iter_enumerated();
            for (id, _) in threads.filter(|(_, thread)| thread.copies != Copies::ONE) {
                add!(table, id.raw());
            }
        },
        "Drains" => |subject, table, _| {
            steps_where(subject, table, |id, step| {
                step.op.drains() || subject.program.in_block(id)
            });
        },
        "Atomic" => |subject, table, _| {
            steps_where(subject, table, |id, _| subject.program.in_block(id));
        },
        "InWaitLoop" => |subject, table, _| {
            let guards = Guards::of(subject.program, subject.flow(), Notion::Value);
            steps_where(subject, table, |id, _| guards.in_wait_loop(id));
        },
        "InLoop" => |subject, table, _| {
            let component = components(subject.program);
            steps_where(subject, table, |_, step| {
                component[step.from.index()] == component[step.to.index()]
            });
        },
        _ => return None,
    })
}

fn wording(relation: &str) -> Option<Describer> {
    Some(match relation {
        "Thread" => |subject, table, symbols| {
            for (id, thread) in subject.program.threads.iter_enumerated() {
                add!(table, id.raw(), symbols.intern(subject.program.name(thread.name)));
            }
        },
        "Label" => |subject, table, symbols| {
            let points = subject.program.points.iter_enumerated();
            for (id, name) in points.filter_map(|(id, point)| Some((id, point.name?))) {
                add!(table, id.raw(), symbols.intern(subject.program.name(name)));
            }
        },
        "File" => |subject, table, symbols| {
            for (id, step) in subject.steps() {
                let path = subject.program.files[step.origin.span.file].to_string_lossy();
                add!(table, id.raw(), symbols.intern(&path));
            }
        },
        "Line" => |subject, table, _| {
            subject.steps().for_each(|(id, step)| add!(table, id.raw(), step.origin.span.line));
        },
        "Function" => |subject, table, symbols| {
            let program = subject.program;
            name_steps(subject, table, symbols, |id, _| {
                Some(program.name(program.detail(id)?.function?))
            });
        },
        "Kind" => |subject, table, symbols| {
            name_steps(subject, table, symbols, |_, step| Some(kind_name(&step.op)));
        },
        "Fence" => |subject, table, symbols| {
            name_steps(subject, table, symbols, |_, step| fence_name(&step.op));
        },
        "Ordering" => |subject, table, symbols| {
            name_steps(subject, table, symbols, |id, _| {
                subject.program.detail(id)?.ordering.map(ordering_name)
            });
        },
        _ => return None,
    })
}

fn registers(relation: &str) -> Option<Describer> {
    Some(match relation {
        "Register" => |subject, table, symbols| {
            let registers = subject.program.registers.iter_enumerated();
            for (id, name) in registers.filter_map(|(id, register)| Some((id, register.name?))) {
                add!(table, id.raw(), symbols.intern(subject.program.name(name)));
            }
        },
        "Sets" => |subject, table, _| {
            for (id, step) in subject.steps() {
                step.op.target().iter().for_each(|register| add!(table, id.raw(), register.raw()));
            }
        },
        "Uses" => |subject, table, _| {
            for (id, step) in subject.steps() {
                step.op.for_each_used(&mut |register| {
                    table.insert(&[id.raw().into(), register.raw().into()]);
                });
            }
        },
        "NoWayOn" => |subject, table, _| {
            for point in subject.program.points.indices() {
                let Some((register, ranges)) = coverage::refused_values(subject, point) else {
                    continue;
                };
                for range in ranges {
                    add!(table, point.raw(), register.raw(), *range.start(), *range.end());
                }
            }
        },
        _ => return None,
    })
}

fn memory(relation: &str) -> Option<Describer> {
    Some(match relation {
        "Region" => |subject, table, symbols| {
            for (id, region) in subject.program.regions.iter_enumerated() {
                add!(table, id.raw(), symbols.intern(subject.program.name(region.name)));
            }
        },
        "Touches" => |subject, table, _| {
            for (id, step) in subject.steps() {
                step.op.address().iter().for_each(|to| add!(table, id.raw(), to.region.raw()));
            }
        },
        "Cell" => |subject, table, symbols| {
            for (id, _) in subject.cells() {
                add!(table, id.raw(), symbols.intern(&subject.cell_name(id)));
            }
        },
        "Initial" => |subject, table, _| {
            for (id, cell) in subject.cells() {
                let initial = subject.program.regions[cell.region].initial_value(cell.index);
                initial.into_iter().for_each(|value| add!(table, id.raw(), value));
            }
        },
        "Loads" => |subject, table, _| accesses_where(subject, table, Op::is_read),
        "Stores" => |subject, table, _| accesses_where(subject, table, Op::is_write),
        "StoresConstant" => |subject, table, _| {
            for (id, step) in subject.steps() {
                if let Op::Write { value, .. } = &step.op
                    && let Some(value) =
                        constants::value_at(subject.program, subject.flow(), step.from, value)
                {
                    add!(table, id.raw(), value);
                }
            }
        },
        _ => return None,
    })
}

fn from_invariants(relation: &str) -> Option<Describer> {
    Some(match relation {
        "Holds" => |subject, table, _| {
            let Some(invariants) = subject.invariants() else { return };
            for (id, _) in subject.steps() {
                let locks = invariants.locks_held(id).into_iter();
                for lock in locks.filter_map(|lock| subject.id_of(lock)) {
                    add!(table, id.raw(), lock.raw());
                }
            }
        },
        "AtLeast" => |subject, table, _| bounds(subject, table, |(low, _)| low),
        "AtMost" => |subject, table, _| bounds(subject, table, |(_, high)| high),
        _ => return None,
    })
}

/// One end of each access's range of values, where it is finite.
fn bounds(subject: &Subject<'_>, table: &mut Table, end: fn((Value, Value)) -> Value) {
    for (id, _) in subject.steps() {
        let summary = subject.invariants().and_then(|invariants| invariants.summary(id));
        match summary.map(|summary| end(summary.value.bounds())) {
            None | Some(Value::MIN | Value::MAX) => {}
            Some(bound) => add!(table, id.raw(), bound),
        }
    }
}

fn steps_where(subject: &Subject<'_>, table: &mut Table, test: impl Fn(StepId, &Step) -> bool) {
    subject.steps().filter(|&(id, step)| test(id, step)).for_each(|(id, _)| add!(table, id.raw()));
}

fn accesses_where(subject: &Subject<'_>, table: &mut Table, test: fn(&Op) -> bool) {
    for &(step, cell) in subject.fixed_accesses() {
        if test(&subject.program.steps[step].op) {
            add!(table, step.raw(), cell.raw());
        }
    }
}

fn name_steps<'a>(
    subject: &Subject<'_>,
    table: &mut Table,
    symbols: &mut Symbols,
    name: impl Fn(StepId, &Step) -> Option<&'a str>,
) {
    for (id, name) in subject.steps().filter_map(|(id, step)| Some((id, name(id, step)?))) {
        add!(table, id.raw(), symbols.intern(name));
    }
}

/// For each point, the number of its strongly connected component.
fn components(program: &Program) -> Vec<usize> {
    let mut component: Vec<_> = (0..program.points.len()).collect();
    // Every cycle has a step that does not lead to a later point.
    if program.steps.iter().any(|step| step.to <= step.from) {
        let edges = program.steps.iter().map(|step| (step.from.raw(), step.to.raw()));
        let graph = DiGraph::<(), ()>::from_edges(edges);
        for points in petgraph::algo::kosaraju_scc(&graph) {
            let first = points[0].index();
            points.iter().for_each(|point| component[point.index()] = first);
        }
    }
    component
}
