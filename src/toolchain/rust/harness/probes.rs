//! Writes *probes*: lines that make rustc instantiate a function, and that name it as an entry.

use std::collections::VecDeque;

use indexmap::IndexSet;

use super::inference::Inference;
use super::results;
use super::solver::{Choice, Preference, Solver};
use super::spelling::{Aliases, SUBJECT, Speller};
use super::stand_ins;
use crate::toolchain::rust::api::{
    Api, Contract, FunctionId, Head, ImplId, ItemId, ItemKind, Owner, Substitution, Ty,
};
use crate::toolchain::rust::mir::Variant;

const MAX_PRODUCERS: usize = 2;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Probe {
    /// The body of an unsafe function, on one line.
    pub code: String,
    /// The lines that define its stand-ins.
    pub definitions: Vec<String>,
}

/// What of a function a probe offers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Part {
    Body,
    /// The code behind the `impl Trait` that it returns.
    Result,
}

/// A function with a variable for each parameter.
#[derive(Clone)]
pub struct Use {
    function: FunctionId,
    arguments: Substitution,
    /// The type and the trait that it is for.
    subject: Option<Ty>,
    of_trait: Option<Ty>,
    /// The type of each input that has an `impl Trait`.
    inputs: Vec<Option<Ty>>,
    state: Inference,
    /// The `impl Trait` as which its result is used, if that has a type without a public name.
    result: Option<Ty>,
}

/// The arguments to try for one parameter.
pub struct Alternatives {
    variable: usize,
    choices: Vec<Choice>,
}

pub struct Writer<'a> {
    api: &'a Api,
    aliases: Aliases,
    solver: Solver<'a>,
}

impl Use {
    /// What its arguments must meet.
    pub fn bounds(&self) -> impl Iterator<Item = &Ty> {
        self.state.goals.iter().map(|goal| &goal.bound)
    }
}

impl Alternatives {
    /// The trait that they implement, unless they are constants.
    pub fn bound(&self) -> Option<&Ty> {
        self.choices.iter().find_map(|choice| match choice {
            Choice::Impl(_, bound) => Some(bound),
            _ => None,
        })
    }
}

impl<'a> Writer<'a> {
    pub fn new(api: &'a Api) -> Self {
        let aliases = Aliases::of(api);
        let is_named = |item: ItemId| {
            api.items[item].public_path.is_some() || !aliases.of_type(item).is_empty()
        };
        let solver = Solver::new(api, |ty| ty.walk().filter_map(Ty::local).all(is_named));
        Self { api, aliases, solver }
    }

    pub fn open(&self, function: FunctionId) -> Use {
        let (mut state, mut arguments) = (Inference::default(), Substitution::default());
        let signature = &self.api.functions[function];
        if let Owner::Trait(_) = signature.owner {
            arguments.insert("Self".into(), state.fresh());
        }
        for generics in self.api.outer_generics(function).into_iter().chain([&signature.generics]) {
            state.open(generics, &mut arguments);
        }
        let (subject, of_trait) = match signature.owner {
            Owner::Free(_) => (None, None),
            Owner::Impl(id) => {
                (Some(self.api.impls[id].self_type.clone()), self.api.impls[id].of_trait.clone())
            }
            Owner::Trait(item) => (Some(Ty::parameter("Self")), Some(self.api.generic_type(item))),
            Owner::Destructor(item) => (Some(self.api.generic_type(item)), None),
        };
        let [subject, of_trait] =
            [subject, of_trait].map(|it| Some(state.flatten(&it?.substitute(&arguments))));
        match (signature.owner, &subject) {
            (Owner::Trait(_), Some(subject)) => {
                of_trait.iter().for_each(|it| state.require(subject, it))
            }
            // An `impl` repeats no default of its type, though that is what callers use.
            (Owner::Impl(_), Some(subject @ Ty { head: Head::Local(item), .. })) => {
                let own = self.api.arguments_of(*item, subject);
                let parameters = self.api.items[*item].generics.parameters.iter();
                for (parameter, arg) in parameters.zip(&subject.args) {
                    if let Some(variable) = state.unbound(arg) {
                        state.variable_mut(variable).default =
                            parameter.default.as_ref().map(|it| it.substitute(&own));
                    }
                }
            }
            _ => {}
        }
        let mut input =
            |ty: &Ty| results::hides_code(ty).then(|| state.flatten(&ty.substitute(&arguments)));
        let inputs = signature.inputs.iter().map(&mut input).collect();
        Use { function, arguments, subject, of_trait, inputs, state, result: None }
    }

