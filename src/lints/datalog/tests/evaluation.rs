use super::{Datum, evaluate};

const EDGES: [[Datum; 2]; 4] = [[1, 2], [2, 3], [3, 3], [5, 0]];

/// The values of `R`, given its rules.
fn values(rules: &str) -> Vec<Datum> {
    evaluate(&[&format!("{rules} struct R(i64);")], &EDGES).unwrap().concat()
}

fn chain(length: Datum) -> Vec<[Datum; 2]> {
    (0..length).map(|node| [node, node + 1]).collect()
}

#[test]
fn recursion_reaches_its_fixpoint() {
    assert_eq!(values("R(1); R(b) <- R(a), Edge(a, b);"), [1, 2, 3]);
    let doubling = "struct P(i64, i64); P(a, b) <- Edge(a, b); P(a, c) <- P(a, b), P(b, c);";
    assert_eq!(evaluate(&[doubling], &chain(40)).unwrap().len(), 40 * 41 / 2);
    let mutual = "struct Odd(i64); R(0); Odd(n + 1) <- R(n), (n < 5); R(n + 1) <- Odd(n);";
    assert_eq!(values(mutual), [0, 2, 4, 6]);
}

#[test]
fn negation_sees_the_complete_relation() {
    let unreached = "struct S(i64); R(a) <- Edge(a, _), !S(a); S(1); S(b) <- S(a), Edge(a, b);";
    assert_eq!(values(unreached), [5]);
    assert_eq!(values("R(b) <- Edge(_, b), !Edge(b, _);"), [0]);
    assert_eq!(
        values("struct Loop(); Loop() <- Edge(a, a); R(1) <- Loop(); R(2) <- !Loop();"),
        [1]
    );
}

#[test]
fn arguments_filter() {
    assert_eq!(values("R(a) <- Edge(a, a);"), [3]);
    assert_eq!(values("R(a) <- Edge(a, 3);"), [2, 3]);
    assert_eq!(values("R(a) <- Edge(a, a + 1);"), [1, 2]);
    assert_eq!(values("R(a) <- Edge(a, _), !Edge(a - 1, _);"), [1, 5]);
    let names = r#"struct N(i64, String); N(1, "a"); N(2, "b\""); R(n) <- N(n, s), (s != "a");"#;
    assert_eq!(values(names), [2]);
}

#[test]
fn expressions_follow_rust() {
    assert_eq!(values("R(1 + 2 * 3 - -4 - 1); R(-7 / 2); R(0x10 % 1_0);"), [-3, 6, 10]);
    assert_eq!(values("R(a) <- Edge(a, b), (a == 1 || !(a < b) && b != 0);"), [1, 3]);
}

#[test]
fn an_expression_without_a_value_matches_nothing() {
    assert_eq!(values("R(q) <- Edge(a, b), let q = 6 / b;"), [2, 3]);
    assert_eq!(values("R(a) <- Edge(a, b), (b == 0 || a / b == 1);"), [3, 5]);
    assert_eq!(values("R(9223372036854775807 + a) <- Edge(a, _); R(0);"), [0]);
}

#[test]
fn clauses_may_come_in_any_order() {
    assert_eq!(
        values("R(d) <- (d > 4), let d = c * 2, let c = a + 0, !Edge(a, 0), Edge(a, _);"),
        [6]
    );
    assert_eq!(values("R(c) <- Edge(_, b), let c = b + 2, Edge(c, _);"), [2, 5]);
}

#[test]
fn an_empty_atom_shields_the_later_ones() {
    let rules = "struct Far(); Far() <- Edge(9, _); R(1) <- Far(), Owner(_, _); R(2);";
    assert_eq!(values(rules), [2]);
}

#[test]
fn files_share_only_public_relations() {
    let library = "struct Own(i64); pub struct Shared(i64); Own(1); Shared(n) <- Own(n);";
    let user = "struct Own(i64); Own(2); Own(n * 10) <- Shared(n);";
    assert_eq!(evaluate(&[library, user], &[]).unwrap(), [[2], [10]]);
}

#[test]
fn an_own_relation_hides_a_built_in_one_and_an_input_repeats_it() {
    assert_eq!(values("struct Edge(i64); Edge(7); R(n) <- Edge(n);"), [7]);
    assert_eq!(values("@input /// Doc.\n struct Edge(u32, u32); R(n) <- Edge(n, 0);"), [5]);
}

