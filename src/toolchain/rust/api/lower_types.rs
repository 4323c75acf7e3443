//! From syn's types, bounds and generics to terms.

use quote::ToTokens;
use syn::{GenericArgument, GenericParam, PathArguments, Type, TypeParamBound, WherePredicate};

use super::declarations::{Declarations, segments};
use super::items::{Generics, Parameter, ParameterKind};
use super::names::{Meaning, ScopeId};
use super::ty::{ELIDED, Head, ItemId, Substitution, Ty};

/// Aliases and defaults are expanded to this depth.
const MAX_EXPANSIONS: usize = 24;

#[rustfmt::skip]
const PRELUDE: [&str; 37] = [
    "AsMut", "AsRef", "AsyncFn", "AsyncFnMut", "AsyncFnOnce", "Box", "Clone", "Copy", "Default",
    "DoubleEndedIterator", "Drop", "Eq", "ExactSizeIterator", "Extend", "Fn", "FnMut", "FnOnce",
    "From", "FromIterator", "Into", "IntoIterator", "Iterator", "Option", "Ord", "PartialEq",
    "PartialOrd", "Result", "Send", "Sized", "String", "Sync", "ToOwned", "ToString", "TryFrom",
    "TryInto", "Unpin", "Vec",
];

/// Where a piece of syntax stands.
#[derive(Clone)]
pub struct Context<'a> {
    declarations: &'a Declarations<'a>,
    scope: ScopeId,
    parameters: Vec<String>,
    self_type: Ty,
    /// The items that a name means if the scope does not have it.
    fallback: &'a [(ItemId, String)],
    expansions: usize,
}

fn text(syntax: &impl ToTokens) -> String {
    syntax.to_token_stream().to_string()
}

fn is_primitive(name: &str) -> bool {
    let width = name.strip_prefix(['i', 'u', 'f']).unwrap_or_default();
    matches!(name, "bool" | "char" | "str") || width == "size" || width.parse::<u8>().is_ok()
}

pub fn future(output: Ty) -> Ty {
    let binding = Ty::new(Head::Binding("Output".into()), [output]);
    Ty::new(Head::Opaque, [Ty::new(Head::Foreign("::core::future::Future".into()), [binding])])
}

pub fn qualifiers(is_unsafe: bool, abi: Option<&syn::Abi>) -> String {
    let unsafety = if is_unsafe { "unsafe " } else { "" };
    format!("{unsafety}{}", abi.map(|abi| text(abi) + " ").unwrap_or_default())
}

pub fn generics_of(item: &syn::Item) -> Option<&syn::Generics> {
    Some(match item {
        syn::Item::Struct(it) => &it.generics,
        syn::Item::Enum(it) => &it.generics,
        syn::Item::Union(it) => &it.generics,
        syn::Item::Type(it) => &it.generics,
        syn::Item::Trait(it) => &it.generics,
        _ => return None,
    })
}

fn parameter_name(parameter: &GenericParam) -> String {
    match parameter {
        GenericParam::Lifetime(it) => it.lifetime.to_string(),
        GenericParam::Type(it) => it.ident.to_string(),
        GenericParam::Const(it) => it.ident.to_string(),
    }
}

impl<'a> Context<'a> {
    pub fn new(declarations: &'a Declarations<'a>, scope: ScopeId) -> Self {
        let (parameters, self_type) = (Vec::new(), Ty::parameter("Self"));
        Self { declarations, scope, parameters, self_type, fallback: &[], expansions: 0 }
    }

    pub fn with_fallback(self, fallback: &'a [(ItemId, String)]) -> Self {
        Self { fallback, ..self }
    }

    pub fn with_self(self, self_type: Ty) -> Self {
        Self { self_type, ..self }
    }

    pub fn within(&self, generics: &syn::Generics) -> Self {
        let mut inner = self.clone();
        inner.parameters.extend(generics.params.iter().map(parameter_name));
        inner
    }

    pub fn generics(&self, written: &syn::Generics) -> Generics {
        let mut generics = Generics::default();
        let mut bound = |subject: Ty, bounds: Vec<Ty>| {
            generics.predicates.extend(bounds.into_iter().map(|bound| (subject.clone(), bound)));
        };
        for parameter in &written.params {
            let subject = Ty::parameter(parameter_name(parameter));
            match parameter {
                GenericParam::Lifetime(it) => {
                    bound(subject, it.bounds.iter().map(Ty::parameter).collect());
                }
                GenericParam::Type(it) => bound(subject, self.bounds(&it.bounds)),
                GenericParam::Const(_) => {}
            }
        }
        for predicate in written.where_clause.iter().flat_map(|clause| &clause.predicates) {
            match predicate {
                WherePredicate::Type(it) => bound(self.ty(&it.bounded_ty), self.bounds(&it.bounds)),
                WherePredicate::Lifetime(it) => {
                    bound(
                        Ty::parameter(&it.lifetime),
                        it.bounds.iter().map(Ty::parameter).collect(),
                    );
                }
                _ => {}
            }
        }
        generics.parameters.extend(written.params.iter().map(|parameter| Parameter {
            name: parameter_name(parameter),
            kind: match parameter {
                GenericParam::Lifetime(_) => ParameterKind::Lifetime,
                GenericParam::Type(_) => ParameterKind::Type,
                GenericParam::Const(it) => ParameterKind::Constant(self.ty(&it.ty)),
            },
            default: self.default_of(parameter),
        }));
        generics
    }

