// Private code that callers reach through a field, a result or a table.
use std::sync::atomic::{AtomicBool, Ordering};

static CLOSED: AtomicBool = AtomicBool::new(false);
static WAITING: AtomicBool = AtomicBool::new(false);

pub fn may_wait() -> bool {
    WAITING.store(true, Ordering::SeqCst);
    !CLOSED.load(Ordering::SeqCst)
}

pub struct Sender<T>(Option<Inner<T>>);
struct Inner<T>(T);

impl<T> Drop for Inner<T> {
    fn drop(&mut self) {
        CLOSED.store(true, Ordering::Release); // STORE
        // FENCE
        WAITING.load(Ordering::SeqCst); // LOAD
    }
}

fn close() -> bool {
    CLOSED.store(true, Ordering::Release); // STORE
    // FENCE
    WAITING.load(Ordering::SeqCst) // LOAD
}

pub fn closer() -> impl Fn() -> bool {
    close
}

pub static ON_CLOSE: &[fn() -> bool] = &[|| {
    CLOSED.store(true, Ordering::Release); // STORE
    // FENCE
    WAITING.load(Ordering::SeqCst) // LOAD
}];

struct Closings;

impl Iterator for Closings {
    type Item = bool;

    #[inline]
    fn next(&mut self) -> Option<bool> {
        CLOSED.store(true, Ordering::Release); // STORE
        // FENCE
        Some(WAITING.load(Ordering::SeqCst)) // LOAD
    }
}

pub fn closings() -> impl Iterator<Item = bool> {
    Closings
}
