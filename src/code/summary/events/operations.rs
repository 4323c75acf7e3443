//! The events of a function's blocks and of its own operations on memory.

use index_vec::IndexVec;

use super::super::accesses::Accesses;
use super::super::addresses::Addresses;
use super::super::barriers::Neighbours;
use super::super::evidence::{Sign, Signs};
use super::super::facts::{BlockId, Change, End, Language, Memory, Op, OpId, Operand, ValueId};
use super::super::graph::{Access, Anchor, Event, Graph, Kind, Lock, NodeId};
use super::super::uses::Uses;
use super::super::values::Values;
use super::super::world::{LockTest, Summary, World};
use super::builder::Builder;
use super::calls;
use crate::code::effects::{AtomicUpdate, Lowering};
use crate::code::llvm::ir::{Arithmetic, Update};
use crate::program::{BinaryOp, Ordering};

pub fn expand<'u>(world: &mut World<'_, 'u>, values: &Values<'u>) -> (Graph, Summary) {
    let (code, body, mut graph) = (world.code, values.body, Graph::default());
    let starts: IndexVec<BlockId, NodeId> =
        body.blocks.iter().map(|_| graph.add(Event::Pass)).collect();
    graph.connect(Graph::ENTRY, starts[0]);
    let jumps = graph.add(Event::Pass);
    graph.connect(jumps, Graph::RAISE);
    let mut builder = Builder {
        accesses: Accesses::new(code, values),
        addresses: Addresses::new(code, values),
        signs: Signs::default(),
        neighbours: Neighbours::default(),
        last: Graph::ENTRY,
        block: BlockId::new(0),
        op: OpId::new(0),
        raises: None,
        uses: None,
        world,
        graph,
        jumps,
    };
    for block in body.blocks.indices().filter(|&block| values.is_live[block]) {
        expand_block(&mut builder, &starts, block);
    }
    let Builder { world, accesses, addresses, signs, neighbours, graph, .. } = builder;
    world.seen.mixed.extend(neighbours.racing());
    signs.conclude(world, accesses.language);
    world.seen.escaped.extend(&values.escaped);
    let returned = addresses.returned();
    let address = returned.and_then(|it| addresses.of(it));
    let summary = Summary {
        address: address.filter(|address| !matches!(address.anchor, Anchor::Term { .. })),
        test: returned.and_then(|it| addresses.test(it).cloned()),
        ends: neighbours.into_ends(),
        ..values.summary(world)
    };
    (graph.contracted(), summary)
}

fn expand_block(builder: &mut Builder, starts: &IndexVec<BlockId, NodeId>, id: BlockId) {
    let values = builder.accesses.values;
    let block = &values.body.blocks[id];
    (builder.block, builder.last, builder.addresses.repeats) =
        (id, starts[id], block.cycle.is_some());
    // A panic ends the program.
    let unwinds = builder.world.reach.has_exceptions && builder.accesses.language != Language::Rust;
    let last_call =
        values.body.ops_of(id).rfind(|(_, op)| matches!(op, Op::Call(_))).map(|it| it.0);
    for (op_id, op) in values.body.ops_of(id) {
        builder.op = op_id;
        match *op {
            Op::Load { to, from, awaited } => load(builder, to, from, awaited),
            Op::Store { to, value, non_temporal } => store(builder, to, value, non_temporal),
            Op::Update { old, success, cell, change, operand } => {
                update(builder, [old, success], cell, change, operand);
            }
            Op::Fence { ordering, at } => builder.fence(ordering, at),
            Op::Call(ref call) => {
                let handler = match block.end {
                    End::Invoke { unwind, .. } if last_call == Some(op_id) => Some(starts[unwind]),
                    _ => None,
                };
                builder.raises = unwinds.then(|| handler.unwrap_or(builder.jumps));
                calls::call(builder, call, handler.is_some());
                continue;
            }
            _ => {}
        }
        builder.addresses.follow(op);
    }
    let last = builder.last;
    match &block.end {
        End::Return(_) => builder.graph.connect(last, Graph::EXIT),
        End::Resume if unwinds => builder.graph.connect(last, builder.jumps),
        &End::Invoke { normal, .. } => builder.graph.connect(last, starts[normal]),
        end => {
            let taken = lock_taken(builder, end);
            for next in values.successors(id) {
                let from = match &taken {
                    Some((on, lock)) if *on == next => {
                        builder.graph.append(last, Event::Acquires(Box::new(lock.clone())))
                    }
                    _ => last,
                };
                builder.graph.connect(from, starts[next]);
            }
        }
    }
}

/// The block that a branch goes to only if it has taken a lock.
fn lock_taken(builder: &Builder, end: &End) -> Option<(BlockId, Lock)> {
    let End::Switch { value, cases, default } = end else { return None };
    let (test, &[(0, if_zero)]) = (builder.addresses.test(*value)?, &cases[..]) else {
        return None;
    };
    let on = if test.is_taken_if_zero { if_zero } else { *default };
    (if_zero != *default).then(|| (on, test.lock.clone()))
}

