//! Loops: unrolled while constants decide their exits, and otherwise kept as cycles.

use super::control::Exits;
use super::store::Slot;
use super::{Evaluator, Frame, State};
use crate::code::inline::contents::Chunk;
use crate::code::inline::graph::{Action, Loop, Round, Storage};
use crate::code::inline::term::{Node, ObjectId, Targets, Term, bounds_of, union};
use crate::code::llvm::ir::{BlockId, Loops};
use crate::sorted::{VecMap, VecSet};

/// How many rounds are unrolled if they start or join threads, access shared memory, or do neither.
const THREAD_ROUNDS: usize = 16;
const SHARED_ROUNDS: usize = 8;
const PRIVATE_ROUNDS: usize = 2048;
/// In a library, addresses are unknown anyway, so unrolling gains little.
const LIBRARY_ROUNDS: usize = 2;
const MAX_UNROLLED_EDGES: usize = 2000;
const MAX_UNROLLED_INSTRUCTIONS: usize = 100_000;
/// How many terms are looked at to tell whether a variable counts.
const MAX_COUNTER_TERMS: usize = 200;

/// How the state at a loop's head differs from the state before the loop. It only grows.
#[derive(Clone, Default, PartialEq, Eq)]
pub struct Plan {
    shared: VecSet<ObjectId>,
    /// By object and offset: the size, and what the value may point to.
    varying: VecMap<(ObjectId, i64), (i64, Targets)>,
    /// Runs of bytes, as object, offset and size, that are not followed.
    unknown: VecSet<(ObjectId, i64, i64)>,
}

/// Removes the paths that go round again.
fn take_repeats(exits: &mut Exits, header: BlockId) -> Vec<State> {
    exits.extract_if(.., |exit| exit.0 == Some(header)).map(|exit| exit.1).collect()
}

impl<'m> Evaluator<'m> {
    pub(super) fn run_loop(
        &mut self,
        frame: &mut Frame<'m>,
        loops: &'m Loops,
        header: BlockId,
        entry: State,
    ) -> Exits {
        let (context, exit_folded) = (frame.context, frame.exit_folded);
        let (key, start) = (context.with(header), self.checkpoint());
        let unrolled = match self.memo.not_unrolled.contains(&key) {
            true => None,
            false => self.unroll(frame, loops, header, entry.clone()),
        };
        frame.context = context;
        let exits = unrolled.unwrap_or_else(|| {
            self.memo.not_unrolled.insert(key);
            let mut plan = self.memo.plans.remove(&key).unwrap_or_default();
            self.current.repeating += 1;
            let exits = loop {
                self.roll_back(start);
                if let Some(exits) = self.run_cycle(frame, loops, header, entry.clone(), &mut plan)
                {
                    break exits;
                }
            };
            self.current.repeating -= 1;
            self.memo.plans.insert(key, plan);
            exits
        });
        frame.exit_folded = exit_folded;
        exits
    }

    fn unroll(
        &mut self,
        frame: &mut Frame<'m>,
        loops: &'m Loops,
        header: BlockId,
        mut state: State,
    ) -> Option<Exits> {
        let (context, edges, instructions) =
            (frame.context, self.graph.edges.len(), self.budget.spent);
        let (accesses, operations) = (self.current.shared_accesses, self.current.thread_operations);
        let mut exits = Exits::new();
        for round in 1.. {
            frame.exit_folded = false;
            let mut onward = self.run_region(frame, loops, Some(header), state);
            let repeats = take_repeats(&mut onward, header);
            exits.append(&mut onward);
            let Some(next) = self.join_all(repeats) else { break };
            let limit = match () {
                () if self.current.shared_accesses == accesses => PRIVATE_ROUNDS,
                () if self.world.library => LIBRARY_ROUNDS,
                () if self.current.thread_operations == operations => SHARED_ROUNDS,
                () => THREAD_ROUNDS,
            };
            if !frame.exit_folded
                || round > limit
                || self.graph.edges.len() - edges > MAX_UNROLLED_EDGES
                || self.budget.spent - instructions > MAX_UNROLLED_INSTRUCTIONS
            {
                return None;
            }
            frame.context = context.with((header, round));
            state = next;
        }
        Some(exits)
    }

