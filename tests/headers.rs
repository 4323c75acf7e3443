//! A C or C++ library's inline functions and templates, through the binary and clang.

pub mod common;

use common::{Output, Scratch};

/// `enter` stores on line 4 and loads on line 5.
const GATE: &str = "\
#include <stdatomic.h>
struct gate { atomic_int busy, closed; };
static inline int enter(struct gate *g) {
    atomic_store_explicit(&g->busy, 1, memory_order_release);
    return !atomic_load(&g->closed);
}
";
const CLOSE: &str = "\
#include \"gate.h\"
int shut(struct gate *g) { atomic_store(&g->closed, 1); return !atomic_load(&g->busy); }
";
const PAIR: [(u64, u64); 1] = [(4, 5)];

/// A class whose method `head` has the pair on lines 4 and 5, and ends with `tail`.
fn class(template: &str, head: &str, tail: &str, members: &str) -> String {
    format!(
        "#include <atomic>
{template} Gate {{ std::atomic<int> busy{{0}}, closed{{0}}; public:
{head} {{
    busy.store(1, std::memory_order_release);
    int seen = closed.load();
    {tail};
}}
bool shut() {{ closed = 1; return !busy; }}
{members}
}};
"
    )
}

fn check_header(text: &str) -> Output {
    Scratch::with(&[("gate.hpp", text)]).check(&["gate.hpp"])
}

fn doubts(output: &Output) -> Vec<String> {
    let findings = output.findings();
    let doubts = findings.iter().filter(|finding| finding["rule"] == "unsupported");
    doubts.map(|finding| finding["message"].as_str().unwrap().to_owned()).collect()
}

#[track_caller]
fn assert_found(output: &Output) {
    assert!(output.pairs().contains(&PAIR[0]) && doubts(output).is_empty(), "{output:#?}");
}

#[test]
#[ignore = "needs clang"]
fn an_inline_function_is_part_of_the_library_whether_or_not_that_calls_it() {
    let fenced =
        "int careful(struct gate *g) { atomic_store(&g->closed, 0); return 0 && enter(g); }";
    for (kind, more) in [("static inline", ""), ("inline", ""), ("static inline", fenced)] {
        let header = GATE.replace("static inline", kind);
        let scratch = Scratch::with(&[("gate.h", &header), ("gate.c", &format!("{CLOSE}{more}"))]);
        for paths in [&["."][..], &["gate.c"], &["gate.h", "gate.c"]] {
            assert_found(&scratch.check(paths));
        }
        scratch.edit("gate.h", "memory_order_release", "memory_order_seq_cst");
        assert_eq!(scratch.check(&["."]).verdicts(), ["robust"]);
    }
}

#[test]
#[ignore = "needs clang"]
fn a_function_that_a_macro_writes_is_checked() {
    let header = "#include <stdatomic.h>\nstruct gate { atomic_int busy, closed; };
        #define SIDE(n) static inline int n##_in(struct gate *g) { \\
            atomic_store_explicit(&g->busy, 1, memory_order_release); return g->closed; }
        SIDE(reader)";
    let output = Scratch::with(&[("gate.h", header), ("gate.c", CLOSE)]).check(&["."]);
    assert_eq!(output.pairs(), [(5, 5)]);
}

#[test]
#[ignore = "needs clang"]
fn what_users_cannot_call_is_no_entry_point() {
    let application =
        format!("{CLOSE}int main(void) {{ struct gate g = {{0}}; return shut(&g); }}");
    let scratch = Scratch::with(&[("gate.h", GATE), ("main.c", &application)]);
    assert_eq!(scratch.check(&["."]).verdicts(), ["robust"]);

    let source = format!("#include \"../include/api.h\"\n{CLOSE}");
    let scratch =
        Scratch::with(&[("src/gate.h", GATE), ("src/gate.c", &source), ("include/api.h", "")]);
    assert_eq!(scratch.check(&["."]).pairs(), []);
    scratch.write("include/api.h", "#include \"../src/gate.h\"");
    scratch.edit("src/gate.c", "#include \"gate.h\"", "");
    assert_found(&scratch.check(&["."]));

    let private = class("template <class T> class", "private: int enter()", "return seen", "");
    assert_eq!(
        check_header(&private.replace("bool shut", "public: bool shut")).verdicts(),
        ["robust"]
    );
}

