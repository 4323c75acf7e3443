//! The events of one call.

use super::super::evidence::Sign;
use super::super::facts::{Call, Callee, Language};
use super::super::graph::{Access, Address, Event, InstanceId, Invocation, Kind, Lock};
use super::super::splice::{Ends, add_call, is_small, splice};
use super::super::uses::Uses;
use super::super::values::Target;
use super::super::world::LockTest;
use super::builder::Builder;
use super::library;
use crate::program::Ordering;

/// The guards of the C++ library, whose constructors take the mutex.
const GUARDS: [&str; 3] = [
    "std::lock_guard::lock_guard",
    "std::unique_lock::unique_lock",
    "std::scoped_lock::scoped_lock",
];

/// `is_invoke`: the code is ready for an exception.
pub fn call(builder: &mut Builder, call: &Call, is_invoke: bool) {
    let Some(targets) = builder.accesses.values.targets.get(&builder.op) else { return };
    let arguments: Vec<_> =
        call.arguments.iter().map(|it| builder.addresses.of(it.value)).collect();
    call.results().for_each(|result| builder.addresses.set(result, None));
    let (from, after) = (builder.last, builder.graph.add(Event::Pass));
    for &target in &targets.choices {
        builder.last = from;
        match target {
            Target::Instance { id, is_sure } => {
                instance(builder, call, id, &arguments, is_sure);
                if targets.choices.len() == 1 {
                    take_result(builder, call, id, &arguments);
                }
            }
            Target::Known(model, function) => library::known(builder, call, model, function),
            Target::Fence => builder.fence(Ordering::SeqCst, call.at),
            Target::Unseen => library::unseen(builder, call),
            Target::Kernel => library::kernel(builder, call, false),
            Target::Assembly => library::assembly(builder, call),
        }
        if !matches!(target, Target::Instance { .. }) {
            call_back(builder, call, &targets.callbacks);
            if let Some(raises) =
                builder.raises.filter(|_| is_invoke || matches!(target, Target::Unseen))
            {
                builder.graph.connect(builder.last, raises);
            }
        }
        builder.graph.connect(builder.last, after);
    }
    // The code goes on here even if the callee only ever panics.
    if catches_panics(builder, call) {
        builder.graph.connect(from, after);
    }
    builder.last = after;
    take_guarded_lock(builder, call);
}

fn catches_panics(builder: &Builder, call: &Call) -> bool {
    let (code, Callee::Direct(callee)) = (builder.world.code, call.callee) else { return false };
    let callee = code.symbol(code.resolve(builder.accesses.values.unit, callee));
    callee.standard && callee.name.contains("12catch_unwind")
}

fn call_back(builder: &mut Builder, call: &Call, callbacks: &[InstanceId]) {
    if callbacks.is_empty() {
        return;
    }
    builder.push(Event::Pass);
    let hub = builder.last;
    for &callback in callbacks {
        builder.last = hub;
        instance(builder, call, callback, &[], false);
        builder.graph.connect(builder.last, hub);
    }
    builder.last = hub;
}

/// The guard keeps the lock's address in memory, where it is not followed.
fn take_guarded_lock(builder: &mut Builder, call: &Call) {
    let Callee::Direct(callee) = call.callee else { return };
    let code = builder.world.code;
    let callee = code.resolve(builder.accesses.values.unit, callee);
    let symbol = code.symbol(callee);
    if !symbol.standard || !symbol.name.contains("lock") {
        return;
    }
    let path = code.path(callee);
    if builder.accesses.language == Language::Rust {
        if path.starts_with("std::sync::") && path.ends_with("::Mutex::lock") {
            library::acquire(builder, call, usize::from(call.holds_result), true);
        }
    } else if call.arguments.len() == 2
        && GUARDS.contains(&&*path)
        && symbol.name.ends_with('_')
        && symbol.name.contains("ER")
        && is_for_exclusive_mutex(code.name(callee))
    {
        library::acquire(builder, call, 1, false);
    }
}

/// A guard takes anything with a `lock` method, which need not exclude other threads.
fn is_for_exclusive_mutex(guard: &str) -> bool {
    let mutex = guard.split(['<', '>']).nth(1).unwrap_or_default();
    let name = mutex.strip_prefix("std::").and_then(|it| it.rsplit("::").next());
    name.is_some_and(|name| name.ends_with("mutex"))
}

fn take_result(
    builder: &mut Builder,
    call: &Call,
    callee: InstanceId,
    arguments: &[Option<Address>],
) {
    let summary = builder.world.instances[callee].summary.as_ref();
    let (Some(summary), Some(result)) = (summary, call.results().next()) else { return };
    let (op, addresses) = (builder.op, &mut builder.addresses);
    let address = summary.address.and_then(|inner| addresses.of_callee(op, arguments, inner));
    addresses.set(result, address);
    let test = summary.test.clone().and_then(|test| {
        let address = addresses.of_callee(op, arguments, test.lock.address)?;
        Some(LockTest { lock: Lock { address, ..test.lock }, ..test })
    });
    addresses.set_test(result, test);
}

