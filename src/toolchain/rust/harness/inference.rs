//! The state of a search for arguments: variables, the bounds still to meet, and stand-ins.

use std::rc::Rc;

use crate::sorted::VecMap;
use crate::toolchain::rust::api::{Generics, Head, Impl, ParameterKind, STATIC, Substitution, Ty};

/// The search copies it for each choice, so copies share their variables and goals.
#[derive(Clone, Default)]
pub struct Inference {
    pub variables: Vec<Rc<Variable>>,
    pub goals: Vec<Rc<Goal>>,
    pub stand_ins: Vec<StandIn>,
    /// That of the goal which is being worked on.
    pub depth: usize,
}

#[derive(Clone, Default)]
pub struct Variable {
    pub value: Option<Ty>,
    pub default: Option<Ty>,
    /// The type of a constant.
    pub constant: Option<Ty>,
    pub may_be_unsized: bool,
}

#[derive(Clone)]
pub struct Goal {
    pub subject: Ty,
    /// [`Head::Unknown`] if a projection does not name its trait.
    pub bound: Ty,
    /// The name of an associated type, and what it must be.
    pub projection: Option<(String, Ty)>,
    /// How many `impl`s led to it.
    pub depth: usize,
}

/// A type to generate. It has the traits of the standard library without being told.
#[derive(Clone, Default)]
pub struct StandIn {
    /// Those of the crate.
    pub traits: Vec<Ty>,
    /// Its associated types by name, whatever their traits.
    pub types: VecMap<String, Ty>,
}

impl Inference {
    pub fn variable_mut(&mut self, variable: usize) -> &mut Variable {
        Rc::make_mut(&mut self.variables[variable])
    }

    pub fn fresh(&mut self) -> Ty {
        self.variables.push(Rc::default());
        Head::Variable(self.variables.len() - 1).into()
    }

    /// Gives each parameter that has no argument a variable, and requires the bounds of all.
    pub fn open(&mut self, generics: &Generics, arguments: &mut Substitution) {
        for parameter in &generics.parameters {
            if arguments.contains_key(&parameter.name) {
                continue;
            }
            if parameter.kind == ParameterKind::Lifetime {
                arguments.insert(parameter.name.clone(), Ty::parameter(STATIC));
                continue;
            }
            let default = parameter.default.as_ref().map(|it| it.substitute(arguments));
            let constant = match &parameter.kind {
                ParameterKind::Constant(ty) => Some(ty.clone()),
                _ => None,
            };
            self.variables.push(Rc::new(Variable { default, constant, ..Variable::default() }));
            let variable = Head::Variable(self.variables.len() - 1);
            arguments.insert(parameter.name.clone(), variable.into());
        }
        for (subject, bound) in &generics.predicates {
            let subject = self.flatten(&subject.substitute(arguments));
            self.require(&subject, &bound.substitute(arguments));
        }
    }

    /// The arguments of the `impl`, if its header fits.
    pub fn apply(&mut self, block: &Impl, subject: &Ty, bound: &Ty) -> Option<Substitution> {
        let mut arguments = Substitution::default();
        self.open(&block.generics, &mut arguments);
        let own = self.flatten(&block.self_type.substitute(&arguments));
        let of_trait = self.flatten(&block.of_trait.as_ref()?.substitute(&arguments));
        (self.unify(subject, &own) && self.unify(bound, &of_trait)).then_some(arguments)
    }

    pub fn require(&mut self, subject: &Ty, bound: &Ty) {
        if bound.lifetime().is_some() {
            return;
        }
        if bound.foreign_name() == "?Sized" {
            if let Head::Variable(variable) = subject.head {
                self.variable_mut(variable).may_be_unsized = true;
            }
            return;
        }
        let bound = self.flatten(bound);
        for (name, value) in bound.bindings() {
            self.add_goal(subject, &bound, Some((name.to_owned(), value.clone())));
        }
        self.add_goal(subject, &bound, None);
    }

    fn add_goal(&mut self, subject: &Ty, bound: &Ty, projection: Option<(String, Ty)>) {
        let (subject, bound) = (subject.clone(), bound.clone());
        self.goals.push(Rc::new(Goal { subject, bound, projection, depth: self.depth + 1 }));
    }

    /// With a variable, and goals for it, in place of each projection and `impl Trait`.
    pub fn flatten(&mut self, ty: &Ty) -> Ty {
        match (&ty.head, &ty.args[..]) {
            (Head::Opaque, bounds) => {
                let variable = self.fresh();
                bounds.iter().for_each(|bound| self.require(&variable, bound));
                variable
            }
            (Head::Projection(name), [subject, of_trait, ..]) => {
                let (subject, of_trait) = (self.flatten(subject), self.flatten(of_trait));
                let variable = self.fresh();
                self.add_goal(&subject, &of_trait, Some((name.clone(), variable.clone())));
                variable
            }
            _ => ty.map_args(|arg| self.flatten(arg)),
        }
    }

    /// Follows variables until the outermost term is none that has a value.
    pub fn shallow<'a>(&'a self, mut ty: &'a Ty) -> &'a Ty {
        while let Head::Variable(variable) = ty.head
            && let Some(value) = &self.variables[variable].value
        {
            ty = value;
        }
        ty
    }

    pub fn resolve(&self, ty: &Ty) -> Ty {
        self.shallow(ty).map_args(|arg| self.resolve(arg))
    }

    pub fn unbound(&self, ty: &Ty) -> Option<usize> {
        match self.shallow(ty).head {
            Head::Variable(variable) => Some(variable),
            _ => None,
        }
    }

    pub fn occurs(&self, variable: usize, ty: &Ty) -> bool {
        let ty = self.shallow(ty);
        ty.head == Head::Variable(variable) || ty.args.iter().any(|it| self.occurs(variable, it))
    }

    /// Lifetimes, and terms that only rustc can compute, fit anything.
    pub fn unify(&mut self, left: &Ty, right: &Ty) -> bool {
        let (left, right) = (self.shallow(left).clone(), self.shallow(right).clone());
        match (&left.head, &right.head) {
            (Head::Variable(a), Head::Variable(b)) if a == b => true,
            // The older variable stays, as it may have a default.
            (&Head::Variable(a), &Head::Variable(b)) if a < b => self.bind(b, left),
            (&Head::Variable(variable), _) => self.bind(variable, right),
            (_, &Head::Variable(variable)) => self.bind(variable, left),
            (Head::Unknown | Head::Projection(_), _) | (_, Head::Unknown | Head::Projection(_)) => {
                true
            }
            _ => {
                left.has_head_of(&right)
                    && left.positional().zip(right.positional()).all(|(a, b)| self.unify(a, b))
            }
        }
    }

    fn bind(&mut self, variable: usize, value: Ty) -> bool {
        let fits = !self.occurs(variable, &value);
        if fits {
            self.variable_mut(variable).value = Some(value);
        }
        fits
    }

    /// An associated type of a stand-in.
    pub fn slot(&mut self, stand_in: usize, name: &str) -> Ty {
        let name = match name {
            "IntoIter" | "IntoFuture" | "Owned" | "Hasher"
                if self.stand_ins[stand_in].traits.is_empty() =>
            {
                return Head::StandIn(stand_in).into();
            }
            "Err" => "Error",
            other => other,
        };
        if let Some(known) = self.stand_ins[stand_in].types.get(name) {
            return known.clone();
        }
        let variable = self.fresh();
        self.stand_ins[stand_in].types.insert(name.to_owned(), variable.clone());
        variable
    }
}
