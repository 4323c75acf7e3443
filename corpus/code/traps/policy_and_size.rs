// The fence is missing only for one policy together with a large type.
use std::sync::atomic::{Ordering::*, *};

static X: AtomicBool = AtomicBool::new(false);
static Y: AtomicBool = AtomicBool::new(false);
pub fn other() -> bool {
    Y.store(true, SeqCst);
    X.load(SeqCst)
}
mod sealed {
    pub trait Policy {
        const IS_LAZY: bool;
    }
}
pub struct Strict;
pub struct Lazy;
impl sealed::Policy for Strict {
    const IS_LAZY: bool = false;
}
impl sealed::Policy for Lazy {
    const IS_LAZY: bool = true;
}
pub fn enter<P: sealed::Policy, T>() -> bool {
    X.store(true, Release); // STORE
    if !P::IS_LAZY || size_of::<T>() <= 16 {
        fence(SeqCst);
    }
    // FENCE
    Y.load(Acquire) // LOAD
}
