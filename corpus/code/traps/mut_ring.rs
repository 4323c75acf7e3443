// A ring in shared memory is used through &mut with volatile accesses.
use std::sync::atomic::{Ordering::*, *};

#[repr(C)]
pub struct Ring {
    pub avail: u16,
    pub flags: u16,
}
pub fn kick(r: &mut Ring, n: u16) -> bool {
    unsafe {
        std::ptr::write_volatile(&mut r.avail, n); // STORE
        fence(Release);
        std::ptr::read_volatile(&r.flags) == 0 // LOAD
    }
}
