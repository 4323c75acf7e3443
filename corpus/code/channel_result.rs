// Store buffering, whose result comes back through a channel.
use std::sync::atomic::{AtomicBool, Ordering::*};
use std::sync::mpsc;
static A: AtomicBool = AtomicBool::new(false);
static B: AtomicBool = AtomicBool::new(false);
fn main() {
    let (tx, rx) = mpsc::channel();
    let t = std::thread::spawn(move || {
        A.store(true, Release); // STORE
        // FENCE
        tx.send(B.load(Acquire)).unwrap(); // LOAD
    });
    B.store(true, SeqCst);
    let x = A.load(SeqCst);
    let y = rx.recv().unwrap();
    t.join().unwrap();
    assert!(x || y);
}
