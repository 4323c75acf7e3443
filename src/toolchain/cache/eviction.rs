//! Keeps the cache within its size, by removing what was used longest ago.

use std::fs::{self, File};
use std::path::Path;
use std::time::{Duration, SystemTime};
use std::{cmp, env};

use crate::sorted::Sort;

const LIMIT_VARIABLE: &str = "FENCELINT_CACHE_MB";
const DEFAULT_MEGABYTES: u64 = 2048;
/// An entry that was used this recently stays, as another run may be about to read it.
const IN_USE: Duration = Duration::from_secs(30 * 60);

pub fn size_limit() -> u64 {
    let named = env::var(LIMIT_VARIABLE).ok().and_then(|text| text.parse().ok());
    named.unwrap_or(DEFAULT_MEGABYTES).saturating_mul(1 << 20)
}

pub fn mark_used(entry: &Path) {
    // A cache that is only readable still serves.
    let _ = File::open(entry).and_then(|file| file.set_modified(SystemTime::now()));
}

pub fn trim(folder: &Path, limit: u64) {
    let mut entries = Vec::new();
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        let name = entry.file_name();
        let is_marker = name == "CACHEDIR.TAG" || name == ".gitignore";
        if let Some(metadata) = entry.metadata().ok().filter(|it| it.is_file() && !is_marker) {
            entries.extend(metadata.modified().map(|used| (used, metadata.len(), name)));
        }
    }
    entries.order_by_key(|&(used, ..)| cmp::Reverse(used));
    let mut total = 0;
    for (used, length, name) in entries {
        total += length;
        if total > limit && used.elapsed().is_ok_and(|age| age > IN_USE) {
            // Another run may have been quicker.
            let _ = fs::remove_file(folder.join(name));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_entries_used_longest_ago_go_first() {
        let folder = tempfile::tempdir().unwrap();
        for (name, hours) in [("in use", 0), ("new", 1), ("old", 2), ("used again", 3)] {
            let file = File::create(folder.path().join(name)).unwrap();
            file.set_len(10).unwrap();
            file.set_modified(SystemTime::now() - Duration::from_secs(hours * 3600)).unwrap();
        }
        mark_used(&folder.path().join("used again"));
        let left_within = |limit| {
            trim(folder.path(), limit);
            let entries = fs::read_dir(folder.path()).unwrap();
            let mut names: Vec<_> = entries.map(|entry| entry.unwrap().file_name()).collect();
            names.sort();
            names
        };
        assert_eq!(left_within(30), ["in use", "new", "used again"]);
        assert_eq!(left_within(0), ["in use", "used again"]);
    }
}
