// The load is in a `Display` implementation, which only the formatting machinery calls.
// no witness, since formatting may drain
use std::fmt;
use std::sync::atomic::{AtomicBool, Ordering};

static CLOSING: AtomicBool = AtomicBool::new(false);
static WORKER: Worker = Worker { busy: AtomicBool::new(false) };

struct Worker {
    busy: AtomicBool,
}

impl fmt::Display for Worker {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let busy = self.busy.load(Ordering::SeqCst); // LOAD
        write!(out, "busy: {busy}")
    }
}

fn main() {
    let worker = std::thread::spawn(|| {
        WORKER.busy.store(true, Ordering::SeqCst);
        CLOSING.load(Ordering::SeqCst)
    });
    CLOSING.store(true, Ordering::Release); // STORE
    // FENCE
    let report = format!("{} {}", 1, &WORKER);
    println!("{report} {:?}", worker.join().ok());
}
