//! The one table of functions whose effects are known: libc, pthreads, LLVM's intrinsics, and the
//! parts of the C++ and Rust standard libraries that come without IR or are better not followed.

use crate::frontend::llvm::debug::without_generics;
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
    /// Reads its pointer arguments as strings, and returns the first, which is a stream.
    Prints,
    /// Returns any number that is not negative.
    Input,
    /// Likewise, and stores it through its argument unless that is null.
    Time,
    /// Returns any number that is not negative, or -1.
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
        return formatting(name, defined)
            .or_else(|| standard_library(name))
            .or((!defined).then_some(Model::Plain));
    }
    match name.strip_prefix("llvm.") {
        _ if defined => None,
        Some(intrinsic) => Some(llvm_intrinsic(intrinsic)),
        None => synchronisation(name).or_else(|| c_library(name)),
    }
}

/// Globals of the standard libraries that are 0 as long as threads run and none panics.
pub fn is_fixed(symbol: &str) -> bool {
    symbol == "__libc_single_threaded" || symbol.contains("GLOBAL_PANIC_COUNT")
}

pub fn starts_at_zero(symbol: &str) -> bool {
    is_fixed(symbol) || symbol.contains("__once_call")
}

fn llvm_intrinsic(name: &str) -> Model {
    use BinaryOp::*;
    let mut parts = name.split('.');
    let (first, second, third) = (parts.next().unwrap_or(""), parts.next(), parts.next());
    let signed = first.starts_with('s');
    match (first, first.get(1..).unwrap_or(""), second) {
        ("memcpy" | "memmove", ..) => Model::Copy,
        ("memset", ..) => Model::Fill,
        ("expect" | "threadlocal" | "launder" | "strip" | "ptr" | "ssa", ..) => Model::Identity,
        ("trap" | "ubsantrap" | "debugtrap", ..) => Model::Exits,
        ("objectsize", ..) => Model::Constant(-1),
        ("ctpop", ..) => Model::CountOnes,
        ("x86", _, Some("sse2" | "sse")) => match third {
            Some("mfence") => Model::Fence(Ordering::SeqCst),
            Some("lfence") => Model::Fence(Ordering::Acquire),
            Some("sfence") => Model::Fence(Ordering::Release),
            Some("pause") => Model::Nothing,
            _ => Model::Observes,
        },
        ("x86", _, Some("xbegin")) => Model::Unsupported,
        (
            "lifetime" | "assume" | "experimental" | "invariant" | "is" | "prefetch" | "donothing"
            | "stacksave" | "stackrestore" | "sideeffect" | "var" | "va_end",
            ..,
        ) => Model::Nothing,
        ("va_start" | "va_copy" | "masked", ..) => Model::Plain,
        (_, "add", Some("with")) => Model::Checked { op: Add, signed },
        (_, "sub", Some("with")) => Model::Checked { op: Sub, signed },
        (_, "mul", Some("with")) => Model::Checked { op: Mul, signed },
        (_, "add", Some("sat")) => Model::Saturating { op: Add, signed },
        (_, "sub", Some("sat")) => Model::Saturating { op: Sub, signed },
        ("smax" | "umax", ..) => Model::Extreme { op: Gt, signed },
        ("smin" | "umin", ..) => Model::Extreme { op: Lt, signed },
        ("scmp" | "ucmp", ..) => Model::ThreeWay { signed },
        _ => Model::Observes,
    }
}

fn sets_up_or_signals(word: &str) -> bool {
    matches!(
        word,
        "init"
            | "destroy"
            | "delete"
            | "close"
            | "detach"
            | "signal"
            | "broadcast"
            | "setname"
            | "atfork"
    )
}

