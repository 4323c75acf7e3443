//! From syn's items to the crate's API.

use syn::{FnArg, ImplItem, TraitItem};

use super::declarations::{ANONYMOUS, Declarations, visibility};
use super::items::{
    Api, AssociatedType, Contract, Field, Function, FunctionId, Generics, Impl, Item, ItemKind,
    Owner, Trait,
};
use super::lower_types::{Context, future, generics_of, qualifiers};
use super::names::{Names, Visibility};
use super::ty::{Head, ItemId, Ty};

pub fn lower(declarations: &Declarations, contracts: &[String]) -> Api {
    let mut api = Api::default();
    for (id, &(scope, name, syntax)) in declarations.items.iter_enumerated() {
        let mut context = Context::new(declarations, scope);
        let mut generics = Generics::default();
        if let Some(written) = generics_of(syntax) {
            context = context.within(written);
            if !matches!(syntax, syn::Item::Trait(_)) {
                let own = context.generics(written).parameters.into_iter();
                let own = Ty::new(Head::Local(id), own.map(|it| Ty::parameter(it.name)));
                context = context.with_self(own);
            }
            generics = context.generics(written);
        }
        let kind = api.lower_item(id, syntax, &context, &mut generics);
        let (name, modules) = (name.to_string(), declarations.names.module_path(scope));
        api.items.push(Item {
            name,
            modules,
            public_path: None,
            is_exposed: false,
            generics,
            kind,
        });
    }
    for &(scope, block) in &declarations.impls {
        api.lower_impl(block, Context::new(declarations, scope).within(&block.generics));
    }
    let public_paths = declarations.names.public_paths();
    for (id, path) in &public_paths {
        let item = &mut api.items[*id];
        item.is_exposed = true;
        match &mut item.kind {
            ItemKind::Trait(it) if path.contains(ANONYMOUS) => it.is_anonymous_export = true,
            _ if path.contains(ANONYMOUS) => {}
            _ => item.public_path = item.public_path.take().or(Some(path.clone())),
        }
    }
    let context = Context::new(declarations, Names::ROOT).with_fallback(&public_paths);
    api.contracts.extend(contracts.iter().map(|text| contract(text, &context)));
    api
}

fn contract(text: &str, context: &Context) -> Contract {
    let path = syn::parse_str::<syn::Path>(text).ok();
    let segments = path.iter().flat_map(|path| &path.segments);
    let segments = segments.map(|it| (it.ident.to_string(), context.arguments(&it.arguments)));
    Contract { text: text.to_owned(), segments: segments.collect() }
}

impl Api {
    fn lower_item(
        &mut self,
        id: ItemId,
        syntax: &syn::Item,
        context: &Context,
        generics: &mut Generics,
    ) -> ItemKind {
        let fields: Vec<_> = match syntax {
            syn::Item::Struct(it) => it.fields.iter().collect(),
            syn::Item::Union(it) => it.fields.named.iter().collect(),
            syn::Item::Enum(it) => it.variants.iter().flat_map(|variant| &variant.fields).collect(),
            syn::Item::Type(alias) => return ItemKind::Alias(context.ty(&alias.ty)),
            syn::Item::Const(syn::ItemConst { ty, .. })
            | syn::Item::Static(syn::ItemStatic { ty, .. }) => {
                let is_static = matches!(syntax, syn::Item::Static(_));
                return ItemKind::Value { ty: context.ty(ty), is_static };
            }
            syn::Item::Trait(definition) => {
                let supertraits = context.bounds(&definition.supertraits).into_iter();
                generics.predicates.extend(supertraits.map(|it| (Ty::parameter("Self"), it)));
                return ItemKind::Trait(self.lower_trait(id, definition, context));
            }
            syn::Item::Fn(function) => {
                self.lower_function(&function.sig, Owner::Free(id), context);
                return ItemKind::Function;
            }
            _ => Vec::new(),
        };
        self.functions.push(Function {
            name: "drop".into(),
            owner: Owner::Destructor(id),
            is_public: true,
            has_body: true,
            qualifiers: String::new(),
            generics: Generics::default(),
            has_receiver: false,
            inputs: Vec::new(),
            output: Head::Tuple.into(),
        });
        let field = |field: &syn::Field| Field {
            ty: context.ty(&field.ty),
            is_public: matches!(syntax, syn::Item::Enum(_))
                || visibility(&field.vis) == Visibility::Public,
        };
        ItemKind::Data(fields.into_iter().map(field).collect())
    }

