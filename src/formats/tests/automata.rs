use crate::formats::Format::Automata;
use crate::formats::print;
use crate::program::Copies;
use crate::source::Source;

#[test]
fn instructions_keep_their_operand_order_and_wrap() {
    let program = Automata.program(
        "memory_size 3 thread t 4 initial end # a state may be named like a keyword
         transition end a read r 2 transition a b write + r 1 * 2 3
         transition b c local s + 2147483647 1 transition c d check && ! r < s -1 end",
    );
    assert_eq!(program.threads[0].copies, Copies::Exactly(4));
    let printed = print::tso(&program, &|_| None);
    let body = "r := mem[2];\n  mem[6] := i32(r + 1);\n  s := -2147483648;\n  assume !r && s < -1;";
    assert!(printed.contains(body), "{printed}");
}

#[test]
fn a_state_inside_and_outside_a_block_is_two_points() {
    let program = Automata.program(
        "thread t initial a transition a b lock transition a b noop
         transition b c write 1 0 transition c d unlock transition c e lock end",
    );
    let named_b =
        program.points.iter().filter(|p| p.name.is_some_and(|it| program.name(it) == "b"));
    assert_eq!(named_b.map(|point| point.in_block).collect::<Vec<_>>(), [false, true]);
    // The write is on both sides; the `unlock` and the second `lock` are on one each.
    assert_eq!(program.steps.len(), 6);
}

#[test]
fn unreachable_transitions_are_kept() {
    assert_eq!(Automata.program("thread t initial a transition x y read r 0 end").steps.len(), 1);
}

#[test]
fn only_automata_are_claimed() {
    let claims = |text| Automata.claims(&Source::from_text("a.txt", text));
    assert!(claims("# note\nthread t\ninitial"));
    assert!(claims("memory_size 2\nthread t 2 initial q end"));
    assert!(claims("thraed t\ninitial a\ntransition a b noop\nend"));
    for text in ["", "numpy==2.0\n", "thread safety notes\n", "transition plan for the team"] {
        assert!(!claims(text), "{text}");
    }
}

#[test]
fn bad_input_is_refused() {
    let deep = format!("thread t initial a transition a b check {} end", "! ".repeat(100_000));
    Automata.refuses(&[
        ("# nothing", "declares no thread"),
        ("thread t\ninitial a\ntransition a b reed r 0\nend", "line 3: expected an instruction"),
        (
            "thread t\ninitial a\ntransition a b write 1",
            "line 3: expected an expression, but the file ends",
        ),
        ("thread t\nend", "line 1: thread `t` has no initial state"),
        ("thread t initial a end\nthread t initial a end", "line 2: thread `t` is declared twice"),
        ("thread t 0 initial a end", "from 1 to 1000000 copies"),
        ("thread t initial a transition a b write 4294967296 0 end", "no decimal 32-bit integer"),
        (&deep, "nested more than 120 levels"),
    ]);
}

#[test]
fn a_fence_takes_over_the_transitions_of_its_state() {
    let text =
        "thread t\n  initial a\n  transition a b noop # one\n  transition a a_fenced noop\nend";
    let fenced = "thread t\n  initial a\n  transition a a_fenced_ mfence\n  \
                  transition a_fenced_ b noop # one\n  transition a_fenced_ a_fenced noop\nend";
    assert_eq!(Automata.fenced_on_lines(text, &[3]), fenced);
}
