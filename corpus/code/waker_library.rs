// Two handles to one channel. The sender takes the mutex only if the receiver says that it waits.
// flags: --one-thread Receiver::receive
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering};
use std::sync::{Arc, Condvar, Mutex};

#[derive(Default)]
struct Shared {
    message: AtomicU32,
    waiting: AtomicBool,
    mutex: Mutex<()>,
    arrived: Condvar,
}

#[derive(Clone)]
pub struct Sender(Arc<Shared>);
pub struct Receiver(Arc<Shared>);

pub fn channel() -> (Sender, Receiver) {
    let shared = Arc::new(Shared::default());
    (Sender(shared.clone()), Receiver(shared))
}

impl Sender {
    pub fn send(&self, message: u32) {
        self.0.message.store(message, Ordering::Release); // STORE
        // FENCE
        if self.0.waiting.load(Ordering::SeqCst) { // LOAD
            let _guard = self.0.mutex.lock().unwrap();
            self.0.arrived.notify_one();
        }
    }
}

impl Receiver {
    pub fn receive(&mut self) -> u32 {
        let mut guard = self.0.mutex.lock().unwrap();
        self.0.waiting.store(true, Ordering::SeqCst);
        while self.0.message.load(Ordering::SeqCst) == 0 {
            guard = self.0.arrived.wait(guard).unwrap();
        }
        self.0.waiting.store(false, Ordering::Relaxed);
        self.0.message.swap(0, Ordering::Acquire)
    }
}
