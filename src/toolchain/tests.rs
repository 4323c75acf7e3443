//! What the real compilers write for a job. `tests/projects.rs` follows it to the verdict.

use std::fs;

use tempfile::TempDir;

use super::*;
use crate::code::llvm::survey;

fn public_functions(unit: &Unit) -> Vec<String> {
    let read = unit.read(|module| {
        let public = module.symbols.iter().filter(|it| it.is_function && it.is_public());
        public.map(|symbol| symbol.name.to_owned()).collect()
    });
    read.unwrap()
}

struct Project(TempDir);

impl Project {
    fn new(files: &[(&str, &str)]) -> Self {
        let project = Self(process::scratch_folder().unwrap());
        for (name, text) in files {
            fs::create_dir_all(project.path(name).parent().unwrap()).unwrap();
            fs::write(project.path(name), text).unwrap();
        }
        project
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn compile(&self, names: &[&str], edits: &[(&str, &str)]) -> Vec<Linked> {
        let settings = Settings::default();
        let paths: Vec<_> = names.iter().map(|name| self.path(name)).collect();
        let edits: Vec<_> =
            edits.iter().map(|&(name, text)| Source::from_text(self.path(name), text)).collect();
        plan(&paths, &settings).iter().flat_map(|job| job.compile_edited(&edits)).collect()
    }

    /// The functions of one file that the program has code for, each with its line.
    fn functions(&self, linked: &Linked, name: &str) -> Vec<String> {
        let units = linked.units.as_ref().unwrap_or_else(|error| panic!("{error}"));
        let mut found: Vec<_> =
            (units.iter().flat_map(|unit| unit.read(survey::functions).unwrap()))
                .filter(|function| function.path == self.path(name))
                .map(|function| format!("{}:{}", function.name, function.line))
                .collect();
        found.sort();
        found.dedup();
        found
    }
}

#[test]
fn only_what_other_crates_can_call_is_an_entry_point() {
    let source = "pub fn outer<T>() { helper::<T>(); shared() }\n\
                  fn helper<T>() {}\n\
                  pub(crate) fn shared() {}\n\
                  #[no_mangle] fn for_c() {}";
    let linked = Project::new(&[("a.rs", source)]).compile(&["a.rs"], &[]).remove(0);
    let units = linked.units.unwrap();
    let mut public: Vec<_> = units.iter().flat_map(public_functions).collect();
    public.sort_by_key(|name| name.len());
    assert!(
        matches!(&public[..], [c, outer] if c == "for_c" && outer.contains("outer")),
        "{public:?}"
    );
}

#[test]
fn a_compile_error_shows_no_probe_and_no_temporary_path() {
    let project = Project::new(&[("a.rs", "pub fn f<T>() { missing() }")]);
    let error = project.compile(&["a.rs"], &[]).remove(0).units.unwrap_err().message;
    assert!(error.contains(&format!("--> {}:1:17", project.path("a.rs").display())), "{error}");
    assert!(!error.contains("probe"), "{error}");
}

#[test]
fn an_edited_module_is_compiled_through_its_crate() {
    let project = Project::new(&[
        ("root.rs", "mod a { pub mod b; } fn main() { a::b::new() }"),
        ("a/b.rs", "fn old() {}"),
    ]);
    let linked = project.compile(&["a/b.rs", "root.rs"], &[("a/b.rs", "\npub fn new() {}")]);
    assert_eq!(linked.len(), 1);
    assert_eq!(project.functions(&linked[0], "a/b.rs"), ["new:2"]);
    assert_eq!(fs::read_to_string(project.path("a/b.rs")).unwrap(), "fn old() {}");
}

#[test]
fn a_package_is_linked_with_the_dependencies_that_it_uses() {
    let project = Project::new(&[
        (
            "app/Cargo.toml",
            "[package]\nname = 'app'\nedition = '2021'\n[dependencies]\nused.path = '../used'\nidle.path = '../idle'",
        ),
        ("app/src/lib.rs", "pub fn run<T>() { used::old() }"),
        ("used/Cargo.toml", "[package]\nname = 'used'"),
        ("used/src/lib.rs", "pub fn old() {}"),
        ("idle/Cargo.toml", "[package]\nname = 'idle'"),
        ("idle/src/lib.rs", "pub fn idle() {}"),
    ]);
    let linked = project.compile(&["app/Cargo.toml"], &[("used/src/lib.rs", "\npub fn old() {}")]);
    assert_eq!(project.functions(&linked[0], "app/src/lib.rs"), ["run:1"]);
    assert_eq!(project.functions(&linked[0], "used/src/lib.rs"), ["old:2"]);
    let units = linked[0].units.as_ref().unwrap();
    assert_eq!(units.iter().map(|unit| unit.dependency).collect::<Vec<_>>(), [false, false, true]);
    assert_eq!(fs::read_dir(project.path("app")).unwrap().count(), 2, "nothing is left behind");
}

#[test]
#[ignore = "needs clang"]
fn an_edited_header_is_compiled_in_place_of_the_file() {
    let project =
        Project::new(&[("src/@a.c", "#include \"../a.h\"\nvoid f(void) {}"), ("a.h", "")]);
    let linked = project.compile(&["src/@a.c"], &[("a.h", "\nvoid g(void) {}")]);
    assert_eq!(project.functions(&linked[0], "a.h"), ["g:2"]);
    assert_eq!(project.functions(&linked[0], "src/@a.c"), ["f:2"]);
}

#[test]
#[ignore = "needs clang"]
fn a_named_header_offers_its_inline_functions_and_no_probe() {
    let project = Project::new(&[
        ("c.h", "static inline void a(void) {}\ninline void b(void) {}"),
        (
            "cpp.h",
            "#include <atomic>\n#include <thread>\nstruct S { void m() {} };\ntemplate <class T> void t(T &x) {\n x.store(1); }",
        ),
    ]);
    let linked = &project.compile(&["c.h", "cpp.h"], &[])[0];
    let units = linked.units.as_ref().unwrap();
    assert_eq!(public_functions(&units[0]), ["a", "b"]);
    assert_eq!(public_functions(&units[1]), ["_ZN1S1mEv", "_Z1tISt6atomicIiEEvRT_"]);
    assert_eq!(linked.omissions, []);
}

#[test]
#[ignore = "needs clang"]
fn a_forced_include_is_read_as_text() {
    let database = r#"[{"directory": ".", "file": "a.c", "command": "gcc -include all.h a.c"}]"#;
    let project = Project::new(&[
        ("compile_commands.json", database),
        ("a.c", "void NAME(void) {}"),
        ("all.h", "#define NAME f"),
        ("all.h.gch", "another compiler's format"),
    ]);
    assert_eq!(project.functions(&project.compile(&["a.c"], &[])[0], "a.c"), ["f:1"]);
}
