//! Chooses the arguments with which to try a template.

use std::fmt::Write;

use crate::code::name_matches;
use crate::source::Digest;
use crate::toolchain::clang::outline::{
    Class, FunctionId, Need, Outline, Parameter, ParameterKind, Template, split_instance,
};

/// How many bindings are tried before a function is given up.
const MAX_ALTERNATIVES: usize = 12;
/// A power of two, as sizes of rings must be.
const CONSTANT: &str = "4";

/// Takes part in most expressions. Its functions have no bodies, so the analysis takes them for
/// code that is not in view.
const ANY: &str = "namespace fencelint { struct Any { long value; Any() = default; \
    template <class... A> Any(const A &...); template <class T> operator T() const; \
    template <class... A> Any operator()(A &&...) const; \
    template <class T> bool operator==(const T &) const; \
    template <class T> bool operator!=(const T &) const; \
    template <class T> bool operator<(const T &) const; \
    template <class T> bool operator>(const T &) const; \
    template <class T> Any operator+(const T &) const; \
    template <class T> Any operator-(const T &) const; bool operator!() const; }; \
    struct Function { template <class... A> int operator()(A &&...) const; }; \
    struct Large : Any { using Any::Any; long more[15]; }; \
    template <class...> struct Holder : Any { using Any::Any; }; }";

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Argument {
    pub text: String,
    /// The lines that declare it.
    pub support: Vec<String>,
    pub is_default: bool,
}

/// The arguments for each of [`Outline::templates`].
pub type Binding = Vec<Vec<Argument>>;

/// One instance that is wanted.
pub struct Goal {
    pub function: FunctionId,
    /// The best comes first.
    pub alternatives: Vec<Binding>,
    /// The entry of `[contracts] instances` that asks for it.
    pub configured: Option<String>,
}

impl Argument {
    fn new(text: &str, support: &[&str]) -> Self {
        let support = support.iter().map(|&line| line.to_owned()).collect();
        Self { text: text.to_owned(), support, is_default: false }
    }
}

/// The instances that stand for all.
pub fn inferred(outline: &Outline, id: FunctionId) -> Vec<Goal> {
    let function = &outline.functions[id];
    let templates: Vec<_> = outline.templates(function).into_iter().map(|it| it.1).collect();
    let alternatives = product(templates.iter().map(|it| lists(outline, it)));
    let with = |is_replaced: &dyn Fn(&Parameter) -> bool, argument: Argument| {
        let mut changed = alternatives.clone();
        for (template, list) in changed.iter_mut().flat_map(|binding| templates.iter().zip(binding))
        {
            let pairs = template.parameters.iter().zip(list);
            pairs.filter(|it| is_replaced(it.0)).for_each(|it| *it.1 = argument.clone());
        }
        changed
    };
    let mut goals = vec![alternatives.clone()];
    let is_switch =
        |it: &Parameter| matches!(&it.kind, ParameterKind::Value(kind) if kind == "bool");
    if function.body.may_race {
        goals.extend(["true", "false"].map(|value| with(&is_switch, Argument::new(value, &[]))));
    }
    if function.body.is_conditional {
        let is_free = |it: &Parameter| {
            it.kind == ParameterKind::Type && it.needs.is_empty() && it.default.is_none()
        };
        for (text, support) in [("int", &[][..]), ("int *", &[]), ("::fencelint::Large", &[ANY])] {
            goals.push(with(&is_free, Argument::new(text, support)));
        }
        let is_number =
            |it: &Parameter| matches!(it.kind, ParameterKind::Value(_)) && !is_switch(it);
        goals.extend(
            ["0", "1", "2", "1024"].map(|value| with(&is_number, Argument::new(value, &[]))),
        );
    }
    let texts =
        |binding: &Binding| binding.iter().flatten().map(|it| it.text.clone()).collect::<Vec<_>>();
    let mut seen = rustc_hash::FxHashSet::default();
    goals.retain(|alternatives| seen.insert(texts(&alternatives[0])));
    goals
        .into_iter()
        .map(|alternatives| Goal { function: id, alternatives, configured: None })
        .collect()
}

