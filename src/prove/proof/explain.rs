//! The static proof in words: for each store, why it is atomic.

use indexmap::IndexSet;
use rustc_hash::{FxHashMap, FxHashSet};

use super::inspection::Inspection;
use crate::formats::print;
use crate::program::{Assumption, Expr, Flow, Notion, Program, StepId};
use crate::prove::guards::Guards;
use crate::prove::invariants::Setting;
use crate::prove::rules::{
    Clash, CriticalCycle, Indistinct, LeftMover, RightMover, Runs, Shielded,
};
use crate::source::FileId;

/// A longer list of loads or of other threads' accesses is cut short.
const LONGEST_LIST: usize = 8;

/// The proof for each store of each thread, or what is missing from it. Names from the program
/// are not escaped.
pub fn explain(program: &Program, notion: Notion) -> String {
    let flow = Flow::of(program);
    let guards = Guards::of(program, &flow, notion);
    let setting = Setting::new(program, &flow, &guards);
    let inspection = Inspection::of(&setting, notion);
    let explainer = Explainer::new(&setting, &inspection);

    let mut stores: Vec<_> =
        program.steps.indices().filter(|&step| program.steps[step].op.is_write()).collect();
    stores.sort_by_key(|&store| program.thread_of(store));
    let mut sections = vec![explainer.conclusion()];
    for stores in stores.chunk_by(|&a, &b| program.thread_of(a) == program.thread_of(b)) {
        let name = program.name(program.threads[program.thread_of(stores[0])].name);
        // Inlining repeats a store, mostly with the same proof.
        let proofs: IndexSet<_> = stores.iter().map(|&store| explainer.store(store)).collect();
        sections.push(item(&format!("thread {name}"), proofs));
    }
    sections.extend(explainer.havocs());
    sections.join("\n")
}

/// A line, with the given items indented below it.
fn item(line: &str, below: impl IntoIterator<Item = String>) -> String {
    let below: String = below.into_iter().collect();
    below.lines().fold(format!("{line}\n"), |text, line| text + "  " + line + "\n")
}

fn listed(steps: &[StepId], describe: impl Fn(StepId) -> String) -> IndexSet<String> {
    let mut items: IndexSet<_> =
        steps.iter().take(LONGEST_LIST).map(|&step| describe(step)).collect();
    if steps.len() > LONGEST_LIST {
        items.insert(format!("and {} more\n", steps.len() - LONGEST_LIST));
    }
    items
}

type Index = FxHashMap<StepId, Vec<StepId>>;

fn index(pairs: impl Iterator<Item = (StepId, StepId)>) -> Index {
    let mut index = Index::default();
    pairs.for_each(|(key, value)| index.entry(key).or_default().push(value));
    index.values_mut().for_each(|values| values.sort_unstable());
    index
}

fn look_up(index: &Index, key: StepId) -> &[StepId] {
    index.get(&key).map_or(&[], Vec::as_slice)
}

struct Explainer<'a> {
    setting: &'a Setting<'a>,
    program: &'a Program,
    inspection: &'a Inspection,
    buffer_free: Index,
    overlaps: Index,
    excluded: Index,
    apart: FxHashSet<(StepId, StepId)>,
    tolerates: FxHashSet<(StepId, StepId)>,
    stalls: FxHashSet<(StepId, StepId)>,
}

impl<'a> Explainer<'a> {
    fn new(setting: &'a Setting<'a>, inspection: &'a Inspection) -> Self {
        let Inspection { facts, derived, .. } = inspection;
        Self {
            setting,
            program: setting.program,
            inspection,
            buffer_free: index(derived.buffer_free.iter().map(|pair| (pair.0, pair.1))),
            overlaps: index(facts.overlap.iter().copied()),
            excluded: index(facts.excludes.iter().copied()),
            apart: facts.apart.iter().copied().collect(),
            tolerates: facts.tolerates.iter().copied().collect(),
            stalls: facts.stalls.iter().copied().collect(),
        }
    }

    fn conclusion(&self) -> String {
        let Inspection { derived, invariants, exact, .. } = self.inspection;
        let mut notes: Vec<_> =
            self.program.gaps.iter().map(|gap| format!("not covered: {}\n", gap.reason)).collect();
        let tickets = invariants.as_ref().is_some_and(|found| found.trusts_wrapping_tickets());
        let assumed = self
            .program
            .assumptions
            .iter()
            .copied()
            .chain(tickets.then_some(Assumption::TicketsSuffice));
        notes.extend(assumed.map(|assumption| format!("assumes that {}\n", assumption.describe())));
        if !exact {
            notes.push(
                "the program is large, so one access below may stand for several\n".to_owned(),
            );
        }
        let line = match (derived.critical_cycle.is_empty(), self.program.gaps.is_empty()) {
            (true, true) => "Every store is atomic, so the program is robust.",
            (true, false) => {
                "Every store below is atomic, but the proof does not cover the whole program."
            }
            (false, _) => "The static tier cannot show every store to be atomic.",
        };
        item(line, notes)
    }

