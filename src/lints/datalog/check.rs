//! Checks one rule: its relations, their arities and types, and that every variable is bound.

use rustc_hash::FxHashMap;

use super::rule::{Argument, Atom, Constraint, Expression, Rule, VariableId};
use super::schema::{Relation, RelationId, Type};
use super::scope::Scopes;
use super::syntax::{self, Clause, Term, TermKind, Word};
use super::value::{Operator, Symbols};
use crate::source::{FileId, InputError, Span};

type Checked<T> = Result<T, InputError>;

pub fn check(
    rule: &syntax::Rule,
    file: FileId,
    scopes: &Scopes<'_>,
    symbols: &mut Symbols,
) -> Checked<Rule> {
    let named = FxHashMap::default();
    Checker { file, scopes, symbols, named, variables: 0, constraints: Vec::new() }.rule(rule)
}

struct Checker<'a> {
    file: FileId,
    scopes: &'a Scopes<'a>,
    symbols: &'a mut Symbols,
    /// The variables that are bound so far.
    named: FxHashMap<&'a str, (VariableId, Type)>,
    variables: usize,
    constraints: Vec<Constraint>,
}

impl<'a> Checker<'a> {
    fn rule(mut self, rule: &'a syntax::Rule) -> Checked<Rule> {
        let (head, relation) = self.head(&rule.head)?;
        self.bind_variables(&rule.body)?;
        let mut atoms = Vec::new();
        for clause in &rule.body {
            let constraint = match clause {
                Clause::Holds(atom) => {
                    atoms.push(self.atom(atom)?);
                    continue;
                }
                Clause::Lacks(atom) => Constraint::Lacks(self.atom(atom)?),
                Clause::Condition(term) => Constraint::Condition(self.typed(term, &Type::Bool)?),
                Clause::Let(variable, term) => {
                    let (variable, type_) = self.variable(&variable.text, variable.span)?;
                    Constraint::Let(variable, self.typed(term, &type_)?)
                }
                Clause::Count(Word { text, span }, atom) => {
                    let (count, atom) = (self.fresh_variable(), self.atom(atom)?);
                    self.constraints.push(Constraint::Count(count, atom));
                    let (variable, type_) = self.variable(text, *span)?;
                    let named = Term { kind: TermKind::Variable(text.clone()), span: *span };
                    expect_type(&named, &type_, &Type::Integer)?;
                    Constraint::Let(variable, Expression::Leaf(Argument::Variable(count)))
                }
            };
            self.constraints.push(constraint);
        }
        let results = rule.head.arguments.iter().enumerate();
        let results = results.map(|(column, term)| self.in_column(term, relation, column));
        let results = results.collect::<Checked<_>>()?;
        let Self { constraints, variables, .. } = self;
        Ok(Rule { head, results, atoms, constraints, variables, span: rule.head.relation.span })
    }

    fn head(&self, atom: &syntax::Atom) -> Checked<(RelationId, &'a Relation)> {
        let Word { text: name, span } = &atom.relation;
        let owner = match self.scopes.homes[self.scopes.resolve(&atom.relation, self.file)?] {
            Some(home) if home == self.file => return self.relation(atom),
            Some(_) => "belongs to another file",
            None => "is built in",
        };
        Err(InputError::at(*span, format!("`{name}` {owner}, so this rule cannot add to it"))
            .with_help("declare a relation of your own, and derive into that"))
    }

    fn relation(&self, atom: &syntax::Atom) -> Checked<(RelationId, &'a Relation)> {
        let id = self.scopes.resolve(&atom.relation, self.file)?;
        let relation = &self.scopes.relations[id];
        let (wanted, given) = (relation.columns.len(), atom.arguments.len());
        if wanted != given {
            let noun = if wanted == 1 { "argument" } else { "arguments" };
            let message = format!("`{}` takes {wanted} {noun}, not {given}", relation.name);
            return Err(InputError::at(atom.relation.span, message)
                .with_help(format!("it is `{relation}`")));
        }
        Ok((id, relation))
    }

    /// Gives a type to each variable that a positive atom or a `let` binds.
    fn bind_variables(&mut self, body: &'a [Clause]) -> Checked<()> {
        let mut lets: Vec<(&Word, &Clause)> = Vec::new();
        for clause in body {
            match clause {
                Clause::Holds(atom) => {
                    let (_, relation) = self.relation(atom)?;
                    for (term, column) in atom.arguments.iter().zip(&relation.columns) {
                        if let TermKind::Variable(name) = &term.kind {
                            self.bind(name, &column.type_);
                        }
                    }
                }
                Clause::Let(variable, _) | Clause::Count(variable, _) => {
                    let Word { text, span } = variable;
                    if self.is_bound(text) || lets.iter().any(|(other, _)| other.text == *text) {
                        return Err(InputError::at(*span, format!("`{text}` already has a value"))
                            .with_help("choose a new name, or compare with `==`"));
                    }
                    lets.push((variable, clause));
                }
                Clause::Lacks(_) | Clause::Condition(_) => {}
            }
        }
        while !lets.is_empty() {
            let known = |term: &Term| term.all_variables(&|name| self.is_bound(name));
            let is_ready = |clause: &Clause| match clause {
                Clause::Count(_, atom) => atom.arguments.iter().all(known),
                Clause::Let(_, term) => known(term),
                _ => true,
            };
            // With none ready, checking the first reports its unbound variable.
            let (variable, clause) =
                lets.remove(lets.iter().position(|l| is_ready(l.1)).unwrap_or(0));
            let type_ = match clause {
                Clause::Let(_, term) => self.expression(term)?.1,
                Clause::Count(_, atom) if !is_ready(clause) => {
                    self.atom(atom).map(|_| Type::Integer)?
                }
                _ => Type::Integer,
            };
            self.bind(&variable.text, &type_);
        }
        Ok(())
    }

