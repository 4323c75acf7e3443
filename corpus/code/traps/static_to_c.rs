// C can store the private fields of a static that it is given.
use std::sync::atomic::{Ordering::*, *};

#[repr(C)]
struct Ring {
    tail: AtomicU32,
    need_wakeup: AtomicU32,
}
static RING: Ring = Ring { tail: AtomicU32::new(0), need_wakeup: AtomicU32::new(0) };
unsafe extern "C" {
    fn driver_attach(ring: *const u8);
}
pub fn attach() {
    unsafe { driver_attach(&raw const RING as *const u8) }
}
pub fn submit(tail: u32) -> bool {
    RING.tail.store(tail, Release); // STORE
    // FENCE
    RING.need_wakeup.load(Acquire) != 0 // LOAD
}