    fn lower_trait(&mut self, id: ItemId, definition: &syn::ItemTrait, context: &Context) -> Trait {
        let mut lowered = Trait { is_unsafe: definition.unsafety.is_some(), ..Trait::default() };
        for member in &definition.items {
            match member {
                TraitItem::Fn(method) => {
                    let function = self.lower_function(&method.sig, Owner::Trait(id), context);
                    self.functions[function].has_body = method.default.is_some();
                    lowered.methods.push(function);
                }
                TraitItem::Type(it) => {
                    let context = context.within(&it.generics);
                    lowered.types.push(AssociatedType {
                        name: it.ident.to_string(),
                        generics: context.generics(&it.generics),
                        bounds: context.bounds(&it.bounds),
                    });
                }
                TraitItem::Const(it) => {
                    let ty = context.ty(&it.ty);
                    // A default that is no truth value may have to keep an invariant.
                    if it.default.is_none() || ty.standard_name() == "bool" {
                        lowered.constants.push((it.ident.to_string(), ty));
                    }
                }
                _ => {}
            }
        }
        lowered
    }

    fn lower_impl(&mut self, block: &syn::ItemImpl, context: Context) {
        if block.trait_.as_ref().is_some_and(|(negation, ..)| negation.is_some()) {
            return;
        }
        let self_type = context.ty(&block.self_ty).without_elision();
        let context = context.with_self(self_type.clone());
        let of_trait = block.trait_.as_ref().map(|(_, path, _)| {
            let own = [("Self".to_owned(), self_type.clone())].into_iter().collect();
            context.path(path).substitute(&own).without_elision()
        });
        let (id, mut types, mut methods) = (self.impls.next_idx(), Vec::new(), Vec::new());
        for member in &block.items {
            match member {
                ImplItem::Fn(method) => {
                    let function = self.lower_function(&method.sig, Owner::Impl(id), &context);
                    self.functions[function].is_public =
                        of_trait.is_some() || visibility(&method.vis) == Visibility::Public;
                    methods.push(function);
                }
                ImplItem::Type(it) => {
                    types.push((it.ident.to_string(), context.within(&it.generics).ty(&it.ty)));
                }
                _ => {}
            }
        }
        let generics = context.generics(&block.generics);
        self.impls.push(Impl { generics, of_trait, self_type, types, methods });
    }

    fn lower_function(
        &mut self,
        signature: &syn::Signature,
        owner: Owner,
        context: &Context,
    ) -> FunctionId {
        let context = context.within(&signature.generics);
        let input = |input: &FnArg| match input {
            FnArg::Receiver(receiver) => context.ty(&receiver.ty),
            FnArg::Typed(typed) => context.ty(&typed.ty),
        };
        let output = context.output(&signature.output);
        let asyncness = if signature.asyncness.is_some() { "async " } else { "" };
        let rest = qualifiers(signature.unsafety.is_some(), signature.abi.as_ref());
        self.functions.push(Function {
            name: signature.ident.to_string(),
            owner,
            is_public: true,
            has_body: true,
            qualifiers: format!("{asyncness}{rest}"),
            generics: context.generics(&signature.generics),
            has_receiver: signature.receiver().is_some(),
            inputs: signature.inputs.iter().map(input).collect(),
            output: if signature.asyncness.is_some() { future(output) } else { output },
        })
    }
}
