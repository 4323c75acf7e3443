// A callback gets the guard and drops it.
use std::sync::Mutex;
use std::sync::MutexGuard;
use std::sync::atomic::{Ordering::*, *};

static M: Mutex<u32> = Mutex::new(0);
static X: AtomicBool = AtomicBool::new(false);
static Y: AtomicBool = AtomicBool::new(false);
pub fn a(f: impl FnOnce(MutexGuard<'static, u32>)) -> bool {
    let g = M.lock().unwrap();
    f(g);
    X.store(true, Release); // STORE
    Y.load(Acquire) // LOAD
}
pub fn b() -> bool {
    let _g = M.lock().unwrap();
    Y.store(true, SeqCst);
    X.load(SeqCst)
}
