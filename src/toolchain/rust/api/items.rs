//! What a crate declares, without the bodies of its functions.

use index_vec::IndexVec;

use super::ty::{Head, ItemId, Substitution, Ty};
use crate::id::define_id;

define_id! {
    FunctionId
}
define_id! {
    ImplId
}

#[derive(Default)]
pub struct Api {
    pub items: IndexVec<ItemId, Item>,
    pub impls: IndexVec<ImplId, Impl>,
    pub functions: IndexVec<FunctionId, Function>,
    pub contracts: Vec<Contract>,
}

pub struct Item {
    pub name: String,
    /// The modules that it is declared in, from the root. Empty inside a function.
    pub modules: Option<Vec<String>>,
    /// A path by which other crates name it, without the crate.
    pub public_path: Option<String>,
    /// Whether other crates can name it, or else get it from something that they can name.
    pub is_exposed: bool,
    pub generics: Generics,
    pub kind: ItemKind,
}

pub enum ItemKind {
    /// A struct, enum or union.
    Data(Vec<Field>),
    Alias(Ty),
    Trait(Trait),
    Function,
    /// A constant or a static.
    Value {
        ty: Ty,
        is_static: bool,
    },
}

pub struct Field {
    pub ty: Ty,
    pub is_public: bool,
}

/// Its supertraits are among the predicates of its generics, as bounds of `Self`.
#[derive(Default)]
pub struct Trait {
    pub is_unsafe: bool,
    /// Imported as `_`, so that other crates call its methods without a name for it.
    pub is_anonymous_export: bool,
    pub types: Vec<AssociatedType>,
    /// The name and type of each constant.
    pub constants: Vec<(String, Ty)>,
    pub methods: Vec<FunctionId>,
}

pub struct AssociatedType {
    pub name: String,
    pub generics: Generics,
    pub bounds: Vec<Ty>,
}

pub struct Impl {
    pub generics: Generics,
    pub of_trait: Option<Ty>,
    pub self_type: Ty,
    pub types: Vec<(String, Ty)>,
    pub methods: Vec<FunctionId>,
}

pub struct Function {
    pub name: String,
    pub owner: Owner,
    /// Declared `pub`, or part of a trait or of a trait's `impl`.
    pub is_public: bool,
    pub has_body: bool,
    /// Such as `unsafe extern "C"`.
    pub qualifiers: String,
    pub generics: Generics,
    /// Whether the first input is `self`.
    pub has_receiver: bool,
    pub inputs: Vec<Ty>,
    /// That of an `async fn` is its future.
    pub output: Ty,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Owner {
    Free(ItemId),
    Impl(ImplId),
    Trait(ItemId),
    /// The function is the destructor of this type, which drops its fields too.
    Destructor(ItemId),
}

#[derive(Clone, Default)]
pub struct Generics {
    pub parameters: Vec<Parameter>,
    /// Each a type or lifetime, and one of its bounds.
    pub predicates: Vec<(Ty, Ty)>,
}

#[derive(Clone)]
pub struct Parameter {
    pub name: String,
    pub kind: ParameterKind,
    pub default: Option<Ty>,
}

#[derive(Clone, PartialEq, Eq)]
pub enum ParameterKind {
    Lifetime,
    Type,
    /// A constant of this type.
    Constant(Ty),
}

/// An entry of `[contracts] instances`.
pub struct Contract {
    pub text: String,
    /// The names in its path with their arguments. None if it is no path.
    pub segments: Vec<(String, Vec<Ty>)>,
}

impl Generics {
    /// The parameters that are types or constants.
    pub fn positional(&self) -> impl Iterator<Item = &Parameter> {
        self.parameters.iter().filter(|parameter| parameter.kind != ParameterKind::Lifetime)
    }
}

impl Function {
    /// By its own parameters, not those of its `impl`.
    pub fn is_generic(&self) -> bool {
        self.generics.positional().next().is_some()
            || self.inputs.iter().flat_map(Ty::walk).any(|ty| ty.head == Head::Opaque)
    }
}

impl Api {
    pub fn is_generic(&self, id: FunctionId) -> bool {
        let function = &self.functions[id];
        function.is_generic()
            || matches!(function.owner, Owner::Trait(_))
            || self.outer_generics(id).is_some_and(|outer| outer.positional().next().is_some())
    }

    /// What a use of the item gives for its parameters.
    pub fn arguments_of(&self, item: ItemId, applied: &Ty) -> Substitution {
        let names = self.items[item].generics.parameters.iter().map(|it| it.name.clone());
        names.zip(applied.args.iter().cloned()).collect()
    }

    /// The item, applied to its own parameters.
    pub fn generic_type(&self, item: ItemId) -> Ty {
        let parameters = &self.items[item].generics.parameters;
        Ty::new(Head::Local(item), parameters.iter().map(|it| Ty::parameter(&it.name)))
    }

    pub fn as_trait(&self, item: ItemId) -> Option<&Trait> {
        match &self.items[item].kind {
            ItemKind::Trait(definition) => Some(definition),
            _ => None,
        }
    }

    pub fn fields(&self, item: ItemId) -> &[Field] {
        match &self.items[item].kind {
            ItemKind::Data(fields) => fields,
            _ => &[],
        }
    }

    /// The name of a type or trait, behind any references.
    pub fn name_of<'a>(&'a self, ty: &'a Ty) -> &'a str {
        match ty.head {
            Head::Local(item) => &self.items[item].name,
            Head::Reference { .. } | Head::Dyn => {
                ty.positional().next().map_or("", |inner| self.name_of(inner))
            }
            _ => ty.foreign_name(),
        }
    }

    /// The name of the type that a function is for, or else of its trait, or else nothing.
    pub fn owner_name(&self, function: FunctionId) -> &str {
        match self.functions[function].owner {
            Owner::Free(_) => "",
            Owner::Trait(item) | Owner::Destructor(item) => &self.items[item].name,
            Owner::Impl(id) => {
                let Impl { self_type, of_trait, .. } = &self.impls[id];
                let names = [Some(self_type), of_trait.as_ref()].into_iter().flatten();
                names.map(|ty| self.name_of(ty)).find(|name| !name.is_empty()).unwrap_or("")
            }
        }
    }

    /// The generics of a function's `impl`, trait or type.
    pub fn outer_generics(&self, function: FunctionId) -> Option<&Generics> {
        match self.functions[function].owner {
            Owner::Free(_) => None,
            Owner::Trait(item) | Owner::Destructor(item) => Some(&self.items[item].generics),
            Owner::Impl(id) => Some(&self.impls[id].generics),
        }
    }

    /// The type and those of the crate that it holds, however deeply.
    pub fn contents(&self, item: ItemId) -> Vec<ItemId> {
        let mut found = indexmap::IndexSet::from([item]);
        let mut next = 0;
        while let Some(&item) = found.get_index(next) {
            found
                .extend(self.fields(item).iter().flat_map(|it| it.ty.walk()).filter_map(Ty::local));
            next += 1;
        }
        found.into_iter().collect()
    }
}
