// The fence is missing only where two const parameters differ.
use std::sync::atomic::{Ordering::*, *};

static X: AtomicBool = AtomicBool::new(false);
static Y: AtomicBool = AtomicBool::new(false);
pub fn other() -> bool {
    Y.store(true, SeqCst);
    X.load(SeqCst)
}
pub fn enter<const READERS: usize, const WRITERS: usize>() -> bool {
    X.store(true, Release); // STORE
    if READERS != 1 || WRITERS != 2 {
        fence(SeqCst);
    }
    // FENCE
    Y.load(Acquire) // LOAD
}
