//! Chooses arguments that meet the bounds of generic code. It only proposes: rustc has the last
//! word, so what cannot be decided here is taken to hold.

use std::cell::Cell;
use std::rc::Rc;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::inference::{Goal, Inference, StandIn};
use crate::sorted::Sort;
use crate::toolchain::rust::api::{Api, Head, ImplId, ItemId, STATIC, Substitution, Ty};

/// The steps of one search.
const FUEL: usize = 400;
/// How deeply `impl`s may depend on each other.
const MAX_DEPTH: usize = 8;
const GUESSES: usize = 4;

/// What to try first for a parameter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Preference {
    /// Its default, then the crate's own implementations, then a stand-in.
    Own,
    StandIns,
    /// For a trait of another crate, which stand-ins lack: the guess with this number.
    Guess(usize),
}

#[derive(Clone)]
pub enum Choice {
    Exactly(Ty),
    /// The `impl`, and the bound that it is for.
    Impl(ImplId, Ty),
    StandIn,
}

pub struct Solver<'a> {
    api: &'a Api,
    /// The `impl`s of each trait by its name, the most general first.
    impls: FxHashMap<&'a str, Vec<ImplId>>,
    /// Those that define an associated type, by its name.
    definers: FxHashMap<&'a str, Vec<ImplId>>,
    /// Those for a type that other crates cannot write.
    unnamed: FxHashSet<ImplId>,
    /// The types of other crates that its functions return.
    returned: IndexSet<&'a Ty, FxBuildHasher>,
    /// How many guesses there were for some parameter, since this was last taken.
    pub guesses: Cell<usize>,
    fuel: Cell<usize>,
}

impl<'a> Solver<'a> {
    /// `may_be_named` tells whether other crates can write a type.
    pub fn new(api: &'a Api, may_be_named: impl Fn(&Ty) -> bool) -> Self {
        let mut ids: Vec<_> = api.impls.indices().collect();
        let unnamed: FxHashSet<_> =
            ids.iter().copied().filter(|&id| !may_be_named(&api.impls[id].self_type)).collect();
        ids.order_by_key(|&id| {
            let block = &api.impls[id];
            let mut bounds = block.generics.predicates.iter().map(|it| &it.1);
            let of_trait = block.of_trait.as_ref();
            let is_recursive = bounds.any(|bound| of_trait.is_some_and(|it| it.has_head_of(bound)));
            let is_blanket = matches!(block.self_type.head, Head::Parameter(_));
            (unnamed.contains(&id), is_recursive, !is_blanket)
        });
        let (mut impls, mut definers) = <(FxHashMap<_, Vec<_>>, FxHashMap<_, Vec<_>>)>::default();
        for id in ids {
            let block = &api.impls[id];
            if let Some(of_trait) = &block.of_trait {
                impls.entry(api.name_of(of_trait)).or_default().push(id);
            }
            block.types.iter().for_each(|it| definers.entry(&*it.0).or_default().push(id));
        }
        let returned = api.functions.iter().flat_map(|function| function.output.walk());
        let is_plain = |ty: &&Ty| ty.foreign_crate().is_some() && ty.positional().next().is_none();
        let returned = returned.filter(is_plain).collect();
        Self { api, impls, definers, unnamed, returned, guesses: Cell::new(0), fuel: Cell::new(0) }
    }

    /// Gives a value to each variable that is no constant.
    pub fn solve(&self, state: Inference, preference: Preference) -> Option<Inference> {
        self.fuel.set(FUEL);
        self.search(state, preference)
    }

    fn search(&self, mut state: Inference, preference: Preference) -> Option<Inference> {
        loop {
            self.fuel.set(self.fuel.get().checked_sub(1)?);
            let ready = state.goals.iter().position(|goal| state.unbound(&goal.subject).is_none());
            let Some(goal) = ready.map(|at| state.goals.remove(at)) else {
                let Some(variable) = self.next_variable(&state) else { return Some(state) };
                let choices = self.choices(&state, variable, preference);
                let mut chosen = choices.iter().filter_map(|it| self.choose(&state, variable, it));
                return chosen.find_map(|state| self.search(state, preference));
            };
            state.depth = goal.depth;
            if goal.depth > MAX_DEPTH {
                return None;
            }
            let by_impl = |&id: &ImplId| self.search(self.use_impl(&state, &goal, id)?, preference);
            let impls = self.impls_for(&state, &goal);
            if let Some(solved) = impls.iter().find_map(by_impl) {
                return Some(solved);
            }
            if !impls.is_empty()
                && state.shallow(&goal.subject).local().is_some()
                && goal.projection.is_some()
            {
                return None;
            }
            self.meet_otherwise(&mut state, &goal)?;
        }
    }