    fn store(&self, store: StepId) -> String {
        let (derived, step) = (&self.inspection.derived, &self.program.steps[store]);
        let loads = look_up(&self.buffer_free, store);
        let is_open = |&load: &StepId| derived.critical_cycle.contains(&CriticalCycle(store, load));
        let because =
            |reason: &str, below| item(&format!("{} {reason}", self.access(store)), below);
        if !derived.runs.contains(&Runs(store, step.from, step.to)) {
            because("never runs", IndexSet::new())
        } else if self.program.in_block(store) {
            because("is atomic: it is part of an atomic operation", IndexSet::new())
        } else if loads.is_empty() {
            because("is atomic: no load reads memory after it before a fence", IndexSet::new())
        } else if derived.left_mover.contains(&LeftMover(store)) {
            because("is atomic: it is a left mover", self.why_it_moves(store))
        } else if loads.iter().any(is_open) {
            let open: Vec<_> = loads.iter().copied().filter(is_open).collect();
            because("is OPEN: it is no left mover", listed(&open, |load| self.load(store, load)))
        } else if loads.iter().all(|&load| derived.right_mover.contains(&RightMover(load))) {
            because(
                "is atomic: the loads that may overtake it are right movers",
                listed(loads, |load| self.load(store, load)),
            )
        } else {
            because("is atomic: it lies on no cycle", listed(loads, |load| self.load(store, load)))
        }
    }

    fn load(&self, store: StepId, load: StepId) -> String {
        let derived = &self.inspection.derived;
        let says = |text: &str, below| item(&format!("{} {text}", self.access(load)), below);
        let mut at_store = IndexSet::from_iter(self.invariant(store));
        if derived.right_mover.contains(&RightMover(load)) {
            says("is a right mover", self.why_it_moves(load))
        } else if derived.critical_cycle.contains(&CriticalCycle(store, load)) {
            let mut others = look_up(&self.overlaps, load).to_vec();
            others.retain(|&other| derived.clash.contains(&Clash(load, other)));
            says(
                "may overtake it, and is no right mover",
                listed(&others, |other| format!("it conflicts with {}\n", self.foreign(other))),
            )
        } else if self.stalls.contains(&(store, load)) {
            says("cannot be reached while the store is delayed", at_store)
        } else if derived.shielded.contains(&Shielded(store, load)) {
            says("reads a cell that cannot change while the store is delayed", at_store)
        } else {
            let excluded = look_up(&self.excluded, store);
            at_store.retain(|_| !excluded.is_empty());
            at_store.extend(listed(excluded, |other| {
                item(
                    &format!("{} cannot happen while the store is delayed", self.foreign(other)),
                    self.invariant(other),
                )
            }));
            says("may overtake it, but no chain of conflicts leads back to the store", at_store)
        }
    }

    fn why_it_moves(&self, access: StepId) -> IndexSet<String> {
        let others = look_up(&self.overlaps, access);
        if others.is_empty() {
            let verb =
                if self.program.steps[access].op.is_write() { "touches" } else { "stores to" };
            return IndexSet::from([format!("no other thread {verb} that cell\n")]);
        }
        let mut reasons = IndexSet::from_iter(self.invariant(access));
        reasons.extend(listed(others, |other| {
            let reason = if self.inspection.derived.indistinct.contains(&Indistinct(access, other))
            {
                "always has the same value"
            } else if self.apart.contains(&(access, other)) {
                "is never enabled with it on the same cell"
            } else if self.tolerates.contains(&(access, other)) {
                "leaves the havoc's constraint true"
            } else {
                "has the same value whenever both are enabled"
            };
            item(&format!("{} {reason}", self.foreign(other)), self.invariant(other))
        }));
        reasons
    }

    fn invariant(&self, access: StepId) -> Option<String> {
        let invariants = self.inspection.invariants.as_ref()?;
        let locks = invariants.locks_held(access).into_iter();
        let mut parts: Vec<_> =
            locks.map(|lock| format!("holds the lock {}", self.program.cell_name(lock))).collect();
        parts.extend(invariants.describe(self.setting, access));
        (!parts.is_empty())
            .then(|| format!("invariant at {}: {}\n", self.place(access), parts.join(", ")))
    }

    fn havocs(&self) -> Option<String> {
        let guards = self.setting.guards;
        let waits = self.program.steps.indices().filter(|&step| guards.ends_wait(step));
        let lines: IndexSet<_> = waits
            .filter_map(|read| {
                let condition = print::expr(self.program, guards.condition(read)?, "");
                let register = Expr::register(self.program.steps[read].op.target()?);
                let register = print::expr(self.program, &register, "");
                Some(format!("{} into {register} counts only if {condition}\n", self.access(read)))
            })
            .collect();
        (!lines.is_empty()).then(|| {
            item("exact havocs: a wait loop conflicts only through the values that end it", lines)
        })
    }

    fn place(&self, step: StepId) -> String {
        match self.program.steps[step].origin.span {
            span if span.file == FileId::INPUT => format!("line {}", span.line),
            span => format!("{}:{}", self.program.files[span.file].display(), span.line),
        }
    }

    fn access(&self, step: StepId) -> String {
        let kind = if self.program.steps[step].op.is_write() { "store to" } else { "load of" };
        format!(
            "the {kind} {} ({})",
            self.program.accessed_name(step).unwrap_or_default(),
            self.place(step)
        )
    }

    fn foreign(&self, step: StepId) -> String {
        let thread = self.program.name(self.program.threads[self.program.thread_of(step)].name);
        format!("{} in {thread}", self.access(step))
    }
}
