//! The parts of the C++ and Rust standard libraries that come without IR or are better not followed.

use super::libc;
use super::model::{EndOf, Model, Sync, Thread, Vector};
use crate::code::llvm::names::without_generics;

pub fn model(name: &str, defined: bool) -> Option<Model> {
    formatting(name, defined)
        .or_else(|| standard_library(name))
        .or_else(|| (!defined).then(|| without_ir(name)))
}

fn without_ir(name: &str) -> Model {
    const TALKING: [&str; 7] = [
        "std::net::",
        "std::os::unix::net::",
        "std::sys::net::",
        "std::sys::fd::",
        "std::io::pipe::",
        "std::process::Child",
        "std::process::Command",
    ];
    let talks =
        TALKING.iter().any(|module| name.trim_start_matches(['<', '&']).starts_with(module));
    if talks { Model::Receives } else { Model::Plain }
}

fn formatting(name: &str, defined: bool) -> Option<Model> {
    let path = without_generics(name);
    let mut segments = path.rsplit("::");
    Some(match (segments.next()?, segments.next().unwrap_or("")) {
        ("fmt", "Arguments") | ("write_fmt" | "write_str", "Formatter") => Model::Formats,
        ("spec_to_string", _) if defined => Model::Stringifies,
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
        return match &dropped[..] {
            "std::sync::mpmc::Sender" => Some(Model::Sync(Sync::CloseChannel)),
            "std::sync::mpmc::Receiver" => Some(Model::Sync(Sync::DropReceiver)),
            _ => is_handle.then_some(Model::Yields),
        };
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
        ("thread", "hardware_concurrency") => Model::Input,
        ("steady_clock" | "system_clock", "now") => Model::Time,
        ("condition_variable", "wait") if !name.ends_with('>') => Model::Sync(Sync::WaitWithGuard),
        ("condition_variable" | "_State" | "Init", _)
            if function.starts_with('~') || function == owner =>
        {
            Model::Yields
        }
        ("condition_variable" | "Condvar", "notify_one" | "notify_all") => Model::Succeeds,
        ("this_thread", "sleep_for" | "sleep_until") => Model::Succeeds,
        ("__atomic_futex_unsigned_base", _) => Model::Sync(Sync::Futex),
        ("_Sp_counted_base", "_M_add_ref_copy") => Model::Sync(Sync::Count(1)),
        ("_Sp_counted_base", "_M_release") => Model::Sync(Sync::Count(-1)),
        ("_Sp_counted_base", "_M_weak_add_ref" | "_M_weak_release") => Model::Sync(Sync::Count(0)),
        ("_Sp_counted_base", "_M_get_use_count") => Model::Observes,
        ("std", "rethrow_exception") => Model::Throws,
        ("std", "terminate") => Model::Exits,
        ("std", _) if function.starts_with("__throw_") => Model::LibraryThrows,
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
        ("JoinHandle" | "ScopedJoinHandle", "is_finished") => Model::Thread(Thread::RustIsFinished),
        ("JoinInner", "join") => Model::Thread(Thread::RustJoin),
        ("scoped", "scope") => Model::Thread(Thread::RustScope),
        ("current" | "thread", "current" | "current_or_unnamed") => Model::Thread(Thread::Current),
        ("Thread", "clone" | "id") => Model::Dereference,
        ("mpsc", "channel" | "sync_channel") => Model::Sync(Sync::NewChannel),
        ("Sender" | "SyncSender", "clone") if is_channel => Model::Dereference,
        (_, "send" | "try_send") if is_channel => {
            Model::Transfer { sends: true, bounded: owner == "SyncSender" }
        }
        (_, "recv" | "try_recv" | "recv_timeout") if is_channel => {
            Model::Transfer { sends: false, bounded: false }
        }
        ("Thread", "unpark") => Model::Sync(Sync::Unpark),
        (_, "park" | "park_timeout") => Model::Sync(Sync::Park),
        (_, "yield_now") => Model::Yields,
        ("functions" | "thread", "sleep") => Model::Succeeds,
        ("Mutex", "lock" | "lock_contended") if in_sys => Model::Sync(Sync::RustLock),
        ("Mutex", "wake") | ("RwLock", "wake_writer_or_readers") => Model::Yields,
        ("RwLock", "read_contended") => Model::Sync(Sync::RustReadLock),
        ("RwLock", "write_contended") => Model::Sync(Sync::RustWriteLock),
        ("Condvar", "wait" | "wait_timeout") if in_sys => Model::Sync(Sync::RustWait),
        ("Barrier", "wait") => Model::Sync(Sync::RustBarrierWait),
        ("Once", "call") if in_sys => Model::Sync(Sync::RustOnce),
        ("futex", _) => Model::Sync(Sync::Futex),
        ("__rustc", "__rust_no_alloc_shim_is_unstable_v2") => Model::Nothing,
        ("__rustc", "__rust_dealloc") | ("RawVecInner", "deallocate") => Model::Yields,
        ("__rustc", _) => return libc::model(function),
        ("RawVec" | "Vec", "drop") if name.contains("<u8>") => Model::Yields,
        ("RawVecInner", "try_allocate_in") => Model::Vector(Vector::Allocate),
        ("RawVec", "grow_one") => Model::Vector(Vector::GrowByOne),
        ("reserve", "do_reserve_and_handle") => Model::Vector(Vector::Reserve),
        ("destructors" | "linux_like" | "list", "register") => Model::Defer(EndOf::Thread),
        ("Instant" | "SystemTime", _) => Model::Observes,
        ("panicking", "panic" | "panic_fmt" | "assert_failed" | "begin_panic") => {
            Model::FailsAssertion
        }
        ("process", "exit" | "abort") | ("panic", "resume_unwind") => Model::Exits,
        _ if path.starts_with("core::panicking::") => Model::Exits,
        _ => return None,
    })
}
