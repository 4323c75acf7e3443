//! The functions whose effects are known: the kinds of effect, and a table for each library.

mod intrinsics;
mod libc;
mod standard;

use crate::program::{BinaryOp, Ordering};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Model {
    /// Does nothing and returns 0. A wait loop may call it.
    Nothing,
    /// Changes no memory that the program can see, and returns 0.
    Succeeds,
    /// Likewise, but the result is unknown.
    Observes,
    /// Uses these buffers, and reads its other pointer arguments as strings.
    Buffers(&'static [Buffer]),
    /// Likewise, and returns a pointer into the first.
    Finds(&'static [Buffer]),
    /// Reads its pointer arguments as strings, and returns the first, which is a stream.
    Prints,
    /// Returns any `int` that is not negative.
    Input,
    /// Returns any time, and stores it through its argument if it has one.
    Time,
    /// Returns any `int` that is not negative, or -1.
    Opens,
    /// Returns any `int`.
    Number,
    /// Makes plain stores through its pointer arguments.
    Plain,
    /// Likewise, and each of them may point at a racing variable.
    Writes,
    Identity,
    /// Returns the pointer that its argument points to.
    Dereference,
    Constant(i64),
    /// Keeps its second argument, for another call to return.
    Keeps,
    /// Registers a function to run later.
    Defer(EndOf),
    /// Installs its second argument as a signal handler, and returns the former one.
    Signal,
    /// Likewise, with both handlers in structs.
    SignalAction,
    /// A part of Rust's formatting machinery, which calls the `fmt` functions that it is given.
    Formats,
    /// Runs its body, but the string that it returns is written by code without IR.
    Stringifies,
    /// A `fmt` function of the standard library that has IR.
    Formatter,
    /// The `fmt` function of an atomic with this many bytes.
    ShowsAtomic(i64),
    /// Runs the exit handlers, and ends the program.
    Quits,
    Exits,
    Throws,
    Fence(Ordering),
    /// An operation that also tells whether it overflowed.
    Checked {
        op: BinaryOp,
        signed: bool,
    },
    Saturating {
        op: BinaryOp,
        signed: bool,
    },
    /// The first argument if it compares so with the second, else the second.
    Extreme {
        op: BinaryOp,
        signed: bool,
    },
    ThreeWay {
        signed: bool,
    },
    CountOnes,
    StringLength,
    Copy,
    Fill,
    Allocate {
        zeroed: bool,
    },
    AllocateInto,
    Map,
    Reallocate,
    Errno,
    Vector(Vector),
    Sync(Sync),
    Transfer {
        sends: bool,
    },
    Thread(Thread),
    /// Calls Rust's `main`: the first argument, or what that points to.
    RunMain {
        boxed: bool,
    },
    Unsupported,
}

/// An argument that points to bytes which the function loads or stores.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Buffer {
    pub argument: usize,
    pub length: Length,
    pub stores: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Length {
    Argument(usize),
    Bytes(i64),
    Text,
    Unknown,
}

/// When a deferred function runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EndOf {
    Program,
    Thread,
    /// For the destructor of a thread-specific key.
    EachThread,
}

/// The parts of Rust's `RawVec` that the standard library keeps to itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Vector {
    Allocate,
    GrowByOne,
    Reserve,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sync {
    Lock,
    TryLock,
    Unlock,
    SpinUnlock,
    ReadLock,
    TryReadLock,
    ReadWriteUnlock,
    /// The mutex is the second argument.
    Wait {
        timed: bool,
    },
    /// The second argument points to a pointer to the mutex.
    WaitWithGuard,
    SemaphoreInit,
    SemaphoreWait,
    SemaphoreTimedWait,
    SemaphoreTryWait,
    SemaphoreValue,
    SemaphorePost,
    BarrierInit,
    BarrierWait,
    Once,
    OnceProxy,
    GuardAcquire,
    GuardRelease,
    Syscall,
    /// Enters the kernel to sleep or to wake a sleeper, which takes a full barrier.
    Futex,
    /// Changes the number of owners of a `std::shared_ptr`. The object is never freed.
    Count(i64),
    RustLock,
    RustReadLock,
    RustWriteLock,
    RustWait,
    RustBarrierWait,
    RustOnce,
    Park,
    Unpark,
    /// A channel of `std::sync::mpsc` is a count of messages, whose values are not followed.
    NewChannel,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Thread {
    /// The position of the start function among the arguments.
    Create(usize),
    Join,
    Exit,
    Current,
    CppStart,
    CppJoin,
    CppDetach,
    RustSpawn,
    RustJoin,
    RustScope,
}

impl Model {
    pub fn is_quiet(self) -> bool {
        !matches!(
            self,
            Self::Fence(_)
                | Self::Sync(_)
                | Self::Transfer { .. }
                | Self::Thread(_)
                | Self::RunMain { .. }
                | Self::Signal
                | Self::SignalAction
                | Self::ShowsAtomic(_)
                | Self::Unsupported
        )
    }
}

/// `None` if the function is to be inlined, or is unknown.
pub fn model(name: &str, standard: bool, defined: bool) -> Option<Model> {
    if standard {
        return standard::model(name, defined);
    }
    match name.strip_prefix("llvm.") {
        _ if defined => None,
        Some(intrinsic) => Some(intrinsics::model(intrinsic)),
        None => libc::model(name),
    }
}

/// Globals of the standard libraries that are 0 as long as threads run and none panics.
pub fn is_fixed(symbol: &str) -> bool {
    symbol == "__libc_single_threaded" || symbol.contains("GLOBAL_PANIC_COUNT")
}

pub fn starts_at_zero(symbol: &str) -> bool {
    is_fixed(symbol) || symbol.contains("__once_call")
}
