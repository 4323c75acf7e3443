//! Orders a rule's clauses into nested loops.
//!
//! The first atom is the one written first or, in a recursive rule, the one that supplies the
//! last round's new tuples. Each later atom is the one that the values so far narrow down most.
//! Conditions, negations and `let`s run as soon as their variables have values.

use std::cmp::Reverse;

use index_vec::{IndexVec, index_vec};

use super::rule::{Argument, Atom, Constraint, Expression, Rule, VariableId};
use super::schema::RelationId;
use super::table::Columns;
use super::value::Operator;
use crate::source::Span;

#[derive(Debug)]
pub struct Plan {
    pub actions: Vec<Action>,
    /// How many of the last actions cannot change the result, so that one way through is enough.
    pub witnessing: usize,
    pub head: RelationId,
    pub results: Vec<Expression>,
    /// The relations of the positive atoms, as written: if one is empty, nothing follows.
    pub needs: Vec<RelationId>,
    pub variables: usize,
    pub span: Span,
}

#[derive(Debug)]
pub enum Action {
    /// Goes on once for each matching tuple.
    Each(Lookup),
    /// Like `Each`, over the last round's new tuples.
    EachNew(Lookup),
    /// Goes on once if there is a matching tuple.
    Exists(Lookup),
    Lacks(Lookup),
    Test(Expression),
    Let(VariableId, Expression),
    Count(VariableId, Lookup),
}

#[derive(Debug)]
pub struct Lookup {
    pub relation: RelationId,
    /// The columns whose values are known.
    pub columns: Columns,
    /// Those values, from the left.
    pub key: Vec<Argument>,
    /// The columns that give a variable its value.
    pub binds: Vec<(usize, VariableId)>,
}

impl Action {
    fn binds_any(&self, test: impl Fn(VariableId) -> bool) -> bool {
        match self {
            Self::Each(lookup) | Self::EachNew(lookup) => {
                lookup.binds.iter().any(|&(_, variable)| test(variable))
            }
            Self::Let(variable, _) | Self::Count(variable, _) => test(*variable),
            Self::Exists(_) | Self::Lacks(_) | Self::Test(_) => false,
        }
    }
}

impl Plan {
    /// `new` is the position of the atom that ranges over the last round's tuples, if any does.
    pub fn of(rule: &Rule, new: Option<usize>) -> Self {
        let mut planner = Planner {
            bound: index_vec![false; rule.variables],
            waiting: rule.constraints.iter().collect(),
            actions: Vec::new(),
        };
        let mut atoms: Vec<_> = rule.atoms.iter().collect();
        planner.add_ready_constraints();
        if let Some(position) = new {
            planner.add_atom(atoms.remove(position), Action::EachNew);
        } else if !atoms.is_empty() {
            planner.add_atom(atoms.remove(0), each_or_exists);
        }
        while let Some(next) = (0..atoms.len()).min_by_key(|&at| Reverse(planner.merit(atoms[at])))
        {
            planner.add_atom(atoms.remove(next), each_or_exists);
        }
        let in_head = |variable| rule.results.iter().any(|result| result.mentions(variable));
        Self {
            witnessing: planner.actions.iter().rev().take_while(|a| !a.binds_any(in_head)).count(),
            actions: planner.actions,
            head: rule.head,
            results: rule.results.clone(),
            needs: rule.atoms.iter().map(|atom| atom.relation).collect(),
            variables: planner.bound.len(),
            span: rule.span,
        }
    }
}

struct Planner<'a> {
    bound: IndexVec<VariableId, bool>,
    waiting: Vec<&'a Constraint>,
    actions: Vec<Action>,
}

impl Planner<'_> {
    fn is_known(&self, argument: Argument) -> bool {
        match argument {
            Argument::Variable(variable) => self.bound[variable],
            Argument::Constant(_) => true,
        }
    }

    fn binds_nothing(&self, atom: &Atom) -> bool {
        atom.arguments.iter().flatten().all(|&argument| self.is_known(argument))
    }

    /// Best is a mere test, then the atom that shares the most variables with what came before.
    fn merit(&self, atom: &Atom) -> (bool, usize) {
        let shared = atom.arguments.iter().flatten().filter(|argument| match argument {
            Argument::Variable(variable) => self.bound[*variable],
            Argument::Constant(_) => false,
        });
        (self.binds_nothing(atom), shared.count())
    }

    fn add_atom(&mut self, atom: &Atom, action: fn(Lookup) -> Action) {
        let mut lookup = self.lookup(atom);
        let mut repeats = Vec::new();
        for (_, variable) in &mut lookup.binds {
            // In `R(x, x)` the second column goes to a copy, which must equal the first.
            if std::mem::replace(&mut self.bound[*variable], true) {
                let copy = self.bound.push(true);
                repeats.push(equals(std::mem::replace(variable, copy), value_of(copy)));
            }
        }
        self.actions.push(action(lookup));
        self.actions.extend(repeats);
        self.add_ready_constraints();
    }

    fn lookup(&self, atom: &Atom) -> Lookup {
        let (mut columns, mut key, mut binds) = (Columns::default(), Vec::new(), Vec::new());
        for (column, &argument) in atom.arguments.iter().enumerate() {
            match argument {
                Some(Argument::Variable(variable)) if !self.bound[variable] => {
                    binds.push((column, variable));
                }
                Some(known) => {
                    columns = columns.with(column);
                    key.push(known);
                }
                None => {}
            }
        }
        Lookup { relation: atom.relation, columns, key, binds }
    }

    fn add_ready_constraints(&mut self) {
        while let Some(ready) = self.waiting.iter().position(|&waiting| self.is_ready(waiting)) {
            let action = match self.waiting.remove(ready) {
                Constraint::Lacks(atom) => Action::Lacks(self.lookup(atom)),
                Constraint::Count(variable, atom) => {
                    self.bound[*variable] = true;
                    Action::Count(*variable, self.lookup(atom))
                }
                Constraint::Condition(condition) => Action::Test(condition.clone()),
                Constraint::Let(variable, value) if self.bound[*variable] => {
                    equals(*variable, value.clone())
                }
                Constraint::Let(variable, value) => {
                    self.bound[*variable] = true;
                    Action::Let(*variable, value.clone())
                }
            };
            self.actions.push(action);
        }
    }

    fn is_ready(&self, constraint: &Constraint) -> bool {
        match constraint {
            Constraint::Lacks(atom) | Constraint::Count(_, atom) => self.binds_nothing(atom),
            Constraint::Condition(value) | Constraint::Let(_, value) => {
                value.all_leaves(&|argument| self.is_known(argument))
            }
        }
    }
}

fn each_or_exists(lookup: Lookup) -> Action {
    if lookup.binds.is_empty() { Action::Exists(lookup) } else { Action::Each(lookup) }
}

fn value_of(variable: VariableId) -> Expression {
    Expression::Leaf(Argument::Variable(variable))
}

fn equals(variable: VariableId, value: Expression) -> Action {
    Action::Test(Expression::binary(Operator::Eq, value_of(variable), value))
}
