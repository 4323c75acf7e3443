// Closures that leave the library inside an opaque type.
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

static SLEEPING: AtomicBool = AtomicBool::new(false);
static WORK: AtomicBool = AtomicBool::new(false);

pub fn notifier() -> impl Fn() -> bool {
    || {
        WORK.store(true, Ordering::Release); // STORE
        // FENCE
        SLEEPING.load(Ordering::SeqCst) // LOAD
    }
}

pub fn notifications(limit: Arc<usize>) -> impl Iterator<Item = bool> {
    std::iter::repeat_with(move || {
        WORK.store(*limit > 0, Ordering::Release); // STORE
        // FENCE
        SLEEPING.load(Ordering::SeqCst) // LOAD
    })
}

pub fn notify_later() -> impl std::future::Future<Output = bool> {
    async {
        WORK.store(true, Ordering::Release); // STORE
        // FENCE
        SLEEPING.load(Ordering::SeqCst) // LOAD
    }
}

struct Once;

impl Iterator for Once {
    type Item = bool;

    fn next(&mut self) -> Option<bool> {
        WORK.store(true, Ordering::Release); // STORE
        // FENCE
        Some(SLEEPING.load(Ordering::SeqCst)) // LOAD
    }
}

pub fn notify_each() -> impl Iterator<Item = bool> {
    Once
}

pub fn may_sleep() -> bool {
    SLEEPING.store(true, Ordering::SeqCst);
    !WORK.load(Ordering::SeqCst)
}
