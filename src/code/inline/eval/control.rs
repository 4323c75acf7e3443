//! Follows the branches of a function, and joins the paths again.

use rustc_hash::FxHashMap;

use super::calls::MAX_NESTING;
use super::store::Slot;
use super::{Context, Evaluator, Frame, State, Value};
use crate::code::inline::contents::{Chunk, Contents};
use crate::code::inline::graph::{Action, Site, Storage};
use crate::code::inline::term::{ObjectId, Targets, Term};
use crate::code::llvm::ir::{BlockId, LocalId, Loops, Operand, Terminator};
use crate::program::BinaryOp;
use crate::sorted::Sort;

/// More cases of a `switch`, or paths to a join, are split in halves rather than taken in turn.
const MAX_IN_TURN: usize = 8;

/// Where paths leave a part of a function to: a block, or the caller.
pub type Exits = Vec<(Option<BlockId>, State)>;

impl<'m> Evaluator<'m> {
    /// Runs the whole function, or one round of the loop at `header`.
    pub(super) fn run_region(
        &mut self,
        frame: &mut Frame<'m>,
        loops: &'m Loops,
        header: Option<BlockId>,
        state: State,
    ) -> Exits {
        let blocks = header.map_or(&loops.top, |header| &loops.inside[header]);
        if self.current.nesting > MAX_NESTING {
            self.gap("loops and calls nest too deep".to_owned());
            return Exits::new();
        }
        self.current.nesting += 1;
        let mut first = Some(state);
        let mut pending: FxHashMap<BlockId, Vec<State>> = FxHashMap::default();
        let mut exits = Exits::new();
        for &block in header.iter().chain(blocks) {
            let Some(state) = first.take().or_else(|| self.join_all(pending.remove(&block)?))
            else {
                continue;
            };
            let onward = if loops.is_header[block] && Some(block) != header {
                self.run_loop(frame, loops, block, state)
            } else {
                self.run_block(frame, loops, block, state)
            };
            for (target, state) in onward {
                match target {
                    Some(next) if loops.parent[next] == header => {
                        pending.entry(next).or_default().push(state)
                    }
                    _ => exits.push((target, state)),
                }
            }
        }
        self.current.nesting -= 1;
        exits
    }

    fn run_block(
        &mut self,
        frame: &mut Frame<'m>,
        loops: &Loops,
        id: BlockId,
        mut state: State,
    ) -> Exits {
        let blocks = &frame.body.blocks;
        let block = &blocks[id];
        if !self.spend(block.instructions.len() + 1) {
            return Exits::new();
        }
        let (mut alive, mut thrown) = (true, self.current.thrown.len());
        for (index, instruction) in block.instructions.iter().enumerate() {
            let last = index + 1 == block.instructions.len();
            let catches = matches!(block.terminator, Terminator::Invoke { unwind, .. } if last && blocks[unwind].catches);
            self.site = Site { call: frame.call, position: instruction.position };
            self.context = frame.context.with(instruction.position.line);
            thrown = self.current.thrown.len();
            let in_user_code = catches && self.is_users_handler();
            self.current.catching += usize::from(catches);
            self.current.catching_in_user_code += usize::from(in_user_code);
            alive = self.execute(frame, &mut state, instruction).is_some();
            self.current.catching -= usize::from(catches);
            self.current.catching_in_user_code -= usize::from(in_user_code);
            if !alive && !last {
                return Exits::new();
            }
        }

        self.site = Site { call: frame.call, position: block.end };
        let mut paths = Vec::new();
        match &block.terminator {
            &Terminator::Invoke { normal, unwind } => {
                paths.extend(self.current.thrown.drain(thrown..).map(|state| (unwind, state)));
                paths.extend(alive.then_some((normal, state)));
            }
            _ if !alive => {}
            Terminator::Return(value, shape) => {
                let value = self.value(frame, &mut state, value, shape);
                self.carry(frame, &mut state, None, &value);
                return vec![(None, state)];
            }
            &Terminator::Jump(target) => paths.push((target, state)),
            Terminator::Switch { value, cases, default } => {
                let value = self.scalar(frame, &mut state, value);
                paths = self.switch(state, value, cases, *default);
                let leaves = |header, next: BlockId| {
                    !loops.contains(header, next)
                        && !matches!(blocks[next].terminator, Terminator::Unreachable)
                };
                frame.exit_folded |= paths.len() == 1
                    && loops.innermost(id).is_some_and(|header| {
                        block.terminator.successors().into_iter().any(|next| leaves(header, next))
                    });
            }
            Terminator::Resume => self.current.thrown.push(state),
            Terminator::Computed(_) => self.gap("a computed jump is not supported".to_owned()),
            Terminator::Unreachable => {}
        }
        paths.into_iter().map(|(to, state)| (Some(to), self.enter(frame, state, id, to))).collect()
    }

