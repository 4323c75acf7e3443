//! Contains fencelint's own faults: a panic becomes a [`Failure`].

use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};

use crate::parallel;
use crate::report::Failure;

/// Readers bound their recursion, and this holds the deepest that they allow. Pages are mapped
/// only when they are touched, but every worker's stack counts against a cap on address space.
pub const STACK_SIZE: usize = 64 << 20;

thread_local! {
    static LAST_PANIC: Cell<Option<String>> = const { Cell::new(None) };
}

/// From now on, a panic prints nothing and is told by the failure that [`catch`] makes of it.
pub fn capture_panics() {
    panic::set_hook(Box::new(|panic| LAST_PANIC.set(Some(panic.to_string().replace('\n', " ")))));
}

/// Runs `work` on a stack of [`STACK_SIZE`], with panics caught.
pub fn on_large_stack<T: Send>(
    work: impl FnOnce() -> Result<T, Failure> + Send,
) -> Result<T, Failure> {
    parallel::on_stack(STACK_SIZE, || catch(work))
        .map_err(|error| Failure::new(format!("cannot start a thread: {error}")))?
}

/// Runs `work`, and turns a panic into a failure.
pub fn catch<T>(work: impl FnOnce() -> Result<T, Failure>) -> Result<T, Failure> {
    panic::catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|_| Err(internal_error()))
}

fn internal_error() -> Failure {
    let cause = LAST_PANIC.take().unwrap_or_else(|| "panicked".to_owned());
    Failure::new(format!("internal error: {cause}"))
        .with_help("this is a bug in fencelint; please report it together with the input")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_becomes_a_failure() {
        let failure = catch::<()>(|| panic!("broken invariant")).unwrap_err();
        assert!(failure.message.starts_with("internal error"));
    }
}
