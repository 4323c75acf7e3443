//! Writes the types that stand for a caller's own. Whatever they are asked to do, they hand to
//! code that is not in view.

use std::fmt::Write;

use super::inference::Inference;
use super::spelling::{Speller, named_lifetimes};
use crate::source::Digest;
use crate::toolchain::rust::api::{Function, Generics, Head, ParameterKind, Substitution, Ty};
use crate::toolchain::rust::mir::Variant;

/// The associated types of `Role` in the prelude.
const ROLES: [&str; 4] = ["Output", "Item", "Target", "Error"];
const PLAIN: &str = "Any";

pub fn constant(ty: &Ty, variant: &Variant) -> String {
    match (ty.standard_name(), variant) {
        ("bool", _) => (*variant == Variant::USUAL).to_string(),
        ("char", _) => "'a'".into(),
        ("usize" | "u64" | "u32", Variant::Size(size)) => size.to_string(),
        (_, &Variant::Size(size)) => size.min(i8::MAX as u64).to_string(),
        _ => constant(ty, &Variant::USUAL),
    }
}

fn layout(variant: &Variant) -> String {
    match variant {
        Variant::Size(8) | Variant::Type(_) | Variant::Overriding => "usize".into(),
        Variant::Size(bytes @ (1 | 2 | 4 | 16)) => format!("u{}", bytes * 8),
        Variant::Size(bytes) => format!("[u8; {bytes}]"),
        Variant::NeedsDrop => "Owner".into(),
    }
}

/// The role of each stand-in, named after all that it is, so that like ones are one type. `None`
/// for the plain one.
pub fn roles(state: &Inference, variant: &Variant) -> Vec<Option<String>> {
    let role = |stand_in| {
        let described = describe(state, &Head::StandIn(stand_in).into(), variant, &mut Vec::new());
        let is_plain = described.args.is_empty() && *variant == Variant::USUAL;
        (!is_plain).then(|| format!("Role{:.10}", Digest::of(&(described, variant)).to_string()))
    };
    (0..state.stand_ins.len()).map(role).collect()
}

pub fn name(role: Option<&String>) -> String {
    role.map_or(PLAIN.into(), |role| format!("Any<{role}>"))
}

/// The term with the traits and types of each stand-in as its arguments.
fn describe(state: &Inference, ty: &Ty, variant: &Variant, around: &mut Vec<usize>) -> Ty {
    let ty = state.shallow(ty);
    let Head::StandIn(stand_in) = ty.head else {
        let head = if state.unbound(ty).is_some() { Head::Unknown } else { ty.head.clone() };
        return Ty::new(head, ty.args.iter().map(|arg| describe(state, arg, variant, around)));
    };
    if let Some(at) = around.iter().rev().position(|&it| it == stand_in) {
        return Head::StandIn(at + 1).into();
    }
    around.push(stand_in);
    let (own, plain) = (&state.stand_ins[stand_in], Ty::from(Head::StandIn(0)));
    let mut parts: Vec<_> =
        own.traits.iter().map(|it| describe(state, it, variant, around)).collect();
    for (name, ty) in &own.types {
        let value = Some(describe(state, ty, variant, around))
            .filter(|it| *it != plain || *variant != Variant::USUAL);
        parts.extend(value.map(|value| Ty::new(Head::Binding(name.clone()), [value])));
    }
    around.pop();
    Ty::new(plain.head, parts)
}

