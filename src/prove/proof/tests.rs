use super::{explain, pairing, prove};
use crate::formats::Format;
use crate::judge::{Evidence, Family, for_random_programs};
use crate::program::{Assumption, Flow, Notion, Program};
use crate::prove::facts::{Access, Extraction, TupleBudget};
use crate::prove::rules::Derived;
use crate::source::Source;

fn tso(text: &str) -> Program {
    Format::Tso.parse(&Source::from_text("t.tso", text)).unwrap()
}

fn automata(text: &str) -> Program {
    Format::Automata.parse(&Source::from_text("t.txt", text)).unwrap()
}

fn proved(program: &Program) -> [bool; 2] {
    [Notion::Value, Notion::Trace].map(|notion| prove(program, notion).open.is_empty())
}

/// Store buffering in any number of copies, each half between `lock` and `unlock`.
fn under_lock(lock: &str, unlock: &str, more: &str) -> Program {
    let half = |name, stored, loaded| {
        format!(
            "thread {name} * {{ local t, r; while (*) {{ {lock} {stored} := *; r := {loaded}; {unlock} }} }}"
        )
    };
    tso(&format!("var l, next, x, y; {} {} {more}", half("a", "x", "y"), half("b", "y", "x")))
}

const LOCKS: [(&str, &str); 9] = [
    ("while (!cas(l, 0, 1)) skip;", "l := 0; fence;"),
    ("while (!cas(l, 0, tid + 1)) skip;", "xchg(l, 0);"),
    ("while (xchg(l, 1) != 0) skip;", "l := 0; fence;"),
    ("while (xchg(l, 1) == 1) { while (l == 1) skip; }", "l := 0; fence;"),
    ("t := xchg(l, 1); if (t == 1) return;", "l := 0; fence;"),
    ("t := fetch_add(next, 1); while (l != t) skip;", "l := t + 1; fence;"),
    ("t := fetch_add(next, 1); while (l < t) skip;", "fetch_add(l, 1);"),
    ("do { t := next; } while (!cas(next, t, t + 1)); while (l != t) skip;", "l := l + 1; fence;"),
    (
        "do { t := next; r := cas(next, t, t + 1); } while (r == 0); while (t != l) skip;",
        "xchg(l, t + 1);",
    ),
];

#[test]
fn locks_are_recognised_from_their_code() {
    for (lock, unlock) in LOCKS {
        assert_eq!(proved(&under_lock(lock, unlock, "")), [true; 2], "{lock}");
    }
}

#[test]
fn a_cas_lock_needs_no_known_initial_value() {
    let mut program = under_lock(LOCKS[0].0, LOCKS[0].1, "");
    program.regions.iter_mut().for_each(|region| region.starts_unknown = true);
    assert_eq!(proved(&program), [true; 2]);
}

#[test]
fn one_stray_write_voids_a_lock() {
    for (lock, unlock) in LOCKS {
        let stray = if lock.contains("next") { "l := 1;" } else { "l := 0;" };
        let program = under_lock(lock, unlock, &format!("thread stray {{ {stray} }}"));
        assert_eq!(proved(&program), [false; 2], "{lock}");
    }
}

#[test]
fn a_broken_ticket_lock_is_none() {
    for (lock, unlock) in [
        ("t := next; next := t + 1; fence; while (l != t) skip;", "l := t + 1; fence;"),
        ("t := fetch_add(next, 1); while (l + 1 < t) skip;", "l := t + 1; fence;"),
        ("t := fetch_add(next, 1); while (l < t) skip;", "l := t + 2; fence;"),
        ("t := fetch_add(next, 1); while (l != t) skip;", "fetch_add(l, 1); fetch_add(l, 1);"),
    ] {
        assert_eq!(proved(&under_lock(lock, unlock, "")), [false; 2], "{lock} {unlock}");
    }
}

#[test]
fn a_ticket_lock_that_can_wrap_states_its_assumption() {
    let half = |name, stored, loaded| {
        format!(
            "thread {name} 2 initial a transition a b lock transition b c read t 0
             transition c d write + t 1 0 transition d e unlock transition e f read s 1
             transition f e check != s t transition f g check == s t
             transition g h write t {stored} transition h i read r {loaded}
             transition i a write + s 1 1 end "
        )
    };
    let proof = prove(&automata(&(half("a", 2, 3) + &half("b", 3, 2))), Notion::Value);
    assert!(proof.open.is_empty());
    assert_eq!(proof.assumptions, [Assumption::TicketsSuffice]);
}

