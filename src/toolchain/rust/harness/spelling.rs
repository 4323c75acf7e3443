//! Writes terms as another crate must.

use rustc_hash::FxHashMap;

use super::inference::Inference;
use crate::sorted::VecSet;
use crate::toolchain::rust::api::{Api, ELIDED, Head, ItemId, ItemKind, STATIC, Substitution, Ty};

/// What the harness calls the crate.
pub const SUBJECT: &str = "fencelint_subject";

/// The public aliases of each type, which may be its only names.
pub struct Aliases(FxHashMap<ItemId, Vec<ItemId>>);

impl Aliases {
    pub fn of(api: &Api) -> Self {
        let mut aliases = FxHashMap::<_, Vec<_>>::default();
        for (id, item) in api.items.iter_enumerated().filter(|it| it.1.public_path.is_some()) {
            if let ItemKind::Alias(ty) = &item.kind
                && let Some(target) = ty.local()
            {
                aliases.entry(target).or_default().push(id);
            }
        }
        Self(aliases)
    }

    pub fn of_type(&self, item: ItemId) -> &[ItemId] {
        self.0.get(&item).map_or(&[], Vec::as_slice)
    }
}

#[derive(Clone)]
pub struct Speller<'a> {
    pub api: &'a Api,
    pub aliases: &'a Aliases,
    pub state: &'a Inference,
    /// The name of each stand-in.
    pub stand_in: &'a dyn Fn(usize) -> Option<String>,
    /// For a constant that is still to be chosen, by its type.
    pub constant: &'a dyn Fn(&Ty) -> String,
    /// Otherwise all are `'static`.
    pub keeps_lifetimes: bool,
}

