use serde_json::json;

use super::*;
use crate::check::{Settings, check};
use crate::formats::Format;
use crate::lints::finding::{Locator, Witness};
use crate::source::{Source, Sources};

const STORE_BUFFERING: &str = "var x, y, n;
thread left { local r, i;
  x := 1;
  r := y;
}
thread right { local r;
  y := 1;
  fence;
  r := x;
}";

fn with_witness<T>(text: &str, draw: impl Fn(&Sources, &Witness) -> T) -> T {
    let source = Source::from_text("test.tso", text);
    let program = Format::Tso.parse(&source).unwrap();
    let hazards = check(&program, Settings::default()).hazards;
    let witness = hazards.iter().find_map(|hazard| hazard.witness.as_ref()).unwrap();
    draw(&Sources::new(&|_| None).with(source), &Witness::of(&Locator::new(&program), witness))
}

#[test]
fn the_timeline_has_a_column_for_each_thread() {
    let expected = "  \
  left                     right
* store x = 1 (buffered)                3 | x := 1;
* load y = 0                            4 | r := y;
*                          store y = 1  7 | y := 1;
                           fence        8 | fence;
*                          load x = 0   9 | r := x;
  x = 1 leaves the buffer
";
    assert_eq!(with_witness(STORE_BUFFERING, timeline), expected);
}

#[test]
fn a_long_run_keeps_its_cycle_and_its_flush() {
    let text =
        STORE_BUFFERING.replace("x := 1;", "while (i < 500) { i := i + 1; n := i; } x := 1;");
    let timeline = with_witness(&text, timeline);
    assert!(timeline.lines().count() < 20 && timeline.contains("more steps"), "{timeline}");
    assert_eq!(timeline.lines().filter(|line| line.starts_with('*')).count(), 4);
    assert!(timeline.ends_with("x = 1 leaves the buffer\n"));
}

#[test]
fn the_json_cycle_points_into_the_events() {
    let witness = with_witness(STORE_BUFFERING, |_, it| json!(json(it)));
    let first = json!({
        "thread": "left", "tid": 0, "action": "buffer", "cell": "x", "value": 1,
        "path": "test.tso", "line": 3,
    });
    assert_eq!(witness["events"][0], first);
    assert_eq!(witness["cycle"][3], json!({"from": 4, "to": 0, "edge": "fr"}));
}

#[test]
fn the_graph_closes_the_cycle() {
    let graph = with_witness(STORE_BUFFERING, |_, witness| dot(witness));
    for edge in ["e0 -> e1 [label=\"po\", color=red", "e1 -> e2 [label=\"fr\"", "e4 -> e0"] {
        assert!(graph.contains(edge), "{graph}");
    }
}
