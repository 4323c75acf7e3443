//! From the paths on the command line to files and programs, each with its configuration.

// Data flows down this list.
mod project;

mod walk;

mod build;

mod analysis;

use std::path::PathBuf;
use std::sync::Arc;

pub use build::{Build, Compiled, Scope};
use project::Projects;
pub use project::{Project, ProjectArgs};
pub use walk::{Input, Kind};

use super::fault;
use super::workers::Workers;
use crate::report::Failure;

const TINY_FILE_BYTES: u64 = 16 << 10;

/// The files that a command is to work on.
pub struct Selection {
    pub inputs: Vec<Input>,
    projects: Arc<Projects>,
}

impl Selection {
    /// With `skip_unrelated`, a named file that is excluded or is no program is passed over.
    pub fn of(paths: &[PathBuf], args: ProjectArgs, skip_unrelated: bool) -> Self {
        let projects = Arc::new(Projects::new(args));
        Self { inputs: walk::inputs(paths, &projects, skip_unrelated), projects }
    }

    /// The part of it that needs a compiler.
    pub fn build<'a>(&'a self, scope: Scope, workers: &'a Workers) -> Build<'a> {
        Build::new(&self.inputs, scope, &self.projects, workers)
    }

    /// One of its inputs as a program of its own.
    pub fn build_alone<'a>(&'a self, input: &Input, workers: &'a Workers) -> Build<'a> {
        Build::new(std::slice::from_ref(input), Scope::Named, &self.projects, workers)
    }

    /// Runs `work` on a stack that is deep enough, and with as many threads as are of use.
    pub fn with_workers<T: Send>(
        &self,
        shows_progress: bool,
        work: impl FnOnce(&Workers) -> Result<T, Failure> + Send,
    ) -> Result<T, Failure> {
        let jobs = self.projects.args.input.jobs;
        let [Input { path, kind: Kind::Text(_), .. }] = &self.inputs[..] else {
            return fault::on_large_stack(|| work(&Workers::start(jobs, shows_progress)?));
        };
        // One small file cannot recurse deeply, and costs less to check than a thread to start.
        if cfg!(unix) && path.metadata().is_ok_and(|metadata| metadata.len() <= TINY_FILE_BYTES) {
            work(&Workers::none())
        } else {
            fault::on_large_stack(|| work(&Workers::none()))
        }
    }
}