    /// Runs one round from a head that stands for all. `None` if the plan had to grow.
    fn run_cycle(
        &mut self,
        frame: &mut Frame<'m>,
        loops: &'m Loops,
        header: BlockId,
        mut head: State,
        plan: &mut Plan,
    ) -> Option<Exits> {
        let first_term = self.world.terms.next();
        let variables = self.generalise(&mut head, plan);
        let first = self.graph.edges.next_idx();
        let mut exits = self.run_region(frame, loops, Some(header), head.clone());
        let mut repeats = take_repeats(&mut exits, header);
        let planned = plan.clone();
        for state in &mut repeats {
            self.extend_plan(plan, &head, state);
        }
        if *plan != planned {
            return None;
        }
        let body = first..self.graph.edges.next_idx();
        for mut state in repeats {
            let mut updates = Vec::new();
            for &(object, chunk) in &variables {
                let value = self.read_private(&mut state, object, chunk.offset, chunk.size);
                let changed =
                    value.filter(|&value| value != chunk.value && value != Term::UNDEFINED);
                updates.extend(changed.map(|value| (chunk.value, value)));
            }
            if state.last_store <= first.index() {
                let counting =
                    updates.iter().filter(|&&(variable, value)| self.counts(variable, value));
                let counters = counting.map(|update| update.0).collect();
                let round = Round {
                    body: body.clone(),
                    has_effect: state.last_effect > first.index(),
                    counters,
                };
                self.emit(&mut state, Action::Round(round));
            }
            self.connect(state.at, head.at, Action::Assign(updates));
        }
        let variables = variables.iter().map(|(_, chunk)| chunk.value).collect();
        self.graph.loops.push(Loop { head: head.at, body, variables, first_term });
        Some(exits)
    }

    /// Turns the state before a loop into the state at its head. Returns the new variables.
    fn generalise(&mut self, state: &mut State, plan: &Plan) -> Vec<(ObjectId, Chunk)> {
        plan.shared.iter().for_each(|&object| self.share_object(state, object));
        for &(object, offset, size) in &plan.unknown {
            self.forget(state, object, offset, size);
        }
        let (mut variables, mut first_values) = (Vec::new(), Vec::new());
        for (&(object, offset), &(size, ref targets)) in &plan.varying {
            let Some(first) = self.read_private(state, object, offset, size) else { continue };
            let targets = union(targets, self.world.terms.targets(first));
            let chunk = Chunk {
                offset,
                size,
                value: self.terms().variable(bounds_of(8 * size as u8), targets),
            };
            if self.is_untracked(first) {
                self.provenance.untracked.insert(chunk.value);
            }
            self.write_private(state, object, chunk);
            first_values.extend((first != Term::UNDEFINED).then_some((chunk.value, first)));
            variables.push((object, chunk));
        }
        self.emit(state, Action::Assign(first_values));
        variables
    }

    /// Adds to the plan how `state`, at the end of a round, differs from the head.
    fn extend_plan(&mut self, plan: &mut Plan, head: &State, state: &mut State) {
        for object in head.memory.differences(&state.memory) {
            // The next round knows what this one allocated only through variables.
            if head.memory.get(object).is_none()
                && self.world.objects[object].storage == Storage::Heap
            {
                self.share_object(state, object);
            }
            self.follow_suit(state, head, object);
        }
        for object in head.memory.differences(&state.memory) {
            match (head.memory.private(object), state.memory.get(object)) {
                (Some(_), Some(Slot::Shared)) => _ = plan.shared.insert(object),
                (Some(before), Some(Slot::Private(after))) => {
                    for (old, new) in before.differences(after, self.terms()) {
                        self.plan_change(plan, object, old, new);
                    }
                }
                _ => {}
            }
        }
    }

    fn plan_change(&self, plan: &mut Plan, object: ObjectId, old: Chunk, new: Term) {
        let terms = &self.world.terms;
        let targets = if new == Term::UNKNOWN { &[ObjectId::FOREIGN] } else { terms.targets(new) };
        let earlier =
            plan.varying.last_before(&(object, old.end())).filter(|(it, _)| it.0 == object);
        match earlier {
            _ if old.value == Term::UNKNOWN || new == Term::UNDEFINED => {}
            Some((&(_, offset), (size, known)))
                if offset <= old.offset && old.end() <= offset + *size =>
            {
                *known = union(known, targets);
            }
            _ if old.size > 8 => _ = plan.unknown.insert((object, old.offset, old.size)),
            _ => {
                plan.varying.entry((object, old.offset)).or_insert((old.size, targets.into()));
            }
        }
    }

    /// Whether `value` is computed from `variable`, rather than being either it or something else.
    fn counts(&self, variable: Term, value: Term) -> bool {
        let mut pending = vec![(value, false)];
        for _ in 0..MAX_COUNTER_TERMS {
            let Some((term, computed)) = pending.pop() else { return false };
            match self.world.terms.node(term) {
                Node::Variable if term == variable && computed => return true,
                Node::Variable => {
                    pending.extend(
                        self.provenance
                            .sources
                            .get(&term)
                            .into_iter()
                            .flatten()
                            .map(|&t| (t, computed)),
                    );
                }
                _ if self.world.terms.size(term) == 1 => {}
                _ => self.world.terms.for_each_leaf(term, &mut |leaf| pending.push((leaf, true))),
            }
        }
        true
    }
}
