//! Values and conditions. Shared reads happen left to right, and what is pure stays whole.

use std::ops::Range;

use super::{Lowered, Lowering};
use crate::formats::tso::ast::{Expression, ExpressionKind as Kind};
use crate::formats::tso::contract::Purpose;
use crate::formats::tso::tokens::width_named;
use crate::formats::word::Word;
use crate::program::{BinaryOp, Copies, Expr, Op, Operand, PointId, RegisterId, Width};
use crate::source::{InputError, quoted};

/// Where a condition leads. Without a target, the thread blocks.
#[derive(Clone, Copy)]
pub struct Targets {
    pub holds: Option<PointId>,
    pub fails: Option<PointId>,
}

impl Targets {
    fn swapped(self) -> Self {
        Self { holds: self.fails, fails: self.holds }
    }
}

/// Lowers the parts of an expression that are not operators.
pub type Leaf<'l, 'f> = dyn FnMut(&mut Lowering<'f>, &'f Expression<'f>) -> Lowered<Expr> + 'l;

impl<'f> Lowering<'f> {
    pub(super) fn assign(
        &mut self,
        target: &'f Expression<'f>,
        value: &'f Expression<'f>,
    ) -> Lowered {
        let bytes = target.bytes.start..self.with_closing_brackets(value).end;
        match target.kind {
            Kind::Name(name) if !self.is_cell(target) => {
                let register = self.assignable(name)?;
                self.value_into(register, value, &bytes)
            }
            _ => {
                let cell = self.cell(target)?;
                let value = self.value(value)?;
                self.write(&cell, value, &bytes);
                Ok(())
            }
        }
    }

    /// The expression's bytes, and any parentheses that close round it.
    fn with_closing_brackets(&self, expression: &Expression<'_>) -> Range<usize> {
        let rest = &self.text[expression.bytes.end..];
        expression.bytes.start..self.text.len() - rest.trim_start_matches(')').len()
    }

    /// Emits the expression's effects, and returns its value in terms of registers.
    pub(super) fn value(&mut self, expression: &'f Expression<'f>) -> Lowered<Expr> {
        let leaf: &mut Leaf<'_, 'f> = &mut |this, leaf| match leaf.kind {
            Kind::Name(name) if !this.is_cell(leaf) => this.name(name),
            _ => {
                let temporary = this.temporary();
                this.value_into(temporary, leaf, &leaf.bytes)?;
                Ok(Expr::register(temporary))
            }
        };
        self.operators(expression, &|this, operand| this.is_pure(operand), leaf)
    }

    /// Builds the operators whose operands may be evaluated `eagerly`; `leaf` gets the rest.
    pub(super) fn operators(
        &mut self,
        expression: &'f Expression<'f>,
        eagerly: &dyn Fn(&Self, &Expression<'_>) -> bool,
        leaf: &mut Leaf<'_, 'f>,
    ) -> Lowered<Expr> {
        if !guarded_operands(expression).iter().all(|operand| eagerly(self, operand)) {
            return leaf(self, expression);
        }
        self.nested(&expression.bytes, |this| {
            let conversion = this.conversion(expression);
            let mut operand = |operand| this.operators(operand, eagerly, leaf);
            Ok(match (&expression.kind, conversion) {
                (Kind::Number(value), _) => Expr::Const(*value),
                (Kind::Not(inner), _) => operand(inner)?.negated(),
                (Kind::Binary(op, sides), _) => {
                    Expr::binary(*op, operand(&sides[0])?, operand(&sides[1])?)
                }
                (Kind::Conditional(parts), _) => {
                    Expr::select(operand(&parts[0])?, operand(&parts[1])?, operand(&parts[2])?)
                }
                (Kind::Call(_, arguments), Some(width)) => operand(&arguments[0])?.wrapped(width),
                _ => leaf(this, expression)?,
            })
        })
    }

    /// Gives the register the expression's value. It keeps its old one until the last step.
    pub(super) fn value_into(
        &mut self,
        register: RegisterId,
        expression: &'f Expression<'f>,
        bytes: &Range<usize>,
    ) -> Lowered {
        let branches = !guarded_operands(expression).iter().all(|operand| self.is_pure(operand));
        self.nested(bytes, |this| match &expression.kind {
            Kind::Any => {
                this.emit(Op::Choose { register }, bytes);
                Ok(())
            }
            _ if this.is_cell(expression) => {
                this.cell(expression).map(|cell| this.read(register, &cell, &expression.bytes))
            }
            Kind::Conditional(parts) if branches => this.either(&parts[0], |this, holds| {
                this.value_into(register, &parts[if holds { 1 } else { 2 }], bytes)
            }),
            _ if branches || is_cas(expression) => this.either(expression, |this, holds| {
                this.emit(Op::Assign { register, value: Expr::Const(holds.into()) }, bytes);
                Ok(())
            }),
            Kind::Call(name, arguments) if this.conversion(expression).is_none() => {
                this.call(*name, arguments, Some(register), &expression.bytes)
            }
            _ => {
                this.value(expression).map(|value| this.emit(Op::Assign { register, value }, bytes))
            }
        })
    }

    /// Emits the expression's effects alone.
    pub(super) fn discard(&mut self, expression: &'f Expression<'f>) -> Lowered {
        match &expression.kind {
            _ if is_cas(expression) => self.either(expression, |_, _| Ok(())),
            Kind::Call(name, arguments) if self.conversion(expression).is_none() => {
                self.call(*name, arguments, None, &expression.bytes)
            }
            _ => self.value(expression).map(drop),
        }
    }

    /// Lowers one arm for when the condition holds and one for when it fails, and joins them.
    fn either(
        &mut self,
        condition: &'f Expression<'f>,
        mut arm: impl FnMut(&mut Self, bool) -> Lowered,
    ) -> Lowered {
        let join = self.point();
        for (start, holds) in self.fork(condition)?.into_iter().zip([true, false]) {
            self.here = start;
            arm(self, holds)?;
            self.flow_into(join, &condition.bytes, Purpose::Glue);
        }
        Ok(())
    }

    /// New points for when the condition holds and for when it fails.
    pub(super) fn fork(&mut self, condition: &'f Expression<'f>) -> Lowered<[PointId; 2]> {
        let [holds, fails] = [self.point(), self.point()];
        self.branch(condition, Targets { holds: Some(holds), fails: Some(fails) })?;
        Ok([holds, fails])
    }

    /// Leads `here` to the targets. The caller says where to go on.
    pub(super) fn branch(&mut self, condition: &'f Expression<'f>, targets: Targets) -> Lowered {
        let (bytes, in_use) = (&condition.bytes, self.temporaries_in_use);
        let pure = self.is_pure(condition);
        self.nested(bytes, |this| match &condition.kind {
            Kind::Any => {
                let origin = this.origin(bytes, None);
                for target in [targets.holds, targets.fails].into_iter().flatten() {
                    this.edge(target, Op::Skip, origin, Purpose::Real);
                }
                Ok(())
            }
            Kind::Not(inner) if !pure => this.branch(inner, targets.swapped()),
            Kind::Binary(op @ (BinaryOp::And | BinaryOp::Or), sides) if !pure => {
                let second = this.point();
                let mut first = targets;
                *(if *op == BinaryOp::And { &mut first.holds } else { &mut first.fails }) =
                    Some(second);
                this.branch(&sides[0], first)?;
                this.here = second;
                this.branch(&sides[1], targets)
            }
            Kind::Binary(op @ (BinaryOp::Eq | BinaryOp::Ne), sides)
                if is_cas(&sides[0]) && truth_of(&sides[1]).is_some() =>
            {
                let same = truth_of(&sides[1]) == Some(*op == BinaryOp::Eq);
                this.branch(&sides[0], if same { targets } else { targets.swapped() })
            }
            Kind::Call(name, arguments) if is_cas(condition) => {
                this.compare_and_swap(*name, arguments, targets, bytes)
            }
            _ => this.value(condition).map(|value| this.test(value, targets, bytes)),
        })?;
        self.temporaries_in_use = in_use;
        Ok(())
    }

    fn test(&mut self, value: Expr, targets: Targets, bytes: &Range<usize>) {
        let origin = self.origin(bytes, None);
        let can_block = targets.holds.is_none() || targets.fails.is_none();
        for (target, test) in [(targets.holds, value.clone()), (targets.fails, value.negated())] {
            match (target, test) {
                (None, _) => {}
                (_, Expr::Const(0)) if !can_block => {}
                (Some(target), Expr::Const(1..) | Expr::Const(..0)) => {
                    self.edge(target, Op::Skip, origin, Purpose::Glue);
                }
                (Some(target), test) => self.edge(target, Op::Assume(test), origin, Purpose::Real),
            }
        }
    }

    /// Whether evaluating the expression takes no step.
    pub(super) fn is_pure(&self, expression: &Expression<'_>) -> bool {
        let takes_step = match expression.kind {
            Kind::Any => true,
            Kind::Call(..) => self.conversion(expression).is_none(),
            _ => self.is_cell(expression),
        };
        !takes_step && expression.kind.operands().iter().all(|operand| self.is_pure(operand))
    }

    /// The type, if this is a conversion such as `i32(n)`.
    fn conversion(&self, expression: &Expression<'_>) -> Option<Width> {
        match &expression.kind {
            Kind::Call(name, arguments) if arguments.len() == 1 => {
                width_named(name.text).filter(|_| !self.file.procedures.contains_key(name.text))
            }
            _ => None,
        }
    }

    pub(super) fn is_local(&self, name: Word<'_>) -> bool {
        self.activation().routine.scope.locals.contains_key(name.text)
    }

    /// The value of a name that is no shared variable.
    pub(super) fn name(&mut self, name: Word<'f>) -> Lowered<Expr> {
        if self.is_local(name) {
            let bound = self.activation().bound.get(name.text).cloned();
            return Ok(bound.unwrap_or_else(|| Expr::register(self.register(name.text))));
        }
        match name.text {
            "tid" if self.program.threads[self.thread].copies == Copies::ONE => Ok(Expr::Const(0)),
            "tid" => Ok(Expr::Var(Operand::Tid)),
            "true" => Ok(Expr::Const(1)),
            "false" => Ok(Expr::Const(0)),
            _ => Err(self.undeclared(name)),
        }
    }

    pub(super) fn assignable(&mut self, name: Word<'f>) -> Lowered<RegisterId> {
        if self.is_local(name) {
            return Ok(self.register(name.text));
        }
        if !self.file.variables.contains_key(name.text) {
            self.name(name)?;
        }
        Err(self.error(&name.bytes(), format!("{} is no local", quoted(name.text))))
    }

    pub(super) fn undeclared(&self, name: Word<'_>) -> InputError {
        let locals = self.activation().routine.scope.locals.keys();
        self.error(&name.bytes(), format!("{} is not declared", quoted(name.text)))
            .with_help("declare a shared variable with `var`, and a thread's own with `local`")
            .suggesting(name.text, locals.chain(self.file.variables.keys()).copied())
    }
}

/// The operands that are evaluated only if the first one says so.
fn guarded_operands<'e, 'a>(expression: &'e Expression<'a>) -> &'e [Expression<'a>] {
    match &expression.kind {
        Kind::Binary(BinaryOp::And | BinaryOp::Or, _) | Kind::Conditional(_) => {
            &expression.kind.operands()[1..]
        }
        _ => &[],
    }
}

fn is_cas(expression: &Expression<'_>) -> bool {
    matches!(expression.kind, Kind::Call(Word { text: "cas", .. }, _))
}

fn truth_of(expression: &Expression<'_>) -> Option<bool> {
    match expression.kind {
        Kind::Number(value @ (0 | 1)) => Some(value == 1),
        _ => None,
    }
}