impl Speller<'_> {
    pub fn with_lifetimes(&self) -> Self {
        Self { keeps_lifetimes: true, ..self.clone() }
    }

    pub fn list<'t>(&self, terms: impl IntoIterator<Item = &'t Ty>, gap: &str) -> Option<String> {
        Some(terms.into_iter().map(|it| self.ty(it)).collect::<Option<Vec<_>>>()?.join(gap))
    }

    /// `None` if it has a part that other crates cannot name.
    pub fn ty(&self, ty: &Ty) -> Option<String> {
        let ty = self.state.shallow(ty);
        let arg = |at: usize| self.ty(ty.args.get(at)?);
        Some(match &ty.head {
            Head::Parameter(name) if name.starts_with('\'') && !self.keeps_lifetimes => {
                STATIC.into()
            }
            Head::Parameter(name) => name.clone(),
            &Head::Variable(variable) => match &self.state.variables[variable].constant {
                Some(ty) => (self.constant)(ty),
                None => "_".into(),
            },
            &Head::StandIn(stand_in) => (self.stand_in)(stand_in)?,
            &Head::Local(item) => return self.local(item, ty).or_else(|| self.by_alias(item, ty)),
            Head::Foreign(path) if ty.is_closure_trait() => {
                let inner = self.with_lifetimes();
                let inputs = inner.list(&self.state.shallow(ty.args.first()?).args, ", ")?;
                let output = ty.binding("Output").map_or(Some("()".into()), |it| inner.ty(it))?;
                format!("{}{path}({inputs}) -> ({output})", self.binder(ty))
            }
            Head::Foreign(path) => self.applied(path, &ty.args)?,
            Head::Literal(text) if text == "!" || text.parse::<i128>().is_ok() => text.clone(),
            Head::Literal(text) if matches!(text.as_str(), "true" | "false") => text.clone(),
            Head::Literal(_) | Head::Unknown => "_".into(),
            &Head::Reference { mutable } => {
                format!("&{} {}{}", arg(0)?, if mutable { "mut " } else { "" }, arg(1)?)
            }
            &Head::Pointer { mutable } => {
                format!("*{} {}", if mutable { "mut" } else { "const" }, arg(0)?)
            }
            Head::Slice => format!("[{}]", arg(0)?),
            Head::Array => format!("[{}; {}]", arg(0)?, arg(1)?),
            Head::Tuple if ty.args.is_empty() => "()".into(),
            Head::Tuple => format!("({},)", self.list(&ty.args, ", ")?),
            Head::Function(qualifiers) => {
                let (inner, (output, inputs)) = (self.with_lifetimes(), ty.args.split_last()?);
                let (inputs, output) = (inner.list(inputs, ", ")?, inner.ty(output)?);
                format!("{}{qualifiers}fn({inputs}) -> {output}", self.binder(ty))
            }
            Head::Dyn => format!("(dyn {})", self.list(&ty.args, " + ")?),
            Head::Opaque => format!("(impl {})", self.list(&ty.args, " + ")?),
            Head::Binding(name) => format!("{name} = {}", arg(0)?),
            Head::Projection(name) => {
                let last = self.applied(name, ty.args.get(2..)?)?;
                match &ty.args[1] {
                    Ty { head: Head::Unknown, .. } => format!("<{}>::{last}", arg(0)?),
                    of_trait => format!("<{} as {}>::{last}", arg(0)?, self.trait_path(of_trait)?),
                }
            }
        })
    }

    /// A trait as it follows `as` or `impl`.
    pub fn trait_path(&self, bound: &Ty) -> Option<String> {
        match &bound.head {
            Head::Foreign(path) => self.applied(path, &bound.without_bindings().args),
            _ => self.ty(&bound.without_bindings()),
        }
    }

    /// `for<…>` for the lifetimes of a signature that nothing around it declares.
    fn binder(&self, signature: &Ty) -> String {
        match named_lifetimes(&self.state.resolve(signature)) {
            names if names.is_empty() || self.keeps_lifetimes => String::new(),
            names => format!("for<{names}> "),
        }
    }

    fn applied(&self, path: &str, args: &[Ty]) -> Option<String> {
        Some(if args.is_empty() {
            path.into()
        } else {
            format!("{path}<{}>", self.list(args, ", ")?)
        })
    }

    /// Arguments that cannot be named are left out where they are the defaults.
    fn local(&self, item: ItemId, ty: &Ty) -> Option<String> {
        let path = format!("{SUBJECT}::{}", self.api.items[item].public_path.as_ref()?);
        let parameters = &self.api.items[item].generics.parameters;
        let arguments = self.api.arguments_of(item, ty);
        let mut args = &ty.args[..];
        loop {
            if let Some(whole) = self.applied(&path, args) {
                return Some(whole);
            }
            let (last, rest) = args.split_last()?;
            let default = parameters.get(rest.len())?.default.as_ref()?.substitute(&arguments);
            self.state.clone().unify(last, &default).then_some(())?;
            args = rest;
        }
    }

    fn by_alias(&self, item: ItemId, ty: &Ty) -> Option<String> {
        self.aliases.of_type(item).iter().find_map(|&alias| {
            let ItemKind::Alias(target) = &self.api.items[alias].kind else { return None };
            let mut arguments = Substitution::default();
            matches(target, &self.state.resolve(ty), &mut arguments).then_some(())?;
            self.local(alias, &self.api.generic_type(alias).substitute(&arguments))
        })
    }
}

/// Whether some arguments for its parameters turn the pattern into the term.
fn matches(pattern: &Ty, ty: &Ty, arguments: &mut Substitution) -> bool {
    match &pattern.head {
        Head::Parameter(name) => arguments.entry(name.clone()).or_insert_with(|| ty.clone()) == ty,
        _ => {
            pattern.has_head_of(ty)
                && pattern.positional().zip(ty.positional()).all(|(a, b)| matches(a, b, arguments))
        }
    }
}

/// As a list of parameters.
pub fn named_lifetimes(ty: &Ty) -> String {
    let named = ty.walk().filter_map(Ty::lifetime).filter(|&it| it != STATIC && it != ELIDED);
    named.collect::<VecSet<_>>().join(", ")
}
