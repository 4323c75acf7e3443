//! Analysts' rules and the `facts` command, through the binary.

pub mod common;

use common::{BUGGY, Output, Scratch};

const EXAMPLES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/rules/examples");

const EVERY_STORE: &str = r#"/// Reports every store.
@lint(id = "every-store", level = "error", message = "a store to `{cell}`")
struct Found(store: StepId, cell: CellId);
Found(store, cell) <- Stores(store, cell);
"#;

/// The lines at which a rule is reported.
fn lines_of(rule: &str, output: &Output) -> Vec<u64> {
    let findings = output.findings();
    let ours = findings.iter().filter(|finding| finding["rule"] == rule);
    ours.map(|finding| finding["location"]["line"].as_u64().unwrap()).collect()
}

/// Checks that an example fires on the lines marked `HERE`, and that it is silent on each twin
/// that one replacement makes.
#[track_caller]
fn example(rule: &str, file: &str, program: &str, twins: &[(&str, &str)]) {
    let run = |text: &str| {
        let output = Scratch::with(&[(file, text)]).check(&["--rules", EXAMPLES, file]);
        assert_ne!(output.code, 2, "{output:#?}");
        lines_of(rule, &output)
    };
    let marked = (1..).zip(program.lines()).filter(|(_, line)| line.ends_with("HERE"));
    assert_eq!(run(program), marked.map(|(number, _)| number).collect::<Vec<u64>>());
    for (old, new) in twins {
        assert!(program.contains(old), "{old}");
        assert_eq!(run(&program.replace(old, new)), [0; 0], "with `{new}`");
    }
}

#[test]
fn fence_in_wait_loop() {
    let program = "var ready, x;
        thread setter { ready := 1; }
        thread waiter {
          local r;
          do {
            fence; // HERE
            r := ready;
          } while (r == 0);
        }";
    let twins =
        [("do {\n            fence;", "fence; do {"), ("r := ready;", "r := ready; x := 1;")];
    example("fence-in-wait-loop", "a.tso", program, &twins);
}

#[test]
fn unlocked_store() {
    let program = "var held, count;
        procedure lock() { while (!cas(held, 0, 1)) skip; }
        thread adder * { lock(); count := count + 1; held := 0; }
        thread resetter {
          count := 0; // HERE
        }";
    let twins = [("count := 0;", "lock(); count := 0; held := 0;"), ("{ lock();", "{")];
    example("unlocked-store", "a.tso", program, &twins);
}

#[test]
fn pso_store_order() {
    let program = "var data, ready;
        thread writer {
          data := 1;
          ready := 1; // HERE
        }
        thread reader { local r, s; r := ready; s := data; }";
    let twins = [
        ("data := 1;", "data := 1; fence;"),
        ("r := ready; s := data;", "s := data; r := ready;"),
        ("}\n        thread reader {", ""),
    ];
    example("pso-store-order", "a.tso", program, &twins);
}

#[test]
fn no_way_on() {
    let program = "thread reader initial a
        transition a b read state 0
        transition b c check < state 1 # HERE
        transition b d check > state 1
        end
        thread writer initial a transition a b write 1 0 end";
    let twins = [("> state", ">= state"), ("write 1", "write 2"), ("transition b d", "#")];
    example("no-way-on", "a.txt", program, &twins);
}

#[test]
fn broken_chain() {
    let program = |before: &str, after: &str| {
        format!(
            "thread t initial r1
             transition r1 r2 read a 0
             transition r2 r3 read b 1 # {before}
             transition r4 r5 read c 0 # {after}
             end"
        )
    };
    example("dead-end", "a.txt", &program("HERE", ""), &[("r4", "r3")]);
    example("unreachable-state", "a.txt", &program("", "HERE"), &[("r4", "r3")]);
}

#[test]
fn unset_register() {
    let program = "thread t initial a
        transition a b read count 1
        transition b c write + cuont 1 1 # HERE
        end";
    example("unset-register", "a.txt", program, &[("cuont", "count")]);
}

