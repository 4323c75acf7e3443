// A Sync handle shares a type that is not Sync through an Arc.
use std::cell::UnsafeCell;
use std::sync::Arc;
use std::sync::atomic::{Ordering::*, *};

pub struct Inner {
    a: AtomicBool,
    b: AtomicBool,
    v: UnsafeCell<u32>,
}
pub struct Sender(Arc<Inner>);
unsafe impl Send for Sender {}
unsafe impl Sync for Sender {}
pub fn pair() -> (Sender, Arc<Inner>) {
    let i = Arc::new(Inner {
        a: AtomicBool::new(false),
        b: AtomicBool::new(false),
        v: UnsafeCell::new(0),
    });
    (Sender(i.clone()), i)
}
impl Inner {
    pub fn sleep(&self) -> bool {
        self.a.store(true, Release); // STORE
        self.b.load(Acquire) // LOAD
    }
}
impl Sender {
    pub fn wake(&self) -> bool {
        self.0.b.store(true, SeqCst);
        self.0.a.load(SeqCst)
    }
}
