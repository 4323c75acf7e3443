// A closure is handed to the caller's callback as a generic argument.
use std::sync::atomic::{Ordering::*, *};

static X: AtomicBool = AtomicBool::new(false);
static Y: AtomicBool = AtomicBool::new(false);
pub fn other() -> bool {
    Y.store(true, SeqCst);
    X.load(SeqCst)
}
pub trait Executor {
    fn spawn<F: FnOnce() -> bool + Send + 'static>(&self, f: F);
}
pub fn start<E: Executor>(e: &E) {
    e.spawn(|| {
        X.store(true, Release); // STORE
        Y.load(Acquire) // LOAD
    })
}
