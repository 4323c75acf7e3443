// A send that finds the receiver gone only loads, so it is no fence.
// no witness
use std::sync::atomic::{AtomicBool, Ordering::*};

static DONE: AtomicBool = AtomicBool::new(false);
static WAITING: AtomicBool = AtomicBool::new(false);

fn main() {
    let (sender, receiver) = std::sync::mpsc::channel();
    std::thread::spawn(|| {
        WAITING.store(true, SeqCst);
        DONE.load(SeqCst)
    });
    drop(receiver);
    DONE.store(true, Release); // STORE
    // FENCE
    let _ = sender.send(1);
    WAITING.load(SeqCst); // LOAD
}
