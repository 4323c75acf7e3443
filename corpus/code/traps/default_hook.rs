// A trait's default method fences, and a caller may override it.
use std::sync::atomic::{Ordering::*, *};

static X: AtomicBool = AtomicBool::new(false);
static Y: AtomicBool = AtomicBool::new(false);
pub fn other() -> bool {
    Y.store(true, SeqCst);
    X.load(SeqCst)
}
pub trait Platform {
    fn barrier() {
        fence(SeqCst)
    }
}
pub fn a<P: Platform>() -> bool {
    X.store(true, Release); // STORE
    P::barrier();
    Y.load(Acquire) // LOAD
}