fn synchronisation(name: &str) -> Option<Model> {
    let sync = match name.strip_prefix("pthread_").unwrap_or(name) {
        _ if ![
            "pthread_",
            "mtx_",
            "cnd_",
            "thrd_",
            "tss_",
            "sem_",
            "call_once",
            "__",
            "syscall",
        ]
        .iter()
        .any(|p| name.starts_with(p)) =>
        {
            return None;
        }
        "create" => return Some(Model::Thread(Thread::Create(2))),
        "thrd_create" => return Some(Model::Thread(Thread::Create(1))),
        "join" | "thrd_join" => return Some(Model::Thread(Thread::Join)),
        "exit" | "thrd_exit" => return Some(Model::Thread(Thread::Exit)),
        "self" | "thrd_current" => return Some(Model::Thread(Thread::Current)),
        "yield" | "thrd_yield" => return Some(Model::Nothing),
        "cancel" => return Some(Model::Unsupported),
        "mutex_lock" | "spin_lock" | "rwlock_wrlock" | "mtx_lock" => Sync::Lock,
        "mutex_trylock" | "mutex_timedlock" | "mutex_clocklock" | "spin_trylock"
        | "rwlock_trywrlock" | "rwlock_timedwrlock" | "rwlock_clockwrlock" | "mtx_trylock"
        | "mtx_timedlock" => Sync::TryLock,
        "mutex_unlock" | "mtx_unlock" => Sync::Unlock,
        "spin_unlock" => Sync::SpinUnlock,
        "rwlock_rdlock" => Sync::ReadLock,
        "rwlock_tryrdlock" | "rwlock_timedrdlock" | "rwlock_clockrdlock" => Sync::TryReadLock,
        "rwlock_unlock" => Sync::ReadWriteUnlock,
        "cond_wait" | "cnd_wait" => Sync::Wait { timed: false },
        "cond_timedwait" | "cond_clockwait" | "cnd_timedwait" => Sync::Wait { timed: true },
        "sem_init" => Sync::SemaphoreInit,
        "sem_wait" => Sync::SemaphoreWait,
        "sem_timedwait" | "sem_clockwait" => Sync::SemaphoreTimedWait,
        "sem_trywait" => Sync::SemaphoreTryWait,
        "sem_getvalue" => Sync::SemaphoreValue,
        "sem_post" => Sync::SemaphorePost,
        "barrier_init" => Sync::BarrierInit,
        "barrier_wait" => Sync::BarrierWait,
        "once" | "call_once" => Sync::Once,
        "__once_proxy" => Sync::OnceProxy,
        "__cxa_guard_acquire" => Sync::GuardAcquire,
        "__cxa_guard_release" => Sync::GuardRelease,
        "syscall" => Sync::Syscall,
        "mutex_consistent" | "kill" | "thrd_sleep" | "thrd_equal" | "setaffinity_np"
        | "setschedparam" | "getspecific" | "tss_get" | "equal" | "sem_open" => {
            return Some(Model::Observes);
        }
        "key_create" | "tss_create" => return Some(Model::Defer(EndOf::EachThread)),
        "setspecific" | "tss_set" => return Some(Model::Keeps),
        _ if name.starts_with("__atomic_") || name.starts_with("__sync_") => {
            return Some(Model::Unsupported);
        }
        _ if name.starts_with("__") => return None,
        // A wait may end without a signal, so none is needed.
        _ if name.split('_').any(sets_up_or_signals) || name.contains("attr_set") => {
            return Some(Model::Succeeds);
        }
        _ => return Some(Model::Writes),
    };
    Some(Model::Sync(sync))
}

const OBSERVERS: &str = "printf fprintf dprintf vprintf vfprintf puts fputs putchar putc fputc \
    perror fflush fopen fdopen fclose feof ferror fileno getchar getc fgetc setvbuf syslog warn \
    warnx strnlen strcmp strncmp strcasecmp strncasecmp strchr strrchr strstr strspn strcspn \
    strdup strndup strerror atof atol atoll getenv isatty isalpha isdigit isspace toupper tolower \
    abs labs sqrt sqrtf pow exp log log2 log10 sin cos tan floor ceil round fabs fmod close lseek \
    fsync unlink eventfd_write bind listen connect shutdown setsockopt fcntl dup dup2 kill raise \
    alarm pause sleep usleep getpagesize sysconf get_nprocs sched_setaffinity mprotect madvise";
