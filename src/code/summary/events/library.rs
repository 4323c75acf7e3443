//! The events of calls whose code is not followed: known functions, the kernel, and unseen code.

use super::super::accesses::{ANY_SIZE, Landing};
use super::super::cells::{CellSet, Cells};
use super::super::evidence::Sign;
use super::super::facts::{Call, Callee, Language, Memory, Operand};
use super::super::graph::{Access, Event, Graph, Kind, Lock};
use super::super::link::{Behaviour, SymbolId};
use super::super::pointer::Pointer;
use super::super::reach::{gives_to_kernel, takes_format_arguments};
use super::super::uses::Uses;
use super::builder::Builder;
use crate::code::effects::{Atomic, Buffer, Descriptor, Drains, Length, Model, Sync, SystemCall};
use crate::code::llvm::names::is_rust;
use crate::program::Ordering;

const VECTOR_BYTES: u32 = 64;

fn memory(call: &Call, argument: usize, size: u32, ordering: Ordering) -> Memory {
    Memory { address: call.argument(argument), size, ordering, at: call.at }
}

/// The word that a lock or a futex starts with.
fn word(call: &Call, argument: usize) -> Memory {
    memory(call, argument, 4, Ordering::Acquire)
}

fn length(builder: &Builder, call: &Call, argument: usize) -> u32 {
    let bytes = builder.accesses.values.integer(call.argument(argument));
    bytes.and_then(|bytes| bytes.try_into().ok()).unwrap_or(ANY_SIZE)
}

fn result_uses(builder: &mut Builder, call: &Call) -> Uses {
    builder.function_uses().map_or(Uses::KEPT, |uses| uses.of_result(call))
}

/// Copies and comparisons race on an atomic, as the user's own plain accesses do. The other
/// functions get such a cell only as part of some larger object.
fn plain(builder: &mut Builder, call: &Call, kind: Kind, argument: usize, size: u32) {
    if !call.arguments.get(argument).is_some_and(|argument| argument.pointer) {
        return;
    }
    let is_volatile = matches!(call.argument(3), Operand::Integer(1 | -1));
    let model = builder.accesses.values.model_at(builder.op);
    let (ordering, is_bulk) = match model {
        Some(Model::Copy | Model::Fill) if is_volatile => (Ordering::Volatile, false),
        Some(
            Model::Copy
            | Model::Fill
            | Model::Buffers(_)
            | Model::Finds(_)
            | Model::StringLength
            | Model::Observes
            | Model::Plain,
        ) => (Ordering::Plain, false),
        _ => (Ordering::Plain, true),
    };
    let memory = memory(call, argument, bounded(builder, call, argument, size), ordering);
    // Compilers make a copy volatile for the sake of one member, which says nothing of the others.
    let landing = Landing { plain: CellSet::new(), ..builder.landing(memory, is_bulk) };
    let uses = if kind.loads() { Uses::KEPT } else { Uses::empty() };
    let access = builder.access(kind, memory, &landing);
    builder.push_access(access.map(|it| Access { size: ANY_SIZE, address: None, uses, ..it }));
}

/// A run of unknown length that starts in an array of bytes ends there. One element stands for all.
fn bounded(builder: &mut Builder, call: &Call, argument: usize, size: u32) -> u32 {
    let (world, values) = (&mut *builder.world, builder.accesses.values);
    let is_in_text =
        |it: &Pointer| world.cells.is_bytes_at(world.cells.type_of(it.base), it.offset);
    let start = values.at(world, builder.op, call.argument(argument));
    if size != ANY_SIZE || !start.targets().iter().all(is_in_text) {
        return size;
    }
    world.seen.trusts_bounds = true;
    1
}

