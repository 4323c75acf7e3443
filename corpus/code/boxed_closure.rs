// The store and the load are in a closure that only the library's callers run.
use std::sync::atomic::{AtomicBool, Ordering::*};

static READY: AtomicBool = AtomicBool::new(false);
static ASLEEP: AtomicBool = AtomicBool::new(false);

pub fn poster() -> Box<dyn Fn() -> bool> {
    Box::new(|| {
        READY.store(true, Release); // STORE
        // FENCE
        ASLEEP.load(SeqCst) // LOAD
    })
}

pub fn may_sleep() -> bool {
    ASLEEP.store(true, SeqCst);
    !READY.load(SeqCst)
}
