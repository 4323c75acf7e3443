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

/// Tests the example rules on those of their samples that have one of the extensions.
fn test_examples(extensions: &[&str]) -> Output {
    let samples = std::fs::read_dir(format!("{EXAMPLES}/samples")).unwrap();
    let samples = samples.map(|entry| entry.unwrap().path().to_str().unwrap().to_owned());
    let mut args = vec!["test".to_owned(), format!("--rules={EXAMPLES}")];
    args.extend(samples.filter(|path| extensions.iter().any(|it| path.ends_with(it))));
    Scratch::default().run(&args)
}

#[test]
fn the_examples_pass_on_models() {
    let output = test_examples(&[".tso", ".txt"]);
    assert!(output.code == 0 && output.stdout.ends_with("6 passed, 0 failed\n"), "{output:#?}");
}

#[test]
fn the_examples_pass_on_rust() {
    let output = test_examples(&[".rs"]);
    assert!(output.code == 0 && output.stdout.ends_with("2 passed, 0 failed\n"), "{output:#?}");
}

#[test]
#[ignore = "needs clang"]
fn the_examples_pass_on_c_and_cpp() {
    let output = test_examples(&[".c", ".cpp"]);
    assert!(output.code == 0 && output.stdout.ends_with("3 passed, 0 failed\n"), "{output:#?}");
}

#[test]
fn a_test_tells_missing_and_unexpected_findings() {
    let sample = "var x, y;\nthread t {\n  x := 1; // ruleid: every-store\n  skip;\n}";
    let scratch = Scratch::with(&[
        ("lints/mine.dl", EVERY_STORE),
        ("lints/a.tso", sample),
        ("lints/unmarked.tso", BUGGY),
    ]);
    let passing = scratch.run(&["test", "lints"]);
    assert_eq!((passing.code, &*passing.stderr), (0, ""));
    assert!(passing.stdout.ends_with("a.tso: ok, 1 finding\n1 passed, 0 failed\n"), "{passing:#?}");

    scratch.write("b.tso", sample.replace("skip", "y := 1").replace("x := 1", "skip"));
    let failing = scratch.run(&["test", "lints/mine.dl", "b.tso"]);
    assert_eq!(failing.code, 1);
    assert_eq!(
        failing.stdout,
        "b.tso:3: missing every-store\nb.tso:4: unexpected every-store: a store to `y`\n\
         0 passed, 1 failed\n"
    );
}

#[test]
fn a_sample_is_held_only_to_the_rules_that_it_names() {
    let scratch = Scratch::with(&[
        ("mine.dl", EVERY_STORE),
        ("fixed.tso", &format!("// ok: store-load\n{}", common::fixed())),
        ("buggy.tso", &format!("// ok: store-load\n{BUGGY}")),
    ]);
    let output = scratch.run(&["test", "mine.dl", "fixed.tso"]);
    assert!(output.code == 0 && output.stderr.contains("no sample has a mark for `every-store`"));
    assert_eq!(scratch.run(&["test", "buggy.tso"]).code, 1);
}

#[test]
fn a_test_that_could_pass_by_mistake_is_an_error() {
    let scratch = Scratch::with(&[
        ("mine.dl", EVERY_STORE),
        ("unmarked.tso", BUGGY),
        ("typo.tso", "var x;\nthread t { x := 1; } // ruleid: every_store"),
        ("broken.tso", "thread t { x := } // ok: every-store"),
    ]);
    for (sample, said) in [
        ("mine.dl", "found no sample"),
        ("unmarked.tso", "has no mark"),
        ("typo.tso", "did you mean `every-store`?"),
        ("broken.tso", "broken.tso:1"),
        ("absent.tso", "cannot be read"),
    ] {
        let output = scratch.run(&["test", "mine.dl", sample]);
        assert!(output.code == 2 && output.stderr.contains(said), "{output:#?}");
    }
}

#[test]
#[ignore = "needs clang"]
fn updates_keep_the_ordering_that_the_source_wrote() {
    let code = "#include <stdatomic.h>
        atomic_int refs;
        int put(void) { return atomic_fetch_sub_explicit(&refs, 1, memory_order_relaxed); }
        int get(memory_order order) { return atomic_load_explicit(&refs, order); }";
    let scratch = Scratch::with(&[("a.c", code)]);
    let facts = |relation| scratch.run(&["facts", "--relation", relation, "a.c"]).stdout;
    let of_line = |text: String, line: &str| -> Vec<String> {
        let rows = text.lines().filter(|row| row.contains(line));
        let mut orderings: Vec<_> = rows.map(|row| row.split('"').nth(1).unwrap().into()).collect();
        orderings.dedup();
        orderings
    };
    assert_eq!(of_line(facts("Ordering"), "line 3"), ["relaxed"]);
    assert_eq!(of_line(facts("Store"), "line 3"), ["relaxed"]);
    assert_eq!(of_line(facts("Load"), "line 4"), ["variable"]);
}

#[test]
#[ignore = "needs clang"]
fn the_source_has_functions_calls_and_dependencies() {
    let code = "void unseen(int); int table[8], chosen; int *volatile current;
        static int helper(void) { return table[chosen]; }
        int (*hook)(void) = helper;
        int api(void) {
            if (*current)
                unseen(helper());
            return hook();
        }";
    let rules = r#"struct Found(String);
        Found(name) <- Public(f), Defines(f, name), !Defines(f, "helper");
        Found("unseen") <- Call(c, "unseen"), !Callee(c, _), EventAt(c, "a.c", 6);
        Found("callee") <- Callee(c, f), Defines(f, "helper"), Begins(f, e), NextAcrossCalls(c, e);
        Found("exit") <- Returns(f, e), Defines(f, "helper"), NextAcrossCalls(e, c), Call(c, "unseen");
        Found("hook") <- PointerCall(c), MayCall(c, f), Defines(f, "helper");
        Found("index") <- IndexFrom(a, i), Load(a, t, _), Location(t, "table"), Load(i, _, "plain");
        Found("pointer") <- PointerFrom(a, p), Load(p, _, "volatile"), Branch(_, a);
        Found("wrong") <- Public(f), Defines(f, "helper");
        pub struct Marker(); Marker() <- Found(_);"#;
    let scratch = Scratch::with(&[("a.c", code), ("r.dl", rules)]);
    scratch.run(&["facts", "--rules", "r.dl", "--relation", "Found", "--out-dir", "out", "a.c"]);
    let found = scratch.read("out/Found.facts");
    let mut found: Vec<_> = found.lines().collect();
    found.sort_unstable();
    assert_eq!(found, ["api", "callee", "exit", "hook", "index", "pointer", "unseen"]);
}

#[test]
#[ignore = "needs clang"]
fn a_code_base_that_is_too_large_to_inline_has_all_its_events() {
    let doubling =
        (1..400).map(|n| format!("static void f{n}(void) {{ f{0}(); f{0}(); }}\n", n - 1));
    let code = format!(
        "#include <pthread.h>\n#include <unistd.h>\nstatic void f0(void) {{ sleep(1); }}\n{}\
         void api(pthread_mutex_t *m) {{ f399(); pthread_mutex_lock(m); f399(); }}",
        doubling.collect::<String>()
    );
    let output = Scratch::with(&[("a.c", &code)]).check(&["--rules", EXAMPLES, "a.c"]);
    assert_eq!(output.verdicts(), ["robust"]);
    assert_eq!(output.findings().len(), 1, "{output:#?}");
    assert_eq!(lines_of("sleep-under-lock", &output), [403]);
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
