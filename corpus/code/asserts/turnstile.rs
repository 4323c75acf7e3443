// At most one of two threads passes, if each sees the other's flag.
use std::sync::atomic::{Ordering::*, *};

static WANTS: [AtomicU32; 2] = [AtomicU32::new(0), AtomicU32::new(0)];
static PASSED: AtomicU32 = AtomicU32::new(0);

fn enter(me: usize) {
    WANTS[me].store(1, Release);
    // FENCE
    let other = WANTS[1 - me].load(Acquire);
    if other == 0 {
        assert_eq!(PASSED.fetch_add(1, Relaxed), 0); // FAILS
    }
    assert!(other <= 1); // HOLDS
}

fn main() {
    std::thread::spawn(|| enter(1));
    enter(0);
}