    /// The crate's `impl`s that may meet a goal.
    fn impls_for(&self, state: &Inference, goal: &Goal) -> Vec<ImplId> {
        let subject = state.shallow(&goal.subject);
        if let Head::StandIn(stand_in) = subject.head
            && goal.projection.as_ref().is_some_and(|(name, _)| {
                state.stand_ins[stand_in].types.contains_key(name)
                    || goal.bound.local().is_none() && goal.bound.head != Head::Unknown
            })
        {
            return Vec::new();
        }
        let all = match &goal.projection {
            Some((name, _)) => self.definers.get(name.as_str()),
            None => self.impls.get(self.api.name_of(&goal.bound)),
        };
        let fits = |id: &&ImplId| {
            let block = &self.api.impls[**id];
            let is_blanket = matches!(block.self_type.head, Head::Parameter(_));
            let is_own_trait = block.of_trait.as_ref().and_then(Ty::local).is_some();
            is_blanket && is_own_trait || block.self_type.has_head_of(subject)
        };
        all.into_iter().flatten().filter(fits).copied().collect()
    }

    fn use_impl(&self, state: &Inference, goal: &Goal, id: ImplId) -> Option<Inference> {
        let (mut state, block) = (state.clone(), &self.api.impls[id]);
        // A binding may be for an associated type of a supertrait.
        let is_named = block.of_trait.as_ref().is_some_and(|it| it.has_head_of(&goal.bound));
        let unknown = Head::Unknown.into();
        let bound = if goal.projection.is_some() && !is_named { &unknown } else { &goal.bound };
        let arguments = state.apply(block, &goal.subject, bound)?;
        if let Some((name, wanted)) = &goal.projection {
            let (_, value) = block.types.iter().find(|it| it.0 == *name)?;
            let value = state.flatten(&value.substitute(&arguments));
            state.unify(wanted, &value).then_some(())?;
        }
        Some(state)
    }

    /// Meets a goal that no `impl` of the crate does.
    fn meet_otherwise(&self, state: &mut Inference, goal: &Goal) -> Option<()> {
        let subject = state.shallow(&goal.subject).clone();
        match (&subject.head, &goal.projection, goal.bound.local()) {
            (&Head::StandIn(stand_in), Some((name, wanted)), _) => {
                let slot = state.slot(stand_in, name);
                state.unify(wanted, &slot).then_some(())
            }
            (&Head::StandIn(stand_in), None, Some(item)) => {
                self.implement(state, stand_in, item, &goal.bound)
            }
            (Head::Function(_), Some((_, wanted)), _) => {
                state.unify(wanted, subject.args.last()?).then_some(())
            }
            (Head::Local(_) | Head::Foreign(_) | Head::Tuple, Some(_), Some(_)) => None,
            (_, Some((name, wanted)), _) => {
                let of_trait = match (&goal.bound.head, name.as_str()) {
                    (Head::Unknown, "Target") => Ty::foreign("::core::ops::Deref"),
                    (Head::Unknown, "Item" | "IntoIter") => Ty::foreign("IntoIterator"),
                    _ => goal.bound.without_bindings(),
                };
                let value = match of_trait.head {
                    Head::Unknown => of_trait,
                    _ => Ty::new(Head::Projection(name.clone()), [subject, of_trait]),
                };
                state.unify(wanted, &value);
                Some(())
            }
            (Head::Unknown | Head::Projection(_) | Head::Dyn, None, _) => Some(()),
            (_, None, Some(_)) => None,
            (_, None, None) => {
                if let Some(source) =
                    converted(&goal.bound).filter(|it| state.unbound(it).is_some())
                {
                    state.unify(source, &subject);
                }
                Some(())
            }
        }
    }