#[test]
fn a_block_over_two_cells_can_write_while_a_store_is_unseen() {
    let program = automata(
        "thread a initial p transition p q write 1 0 transition q r read v 1 end
         thread b initial p transition p q lock transition q r read v 0 transition r s check == v 0
         transition s t write 1 1 transition t u unlock end",
    );
    assert_eq!(proved(&program), [false; 2]);
}

#[test]
fn only_a_store_to_certainly_the_same_cell_serves_a_load() {
    let with = |middle| {
        tso(&format!(
            "var a[]; thread t * {{ local i, r; i := *; a[i] := *; {middle} r := a[i]; }}"
        ))
    };
    assert_eq!(proved(&with("")), [true; 2]);
    assert_eq!(proved(&with("if (*) i := i + 1;")), [false; 2]);
}

#[test]
fn a_bound_that_overflows_hides_nothing() {
    let race =
        "if (i < 0 || i > 5) { x := 1; r := y; } } thread u { local r; y := 1; fence; r := x; }";
    let huge =
        format!("var x, y; thread t {{ local i, r; i := 9223372036854775807; i := i * i; {race}");
    assert_eq!(proved(&tso(&huge)), [false; 2]);
    let wrapping = automata(
        "thread a initial p transition p q local i 1 transition q q local i + i i
         transition q r check < i 0 transition r s write 1 0 transition s t read v 1 end
         thread b initial p transition p q write 1 1 transition q r mfence transition r s read v 0 end",
    );
    assert_eq!(proved(&wrapping), [false; 2]);
}

#[test]
fn copies_have_distinct_tids() {
    let with = |body: &str| {
        tso(&format!("var a[], x, y; thread t * {{ local me, r; me := tid; {body} }}"))
    };
    assert_eq!(proved(&with("a[2 * me] := *; r := a[2 * me + 1]; a[2 * me + 1] := *;")), [true; 2]);
    assert_eq!(
        proved(&with("a[2 * me] := *; r := a[2 * me + 2]; r := a[2 * me - 2];")),
        [false; 2]
    );
    let swap =
        |test| format!("if ({test}) {{ if (*) {{ x := *; r := y; }} else {{ y := *; r := x; }} }}");
    assert_eq!(proved(&with(&swap("tid == 0"))), [true; 2]);
    assert_eq!(proved(&with(&swap("tid <= 1"))), [false; 2]);
}

#[test]
fn numbers_drawn_from_a_counter_are_distinct() {
    let with = |more: &str| {
        tso(&format!(
            "var n, a[], b[]; {more} thread t * {{ local me, r; me := fetch_add(n, 1);
             if (*) {{ a[me] := *; r := b[me]; }} else {{ b[me] := *; r := a[me]; }} }}"
        ))
    };
    assert_eq!(proved(&with("")), [true; 2]);
    assert_eq!(proved(&with("thread reset { n := 0; }")), [false; 2]);
    assert_eq!(proved(&with("thread back { fetch_add(n, -1); }")), [false; 2]);
}

#[test]
fn a_late_release_of_a_ticket_lock_only_makes_others_wait() {
    let program = under_lock(LOCKS[7].0, "l := t + 1;", "");
    assert_eq!(proved(&program), [true, false]);
}

#[test]
fn copies_may_own_chunks_of_an_array() {
    let with = |size| {
        tso(&format!(
            "var a[]; thread t * {{ local i, r;
             while (i + 1 < {size}) {{ a[4 * tid + i] := *; r := a[4 * tid + i + 1]; a[4 * tid + i + 1] := *; r := a[4 * tid]; i := i + 1; }} }}"
        ))
    };
    assert_eq!(proved(&with(4)), [true; 2]);
    assert_eq!(proved(&with(5)), [false; 2]);
}

