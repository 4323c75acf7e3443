//! What other crates can call, implement and be handed.

use rustc_hash::FxHashSet;

use super::items::{Api, FunctionId, Generics, Impl, ItemKind, Owner};
use super::ty::{Head, ItemId, Ty};
use crate::sorted::VecSet;

/// The code that a caller gets without a name for it.
#[derive(Debug, Default)]
pub struct Handed {
    /// The names of the traits behind `dyn`.
    pub objects: VecSet<String>,
    pub function_pointers: bool,
}

impl Api {
    /// Marks the types that have no public name, but that a public signature or field gives away.
    pub(super) fn expose(&mut self) {
        loop {
            let mentioned = self.outputs().into_iter().flat_map(Ty::walk).filter_map(Ty::local);
            let hidden: Vec<_> = mentioned.filter(|&item| !self.items[item].is_exposed).collect();
            if hidden.is_empty() {
                return;
            }
            hidden.into_iter().for_each(|item| self.items[item].is_exposed = true);
        }
    }

    /// The types of the values that get from the crate to its callers.
    fn outputs(&self) -> Vec<&Ty> {
        let mut outputs = Vec::new();
        for (id, item) in self.items.iter_enumerated().filter(|(_, item)| item.is_exposed) {
            outputs.extend(item.generics.parameters.iter().filter_map(|it| it.default.as_ref()));
            match &item.kind {
                ItemKind::Alias(ty) if ty.local().is_some() => outputs.push(ty),
                ItemKind::Value { ty, .. } => outputs.push(ty),
                ItemKind::Data(fields) => {
                    outputs.extend(fields.iter().filter(|it| it.is_public).map(|it| &it.ty));
                }
                ItemKind::Trait(definition) if self.is_open(id) => {
                    outputs.extend(
                        definition.methods.iter().flat_map(|&it| &self.functions[it].inputs),
                    );
                }
                _ => {}
            }
        }
        for block in self.impls.iter().filter(|block| self.is_usable(block)) {
            outputs.extend(block.types.iter().map(|(_, ty)| ty));
        }
        for id in self.callable() {
            let function = &self.functions[id];
            let generics = self.outer_generics(id).into_iter().chain([&function.generics]);
            let bounds =
                generics.flat_map(|Generics { predicates, .. }| predicates).map(|it| &it.1);
            let callbacks = bounds.chain(&function.inputs).flat_map(Ty::walk);
            outputs.extend(callbacks.flat_map(|ty| match ty.head {
                Head::Function(_) => &ty.args[..ty.args.len() - 1],
                _ if ty.is_closure_trait() => ty.args.get(..1).unwrap_or_default(),
                _ => &[],
            }));
            outputs.push(&function.output);
        }
        outputs
    }

    pub fn handed(&self) -> Handed {
        let mut handed = Handed::default();
        for ty in self.outputs().into_iter().flat_map(Ty::walk) {
            match ty.head {
                Head::Dyn => {
                    handed.objects.extend(ty.args.iter().map(|it| self.name_of(it).into()))
                }
                Head::Function(_) => handed.function_pointers = true,
                _ => handed.function_pointers |= matches!(ty.standard_name(), "Waker" | "RawWaker"),
            }
        }
        handed
    }

    /// Whether other crates can bring the trait's methods into scope.
    pub fn is_importable(&self, of_trait: &Ty) -> bool {
        of_trait.local().is_none_or(|item| {
            self.items[item].public_path.is_some()
                || self.as_trait(item).is_some_and(|it| it.is_anonymous_export)
        })
    }

    /// Whether other crates can implement the trait, as they can name it and all its supertraits.
    pub fn is_open(&self, of_trait: ItemId) -> bool {
        let (mut pending, mut seen) = (vec![of_trait], FxHashSet::default());
        while let Some(item) = pending.pop() {
            let is_for_all = |block: &Impl| {
                block.of_trait.as_ref().and_then(Ty::local) == Some(item)
                    && matches!(block.self_type.head, Head::Parameter(_))
            };
            if self.items[item].public_path.is_none() && !self.impls.iter().any(is_for_all) {
                return false;
            }
            let predicates = self.items[item].generics.predicates.iter();
            let supertraits = predicates.filter(|(subject, _)| *subject == Ty::parameter("Self"));
            pending.extend(supertraits.filter_map(|it| it.1.local()).filter(|&it| seen.insert(it)));
        }
        self.items[of_trait].public_path.is_some()
    }

    fn is_usable(&self, block: &Impl) -> bool {
        let header = block.self_type.walk().chain(block.of_trait.iter().flat_map(Ty::walk));
        block.of_trait.as_ref().is_none_or(|it| self.is_importable(it))
            && header.filter_map(Ty::local).all(|item| self.items[item].is_exposed)
    }

    pub fn is_callable(&self, id: FunctionId) -> bool {
        let function = &self.functions[id];
        let is_in_reach = match function.owner {
            Owner::Free(item) => self.items[item].public_path.is_some(),
            Owner::Trait(item) => self.is_importable(&Head::Local(item).into()),
            Owner::Destructor(item) => self.items[item].is_exposed,
            Owner::Impl(block) => {
                let block = &self.impls[block];
                self.is_usable(block)
                    && block
                        .of_trait
                        .as_ref()
                        .is_none_or(|it| !matches!(it.foreign_name(), "Drop" | "Eq"))
            }
        };
        is_in_reach && function.is_public && function.has_body
    }