#[test]
fn the_tutorial_works_as_written() {
    let page = include_str!("../docs/rules.md").replace("\r\n", "\n");
    let blocks = |language: &str| -> Vec<String> {
        let opening = format!("```{language}\n");
        page.split(&opening).skip(1).map(|rest| rest.split("```").next().unwrap().into()).collect()
    };
    let scratch =
        Scratch::with(&[("counters.tso", &blocks("tso")[0]), ("writers.dl", &blocks("dl")[0])]);
    for session in blocks("console") {
        let (command, shown) = session.split_once('\n').unwrap();
        let output = scratch.run(&command.split(' ').skip(2).collect::<Vec<_>>());
        assert!(!shown.is_empty() && output.stdout.starts_with(shown), "{}", output.stdout);
    }
    let explained = scratch.run(&["explain", "--rules", "writers.dl", "two-writers"]);
    assert!(explained.stdout.contains("Give each cell one owner"), "{explained:#?}");
}

#[test]
fn a_rule_adds_findings_and_leaves_the_verdict() {
    let hiding = "struct CriticalCycle(StepId, StepId); CriticalCycle(a, a) <- Read(a), Write(a);";
    let scratch = Scratch::with(&[
        ("bad.tso", BUGGY),
        ("good.tso", &common::fixed()),
        ("mine.dl", &format!("{EVERY_STORE}{hiding}")),
    ]);
    let output = scratch.check(&["--rules", "mine.dl", "bad.tso", "good.tso"]);
    assert_eq!(output.verdicts(), ["not-robust", "robust"]);
    assert_eq!(output.pairs(), [(4, 5), (9, 10)]);
    assert_eq!(lines_of("every-store", &output), [4, 9, 4, 9]);
    assert_eq!(scratch.check(&["--rules", "mine.dl", "good.tso"]).code, 1);
}

#[test]
fn a_rule_reads_the_results_of_the_core() {
    let rule = r#"@lint(id = "open", message = "m") struct Open(StepId);
                  Open(write) <- Write(write), !AtomicWrite(write);"#;
    let scratch =
        Scratch::with(&[("bad.tso", BUGGY), ("good.tso", &common::fixed()), ("r.dl", rule)]);
    assert_eq!(lines_of("open", &scratch.check(&["--rules", "r.dl", "bad.tso"])), [4, 9]);
    assert_eq!(scratch.check(&["--rules", "r.dl", "good.tso"]).code, 0);
}

#[test]
fn findings_reach_every_format_and_take_waivers() {
    let program =
        "var x, y;\nthread t {\n  x := 1; // fencelint: allow(every-store) known\n  y := 1;\n}";
    let scratch = Scratch::with(&[("a.tso", program), ("mine.dl", EVERY_STORE)]);
    for format in ["text", "json", "sarif", "github"] {
        let output = scratch.run(&["check", "--format", format, "--rules", "mine.dl", "a.tso"]);
        assert_eq!(output.code, 1, "{output:#?}");
        assert!(output.stdout.contains("every-store") && output.stdout.contains("a store to `y`"));
    }
    scratch.write("a.tso", program.replace("y := 1;", ""));
    assert_eq!(scratch.check(&["--rules", "mine.dl", "a.tso"]).code, 0);
}

#[test]
fn a_bad_rule_gets_an_error_at_its_place() {
    for (rule, place, cause) in [
        ("Found(s, c) <- Storse(s, c);", "mine.dl:5:16", "did you mean `Stores`?"),
        ("Found(s, c) <- Stores(s);", "mine.dl:5:16", "takes 2 arguments"),
        ("Found(s, c) <- Write(s);", "mine.dl:5:10", "unbound variable `c`"),
        ("Found(s, c) <- Stores(c, s);", "mine.dl:5:7", "`StepId` is needed"),
        ("Found(s, c) <- Loads(s, c), !Found(s, _);", "mine.dl:5:30", "negation through recursion"),
        ("AtomicWrite(s) <- Write(s);", "mine.dl:5:1", "is built in"),
    ] {
        let scratch =
            Scratch::with(&[("a.tso", BUGGY), ("mine.dl", &format!("{EVERY_STORE}{rule}"))]);
        for command in ["check", "facts"] {
            let output = scratch.run(&[command, "--rules", "mine.dl", "a.tso"]);
            assert_eq!(output.code, 2);
            assert!(output.stderr.contains(place) && output.stderr.contains(cause), "{output:#?}");
        }
    }
}