    fn implement(
        &self,
        state: &mut Inference,
        stand_in: usize,
        item: ItemId,
        bound: &Ty,
    ) -> Option<()> {
        let definition = self.api.as_trait(item).filter(|_| self.api.is_open(item))?;
        let own = Ty::from(Head::StandIn(stand_in));
        let bound = bound.substitute(&[("Self".to_owned(), own.clone())].into_iter().collect());
        let bound = bound.without_bindings();
        let resolved = state.resolve(&bound);
        if state.stand_ins[stand_in].traits.iter().any(|it| state.resolve(it) == resolved) {
            return Some(());
        }
        let mut arguments = self.api.arguments_of(item, &bound);
        arguments.insert("Self".into(), own);
        state.stand_ins[stand_in].traits.push(bound);
        state.open(&self.api.items[item].generics, &mut arguments);
        for associated in &definition.types {
            let slot = state.slot(stand_in, &associated.name);
            let bounds = associated.bounds.iter().map(|bound| bound.substitute(&arguments));
            bounds.for_each(|bound| state.require(&slot, &bound));
        }
        Some(())
    }

    /// First come those whose value may settle others.
    fn next_variable(&self, state: &Inference) -> Option<usize> {
        let variables = state.variables.iter().enumerate();
        let open = variables.filter(|(_, it)| it.value.is_none() && it.constant.is_none());
        open.map(|(variable, _)| variable).min_by_key(|&variable| {
            let (own, others): (Vec<_>, Vec<_>) =
                state.goals.iter().partition(|goal| state.unbound(&goal.subject) == Some(variable));
            let is_result = |goal: &&Rc<Goal>| {
                goal.projection.as_ref().is_some_and(|(_, value)| state.occurs(variable, value))
            };
            let is_argument = |goal: &&Rc<Goal>| state.occurs(variable, &goal.bound);
            let has_own_trait = own.iter().any(|goal| goal.bound.local().is_some());
            (others.iter().any(is_result), others.iter().any(is_argument), !has_own_trait)
        })
    }

    /// The likeliest first.
    pub fn choices(&self, state: &Inference, variable: usize, wish: Preference) -> Vec<Choice> {
        let is_about_it = |goal: &&Rc<Goal>| {
            state.unbound(&goal.subject) == Some(variable) && goal.projection.is_none()
        };
        let bounds: Vec<_> = state.goals.iter().filter(is_about_it).map(|it| &it.bound).collect();
        let mut choices =
            Vec::from_iter(state.variables[variable].default.clone().map(Choice::Exactly));
        let impls_of =
            |bound: &Ty| self.impls.get(self.api.name_of(bound)).map_or(&[][..], |it| it);
        let special = bounds.iter().filter(|bound| bound.standard_name().is_empty());
        if let Some(&bound) = special.min_by_key(|it| (it.local().is_none(), impls_of(it).len())) {
            let fits = |id: &&ImplId| {
                state.variables[variable].may_be_unsized
                    || !self.api.impls[**id].self_type.is_unsized()
            };
            // The parameter of an `impl` may be hidden behind an alias, but a function's is written.
            let is_written = state.goals.iter().filter(is_about_it).any(|goal| goal.depth <= 1);
            let can_be_chosen = |id: &&ImplId| !is_written || !self.unnamed.contains(id);
            let impls = impls_of(bound).iter().filter(fits).filter(can_be_chosen);
            choices.extend(impls.map(|&id| Choice::Impl(id, bound.clone())));
            let implements = |it: &StandIn| it.traits.iter().any(|it| it.has_head_of(bound));
            // A trait whose associated type has that trait again would never end otherwise.
            let same = state.stand_ins.iter().position(implements);
            choices.extend(same.map(|it| Choice::Exactly(Head::StandIn(it).into())));
        }
        choices
            .extend(bounds.iter().filter_map(|it| standard_type(state, it)).map(Choice::Exactly));
        choices.extend(bounds.iter().filter_map(|it| self.namesake(it)).map(Choice::Exactly));
        choices.push(Choice::StandIn);
        let foreign = bounds.iter().find(|it| it.local().is_none() && !is_marker(it));
        let count = match foreign.filter(|bound| !bound.is_closure_trait()) {
            Some(bound) if bound.standard_name().is_empty() => GUESSES,
            Some(_) => 1,
            None => 0,
        };
        self.guesses.set(self.guesses.get().max(count));
        match (wish, foreign) {
            (Preference::StandIns, _) => choices.rotate_right(1),
            (Preference::Guess(number), Some(bound)) if number < count => {
                choices.splice(..0, guesses(bound).into_iter().nth(number).map(Choice::Exactly));
            }
            _ => {}
        }
        choices
    }

