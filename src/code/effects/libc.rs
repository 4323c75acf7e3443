//! The C library, pthreads, and the parts of the C++ runtime that have C names.

use super::{Buffer, EndOf, Length, Model, Sync, Thread};

pub fn model(name: &str) -> Option<Model> {
    synchronisation(name).or_else(|| c_library(name))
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
    const PREFIXES: [&str; 9] =
        ["pthread_", "mtx_", "cnd_", "thrd_", "tss_", "sem_", "call_once", "__", "syscall"];
    if !PREFIXES.iter().any(|prefix| name.starts_with(prefix)) {
        return None;
    }
    let sync = match name.strip_prefix("pthread_").unwrap_or(name) {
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
    warnx strnlen strcmp strncmp strcasecmp strncasecmp strspn strcspn \
    strdup strndup strerror atof atol atoll getenv isatty isalpha isdigit isspace toupper tolower \
    abs labs sqrt sqrtf pow exp log log2 log10 sin cos tan floor ceil round fabs fmod close lseek \
    fsync unlink eventfd_write bind listen connect shutdown setsockopt dup dup2 kill raise \
    alarm pause sleep usleep getpagesize sysconf get_nprocs sched_setaffinity mprotect madvise";
const WRITERS: &str = "asprintf scanf sscanf fscanf getline strtok strtok_r strtol strtoul \
    strtoll strtoull strtod qsort bsearch readv recvfrom recvmsg accept pipe pipe2 socketpair \
    poll ppoll select epoll_wait eventfd_read ioctl fcntl stat fstat clock_gettime gettimeofday \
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
        "strchr" | "strrchr" | "strstr" | "strpbrk" => Model::Finds(&[]),
        "memchr" | "memrchr" => Model::Finds(const { &[loads(0, Length::Argument(2))] }),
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
        "rand" | "random" | "lrand48" | "getpid" | "gettid" | "sched_getcpu" => Model::Input,
        "atoi" => Model::Number,
        "time" | "clock" => Model::Time,
        "open" | "eventfd" | "epoll_create" | "epoll_create1" | "socket" | "timerfd_create" => {
            Model::Opens
        }
        _ if listed(OBSERVERS) => Model::Buffers(&[]),
        _ if listed(WRITERS) || name.starts_with("__isoc") => Model::Writes,
        _ if name.starts_with("__") => Model::Plain,
        _ => Model::Buffers(buffers(name)?),
    })
}

const fn loads(argument: usize, length: Length) -> Buffer {
    Buffer { argument, length, stores: false }
}

const fn stores(argument: usize, length: Length) -> Buffer {
    Buffer { argument, length, stores: true }
}

fn buffers(name: &str) -> Option<&'static [Buffer]> {
    use Length::*;
    Some(match name {
        "memcmp" | "bcmp" => const { &[loads(0, Argument(2)), loads(1, Argument(2))] },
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
