//! What becomes of each value: whether it decides anything, and what. This is evidence for a
//! pair's risk, so it may err either way, but a value with no use at all is surely unused.

use std::rc::Rc;

use bitflags::bitflags;
use index_vec::{IndexVec, index_vec};
use petgraph::algo::dominators;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashMap;

use super::facts::{BlockId, Body, Call, Callee, Change, End, Op, Operand, ValueId};
use super::link::{Behaviour, Code, SymbolId};
use super::reach::Reach;
use crate::code::effects::{Descriptor, Model, Sync};
use crate::program::BinaryOp;

bitflags! {
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    pub struct Uses: u16 {
        /// A branch depends on it.
        const BRANCH = 1;
        const RETURNED = 1 << 1;
        /// A compare-exchange expects it, or stores what is computed from it.
        const SEED = 1 << 2;
        const ADDRESS = 1 << 3;
        /// It is stored, or passed to code that is not followed.
        const KEPT = 1 << 4;
        /// It decides whether a thread is woken or goes to sleep.
        const WAKES = 1 << 5;
        const FREES = 1 << 6;
        /// It decides whether a loop goes on.
        const LOOPS = 1 << 7;
        /// It is added to a value that is no constant, or subtracted.
        const COUNTED = 1 << 8;
        /// It is tested for being equal to a value that is no constant.
        const COMPARED = 1 << 9;
    }
}

/// How many of the user's calls may lie between a branch and the effect that it is said to decide.
const WAKE_DISTANCE: u8 = 3;
const FREE_DISTANCE: u8 = 1;
const MAX_DEPTH: usize = 48;
/// How many blocks a branch is taken to control, at most.
const MAX_CONTROLLED: usize = 32;

/// Parts of the names of the C, C++ and Rust libraries' functions.
const WAKING: [&str; 8] = [
    "cond_signal",
    "cond_broadcast",
    "cnd_signal",
    "cnd_broadcast",
    "::notify_one",
    "::notify_all",
    "Waker::wake",
    "pthread_kill",
];
const FREEING: [&str; 5] =
    ["free", "munmap", "operator delete", "operator delete[]", "__rust_dealloc"];

#[derive(Clone, Default)]
pub struct FunctionUses {
    pub values: IndexVec<ValueId, Uses>,
    /// The uses of what a pointer into the stack or a parameter points to.
    pub contents: IndexVec<ValueId, Uses>,
}

pub struct UseAnalysis<'c, 'u> {
    code: &'c Code<'u>,
    to_waking: IndexVec<SymbolId, u8>,
    to_freeing: IndexVec<SymbolId, u8>,
    /// `None` while a function is being analysed.
    known: FxHashMap<SymbolId, Option<Rc<FunctionUses>>>,
    depth: usize,
}

fn wakes_or_sleeps(code: &Code, id: SymbolId) -> bool {
    use Sync::*;
    let is_listed = || WAKING.iter().any(|part| code.name(id).contains(part));
    match code.behaviour(id) {
        Behaviour::Known(Model::Sync(operation)) => matches!(
            operation,
            Wait { .. }
                | WaitWithGuard
                | RustWait
                | SemaphoreWait
                | SemaphoreTimedWait
                | SemaphorePost
                | Syscall
                | Futex
                | Park
                | Unpark
        ),
        Behaviour::Known(Model::Descriptor(Descriptor::Write | Descriptor::WriteCount)) => true,
        Behaviour::Known(_) => is_listed(),
        Behaviour::Body(_) if code.symbol(id).standard => is_listed(),
        Behaviour::Body(body) => body.calls().any(|call| call.callee == Callee::Kernel),
        Behaviour::Fence | Behaviour::Unseen => false,
    }
}