const WRITERS: &str = "asprintf scanf sscanf fscanf getline strtok strtok_r strtol strtoul \
    strtoll strtoull strtod qsort bsearch readv recvfrom recvmsg accept pipe pipe2 socketpair \
    poll ppoll select epoll_wait eventfd_read ioctl stat fstat clock_gettime gettimeofday \
    timespec_get getrusage rand_r getrandom getopt sigprocmask \
    sigwait sched_getaffinity waitpid";

fn c_library(name: &str) -> Option<Model> {
    let listed = |list: &str| list.split(' ').any(|known| known == name);
    Some(match name {
        "sched_yield" => Model::Nothing,
        "malloc"
        | "aligned_alloc"
        | "memalign"
        | "valloc"
        | "operator new"
        | "operator new[]"
        | "__cxa_allocate_exception"
        | "__rust_alloc" => Model::Allocate { zeroed: false },
        "mmap" | "mmap64" | "shmat" => Model::Map,
        "calloc" | "__rust_alloc_zeroed" => Model::Allocate { zeroed: true },
        "posix_memalign" => Model::AllocateInto,
        "realloc" | "reallocarray" | "__rust_realloc" => Model::Reallocate,
        "memcpy" | "memmove" => Model::Copy,
        "memset" => Model::Fill,
        "strlen" => Model::StringLength,
        "__errno_location" => Model::Errno,
        "atexit" | "__cxa_atexit" => Model::Defer(EndOf::Program),
        "__cxa_thread_atexit" => Model::Defer(EndOf::Thread),
        "signal" | "bsd_signal" | "sysv_signal" | "__sysv_signal" | "sigset" => Model::Signal,
        "sigaction" => Model::SignalAction,
        "exit" => Model::Quits,
        "abort" | "_exit" | "_Exit" | "quick_exit" | "err" | "errx" | "__assert_fail" => {
            Model::Exits
        }
        "__cxa_throw" | "__cxa_rethrow" => Model::Throws,
        "setjmp" | "_setjmp" | "longjmp" | "_longjmp" | "siglongjmp" | "swapcontext"
        | "setcontext" | "fork" | "vfork" | "clone" => Model::Unsupported,
        "free" | "munmap" | "operator delete" | "operator delete[]" | "srand" | "srandom" => {
            Model::Succeeds
        }
        "rand" | "random" | "lrand48" | "clock" | "getpid" | "gettid" | "sched_getcpu" => {
            Model::Input
        }
        "atoi" => Model::Number,
        "time" => Model::Time,
        "open" | "eventfd" | "epoll_create" | "epoll_create1" | "socket" | "timerfd_create" => {
            Model::Opens
        }
        _ if listed(OBSERVERS) => Model::Buffers(&[]),
        _ if listed(WRITERS) || name.starts_with("__isoc") => Model::Writes,
        _ if name.starts_with("__") => Model::Plain,
        _ => Model::Buffers(buffers(name)?),
    })
}

