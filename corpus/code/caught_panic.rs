// The pairs come after a panic that is caught, and after one that ends a thread.
// no witness
use std::sync::atomic::{AtomicBool, Ordering::*};
use std::{panic, thread};

static FAILED: AtomicBool = AtomicBool::new(false);
static WAITING: AtomicBool = AtomicBool::new(false);

fn main() {
    thread::spawn(|| {
        WAITING.store(true, SeqCst);
        FAILED.load(SeqCst)
    });
    if panic::catch_unwind(|| panic!()).is_err() && thread::spawn(|| panic!()).join().is_err() {
        FAILED.store(true, Release); // STORE
        // FENCE
        WAITING.load(SeqCst); // LOAD
    }
}
