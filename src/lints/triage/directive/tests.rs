use super::*;

fn in_c(text: &str) -> Vec<Waiver<'_>> {
    find(Path::new("a.c"), text)
}

fn targets(text: &str) -> Vec<u32> {
    in_c(text).iter().map(|waiver| waiver.target).collect()
}

#[test]
fn every_comment_syntax_gives_the_same_terms() {
    for (file, open, close) in [
        ("a.tso", "//", ""),
        ("a.rs", "///", "\r"),
        ("a.c", "/*", "*/"),
        ("a.h", " *", ""),
        ("a.litmus", "(*", "*)"),
        ("a.txt", "#", ""),
        ("A.LL", ";", ""),
    ] {
        let text = format!("{open} fencelint: allow(a, b-c): a hint only {close}\nx = 1;");
        let [waiver] = &find(Path::new(file), &text)[..] else { panic!("{text}") };
        let terms = Terms { rules: vec!["a", "b-c"], reason: "a hint only" };
        assert_eq!((&waiver.terms, waiver.target), (&Ok(terms), 2), "{text}");
    }
}

#[test]
fn a_waiver_is_about_its_own_line_if_that_has_code() {
    assert_eq!(targets("x = 1; // fencelint: allow(a) why\ny = 1;"), [1]);
    assert_eq!(targets("/* fencelint: allow(a) why */ x = 1;\ny = 1;"), [1]);
    assert_eq!(targets("*p = 1; // fencelint: allow(a) why\ny = 1;"), [1]);
    assert_eq!(targets("// fencelint: allow(a) why,\n// at length\n\n*p = 1;"), [4]);
    assert_eq!(targets("/*\n * fencelint: allow(a) why\n */\n/* c */ x = 1;"), [4]);
    assert_eq!(targets("// fencelint: allow(a) why\n#ifdef X\nx = 1;"), [3]);
}

#[test]
fn the_comment_marks_of_other_languages_mean_nothing() {
    assert_eq!(targets("(*node).next = 1; // fencelint: allow(a) why\ny = 1;"), [1]);
    assert_eq!(targets("// fencelint: allow(a) why\n(*node).next = 1;\ny = 1;"), [2]);

    let waivers = in_c("// fencelint: allow(a) an old (void *) will do\nx = 1;");
    assert_eq!(waivers[0].target, 2);
    assert_eq!(waivers[0].terms.as_ref().unwrap().reason, "an old (void *) will do");
}

#[test]
fn strings_and_prose_are_no_waivers() {
    assert!(in_c("puts(\"// fencelint: allow(a) why\");").is_empty());
    assert!(in_c("// fencelint: a linter").is_empty());
    assert!(in_c("// write `fencelint: allow(RULE) REASON`").is_empty());
}

#[test]
fn a_rule_and_a_reason_are_required() {
    for wrong in ["allow", "allow() why", "allow(a", "allow(a)", "allow(a) -- ", "allow(a) */"] {
        assert!(in_c(&format!("/* fencelint: {wrong}"))[0].terms.is_err(), "{wrong}");
    }
}