impl<'c, 'u> UseAnalysis<'c, 'u> {
    pub fn new(code: &'c Code<'u>, reach: &Reach) -> Self {
        let functions = || reach.reached.iter().copied().filter(|&id| code.is_function(id));
        let frees = |&id: &SymbolId| {
            code.body(id).is_none()
                && FREEING.contains(&code.name(id).rsplit("::").next().unwrap_or(""))
        };
        Self {
            code,
            to_waking: reach.distances(code, functions().filter(|&id| wakes_or_sleeps(code, id))),
            to_freeing: reach.distances(code, functions().filter(frees)),
            known: FxHashMap::default(),
            depth: 0,
        }
    }

    pub fn wakes_or_sleeps(&self, function: SymbolId) -> bool {
        self.to_waking[function] <= WAKE_DISTANCE
    }

    /// `None` for a function that is not followed, and within a recursion.
    pub fn of(&mut self, function: SymbolId) -> Option<Rc<FunctionUses>> {
        let Behaviour::Body(body) = self.code.behaviour(function) else { return None };
        if let Some(known) = self.known.get(&function) {
            return known.clone();
        }
        if self.depth >= MAX_DEPTH {
            return None;
        }
        self.known.insert(function, None);
        self.depth += 1;
        let uses = Rc::new(self.analyse(function, body));
        self.depth -= 1;
        self.known.insert(function, Some(Rc::clone(&uses)));
        Some(uses)
    }

    fn callee(&self, caller: SymbolId, call: &Call) -> Option<SymbolId> {
        let Callee::Direct(callee) = call.callee else { return None };
        Some(self.code.resolve(self.code.unit_of(caller), callee))
    }

    fn analyse(&mut self, function: SymbolId, body: &Body) -> FunctionUses {
        let mut flow = Flow::new(body);
        let controlled = controlled_blocks(body);
        for (id, block) in body.blocks.iter_enumerated() {
            match &block.end {
                End::Return(values) => values.iter().for_each(|&it| flow.add(it, Uses::RETURNED)),
                End::Switch { value, .. } => {
                    let effects = controlled[id].iter().map(|&it| self.effects(function, body, it));
                    let is_in_cycle = |next: &BlockId| body.blocks[*next].cycle == block.cycle;
                    let loops =
                        block.cycle.is_some() && !block.end.successors().iter().all(is_in_cycle);
                    let loops = if loops { Uses::LOOPS } else { Uses::empty() };
                    flow.add(*value, effects.fold(Uses::BRANCH | loops, Uses::union));
                }
                _ => {}
            }
        }
        loop {
            flow.changed = false;
            for (id, block) in body.blocks.iter_enumerated().rev() {
                if let End::Switch { value, .. } = block.end {
                    let ops = controlled[id].iter().flat_map(|&block| body.ops_of(block));
                    let chosen = ops.fold(Uses::empty(), |uses, (_, op)| uses | flow.chosen_by(op));
                    flow.add(value, chosen - Uses::SEED - Uses::COUNTED - Uses::COMPARED);
                }
                for (_, op) in body.ops_of(id).rev() {
                    match op {
                        Op::Call(call) => self.through_call(function, call, &mut flow),
                        _ => flow.through(op),
                    }
                }
            }
            if !flow.changed {
                return flow.uses;
            }
        }
    }

    fn effects(&self, function: SymbolId, body: &Body, block: BlockId) -> Uses {
        let mut effects = Uses::empty();
        for (_, op) in body.ops_of(block) {
            let Op::Call(call) = op else { continue };
            let callee = self.callee(function, call);
            if call.callee == Callee::Kernel || callee.is_some_and(|id| self.wakes_or_sleeps(id)) {
                effects |= Uses::WAKES;
            }
            if callee.is_some_and(|id| self.to_freeing[id] <= FREE_DISTANCE) {
                effects |= Uses::FREES;
            }
        }
        effects
    }

