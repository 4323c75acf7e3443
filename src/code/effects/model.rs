//! The kinds of effect that a known function can have.

use crate::program::{BinaryOp, Ordering};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Model {
    /// Does nothing and returns 0. A wait loop may call it.
    Nothing,
    /// Likewise, but it may take a lock or enter the kernel.
    Yields,
    /// Changes no memory that the program can see, and returns 0. A wait loop calls none.
    Succeeds,
    /// Likewise, but the result is unknown.
    Observes,
    /// Uses these buffers, and reads its other pointer arguments as strings.
    Buffers(&'static [Buffer]),
    /// Likewise, but it may take a lock or enter the kernel.
    Io(&'static [Buffer]),
    /// Like `Io`, and other threads or processes can wait for it.
    Sends(&'static [Buffer]),
    /// Like `Writes`, and it may wait for other threads or processes, or tell what they did.
    Receives,
    Descriptor(Descriptor),
    /// Like `Buffers`, and returns a pointer into the first.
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
    /// Ends the program because an assertion does not hold.
    FailsAssertion,
    Throws,
    /// Throws an exception of the C++ library's own, which ends a program that has no `catch`.
    LibraryThrows,
    /// Returns in the caller, and with 0 in a copy of the process.
    Forks,
    /// `setjmp`: returns 0, and again whenever a `Jumps` names its buffer.
    SetsJump,
    Jumps,
    /// A coroutine may leave here, and go on in a later `Resumes` on any thread.
    Suspends,
    Resumes,
    /// A call into libatomic. Without `bytes`, the size comes first and the object second.
    Atomic {
        access: Atomic,
        bytes: Option<i64>,
    },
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
    /// On a `bounded` channel, a send may wait for the receiver.
    Transfer {
        sends: bool,
        bounded: bool,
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
    TimedLock,
    Unlock,
    SpinUnlock,
    ReadLock,
    TryReadLock,
    TimedReadLock,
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
    /// Drops a sender, which the receiver may notice.
    CloseChannel,
    /// Drops the receiver, after which a send fails.
    DropReceiver,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Thread {
    /// The position of the start function among the arguments.
    Create(usize),
    Join,
    /// Tells whether the thread has ended, without waiting for that.
    TryJoin,
    Exit,
    Current,
    CppStart,
    CppJoin,
    CppDetach,
    RustSpawn,
    RustJoin,
    RustIsFinished,
    RustScope,
}

/// What a call into libatomic does to its object.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Atomic {
    Load,
    Store,
    Update,
}

/// How a call passes information to or from other threads through the kernel.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Descriptor {
    /// `pipe` and `pipe2`, which store two descriptors through the first argument.
    NewPipe,
    NewEventCounter,
    /// Takes a descriptor, a buffer to fill and its length.
    Read,
    /// Takes a descriptor, a buffer to send and its length.
    Write,
    /// `eventfd_read`
    ReadCount,
    /// `eventfd_write`
    WriteCount,
    Close,
}

impl Model {
    /// Whether other threads can tell the call apart from a few plain accesses.
    pub fn synchronises(self) -> bool {
        matches!(
            self,
            Self::Fence(_)
                | Self::Sync(_)
                | Self::Transfer { .. }
                | Self::Thread(_)
                | Self::RunMain { .. }
                | Self::Signal
                | Self::SignalAction
                | Self::ShowsAtomic(_)
                | Self::Atomic { .. }
                | Self::Descriptor(_)
                | Self::Sends(_)
                | Self::Receives
                | Self::Forks
                | Self::SetsJump
                | Self::Jumps
                | Self::Suspends
                | Self::Resumes
                | Self::Unsupported
        )
    }
}
