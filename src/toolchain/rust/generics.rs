//! Writes a *probe* for a generic function: an item that makes rustc instantiate it.
//!
//! A type parameter becomes `usize`, a closure a function pointer, an iterator that of an array,
//! and a constant 4. Where the bounds want something else the probe fails, and is dropped.

use std::ops::Range;

use super::items::{self, Function, Generics};
use crate::toolchain::tokens::Tokens;

pub const PROBE_NAME: &str = "fencelint_probe";

/// One line of code for the end of the function's module. `None` if none is needed or possible.
pub fn probe(tokens: &Tokens, function: &Function) -> Option<String> {
    // Naming an `async fn` does not instantiate its body.
    if function.is_async {
        return None;
    }
    let owner = function.owner.as_ref();
    let self_type = match owner {
        Some(owner) => with_static_lifetimes(tokens, owner.self_type.clone()?),
        None => String::new(),
    };
    let lists = || owner.map(|owner| &owner.generics).into_iter().chain([&function.generics]);
    let writer = Writer { tokens, self_type, lists: lists().collect() };

    let mut parameters: Vec<_> = lists().flat_map(|list| &list.parameters).collect();
    parameters.retain(|parameter| !writer.is_lifetime(parameter));
    let inputs: Vec<_> = function.parameters.iter().map(|input| writer.impl_type(input)).collect();
    let has_impl_input = inputs.iter().any(Option::is_some);
    if parameters.is_empty() && !has_impl_input {
        return None;
    }
    let aliases: String = parameters.into_iter().map(|parameter| writer.alias(parameter)).collect();
    let mut pointer = writer.path(function);
    if has_impl_input {
        let inputs: Vec<_> = inputs.iter().map(|input| input.as_deref().unwrap_or("_")).collect();
        pointer =
            format!("{{ let typed: unsafe fn({}) -> _ = {pointer}; typed }}", inputs.join(", "));
    }
    let body = format!("({pointer}) as *const ()");
    Some(format!("const _: () = {{ {aliases}fn {PROBE_NAME}() -> *const () {{ {body} }} }};"))
}

/// The tokens on one line. Lifetimes make no difference to the code that is generated.
fn with_static_lifetimes(tokens: &Tokens, range: Range<usize>) -> String {
    let words = range.map(|at| tokens.text(at));
    words
        .map(|word| if word.starts_with('\'') { "'static" } else { word })
        .collect::<Vec<_>>()
        .join(" ")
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
        let chosen = about_it.filter_map(|clause| self.type_for(clause)).next();
        format!("type {name} = {}; ", chosen.as_deref().unwrap_or("usize"))
    }

    /// The type to pass for an `impl Trait` input.
    fn impl_type(&self, input: &Range<usize>) -> Option<String> {
        let keyword = input.clone().find(|&at| self.tokens.text(at) == "impl")?;
        let colon = input.clone().find(|&at| self.tokens.text(at) == ":")?;
        let chosen = self.type_for(&(keyword..input.end));
        let reference = with_static_lifetimes(self.tokens, colon + 1..keyword);
        Some(format!("{reference} {}", chosen.as_deref().unwrap_or("usize")))
    }

    /// A type for bounds that `usize` does not meet.
    fn type_for(&self, bounds: &Range<usize>) -> Option<String> {
        self.function_pointer(bounds).or_else(|| self.iterator(bounds))
    }

    fn iterator(&self, bounds: &Range<usize>) -> Option<String> {
        let is_iterator = |&at: &usize| {
            self.tokens.text(at).ends_with("Iterator") && self.tokens.text(at + 2) == "Item"
        };
        let name = bounds.clone().find(is_iterator)?;
        let bound = items::split(self.tokens, name..bounds.end, "+").into_iter().next()?;
        let item = with_static_lifetimes(self.tokens, name + 4..bound.end - 1);
        Some(format!("core::array::IntoIter<{item}, 4>"))
    }

    /// `fn(A) -> B` for bounds that include `Fn(A) -> B` or its kin.
    fn function_pointer(&self, bounds: &Range<usize>) -> Option<String> {
        let is_closure = |&at: &usize| matches!(self.tokens.text(at), "Fn" | "FnMut" | "FnOnce");
        let name = bounds.clone().find(is_closure)?;
        let signature = items::split(self.tokens, name + 1..bounds.end, "+").into_iter().next()?;
        let signature = format!("fn {} ", with_static_lifetimes(self.tokens, signature));
        Some(signature.replace(" Self ", &self.self_type))
    }

    fn path(&self, function: &Function) -> String {
        let (name, self_type) = (self.tokens.text(function.name), &self.self_type);
        let own = function.generics.parameters.iter().filter(|own| !self.is_lifetime(own));
        let arguments = own.map(|own| self.name(own)).collect::<Vec<_>>().join(", ");
        let of_trait = function.owner.as_ref().map(|owner| owner.of_trait.clone());
        match of_trait.map(|of_trait| of_trait.map(|name| with_static_lifetimes(self.tokens, name)))
        {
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
