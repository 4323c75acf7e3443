//! The C library, pthreads, and the parts of the C++ runtime that have C names.

use super::model::{Atomic, Buffer, Descriptor, EndOf, Length, Model, Sync, Thread};

pub fn model(name: &str) -> Option<Model> {
    synchronisation(name).or_else(|| libatomic(name)).or_else(|| c_library(name))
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
    // Any library may have a `sem_` or `__` function of its own, so only whole names count.
    const C11_AND_SEMAPHORES: &str = "mtx_init mtx_destroy cnd_init cnd_destroy cnd_signal \
        cnd_broadcast thrd_detach tss_delete sem_destroy sem_close sem_unlink";
    if is_listed(C11_AND_SEMAPHORES, name) {
        return Some(Model::Succeeds);
    }
    let is_pthread = name.starts_with("pthread_");
    let sync = match name.strip_prefix("pthread_").unwrap_or(name) {
        short if !is_pthread && !is_own_name(short) => return None,
        "create" => return Some(Model::Thread(Thread::Create(2))),
        "thrd_create" => return Some(Model::Thread(Thread::Create(1))),
        "join" | "thrd_join" => return Some(Model::Thread(Thread::Join)),
        "tryjoin_np" | "timedjoin_np" | "clockjoin_np" => {
            return Some(Model::Thread(Thread::TryJoin));
        }
        "exit" | "thrd_exit" => return Some(Model::Thread(Thread::Exit)),
        "self" | "thrd_current" => return Some(Model::Thread(Thread::Current)),
        "yield" | "thrd_yield" => return Some(Model::Yields),
        "cancel" => return Some(Model::Unsupported),
        "mutex_lock" | "spin_lock" | "rwlock_wrlock" | "mtx_lock" => Sync::Lock,
        "mutex_trylock" | "spin_trylock" | "rwlock_trywrlock" | "mtx_trylock" => Sync::TryLock,
        "mutex_timedlock" | "mutex_clocklock" | "rwlock_timedwrlock" | "rwlock_clockwrlock"
        | "mtx_timedlock" => Sync::TimedLock,
        "mutex_unlock" | "mtx_unlock" => Sync::Unlock,
        "spin_unlock" => Sync::SpinUnlock,
        "rwlock_rdlock" => Sync::ReadLock,
        "rwlock_tryrdlock" => Sync::TryReadLock,
        "rwlock_timedrdlock" | "rwlock_clockrdlock" => Sync::TimedReadLock,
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
        "kill" | "sigqueue" => return Some(Model::Sends(&[])),
        "mutex_consistent" | "thrd_sleep" | "setaffinity_np" | "setschedparam" | "sem_open" => {
            return Some(Model::Io(&[]));
        }
        "thrd_equal" | "equal" | "getspecific" | "tss_get" => return Some(Model::Observes),
        "key_create" | "tss_create" => return Some(Model::Defer(EndOf::EachThread)),
        "setspecific" | "tss_set" => return Some(Model::Keeps),
        _ if !is_pthread => return None,
        // A wait may end without a signal, so none is needed.
        _ if name.split('_').any(sets_up_or_signals) || name.contains("attr_set") => {
            return Some(Model::Succeeds);
        }
        _ => return Some(Model::Writes),
    };
    Some(Model::Sync(sync))
}

/// Whether a name could be one of the table's without `pthread_` before it.
fn is_own_name(name: &str) -> bool {
    ["mtx_", "cnd_", "thrd_", "tss_", "sem_", "call_once", "__", "syscall"]
        .iter()
        .any(|prefix| name.starts_with(prefix))
}

/// Such as `__atomic_load`, `__atomic_fetch_add_16` and `__sync_lock_release_16`.
fn libatomic(name: &str) -> Option<Model> {
    let operation = name.strip_prefix("__atomic_").or_else(|| name.strip_prefix("__sync_"))?;
    let sized =
        operation.rsplit_once('_').and_then(|(rest, size)| Some((rest, size.parse().ok()?)));
    let (operation, bytes) = sized.map_or((operation, None), |(rest, size)| (rest, Some(size)));
    let access = match operation {
        "is_lock_free" | "feraiseexcept" => return Some(Model::Observes),
        "load" => Atomic::Load,
        "store" | "lock_release" => Atomic::Store,
        "exchange" | "compare_exchange" => Atomic::Update,
        _ if matches!(bytes, Some(1 | 2 | 4 | 8 | 16)) => Atomic::Update,
        _ => return None,
    };
    Some(Model::Atomic { access, bytes })
}