    /// For a trait's method or a destructor: the functions that return the type that it is for.
    /// They lead to it even if that type has no public name.
    pub fn producers(&self, function: FunctionId) -> Vec<Use> {
        let (item, bound) = match self.api.functions[function].owner {
            Owner::Destructor(item) => (Some(item), None),
            Owner::Impl(id) => match &self.api.impls[id].of_trait {
                Some(bound) if bound.args.is_empty() => {
                    (self.api.impls[id].self_type.local(), Some(bound.clone()))
                }
                _ => (None, None),
            },
            _ => (None, None),
        };
        let Some(item) = item else { return Vec::new() };
        let returns_it = |&id: &FunctionId| self.api.functions[id].output.local() == Some(item);
        let ids = self.api.functions.indices().filter(returns_it);
        let result = Some(Ty::new(Head::Opaque, bound));
        let producers = ids.filter(|&id| self.api.is_callable(id)).take(MAX_PRODUCERS);
        producers.map(|id| Use { result: result.clone(), ..self.open(id) }).collect()
    }

    /// The function with the arguments that a contract gives, if that is about it.
    pub fn under(&self, contract: &Contract, function: FunctionId) -> Option<Use> {
        let (signature, owner) = (&self.api.functions[function], self.api.owner_name(function));
        let (outer, own) = match &contract.segments[..] {
            [.., (name, args)] if name == owner => (&args[..], &[][..]),
            [.., (name, args)] if *name == signature.name && owner.is_empty() => {
                (&[][..], &args[..])
            }
            [.., (ty, outer), (name, own)] if ty == owner && *name == signature.name => {
                (&outer[..], &own[..])
            }
            _ => return None,
        };
        let mut open = self.open(function);
        let is_of_trait = matches!(signature.owner, Owner::Trait(_));
        let subject = if is_of_trait { open.of_trait.clone() } else { open.subject.clone() };
        let named = signature.generics.positional().map(|it| &open.arguments[&it.name]);
        let anonymous = open.inputs.iter().flatten().flat_map(Ty::walk);
        let anonymous = anonymous.filter(|it| matches!(it.head, Head::Variable(_)));
        let wanted: Vec<_> = named.chain(anonymous).cloned().collect();
        let is_type = |arg: &&Ty| arg.lifetime().is_none();
        let of_type = subject.iter().flat_map(Ty::positional).zip(outer.iter().filter(is_type));
        let mut pairs = of_type.chain(wanted.iter().zip(own.iter().filter(is_type)));
        let fits = pairs.all(|(variable, given)| open.state.unify(variable, given));
        fits.then_some(open)
    }

    /// For each parameter, the arguments that may change what the function does, the usual first.
    /// `is_telling` picks implementations; `others` more are added to those.
    pub fn alternatives(
        &self,
        open: &Use,
        is_telling: impl Fn(ImplId) -> bool,
        others: usize,
        variants: &[Variant],
    ) -> Vec<Alternatives> {
        let variables = &open.state.variables;
        let has_several_constants = variables.iter().filter(|it| it.constant.is_some()).count() > 1;
        let of_constant = |ty: &Ty| -> Vec<_> {
            // A variant sets all constants alike, which is enough for a lone number.
            let variants = match ty.standard_name() {
                "bool" => &[Variant::Size(0)],
                _ if has_several_constants => variants,
                _ => &[],
            };
            let values = [&Variant::USUAL].into_iter().chain(variants);
            let values: IndexSet<_> = values.map(|it| stand_ins::constant(ty, it)).collect();
            values.into_iter().map(|it| Choice::Exactly(Head::Literal(it).into())).collect()
        };
        let of_type = |variable| {
            let choices = self.solver.choices(&open.state, variable, Preference::Own);
            let mut allowance = 0..others;
            let kept = choices.into_iter().enumerate().filter(|(at, choice)| {
                let is_wanted = matches!(choice, Choice::Impl(id, bound) if bound.local().is_some()
                    && (is_telling(*id) || allowance.next().is_some()));
                is_wanted || *at == 0
            });
            kept.map(|(_, choice)| choice).collect()
        };
        let all = variables.iter().enumerate().map(|(variable, it)| Alternatives {
            variable,
            choices: it.constant.as_ref().map_or_else(|| of_type(variable), of_constant),
        });
        all.filter(|it| it.choices.len() > 1).collect()
    }

    /// The function with each of these arguments.
    pub fn with_each(&self, open: &Use, alternatives: &Alternatives) -> Vec<Use> {
        let &Alternatives { variable, ref choices } = alternatives;
        if open.state.variables[variable].value.is_some() {
            return vec![open.clone()];
        }
        let states = choices.iter().filter_map(|it| self.solver.choose(&open.state, variable, it));
        states.map(|state| Use { state, ..open.clone() }).collect()
    }

