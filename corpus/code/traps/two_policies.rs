// Either policy may bring the fence, and one pair of them leaves it to each other.
use std::sync::atomic::{Ordering::*, *};

static X: AtomicBool = AtomicBool::new(false);
static Y: AtomicBool = AtomicBool::new(false);
pub fn other() -> bool {
    Y.store(true, SeqCst);
    X.load(SeqCst)
}
mod sealed {
    pub trait Leave {
        const FENCES: bool;
    }
    pub trait Look {
        fn fences() -> bool;
    }
}
macro_rules! policies {
    ($($name:ident = $fences:expr),*) => {$(
        pub struct $name;
        impl sealed::Leave for $name {
            const FENCES: bool = $fences;
        }
        impl sealed::Look for $name {
            fn fences() -> bool {
                $fences
            }
        }
    )*};
}
policies!(Strict = true, Safe = true, Usual = true, Lazy = false);
pub fn enter<A: sealed::Leave, B: sealed::Look>() -> bool {
    X.store(true, Release); // STORE
    if A::FENCES || B::fences() {
        fence(SeqCst);
    }
    // FENCE
    Y.load(Acquire) // LOAD
}