/// They take no lock, make no system call, and store to nothing that the caller can see.
const PURE: &str = "strnlen strcmp strncmp strcasecmp strncasecmp strspn strcspn atof atol atoll \
    getenv isalpha isdigit isspace toupper tolower abs labs sqrt sqrtf pow exp log log2 log10 sin \
    cos tan floor ceil round fabs fmod getpagesize __ctype_b_loc __ctype_tolower_loc \
    __ctype_toupper_loc __ctype_get_mb_cur_max __sched_cpucount __divti3 __udivti3 __modti3 \
    __umodti3 __multi3 __muloti4 __muldc3 __mulsc3 __divdc3 __divsc3 __powidf2 __fpclassify \
    __fpclassifyf __fpclassifyl __isnan __isinf __finite __signbit";
const OBSERVERS: &str = "printf fprintf dprintf vprintf vfprintf puts fputs putchar putc fputc \
    perror fflush fopen fclose feof ferror fileno getchar getc fgetc setvbuf syslog warn warnx \
    strdup strndup strerror isatty lseek fsync unlink bind listen setsockopt alarm sleep usleep \
    sysconf get_nprocs sched_setaffinity mprotect madvise __printf_chk __fprintf_chk \
    __vfprintf_chk __vprintf_chk __syslog_chk __libc_current_sigrtmin __libc_current_sigrtmax";
const WRITERS: &str = "asprintf scanf sscanf fscanf getline strtok strtok_r strtol strtoul \
    strtoll strtoull strtod qsort bsearch socketpair stat fstat clock_gettime gettimeofday \
    timespec_get getrusage rand_r getrandom getopt sigprocmask sched_getaffinity __xstat __fxstat \
    __lxstat __xpg_strerror_r __xpg_basename __getdelim __asprintf_chk";
/// They can end another thread's wait, or let other code write to a descriptor.
const SENDERS: &str = "connect shutdown dup dup2 dup3 fdopen kill raise";
const RECEIVERS: &str = "recv recvfrom recvmsg readv accept accept4 poll ppoll select pselect \
    epoll_wait epoll_pwait sigwait sigsuspend pause wait waitpid ioctl fcntl fcntl64 flock";
/// The C++ runtime and the unwinder, which touch only the objects that they are given.
const RUNTIME: &str = "__cxa_begin_catch __cxa_end_catch __cxa_free_exception \
    __cxa_get_exception_ptr __cxa_current_exception_type __cxa_init_primary_exception \
    __cxa_get_globals __cxa_demangle __cxa_guard_abort __dynamic_cast __tls_get_addr \
    __pthread_key_create __pthread_register_cancel __pthread_unregister_cancel __cmsg_nxthdr \
    __fdelt_chk __uflow __overflow __h_errno_location";

fn is_listed(list: &str, name: &str) -> bool {
    list.split(' ').any(|known| known == name)
}

