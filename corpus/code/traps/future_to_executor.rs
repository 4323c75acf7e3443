// A future is handed to the caller's executor.
use std::sync::atomic::{Ordering::*, *};

static X: AtomicBool = AtomicBool::new(false);
static Y: AtomicBool = AtomicBool::new(false);
pub fn other() -> bool {
    Y.store(true, SeqCst);
    X.load(SeqCst)
}
pub trait Executor {
    fn spawn(&self, f: impl std::future::Future<Output = bool> + Send + 'static);
}
pub fn start<E: Executor>(e: &E) {
    e.spawn(async {
        X.store(true, Release); // STORE
        Y.load(Acquire) // LOAD
    })
}
