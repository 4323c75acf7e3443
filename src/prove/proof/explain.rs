//! The static proof in words: for each store, why it needs no fence.
//!
//! Each line speaks of loads, stores and fences first, and gives the paper's term in brackets.

use indexmap::IndexSet;
use rustc_hash::{FxHashMap, FxHashSet};

use super::inspection::Inspection;
use crate::formats::print;
use crate::program::{Assumption, Expr, Flow, Notion, Program, StepId};
use crate::prove::facts::{ReadGroupId, SiteId};
use crate::prove::guards::Guards;
use crate::prove::invariants::Setting;
use crate::prove::rules::{
    AtomicWrite, Clash, CriticalCycle, Indistinct, LeftMover, RightMover, Runs, Shielded,
};
use crate::sorted::Sort;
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
    stores.order_by_key(|&store| program.thread_of(store));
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
    index.values_mut().for_each(|values| values.order());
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
    apart: FxHashSet<(SiteId, SiteId)>,
    tolerates: FxHashSet<(SiteId, SiteId)>,
    stalls: FxHashSet<(StepId, ReadGroupId)>,
}

impl<'a> Explainer<'a> {
    fn new(setting: &'a Setting<'a>, inspection: &'a Inspection) -> Self {
        let Inspection { facts, derived, .. } = inspection;
        Self {
            setting,
            program: setting.program,
            inspection,
            buffer_free: index(derived.buffer_free.iter().map(|pair| (pair.0, pair.1.0))),
            overlaps: index(facts.overlap.iter().map(|(a, b)| (a.0, b.0))),
            excluded: index(facts.excludes.iter().map(|(a, b)| (a.0, b.0))),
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
            (true, true) => "No store needs a fence, so the program is robust.",
            (true, false) => {
                "No store below needs a fence, but the proof does not cover the whole program."
            }
            (false, _) => "Some stores may need a fence. `check` searches for runs that show it.",
        };
        item(line, notes)
    }

    fn store(&self, store: StepId) -> String {
        let (derived, step) = (&self.inspection.derived, &self.program.steps[store]);
        let loads = look_up(&self.buffer_free, store);
        let is_open = |&load: &StepId| {
            derived.critical_cycle.contains(&CriticalCycle(store, ReadGroupId(load)))
        };
        let because =
            |reason: &str, below| item(&format!("{} {reason}", self.access(store)), below);
        if !derived.runs.contains(&Runs(store, step.from, step.to)) {
            because("never runs", IndexSet::new())
        } else if self.program.in_block(store) {
            because("needs no fence: it is part of a locked operation", IndexSet::new())
        } else if loads.is_empty() {
            because(
                "needs no fence: no load reads memory between it and the next fence",
                IndexSet::new(),
            )
        } else if derived.left_mover.contains(&LeftMover(store)) {
            because(
                "needs no fence: no other thread can tell when it reaches memory [left mover]",
                self.why_it_moves(store),
            )
        } else if loads.iter().any(is_open) {
            let open: Vec<_> = loads.iter().copied().filter(is_open).collect();
            because(
                "MAY NEED A FENCE: another thread can tell when it reaches memory",
                listed(&open, |load| self.load(store, load)),
            )
        } else if derived.atomic_write.contains(&AtomicWrite(store)) {
            because(
                "needs no fence: the loads that may overtake it could as well wait [atomic write]",
                listed(loads, |load| self.load(store, load)),
            )
        } else {
            because(
                "needs no fence: no other thread can act on the delay [no critical cycle]",
                listed(loads, |load| self.load(store, load)),
            )
        }
    }

    fn load(&self, store: StepId, load: StepId) -> String {
        let derived = &self.inspection.derived;
        let says = |text: &str, below| item(&format!("{} {text}", self.access(load)), below);
        let mut at_store = IndexSet::from_iter(self.invariant(store));
        if derived.right_mover.contains(&RightMover(load)) {
            says("reads the same whether it waits or not [right mover]", self.why_it_moves(load))
        } else if derived.critical_cycle.contains(&CriticalCycle(store, ReadGroupId(load))) {
            let mut others = look_up(&self.overlaps, load).to_vec();
            others.retain(|&other| derived.clash.contains(&Clash(SiteId(load), SiteId(other))));
            says(
                "may overtake it, and read an old value",
                listed(&others, |other| format!("it can miss {}\n", self.foreign(other))),
            )
        } else if self.stalls.contains(&(store, ReadGroupId(load))) {
            says("cannot be reached while the store is delayed", at_store)
        } else if derived.shielded.contains(&Shielded(store, ReadGroupId(load))) {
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
            says(
                "may overtake it, but no thread that changes the cell can then miss the store",
                at_store,
            )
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
            let sites = (SiteId(access), SiteId(other));
            let reason =
                if self.inspection.derived.indistinct.contains(&Indistinct(sites.0, sites.1)) {
                    "always has the same value"
                } else if self.apart.contains(&sites) {
                    "never meets it on the same cell"
                } else if self.tolerates.contains(&sites) {
                    "leaves the havoc's constraint true"
                } else {
                    "has the same value whenever the two meet"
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
            .then(|| format!("at {}, always: {}\n", self.place(access), parts.join(", ")))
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
            item("of a wait loop, only the load that ends it matters [exact havocs]", lines)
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