fn c_library(name: &str) -> Option<Model> {
    let listed = |list| is_listed(list, name);
    Some(match name {
        "sched_yield" => Model::Yields,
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
        "memcpy" | "memmove" | "__memcpy_chk" | "__memmove_chk" => Model::Copy,
        "memset" | "__memset_chk" => Model::Fill,
        "strchr" | "strrchr" | "strstr" | "strpbrk" => Model::Finds(&[]),
        "memchr" | "memrchr" => Model::Finds(const { &[loads(0, Length::Argument(2))] }),
        "strlen" => Model::StringLength,
        "__errno_location" | "__error" => Model::Errno,
        "atexit" | "__cxa_atexit" => Model::Defer(EndOf::Program),
        "__cxa_thread_atexit" | "__cxa_thread_atexit_impl" => Model::Defer(EndOf::Thread),
        "signal" | "bsd_signal" | "sysv_signal" | "__sysv_signal" | "sigset" => Model::Signal,
        "sigaction" => Model::SignalAction,
        "exit" => Model::Quits,
        "abort"
        | "_exit"
        | "_Exit"
        | "quick_exit"
        | "err"
        | "errx"
        | "__stack_chk_fail"
        | "__cxa_pure_virtual"
        | "__cxa_deleted_virtual"
        | "__cxa_call_unexpected"
        | "__cxa_bad_cast"
        | "__cxa_bad_typeid"
        | "__cxa_throw_bad_array_new_length" => Model::Exits,
        "__assert_fail" | "__assert_rtn" | "__assert" => Model::FailsAssertion,
        "__cxa_throw" | "__cxa_rethrow" => Model::Throws,
        "setjmp" | "_setjmp" | "sigsetjmp" | "__sigsetjmp" => Model::SetsJump,
        "longjmp" | "_longjmp" | "siglongjmp" | "__longjmp_chk" => Model::Jumps,
        "fork" | "vfork" | "_Fork" => Model::Forks,
        "swapcontext" | "setcontext" | "clone" => Model::Unsupported,
        "pipe" | "pipe2" => Model::Descriptor(Descriptor::NewPipe),
        "eventfd" => Model::Descriptor(Descriptor::NewEventCounter),
        "read" | "__read_chk" => Model::Descriptor(Descriptor::Read),
        "write" => Model::Descriptor(Descriptor::Write),
        "eventfd_read" => Model::Descriptor(Descriptor::ReadCount),
        "eventfd_write" => Model::Descriptor(Descriptor::WriteCount),
        "close" => Model::Descriptor(Descriptor::Close),
        "send" | "sendto" => Model::Sends(const { &[loads(1, Length::Argument(2))] }),
        "writev" | "sendmsg" => Model::Sends(const { &[loads(1, Length::Unknown)] }),
        "epoll_ctl" => Model::Sends(const { &[loads(3, Length::Bytes(12))] }),
        "free" | "munmap" | "operator delete" | "operator delete[]" | "srand" | "srandom" => {
            Model::Succeeds
        }
        "rand" | "random" | "lrand48" | "getpid" | "gettid" | "sched_getcpu" => Model::Input,
        "atoi" => Model::Number,
        "time" | "clock" => Model::Time,
        "open" | "epoll_create" | "epoll_create1" | "socket" | "timerfd_create" => Model::Opens,
        _ if listed(PURE) => Model::Buffers(&[]),
        _ if listed(OBSERVERS) => Model::Io(&[]),
        _ if listed(SENDERS) => Model::Sends(&[]),
        _ if listed(RECEIVERS) => Model::Receives,
        _ if listed(RUNTIME) => Model::Plain,
        _ if listed(WRITERS) || name.starts_with("__isoc99_") || name.starts_with("__isoc23_") => {
            Model::Writes
        }
        _ => return buffers(name),
    })
}

const fn loads(argument: usize, length: Length) -> Buffer {
    Buffer { argument, length, stores: false }
}

const fn stores(argument: usize, length: Length) -> Buffer {
    Buffer { argument, length, stores: true }
}

fn buffers(name: &str) -> Option<Model> {
    use Length::*;
    use Model::{Buffers, Io};
    // With `_FORTIFY_SOURCE`, the buffer keeps its place.
    let checked = name.strip_prefix("__").and_then(|name| name.strip_suffix("_chk"));
    Some(match checked.unwrap_or(name) {
        "memcmp" | "bcmp" => Buffers(const { &[loads(0, Argument(2)), loads(1, Argument(2))] }),
        "sigemptyset" | "sigfillset" | "sigaddset" | "sigdelset" => {
            Buffers(const { &[stores(0, Bytes(128))] })
        }
        "bzero" | "explicit_bzero" => Buffers(const { &[stores(0, Argument(1))] }),
        "strcpy" | "strncpy" | "stpcpy" | "strcat" | "strncat" => {
            Buffers(const { &[stores(0, Text)] })
        }
        "sprintf" | "snprintf" | "vsprintf" | "vsnprintf" | "fgets" => {
            Io(const { &[stores(0, Text)] })
        }
        "pwrite" => Io(const { &[loads(1, Argument(2))] }),
        "pread" => Io(const { &[stores(1, Argument(2))] }),
        "nanosleep" => Io(const { &[stores(1, Bytes(16))] }),
        "clock_nanosleep" => Io(const { &[stores(3, Bytes(16))] }),
        "fwrite" => Io(const { &[loads(0, Unknown)] }),
        "fread" => Io(const { &[stores(0, Unknown)] }),
        _ => return None,
    })
}