fn buffers(name: &str) -> Option<&'static [Buffer]> {
    use Length::*;
    const fn loads(argument: usize, length: Length) -> Buffer {
        Buffer { argument, length, stores: false }
    }
    const fn stores(argument: usize, length: Length) -> Buffer {
        Buffer { argument, length, stores: true }
    }
    Some(match name {
        "memcmp" | "bcmp" => const { &[loads(0, Argument(2)), loads(1, Argument(2))] },
        "memchr" | "memrchr" => const { &[loads(0, Argument(2))] },
        "write" | "pwrite" | "send" | "sendto" => const { &[loads(1, Argument(2))] },
        "writev" | "sendmsg" => const { &[loads(1, Unknown)] },
        "epoll_ctl" => const { &[loads(3, Bytes(12))] },
        "nanosleep" => const { &[stores(1, Bytes(16))] },
        "clock_nanosleep" => const { &[stores(3, Bytes(16))] },
        "fwrite" => const { &[loads(0, Unknown)] },
        "read" | "pread" | "recv" => const { &[stores(1, Argument(2))] },
        "sigemptyset" | "sigfillset" | "sigaddset" | "sigdelset" => {
            const { &[stores(0, Bytes(128))] }
        }
        "fread" => const { &[stores(0, Unknown)] },
        "bzero" | "explicit_bzero" => const { &[stores(0, Argument(1))] },
        "strcpy" | "strncpy" | "stpcpy" | "strcat" | "strncat" | "sprintf" | "snprintf"
        | "vsprintf" | "vsnprintf" | "fgets" => const { &[stores(0, Text)] },
        _ => return None,
    })
}

fn formatting(name: &str, defined: bool) -> Option<Model> {
    let path = without_generics(name);
    let mut segments = path.rsplit("::");
    Some(match (segments.next()?, segments.next().unwrap_or("")) {
        ("fmt", "Arguments") | ("write_fmt" | "write_str", "Formatter") => Model::Formats,
        ("fmt", _) if defined => Model::Formatter,
        ("fmt", _) => atomic_bytes(name).map_or(Model::Observes, Model::ShowsAtomic),
        _ if defined => return None,
        ("_print" | "_eprint" | "format_inner" | "write_fmt", _) => Model::Formats,
        _ if path.starts_with("core::fmt::") => Model::Formats,
        _ => return None,
    })
}

/// For a method of `AtomicU16` or `Atomic<u16>`, 2.
fn atomic_bytes(method: &str) -> Option<i64> {
    let value = method.strip_prefix("<core::sync::atomic::Atomic")?.split(' ').next()?;
    Some(match value.trim_matches(['<', '>']).get(1..)? {
        "ool" | "8" => 1,
        "16" => 2,
        "32" => 4,
        _ => 8,
    })
}

