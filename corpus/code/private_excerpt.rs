// Nothing is public, so every function counts.
use std::sync::atomic::{AtomicBool, Ordering::*};

fn try_enter(wants: &[AtomicBool; 2], me: usize) -> bool {
    wants[me].store(true, Release); // STORE
    // FENCE
    !wants[1 - me].load(SeqCst) // LOAD
}