    /// The different probes that the wishes lead to, in their order.
    pub fn probes(
        &self,
        open: &Use,
        part: Part,
        wishes: &[Preference],
        variant: &Variant,
    ) -> VecDeque<Probe> {
        self.solver.guesses.take();
        let is_of_use = |wish: &&Preference| match wish {
            Preference::Guess(number) => *number < self.solver.guesses.get(),
            _ => true,
        };
        let probes =
            wishes.iter().filter(is_of_use).filter_map(|&it| self.probe(open, part, it, variant));
        probes.collect::<IndexSet<_>>().into_iter().collect()
    }

    fn probe(&self, open: &Use, part: Part, wish: Preference, variant: &Variant) -> Option<Probe> {
        let state = self.solver.solve(open.state.clone(), wish)?;
        let roles = stand_ins::roles(&state, variant);
        let is_free = |stand_in: usize| {
            let own = &state.stand_ins[stand_in];
            own.traits.is_empty() && own.types.is_empty()
        };
        let stand_in = |stand_in: usize| match variant {
            Variant::Type(name) if is_free(stand_in) => Some(name.clone()),
            _ => Some(stand_ins::name(roles[stand_in].as_ref())),
        };
        let speller = Speller {
            api: self.api,
            aliases: &self.aliases,
            state: &state,
            stand_in: &stand_in,
            constant: &|ty| stand_ins::constant(ty, variant),
            keeps_lifetimes: false,
        };
        let code = self.code(&speller, open, part)?;
        let named = roles.iter().enumerate().filter_map(|(at, role)| Some((at, role.as_ref()?)));
        let definitions =
            named.map(|(at, role)| stand_ins::definition(&speller, at, role, variant));
        Some(Probe { code, definitions: definitions.collect::<Option<_>>()? })
    }

    fn code(&self, speller: &Speller, open: &Use, part: Part) -> Option<String> {
        let path = self.path(speller, open)?;
        if part == Part::Body && open.inputs.iter().all(Option::is_none) {
            return Some(format!("fencelint_offer({path} as *const ());"));
        }
        let input = |ty: &Option<Ty>| match ty.as_ref().map(|ty| speller.ty(ty)) {
            Some(ty) => Some(format!("any::<{}>()", ty?)),
            None => Some("any()".to_owned()),
        };
        let inputs = open.inputs.iter().map(input).collect::<Option<Vec<_>>>()?.join(", ");
        // The call is never made: it only tells the types of `impl Trait`.
        let typed = format!(
            "let (f, mut output) = ({path}, PhantomData); \
             'a: {{ break 'a; output = type_of(f({inputs})); }}"
        );
        Some(match part {
            Part::Body => format!("{typed} fencelint_offer(f as *const ());"),
            Part::Result => {
                let output =
                    open.result.as_ref().unwrap_or(&self.api.functions[open.function].output);
                let output = output.substitute(&open.arguments);
                format!("{typed} {} result(output);", results::driver(speller, &output)?)
            }
        })
    }

    fn path(&self, speller: &Speller, open: &Use) -> Option<String> {
        let function = &self.api.functions[open.function];
        let own = function.generics.positional().map(|it| &open.arguments[&it.name]);
        let own = speller.list(own, ", ")?;
        let (subject, name) = (open.subject.as_ref().and_then(|it| speller.ty(it)), &function.name);
        Some(match (function.owner, &open.of_trait) {
            (Owner::Free(item), _) => {
                format!("{SUBJECT}::{}::<{own}>", self.api.items[item].public_path.as_ref()?)
            }
            (Owner::Destructor(_), _) => format!("core::ptr::drop_in_place::<{}>", subject?),
            (_, Some(of_trait)) => {
                format!("<{} as {}>::{name}::<{own}>", subject?, speller.trait_path(of_trait)?)
            }
            (_, None) => format!("<{}>::{name}::<{own}>", subject?),
        })
    }

    /// For a public constant or static that may point to functions.
    pub fn value(&self, id: ItemId) -> Option<Probe> {
        let item = &self.api.items[id];
        let ItemKind::Value { ty, is_static } = &item.kind else { return None };
        item.public_path.as_ref().filter(|_| self.api.may_hold_code(ty))?;
        let path = format!("{SUBJECT}::{}", item.public_path.as_ref()?);
        let code = match is_static {
            true => format!("fencelint_offer(&raw const {path} as *const ());"),
            false => {
                format!("let it = {path}; fencelint_offer(&raw const it as *const ()); loop {{}}")
            }
        };
        Some(Probe { code, definitions: Vec::new() })
    }
}
