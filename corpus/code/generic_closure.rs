// A generic function returns a closure that nothing in the crate calls.
use std::sync::atomic::{AtomicBool, Ordering};

static CLOSED: AtomicBool = AtomicBool::new(false);
static WAITING: AtomicBool = AtomicBool::new(false);

pub fn may_wait() -> bool {
    WAITING.store(true, Ordering::SeqCst);
    !CLOSED.load(Ordering::SeqCst)
}

pub fn closer<T: Copy>(reason: T) -> impl Fn() -> (T, bool) {
    move || {
        CLOSED.store(true, Ordering::Release); // STORE
        // FENCE
        (reason, WAITING.load(Ordering::SeqCst)) // LOAD
    }
}