fn load(builder: &mut Builder, to: ValueId, from: Memory, awaited: bool) {
    let landing = builder.landing(from, false);
    if awaited && !builder.accesses.is_standard {
        builder.world.seen.mixed.extend(&landing.plain);
    }
    let access = builder.access(Kind::Load, from, &landing);
    let is_noted = !landing.plain.is_empty() && !builder.accesses.is_standard;
    if access.is_some() || is_noted {
        let is_near = builder.world.to_synchronisation[builder.accesses.values.function] <= 2;
        let uses = if access.is_some() || is_near { builder.uses_of(to) } else { Uses::empty() };
        let (address, races) = (builder.addresses.of(from.address), access.is_some());
        builder.note(Sign::Load { cells: landing.plain, address, uses, races });
        builder.push_access(access.map(|access| Access { uses, ..access }));
    }
}

fn store(builder: &mut Builder, to: Memory, value: Operand, non_temporal: bool) {
    let (landing, value) = (builder.landing(to, false), builder.accesses.values.integer(value));
    if non_temporal && !landing.may_be_private && !has_later_fence(builder) {
        let site = builder.world.sites.of(builder.accesses.values.unit, to.at);
        builder.world.streaming_stores.insert(site);
    }
    let drains = to.ordering == Ordering::SeqCst;
    let access =
        builder.access(if drains { Kind::DrainingStore } else { Kind::Store }, to, &landing);
    let (address, races) = (builder.addresses.of(to.address), access.is_some());
    let access = access.map(|access| Access { value, ..access });
    let mut symbols = landing.racing.iter().filter_map(|&it| builder.world.cells[it].symbol());
    let may_vanish =
        landing.may_be_private || symbols.any(|it| builder.world.racing.unread.contains(&it));
    match (drains, may_vanish) {
        (true, true) => builder.perhaps(|builder| builder.push_access(access)),
        (true, false) if !races => builder.push(Event::Drain),
        _ => builder.push_access(access),
    }
    if drains {
        builder.note(Sign::Update);
    } else if races || !landing.plain.is_empty() {
        builder.note(Sign::Store {
            cells: landing.plain,
            address,
            is_constant: value.is_some(),
            races,
        });
    }
}

fn has_later_fence(builder: &Builder) -> bool {
    let values = builder.accesses.values;
    let is_fence = |id: &OpId| {
        let mut targets = values.targets.get(id).into_iter().flat_map(|targets| &targets.choices);
        matches!(
            values.body.ops[*id],
            Op::Fence { ordering: Ordering::Release | Ordering::SeqCst, .. }
        ) || targets.any(|target| target.is_store_fence())
    };
    values.body.ops.indices().skip(builder.op.index()).any(|id| is_fence(&id))
}

fn update(
    builder: &mut Builder,
    [old, success]: [ValueId; 2],
    cell: Memory,
    change: Change,
    operand: Operand,
) {
    let (landing, values) = (builder.landing(cell, false), builder.accesses.values);
    let (constant, uses) =
        (values.integer(operand), builder.uses_of(old) | builder.uses_of(success));
    let update = match change {
        _ if cell.ordering == Ordering::Assembly => None,
        Change::Exchange => Some(Update::Exchange),
        Change::Apply(op) => Some(Update::Apply(op)),
        Change::Extreme { greater, unsigned } => {
            let op = if greater { BinaryOp::Gt } else { BinaryOp::Lt };
            Some(Update::KeepIf(Arithmetic { op, unsigned, no_overflow: false }))
        }
        Change::CompareExchange { .. } | Change::Other => None,
    };
    let lowering = update.map_or(Lowering::Locked, |update| {
        let (bits, from_rustc) =
            ((cell.size * 8).min(64) as u8, builder.accesses.language == Language::Rust);
        let (ordering, result_used) =
            (cell.ordering, !(uses - Uses::RETURNED - Uses::COUNTED - Uses::COMPARED).is_empty());
        let update =
            AtomicUpdate { update, ordering, operand: constant, bits, result_used, from_rustc };
        let if_unused = AtomicUpdate { result_used: false, ..update }.lowering();
        builder.world.seen.trusts_results |= if_unused != update.lowering();
        update.lowering()
    });
    let kind = match lowering {
        Lowering::Locked => Kind::Update,
        Lowering::MaybeLoad => Kind::Load,
        Lowering::MaybeStore => Kind::WeakUpdate,
    };
    builder.note(Sign::Update);
    let Some(access) = builder.access(kind, cell, &landing) else {
        match kind {
            // An update of a local is there only to be a fence.
            Kind::Update if landing.may_be_private => builder.fence(Ordering::SeqCst, cell.at),
            Kind::Update => builder.push(Event::Drain),
            _ => {}
        }
        return;
    };
    // With 1 for "held", every width and every test of the old value agree.
    let test = match change {
        Change::Exchange if constant == Some(1) => Some((old, true)),
        Change::CompareExchange { expected }
            if values.integer(expected) == Some(0) && constant == Some(1) =>
        {
            builder.addresses.set_test(old, lock_test(&access, true));
            Some((success, false))
        }
        _ => None,
    };
    if let Some((value, is_taken_if_zero)) = test {
        builder.addresses.set_test(value, lock_test(&access, is_taken_if_zero));
    }
    builder.push_access(Some(Access { uses, tries_lock: test.is_some(), ..access }));
}

fn lock_test(access: &Access, is_taken_if_zero: bool) -> Option<LockTest> {
    let lock = Lock { address: access.address?, cells: access.cells.clone(), has_guard: false };
    Some(LockTest { lock, is_taken_if_zero })
}
