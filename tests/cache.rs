//! The cache of results changes no report.

pub mod common;

use std::fs;

use common::{RUST, Scratch};

/// Each is a file, and two texts of which an edit puts one in place of the other.
const EDITS: [(&str, &str, &str); 9] = [
    ("worker.c", "memory_order_release", "memory_order_seq_cst"),
    ("pool.h", "memory_order_seq_cst", "memory_order_relaxed"),
    ("worker.c", "int pool_may_sleep(", "\nint pool_may_sleep ("),
    ("worker.c", "work);\n", "work); // fencelint: allow(store-load) known\n"),
    ("submit.c", "return", "retrun"),
    ("fencelint.toml", "\"value\"", "\"trace\""),
    ("fencelint.toml", "one-thread = []", "one-thread = [[\"pool_submit\", \"pool_may_sleep\"]]"),
    ("fencelint.toml", "needless-fence = \"off\"", "needless-fence = \"note\""),
    ("fencelint.toml", "\"-DNONE\"", "\"-Dmemory_order_release=5\""),
];
const CONFIG: &str = "\
notion = \"value\"
one-thread = []
clang-flags = [\"-DNONE\"]
levels.needless-fence = \"off\"
";

#[test]
#[ignore = "needs clang"]
fn cached_and_fresh_reports_are_the_same_after_random_edits() {
    let scratch = Scratch::sample("library");
    scratch.write("fencelint.toml", CONFIG);
    let (mut random, mut reports) = (fastrand::Rng::with_seed(7), Vec::new());
    for _ in 0..30 {
        let (path, one, other) = EDITS[random.usize(..EDITS.len())];
        let (old, new) = if scratch.read(path).contains(one) { (one, other) } else { (other, one) };
        scratch.edit(path, old, new);
        let cached = scratch.check(&[]);
        assert_eq!(cached, scratch.check(&["--no-cache"]), "after `{old}` became `{new}`");
        reports.push(cached.stdout);
    }
    reports.dedup();
    assert!(reports.len() > 10, "the edits change too little");
}

#[test]
fn flags_and_rule_files_are_part_of_the_key() {
    let scratch = Scratch::with(&[("a.rs", RUST)]);
    let rules = concat!(env!("CARGO_MANIFEST_DIR"), "/rules/examples");
    for flags in [&[][..], &["--static-only"], &["--budget", "1"], &["--rules", rules], &[]] {
        assert_eq!(scratch.check(flags), scratch.check(&[flags, &["--no-cache"]].concat()));
    }
}

#[test]
fn a_damaged_result_is_ignored_and_no_cache_writes_none() {
    let scratch = Scratch::with(&[("a.rs", RUST)]);
    let fresh = scratch.check(&["--no-cache"]);
    assert_eq!(fs::read_dir(scratch.cache()).unwrap().count(), 0);
    assert_eq!(scratch.check(&[]), fresh);
    let entries: Vec<_> =
        fs::read_dir(scratch.cache().join("entries")).unwrap().flatten().collect();
    assert!(entries.len() > 3);
    for path in entries.iter().map(|entry| entry.path()).filter(|path| path.is_file()) {
        let bytes = fs::read(&path).unwrap();
        fs::write(&path, &bytes[..bytes.len() / 2]).unwrap();
    }
    assert_eq!(scratch.check(&[]), fresh);
}