    /// A type from the trait's crate that this one returns, and whose name holds the trait's.
    fn namesake(&self, bound: &Ty) -> Option<Ty> {
        let is_namesake = |ty: &&Ty| {
            ty.foreign_crate() == bound.foreign_crate()
                && ty.foreign_name() != bound.foreign_name()
                && ty.foreign_name().contains(bound.foreign_name())
        };
        self.returned.iter().copied().find(is_namesake).cloned()
    }

    pub fn choose(&self, state: &Inference, variable: usize, choice: &Choice) -> Option<Inference> {
        let (mut state, own) = (state.clone(), Ty::from(Head::Variable(variable)));
        let goals = state.goals.iter().filter(|it| state.unbound(&it.subject) == Some(variable));
        state.depth = goals.map(|goal| goal.depth).min().unwrap_or(0);
        let value = match choice {
            Choice::Exactly(ty) => state.flatten(ty),
            Choice::StandIn => {
                state.stand_ins.push(StandIn::default());
                Head::StandIn(state.stand_ins.len() - 1).into()
            }
            Choice::Impl(id, bound) => {
                let at = state.goals.iter().position(|goal| {
                    goal.projection.is_none()
                        && goal.bound == *bound
                        && state.unbound(&goal.subject) == Some(variable)
                })?;
                let goal = state.goals.remove(at);
                (goal.depth <= MAX_DEPTH).then_some(())?;
                state.depth = goal.depth;
                return state.apply(&self.api.impls[*id], &own, bound).map(|_: Substitution| state);
            }
        };
        // The default would be chosen again if it is itself a variable.
        state.variable_mut(variable).default = None;
        (state.unbound(&value) != Some(variable) && state.unify(&own, &value)).then_some(state)
    }
}

fn is_marker(bound: &Ty) -> bool {
    matches!(bound.standard_name(), "Send" | "Sync" | "Sized" | "Unpin" | "Copy" | "Clone")
}

/// The other type of a conversion, which every type has with itself.
fn converted(bound: &Ty) -> Option<&Ty> {
    let names = ["From", "Into", "TryFrom", "TryInto", "Borrow", "BorrowMut"];
    bound.positional().next().filter(|_| names.contains(&bound.standard_name()))
}

/// A type for a bound of the standard library that a stand-in cannot meet.
fn standard_type(state: &Inference, bound: &Ty) -> Option<Ty> {
    if let Some(other) = converted(bound) {
        let reference = Head::Reference { mutable: true };
        return Some(match state.shallow(other).is_unsized() {
            true => Ty::new(reference, [Ty::parameter(STATIC), other.clone()]),
            false => other.clone(),
        });
    }
    let output = bound.binding("Output").filter(|_| bound.is_closure_trait())?;
    let inputs = bound.args.first()?.args.iter();
    let pointer = |output| Ty::new(Head::Function(String::new()), inputs.cloned().chain([output]));
    if bound.standard_name().starts_with("Async") {
        let future = Ty::new(Head::Foreign("::core::future::Ready".into()), [output.clone()]);
        return Some(pointer(future));
    }
    // The result of a stand-in cannot borrow from its arguments.
    let borrows = output.walk().filter_map(Ty::lifetime).any(|lifetime| lifetime != STATIC);
    borrows.then(|| pointer(output.clone()))
}

/// Types that crates tend to implement their traits for.
fn guesses(bound: &Ty) -> [Ty; GUESSES] {
    let around = |path: &str, inner| Ty::new(Head::Foreign(path.into()), [inner]);
    let markers = ["Send", "Sync", "Unpin"].map(Ty::foreign);
    let boxed = around("Box", Ty::new(Head::Dyn, [bound.clone()].into_iter().chain(markers)));
    [Ty::foreign("usize"), boxed.clone(), Ty::foreign("String"), around("::core::pin::Pin", boxed)]
}