/// Notes the variables that the call hands to code which is not in view.
fn hand_out(builder: &mut Builder, call: &Call) {
    let (code, values) = (builder.world.code, builder.accesses.values);
    let leaves_rust = || match call.callee {
        Callee::Direct(callee) => !is_rust(&code.symbol(code.resolve(values.unit, callee)).name),
        Callee::Pointer { .. } => false,
        Callee::Kernel | Callee::Assembly => true,
    };
    for argument in &call.arguments {
        for symbol in values.at(builder.world, builder.op, argument.value).symbols() {
            let held = code.addresses_in(symbol).map(|address| address.1);
            held.chain([symbol]).for_each(|it| builder.world.seen.hand_out(it, leaves_rust()));
        }
    }
}

/// Any other pointer among the arguments is read as a string.
fn buffers(builder: &mut Builder, call: &Call, buffers: &[Buffer]) {
    let is_text = |argument: &usize| buffers.iter().all(|buffer| buffer.argument != *argument);
    (0..call.arguments.len())
        .filter(is_text)
        .for_each(|it| plain(builder, call, Kind::Load, it, 1));
    for buffer in buffers {
        let size = match buffer.length {
            Length::Argument(index) => length(builder, call, index),
            Length::Bytes(bytes) => bytes as u32,
            Length::Text | Length::Unknown => 1,
        };
        plain(
            builder,
            call,
            if buffer.stores { Kind::Store } else { Kind::Load },
            buffer.argument,
            size,
        );
    }
}

pub fn known(builder: &mut Builder, call: &Call, model: Model, function: SymbolId) {
    use Model::*;
    let name = builder.world.code.name(function);
    if model == Receives && gives_to_kernel(model, name) {
        hand_out(builder, call);
    }
    match model {
        // Such an instruction loads or stores a vector, at an address that it may compute.
        Observes | Plain if name.starts_with("llvm.x86.") || name.starts_with("llvm.masked.") => {
            let stores = ["store", "scatter", "mov"].iter().any(|part| name.contains(part));
            let kind = if stores { Kind::Store } else { Kind::Load };
            (0..call.arguments.len()).for_each(|it| plain(builder, call, kind, it, VECTOR_BYTES));
        }
        Fence(ordering) => return builder.fence(ordering, call.at),
        Sync(operation) => synchronise(builder, call, operation),
        Atomic { access, bytes } => return atomic(builder, call, access, bytes),
        ShowsAtomic(bytes) => {
            let load = builder
                .library_access(Kind::Load, memory(call, 0, bytes as u32, Ordering::Relaxed));
            builder.push_access(load);
        }
        Copy => {
            plain(builder, call, Kind::Load, 1, length(builder, call, 2));
            plain(builder, call, Kind::Store, 0, length(builder, call, 2));
        }
        Fill => plain(builder, call, Kind::Store, 0, length(builder, call, 2)),
        Buffers(used) | Io(used) | Sends(used) | Finds(used) => buffers(builder, call, used),
        StringLength => buffers(builder, call, &[]),
        Formats if shows_atomic(builder, call, name) => {
            let anywhere = Memory { address: Operand::Unknown, ..word(call, 0) };
            let load = builder.library_access(Kind::Load, anywhere);
            builder.push_access(load.map(|load| Access { is_unsure: true, ..load }));
        }
        Descriptor(self::Descriptor::Read) => {
            plain(builder, call, Kind::Store, 1, length(builder, call, 2))
        }
        Descriptor(self::Descriptor::Write) => {
            plain(builder, call, Kind::Load, 1, length(builder, call, 2))
        }
        Writes | Receives => {
            (0..call.arguments.len())
                .for_each(|argument| plain(builder, call, Kind::Store, argument, 1));
        }
        Quits | Exits | FailsAssertion => return builder.stop(),
        LibraryThrows if !builder.world.reach.catches => return builder.stop(),
        LibraryThrows | Throws | Jumps => {
            if let Some(raises) = builder.raises {
                builder.graph.connect(builder.last, raises);
            }
            return builder.stop();
        }
        SetsJump => {
            builder.push(Event::Pass);
            builder.graph.connect(builder.jumps, builder.last);
        }
        // The rest of a coroutine may be the start of a later call.
        Suspends => {
            builder.push(Event::Releases);
            builder.graph.connect(Graph::ENTRY, builder.last);
            builder.graph.connect(builder.last, Graph::EXIT);
        }
        Unsupported => {
            let site = builder.world.sites.of(builder.accesses.values.unit, call.at);
            builder.push(Event::Unmodelled { site, function });
        }
        _ => {}
    }
    match model.drains(builder.world.code.has_recursive_mutexes) {
        Drains::Always => builder.push(Event::Drain),
        Drains::Maybe | Drains::Never => {}
    }
    if model.drains(true) != Drains::Never {
        builder.note(Sign::Call);
    }
}