    fn through_call(&mut self, function: SymbolId, call: &Call, flow: &mut Flow) {
        let callee = self.callee(function, call);
        let results = flow.uses.of_result(call);
        if let Callee::Pointer { value, .. } = call.callee {
            flow.add(value, Uses::ADDRESS);
        }
        let inner = callee.and_then(|callee| self.of(callee));
        let model = callee.map(|callee| self.code.behaviour(callee));
        for (index, argument) in call.arguments.iter().enumerate() {
            let outer = |uses: Option<&Uses>| uses.map_or(Uses::KEPT, |it| it.returned_to(results));
            let (value, contents) = match (&inner, model) {
                (Some(inner), _) => {
                    (outer(inner.values.get(index)), outer(inner.contents.get(index)))
                }
                (_, Some(Behaviour::Known(Model::Copy))) if index == 1 => {
                    (Uses::ADDRESS, flow.stored_at(call.argument(0)))
                }
                (_, Some(Behaviour::Known(Model::Identity))) => (results, Uses::empty()),
                _ => (results | Uses::KEPT, results | Uses::KEPT),
            };
            flow.add(argument.value, value);
            flow.add_to_contents(argument.value, contents);
        }
    }
}

impl Uses {
    /// The uses of a callee's value, once those of the call's result are known.
    #[must_use]
    pub fn returned_to(self, result: Self) -> Self {
        if self.contains(Self::RETURNED) { (self - Self::RETURNED) | result } else { self }
    }
}

impl FunctionUses {
    pub fn of_result(&self, call: &Call) -> Uses {
        let in_memory = call.holds_result.then(|| call.argument(0).value()).flatten();
        let in_memory = in_memory.map_or(Uses::empty(), |address| self.contents[address]);
        call.results().fold(in_memory, |uses, result| uses | self.values[result])
    }
}

struct Flow {
    uses: FunctionUses,
    /// The stack slot or parameter that an address lies in.
    roots: IndexVec<ValueId, Option<ValueId>>,
    is_own_memory: IndexVec<ValueId, bool>,
    changed: bool,
}

impl Flow {
    fn new(body: &Body) -> Self {
        let none = index_vec![Uses::empty(); body.values];
        let mut flow = Self {
            uses: FunctionUses { values: none.clone(), contents: none },
            roots: index_vec![None; body.values],
            is_own_memory: index_vec![false; body.values],
            changed: false,
        };
        for (index, parameter) in body.parameters.iter().enumerate() {
            flow.roots[index] = Some(ValueId::new(index));
            if parameter.holds_result {
                (flow.is_own_memory[index], flow.uses.contents[index]) = (true, Uses::RETURNED);
            }
        }
        for op in &body.ops {
            match *op {
                Op::Stack { to, .. } => (flow.roots[to], flow.is_own_memory[to]) = (Some(to), true),
                Op::View { to, from, .. } | Op::Offset { to, base: from, .. } => {
                    flow.roots[to] = flow.root(from);
                    // The caller asks for the contents at the address that it has passed.
                    flow.uses.contents[to] =
                        flow.roots[to].map_or(Uses::empty(), |it| flow.uses.contents[it]);
                }
                _ => {}
            }
        }
        flow
    }

    fn root(&self, address: Operand) -> Option<ValueId> {
        self.roots[address.value()?]
    }

    fn add(&mut self, operand: Operand, uses: Uses) {
        if let Some(value) = operand.value() {
            self.changed |= !self.uses.values[value].contains(uses);
            self.uses.values[value] |= uses;
        }
    }

    fn add_to_contents(&mut self, address: Operand, uses: Uses) {
        if let Some(root) = self.root(address) {
            self.changed |= !self.uses.contents[root].contains(uses);
            self.uses.contents[root] |= uses;
        }
    }

    fn stored_at(&self, address: Operand) -> Uses {
        let own = self.root(address).filter(|&root| self.is_own_memory[root]);
        own.map_or(Uses::KEPT, |root| self.uses.contents[root])
    }

