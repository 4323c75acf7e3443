// Atomics at fixed addresses may have a peer.
// unknown: a fixed address
use std::sync::atomic::{Ordering::*, *};

pub unsafe fn submit(n: u32) -> bool {
    let tail = unsafe { AtomicU32::from_ptr(0x7000_0000 as *mut u32) };
    let flags = unsafe { &*(0x7000_0040 as *const AtomicU32) };
    tail.store(n, Release);
    flags.load(Acquire) != 0
}
