// A test-and-test-and-set lock with a guard, around a counter that is also read without it.
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::*};
use std::thread;

struct Lock(AtomicBool);
struct Guard<'a>(&'a Lock);

impl Lock {
    fn lock(&self) -> Guard<'_> {
        while self.0.compare_exchange_weak(false, true, Acquire, Relaxed).is_err() {
            while self.0.load(Relaxed) {
                thread::yield_now();
            }
        }
        Guard(self)
    }
}

impl Drop for Guard<'_> {
    fn drop(&mut self) {
        self.0.0.store(false, Release);
    }
}

fn main() {
    let shared = Arc::new((Lock(AtomicBool::new(false)), AtomicU64::new(0)));
    let mut threads = Vec::new();
    for _ in 0..3 {
        let shared = shared.clone();
        threads.push(thread::spawn(move || {
            while shared.1.load(Relaxed) < 4 {
                let _guard = shared.0.lock();
                shared.1.store(shared.1.load(Relaxed) + 1, Relaxed);
            }
        }));
    }
    for thread in threads {
        thread.join().unwrap();
    }
}