/// One line that defines a stand-in.
pub fn definition(
    speller: &Speller,
    stand_in: usize,
    role: &str,
    variant: &Variant,
) -> Option<String> {
    let own = &speller.state.stand_ins[stand_in];
    let slot = |name: &str| own.types.get(name).map_or(Some(PLAIN.into()), |it| speller.ty(it));
    let layout = layout(variant);
    let mut line = format!("pub struct {role}; impl Role for {role} {{ type Layout = {layout};");
    for name in ROLES {
        let is_unsized =
            own.types.get(name).is_some_and(|it| speller.state.shallow(it).is_unsized());
        let value = if is_unsized && name != "Target" { PLAIN.into() } else { slot(name)? };
        write!(line, " type {name} = {value};").ok()?;
    }
    line.push_str(" }");
    for bound in &own.traits {
        let (item, bound) = (bound.local()?, speller.state.resolve(bound));
        let (definition, inner) = (speller.api.as_trait(item)?, speller.with_lifetimes());
        let arguments = speller.api.arguments_of(item, &bound);
        let safety = if definition.is_unsafe { "unsafe " } else { "" };
        let (lifetimes, path) = (named_lifetimes(&bound), inner.trait_path(&bound)?);
        write!(line, " {safety}impl<{lifetimes}> {path} for Any<{role}> {{").ok()?;
        for associated in &definition.types {
            let name = &associated.name;
            let (parameters, _) = generics(&inner, &associated.generics, &arguments)?;
            let value = slot(if name == "Err" { "Error" } else { name })?;
            write!(line, " type {name}<{parameters}> = {value};").ok()?;
        }
        for (name, ty) in &definition.constants {
            let value = match ty.standard_name() {
                "bool" | "usize" | "u64" | "u32" | "u16" | "u8" => constant(ty, variant),
                _ if speller.api.name_of(ty) == "str" => "\"\"".into(),
                _ => "unsafe { core::mem::zeroed() }".into(),
            };
            write!(line, " const {name}: {} = {value};", speller.ty(&ty.substitute(&arguments))?)
                .ok()?;
        }
        let methods = definition.methods.iter().map(|&id| &speller.api.functions[id]);
        for required in methods.filter(|it| !it.has_body || *variant == Variant::Overriding) {
            line.push_str(&method(&inner, required, &arguments)?);
        }
        line.push_str(" }");
    }
    Some(line)
}

/// The parameters, and the clauses after `where`.
fn generics(speller: &Speller, own: &Generics, outer: &Substitution) -> Option<(String, String)> {
    let mut parameters = String::new();
    for parameter in &own.parameters {
        let name = &parameter.name;
        parameters += &match &parameter.kind {
            ParameterKind::Constant(ty) => format!("const {name}: {}, ", speller.ty(ty)?),
            _ => format!("{name}, "),
        };
    }
    let mut clauses = String::new();
    for (subject, bound) in &own.predicates {
        let (subject, bound) = (subject.substitute(outer), bound.substitute(outer));
        let is_declared = |name: &&str| own.parameters.iter().any(|it| it.name == *name);
        let lifetimes = named_lifetimes(&bound);
        let free: Vec<_> = lifetimes.split(", ").filter(|it| !is_declared(it)).collect();
        let binder = match free.join(", ") {
            free if free.is_empty() || bound.lifetime().is_some() => String::new(),
            free => format!("for<{free}> "),
        };
        write!(clauses, "{}: {binder}{}, ", speller.ty(&subject)?, speller.ty(&bound)?).ok()?;
    }
    Some((parameters, clauses))
}

fn method(speller: &Speller, function: &Function, outer: &Substitution) -> Option<String> {
    let Function { name, qualifiers, .. } = function;
    let (parameters, clauses) = generics(speller, &function.generics, outer)?;
    let (mut inputs, mut names, mut offers) = <(String, String, String)>::default();
    for (at, input) in function.inputs.iter().enumerate() {
        let name = if at == 0 && function.has_receiver { "self".into() } else { format!("p{at}") };
        write!(inputs, "{name}: {}, ", speller.ty(&input.substitute(outer))?).ok()?;
        write!(names, "{name}, ").ok()?;
        offers.extend(offer(function, input).map(|offer| format!("{offer}(&{name}); ")));
    }
    let mut output = function.output.substitute(outer);
    let awaited = output.args.iter().find(|bound| bound.standard_name() == "Future");
    let awaited =
        awaited.and_then(|it| it.binding("Output")).filter(|_| output.head == Head::Opaque);
    let mut body = format!("unseen(({names}))");
    match awaited.cloned() {
        Some(awaited) if qualifiers.starts_with("async") => output = awaited,
        Some(_) => body = format!("async move {{ {body} }}"),
        None if output.head == Head::Opaque => body = format!("unseen::<_, Any>(({names}))"),
        None => {}
    }
    let output = speller.ty(&output)?;
    Some(format!(
        " {qualifiers}fn {name}<{parameters}>({inputs}) -> {output} where {clauses}{{ {offers}{body} }}"
    ))
}

/// The caller's method may run a closure or future that it is given, so that must get code.
fn offer(function: &Function, input: &Ty) -> Option<&'static str> {
    let predicates = function.generics.predicates.iter().filter(|it| it.0 == *input);
    let unnamed = input.args.iter().filter(|_| input.head == Head::Opaque);
    predicates.map(|it| &it.1).chain(unnamed).find_map(|bound| match bound.standard_name() {
        "Fn" | "FnMut" | "FnOnce" => Some("offer_closure"),
        "Future" => Some("offer_future"),
        _ => None,
    })
}
