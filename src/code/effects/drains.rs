//! What drains the store buffer: a locked instruction or `mfence` on every path, in an optimised
//! build too.

use serde::{Deserialize, Serialize};

use super::model::{Atomic, Model, Sync, Thread};
use crate::code::llvm::ir::Update;
use crate::program::{BinaryOp, Ordering, Width};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum Drains {
    Never,
    /// It is no fence for a proof, and no witness may hold a store in the buffer across it.
    Maybe,
    Always,
}

impl Model {
    /// Whether a call that returns has drained the buffer, leaving aside the functions that it
    /// calls back. `recursive_mutexes` is [`has_recursive_mutexes`](super::has_recursive_mutexes)
    /// of the whole program.
    ///
    /// The rows follow glibc 2.36, musl 1.2, libstdc++ 12 and Rust 1.95 on Linux. A row that says
    /// `Always` holds for each of those that it names.
    pub fn drains(self, recursive_mutexes: bool) -> Drains {
        use Model::*;
        match self {
            Sync(operation) => operation.drains(recursive_mutexes),
            Thread(operation) => operation.drains(),
            Fence(Ordering::SeqCst) => Drains::Always,
            // Rust: a compare-exchange on success, and a `SeqCst` fence or a lock before it finds
            // the channel empty or full. A send that finds it closed only loads.
            Transfer { sends: false, .. } => Drains::Always,
            Transfer { sends: true, .. } => Drains::Maybe,
            // Linux takes the lock of the signal handlers.
            Signal | SignalAction | Forks => Drains::Always,
            // libatomic: `cmpxchg16b` or a mutex.
            Atomic { access: self::Atomic::Update, .. } => Drains::Always,
            // libatomic: with AVX, a load or a weak store of 16 bytes is a `vmovdqa`.
            Atomic { .. } => Drains::Maybe,

            // Allocators have paths without a lock, streams lock only once there are threads, and
            // the vDSO answers some system calls.
            Yields
            | Succeeds
            | Io(_)
            | Sends(_)
            | Receives
            | Descriptor(_)
            | Prints
            | Input
            | Time
            | Opens
            | Plain
            | Writes
            | Keeps
            | Defer(_)
            | Formats
            | Stringifies
            | Quits
            | Exits
            | LibraryThrows
            | FailsAssertion
            | Throws
            | SetsJump
            | Jumps
            | Suspends
            | Resumes
            | Allocate { .. }
            | AllocateInto
            | Map
            | Reallocate
            | Vector(_)
            | RunMain { .. }
            | Unsupported => Drains::Maybe,

            Nothing
            | Observes
            | Buffers(_)
            | Finds(_)
            | Number
            | Identity
            | Dereference
            | Constant(_)
            | Formatter
            | ShowsAtomic(_)
            | Fence(_)
            | Checked { .. }
            | Saturating { .. }
            | Extreme { .. }
            | ThreeWay { .. }
            | CountOnes
            | StringLength
            | Copy
            | Fill
            | Errno => Drains::Never,
        }
    }
}

impl Sync {
    fn drains(self, recursive_mutexes: bool) -> Drains {
        use Sync::*;
        match self {
            // glibc, musl: an inner lock or unlock only counts.
            Lock | TimedLock | Unlock if recursive_mutexes => Drains::Maybe,
            // glibc, musl: a compare-exchange, exchange or locked add on the lock word.
            Lock | TimedLock | Unlock | ReadLock | TimedReadLock | ReadWriteUnlock => {
                Drains::Always
            }
            // glibc, musl, libstdc++: these release and take a mutex, or update a counter.
            Wait { .. } | WaitWithGuard | BarrierWait => Drains::Always,
            SemaphoreWait | SemaphoreTimedWait | SemaphorePost => Drains::Always,
            // glibc: one that fails may only load.
            TryLock | TryReadLock | SemaphoreTryWait => Drains::Maybe,
            // glibc: plain loads and stores.
            SpinUnlock | SemaphoreInit | SemaphoreValue | BarrierInit => Drains::Never,
            // glibc, musl, libstdc++, Rust: once it is done, a call only loads.
            Once | OnceProxy | GuardAcquire | RustOnce => Drains::Maybe,
            // libstdc++: an exchange on the guard.
            GuardRelease => Drains::Always,
            // It depends on the number: see `SystemCall`.
            Syscall => Drains::Maybe,
            // Linux: a full barrier precedes both sleeping and looking for sleepers.
            Futex => Drains::Always,
            // libstdc++: the only owner is released with plain stores.
            Count(..0) => Drains::Maybe,
            Count(_) => Drains::Always,
            // Rust: each has an update of its futex word, or of the count of a channel's ends.
            RustLock | RustReadLock | RustWriteLock | RustWait | RustBarrierWait | Park
            | Unpark | CloseChannel | DropReceiver => Drains::Always,
            NewChannel => Drains::Maybe,
        }
    }
}

impl Thread {
    fn drains(self) -> Drains {
        use Thread::*;
        match self {
            // glibc, musl: `clone`, and the locked release of the thread's stack.
            Create(_) | CppStart | RustSpawn | Join | CppJoin | RustJoin | Exit => Drains::Always,
            // Rust: it drops an `Arc` at its end.
            RustScope => Drains::Always,
            TryJoin | CppDetach => Drains::Maybe,
            Current | RustIsFinished => Drains::Never,
        }
    }
}

