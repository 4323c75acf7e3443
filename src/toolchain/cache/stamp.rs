//! Tells whether a file or folder has changed, without reading it.

use std::fs;
use std::path::Path;
use std::time::{Duration, SystemTime};

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Stamp {
    length: u64,
    modified: SystemTime,
    /// The time of the inode's last change, which no program can set back.
    changed: (i64, i64),
}

impl Stamp {
    /// `None` if nothing is there.
    pub fn of(path: &Path) -> Option<Self> {
        let metadata = fs::metadata(path).ok()?;
        #[cfg(unix)]
        let changed = {
            use std::os::unix::fs::MetadataExt;
            (metadata.ctime(), metadata.ctime_nsec())
        };
        #[cfg(not(unix))]
        let changed = (0, 0);
        Some(Self { length: metadata.len(), modified: metadata.modified().ok()?, changed })
    }

    pub fn last_change(self) -> SystemTime {
        match (u64::try_from(self.changed.0), u32::try_from(self.changed.1)) {
            (Ok(seconds @ 1..), Ok(nanoseconds)) => {
                SystemTime::UNIX_EPOCH + Duration::new(seconds, nanoseconds)
            }
            _ => self.modified,
        }
    }
}
