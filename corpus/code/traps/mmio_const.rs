// Cells at fixed addresses have a peer.
use std::sync::atomic::{Ordering::*, *};

const TAIL: *mut u32 = 0x7000_0000 as *mut u32;
const FLAGS: *const u32 = 0x7000_0040 as *const u32;
pub unsafe fn submit(n: u32) -> bool {
    TAIL.write_volatile(n); // STORE
    FLAGS.read_volatile() != 0 // LOAD
}
