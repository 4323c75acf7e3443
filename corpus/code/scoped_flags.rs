// Store buffering between scoped threads, on locals of `main`.
use std::sync::Barrier;
use std::sync::atomic::{AtomicU32, Ordering::*};
use std::thread;

fn main() {
    let flags = [AtomicU32::new(0), AtomicU32::new(0)];
    let (start, alone) = (Barrier::new(2), AtomicU32::new(0));
    thread::scope(|scope| {
        for me in 0..2 {
            let (flags, start, alone) = (&flags, &start, &alone);
            scope.spawn(move || {
                start.wait();
                flags[me].store(1, Release); // STORE
                // FENCE
                if flags[1 - me].load(Acquire) == 0 { // LOAD
                    alone.fetch_add(1, Relaxed);
                }
            });
        }
    });
    assert!(alone.into_inner() < 2);
}
