// A returned Box<dyn Send> runs the handshake in its Drop.
use std::sync::atomic::{Ordering::*, *};

static X: AtomicBool = AtomicBool::new(false);
static Y: AtomicBool = AtomicBool::new(false);
pub fn other() -> bool {
    Y.store(true, SeqCst);
    X.load(SeqCst)
}
struct G(u8);
impl Drop for G {
    fn drop(&mut self) {
        if {
            X.store(true, Release); // STORE
            Y.load(Acquire) // LOAD
        } {
            println!("wake")
        }
    }
}
pub fn enter() -> Box<dyn Send> {
    Box::new(G(0))
}