#[test]
fn a_runaway_rule_meets_its_limit_and_other_files_are_still_checked() {
    let counting = "struct N(i64);\nN(0);\nN(n + 1) <- N(n);\nFound(s, c) <- Loads(s, c), N(5);";
    let scratch = Scratch::with(&[
        ("loads.tso", BUGGY),
        ("stores.tso", "var x; thread t { x := 1; }"),
        ("mine.dl", &format!("{EVERY_STORE}{counting}")),
    ]);
    let output = scratch.run(&["check", "--rules", "mine.dl", "loads.tso", "stores.tso"]);
    let said = format!("{}{}", output.stdout, output.stderr);
    assert_eq!(output.code, 2);
    assert!(said.contains("mine.dl:7:1") && said.contains("derived tuples"), "{said}");
    assert!(said.contains("stores.tso:1"), "{said}");
}

#[test]
fn rule_files_may_be_saved_on_windows() {
    let scratch = Scratch::with(&[("a.tso", BUGGY), ("mine.dl", EVERY_STORE)]);
    let clean = scratch.check(&["--rules", "mine.dl", "a.tso"]);
    let text = format!(
        "\u{feff}{}",
        EVERY_STORE.replace("store to", "store \\\n  to").replace('\n', "\r\n")
    );
    for bytes in [text.encode_utf16().flat_map(u16::to_le_bytes).collect(), text.into_bytes()] {
        scratch.write("mine.dl", bytes);
        assert_eq!(scratch.check(&["--rules", "mine.dl", "a.tso"]), clean);
    }
}

#[test]
fn facts_shows_the_chosen_relations() {
    let scratch = Scratch::with(&[("a.tso", BUGGY), ("mine.dl", EVERY_STORE)]);
    let facts = |args: &[&str]| scratch.run(&[&["facts", "a.tso"], args].concat());
    assert!(facts(&[]).stdout.contains("\nCriticalCycle("));
    assert_eq!(facts(&["--relation", "ByValue"]).stdout, "ByValue(): 1 tuple\n");
    assert_eq!(
        facts(&["--relation", "ByValue", "--notion", "trace"]).stdout,
        "ByValue(): 0 tuples\n"
    );
    assert!(
        facts(&["--rules", "mine.dl"]).stdout.contains("Found(store: StepId, cell: CellId): 2")
    );

    let misspelt = facts(&["--relation", "Laods"]);
    assert_eq!(misspelt.code, 2);
    assert!(misspelt.stderr.contains("did you mean `Loads`?"), "{misspelt:#?}");
}

#[test]
fn facts_writes_files_for_souffle() {
    let scratch = Scratch::with(&[("a.tso", BUGGY)]);
    assert_eq!(scratch.run(&["facts", "--out-dir", "out/new", "a.tso"]).code, 0);
    assert_eq!(scratch.read("out/new/Thread.facts"), "0\tleft\n1\tright\n");
    assert_eq!(scratch.read("out/new/ByValue.facts"), "()\n");

    let declarations = scratch.read("out/new/declarations.dl");
    assert!(declarations.contains(".type ThreadId <: number\n"));
    assert!(
        declarations.contains(".decl Thread(thread1: ThreadId, name2: symbol)\n.input Thread\n")
    );
    for declaration in declarations.lines().filter_map(|line| line.strip_prefix(".decl ")) {
        let (name, columns) = declaration.split_once('(').unwrap();
        for row in scratch.read(format!("out/new/{name}.facts")).lines() {
            assert_eq!(row.split('\t').count(), columns.split(',').count(), "{name}");
        }
    }
    assert_eq!(scratch.run(&["facts", "--out-dir", "a.tso/out", "a.tso"]).code, 2);
}
