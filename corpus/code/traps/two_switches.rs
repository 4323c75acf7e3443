// One of four combinations of two const parameters has no fence.
use std::sync::atomic::{Ordering::*, *};

static X: AtomicBool = AtomicBool::new(false);
static Y: AtomicBool = AtomicBool::new(false);
pub fn other() -> bool {
    Y.store(true, SeqCst);
    X.load(SeqCst)
}
pub fn enter<const FAST: bool, const SHARED: bool>() -> bool {
    X.store(true, Release); // STORE
    if !FAST || SHARED {
        fence(SeqCst);
    }
    // FENCE
    Y.load(Acquire) // LOAD
}
