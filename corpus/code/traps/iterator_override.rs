// A returned iterator overrides nth.
use std::sync::atomic::{Ordering::*, *};

static X: AtomicBool = AtomicBool::new(false);
static Y: AtomicBool = AtomicBool::new(false);
pub fn other() -> bool {
    Y.store(true, SeqCst);
    X.load(SeqCst)
}
struct It;
impl Iterator for It {
    type Item = bool;
    fn next(&mut self) -> Option<bool> {
        None
    }
    fn nth(&mut self, _: usize) -> Option<bool> {
        Some({
            X.store(true, Release); // STORE
            Y.load(Acquire) // LOAD
        })
    }
}
pub fn iter() -> impl Iterator<Item = bool> {
    It
}