    fn switch(
        &mut self,
        mut state: State,
        mut value: Term,
        cases: &[(i64, BlockId)],
        default: BlockId,
    ) -> Vec<(BlockId, State)> {
        if let Some(value) = self.world.terms.as_constant(value) {
            let case = cases.iter().find(|case| case.0 == value);
            return vec![(case.map_or(default, |case| case.1), state)];
        }
        if value == Term::UNDEFINED {
            value = self.choose(&mut state, 64, false);
        }
        let (mut cases, mut paths) = (cases.to_vec(), Vec::new());
        if cases.len() > MAX_IN_TURN {
            cases.order();
        }
        self.choose_case(state, value, &cases, default, &mut paths);
        paths
    }

    fn choose_case(
        &mut self,
        mut state: State,
        value: Term,
        cases: &[(i64, BlockId)],
        default: BlockId,
        paths: &mut Vec<(BlockId, State)>,
    ) {
        if cases.len() > MAX_IN_TURN {
            let (low, high) = cases.split_at(cases.len() / 2);
            for (half, op) in [(low, BinaryOp::Lt), (high, BinaryOp::Ge)] {
                let is_in_half = self.terms().with_constant(op, value, high[0].0);
                if let Some(state) = self.assuming(&state, is_in_half) {
                    self.choose_case(state, value, half, default, paths);
                }
            }
            return;
        }
        for &(case, target) in cases {
            let matches = self.terms().with_constant(BinaryOp::Eq, value, case);
            let differs = self.terms().not(matches);
            paths.extend(self.assuming(&state, matches).map(|state| (target, state)));
            let Some(rest) = self.assuming(&state, differs) else { return };
            state = rest;
        }
        paths.push((default, state));
    }

    /// Sets the phis of `to`.
    fn enter(
        &mut self,
        frame: &mut Frame<'m>,
        mut state: State,
        from: BlockId,
        to: BlockId,
    ) -> State {
        let phis = &frame.body.blocks[to].phis;
        let values = phis.iter().map(|phi| {
            let incoming = phi.incoming.binary_search_by_key(&from, |edge| edge.0);
            let operand = incoming.map_or(&Operand::Undefined, |index| &phi.incoming[index].1);
            self.value(frame, &mut state, operand, &phi.shape)
        });
        for (phi, value) in phis.iter().zip(values.collect::<Vec<_>>()) {
            self.define(frame, &mut state, phi.result, value);
        }
        state
    }

    pub(super) fn define(
        &mut self,
        frame: &mut Frame<'m>,
        state: &mut State,
        local: LocalId,
        value: Value,
    ) {
        if frame.body.carried[local] {
            self.carry(frame, state, Some(local), &value);
        }
        frame.values[local] = value;
    }

    fn carry(
        &mut self,
        frame: &mut Frame<'m>,
        state: &mut State,
        local: Option<LocalId>,
        value: &[Term],
    ) {
        frame.owned.extend(self.keep(state, frame.home.with(("carried", local)), value));
    }

    /// The value of a carried local, or of the result.
    pub(super) fn carried(
        &mut self,
        frame: &Frame<'m>,
        state: &mut State,
        local: Option<LocalId>,
        length: usize,
    ) -> Value {
        self.kept(state, frame.home.with(("carried", local)), length)
    }

    /// Puts a value in an object of its own, where joins and loops see it.
    pub(super) fn keep(
        &mut self,
        state: &mut State,
        key: Context,
        value: &[Term],
    ) -> Option<ObjectId> {
        value.first()?;
        let object = self.object(key, Storage::Stack);
        let mut contents = Contents::default();
        for (&value, offset) in value.iter().zip((0..).step_by(8)) {
            contents.write(self.terms(), Chunk { offset, size: 8, value });
        }
        state.memory.set(object, Some(Slot::Private(contents)));
        Some(object)
    }

    pub(super) fn kept(&mut self, state: &mut State, key: Context, length: usize) -> Value {
        let object = self.memo.objects.get(&key).copied();
        let read = |index| self.read_private(state, object?, 8 * index as i64, 8);
        (0..length).map(read).map(|value| value.unwrap_or(Term::UNDEFINED)).collect()
    }

    /// 0 or 1, both of which can really happen.
    pub(super) fn either_way(&mut self, state: &mut State) -> Term {
        let outcome = self.terms().variable((0, 1), Targets::new());
        let (from, to) = (state.at, self.graph.add_vertex());
        for value in [Term::ZERO, Term::ONE] {
            self.connect(from, to, Action::Assign(vec![(outcome, value)]));
        }
        state.at = to;
        outcome
    }

    /// A path that leaves `state` by `action`, whatever the values are.
    pub(super) fn fork(&mut self, state: &State, action: Action) -> State {
        let mut state = State { arm: self.graph.arms.parents.push(state.arm), ..state.clone() };
        self.emit(&mut state, action);
        state
    }

