// Functions of one signature have one type name, but each thread runs its own.
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;

static LEFT: AtomicBool = AtomicBool::new(false);
static RIGHT: AtomicBool = AtomicBool::new(false);

fn left() {
    LEFT.store(true, Ordering::Release); // STORE
    // FENCE
    RIGHT.load(Ordering::SeqCst); // LOAD
}

fn right() {
    RIGHT.store(true, Ordering::Release); // STORE
    // FENCE
    LEFT.load(Ordering::SeqCst); // LOAD
}

fn main() {
    let (left, right) = (thread::spawn(left), thread::spawn(right));
    left.join().unwrap();
    right.join().unwrap();
}
