//! Writes the code that makes clang emit one function: a probe.
//!
//! A C++ probe calls the function with values of its declared types. Those types are copied as
//! they are spelled into a class that derives from the function's own, where each name means what
//! it meant there, and where each parameter of a template is an alias of its argument.

use std::fmt::Write;

use super::arguments::{Argument, Binding};
use crate::toolchain::clang::outline::{
    Class, Function, FunctionKind, Outline, ParameterKind, Template,
};

/// Is in the symbol of each probe, and of nothing that a probe calls.
pub const MARK: &str = "fencelint_probe";

pub const CPP_PRELUDE: &str = "template <class T> T fencelint_value();";

/// `name` is the probe's own, and starts with [`MARK`].
pub fn in_c(function: &Function, name: &str) -> String {
    let callee = &function.name;
    format!("#undef {callee}\nvoid {name}(void) {{ (void)&{callee}; }}")
}

pub fn in_cpp(outline: &Outline, function: &Function, binding: &Binding, name: &str) -> String {
    let mut classes: Vec<_> = outline.nest(function.class).map(|it| &outline.classes[it]).collect();
    classes.reverse();
    let namespaces = || function.namespaces.iter().filter(|it| !it.is_empty());
    let outermost: String =
        namespaces().flat_map(|it| ["::", it]).chain(["::", name, "_in"]).collect();

    let mut text: String =
        function.namespaces.iter().map(|it| format!("namespace {it} {{ ")).collect();
    let _ = write!(text, "struct {name}_in {{ ");
    // A member would hide a friend of the same name, so its call stands outside the class.
    let is_friend = function.kind == FunctionKind::Friend;
    if is_friend {
        text += &call(&function.name);
    }
    let (mut innermost, mut scope) = (outermost.clone(), String::new());
    for (depth, (class, arguments)) in classes.iter().zip(binding).enumerate() {
        scope = format!("fencelint_{depth}");
        text += &open_class(class, arguments, &scope);
        let _ = write!(innermost, "::{scope}");
    }
    let own = &binding[classes.len()];
    let (aliases, spelled) = aliases(&function.template, own);
    let _ =
        write!(text, "{aliases}typedef void fencelint_type({}); ", function.arguments.join(", "));

    let callee = with_explicit_arguments(function, own, &spelled);
    let is_derived = function.kind == FunctionKind::Constructor
        && classes.last().is_some_and(|it| it.is_derivable);
    text += &match function.kind {
        FunctionKind::Friend | FunctionKind::Unnamed => String::new(),
        FunctionKind::Free => call(&callee),
        FunctionKind::Method => call(&format!("{}.fencelint_self::{callee}", receiver(function))),
        FunctionKind::Destructor => {
            call(&format!("{}.fencelint_self::~fencelint_self", receiver(function)))
        }
        // Only a derived class can construct an abstract one.
        FunctionKind::Constructor if is_derived => {
            format!(
                "template <class... A> {scope}(void (*)(A...)) : fencelint_self(fencelint_value<A>()...) {{}} "
            )
        }
        FunctionKind::Constructor => call("::new fencelint_self"),
    };
    text += &"}; ".repeat(classes.len() + 1);
    text += &"} ".repeat(function.namespaces.len());
    let (caller, signature) =
        (if is_friend { &outermost } else { &innermost }, format!("{innermost}::fencelint_type *"));
    if is_derived {
        format!("{text}template {}::{scope}({signature});", &innermost[2..])
    } else {
        format!("{text}void {name}() {{ {caller}::fencelint_call(({signature})0); }}")
    }
}

fn call(callee: &str) -> String {
    format!(
        "template <class... fencelint_A> static void fencelint_call(void (*)(fencelint_A...)) \
         {{ {callee}(fencelint_value<fencelint_A>()...); }} "
    )
}

fn receiver(function: &Function) -> String {
    let reference = if function.qualifiers.contains('&') { "" } else { "&" };
    format!("fencelint_value<fencelint_self {}{reference}>()", function.qualifiers)
}

/// Names the instance `fencelint_self`, and opens a class that sees its members.
fn open_class(class: &Class, arguments: &[Argument], scope: &str) -> String {
    let (aliases, spelled) = aliases(&class.template, arguments);
    let list = match &*class.specialisation {
        "" if spelled.is_empty() => String::new(),
        "" => format!("< {} >", spelled.join(", ")),
        specialisation => specialisation.replace("...", ""),
    };
    let name = &class.name;
    // The keyword finds a class that a function or a variable of its name hides.
    let keyword =
        if class.is_derivable && list.is_empty() && class.outer.is_none() { "struct " } else { "" };
    let head = format!("{aliases}typedef {keyword}{name}{list} fencelint_self; struct {scope}");
    if class.is_derivable {
        return format!("{head} : fencelint_self {{ ");
    }
    let types: indexmap::IndexSet<_> = class.types.iter().filter(|it| !it.is_empty()).collect();
    let types: String =
        types.iter().map(|it| format!("typedef fencelint_self::{it} {it}; ")).collect();
    format!("{head} {{ {types}")
}

/// The declarations that bind a template's parameters, and how to spell each argument.
fn aliases(template: &Template, arguments: &[Argument]) -> (String, Vec<String>) {
    let (mut text, mut spelled) = (String::new(), Vec::new());
    for (parameter, Argument { text: value, .. }) in template.parameters.iter().zip(arguments) {
        let value = match &parameter.kind {
            ParameterKind::Value(kind) if kind != "auto" => format!("({kind})({value})"),
            _ => value.clone(),
        };
        let Some(name) = &parameter.name else {
            spelled.push(value);
            continue;
        };
        let _ = match parameter.kind {
            ParameterKind::Type => write!(text, "using {name} = {value}; "),
            ParameterKind::Value(_) => write!(text, "static constexpr auto {name} = {value}; "),
            ParameterKind::Template => {
                write!(text, "template <class fencelint_T> using {name} = {value}<fencelint_T>; ")
            }
        };
        spelled.push(if parameter.kind == ParameterKind::Template { value } else { name.clone() });
    }
    (text, spelled)
}

fn with_explicit_arguments(
    function: &Function,
    arguments: &[Argument],
    spelled: &[String],
) -> String {
    let name = &function.name;
    let is_conversion = name.starts_with("operator ")
        && name.ends_with(|it: char| it.is_alphanumeric() || it == '_');
    let count = arguments.iter().rposition(|it| !it.is_default).map_or(0, |last| last + 1);
    if arguments.is_empty() || is_conversion {
        return name.clone();
    }
    let keyword = if function.kind == FunctionKind::Method { "template " } else { "" };
    format!("{keyword}{name} < {} >", spelled[..count].join(", "))
}