    /// Takes the `usual` way, or else one that only some implementations have.
    pub(super) fn or_shortcut(
        &mut self,
        state: &mut State,
        usual: impl FnOnce(&mut Self, &mut State) -> Term,
        shortcut: impl FnOnce(&mut Self, &mut State) -> Term,
    ) -> Term {
        let mut first = self.fork(state, Action::SKIP);
        let usual = usual(self, &mut first);
        let mut second = self.fork(state, Action::Approximate);
        let shortcut = shortcut(self, &mut second);
        let paths = [(first, usual), (second, shortcut)];
        let paths = paths.map(|(state, result)| (state, Value::from_slice(&[result])));
        self.join_results(state, paths.into()).map_or(Term::UNDEFINED, |result| result[0])
    }

    /// Runs `action` on the path where `condition` holds, and joins the other path again.
    pub(super) fn when(
        &mut self,
        state: &mut State,
        condition: Term,
        action: impl FnOnce(&mut Self, &mut State) -> Option<()>,
    ) -> Option<()> {
        let otherwise = self.terms().not(condition);
        let (taken, skipped) = (self.assuming(state, condition), self.assuming(state, otherwise));
        let taken = taken.and_then(|mut state| action(self, &mut state).map(|()| state));
        let paths =
            [taken, skipped].into_iter().flatten().map(|state| (state, Value::new())).collect();
        self.join_results(state, paths).map(drop)
    }

    /// Joins paths that each have a value.
    pub(super) fn join_results(
        &mut self,
        state: &mut State,
        mut paths: Vec<(State, Value)>,
    ) -> Option<Value> {
        if paths.len() <= 1 {
            let (only, value) = paths.pop()?;
            *state = only;
            return Some(value);
        }
        let (key, length) = (self.context.with("result"), paths[0].1.len());
        let states = paths.into_iter().map(|(mut state, value)| {
            self.keep(&mut state, key, &value);
            state
        });
        let states = states.collect();
        *state = self.join_all(states)?;
        let value = self.kept(state, key, length);
        self.memo.objects.get(&key).into_iter().for_each(|&object| state.memory.set(object, None));
        Some(value)
    }

    pub(super) fn join_all(&mut self, mut states: Vec<State>) -> Option<State> {
        if states.len() > MAX_IN_TURN {
            let later = states.split_off(states.len() / 2);
            states = [states, later].into_iter().filter_map(|half| self.join_all(half)).collect();
        }
        // Later paths branched off last, so neighbours differ least.
        states.reverse();
        states.into_iter().reduce(|a, b| self.join(a, b))
    }

    fn join(&mut self, mut a: State, mut b: State) -> State {
        let differing = self.share_alike(&mut a, &mut b);
        let (mut on_a, mut on_b) = (Vec::new(), Vec::new());
        for object in differing {
            let (Some(ours), Some(theirs)) = (a.memory.private(object), b.memory.private(object))
            else {
                if a.memory.get(object).is_none() {
                    a.memory.set(object, b.memory.get(object).cloned());
                }
                continue;
            };
            let mut joined = ours.clone();
            for (chunk, theirs) in ours.differences(theirs, self.terms()) {
                let value = match (chunk.value, theirs) {
                    (Term::UNDEFINED, value) | (value, Term::UNDEFINED) => value,
                    (Term::UNKNOWN, _) | (_, Term::UNKNOWN) => Term::UNKNOWN,
                    (ours, theirs) => {
                        let variable = self.terms().either(ours, theirs);
                        self.provenance.derive(&self.world.terms, variable, [ours, theirs]);
                        on_a.push((variable, ours));
                        on_b.push((variable, theirs));
                        variable
                    }
                };
                joined.write(self.terms(), Chunk { value, ..chunk });
            }
            a.memory.set(object, Some(Slot::Private(joined)));
        }
        self.emit(&mut a, Action::Assign(on_a));
        self.connect(b.at, a.at, Action::Assign(on_b));
        a.arm = self.graph.arms.common(a.arm, b.arm);
        a.last_effect = a.last_effect.max(b.last_effect);
        a.last_store = a.last_store.min(b.last_store);
        a
    }

    /// Shares on both paths what either has shared or is about to lose track of. Returns the
    /// objects that still differ.
    fn share_alike(&mut self, a: &mut State, b: &mut State) -> Vec<ObjectId> {
        loop {
            let (differing, edges) = (a.memory.differences(&b.memory), self.graph.edges.len());
            for &object in &differing {
                self.follow_suit(a, b, object);
                self.follow_suit(b, a, object);
            }
            if self.graph.edges.len() == edges {
                return differing;
            }
        }
    }

    /// Shares `object` if the other path has, and whatever it points to where the other's bytes
    /// are unknown.
    pub(super) fn follow_suit(&mut self, state: &mut State, other: &State, object: ObjectId) {
        match (state.memory.private(object), other.memory.get(object)) {
            (Some(_), Some(Slot::Shared)) => self.share_object(state, object),
            (Some(ours), Some(Slot::Private(theirs))) => {
                let unknown = theirs.chunks().iter().filter(|chunk| chunk.value == Term::UNKNOWN);
                let untracked: Vec<_> = unknown
                    .flat_map(|run| ours.slice(self.terms(), run.offset, run.size))
                    .collect();
                untracked.into_iter().for_each(|chunk| self.expose(state, chunk.value));
            }
            _ => {}
        }
    }
}
