// The last of four implementations of a sealed trait skips the fence.
use std::sync::atomic::{Ordering::*, *};

static X: AtomicBool = AtomicBool::new(false);
static Y: AtomicBool = AtomicBool::new(false);
pub fn other() -> bool {
    Y.store(true, SeqCst);
    X.load(SeqCst)
}
mod sealed {
    pub trait Mode {
        fn is_strict(&self) -> bool;
    }
}
macro_rules! modes {
    ($($name:ident = $is_strict:expr),*) => {$(
        pub struct $name;
        impl sealed::Mode for $name {
            fn is_strict(&self) -> bool {
                $is_strict
            }
        }
    )*};
}
modes!(Strict = true, Safe = true, Usual = true, Lazy = false);
pub fn enter<M: sealed::Mode>(mode: &M) -> bool {
    X.store(true, Release); // STORE
    if mode.is_strict() {
        fence(SeqCst);
    }
    // FENCE
    Y.load(Acquire) // LOAD
}