/// Whether a part of Rust's formatting machinery may call the `fmt` of an atomic, which has no IR.
fn shows_atomic(builder: &Builder, call: &Call, name: &str) -> bool {
    let (code, reach) = (builder.world.code, builder.world.reach);
    let is_it = |id| {
        code.is_function(id)
            && matches!(code.behaviour(id), Behaviour::Known(Model::ShowsAtomic(_)))
    };
    let values = builder.accesses.values;
    let given = call.arguments.iter().map(|it| values.at(builder.world, builder.op, it.value));
    let mut tables = given.flat_map(|value| value.symbols().collect::<Vec<_>>());
    tables.any(|table| code.addresses_in(table).any(|slot| is_it(slot.1)))
        || takes_format_arguments(name) && reach.formatters.iter().any(|&id| is_it(id))
}

fn atomic(builder: &mut Builder, call: &Call, access: Atomic, bytes: Option<i64>) {
    let (object, size) = bytes.map_or((1, length(builder, call, 0)), |bytes| (0, bytes as u32));
    let order = call.arguments.last().and_then(|last| builder.accesses.values.integer(last.value));
    let (kind, ordering) = match (access, order) {
        (Atomic::Load, _) => (Kind::Load, Ordering::Acquire),
        (Atomic::Store, Some(5)) => (Kind::DrainingStore, Ordering::SeqCst),
        (Atomic::Store, _) => (Kind::Store, Ordering::Release),
        (Atomic::Update, _) => (Kind::Update, Ordering::SeqCst),
    };
    match builder.library_access(kind, memory(call, object, size, ordering)) {
        Some(access) => {
            builder.push_access(Some(Access { uses: access.uses | Uses::BRANCH, ..access }))
        }
        None if kind == Kind::Update => builder.push(Event::Drain),
        None => {}
    }
}

fn synchronise(builder: &mut Builder, call: &Call, operation: Sync) {
    use Sync::*;
    if matches!(
        operation,
        Wait { .. } | WaitWithGuard | RustWait | SemaphoreWait | SemaphoreTimedWait | Park
    ) {
        builder.push(Event::Sleeps);
    }
    let (kind, tries_lock) = match operation {
        Syscall => return kernel(builder, call, true),
        Futex => return futex(builder, word(call, 0)),
        // One that fails has only loaded.
        TryLock | TryReadLock | SemaphoreTryWait | SemaphoreValue => {
            let load = builder.library_access(Kind::Load, word(call, 0));
            let load = load.map(|load| Access { uses: result_uses(builder, call), ..load });
            builder.push_access(load);
            (Kind::Library, true)
        }
        Lock | TimedLock | ReadLock | TimedReadLock | RustLock | RustReadLock | RustWriteLock => {
            builder.note(Sign::Lock);
            (Kind::Library, true)
        }
        SpinUnlock => (Kind::Store, false),
        Unlock | ReadWriteUnlock | SemaphoreWait | SemaphoreTimedWait | SemaphorePost
        | RustOnce => (Kind::Library, false),
        _ => return,
    };
    let access = builder.library_access(kind, word(call, 0));
    builder.push_access(access.map(|access| Access { tries_lock, ..access }));
    if operation == Lock {
        acquire(builder, call, 0, false);
    }
}

