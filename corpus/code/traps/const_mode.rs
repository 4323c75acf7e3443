// One value of a const parameter has no fence.
use std::sync::atomic::{Ordering::*, *};

static X: AtomicBool = AtomicBool::new(false);
static Y: AtomicBool = AtomicBool::new(false);
pub fn other() -> bool {
    Y.store(true, SeqCst);
    X.load(SeqCst)
}
pub fn a<const MODE: u8>() -> bool {
    X.store(true, Release); // STORE
    match MODE {
        7 => compiler_fence(SeqCst),
        _ => fence(SeqCst),
    }
    Y.load(Acquire) // LOAD
}
