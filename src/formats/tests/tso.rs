use crate::formats::Format::Tso;
use crate::judge::{Model, reach};
use crate::program::{Copies, Op};

/// Checks that a thread with this body gets to its end, and that the claim holds there.
fn ends_with(declarations: &str, body: &str, claim: &str) {
    let text = format!(
        "var x, y = 5, a[] = {{1, 2, 7: 3}}; {declarations}
         thread t {{ local r, s; {body}\nassert {claim};\nassert false; }}"
    );
    let program = Tso.program(&text);
    let failed = reach(&program, Model::Sc, 1, 10_000).failed_asserts;
    let lines: Vec<_> = failed.iter().map(|&step| program.steps[step].origin.span.line).collect();
    assert_eq!(lines, [text.lines().count() as u32], "{text}");
}

#[test]
fn operators_follow_c() {
    let claims = [
        "1 + 2 * 3 == 7 && 7 - 2 - 1 == 4 && -7 / 2 == -3 && -7 % 2 == -1",
        "(y & 4 | 2 ^ 3) == 5 && 1 << y == 32 && ~y == -6 && -y == 0 - 5",
        "(y ? 1 : 0 ? 2 : 3) == 1 && !x == 1 && 0x1_0 == 16",
        "y ≥ 5 ∧ y ≤ 5 ∧ (x ≠ 0 ∨ ¬x)",
        "u8(y - 6) == 255 && i8(y + 123) == -128",
        "a[0] == 1 && a[1] == 2 && a[7] == 3 && a[-1] == 0 && -9223372036854775808 < 0",
    ];
    for claim in claims {
        ends_with("", "", claim);
    }
}

#[test]
fn effects_happen_left_to_right_with_short_circuit() {
    ends_with("", "r = fetch_add(x, 1) * 10 + fetch_add(x, 1);", "r == 1 && x == 2");
    ends_with("", "r := x && xchg(y, 0); s := y || xchg(y, 0);", "r == 0 && s == 1 && y == 5");
    ends_with("", "r := x ? xchg(y, 0) : a[fetch_add(x, 1)];", "r == 1 && y == 5 && x == 1");
    ends_with("", "a[fetch_add(x, 1)] := x + 8;", "a[0] == 9");
    ends_with("", "r := 2; r := xchg(y, r + 1);", "r == 5 && y == 3");
    ends_with("", "r := cas(y, 4, 9); s := cas(y, 5, r + 7);", "!r && s && y == 7");
    ends_with("", "if (cas(y, 5, 6) == 0) r := 1; cas(y, 6, 8);", "r == 0 && y == 8");
}

#[test]
fn control_flow() {
    ends_with("", "while (true) { r := r + 1; if (r < 3) continue; break; }", "r == 3");
    ends_with("", "do { r := r + 1; if (r) continue; s := 1; } while (r < 2);", "r == 2 && !s");
    ends_with("", "if (x) r := 1; else if (y) if (x) r := 2; else r := 3;", "r == 3");
    ends_with("", "L: r := r + 1; if (r < 4) goto L;", "r == 4");
    ends_with(
        "",
        "goto In; atomic { r := 1; In: s := xchg(x, 1); goto Out; } r := 2; Out:",
        "x && !r",
    );
    ends_with("", "either { assume x; r := 1; } or { r := 2; }", "r == 2");
    ends_with("", "havoc(r, r == a[1]); havoc(s, y, s == 1);", "r == 2 && s == 1");
}

#[test]
fn calls_pass_values_and_start_with_fresh_locals() {
    let count = "procedure count() { local n; n := n + 1; return n; }";
    ends_with(count, "r := count() + count(); while (s < 2) s := s + count();", "r == 2 && s == 2");
    let minus = "procedure minus(var p, q) { p := p - q; return p; }";
    ends_with(minus, "r := 9; s := minus(r, minus(3, 1)); r := minus(1, r);", "s == 7 && r == -8");
    ends_with(
        "procedure f(p) { if (p) return 4; }",
        "r := 1; r := f(x); s := f(r + 1);",
        "!r && s == 4",
    );
}

#[test]
fn without_threads_each_procedure_is_one() {
    let program =
        Tso.program("var items; procedure put(var v) { items[v] := 1; } procedure get() {}");
    assert!(program.threads.iter().map(|thread| thread.copies).eq([Copies::ONE; 2]));
    assert!(matches!(program.steps[0].op, Op::Choose { .. }) && !program.regions[0].scalar);
}

#[test]
fn a_wait_loop_takes_no_step_that_it_does_not_need() {
    let steps = |body| Tso.program(&format!("var x; thread t {{ {body} }}")).steps.len();
    assert_eq!(steps("while (x == 0) skip;"), 3);
    assert_eq!(steps("while (!cas(x, 0, 1)) {}"), 7);
}