    fn default_of(&self, parameter: &GenericParam) -> Option<Ty> {
        match parameter {
            GenericParam::Type(it) => it.default.as_ref().map(|default| self.ty(default)),
            GenericParam::Const(it) => it.default.as_ref().map(|default| self.constant(default)),
            GenericParam::Lifetime(_) => None,
        }
    }

    /// The lifetimes that `for<…>` binds are left free.
    pub fn bounds<'b>(&self, bounds: impl IntoIterator<Item = &'b TypeParamBound>) -> Vec<Ty> {
        let bound = |bound: &TypeParamBound| match bound {
            TypeParamBound::Trait(it)
                if matches!(it.modifier, syn::TraitBoundModifier::Maybe(_)) =>
            {
                Some(Ty::foreign("?Sized"))
            }
            TypeParamBound::Trait(it) => Some(self.path(&it.path)),
            TypeParamBound::Lifetime(lifetime) => Some(Ty::parameter(lifetime)),
            _ => None,
        };
        bounds.into_iter().filter_map(bound).collect()
    }

    pub fn output(&self, output: &syn::ReturnType) -> Ty {
        match output {
            syn::ReturnType::Default => Head::Tuple.into(),
            syn::ReturnType::Type(_, ty) => self.ty(ty),
        }
    }

    pub fn ty(&self, ty: &Type) -> Ty {
        match ty {
            Type::Path(syn::TypePath { qself: Some(qself), path }) => self.qualified(qself, path),
            Type::Path(it) => self.path(&it.path),
            Type::Reference(it) => {
                let lifetime = it.lifetime.as_ref().map_or(Ty::parameter(ELIDED), Ty::parameter);
                let head = Head::Reference { mutable: it.mutability.is_some() };
                Ty::new(head, [lifetime, self.ty(&it.elem)])
            }
            Type::Ptr(it) => {
                Ty::new(Head::Pointer { mutable: it.mutability.is_some() }, [self.ty(&it.elem)])
            }
            Type::Slice(it) => Ty::new(Head::Slice, [self.ty(&it.elem)]),
            Type::Array(it) => Ty::new(Head::Array, [self.ty(&it.elem), self.constant(&it.len)]),
            Type::Tuple(it) => Ty::new(Head::Tuple, it.elems.iter().map(|ty| self.ty(ty))),
            Type::BareFn(it) => {
                let inputs = it.inputs.iter().map(|input| self.ty(&input.ty));
                let head = Head::Function(qualifiers(it.unsafety.is_some(), it.abi.as_ref()));
                Ty::new(head, inputs.chain([self.output(&it.output)]))
            }
            Type::TraitObject(it) => Ty::new(Head::Dyn, self.bounds(&it.bounds)),
            Type::ImplTrait(it) => Ty::new(Head::Opaque, self.bounds(&it.bounds)),
            Type::Paren(it) => self.ty(&it.elem),
            Type::Group(it) => self.ty(&it.elem),
            Type::Never(_) => Head::Literal("!".into()).into(),
            _ => Head::Unknown.into(),
        }
        .into_object(self.declarations)
    }

    fn constant(&self, value: &syn::Expr) -> Ty {
        let written = text(value);
        let bare = written.trim_matches(['{', '}', ' ']);
        match self.parameters.iter().find(|parameter| *parameter == bare) {
            Some(parameter) => Ty::parameter(parameter),
            None => Head::Literal(written).into(),
        }
    }

    fn qualified(&self, qself: &syn::QSelf, path: &syn::Path) -> Ty {
        let of_trait = self.start_of_path(path, qself.position);
        self.project(self.ty(&qself.ty), of_trait, path.segments.iter().skip(qself.position))
    }

    fn project<'b>(
        &self,
        subject: Ty,
        mut of_trait: Ty,
        segments: impl Iterator<Item = &'b syn::PathSegment>,
    ) -> Ty {
        segments.fold(subject, |subject, segment| {
            let start = [subject, std::mem::replace(&mut of_trait, Head::Unknown.into())];
            let args = start.into_iter().chain(self.arguments(&segment.arguments));
            Ty::new(Head::Projection(segment.ident.to_string()), args)
        })
    }

    pub fn path(&self, path: &syn::Path) -> Ty {
        self.start_of_path(path, path.segments.len())
    }

    /// What the first so many segments stand for.
    fn start_of_path(&self, path: &syn::Path, length: usize) -> Ty {
        let (mut names, start) = (segments(path), || path.segments.iter().take(length));
        names.truncate(length + usize::from(path.leading_colon.is_some()));
        let (Some(first), Some(last)) = (names.first(), start().next_back()) else {
            return Head::Unknown.into();
        };
        if first == "Self" || self.parameters.contains(first) {
            let subject =
                if first == "Self" { self.self_type.clone() } else { Ty::parameter(first) };
            return self.project(subject, Head::Unknown.into(), start().skip(1));
        }
        let args = self.arguments(&last.arguments);
        let names_of_crate = &self.declarations.names;
        let fallback = || {
            let is_meant = |path: &str| format!("::{path}").ends_with(&format!("::{}", last.ident));
            let is_standard = matches!(first.as_str(), "std" | "core" | "alloc");
            self.fallback.iter().find(|(_, path)| !is_standard && is_meant(path))
        };
        match names_of_crate.resolve(self.scope, &names) {
            Some(Meaning::Item(item)) => self.apply(item, args),
            _ if is_primitive(first) && names.len() == 1
                || PRELUDE.contains(&first.as_str()) && self.is_free(&names) =>
            {
                Ty::new(Head::Foreign(first.clone()), args)
            }
            resolved => match (fallback(), resolved) {
                (Some(&(item, _)), _) => self.apply(item, args),
                (None, Some(Meaning::Foreign(path))) => Ty::new(Head::Foreign(path), args),
                (None, _) => {
                    let module = match first.as_str() {
                        "Future" | "IntoFuture" => Some("::core::future".to_owned()),
                        _ => names_of_crate.foreign_glob(self.scope),
                    };
                    let path = module.map(|module| format!("{module}::{}", last.ident));
                    Ty::new(path.map_or(Head::Unknown, Head::Foreign), args)
                }
            },
        }
    }

    fn is_free(&self, path: &[String]) -> bool {
        self.declarations.names.resolve(self.scope, path).is_none()
    }

    pub fn arguments(&self, arguments: &PathArguments) -> Vec<Ty> {
        let binding = |name: &dyn ToString, ty| Ty::new(Head::Binding(name.to_string()), [ty]);
        let argument = |argument: &GenericArgument| match argument {
            GenericArgument::Lifetime(lifetime) => Ty::parameter(lifetime),
            GenericArgument::Type(ty) => self.ty(ty),
            GenericArgument::Const(value) => self.constant(value),
            GenericArgument::AssocType(it) => binding(&it.ident, self.ty(&it.ty)),
            GenericArgument::Constraint(it) => {
                binding(&it.ident, Ty::new(Head::Opaque, self.bounds(&it.bounds)))
            }
            _ => Head::Unknown.into(),
        };
        match arguments {
            PathArguments::None => Vec::new(),
            PathArguments::AngleBracketed(it) => it.args.iter().map(argument).collect(),
            PathArguments::Parenthesized(it) => vec![
                Ty::new(Head::Tuple, it.inputs.iter().map(|ty| self.ty(ty))),
                binding(&"Output", self.output(&it.output)),
            ],
        }
    }

    /// The item with these arguments and its defaults for the rest. An alias is expanded.
    fn apply(&self, item: ItemId, args: Vec<Ty>) -> Ty {
        let (scope, _, syntax) = self.declarations.items[item];
        let given = Ty::new(Head::Local(item), args);
        let Some(generics) = generics_of(syntax).filter(|_| self.expansions < MAX_EXPANSIONS)
        else {
            return given;
        };
        let home = Self { expansions: self.expansions + 1, ..Self::new(self.declarations, scope) };
        let home = home.within(generics);
        let mut lifetimes = given.args.iter().filter(|arg| arg.lifetime().is_some()).cloned();
        let mut positional = given.positional().cloned();
        let (mut arguments, mut applied) = (Substitution::default(), Ty::from(Head::Local(item)));
        for parameter in &generics.params {
            let argument = match parameter {
                GenericParam::Lifetime(_) => lifetimes.next().or(Some(Ty::parameter(ELIDED))),
                _ => (positional.next())
                    .or_else(|| Some(home.default_of(parameter)?.substitute(&arguments))),
            };
            let argument = argument.unwrap_or(Head::Unknown.into());
            arguments.insert(parameter_name(parameter), argument.clone());
            applied.args.push(argument);
        }
        if let syn::Item::Type(alias) = syntax {
            return home.ty(&alias.ty).substitute(&arguments);
        }
        applied
            .args
            .extend(given.args.iter().filter(|it| matches!(it.head, Head::Binding(_))).cloned());
        applied
    }
}

impl Ty {
    /// Rust 2015 writes a trait object without `dyn`.
    fn into_object(self, declarations: &Declarations) -> Self {
        let is_trait = |item: ItemId| matches!(declarations.items[item].2, syn::Item::Trait(_));
        match self.local().is_some_and(is_trait) || self.is_closure_trait() {
            true => Self::new(Head::Dyn, [self]),
            false => self,
        }
    }
}
