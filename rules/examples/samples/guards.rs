// Guards that end early or late, and orderings that are right.
// ok: relaxed-publish, mixed-access
use std::cell::UnsafeCell;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::*, fence};
use std::sync::{Arc, Mutex, RwLock};
use std::thread::sleep;
use std::time::Duration;

const PAUSE: Duration = Duration::from_millis(1);

pub struct Shared {
    count: Mutex<u32>,
    table: RwLock<Vec<u32>>,
    ready: AtomicBool,
    visits: AtomicUsize,
    value: UnsafeCell<u32>,
}
unsafe impl Sync for Shared {}

pub struct Handle(Arc<Shared>);

impl Handle {
    pub fn drops_its_guard(&self) {
        let mut count = self.0.count.lock().unwrap();
        *count += 1;
        drop(count);
        sleep(PAUSE);
    }

    pub fn guard_of_one_statement(&self) {
        *self.0.count.lock().unwrap() += 1;
        sleep(PAUSE);
    }

    pub fn reads_slowly(&self) {
        for _ in self.0.table.read().unwrap().iter() {
            sleep(PAUSE); // ruleid: sleep-under-lock
        }
        sleep(PAUSE);
    }

    pub fn publish(&self, value: u32) {
        unsafe { *self.0.value.get() = value };
        self.0.visits.fetch_add(1, Relaxed);
        fence(Release);
        self.0.ready.store(true, Relaxed);
    }

    pub fn wait(&self) -> u32 {
        while !self.0.ready.load(Relaxed) {} // ruleid: relaxed-consume
        unsafe { *self.0.value.get() }
    }

    pub fn wait_with_acquire(&self) -> u32 {
        while !self.0.ready.load(Acquire) {}
        unsafe { *self.0.value.get() }
    }
}

impl Shared {
    pub fn count_alone(&mut self) {
        *self.visits.get_mut() += 1;
    }
}
