// Peterson's lock on statics, with the threads collected into a vector.
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::thread;

static WANTS: [AtomicBool; 2] = [AtomicBool::new(false), AtomicBool::new(false)];
static TURN: AtomicUsize = AtomicUsize::new(0);
static mut TOTAL: u64 = 0;

fn add(me: usize) -> usize {
    for _ in 0..1000 {
        WANTS[me].store(true, Ordering::Release); // STORE
        TURN.store(1 - me, Ordering::Release); // STORE
        // FENCE
        while WANTS[1 - me].load(Ordering::Acquire) && TURN.load(Ordering::Acquire) != me { // LOAD
            std::hint::spin_loop();
        }
        unsafe { TOTAL += 1 };
        WANTS[me].store(false, Ordering::Release);
    }
    me
}

fn main() {
    let threads: Vec<_> = (0..2).map(|me| thread::spawn(move || add(me))).collect();
    let ids: usize = threads.into_iter().map(|thread| thread.join().unwrap()).sum();
    assert_eq!((ids, unsafe { TOTAL }), (1, 2000));
}
