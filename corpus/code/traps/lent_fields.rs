// A type that is not Sync lends its atomic fields to a handle that is.
use std::cell::Cell;
use std::sync::atomic::{Ordering::*, *};

pub struct Worker {
    a: AtomicBool,
    b: AtomicBool,
    n: Cell<u32>,
}
pub struct Remote<'a> {
    a: &'a AtomicBool,
    b: &'a AtomicBool,
}
impl Worker {
    pub fn new() -> Self {
        Worker { a: AtomicBool::new(false), b: AtomicBool::new(false), n: Cell::new(0) }
    }
    pub fn remote(&self) -> Remote<'_> {
        Remote { a: &self.a, b: &self.b }
    }
    pub fn sleep(&self) -> bool {
        self.a.store(true, Release); // STORE
        self.b.load(Acquire) // LOAD
    }
}
impl Remote<'_> {
    pub fn wake(&self) -> bool {
        self.b.store(true, SeqCst);
        self.a.load(SeqCst)
    }
}
