use super::*;
use crate::code::IrText;

/// Words: `f` defines, `~f` defines weakly, `?f` needs, `%t` uses a type, `-DX` is a flag, `#1`
/// the group, and `!` does not compile.
fn object(&(path, words): &(&str, &str)) -> Object {
    let line = |word: &str| match word.split_at(1) {
        ("?", name) => format!("declare void @{name}()\n"),
        ("%", name) => format!("%struct.{name} = type {{}}\n"),
        ("~", name) => format!("define weak void @{name}() {{\n  fence seq_cst\n}}\n"),
        ("-" | "#", _) => format!("; {word}\n"),
        ("!", _) => "no IR\n".to_owned(),
        _ => format!("define void @{word}() {{\n}}\n"),
    };
    let unit = Unit::new(path, IrText::in_memory(words.split(' ').map(line).collect()));
    Object {
        path: path.into(),
        group: usize::from(words.contains("#1")),
        flags: words.split(' ').filter(|word| word.starts_with('-')).map(String::from).collect(),
        sources: Vec::new(),
        code: unit.read(Symbols::of).map(|symbols| (unit, symbols)),
        omissions: Vec::new(),
    }
}

fn grouped(files: &[(&str, &str)]) -> Vec<String> {
    let names = |linked: Linked| {
        linked.files.iter().map(|file| file.to_str().unwrap()).collect::<Vec<_>>().join(" ")
    };
    programs(&files.iter().map(object).collect::<Vec<_>>(), &[], |_| Additions::default())
        .into_iter()
        .map(names)
        .collect()
}

#[test]
fn files_without_a_clash_are_one_library() {
    assert_eq!(grouped(&[("a", "f"), ("b", "g"), ("c", "h ?f")]), ["a b c"]);
}

#[test]
fn each_main_gets_what_it_needs() {
    let files = [("one", "main ?f"), ("two", "main ?g"), ("f", "f ?g"), ("g", "g")];
    assert_eq!(grouped(&files), ["one f g", "two g"]);
}

#[test]
fn twins_are_apart_and_share_the_files_that_have_no_rival() {
    let files = [("bad", "f %s"), ("good", "f %s"), ("user", "g %s"), ("stranger", "h ?puts")];
    assert_eq!(grouped(&files), ["bad user stranger", "good user stranger"]);
}

#[test]
fn two_copies_of_a_library_stay_in_their_folders() {
    let files = [("1/a", "f ?g"), ("1/b", "g"), ("2/a", "f ?g"), ("2/b", "g")];
    assert_eq!(grouped(&files), ["1/a 1/b", "2/a 2/b"]);
}

#[test]
fn the_files_of_one_build_stay_together() {
    let files = [("a", "f -DA"), ("a", "f -DB"), ("b", "g -DB"), ("b", "g -DA")];
    let programs =
        programs(&files.iter().map(object).collect::<Vec<_>>(), &[], |_| Additions::default());
    for (linked, flag) in programs.iter().zip(["-DA", "-DB"]) {
        let units = linked.units.as_ref().unwrap();
        assert!(units.len() == 2 && units.iter().all(|it| it.text.load().unwrap().contains(flag)));
    }
    assert_eq!(programs.len(), 2);
}

#[test]
fn a_main_is_tried_with_each_rival() {
    assert_eq!(grouped(&[("m", "main ?f"), ("bad", "f"), ("good", "f")]), ["m bad", "m good"]);
}

#[test]
fn a_strong_definition_replaces_a_weak_one() {
    assert_eq!(grouped(&[("m", "main ~f"), ("f", "f")]), ["m f"]);
}

#[test]
fn each_of_two_weak_definitions_wins_once() {
    assert_eq!(grouped(&[("a", "g ~f"), ("b", "h ~f")]), ["a b", "b a"]);
    assert_eq!(grouped(&[("a", "g ~f"), ("b", "h ~f"), ("c", "f")]), ["a b c"]);
}

#[test]
fn a_library_is_checked_apart_from_its_tests() {
    assert_eq!(grouped(&[("tests/t", "main ?f"), ("src/f", "f")]), ["tests/t src/f", "src/f"]);
}

#[test]
fn files_under_two_configurations_are_linked_if_a_name_ties_them() {
    assert_eq!(grouped(&[("a", "__f"), ("sub/b", "g ?__f #1")]), ["a sub/b"]);
    assert_eq!(grouped(&[("a", "f ?puts"), ("sub/b", "g ?puts #1")]), ["a", "sub/b"]);
}

#[test]
fn a_file_that_does_not_compile_casts_doubt_on_those_it_may_belong_with() {
    for (text, doubts) in [("int g;", 1), ("int main() { f(); }", 1), ("int main() { g(); }", 0)] {
        let objects: Vec<_> = [("a.c", "f"), ("b.c", "!")].iter().map(object).collect();
        let programs =
            programs(&objects, &[Source::from_text("b.c", text)], |_| Additions::default());
        assert_eq!(programs[0].omissions.len(), doubts, "{text}");
    }
}
