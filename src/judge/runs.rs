//! Every TSO run of a program, finished or not, and what they say about robustness.

use std::rc::Rc;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::history::{Event, History, Node, Store};
use super::interpreter::{Access, Interpreter, Local, Move};
use super::waits::{Visits, Waits, changes_memory};
use crate::program::{Cell, Notion, Program, Value};

/// Runs are cut where one thread has made this many accesses.
const MAX_EVENTS: usize = 10;
const MAX_PRIVATE_MOVES: usize = 64;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Judgement {
    /// Some run has a cycle in the notion's happens-before. If none has, `not-robust` is wrong.
    pub cycle: bool,
    /// Some run differs from every SC run, as the notion sees it. Then `robust` is wrong.
    pub differs: bool,
    /// No run was left out, so what was not found does not exist.
    pub exhaustive: bool,
}

/// One thread copy, with all that it has done.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Runner {
    local: Local,
    events: Vec<Rc<Event>>,
    /// Oldest first.
    buffer: Vec<Store>,
    visits: Visits,
    failed_rounds: u32,
}

/// Interleavings that have the same trace are one `Run`.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Run {
    runners: Vec<Rc<Runner>>,
    /// Sorted by cell, and within a cell in the order of reaching memory.
    stores: Vec<Store>,
}

impl Run {
    fn commit(&mut self, store: Store) {
        self.stores.insert(self.stores.partition_point(|other| other.cell <= store.cell), store);
    }

    /// The store that `actor` would read.
    fn visible_store(&self, actor: usize, cell: Cell) -> Option<Store> {
        let stores = self.stores.iter().chain(&self.runners[actor].buffer);
        stores.copied().rfind(|store| store.cell == cell)
    }
}

/// Looks at about `max_runs` runs, shortest first, with `copies` of each `*` thread.
pub fn judge(program: &Program, notion: Notion, copies: u32, max_runs: usize) -> Judgement {
    let interpreter = Interpreter::new(program);
    let explorer = Explorer { interpreter: &interpreter, waits: Waits::new(&interpreter), notion };
    let mut runs = IndexSet::<_, FxBuildHasher>::from_iter([explorer.start(copies)]);
    let mut judgement = Judgement::default();
    let mut visited = 0;
    while visited < runs.len() && runs.len() < max_runs {
        let run = &runs[visited];
        visited += 1;
        explorer.examine(run, &mut judgement);
        if judgement.cycle && judgement.differs {
            break;
        }
        let successors = explorer.successors(run);
        runs.extend(successors);
    }
    Judgement { exhaustive: visited == runs.len() && interpreter.is_exhaustive(), ..judgement }
}

struct Explorer<'a> {
    interpreter: &'a Interpreter<'a>,
    waits: Waits<'a>,
    notion: Notion,
}

impl Explorer<'_> {
    fn start(&self, copies: u32) -> Run {
        let runners = self.interpreter.start(copies).into_iter().map(|local| {
            let (events, buffer, visits) = Default::default();
            let mut runner = Runner { local, events, buffer, visits, failed_rounds: 0 };
            self.settle(&mut runner);
            Rc::new(runner)
        });
        Run { runners: runners.collect(), stores: Vec::new() }
    }

    fn examine(&self, run: &Run, judgement: &mut Judgement) {
        if run.runners.iter().any(|runner| !runner.buffer.is_empty()) {
            return;
        }
        let events =
            run.runners.iter().map(|runner| runner.events.iter().map(Rc::as_ref).collect());
        let history = History {
            interpreter: self.interpreter,
            events: events.collect(),
            stores: &run.stores,
        };
        // Without a cycle, any order that extends happens-before is an SC twin.
        if !history.has_cycle(Notion::Trace) {
            return;
        }
        if self.notion == Notion::Trace {
            (judgement.cycle, judgement.differs) = (true, true);
            return;
        }
        let doomed = |runner: &Rc<Runner>| self.waits.is_doomed(&runner.visits, &runner.local);
        judgement.cycle = judgement.cycle || history.has_cycle(Notion::Value);
        judgement.differs =
            judgement.differs || !history.has_sc_twin() && !run.runners.iter().any(doomed);
    }

    fn successors(&self, run: &Run) -> Vec<Run> {
        let mut successors = Vec::new();
        for (actor, runner) in run.runners.iter().enumerate() {
            if !runner.buffer.is_empty() {
                let mut next = run.clone();
                let oldest = Rc::make_mut(&mut next.runners[actor]).buffer.remove(0);
                next.commit(oldest);
                successors.push(next);
            }
            let view = |cell| {
                let store = run.visible_store(actor, cell);
                store.map_or_else(|| self.interpreter.initial_value(cell), |store| store.value)
            };
            for taken in self.interpreter.moves(&runner.local, &view) {
                if !taken.drains || runner.buffer.is_empty() {
                    successors.extend(self.take(run, actor, taken, &view));
                }
            }
        }
        successors
    }

    /// The run after the move, unless that makes it one that need not be looked at.
    fn take(
        &self,
        run: &Run,
        actor: usize,
        taken: Move,
        view: &dyn Fn(Cell) -> Value,
    ) -> Option<Run> {
        let mut runner = Runner::clone(&run.runners[actor]);
        if changes_memory(&taken, view) {
            runner.visits = Visits::default();
        } else if !taken.accesses.is_empty() {
            runner.visits.accessed = true;
            runner.failed_rounds += u32::from(self.waits.has_failed(&runner.visits, &taken.after));
        }
        // A shortest cycle has at most two events of a thread, so other failed rounds can go.
        let rounds_that_count = if self.notion == Notion::Trace { 2 } else { 0 };
        if runner.failed_rounds > rounds_that_count {
            return None;
        }

        let mut next = run.clone();
        let node = Node { actor, index: runner.events.len() };
        let mut event = Event::new();
        for (position, access) in taken.accesses.into_iter().enumerate() {
            let mut source = None;
            match access {
                Access::Write(cell, value) if taken.drains => {
                    next.commit(Store { cell, value, node, position });
                }
                Access::Write(cell, value) => {
                    runner.buffer.push(Store { cell, value, node, position });
                }
                _ => source = next.visible_store(actor, access.cell()),
            }
            event.push((access, source));
        }
        runner.events.extend((!event.is_empty()).then(|| Rc::new(event)));
        if runner.events.len() > MAX_EVENTS {
            self.interpreter.leave_out();
            return None;
        }
        runner.local = taken.after;
        self.settle(&mut runner);
        next.runners[actor] = Rc::new(runner);
        Some(next)
    }

    /// Takes private moves for as long as there is no choice, since their timing changes nothing.
    fn settle(&self, runner: &mut Runner) {
        self.waits.arrive(&mut runner.visits, &runner.local);
        for _ in 0..MAX_PRIVATE_MOVES {
            let Some(taken) = self.interpreter.only_private_move(&runner.local) else { return };
            runner.local = taken.after;
            self.waits.arrive(&mut runner.visits, &runner.local);
        }
    }
}
