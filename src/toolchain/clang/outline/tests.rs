use super::*;

fn outline(text: &str) -> Outline {
    read(&format!("# 1 \"a.h\"\n{text}"), |path| (path == Path::new("a.h")).then_some(0))
}

/// The names of the functions that pass the test.
fn names(text: &str, test: impl Fn(&Outline, &Function) -> bool) -> Vec<String> {
    let outline = outline(text);
    let functions = outline.functions.iter().filter(|it| test(&outline, it));
    functions.map(|it| outline.qualified_name(it)).collect()
}

#[test]
fn functions_are_found_in_every_shape_of_declarator() {
    let text = "extern \"C\" { static __inline__ __attribute__((cold)) struct s *a(void) {} }
        int (*pointer)(int); int (b)(int x) {} void (*c(int))(void) {} enum class E : int { X };
        namespace n::m { template <class T, bool B = (1 > 0), int N = 1 < 2> struct [[x]] Q final : P<T> {
            Q() : x{1}, y(2) {} ~Q() try {} catch (...) {} explicit operator bool() const {}
            auto operator()(int) && -> decltype(f(1)) {} bool operator<(Q) {} int z = g(1), w{2};
            template <class U> requires C<U> && (sizeof(U) > 1) void d(U) noexcept(true) {}
            std::function<void(int)> member; void deleted() = delete; }; }
        # 1 \"system.h\" 3";
    let text = text.replace("        # 1", "# 1") + "\nvoid foreign() {}";
    let methods = ["Q", "~Q", "operator bool", "operator()", "operator<", "d"];
    let expected = ["a", "b", "c"]
        .map(String::from)
        .into_iter()
        .chain(methods.map(|it| format!("n::m::Q::{it}")));
    assert_eq!(names(&text, |_, _| true), Vec::from_iter(expected));
}

#[test]
fn a_method_that_is_defined_outside_has_the_access_of_its_declaration() {
    let text = "template <class T> class Q { void f(int); public: void f(T &x, int = 1); struct In { void g(); }; };
        template <class U> void Q<U>::f(int) {}
        template <class U> void Q<U>::f(U &x, int) {}
        template <class U> void Q<U>::In::g() {}";
    let outline = outline(text);
    let described =
        |it: &Function| (outline.is_accessible(it), it.arguments.join(","), it.body_line);
    let expected =
        [(false, "int".to_owned(), 2), (true, "T &x,int".to_owned(), 3), (true, String::new(), 4)];
    assert_eq!(outline.functions.iter().map(described).collect::<Vec<_>>(), expected);
}

#[test]
fn a_race_is_followed_through_operators_aliases_and_calls() {
    let text = "using Flag = std::atomic<bool>;
        struct Gate { Flag open; int plain; void set() { open = true; } int size() { return plain; } };
        struct Other { int set() { return 0; } };
        void user(Gate &g) { g.set(); } void stranger(Other &o) { o.set(); }
        void vector(V v, float *p) { v.load(p); volatile int local; __asm__(\"nop\"); }
        void barrier() { __asm__ volatile(\"\" ::: \"memory\"); }";
    assert_eq!(names(text, |_, it| it.body.may_race), ["Gate::set", "user", "barrier"]);
}

#[test]
fn a_primitive_touches_one_bare_cell() {
    let text = "int global; void set(int *p) { __atomic_store_n(p, 1, 0); } void twice(int *p) { set(p); set(p); }
        void both(int *p, int *q) { set(p); set(q); } void member(struct s *p) { set(&p->x); }
        void named(void) { set(&global); } void through(void) { named(); } void next(int *p) { set(p); set(p + 1); }";
    assert_eq!(names(text, |_, it| it.body.is_primitive), ["set", "twice"]);
}

#[test]
fn a_parameter_needs_what_is_done_with_it() {
    let text = "template <class P, class F> struct Q { typename P::Key k; P *head;
        void f(F g) { P::pause(); g(P::SIZE); head->next.load(); head->hook(); } };
        typedef Q<Mine, void (*)(int, int)> Used; template <class T> void h() { Q<T, T> q; }";
    let template = &outline(text).classes[0].template;
    let name = String::from;
    let expected = [
        Need::Type(name("Key")),
        Need::Constant(name("SIZE")),
        Need::Method(name("hook")),
        Need::Method(name("pause")),
        Need::AtomicField(name("next")),
    ];
    assert!(
        template.parameters[0].needs == expected && template.parameters[1].needs == [Need::Call]
    );
    assert_eq!(template.uses, [["Mine", "void (*)(int, int)"]]);
}

#[test]
fn any_soup_of_tokens_is_read() {
    let words: Vec<_> =
        "template < > ( ) { } [ ] ; : :: , = class struct namespace operator requires a b ~ try \
        catch typedef using extern \"C\" public asm . -> load if * final \n"
            .split(' ')
            .collect();
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..5000 {
        let text: Vec<_> =
            (0..random.usize(..30)).map(|_| words[random.usize(..words.len())]).collect();
        let outline = outline(&text.join(" "));
        assert!(outline.functions.iter().all(|it| it.first_line <= it.last_line), "{text:?}");
    }
}