#[test]
fn tickets_that_can_wrap_while_they_are_out_make_no_lock() {
    let with = |copies, wait| {
        let half = |name, stored, loaded| {
            format!(
                "thread {name} {copies} {{ local t, r; {wait} {stored} := *; r := {loaded}; s := u8(t + 1); fence; }}"
            )
        };
        tso(&format!("var n, s, x, y; {} {}", half("a", "x", "y"), half("b", "y", "x")))
    };
    let waits = "atomic { t := n; n := u8(t + 1); } while (s != t) skip;";
    assert_eq!(proved(&with(2, waits)), [true; 2]);
    assert_eq!(proved(&with(150, waits)), [false; 2]);
    let redraws = "do { atomic { t := n; n := u8(t + 1); } } while (s != t);";
    assert_eq!(proved(&with(1, redraws)), [false; 2]);
}

#[test]
fn passing_a_wait_shows_what_was_written_before_the_flag() {
    let with = |setup| {
        tso(&format!(
            "var mode, ready, x, y; thread setup {{ {setup} }}
             thread t {{ local r; while (ready == 0) skip; if (mode == 0) {{ x := 1; r := y; }} }}
             thread u {{ local r; y := 1; fence; r := x; }}"
        ))
    };
    assert_eq!(proved(&with("mode := 1; ready := 1;")), [true; 2]);
    assert_eq!(proved(&with("ready := 1; mode := 1;")), [false; 2]);
}

#[test]
fn merged_sites_and_groups_only_leave_more_open() {
    for_random_programs(Family::Any, 200, |program| {
        let (flow, accesses) = (Flow::of(program), Access::all_in(program));
        let [fine, middle, coarse] = [1 << 20, 4, 0].map(|tuples| {
            let budget = TupleBudget::Tuples(tuples);
            let extraction = Extraction::within(program, &flow, &accesses, Notion::Value, budget);
            pairing::open_pairs(
                program,
                &flow,
                &extraction,
                &Derived::from_facts(&extraction.facts),
            )
        });
        for merged in [middle, coarse] {
            let keeps = |few: &[_], many: &[_]| few.iter().all(|step| many.contains(step));
            let pairs = merged.pairs.as_ref().unwrap();
            if !keeps(&fine.writes, &merged.writes)
                || !keeps(&fine.reads, &merged.reads)
                || !fine.pairs.iter().flatten().all(|pair| pairs.contains(pair))
            {
                return Evidence::Broken(format!("{fine:?} is not within {merged:?}"));
            }
        }
        if fine.is_empty() { Evidence::Vacuous } else { Evidence::Holds }
    });
}

#[test]
#[should_panic(expected = "no load follows its store")]
fn a_cycle_without_a_load_is_a_fault_and_no_proof() {
    let program = under_lock("", "fence;", "");
    let (flow, accesses) = (Flow::of(&program), Access::all_in(&program));
    let merged =
        Extraction::within(&program, &flow, &accesses, Notion::Value, TupleBudget::Tuples(0));
    let mut derived = Derived::from_facts(&merged.facts);
    derived.racy.clear();
    pairing::open_pairs(&program, &flow, &merged, &derived);
}

#[test]
fn shared_chains_leave_the_same_pairs_open() {
    for_random_programs(Family::Any, 200, |program| {
        let (flow, accesses) = (Flow::of(program), Access::all_in(program));
        let mut extraction = Extraction::of(program, &flow, &accesses, Notion::Value);
        let open = |extraction: &Extraction| {
            let derived = Derived::from_facts(&extraction.facts);
            let open = pairing::open_pairs(program, &flow, extraction, &derived);
            (open.writes, open.reads)
        };
        let (apart, groups) = (open(&extraction), extraction.facts.write_group.clone());
        extraction.share_chains(program);
        let shared = open(&extraction);
        if shared != apart {
            Evidence::Broken(format!("{shared:?} is not {apart:?}"))
        } else if groups == extraction.facts.write_group {
            Evidence::Vacuous
        } else {
            Evidence::Holds
        }
    });
}

#[test]
fn the_explanation_names_locks_waits_and_open_stores() {
    let locked = explain(&under_lock(LOCKS[0].0, LOCKS[0].1, ""), Notion::Value);
    for part in [
        "is robust",
        "store to x (line 1) needs no fence: no other thread can tell",
        "holds the lock l",
        "exact havocs",
    ] {
        assert!(locked.contains(part), "{part} in {locked}");
    }
    let open = explain(&under_lock("", "fence;", ""), Notion::Value);
    assert!(open.contains("the store to x (line 1) MAY NEED A FENCE"), "{open}");
}
