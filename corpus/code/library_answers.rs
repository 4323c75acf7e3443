// Neither whether a thread has finished nor the text of a number is known in advance.
// no witness
use std::sync::atomic::{AtomicBool, Ordering};

static CLOSED: AtomicBool = AtomicBool::new(false);
static WAITING: AtomicBool = AtomicBool::new(false);

fn may_wait() -> bool {
    WAITING.store(true, Ordering::SeqCst);
    !CLOSED.load(Ordering::SeqCst)
}

fn close() -> bool {
    CLOSED.store(true, Ordering::Release); // STORE
    // FENCE
    WAITING.load(Ordering::SeqCst) // LOAD
}

fn main() {
    std::thread::spawn(may_wait);
    if std::thread::spawn(|| {}).is_finished() {
        close();
    }
    if !1.5.to_string().is_empty() {
        CLOSED.store(true, Ordering::Release); // STORE
        // FENCE
        WAITING.load(Ordering::SeqCst); // LOAD
    }
}
