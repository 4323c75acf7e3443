// A virtio-style request ring: the driver kicks the device only at the index that the device asked for.
// One thread alone calls Driver::submit, and one other thread alone calls Device::drain.
#![crate_name = "virtq_rearm"]
use std::ptr::{addr_of, addr_of_mut};
use std::sync::atomic::{fence, Ordering};

const SIZE: u16 = 8;

#[repr(C)]
pub struct Ring {
    offered: u16,
    kick_at: u16,
    requests: [u32; SIZE as usize],
}

// Both ends point to the same ring, which outlives them.
pub struct Driver { ring: *mut Ring, next: u16 }
pub struct Device { ring: *mut Ring, next: u16 }
unsafe impl Send for Driver {}
unsafe impl Send for Device {}

impl Driver {
    /// Returns whether the device needs a kick, or None if the ring is full.
    pub fn submit(&mut self, request: u32) -> Option<bool> {
        let (ring, at) = (self.ring, self.next);
        unsafe {
            if at.wrapping_sub(addr_of!((*ring).kick_at).read_volatile()) >= SIZE {
                return None;
            }
            fence(Ordering::Acquire);
            addr_of_mut!((*ring).requests[usize::from(at % SIZE)]).write_volatile(request);
            self.next = at.wrapping_add(1);
            fence(Ordering::Release);
            addr_of_mut!((*ring).offered).write_volatile(self.next);
            fence(Ordering::SeqCst);
            Some(addr_of!((*ring).kick_at).read_volatile() == at)
        }
    }
}

impl Device {
    #[inline(never)]
    fn ask_for_kick(&self) {
        fence(Ordering::Release);
        unsafe { addr_of_mut!((*self.ring).kick_at).write_volatile(self.next) };
        fence(Ordering::SeqCst);
    }

    /// Sums the waiting requests. The caller then sleeps until the next kick.
    pub fn drain(&mut self) -> u64 {
        let (ring, mut sum) = (self.ring, 0);
        loop {
            self.ask_for_kick();
            let offered = unsafe { addr_of!((*ring).offered).read_volatile() };
            if offered == self.next {
                return sum;
            }
            fence(Ordering::Acquire);
            while self.next != offered {
                let slot = usize::from(self.next % SIZE);
                sum += u64::from(unsafe { addr_of!((*ring).requests[slot]).read_volatile() });
                self.next = self.next.wrapping_add(1);
            }
        }
    }
}

// flags: --one-thread Driver::submit --one-thread Device::drain
