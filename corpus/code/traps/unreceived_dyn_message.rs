// Only the channel ever drops the `dyn` message, whose destructor lacks the fence.
// no witness
use std::sync::atomic::{Ordering::*, *};
use std::sync::mpsc::channel;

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
    let other = std::thread::spawn(|| {
        Y.store(true, SeqCst);
        X.load(SeqCst)
    });
    let (sender, receiver) = channel::<Box<dyn Send>>();
    std::mem::forget(sender.send(Box::new(Ticket)));
    drop(receiver);
    assert!(other.join().unwrap() || SEEN.load(SeqCst));
}