#[test]
#[ignore = "needs clang"]
fn a_folder_of_headers_is_a_library() {
    let part = class("template <class T> class", "Result enter()", "return seen", "");
    let scratch = Scratch::with(&[
        (
            "include/lib/all.hpp",
            "typedef int Result;\n#include <lib/part.hpp>\n#ifdef ARM\n#include \"arm.hpp\"\n#endif",
        ),
        ("include/lib/part.hpp", &part),
        ("include/lib/arm.hpp", "inline void f() { asm(\"dmb\" ::: \"memory\"); only_on_arm(); }"),
        ("include/lib/plain.hpp", "this needs more than it includes"),
    ]);
    for path in [".", "include/lib", "include/lib/all.hpp"] {
        assert_found(&scratch.check(&[path]));
    }
}

#[test]
#[ignore = "needs clang"]
fn a_racing_header_that_does_not_compile_is_never_passed_over() {
    let broken = GATE.replace("struct gate {", "missing_t x; struct gate {");
    let scratch = Scratch::with(&[("gate.h", &broken)]);
    assert_eq!(scratch.check(&["."]).verdicts(), ["error"]);
    scratch.write("other.c", "int other(void) { return 0; }");
    let output = scratch.check(&["."]);
    assert_eq!(output.verdicts(), ["unknown"]);
    assert!(doubts(&output)[0].contains("missing_t"), "{output:#?}");
}

#[test]
#[ignore = "needs clang"]
fn twin_headers_are_separate_libraries() {
    let bad = class("template <class T> class", "int enter()", "return seen", "");
    let good = bad.replace("order_release", "order_seq_cst");
    let output = Scratch::with(&[("a.hpp", &good), ("b.hpp", &bad)]).check(&["."]);
    assert_found(&output);
    assert_eq!(output.verdicts()[0], "robust");
}

#[test]
#[ignore = "needs clang"]
fn templates_get_arguments_that_compile() {
    for (template, head, tail, members) in [
        ("class", "int operator()(int, ...) &&", "return seen", ""),
        (
            "template <class T, unsigned N> class",
            "int enter(T (&a)[N])",
            "return seen + a[1]",
            "static_assert(N % 2 == 0, \"\");",
        ),
        (
            "template <class T> class",
            "private: using Own = T *; protected: int enter(Own = {})",
            "return seen",
            "public: virtual void pure() = 0;",
        ),
        (
            "template <class P> class",
            "int enter(typename P::Key k)",
            "P::pause(k, P::SPINS); return seen",
            "",
        ),
        (
            "template <class Node> class",
            "int enter(Node *n)",
            "return seen && n->next.load() && n->ready()",
            "",
        ),
        (
            "class",
            "template <class F, class... A> int enter(F &&f, A &&...a)",
            "return seen ? 0 : f(a...)",
            "",
        ),
        (
            "template <template <class> class Cell> class",
            "int enter(Cell<int> &)",
            "return seen",
            "",
        ),
        (
            "template <class> class Gate; template <class T> class",
            "int enter(T)",
            "return seen",
            "",
        ),
    ] {
        assert_found(&check_header(&class(template, head, tail, members)));
    }
}

#[test]
#[ignore = "needs clang"]
fn every_kind_of_function_can_be_probed() {
    let cells =
        "#include <atomic>\ninline std::atomic<int> a, b; inline int other() { b = 1; return a; }";
    for (before, after) in [
        ("namespace n { inline namespace v1 { template <class T> int f(T *) {", "} } }"),
        (
            "template <class T> struct S { int f() const; }; template <class U> int S<U>::f() const {",
            "}",
        ),
        (
            "template <class T> struct S; template <class T> struct S<T *> final { typedef T V; int f(V) {",
            "} };",
        ),
        ("template <class T> struct S { struct In { template <class U> int f(T, U) {", "} }; };"),
        ("template <class T> struct S { int f(); friend int f(S &) {", "} };"),
        ("template <class T> struct S { virtual void pure() = 0; S(T) { [] {", "}(); } };"),
        ("template <class T> struct S { ~S() { [] {", "}(); } };"),
        ("template <class T> struct S { operator T() {", "} };"),
    ] {
        let body = "a.store(1, std::memory_order_release);\nreturn b.load();";
        assert_found(&check_header(&format!("{cells}\n{before}\n{body}\n{after}")));
    }
}

#[test]
#[ignore = "needs clang"]
fn a_parameter_that_is_loaded_and_stored_is_an_atomic() {
    let text = "#include <atomic>
        inline std::atomic<int> mine;
        template <class Flag> int enter(Flag &theirs) {
            mine.store(1, std::memory_order_release);
            return theirs.load(); }
        inline int other(std::atomic<int> &flag) { flag = 1; return mine; }";
    assert_found(&check_header(text));
}