fn standard_library(name: &str) -> Option<Model> {
    if let Some(dropped) = name.strip_prefix("core::ptr::drop_in_place") {
        let dropped = without_generics(dropped.trim_start_matches(':'));
        let is_handle = dropped.starts_with("std::thread::")
            && (dropped.ends_with("::Thread") || dropped.ends_with("::JoinInner"));
        let is_end =
            matches!(&dropped[..], "std::sync::mpmc::Sender" | "std::sync::mpmc::Receiver");
        return (is_handle || is_end).then_some(Model::Nothing);
    }
    let path = without_generics(name);
    let mut segments = path.rsplit("::");
    let (function, owner) = (segments.next()?, segments.next().unwrap_or(""));
    let is_channel = path.starts_with("std::sync::mpsc::") || path.starts_with("std::sync::mpmc::");
    let in_sys = path.starts_with("std::sys::");
    Some(match (owner, function) {
        ("thread", "_M_start_thread") => Model::Thread(Thread::CppStart),
        ("thread", "join") => Model::Thread(Thread::CppJoin),
        ("thread", "detach") => Model::Thread(Thread::CppDetach),
        ("thread", "hardware_concurrency") | ("steady_clock" | "system_clock", "now") => {
            Model::Input
        }
        ("condition_variable", "wait") if !name.ends_with('>') => Model::Sync(Sync::WaitWithGuard),
        ("condition_variable" | "_State" | "Init", _)
            if function.starts_with('~') || function == owner =>
        {
            Model::Nothing
        }
        ("condition_variable" | "Condvar", "notify_one" | "notify_all") => Model::Succeeds,
        ("this_thread", "sleep_for" | "sleep_until") => Model::Succeeds,
        ("__atomic_futex_unsigned_base", _) => Model::Sync(Sync::Futex),
        ("_Sp_counted_base", "_M_add_ref_copy") => Model::Sync(Sync::Count(1)),
        ("_Sp_counted_base", "_M_release") => Model::Sync(Sync::Count(-1)),
        ("_Sp_counted_base", "_M_weak_add_ref" | "_M_weak_release") => Model::Sync(Sync::Count(0)),
        ("std", "terminate") => Model::Exits,
        ("std", _) if function.starts_with("__throw_") => Model::Exits,
        _ if name.starts_with("std::operator<<")
            || path.starts_with("std::ostream")
            || path.starts_with("std::basic_ostream") =>
        {
            Model::Prints
        }

        ("rt", "lang_start") => Model::RunMain { boxed: false },
        // Only optimised IR gets this far into the standard library.
        ("rt", "lang_start_internal") => Model::RunMain { boxed: true },
        ("Thread", "new") if in_sys => Model::Unsupported,
        (_, "spawn_unchecked" | "spawn_unchecked_")
            if owner == "lifecycle" || function.ends_with('_') =>
        {
            Model::Thread(Thread::RustSpawn)
        }
        ("JoinHandle" | "ScopedJoinHandle", "is_finished") => Model::Observes,
        ("JoinInner", "join") => Model::Thread(Thread::RustJoin),
        ("scoped", "scope") => Model::Thread(Thread::RustScope),
        ("current" | "thread", "current" | "current_or_unnamed") => Model::Thread(Thread::Current),
        ("Thread", "clone" | "id") => Model::Dereference,
        ("mpsc", "channel" | "sync_channel") => Model::Sync(Sync::NewChannel),
        ("Sender" | "SyncSender", "clone") if is_channel => Model::Dereference,
        (_, "send" | "try_send") if is_channel => Model::Transfer { sends: true },
        (_, "recv" | "try_recv" | "recv_timeout") if is_channel => Model::Transfer { sends: false },
        ("Thread", "unpark") => Model::Sync(Sync::Unpark),
        (_, "park" | "park_timeout") => Model::Sync(Sync::Park),
        (_, "yield_now") => Model::Nothing,
        ("functions" | "thread", "sleep") => Model::Succeeds,
        ("Mutex", "lock" | "lock_contended") if in_sys => Model::Sync(Sync::RustLock),
        ("Mutex", "wake") | ("RwLock", "wake_writer_or_readers") => Model::Nothing,
        ("RwLock", "read_contended") => Model::Sync(Sync::RustReadLock),
        ("RwLock", "write_contended") => Model::Sync(Sync::RustWriteLock),
        ("Condvar", "wait" | "wait_timeout") if in_sys => Model::Sync(Sync::RustWait),
        ("Barrier", "wait") => Model::Sync(Sync::RustBarrierWait),
        ("Once", "call") if in_sys => Model::Sync(Sync::RustOnce),
        ("futex", _) => Model::Sync(Sync::Futex),
        ("__rustc", "__rust_dealloc" | "__rust_no_alloc_shim_is_unstable_v2")
        | ("RawVecInner", "deallocate") => Model::Nothing,
        ("__rustc", _) => return c_library(function),
        ("RawVec" | "Vec", "drop") if name.contains("<u8>") => Model::Nothing,
        ("RawVecInner", "try_allocate_in") => Model::Vector(Vector::Allocate),
        ("RawVec", "grow_one") => Model::Vector(Vector::GrowByOne),
        ("reserve", "do_reserve_and_handle") => Model::Vector(Vector::Reserve),
        ("destructors" | "linux_like" | "list", "register") => Model::Defer(EndOf::Thread),
        ("Instant" | "SystemTime", _) => Model::Observes,
        ("process", "exit" | "abort")
        | ("panic", "resume_unwind")
        | ("panicking", "begin_panic") => Model::Exits,
        _ if path.starts_with("core::panicking::") => Model::Exits,
        _ => return None,
    })
}