    pub fn callable(&self) -> impl Iterator<Item = FunctionId> {
        self.functions.indices().filter(|&id| self.is_callable(id))
    }

    /// Whether it offers no function but those that a derive may have written.
    pub fn is_excerpt(&self) -> bool {
        const DERIVED: [&str; 8] =
            ["Clone", "Debug", "Default", "Eq", "Hash", "Ord", "PartialEq", "PartialOrd"];
        let has_values = self.items.iter().any(|item| {
            item.is_exposed
                && matches!(&item.kind, ItemKind::Value { ty, .. } if self.may_hold_code(ty))
        });
        !has_values
            && self.callable().all(|id| match self.functions[id].owner {
                Owner::Destructor(_) => true,
                Owner::Impl(block) => {
                    let of_trait = self.impls[block].of_trait.as_ref();
                    of_trait.is_some_and(|it| DERIVED.contains(&it.standard_name()))
                }
                Owner::Free(_) | Owner::Trait(_) => false,
            })
    }

    /// The names of the types whose `Drop` runs when a value of this one is dropped.
    pub fn destructors(&self, item: ItemId) -> Vec<&str> {
        let contents = self.contents(item);
        let drops = self
            .impls
            .iter()
            .filter(|it| it.of_trait.as_ref().is_some_and(|it| it.foreign_name() == "Drop"));
        let types = drops.filter_map(|it| it.self_type.local()).filter(|it| contents.contains(it));
        types.map(|it| self.items[it].name.as_str()).collect()
    }

    pub fn may_hold_code(&self, ty: &Ty) -> bool {
        let contents = ty.walk().filter_map(Ty::local).flat_map(|it| self.contents(it));
        let fields = contents.flat_map(|it| self.fields(it)).map(|field| &field.ty);
        fields.chain([ty]).flat_map(Ty::walk).any(|ty| {
            matches!(ty.head, Head::Function(_) | Head::Dyn) || ty.standard_name().contains("Waker")
        })
    }

    /// The methods that a caller chooses by giving a type for a bound.
    pub fn choosable(&self) -> impl Iterator<Item = FunctionId> {
        let bounds = |generics: &Generics| -> Vec<_> {
            generics.predicates.iter().filter_map(|(_, bound)| bound.local()).collect()
        };
        let mut pending = Vec::new();
        for id in self.callable() {
            let function = &self.functions[id];
            pending.extend(
                self.outer_generics(id).into_iter().chain([&function.generics]).flat_map(bounds),
            );
            let opaque =
                function.inputs.iter().flat_map(Ty::walk).filter(|it| it.head == Head::Opaque);
            pending.extend(opaque.flat_map(|it| &it.args).filter_map(Ty::local));
        }
        let (mut traits, mut methods) = (FxHashSet::default(), Vec::new());
        while let Some(item) = pending.pop() {
            if !traits.insert(item) {
                continue;
            }
            pending.extend(bounds(&self.items[item].generics));
            for block in self
                .impls
                .iter()
                .filter(|it| it.of_trait.as_ref().and_then(Ty::local) == Some(item))
            {
                if block.self_type.walk().filter_map(Ty::local).all(|it| self.items[it].is_exposed)
                {
                    pending.extend(bounds(&block.generics));
                    methods.extend(&block.methods);
                }
            }
        }
        methods.into_iter()
    }

    /// The paths, without the crate, of the types that are not `Sync` whatever their arguments.
    pub fn not_sync(&self) -> Vec<String> {
        let promises = self.impls.iter().filter(|block| {
            block.of_trait.as_ref().is_some_and(|of_trait| of_trait.foreign_name() == "Sync")
        });
        let promised: FxHashSet<_> = promises.filter_map(|it| it.self_type.local()).collect();
        let mut found = FxHashSet::default();
        loop {
            let is_new = |&item: &ItemId| {
                !promised.contains(&item)
                    && !found.contains(&item)
                    && self.fields(item).iter().any(|field| is_not_sync(&field.ty, &found))
            };
            let new: Vec<_> = self.items.indices().filter(is_new).collect();
            if new.is_empty() {
                break;
            }
            found.extend(new);
        }
        let items = self.items.iter_enumerated().filter(|(id, _)| found.contains(id));
        let path = |(_, item): (_, &super::items::Item)| {
            Some([item.modules.as_deref()?, std::slice::from_ref(&item.name)].concat().join("::"))
        };
        items.filter_map(path).collect()
    }
}

fn is_not_sync(ty: &Ty, known: &FxHashSet<ItemId>) -> bool {
    let holds_one = || ty.positional().any(|inner| is_not_sync(inner, known));
    match (&ty.head, ty.standard_name()) {
        (Head::Local(item), _) => known.contains(item),
        (Head::Pointer { .. }, _) | (_, "Cell" | "RefCell" | "UnsafeCell" | "Rc" | "NonNull") => {
            true
        }
        (Head::Reference { .. } | Head::Slice | Head::Array | Head::Tuple, _) => holds_one(),
        (_, "PhantomData" | "Option" | "Box" | "Vec" | "Arc" | "ManuallyDrop") => holds_one(),
        _ => false,
    }
}