/// The thread now holds the lock that the argument points to.
pub fn acquire(builder: &mut Builder, call: &Call, argument: usize, has_guard: bool) {
    // A Rust lock's word may lie anywhere in it.
    let size = if has_guard { ANY_SIZE } else { 4 };
    let mut cells = builder.landing(memory(call, argument, size, Ordering::Acquire), true).racing;
    cells.retain(|&mut cell| {
        !builder.world.cells[cell].guarded && (!has_guard || is_of_lock(&builder.world.cells, cell))
    });
    if let Some(address) =
        builder.addresses.of(call.argument(argument)).filter(|_| !cells.is_empty())
    {
        builder.push(Event::Acquires(Box::new(Lock { address, cells, has_guard })));
    }
    builder.note(Sign::Lock);
}

fn is_of_lock(cells: &Cells, cell: super::super::cells::CellId) -> bool {
    cells[cell].path.last().is_some_and(|last| !last.is_users && last.record.ends_with("::Mutex"))
}

/// The kernel drains the buffer, and then compares the word.
fn futex(builder: &mut Builder, word: Memory) {
    builder.push(Event::Drain);
    let load = builder.library_access(Kind::Load, word);
    builder.push_access(load.map(|load| Access { uses: Uses::BRANCH | Uses::WAKES, ..load }));
}

/// `has_arguments`: it is the C function, whose arguments follow the number.
pub fn kernel(builder: &mut Builder, call: &Call, has_arguments: bool) {
    builder.note(Sign::Call);
    match SystemCall::of(builder.accesses.values.integer(call.argument(0))) {
        SystemCall::Futex if has_arguments => futex(builder, word(call, 1)),
        SystemCall::Futex => futex(builder, Memory { address: Operand::Unknown, ..word(call, 0) }),
        SystemCall::Membarrier => builder.push(Event::RemoteDrain),
        _ => hand_out(builder, call),
    }
}

/// Assembly that names a symbol may load and store anything.
pub fn assembly(builder: &mut Builder, call: &Call) {
    let anywhere = Memory {
        address: Operand::Unknown,
        size: ANY_SIZE,
        ordering: Ordering::Assembly,
        at: call.at,
    };
    for kind in [Kind::Load, Kind::Store] {
        let access = builder.library_access(kind, anywhere);
        builder.push_access(access.map(|access| Access { is_unsure: true, ..access }));
    }
    builder.push(Event::Releases);
}

pub fn unseen(builder: &mut Builder, call: &Call) {
    builder.note(Sign::Call);
    hand_out(builder, call);
    let given: Vec<_> = call.arguments.iter().filter(|it| it.pointer).map(|it| it.value).collect();
    let cells: CellSet = builder.accesses.guessed_cells(builder.world, builder.op, &given);
    if !cells.is_empty() {
        let site = builder.world.sites.of(builder.accesses.values.unit, call.at);
        builder.push_access(Some(Access {
            site,
            kind: Kind::Guess,
            cells,
            size: ANY_SIZE,
            ordering: Ordering::Plain,
            address: None,
            value: None,
            uses: Uses::KEPT,
            is_fresh: false,
            tries_lock: false,
            wrappers: 0,
            in_wrapper: false,
            in_loop: false,
            is_unsure: false,
        }));
    }
    // In Rust only the guard can release a lock, and the standard library is given none.
    let code = builder.world.code;
    let is_standard = matches!(call.callee, Callee::Direct(callee)
        if code.symbol(code.resolve(builder.accesses.values.unit, callee)).standard);
    let is_harmless = builder.accesses.language == Language::Rust && is_standard;
    if !is_harmless && builder.world.reach.takes_locks {
        builder.push(Event::Releases);
    }
}
