use super::compile;

/// Checks the error for `rules`, in which `§` marks its place. `wanted` is part of the message
/// or of the help.
#[track_caller]
fn refuses(rules: &str, wanted: &str) {
    let text = format!("struct R(i64); R(0);\n{rules}");
    let error = compile(&[&text.replace('§', "")]).expect_err(rules);
    let said = format!("{}; {}", error.message, error.help.unwrap_or_default());
    assert!(said.contains(wanted), "{said}");
    assert_eq!(error.span.map(|span| span.start as usize), text.find('§'), "{said}");
    assert_eq!(error.path.unwrap().to_str(), Some("0.dl"));
}

#[test]
fn names() {
    refuses("R(a) <- §Egde(a, _);", "unknown relation `Egde`; did you mean `Edge`?");
    refuses("§Missing(1);", "declare it with `struct Missing(…);`");
    refuses("struct S(§PointID);", "did you mean `PointId`?");
    refuses("struct §R(i64);", "declared twice");
    refuses("struct S(a: i64, §a: i64);", "two columns are named `a`");
    refuses("struct §S(i64);", "no rule or fact derives `S`");
    refuses("@§ouptut struct S(i64);", "did you mean `output`?");
    refuses("@input struct §Mine(i64);", "there is no input `Mine`");
    refuses("@input struct §Edge(i64);", "has other columns");
}

#[test]
fn arities_and_types() {
    refuses("R(a) <- §Edge(a);", "takes 2 arguments, not 1; it is `Edge(from: i64, to: i64)`");
    refuses("§R(1, 2);", "takes 1 argument, not 2");
    refuses("R(1) <- Owner(p, _), Owner(_, §p);", "`p` has type `PointId`, but `ThreadId` is");
    refuses("R(1) <- Owner(p, t), (p == §t);", "`t` has type `ThreadId`, but `PointId` is");
    refuses("R(1) <- Owner(§0, _);", "this has type `i64`, but `PointId` is needed");
    refuses("R(§p + 1) <- Owner(p, _);", "`i64` is needed");
    refuses("R(a) <- R(a), §(a + 1);", "`bool` is needed");
    refuses("R(1) <- (§\"a\" < \"b\");", "strings compare only");
}

#[test]
fn unbound_variables() {
    refuses("R(§nod) <- Edge(node, _);", "unbound variable `nod`; did you mean `node`?");
    refuses("R(a) <- R(a), !Edge(a, §b);", "unbound variable `b`");
    refuses("R(a) <- R(a), (§b > 0);", "unbound variable `b`");
    refuses("R(a) <- let a = §b, let b = a;", "unbound variable `b`");
    refuses("R(a) <- Edge(a, §b + 1);", "unbound variable `b`");
    refuses("R(a) <- R(a), let §a = a + 1;", "already has a value");
    refuses("R(§_) <- R(1);", "`_` has no value");
}

#[test]
fn negation_through_recursion() {
    refuses("R(a) <- Edge(a, _), !§R(a);", "`R` depends on its own negation");
    let cycle = "struct S(i64); S(a) <- R(a); R(a) <- Edge(a, _), !§S(a);";
    refuses(cycle, "`R` negates `S`, which depends on `R`");
}

#[test]
fn only_own_relations_can_be_derived() {
    refuses("§Edge(1, 2);", "`Edge` is built in");
    refuses("@input struct Edge(i64, i64); §Edge(1, 2);", "`Edge` is built in");
    let error = compile(&["pub struct S(i64); S(1);", "S(2);"]).unwrap_err();
    assert!(error.message.contains("belongs to another file"), "{error}");
    assert_eq!(error.path.unwrap().to_str(), Some("1.dl"));
}

#[test]
fn syntax() {
    refuses("R(a) §:- Edge(a, _).", "`Head(a) <- Body(a);`");
    refuses("R(a) <- Edge(a, b), a §!= b;", "write a condition as `(a == b)`");
    refuses("R(a) <- Edge(a, b), (a §= b);", "`==` compares");
    refuses("R(§X) <- Edge(X, _);", "variables start in lower case");
    refuses("R(1§)", "found the end of the file");
    refuses("R(§\"é);\n", "not closed");
    refuses("R(§\"\\é\");", "unknown escape");
    refuses("§/* R(1);", "never closed");
    refuses("§# note", "comments start with `//`");
    refuses("R(§99999999999999999999);", "not a 64-bit integer");
}

#[test]
fn sizes_are_limited() {
    for (rules, wanted) in [
        (format!("R({}1);", "(".repeat(100_000)), "nested deeper than 64"),
        (format!("R({}1);", "-".repeat(100_000)), "nested deeper than 64"),
        (format!("R({}1);", "1+".repeat(100_000)), "nested deeper than 64"),
        (format!("R(1) <- {}R(1);", "R(1),".repeat(32)), "at most 32 clauses"),
        (format!("struct R({});", "i64,".repeat(13)), "at most 12 items"),
        ((0..501).map(|n| format!("struct R{n}();")).collect(), "at most 500 relations"),
        ("R".repeat(101), "longer than 100"),
        (" ".repeat(2 << 20), "at most 1 MiB"),
    ] {
        let error = compile(&[&rules]).unwrap_err();
        assert!(error.message.contains(wanted), "{error}");
    }
}