    fn is_bound(&self, name: &str) -> bool {
        self.named.contains_key(name)
    }

    fn bind(&mut self, name: &'a str, type_: &Type) {
        if !self.is_bound(name) {
            let variable = self.fresh_variable();
            self.named.insert(name, (variable, type_.clone()));
        }
    }

    fn fresh_variable(&mut self) -> VariableId {
        self.variables += 1;
        VariableId::new(self.variables - 1)
    }

    fn variable(&self, name: &str, span: Span) -> Checked<(VariableId, Type)> {
        self.named.get(name).cloned().ok_or_else(|| {
            InputError::at(span, format!("unbound variable `{name}`"))
                .with_help(
                    "only `let` or an atom without `!` binds a variable; `_` matches anything",
                )
                .suggesting(name, self.named.keys().copied())
        })
    }

    fn atom(&mut self, atom: &syntax::Atom) -> Checked<Atom> {
        let (id, relation) = self.relation(atom)?;
        let mut arguments = Vec::new();
        for (column, term) in atom.arguments.iter().enumerate() {
            arguments.push(match term.kind {
                TermKind::Wildcard => None,
                _ => Some(self.in_column(term, relation, column).map(|e| self.as_argument(e))?),
            });
        }
        Ok(Atom { relation: id, arguments, span: atom.relation.span })
    }

    /// Moves a computed argument into a `let` of its own.
    fn as_argument(&mut self, expression: Expression) -> Argument {
        if let Expression::Leaf(argument) = expression {
            return argument;
        }
        let variable = self.fresh_variable();
        self.constraints.push(Constraint::Let(variable, expression));
        Argument::Variable(variable)
    }

    fn in_column(
        &mut self,
        term: &Term,
        relation: &Relation,
        column: usize,
    ) -> Checked<Expression> {
        let (expression, found) = self.expression(term)?;
        expect_type(term, &found, &relation.columns[column].type_)
            .map_err(|error| error.with_help(format!("the relation is `{relation}`")))?;
        Ok(expression)
    }

    fn typed(&mut self, term: &Term, wanted: &Type) -> Checked<Expression> {
        let (expression, found) = self.expression(term)?;
        expect_type(term, &found, wanted).map(|()| expression)
    }

    fn expression(&mut self, term: &Term) -> Checked<(Expression, Type)> {
        let constant = |value| Expression::Leaf(Argument::Constant(value));
        Ok(match &term.kind {
            TermKind::Wildcard => {
                return Err(InputError::at(term.span, "`_` has no value")
                    .with_help("it stands only for a whole argument in the body of a rule"));
            }
            TermKind::Variable(name) => {
                let (variable, type_) = self.variable(name, term.span)?;
                (Expression::Leaf(Argument::Variable(variable)), type_)
            }
            TermKind::Integer(value) => (constant(*value), Type::Integer),
            TermKind::Bool(value) => (constant((*value).into()), Type::Bool),
            TermKind::Text(text) => (constant(self.symbols.intern(text)), Type::Text),
            TermKind::Not(operand) => {
                let operand = self.typed(operand, &Type::Bool)?;
                (Expression::binary(Operator::Eq, operand, constant(0)), Type::Bool)
            }
            TermKind::Binary(operator, left, right) => self.binary(*operator, left, right)?,
            TermKind::Method(test, text, pattern) => {
                let (text, pattern) =
                    (self.typed(text, &Type::Text)?, self.typed(pattern, &Type::Text)?);
                (Expression::Method(*test, text.into(), pattern.into()), Type::Bool)
            }
        })
    }

    fn binary(&mut self, op: Operator, left: &Term, right: &Term) -> Checked<(Expression, Type)> {
        use Operator::{Add, And, Div, Eq, Ge, Gt, Le, Lt, Mul, Ne, Or, Rem, Sub};
        let (first, found) = self.expression(left)?;
        let (operands, result) = match op {
            Add | Sub | Mul | Div | Rem => (Type::Integer, Type::Integer),
            And | Or => (Type::Bool, Type::Bool),
            Lt | Le | Gt | Ge if found == Type::Text => {
                return Err(InputError::at(left.span, "strings compare only with `==` and `!=`")
                    .with_help(
                        "they also have `starts_with`, `ends_with`, `contains` and `matches`",
                    ));
            }
            Eq | Ne | Lt | Le | Gt | Ge => (found.clone(), Type::Bool),
        };
        expect_type(left, &found, &operands)?;
        Ok((Expression::binary(op, first, self.typed(right, &operands)?), result))
    }
}

fn expect_type(term: &Term, found: &Type, wanted: &Type) -> Checked<()> {
    if found == wanted {
        return Ok(());
    }
    let subject = match &term.kind {
        TermKind::Variable(name) => format!("`{name}`"),
        _ => "this".to_owned(),
    };
    let (found, wanted) = (found.name(), wanted.name());
    Err(InputError::at(
        term.span,
        format!("{subject} has type `{found}`, but `{wanted}` is needed"),
    ))
}