    /// The uses of a constant that the operation sets, and that so stands for a branch's outcome.
    fn chosen_by(&self, op: &Op) -> Uses {
        match *op {
            Op::Copy { to, from: Operand::Integer(_) } => self.uses.values[to],
            Op::Store { to, value: Operand::Integer(_), .. } => {
                self.stored_at(to.address) - Uses::KEPT
            }
            _ => Uses::empty(),
        }
    }

    fn through(&mut self, op: &Op) {
        match *op {
            Op::Load { to, from, .. } => {
                self.add(from.address, Uses::ADDRESS);
                self.add_to_contents(from.address, self.uses.values[to]);
            }
            Op::Store { to, value, .. } => {
                self.add(to.address, Uses::ADDRESS);
                self.add(value, self.stored_at(to.address));
            }
            Op::Update { cell, change, operand, .. } => {
                self.add(cell.address, Uses::ADDRESS);
                match change {
                    Change::CompareExchange { expected } => {
                        [expected, operand].into_iter().for_each(|it| self.add(it, Uses::SEED));
                    }
                    _ => self.add(operand, Uses::KEPT),
                }
            }
            Op::Copy { to, .. }
            | Op::View { to, .. }
            | Op::Offset { to, .. }
            | Op::Compute { to, .. } => {
                let mut uses = self.uses.values[to];
                if let Op::Compute {
                    op, left: Operand::Value(_), right: Operand::Value(_), ..
                } = *op
                {
                    uses |= match op {
                        Some(BinaryOp::Add | BinaryOp::Sub) if !uses.is_empty() => Uses::COUNTED,
                        Some(BinaryOp::Eq | BinaryOp::Ne) if !uses.is_empty() => Uses::COMPARED,
                        _ => Uses::empty(),
                    };
                }
                op.for_each_operand(|operand| self.add(operand, uses));
            }
            Op::Stack { .. } | Op::Fence { .. } | Op::Call(_) => {}
        }
    }
}

/// For each branch, the blocks that run only on one of its sides, nearest first. A side that never
/// returns, such as a failed assertion, is no choice.
pub fn controlled_blocks(body: &Body) -> IndexVec<BlockId, Vec<BlockId>> {
    let mut controlled = index_vec![Vec::new(); body.blocks.len()];
    if !body.blocks.iter().any(|block| matches!(block.end, End::Switch { .. })) {
        return controlled;
    }
    let node = |block: BlockId| NodeIndex::new(block.index());
    let normal = |block: BlockId| match body.blocks[block].end {
        End::Invoke { normal, .. } => smallvec::smallvec![normal],
        ref end => end.successors(),
    };
    let mut reversed = DiGraph::<(), ()>::new();
    body.blocks.iter().for_each(|_| _ = reversed.add_node(()));
    let exit = reversed.add_node(());
    let returns = body.blocks.iter().any(|block| matches!(block.end, End::Return(_)));
    for (id, block) in body.blocks.iter_enumerated() {
        normal(id).into_iter().for_each(|next| _ = reversed.add_edge(node(next), node(id), ()));
        if matches!(block.end, End::Return(_)) || (!returns && block.cycle == Some(id)) {
            reversed.add_edge(exit, node(id), ());
        }
    }
    let joins = dominators::simple_fast(&reversed, exit);
    for (id, block) in body.blocks.iter_enumerated() {
        let (End::Switch { .. }, Some(join)) = (&block.end, joins.immediate_dominator(node(id)))
        else {
            continue;
        };
        let (blocks, mut next) = (&mut controlled[id], 0);
        let mut successors = normal(id);
        loop {
            for successor in successors.into_iter().take(MAX_CONTROLLED) {
                let goes_on = joins.immediate_dominator(node(successor)).is_some();
                if node(successor) != join
                    && successor > id
                    && goes_on
                    && !blocks.contains(&successor)
                {
                    blocks.push(successor);
                }
            }
            let Some(&block) = blocks.get(next).filter(|_| blocks.len() < MAX_CONTROLLED) else {
                break;
            };
            (successors, next) = (normal(block), next + 1);
        }
    }
    controlled
}
