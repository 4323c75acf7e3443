//! Generates `docs/relations.md` from the declarations, and checks that it is current.

use std::path::Path;
use std::{env, fs};

use crate::lints::analyst::built_in::{declared_in, files};
use crate::lints::analyst::describe::from_text;

const REGENERATE: &str = "FENCELINT_UPDATE_DOCS=1 cargo test --lib analyst::tests::reference";

fn page() -> String {
    let mut page = format!(
        "# Relations

<!-- Generated from the declarations. To update: {REGENERATE} -->

Every [rule file](rules.md) can read these relations without declaring them, and `fencelint facts \
FILE` prints them. A program is a set of threads, each a graph of *points* joined by *steps*.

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
            let mark = if from_text(&relation.name).is_some() { " °" } else { "" };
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
