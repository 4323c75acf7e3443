//! Types, traits, lifetimes and constants as one kind of term, with their names resolved.

use rustc_hash::FxHashMap;

use crate::id::define_id;

define_id! {
    /// A type, trait, alias, free function or constant of the crate.
    ItemId
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Ty {
    pub head: Head,
    pub args: Vec<Ty>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Head {
    /// A generic parameter, a trait's `Self`, or a lifetime with its `'`.
    Parameter(String),
    /// An argument that is still to be chosen.
    Variable(usize),
    /// A type that is generated to meet some bounds.
    StandIn(usize),
    Local(ItemId),
    /// An item of another crate or of the prelude, by a path that is valid in any crate. The
    /// arguments of `Fn(A) -> B` are `(A,)` and `Output = B`.
    Foreign(String),
    /// A constant, or `!`, as it is written.
    Literal(String),
    /// Its arguments are the lifetime and the referent.
    Reference {
        mutable: bool,
    },
    Pointer {
        mutable: bool,
    },
    Slice,
    Array,
    Tuple,
    /// A function pointer with these qualifiers. Its arguments are the inputs and then the output.
    Function(String),
    /// The arguments of these two are their bounds.
    Dyn,
    Opaque,
    /// `Name = argument`, among the arguments of a trait.
    Binding(String),
    /// `<first as second>::Name<rest>`. The trait is [`Head::Unknown`] if the source leaves it out.
    Projection(String),
    Unknown,
}

/// The arguments for some parameters, by name.
pub type Substitution = FxHashMap<String, Ty>;

pub const ELIDED: &str = "'_";
pub const STATIC: &str = "'static";

impl From<Head> for Ty {
    fn from(head: Head) -> Self {
        Self { head, args: Vec::new() }
    }
}

impl Ty {
    pub fn new(head: Head, args: impl IntoIterator<Item = Self>) -> Self {
        Self { head, args: args.into_iter().collect() }
    }

    pub fn parameter(name: impl ToString) -> Self {
        Head::Parameter(name.to_string()).into()
    }

    pub fn foreign(path: &str) -> Self {
        Head::Foreign(path.to_owned()).into()
    }

    pub fn lifetime(&self) -> Option<&str> {
        match &self.head {
            Head::Parameter(name) if name.starts_with('\'') => Some(name),
            _ => None,
        }
    }

    pub fn local(&self) -> Option<ItemId> {
        match self.head {
            Head::Local(item) => Some(item),
            _ => None,
        }
    }

    /// The last segment of a foreign path, or else nothing.
    pub fn foreign_name(&self) -> &str {
        match &self.head {
            Head::Foreign(path) => path.rsplit("::").next().unwrap_or(path),
            _ => "",
        }
    }

    /// The name of an item of the standard library, or else nothing.
    pub fn standard_name(&self) -> &str {
        let is_standard = |path: &str| {
            !path.contains("::")
                || ["::std::", "::core::", "::alloc::"].iter().any(|root| path.starts_with(root))
        };
        match &self.head {
            Head::Foreign(path) if is_standard(path) => self.foreign_name(),
            _ => "",
        }
    }

    /// The crate of an item that is neither this crate's nor the standard library's.
    pub fn foreign_crate(&self) -> Option<&str> {
        let Head::Foreign(path) = &self.head else { return None };
        path.split("::").find(|it| !it.is_empty()).filter(|_| self.standard_name().is_empty())
    }

    pub fn is_closure_trait(&self) -> bool {
        let name = self.standard_name();
        matches!(name.strip_prefix("Async").unwrap_or(name), "Fn" | "FnMut" | "FnOnce")
    }

    /// The arguments that are types or constants.
    pub fn positional(&self) -> impl Iterator<Item = &Self> {
        (self.args.iter())
            .filter(|arg| arg.lifetime().is_none() && !matches!(arg.head, Head::Binding(_)))
    }

    pub fn bindings(&self) -> impl Iterator<Item = (&str, &Self)> {
        self.args.iter().filter_map(|arg| match &arg.head {
            Head::Binding(name) => Some((name.as_str(), arg.args.first()?)),
            _ => None,
        })
    }

    pub fn binding(&self, name: &str) -> Option<&Self> {
        self.bindings().find(|binding| binding.0 == name).map(|binding| binding.1)
    }

    pub fn without_bindings(&self) -> Self {
        let args = self.args.iter().filter(|arg| !matches!(arg.head, Head::Binding(_)));
        Self::new(self.head.clone(), args.cloned())
    }

    pub fn is_unsized(&self) -> bool {
        matches!(self.head, Head::Slice | Head::Dyn)
            || matches!(self.standard_name(), "str" | "CStr" | "OsStr" | "Path")
    }

    /// This term and all that lie in it.
    pub fn walk(&self) -> impl Iterator<Item = &Self> {
        let mut pending = vec![self];
        std::iter::from_fn(move || pending.pop().inspect(|ty| pending.extend(&ty.args)))
    }

    pub fn map_args(&self, change: impl FnMut(&Self) -> Self) -> Self {
        Self::new(self.head.clone(), self.args.iter().map(change))
    }

    pub fn substitute(&self, arguments: &Substitution) -> Self {
        match &self.head {
            Head::Parameter(name) => arguments.get(name).unwrap_or(self).clone(),
            _ => self.map_args(|arg| arg.substitute(arguments)),
        }
    }

    /// With `'static` for each elided lifetime, but for those that a signature in it binds.
    pub fn without_elision(&self) -> Self {
        if self.lifetime() == Some(ELIDED) {
            Self::parameter(STATIC)
        } else if self.is_closure_trait() || matches!(self.head, Head::Function(_)) {
            self.clone()
        } else {
            self.map_args(Self::without_elision)
        }
    }

    /// Whether two terms have the same outermost type or trait, by whichever path.
    pub fn has_head_of(&self, other: &Self) -> bool {
        match (&self.head, &other.head) {
            (Head::Foreign(_), Head::Foreign(_)) => {
                self.foreign_name() == other.foreign_name()
                    && self.standard_name() == other.standard_name()
            }
            (Head::Tuple | Head::Function(_), _) if self.args.len() != other.args.len() => false,
            (own, others) => own == others,
        }
    }
}
