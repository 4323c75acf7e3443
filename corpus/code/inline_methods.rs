// rustc exports no inline function, whether it is written out or by a macro.
use std::sync::atomic::{AtomicBool, Ordering::*};

pub struct Signal {
    ready: AtomicBool,
    asleep: AtomicBool,
}

macro_rules! announce {
    ($name:ident, $own:ident, $other:ident) => {
        #[inline]
        pub fn $name(&self) -> bool {
            self.$own.store(true, SeqCst);
            !self.$other.load(SeqCst)
        }
    };
}

impl Signal {
    #[inline]
    pub fn post(&self) -> bool {
        self.ready.store(true, Release); // STORE
        // FENCE
        self.asleep.load(SeqCst) // LOAD
    }

    announce!(may_sleep, asleep, ready);
}