#[test]
fn an_inlined_read_knows_its_spelling_and_its_callers() {
    let text =
        "var flag[];\nprocedure peek() { return 1 + flag[1 - tid]; }\nthread t 2 { peek(); }";
    let program = Tso.program(text);
    let read = program.steps.position(|step| step.op.is_read()).unwrap();
    assert_eq!(&text[program.steps[read].origin.span.bytes().unwrap()], "flag[1 - tid]");
    assert_eq!(program.accessed_name(read).unwrap(), "flag[1 - tid]");
    let detail = program.detail(read).unwrap();
    assert_eq!(detail.function.map(|it| program.name(it)), Some("peek"));
    assert!(detail.callers.iter().map(|frame| frame.span.line).eq([3]));
}

#[test]
fn bad_input_is_refused() {
    Tso.refuses(&[
        ("var x;", "declares no thread"),
        ("thread t {\n  x := 1;\n}", "line 2: `x` is not declared"),
        ("procedure unused() {\n  x := 1;\n}\nthread t {}", "line 2: `x` is not declared"),
        ("var x;\nthread t {\n  x := 1\n  x := 2;\n}", "line 3: expected `;`"),
        ("thread t {\n  skip;\nthread u {}", "line 1: this `{` is never closed"),
        ("thread t {} /* open", "never closed"),
        (
            "procedure f() { g(); }\nprocedure g() { f(); }",
            "line 2: recursion is not supported: `f` calls `g` calls `f`",
        ),
        ("procedure f(p) {} thread t { f(); }", "`f` takes 1 argument, not 0"),
        ("procedure f() {} thread t { local r; r := f(); }", "`f` returns no value"),
        ("var x, x;", "`x` is declared twice"),
        ("var a[]; thread t { a := 1; }", "`a` is an array"),
        ("var x; thread t { x := 1; x[0] := 1; }", "`x` is no array"),
        ("thread t { local r; xchg(r, 1); }", "`r` is a local"),
        ("thread t { tid := 1; }", "`tid` is no local"),
        ("var x, y; thread t { local r; havoc(r, x < y); }", "only one shared cell"),
        ("thread t { goto L; }", "no label `L`"),
        ("thread t { break; }", "in no loop"),
        ("thread t regs r init l9 begin l0: skip; goto l1; end", "no label `l9`"),
        ("thread t 1000001 {}", "from 1 to 1000000 copies"),
        ("var x = 9223372036854775808;", "no signed 64-bit integer"),
    ]);
}

#[test]
fn oversized_input_is_refused() {
    // An unoptimised build needs more than a test thread's 2 MiB to reach the limits.
    let thread = std::thread::Builder::new().stack_size(4 << 20).spawn(refuse_oversized_input);
    thread.unwrap().join().unwrap();
}

fn refuse_oversized_input() {
    let thread = |body: String| format!("var x; thread t {{ {body} }}");
    let calls = |levels, body: fn(usize) -> String| {
        let chain = (1..=levels).map(|n| format!("procedure p{n}() {{ {} }}", body(n - 1)));
        format!(
            "procedure p0() {{ x := 1; }} {} {}",
            chain.collect::<String>(),
            thread(format!("p{levels}();"))
        )
    };
    let many = 100_000;
    Tso.refuses(&[
        (&thread("{".repeat(many)), "nested more than 120"),
        (&thread("if (x) ".repeat(many)), "nested more than 120"),
        (&thread(format!("x := {}", "(".repeat(many))), "nested more than 250"),
        (&thread(format!("x := {}", "x[".repeat(many))), "nested more than 250"),
        (&thread(format!("x := {}1;", "!-".repeat(many))), "nested more than 250"),
        (&thread(format!("x := {}1;", "x + ".repeat(many))), "nested more than 250"),
        (&calls(40, |n| format!("p{n}(); p{n}();")), "adds over 2000000 operations"),
        (&calls(1000, |n| format!("p{n}();")), "over 400 levels deep"),
    ]);
    Tso.program(&thread(format!("x := {}1;", "x + ".repeat(240))));
    Tso.program(&thread(format!("{} skip;", "if (x) skip; else ".repeat(2000))));
}

#[test]
fn fences_keep_the_layout_and_add_braces() {
    let text = "var x, y;
thread t {
\tx := 1; // raise
\twhile (y) {
\t\tx := 2; // again
\t}
\twhile (y) x := 3;
}";
    let fenced = "var x, y;
thread t {
\tx := 1; // raise
\tfence;
\twhile (y) {
\t\tfence;
\t\tx := 2; // again
\t\tfence;
\t}
\tfence;
\twhile (y) { fence; x := 3; fence; }
}";
    assert_eq!(Tso.fenced_on_lines(text, &[4, 5, 7]), fenced);
}
