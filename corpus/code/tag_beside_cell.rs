// Testing the tag of an `Option` does not read the cell in it.
use std::cell::UnsafeCell;
use std::sync::atomic::{AtomicU32, Ordering::*};

struct Slot(Option<UnsafeCell<u32>>);
unsafe impl Sync for Slot {}
static SLOT: Slot = Slot(Some(UnsafeCell::new(0)));
static FLAG: AtomicU32 = AtomicU32::new(0);

pub fn look() -> bool {
    FLAG.store(1, Release);
    SLOT.0.as_ref().is_some()
}
pub fn fill() -> u32 {
    unsafe { SLOT.0.as_ref().unwrap().get().write_volatile(1) };
    std::sync::atomic::fence(SeqCst);
    FLAG.load(Acquire)
}
