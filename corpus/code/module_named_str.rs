// `str` names a module here, and not the type.
use std::str;
use std::sync::atomic::{Ordering::*, *};

static X: AtomicBool = AtomicBool::new(false);
static Y: AtomicBool = AtomicBool::new(false);
pub fn other() -> bool {
    Y.store(true, SeqCst);
    X.load(SeqCst)
}
pub struct Name<const N: usize>(pub bool);
impl<const N: usize> str::FromStr for Name<N> {
    type Err = ();
    fn from_str(_: &str) -> Result<Self, ()> {
        X.store(true, Release); // STORE
        // FENCE
        Ok(Self(Y.load(Acquire))) // LOAD
    }
}
