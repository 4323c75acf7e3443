//! The threads of a run, and its progress bar.

use std::io::{self, IsTerminal};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

use super::fault::STACK_SIZE;
use crate::parallel;
use crate::report::Failure;
use crate::toolchain::{Progress, Step};

const FRAME: Duration = Duration::from_millis(200);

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
    pub fn start(jobs: Option<u16>, shows_progress: bool) -> Result<Self, Failure> {
        rayon_core::ThreadPoolBuilder::new()
            .num_threads(jobs.map_or(0, usize::from))
            .stack_size(STACK_SIZE)
            .use_current_thread()
            .build_global()
            .map_err(|error| Failure::new(format!("cannot start the worker threads: {error}")))?;
        let bar = (shows_progress && io::stderr().is_terminal()).then(|| {
            let style = ProgressStyle::with_template("{msg:9} {bar:30} {pos}/{len}, {elapsed}");
            let bar = ProgressBar::new(0).with_style(style.expect("the template is valid"));
            bar.enable_steady_tick(FRAME);
            bar
        });
        Ok(Self { parallel: true, bar })
    }

    /// The results in the order of `items`.
    pub fn map<T: Sync, R: Send>(&self, items: &[T], work: impl Fn(&T) -> R + Sync) -> Vec<R> {
        let work: &(dyn Fn(&T) -> R + Sync) = &work;
        if self.parallel { parallel::map(items, work) } else { items.iter().map(work).collect() }
    }

    /// Starts the bar afresh, with this many steps known so far.
    pub fn begin(&self, stage: &'static str, steps: usize) {
        if let Some(bar) = &self.bar {
            bar.set_message(stage);
            bar.set_position(0);
            bar.set_length(steps as u64);
        }
    }

    pub fn advance(&self) {
        self.bar.iter().for_each(|bar| bar.inc(1));
    }

    /// For the toolchain to move.
    pub fn progress(&self) -> Progress {
        let Some(bar) = self.bar.clone() else { return Progress::default() };
        Progress::to(move |step| match step {
            Step::Planned(units) => bar.inc_length(units as u64),
            Step::Done => bar.inc(1),
        })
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
        self.bar.iter().for_each(ProgressBar::finish_and_clear);
    }
}
