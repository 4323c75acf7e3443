//! The types, traits and signatures of a crate, read from its source with all macros expanded.

// Data flows down this list.
mod ty;

mod items;

mod names;

mod declarations;

mod lower_types;

mod lower;

mod surface;

pub use items::{
    Api, Contract, Function, FunctionId, Generics, Impl, ImplId, ItemKind, Owner, ParameterKind,
};
pub use surface::Handed;
pub use ty::{ELIDED, Head, ItemId, STATIC, Substitution, Ty};

use crate::source::Digest;

impl Api {
    /// Also gives a digest that changes with all but the bodies of functions.
    pub fn read(
        expanded: &str,
        edition: &str,
        contracts: &[String],
    ) -> syn::Result<(Self, Digest)> {
        let tokens = declarations::without_bodies(expanded.parse()?);
        let digest = Digest::of(&(tokens.to_string(), edition, contracts));
        let file = syn::parse2(tokens.clone()).or_else(|_| {
            syn::parse2(declarations::with_named_parameters(declarations::with_dyn(tokens)))
        })?;
        let mut api = lower::lower(&declarations::Declarations::of(&file, edition), contracts);
        api.expose();
        Ok((api, digest))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(source: &str) -> Api {
        Api::read(source, "2021", &[]).unwrap().0
    }

    fn callable(api: &Api) -> Vec<String> {
        let written = api.callable().filter(|&id| api.functions[id].name != "drop");
        written.map(|id| format!("{}::{}", api.owner_name(id), api.functions[id].name)).collect()
    }

    #[test]
    fn only_what_other_crates_can_reach_is_callable() {
        let api = read(
            "mod a { pub fn hidden() {} pub fn shown() -> Token { Token } pub struct Token;
                     impl Token { pub fn spend(self) {} fn mint() {} }
                     pub struct Lost; impl Lost { pub fn find() {} }
                     pub trait Sealed { fn seal(&self) {} } }
             pub mod b { pub use super::c::*; pub(crate) fn inner() {} }
             mod c { pub use crate::a::shown as renamed; use crate::a::hidden; pub use crate::b::*; }",
        );
        assert_eq!(callable(&api), ["::shown", "Token::spend"]);
        let paths: Vec<_> = api.items.iter().filter_map(|it| it.public_path.as_deref()).collect();
        assert_eq!(paths, ["b::renamed"]);
    }

    #[test]
    fn an_impl_in_a_body_counts_and_its_expressions_are_not_parsed() {
        let api = read(
            "pub struct S<const N: usize = 4>; static X: u8 = builtin # offset_of(S, a);
             const _: () = { impl Default for S { fn default() -> Self { super let x = S; x } } };",
        );
        assert_eq!(callable(&api), ["S::default"]);
    }

    #[test]
    fn a_closure_type_needs_no_dyn() {
        let api = read(
            "type A = Fn(&u8) + Send; type B = Box<for<'a> ::std::ops::FnMut(&'a u8) -> u8>;
             pub fn run<F: Send + Fn(), G>(a: &mut Fn(), b: impl Fn()) where G: for<'a> Fn(&'a u8) {}",
        );
        assert_eq!(callable(&api), ["::run"]);
    }

    #[test]
    fn a_parameter_needs_no_name() {
        let api = read(
            "pub trait Old<T> { fn put<F: Fn(u8) -> u8>(&mut self, T, &Fn(T), Result<T, F>, last: u8) {} }",
        );
        let inputs = api.callable().map(|id| api.functions[id].inputs.len());
        assert_eq!(inputs.collect::<Vec<_>>(), [5]);
    }

    #[test]
    fn a_type_is_not_sync_by_its_fields_unless_an_impl_says_so() {
        let api = read(
            "use std::cell::Cell; mod m { pub struct A<T>(Option<*mut T>); } struct B(m::A<u8>);
             struct C(Cell<u8>); unsafe impl Sync for C {} struct D<T>(C, T, std::sync::Mutex<B>);",
        );
        assert_eq!(api.not_sync(), ["m::A", "B"]);
    }
}
