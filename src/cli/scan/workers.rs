//! The threads of a scan, and its progress bar.

use std::io::{self, IsTerminal};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use rayon::prelude::*;

use crate::cli::fault::STACK_SIZE;
use crate::report::Failure;

/// A scan that ends sooner shows no bar.
const PATIENCE: Duration = Duration::from_millis(400);

pub struct Workers {
    parallel: bool,
    /// Only on a terminal.
    bar: Option<ProgressBar>,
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
        let bar = files.filter(|_| io::stderr().is_terminal()).map(|files| {
            let style = ProgressStyle::with_template("{bar:30} {pos}/{len} files, {elapsed}");
            ProgressBar::with_draw_target(Some(files as u64), ProgressDrawTarget::hidden())
                .with_style(style.expect("the template is valid"))
        });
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
        if let Some(bar) = &self.bar {
            if bar.is_hidden() && bar.elapsed() > PATIENCE {
                bar.set_draw_target(ProgressDrawTarget::stderr());
            }
            bar.inc(files as u64);
        }
    }

    /// Takes the bar off the screen while `print` runs.
    pub fn suspend<R>(&self, print: impl FnOnce() -> R) -> R {
        match &self.bar {
            Some(bar) => bar.suspend(print),
            None => print(),
        }
    }
}

impl Drop for Workers {
    fn drop(&mut self) {
        if let Some(bar) = &self.bar {
            bar.finish_and_clear();
        }
    }
}
