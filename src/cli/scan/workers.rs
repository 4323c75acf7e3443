//! The threads of a scan.

use std::io::{self, IsTerminal, Stderr};
use std::sync::{Mutex, MutexGuard};

use rayon::prelude::*;

use super::progress::Progress;
use crate::cli::fault::STACK_SIZE;
use crate::report::Failure;

pub struct Workers {
    parallel: bool,
    /// Only on a terminal.
    bar: Option<Mutex<Progress<Stderr>>>,
}

impl Workers {
    /// Works on the calling thread, which spares a run on one file the start of a pool.
    pub fn none() -> Self {
        Self { parallel: false, bar: None }
    }

    /// Starts the global pool, so that the toolchain's compilers keep to `jobs` too.
    pub fn start(jobs: Option<u16>, files: Option<usize>) -> Result<Self, Failure> {
        rayon::ThreadPoolBuilder::new()
            .num_threads(jobs.map_or(0, usize::from))
            .stack_size(STACK_SIZE)
            .use_current_thread()
            .build_global()
            .map_err(|error| Failure::new(format!("cannot start the worker threads: {error}")))?;
        let files = files.filter(|_| io::stderr().is_terminal());
        let bar = files.map(|files| Mutex::new(Progress::new(io::stderr(), files)));
        Ok(Self { parallel: true, bar })
    }

    /// The results in the order of `items`.
    pub fn map<T: Sync, R: Send>(&self, items: &[T], work: impl Fn(&T) -> R + Sync) -> Vec<R> {
        if self.parallel {
            // One file may cost a million times what its neighbour does, so none are bundled.
            items.par_iter().with_max_len(1).map(&work).collect()
        } else {
            items.iter().map(work).collect()
        }
    }

    /// Counts files as done.
    pub fn advance(&self, files: usize) {
        if let Some(mut bar) = self.bar() {
            bar.advance(files);
        }
    }

    /// Takes the bar off the screen while `print` runs.
    pub fn suspend<R>(&self, print: impl FnOnce() -> R) -> R {
        let mut bar = self.bar();
        if let Some(bar) = &mut bar {
            bar.clear();
        }
        print()
    }

    fn bar(&self) -> Option<MutexGuard<'_, Progress<Stderr>>> {
        self.bar.as_ref()?.lock().ok()
    }
}
