//! Generates `docs/relations.md` from the declarations, and checks that it is current.

use std::path::Path;
use std::{env, fs};

use crate::lints::analyst::built_in::{declared_in, files};
use crate::lints::analyst::describe::from_text;
use crate::lints::analyst::source;

const REGENERATE: &str = "FENCELINT_UPDATE_DOCS=1 cargo test --lib analyst::tests::reference";

fn page() -> String {
    let mut page = format!(
        "# Relations

<!-- Generated from the declarations. To update: {REGENERATE} -->

Every [rule file](rules.md) can read these relations without declaring them, and `fencelint facts \
FILE` prints them. The first two tables are about C, C++ and Rust of any size. The others see a program \
as a set of threads, each a graph of *points* joined by *steps*. Compiled code must be inlined to \
get those, which suits only a small program, and keeps only the accesses that may race.

Relations marked ° come from the program's text alone. Reading any other runs an analysis of \
that program, which costs more than most checks.
"
    );
    for (path, text) in files() {
        page += &format!("\n## `{path}`\n\n");
        for line in text.lines().take_while(|line| !line.is_empty()) {
            page += line.trim_start_matches('/').trim_start();
            page.push('\n');
        }
        page += "\n| Relation | Meaning |\n|---|---|\n";
        for relation in declared_in(text) {
            let is_text = path == source::FILE.0 || from_text(&relation.name).is_some();
            let mark = if is_text { " °" } else { "" };
            let meaning = relation.doc.replace('\n', " ").replace('|', "\\|");
            page += &format!("| `{relation}`{mark} | {meaning} |\n");
        }
    }
    page
}

#[test]
fn the_reference_is_current() {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("docs/relations.md");
    if env::var_os("FENCELINT_UPDATE_DOCS").is_some() {
        fs::write(&path, page()).unwrap();
    }
    let stored = fs::read_to_string(&path).unwrap().replace("\r\n", "\n");
    assert!(stored == page(), "docs/relations.md is out of date; run `{REGENERATE}`");
}