#[test]
#[ignore = "needs clang"]
fn a_language_in_the_flags_holds_for_the_instances_too() {
    let scratch = Scratch::with(&[(
        "gate.h",
        &class("template <class T> class", "T enter()", "return seen", ""),
    )]);
    for flags in [&["-xc++"][..], &["-x", "c++-header", "-std=c++11"]] {
        assert_found(&scratch.check(&[&["gate.h", "--"], flags].concat()));
    }
}

#[test]
#[ignore = "needs clang"]
fn a_branch_on_an_argument_goes_both_ways() {
    for (template, condition) in
        [("bool Weak = false", "Weak"), ("class T", "sizeof(T) > 64"), ("int N", "N == 1")]
    {
        let text = class(&format!("template <{template}> class"), "int enter()", "return seen", "");
        let text = text.replace(
            "busy.store",
            &format!("if constexpr (!({condition})) busy = 1; else busy.store"),
        );
        assert_found(&check_header(&text));
    }
    let text = class("template <int N> class", "int enter()", "return seen", "");
    let text = text.replace("    busy.store", "busy = 1;\nif constexpr (N == 77) busy.store");
    assert!(doubts(&check_header(&text))[0].contains("no instance that compiles has this access"));
}

#[test]
#[ignore = "needs clang"]
fn a_member_that_fails_loses_no_other_and_is_doubted_only_if_it_may_race() {
    let fails = "static_assert(sizeof(T) == 77, \"odd size\");";
    let callers: String = (0..20).map(|n| format!("void user{n}() {{ idle(); }} ")).collect();
    let idle = format!("void idle() {{ {fails} }} {callers}");
    assert_found(&check_header(&class(
        "template <class T> class",
        "int enter()",
        "return seen",
        &idle,
    )));

    let racing = format!("void reset() {{ {fails} busy = 0; }}");
    let output =
        check_header(&class("template <class T> class", "int enter()", "return seen", &racing));
    assert_eq!(output.pairs(), PAIR);
    let [doubt] = &doubts(&output)[..] else { panic!("{output:#?}") };
    assert!(
        ["`Gate::reset`", "odd size", "instances = [\"Gate<T>\"]"]
            .iter()
            .all(|it| doubt.contains(it)),
        "{doubt}"
    );
}

#[test]
#[ignore = "needs clang"]
fn the_project_and_its_configuration_supply_what_cannot_be_inferred() {
    let picky = class(
        "template <class T> class",
        "int enter()",
        "return seen",
        "static_assert(sizeof(T) == 77, \"\");",
    );
    let job = "#include \"gate.hpp\"\nstruct Job { char bytes[77]; };";
    let scratch = Scratch::with(&[("gate.hpp", &picky)]);
    assert_eq!(scratch.check(&["."]).verdicts(), ["unknown"]);

    scratch.write("tests/one.cpp", format!("{job} int main() {{ Gate<Job> gate; }}"));
    assert_found(&scratch.check(&["."]));

    let scratch =
        Scratch::with(&[("gate.hpp", &picky), ("a.cpp", "#include \"gate.hpp\"\nvoid a() {}")]);
    scratch.write("b.cpp", format!("{job} void b() {{}}"));
    scratch.write("fencelint.toml", "[contracts]\ninstances = ['Gate<Job>']");
    assert_found(&scratch.check(&["."]));
    scratch.edit("fencelint.toml", "Job", "Jbo");
    let doubts = doubts(&scratch.check(&["."]));
    assert!(
        doubts
            .iter()
            .any(|it| it.contains("`Gate<Jbo>` in `[contracts] instances` does not compile")),
        "{doubts:?}"
    );
}

#[test]
#[ignore = "needs clang"]
fn racing_code_that_a_condition_turned_off_is_named_and_casts_no_doubt() {
    let off = |text: &str| format!("#ifdef FAST\n{text}#endif\n");
    let (declarations, function) = GATE.split_at(GATE.find("static").unwrap());
    let source = CLOSE.to_owned() + &off("int f(atomic_int *x) { return atomic_load(x); }\n");
    let scratch = Scratch::with(&[
        ("gate.h", &(declarations.to_owned() + &off(function))),
        ("gate.c", &source),
    ]);
    let output = scratch.check(&["."]);
    assert_eq!(output.verdicts(), ["robust"]);
    assert_eq!(output.stdout.matches("under `#ifdef FAST`").count(), 2, "{output:#?}");
}
