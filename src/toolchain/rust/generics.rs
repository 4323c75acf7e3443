//! Writes a *probe* for a generic function: an item that makes rustc instantiate it.
//!
//! A type parameter becomes `usize`, a closure a function pointer, and a constant 4. Where the
//! bounds want something else the probe does not compile, and is dropped.

use std::ops::Range;

use super::items::{self, Function, Generics};
use crate::toolchain::tokens::Tokens;

/// One line of code for the end of the function's module. `None` if none is needed or possible.
pub fn probe(tokens: &Tokens, function: &Function) -> Option<String> {
    // Naming an `async fn` does not instantiate its body.
    if function.is_async {
        return None;
    }
    let owner = function.owner.as_ref();
    let self_type = match owner {
        Some(owner) => tokens.joined(owner.self_type.clone()?),
        None => String::new(),
    };
    let lists = || owner.map(|owner| &owner.generics).into_iter().chain([&function.generics]);
    let writer = Writer { tokens, self_type, lists: lists().collect() };

    let (lifetimes, others): (Vec<_>, Vec<_>) = (lists().flat_map(|list| &list.parameters))
        .partition(|parameter| writer.is_lifetime(parameter));
    let inputs: Vec<_> = function.parameters.iter().map(|input| writer.impl_type(input)).collect();
    let has_impl_input = inputs.iter().any(Option::is_some);
    if others.is_empty() && !has_impl_input {
        return None;
    }
    let aliases: String = others.into_iter().map(|parameter| writer.alias(parameter)).collect();
    let lifetimes: Vec<_> = lifetimes.iter().map(|lifetime| tokens.text(lifetime.start)).collect();
    let mut pointer = writer.path(function);
    if has_impl_input {
        let inputs: Vec<_> = inputs.iter().map(|input| input.as_deref().unwrap_or("_")).collect();
        pointer =
            format!("{{ let typed: unsafe fn({}) -> _ = {pointer}; typed }}", inputs.join(", "));
    }
    Some(format!(
        "const _: () = {{ {aliases}fn fencelint_probe<{}>() -> *const () {{ ({pointer}) as *const () }} }};",
        lifetimes.join(", ")
    ))
}

struct Writer<'a> {
    tokens: &'a Tokens<'a>,
    self_type: String,
    /// Those of the `impl`, and of the function.
    lists: Vec<&'a Generics>,
}

impl Writer<'_> {
    fn is_lifetime(&self, parameter: &Range<usize>) -> bool {
        self.tokens.text(parameter.start).starts_with('\'')
    }

    fn name(&self, parameter: &Range<usize>) -> &str {
        self.tokens
            .text(parameter.start + usize::from(self.tokens.text(parameter.start) == "const"))
    }

    /// An item with the parameter's name, so that the rest can be copied as it is written.
    fn alias(&self, parameter: &Range<usize>) -> String {
        let name = self.name(parameter);
        if self.tokens.text(parameter.start) == "const" {
            let kind = self.tokens.text(parameter.start + 3);
            return format!(
                "const {name}: {kind} = {}; ",
                if kind == "bool" { "true" } else { "4" }
            );
        }
        let clauses = self.lists.iter().flat_map(|list| &list.where_clauses);
        let about_it = clauses.filter(|clause| self.name(clause) == name).chain([parameter]);
        let closure = about_it.filter_map(|clause| self.function_pointer(clause)).next();
        format!("type {name} = {}; ", closure.as_deref().unwrap_or("usize"))
    }

    /// The type to pass for an `impl Trait` input.
    fn impl_type(&self, input: &Range<usize>) -> Option<String> {
        let keyword = input.clone().find(|&at| self.tokens.text(at) == "impl")?;
        let colon = input.clone().find(|&at| self.tokens.text(at) == ":")?;
        let chosen = self.function_pointer(&(keyword..input.end));
        let reference = self.tokens.joined(colon + 1..keyword).replace('&', "&'static");
        Some(format!("{reference} {}", chosen.as_deref().unwrap_or("usize")))
    }

    /// `fn(A) -> B` for bounds that include `Fn(A) -> B` or its kin.
    fn function_pointer(&self, bounds: &Range<usize>) -> Option<String> {
        let is_closure = |&at: &usize| matches!(self.tokens.text(at), "Fn" | "FnMut" | "FnOnce");
        let name = bounds.clone().find(is_closure)?;
        let signature = items::split(self.tokens, name + 1..bounds.end, "+").into_iter().next()?;
        let words = signature.flat_map(|at| match self.tokens.text(at) {
            "Self" => self.self_type.split(' '),
            word => word.split(' '),
        });
        // An alias cannot name the function's lifetimes.
        let words = words.map(|word| if word.starts_with('\'') { "'static" } else { word });
        Some(format!("fn {}", words.collect::<Vec<_>>().join(" ")))
    }

    fn path(&self, function: &Function) -> String {
        let (name, self_type) = (self.tokens.text(function.name), &self.self_type);
        let own = function.generics.parameters.iter().filter(|own| !self.is_lifetime(own));
        let arguments = own.map(|own| self.name(own)).collect::<Vec<_>>().join(", ");
        let of_trait = function.owner.as_ref().map(|owner| owner.of_trait.clone());
        match of_trait.map(|of_trait| of_trait.map(|name| self.tokens.joined(name))) {
            None => format!("{name}::<{arguments}>"),
            Some(None) => format!("<{self_type}>::{name}::<{arguments}>"),
            // A destructor cannot be named.
            Some(Some(of_trait)) if of_trait.ends_with("Drop") => {
                format!("core::ptr::drop_in_place::<{self_type}>")
            }
            Some(Some(of_trait)) => format!("<{self_type} as {of_trait}>::{name}::<{arguments}>"),
        }
    }
}
