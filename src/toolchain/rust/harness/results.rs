//! Offers the code of a returned closure, future or other `impl Trait`, whose type has no name.
//!
//! A generic function takes the type of the result apart, and offers the methods of each bound.

use std::fmt::Write;

use super::spelling::Speller;
use crate::sorted::Sort;
use crate::toolchain::rust::api::{Head, Impl, Ty};

/// The methods that a trait of the standard library requires.
#[rustfmt::skip]
const METHODS: [(&str, &[&str]); 19] = [
    ("AsMut", &["as_mut"]), ("AsRef", &["as_ref"]), ("BufRead", &["fill_buf", "consume"]),
    ("Clone", &["clone"]), ("Debug", &["fmt"]), ("Deref", &["deref"]), ("DerefMut", &["deref_mut"]),
    ("Display", &["fmt"]), ("DoubleEndedIterator", &["next_back"]), ("Fn", &["call"]),
    ("FnMut", &["call_mut"]), ("FnOnce", &["call_once"]), ("Future", &["poll"]), ("Into", &["into"]),
    ("IntoFuture", &["into_future"]), ("IntoIterator", &["into_iter"]), ("Iterator", &["next"]),
    ("Read", &["read"]), ("Seek", &["seek"]),
];

pub fn hides_code(output: &Ty) -> bool {
    output.walk().any(|ty| ty.head == Head::Opaque)
}

/// A function `result`, to be called with a `PhantomData` of the output.
pub fn driver(speller: &Speller, output: &Ty) -> Option<String> {
    let mut writer = Writer { speller, parameters: Vec::new(), body: String::new() };
    let pattern = writer.pattern(&speller.state.resolve(output))?;
    let (parameters, pattern) = (writer.parameters.join(", "), speller.ty(&pattern)?);
    Some(format!("unsafe fn result<{parameters}>(_: PhantomData<{pattern}>) {{{} }}", writer.body))
}

struct Writer<'a> {
    speller: &'a Speller<'a>,
    /// Each with its bounds.
    parameters: Vec<String>,
    body: String,
}

impl Writer<'_> {
    /// The type with a parameter for each part that cannot be written.
    fn pattern(&mut self, ty: &Ty) -> Option<Ty> {
        if ty.head == Head::Opaque {
            let bounds = ty.args.iter().filter(|bound| {
                bound.local().is_none_or(|it| self.speller.api.items[it].public_path.is_some())
            });
            let bounds: Vec<_> = bounds.map(|it| self.within(it)).collect::<Option<_>>()?;
            let name = self.parameter(&self.speller.list(&bounds, " + ")?);
            self.offer(&format!("core::ptr::drop_in_place::<{name}>"));
            bounds.iter().try_for_each(|bound| self.offer_methods(&name, bound, 0))?;
            return Some(Ty::parameter(name));
        }
        let is_loose = |ty: &Ty| matches!(ty.head, Head::Unknown | Head::Projection(_));
        let is_written = !ty.walk().any(is_loose) && self.speller.ty(ty).is_some();
        if hides_code(ty)
            || matches!(ty.head, Head::Binding(_) | Head::Tuple | Head::Reference { .. })
        {
            self.within(ty)
        } else if is_written {
            Some(ty.clone())
        } else {
            Some(Ty::parameter(self.parameter(if ty.is_unsized() { "?Sized" } else { "" })))
        }
    }

    fn within(&mut self, ty: &Ty) -> Option<Ty> {
        let args = ty.args.iter().map(|arg| self.pattern(arg)).collect::<Option<Vec<_>>>()?;
        Some(Ty::new(ty.head.clone(), args))
    }

    fn parameter(&mut self, bounds: &str) -> String {
        let name = format!("Hidden{}", self.parameters.len());
        self.parameters.push(format!("{name}: {bounds}"));
        name
    }

    fn offer(&mut self, path: &str) {
        let _ = write!(self.body, " fencelint_offer({path} as *const ());");
    }

    fn offer_methods(&mut self, subject: &str, bound: &Ty, depth: usize) -> Option<()> {
        let (api, mut supertraits) = (self.speller.api, Vec::new());
        let mut methods = Vec::new();
        if let Some(item) = bound.local() {
            let (own, arguments) = (Ty::parameter("Self"), api.arguments_of(item, bound));
            let predicates = api.items[item].generics.predicates.iter().filter(|it| it.0 == own);
            supertraits.extend(predicates.map(|(_, bound)| bound.substitute(&arguments)));
            supertraits.retain(|bound| api.is_importable(bound));
            methods.clone_from(&api.as_trait(item)?.methods);
        } else if bound.standard_name().is_empty() {
            // The methods of another crate's trait are known from an `impl` of it.
            let mut impls = api.impls.iter();
            let known =
                impls.find(|it| it.of_trait.as_ref().is_some_and(|it| it.has_head_of(bound)));
            methods.extend(known.iter().flat_map(|block| &block.methods));
            (known.is_some() || bound.lifetime().is_some()).then_some(())?;
        } else {
            // The hidden type may override a method that the trait provides.
            let is_for_it =
                |it: &&Impl| it.of_trait.as_ref().is_some_and(|it| it.has_head_of(bound));
            methods.extend(api.impls.iter().filter(is_for_it).flat_map(|block| &block.methods));
        }
        let methods = methods.iter().map(|&id| &api.functions[id]);
        let mut names: Vec<_> = methods.filter(|it| !it.is_generic()).map(|it| &*it.name).collect();
        names.extend(METHODS.iter().filter(|it| it.0 == bound.standard_name()).flat_map(|it| it.1));
        match (bound.standard_name(), &bound.head) {
            ("Write", Head::Foreign(path)) if path.contains("fmt") => names.push("write_str"),
            ("Write", _) => names.extend(["write", "flush"]),
            ("DoubleEndedIterator" | "ExactSizeIterator" | "FusedIterator", _) => {
                supertraits.push(Ty::foreign("Iterator"));
            }
            ("DerefMut", _) => supertraits.push(Ty::foreign("::core::ops::Deref")),
            ("AsyncFn" | "AsyncFnMut" | "AsyncFnOnce", _) => return None,
            _ => {}
        }
        names.order();
        names.dedup();
        for name in names {
            self.offer(&format!("<{subject} as {}>::{name}", self.speller.trait_path(bound)?));
        }
        let mut supertraits = supertraits.iter().filter(|_| depth < 8);
        supertraits.try_for_each(|bound| self.offer_methods(subject, bound, depth + 1))
    }
}
