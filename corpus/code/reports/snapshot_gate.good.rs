// Striped totals behind a gate: a snapshot closes it, waits for the updates under way, then reads every stripe.
// One thread alone calls Totals::snapshot; any thread may call Totals::try_add.
#![crate_name = "snapshot_gate"]
use std::cell::UnsafeCell;
use std::sync::atomic::{AtomicBool, Ordering};

const STRIPES: usize = 4;

struct Stripe {
    claimed: AtomicBool,
    updating: AtomicBool,
    total: UnsafeCell<u64>,
}

pub struct Totals {
    closed: AtomicBool,
    stripes: [Stripe; STRIPES],
}

unsafe impl Sync for Totals {}

impl Stripe {
    #[inline(never)]
    fn announce(&self) {
        self.updating.store(true, Ordering::SeqCst);
    }

    #[inline(never)]
    fn wait_until_idle(&self) {
        while self.updating.load(Ordering::SeqCst) {
            std::hint::spin_loop();
        }
    }
}

impl Totals {
    /// Fails if the stripe is in use or a snapshot is being taken.
    pub fn try_add(&self, key: usize, amount: u64) -> bool {
        let stripe = &self.stripes[key % STRIPES];
        if stripe.claimed.swap(true, Ordering::Acquire) {
            return false;
        }
        stripe.announce();
        let open = !self.closed.load(Ordering::SeqCst);
        if open {
            unsafe { *stripe.total.get() += amount };
        }
        stripe.updating.store(false, Ordering::Release);
        stripe.claimed.store(false, Ordering::Release);
        open
    }

    pub fn snapshot(&self) -> u64 {
        self.closed.store(true, Ordering::SeqCst);
        let mut sum = 0;
        for stripe in &self.stripes {
            stripe.wait_until_idle();
            sum += unsafe { *stripe.total.get() };
        }
        self.closed.store(false, Ordering::Release);
        sum
    }
}

// flags: --one-thread Totals::snapshot