fn instance(
    builder: &mut Builder,
    call: &Call,
    callee: InstanceId,
    arguments: &[Option<Address>],
    is_sure: bool,
) {
    let unit = builder.accesses.values.unit;
    let ends = Ends {
        from: builder.last,
        returns: builder.graph.add(Event::Pass),
        raises: builder.raises,
    };
    builder.last = ends.returns;
    let is_small = is_small(builder.world, callee);
    let has_events = !is_small || builder.world.instances[callee].graph.events() > 0;
    let uses = has_events.then(|| builder.function_uses()).flatten();
    let uses = uses.map_or(Uses::KEPT | Uses::RETURNED, |uses| uses.of_result(call));
    if !is_small {
        let site = builder.world.sites.within(unit, call.at, None);
        let invocation = Invocation { callee, site, arguments: arguments.into(), uses, is_sure };
        add_call(builder.world, &mut builder.graph, ends, invocation);
        return builder.note_call(callee, Some(Sign::Call), uses);
    }

    let Builder { world, accesses, addresses, graph, op, .. } = builder;
    let (sites, cells, inner) = (&mut world.sites, &world.cells, &world.instances[callee]);
    let mut within = |site| sites.within(unit, call.at, site);
    let in_loop = addresses.repeats;
    let mut moved = |inner: Option<Address>| addresses.of_callee(*op, arguments, inner?);
    splice(graph, &inner.graph, ends, |event| match event {
        Event::Access(access) => {
            let address = moved(access.address);
            let (is_users, was_wrapped) = (call.at.position.is_some(), access.in_wrapper);
            let wraps =
                was_wrapped && is_users && accesses.is_bare_parameter(cells, address, access.size);
            Event::Access(Box::new(Access {
                site: within(Some(access.site)).unwrap_or(access.site),
                address,
                uses: access.uses.returned_to(uses),
                is_fresh: access.is_fresh || was_wrapped && accesses.sets_up,
                wrappers: access.wrappers + usize::from(wraps),
                in_wrapper: wraps || was_wrapped && !is_users,
                in_loop: access.in_loop || was_wrapped && in_loop,
                is_unsure: access.is_unsure || !is_sure,
                ..(**access).clone()
            }))
        }
        &Event::Fence { site, ordering } => {
            Event::Fence { site: within(Some(site)).unwrap_or(site), ordering }
        }
        &Event::Unmodelled { site, function } => {
            Event::Unmodelled { site: within(Some(site)).unwrap_or(site), function }
        }
        Event::Acquires(lock) => moved(Some(lock.address)).map_or(Event::Pass, |address| {
            Event::Acquires(Box::new(Lock { address, ..(**lock).clone() }))
        }),
        Event::Call(inner) => Event::Call(Box::new(Invocation {
            callee: inner.callee,
            site: within(inner.site),
            arguments: inner.arguments.iter().map(|&argument| moved(argument)).collect(),
            uses: inner.uses.returned_to(uses),
            is_sure: inner.is_sure && is_sure,
        })),
        other => other.clone(),
    });
    builder.note_call(callee, sign_of(builder, callee, uses), uses);
}

/// What a small callee amounts to.
fn sign_of(builder: &Builder, callee: InstanceId, uses: Uses) -> Option<Sign> {
    let instance = &builder.world.instances[callee];
    let mut events =
        instance.graph.nodes.iter().map(|node| &node.event).filter(|it| !matches!(it, Event::Pass));
    let size =
        instance.function.and_then(|id| builder.world.code.body(id)).map(|body| body.ops.len());
    let is_standard = instance.function.is_some_and(|id| builder.world.code.symbol(id).standard);
    let (cells, address) = Default::default();
    match (events.next(), events.next()) {
        (None, _) if is_standard || size.is_some_and(|size| size < 12) => None,
        (Some(event @ Event::Fence { .. }), None) => Some(Sign::Barrier { drains: event.drains() }),
        (Some(Event::Access(access)), None) => Some(match access.kind {
            Kind::Load => Sign::Load { cells, address, uses, races: true },
            Kind::Store => Sign::Store { cells, address, is_constant: false, races: true },
            Kind::Update | Kind::DrainingStore | Kind::WeakUpdate => Sign::Update,
            Kind::Library | Kind::Guess => Sign::Call,
        }),
        _ if instance.graph.nodes.iter().any(|node| matches!(node.event, Event::Acquires(_))) => {
            Some(Sign::Lock)
        }
        _ => Some(Sign::Call),
    }
}
