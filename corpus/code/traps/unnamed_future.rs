// Other crates can poll this future, but cannot name its type.
use std::sync::atomic::{Ordering::*, *};

static WAITING: AtomicBool = AtomicBool::new(false);
static READY: AtomicBool = AtomicBool::new(false);
pub fn post() -> bool {
    READY.store(true, SeqCst);
    WAITING.load(SeqCst)
}
pub fn wait<T>(value: T) -> private::Wait<T> {
    private::Wait(value)
}
mod private {
    use super::*;
    use std::task::{Context, Poll};
    pub struct Wait<T>(pub T);
    impl<T> std::future::Future for Wait<T> {
        type Output = ();
        fn poll(self: std::pin::Pin<&mut Self>, _: &mut Context) -> Poll<()> {
            WAITING.store(true, Release); // STORE
            // FENCE
            if READY.load(SeqCst) { Poll::Ready(()) } else { Poll::Pending } // LOAD
        }
    }
}
