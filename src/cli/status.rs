//! The three exit codes.

use std::process::ExitCode;

use crate::report::Failure;

/// How a run ends. The greatest status of its files is the run's.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    /// Everything is robust, or every assert is proved.
    #[default]
    Clean,
    /// Anything less.
    Findings,
    /// Bad input, or a fault of fencelint's own.
    Failed,
}

impl Status {
    /// For a command that has no findings.
    pub fn after(failures: &[Failure]) -> Self {
        if failures.is_empty() { Self::Clean } else { Self::Failed }
    }

    pub fn code(self) -> u8 {
        match self {
            Self::Clean => 0,
            Self::Findings => 1,
            Self::Failed => 2,
        }
    }
}

impl From<Status> for ExitCode {
    fn from(status: Status) -> Self {
        Self::from(status.code())
    }
}