/// Each of these would pass the step limit if it took quadratic work.
#[test]
fn joins_take_linear_work() {
    for rules in [
        "R(0); R(b) <- Edge(a, b), R(a);",
        "R(d) <- Edge(a, b), Edge(c, d), Edge(b, c); R(0); R(1); R(2);",
        "R(a) <- Edge(a, _), Edge(b, _), (a != b); R(20000);",
    ] {
        let rows = evaluate(&[&format!("struct R(i64); {rules}")], &chain(20_000));
        assert_eq!(rows.unwrap().len(), 20_001, "{rules}");
    }
}

#[test]
fn the_longest_chain_of_relations_fits_the_stack() {
    let link = |n: usize| format!("struct R{n}(i64); R{n}(a) <- R{}(a);", n - 1);
    let rules = "struct R0(i64); R0(1);".to_owned() + &(1..500).map(link).collect::<String>();
    assert_eq!(evaluate(&[&rules], &[]).unwrap(), [[1]]);
}

#[test]
fn a_runaway_rule_meets_a_limit() {
    let counting = evaluate(&["struct N(i64);\nN(0);\nN(n + 1) <- N(n);"], &[]).unwrap_err();
    assert_eq!(
        counting.to_string(),
        "line 3: this rule for `N` passed the limit of 100000 derived tuples"
    );
    assert_eq!(counting.path.unwrap().to_str(), Some("0.dl"));

    let product = "struct R(); R() <- Edge(a, _), Edge(b, _), Edge(c, _), (a + b + c < 0);";
    let error = evaluate(&[product], &chain(1000)).unwrap_err();
    assert!(error.message.ends_with("2000000 evaluation steps"), "{error}");
}

#[test]
fn strings_match_by_prefix_suffix_part_and_glob() {
    let matching = |test: &str| {
        values(&format!(
            r#"struct N(i64, String); N(1, "io_submit"); N(2, "aio_wait"); N(3, "io"); N(4, "é");
               R(n) <- N(n, s), ({test});"#
        ))
    };
    assert_eq!(matching(r#"s.starts_with("io")"#), [1, 3]);
    assert_eq!(matching(r#"!s.ends_with("it")"#), [3, 4]);
    assert_eq!(matching(r#"s.contains("io_") && "aio_waits".contains(s)"#), [2]);
    for (glob, expected) in [
        ("io", &[3][..]),
        ("*", &[1, 2, 3, 4]),
        ("io*", &[1, 3]),
        ("*o_*i*t", &[1, 2]),
        ("io*o", &[]),
    ] {
        assert_eq!(matching(&format!("s.matches({glob:?})")), expected, "{glob}");
    }
}

#[test]
fn counting_sees_the_complete_relation() {
    assert_eq!(values("R(n) <- let n = count(Edge(_, _));"), [4]);
    assert_eq!(values("R(b) <- Edge(_, b), let n = count(Edge(_, b)), (n > 1);"), [3]);
    assert_eq!(values("R(n) <- let n = count(Edge(a + 1, _)), Edge(a, 0);"), [0]);
    assert_eq!(values("R(count) <- Edge(1, a), let count = a;"), [2]);
    let reached = "struct S(i64); R(n) <- let n = count(S(_)); S(1); S(b) <- S(a), Edge(a, b);";
    assert_eq!(values(reached), [3]);
}

#[test]
fn a_bad_count_or_method_is_refused() {
    for (rule, cause) in [
        ("R(n) <- let n = count(R(_));", "`R` counts `R`"),
        ("R(n) <- let n = count(Edge(a, _));", "unbound variable `a`"),
        ("R(n) <- let n = count(Edge(n, _));", "unbound variable `n`"),
        ("R(1) <- (count(Edge(_, _)) > 1);", "needs a `let`"),
        (r#"R(a) <- Edge(a, _), (a.contains("1"));"#, "`String` is needed"),
        (r#"R(1) <- ("a".startswith("a"));"#, "did you mean `starts_with`?"),
        (r#"R(1) <- let s = "a", s.contains("a");"#, "write a condition as"),
    ] {
        let error = evaluate(&[&format!("{rule} struct R(i64);")], &EDGES).unwrap_err();
        assert!(format!("{error} {:?}", error.help).contains(cause), "{error:?}");
    }
}
