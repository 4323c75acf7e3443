//! Runs work on other threads. The threads' own code is compiled once, not for each caller.

use std::ops::Range;
use std::sync::{Mutex, PoisonError};
use std::{io, panic, thread};

/// Works on the global pool, and gives the results in the order of `items`.
pub fn map<'a, T: Sync, R: Send>(items: &'a [T], work: impl Fn(&'a T) -> R + Sync) -> Vec<R> {
    map_indices(items.len(), &|index| work(&items[index]))
}

/// The same for the numbers below `count`.
pub fn map_indices<R: Send>(count: usize, work: &(dyn Fn(usize) -> R + Sync)) -> Vec<R> {
    let slots: Vec<_> = (0..count).map(|_| Mutex::new(None)).collect();
    for_each(0..count, &|index| {
        let result = work(index);
        *slots[index].lock().unwrap_or_else(PoisonError::into_inner) = Some(result);
    });
    let result = |slot: Mutex<Option<R>>| slot.into_inner().ok().flatten().expect("it has run");
    slots.into_iter().map(result).collect()
}

/// One item may cost a million times what its neighbour does, so none are bundled.
fn for_each(indices: Range<usize>, work: &(dyn Fn(usize) + Sync)) {
    if indices.len() <= 1 {
        return indices.for_each(work);
    }
    let middle = indices.start.midpoint(indices.end);
    rayon_core::join(
        || for_each(indices.start..middle, work),
        || for_each(middle..indices.end, work),
    );
}

/// Waits for `work` on a thread with so large a stack, and passes its panic on.
pub fn on_stack<R: Send>(bytes: usize, work: impl FnOnce() -> R + Send) -> io::Result<R> {
    let mut result = None;
    run_on_stack(bytes, Box::new(|| result = Some(work())))?;
    Ok(result.expect("it has run"))
}

fn run_on_stack(bytes: usize, work: Box<dyn FnOnce() + Send + '_>) -> io::Result<()> {
    thread::scope(|scope| {
        let worker = thread::Builder::new().stack_size(bytes).spawn_scoped(scope, work)?;
        worker.join().map_err(|panic| panic::resume_unwind(panic))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn results_keep_the_order_of_the_items() {
        for count in [0, 1, 2, 7, 1000] {
            let items = Vec::from_iter(0..count);
            assert_eq!(map(&items, |item| item * 2), Vec::from_iter((0..2 * count).step_by(2)));
        }
    }

    #[test]
    fn a_panic_on_another_stack_reaches_the_caller() {
        assert_eq!(on_stack(1 << 20, || 7).unwrap(), 7);
        assert!(panic::catch_unwind(|| on_stack(1 << 20, || panic!("broken"))).is_err());
    }
}
