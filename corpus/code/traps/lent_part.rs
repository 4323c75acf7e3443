// A type that is not Sync lends a Sync part.
use std::cell::RefCell;
use std::sync::atomic::{Ordering::*, *};

pub struct Shared {
    a: AtomicBool,
    b: AtomicBool,
}
pub struct Worker {
    s: Shared,
    n: RefCell<Vec<u32>>,
}
impl Worker {
    pub fn new() -> Self {
        Worker {
            s: Shared { a: AtomicBool::new(false), b: AtomicBool::new(false) },
            n: RefCell::default(),
        }
    }
    pub fn shared(&self) -> &Shared {
        &self.s
    }
    pub fn sleep(&self) -> bool {
        self.s.a.store(true, Release); // STORE
        self.s.b.load(Acquire) // LOAD
    }
}
impl Shared {
    pub fn wake(&self) -> bool {
        self.b.store(true, SeqCst);
        self.a.load(SeqCst)
    }
}