/// What `syscall`, as a function or an instruction, does on x86-64 Linux.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SystemCall {
    /// Loads the word at its first argument, after a full barrier.
    Futex,
    /// Drains the buffers of the process's other threads too.
    Membarrier,
    /// It may start a thread or a process, or install a signal handler.
    StartsCode,
    /// It only tells or sets something of the calling thread, such as its id.
    Local,
    Other,
}

impl SystemCall {
    pub fn of(number: Option<i64>) -> Self {
        match number {
            Some(202) => Self::Futex,
            Some(324) => Self::Membarrier,
            // rt_sigaction, clone, fork, vfork, clone3
            Some(13 | 56..=58 | 435) => Self::StartsCode,
            // sched_yield, getpid, gettid, clock_gettime, getcpu, getrandom
            Some(24 | 39 | 186 | 228 | 309 | 318) => Self::Local,
            _ => Self::Other,
        }
    }

    pub fn drains(self) -> Drains {
        match self {
            Self::Futex | Self::Membarrier => Drains::Always,
            Self::StartsCode | Self::Local | Self::Other => Drains::Maybe,
        }
    }
}

/// An `atomicrmw`. A compare-exchange always drains, even when it fails.
#[derive(Clone, Copy, Debug)]
pub struct AtomicUpdate {
    pub update: Update,
    pub ordering: Ordering,
    /// If it is a constant, sign-extended from `bits`.
    pub operand: Option<i64>,
    pub bits: u8,
    pub result_used: bool,
    /// Its LLVM is newer than the one that turns exchanges into stores.
    pub from_rustc: bool,
}

/// What an optimised build may make of an atomic update.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lowering {
    /// A locked instruction, which drains.
    Locked,
    /// It changes nothing, so it may become a load or nothing at all.
    MaybeLoad,
    /// It does not depend on the old value, so clang 14 makes it a plain store.
    MaybeStore,
}

impl AtomicUpdate {
    pub fn lowering(self) -> Lowering {
        let is_weak = matches!(self.ordering, Ordering::Relaxed | Ordering::Release);
        match self.extremes() {
            _ if self.ordering == Ordering::SeqCst => Lowering::Locked,
            (Some(neutral), _) if self.operand == Some(neutral) => Lowering::MaybeLoad,
            _ if !is_weak || self.result_used || self.from_rustc => Lowering::Locked,
            (_, Some(absorbing)) if self.operand == Some(absorbing) => Lowering::MaybeStore,
            _ if matches!(self.update, Update::Exchange) => Lowering::MaybeStore,
            _ => Lowering::Locked,
        }
    }

    /// The operand that keeps every old value, and the one that replaces every old value.
    fn extremes(self) -> (Option<i64>, Option<i64>) {
        use BinaryOp::*;
        match self.update {
            Update::Apply(Add | Sub | BitXor) => (Some(0), None),
            Update::Apply(BitOr) => (Some(0), Some(-1)),
            Update::Apply(BitAnd) => (Some(-1), Some(0)),
            Update::KeepIf(test) => {
                let range = Width { bits: self.bits.clamp(1, 64), signed: true };
                let (least, greatest) =
                    if test.unsigned { (0, -1) } else { (range.min() as i64, range.max() as i64) };
                match test.op {
                    Gt | Ge => (Some(least), Some(greatest)),
                    _ => (Some(greatest), Some(least)),
                }
            }
            _ => (None, None),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::code::llvm::ir::Arithmetic;

    const UNUSED_EXCHANGE: AtomicUpdate = AtomicUpdate {
        update: Update::Exchange,
        ordering: Ordering::Release,
        operand: None,
        bits: 32,
        result_used: false,
        from_rustc: false,
    };

    #[test]
    fn an_update_that_changes_nothing_drains_only_if_seq_cst() {
        let maximum = Update::KeepIf(Arithmetic::signed(BinaryOp::Gt));
        for (update, neutral) in [
            (Update::Apply(BinaryOp::BitOr), 0),
            (Update::Apply(BinaryOp::BitAnd), -1),
            (maximum, i32::MIN.into()),
        ] {
            let idle = AtomicUpdate { update, operand: Some(neutral), ..UNUSED_EXCHANGE };
            assert_eq!(idle.lowering(), Lowering::MaybeLoad);
            let ordered = AtomicUpdate { ordering: Ordering::SeqCst, ..idle };
            assert_eq!(ordered.lowering(), Lowering::Locked);
            assert_eq!(AtomicUpdate { operand: Some(4), ..idle }.lowering(), Lowering::Locked);
        }
    }

    #[test]
    fn only_clang_turns_a_weak_unused_exchange_into_a_store() {
        assert_eq!(UNUSED_EXCHANGE.lowering(), Lowering::MaybeStore);
        for locked in [
            AtomicUpdate { result_used: true, ..UNUSED_EXCHANGE },
            AtomicUpdate { from_rustc: true, ..UNUSED_EXCHANGE },
            AtomicUpdate { ordering: Ordering::Acquire, ..UNUSED_EXCHANGE },
        ] {
            assert_eq!(locked.lowering(), Lowering::Locked);
        }
    }
}