/// The instances that the user asks for.
pub fn configured(outline: &Outline, id: FunctionId, instances: &[String]) -> Vec<Goal> {
    let function = &outline.functions[id];
    let templates = outline.templates(function);
    let mut path = function.namespaces.join("::");
    let mut named = vec![Vec::new(); templates.len()];
    for ((name, template), named) in templates.iter().zip(&mut named) {
        path = format!("{path}::{name}");
        for instance in instances.iter().filter(|_| !template.parameters.is_empty()) {
            let given = split_instance(instance)
                .filter(|it| name_matches(it.0.trim_start_matches("::"), &path));
            named.extend(given.map(|(_, given)| (instance, completed(outline, template, &given))));
        }
    }
    let goal = |level: usize, instance: &String, list: &Vec<Argument>| {
        let levels = templates.iter().zip(&named).enumerate().map(|(other, (template, named))| {
            if other == level {
                return vec![list.clone()];
            }
            named.iter().map(|it| it.1.clone()).chain(lists(outline, template.1)).collect()
        });
        Goal { function: id, alternatives: product(levels), configured: Some(instance.clone()) }
    };
    let all =
        named.iter().enumerate().flat_map(|(level, named)| named.iter().map(move |it| (level, it)));
    all.map(|(level, (instance, list))| goal(level, instance, list)).collect()
}

fn product(levels: impl Iterator<Item = Vec<Vec<Argument>>>) -> Vec<Binding> {
    levels.fold(vec![Binding::new()], |bindings, lists| {
        let extended = |binding: &Binding, list: &Vec<Argument>| {
            [&binding[..], std::slice::from_ref(list)].concat()
        };
        let all = bindings
            .iter()
            .flat_map(|binding| lists.iter().map(move |list| extended(binding, list)));
        all.take(MAX_ALTERNATIVES).collect()
    })
}

/// There is at least one.
fn lists(outline: &Outline, template: &Template) -> Vec<Vec<Argument>> {
    let options: Vec<_> = template.parameters.iter().map(|it| options(outline, it)).collect();
    let mut lists: Vec<_> =
        template.uses.iter().map(|given| completed(outline, template, given)).collect();
    let pick = |rank: usize, keeps_defaults: bool| {
        let one = |options: &Vec<Argument>| {
            let rank = if keeps_defaults && options[0].is_default { 0 } else { rank };
            options[rank.min(options.len() - 1)].clone()
        };
        options.iter().map(one).collect::<Vec<_>>()
    };
    for list in [pick(0, true), pick(1, true), pick(2, true), pick(1, false)] {
        if !lists.contains(&list) {
            lists.push(list);
        }
    }
    lists
}

fn completed(outline: &Outline, template: &Template, given: &[String]) -> Vec<Argument> {
    let argument = |(position, parameter): (usize, &Parameter)| match given.get(position) {
        Some(text) => Argument::new(text, &[]),
        None => options(outline, parameter).remove(0),
    };
    template.parameters.iter().enumerate().map(argument).collect()
}

/// There is at least one.
fn options(outline: &Outline, parameter: &Parameter) -> Vec<Argument> {
    let default =
        parameter.default.iter().map(|it| Argument { is_default: true, ..Argument::new(it, &[]) });
    let plain = |texts: &[&str]| texts.iter().map(|it| Argument::new(it, &[])).collect();
    let others = match &parameter.kind {
        // It has no name if it only rules some arguments out.
        _ if parameter.name.is_none() && parameter.default.is_some() => Vec::new(),
        ParameterKind::Type => types(outline, parameter),
        ParameterKind::Template => vec![
            Argument::new("::std::atomic", &["#include <atomic>"]),
            Argument::new("::fencelint::Holder", &[ANY]),
        ],
        ParameterKind::Value(kind) if kind == "bool" => plain(&["true", "false"]),
        ParameterKind::Value(kind) if is_integer(kind) => plain(&[CONSTANT, "1024", "0"]),
        // Zero is the first of an enumeration, and the weakest `memory_order`.
        ParameterKind::Value(_) => plain(&["0", CONSTANT]),
    };
    default.chain(others).collect()
}

