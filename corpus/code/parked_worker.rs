// A worker parks when it finds no job; the main thread unparks it only if it says that it sleeps.
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};
use std::thread;

#[derive(Default)]
struct Pool {
    jobs: AtomicUsize,
    sleeping: AtomicBool,
    done: Mutex<Vec<usize>>,
}

fn main() {
    let pool = Arc::new(Pool::default());
    let worker = thread::spawn({
        let pool = Arc::clone(&pool);
        move || {
            pool.sleeping.store(true, Ordering::SeqCst);
            while pool.jobs.load(Ordering::Acquire) == 0 {
                thread::park();
            }
            pool.done.lock().unwrap().push(1);
        }
    });
    pool.jobs.store(1, Ordering::Release); // STORE
    // FENCE
    if pool.sleeping.load(Ordering::Acquire) { // LOAD
        worker.thread().unpark();
    }
    worker.join().unwrap();
    println!("{:?}", pool.done.lock().unwrap());
}
