// Only the runtime ever drops the thread's `dyn` result, whose destructor lacks the fence.
// no witness
use std::sync::atomic::{Ordering::*, *};

static X: AtomicBool = AtomicBool::new(false);
static Y: AtomicBool = AtomicBool::new(false);
static SEEN: AtomicBool = AtomicBool::new(false);
struct Ticket;
impl Drop for Ticket {
    fn drop(&mut self) {
        X.store(true, Release); // STORE
        SEEN.store(Y.load(Acquire), SeqCst); // LOAD
    }
}
fn main() {
    std::thread::spawn(|| Box::new(Ticket) as Box<dyn Send>);
    Y.store(true, SeqCst);
    println!("{} {}", X.load(SeqCst), SEEN.load(SeqCst));
}