fn is_integer(kind: &str) -> bool {
    ["int", "size", "unsigned", "long", "short", "auto"].iter().any(|part| kind.contains(part))
}

fn types(outline: &Outline, parameter: &Parameter) -> Vec<Argument> {
    let (int, any) = (Argument::new("int", &[]), Argument::new("::fencelint::Any", &[ANY]));
    let needs = &parameter.needs[..];
    // The names that the standard gives to parameters of these kinds.
    let mut found = match parameter.name.as_deref().unwrap_or_default().trim_start_matches('_') {
        "Period" => vec![Argument::new("::std::ratio<1>", &["#include <ratio>"])],
        "Clock" => vec![Argument::new("::std::chrono::steady_clock", &["#include <chrono>"])],
        "Duration" => vec![Argument::new("::std::chrono::seconds", &["#include <chrono>"])],
        name if name.contains("Alloc") => {
            vec![Argument::new("::std::allocator<int>", &["#include <memory>"])]
        }
        name if name.contains("Iter") || name.ends_with("It") => vec![Argument::new("int *", &[])],
        _ => Vec::new(),
    };
    match needs {
        [] => found.extend([int, any, Argument::new("int *", &[])]),
        [Need::Call] => found.extend([any, Argument::new("::fencelint::Function", &[ANY]), int]),
        // A stand-in would hide these accesses.
        [Need::Atomic, ..] => {
            let atomic = |it| Argument::new(it, &["#include <atomic>"]);
            found.extend(
                ["::std::atomic<int>", "::std::atomic<int *>", "::std::atomic<int> *"].map(atomic),
            );
        }
        _ => {
            found.extend(own_class(outline, needs));
            found.extend([stand_in(needs), int]);
        }
    }
    found
}

/// A class of the project that has every member, and of those one that races if there is any.
fn own_class(outline: &Outline, needs: &[Need]) -> Option<Argument> {
    let has = |class: &Class, need: &Need| match need {
        Need::Atomic => false,
        Need::Call => class.members.iter().any(|it| it == "operator()"),
        Need::Type(name)
        | Need::Constant(name)
        | Need::Method(name)
        | Need::Field(name)
        | Need::AtomicField(name) => class.members.contains(name),
    };
    let fitting = outline.classes.iter_enumerated().filter(|(_, class)| {
        let is_plain = class.outer.is_none() && class.template.parameters.is_empty();
        is_plain && !class.name.is_empty() && needs.iter().all(|need| has(class, need))
    });
    let races = |id| outline.functions.iter().any(|it| it.class == Some(id) && it.body.may_race);
    let (_, class) = fitting.rev().max_by_key(|it| races(it.0))?;
    let path = class.namespaces.iter().chain([&class.name]).filter(|it| !it.is_empty());
    let path: String = path.flat_map(|name| ["::", name]).collect();
    Some(Argument::new(&(path + &class.specialisation), &[]))
}

/// A class with all the members that are used, and no code.
fn stand_in(needs: &[Need]) -> Argument {
    let name = format!("StandIn{:.6}", Digest::of(needs).to_string());
    let (mut members, mut declared) = (String::new(), Vec::new());
    for need in needs.iter().rev() {
        let (before, member, after) = match need {
            Need::Atomic | Need::Call => continue,
            Need::Type(member) => ("typedef Any".to_owned(), member, String::new()),
            Need::Constant(member) => {
                ("static constexpr int".to_owned(), member, format!(" = {CONSTANT}"))
            }
            Need::Method(member) => {
                ("template <class... A> static Any".to_owned(), member, "(A &&...)".to_owned())
            }
            Need::Field(member) => ("Any".to_owned(), member, String::new()),
            Need::AtomicField(member) => {
                (format!("::std::atomic<{name} *>"), member, String::new())
            }
        };
        if !declared.contains(&member) {
            declared.push(member);
            let _ = write!(members, "{before} {member}{after}; ");
        }
    }
    let class =
        format!("namespace fencelint {{ struct {name} : Any {{ using Any::Any; {members}}}; }}");
    let header = if class.contains("::std::atomic") { "#include <atomic>" } else { ANY };
    Argument::new(&format!("::fencelint::{name}"), &[header, ANY, &class])
}
