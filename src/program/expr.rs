//! Side-effect-free integer expressions.

use super::RegisterId;

/// What a register or a cell holds.
pub type Value = i64;

/// A leaf of an expression in a program.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operand {
    Register(RegisterId),
    /// The number of this copy of the thread, from 0.
    Tid,
    /// The content of the cell that a `havoc` reads. It occurs only in that constraint.
    Cell,
}

/// An expression over mathematical integers. Zero is false, and tests give 0 or 1.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Expr<V = Operand> {
    Const(Value),
    Var(V),
    Not(Box<Self>),
    Binary(BinaryOp, Box<Self>, Box<Self>),
    /// Condition, value if true, value if false.
    Select(Box<Self>, Box<Self>, Box<Self>),
    /// Machine arithmetic is spelled out: the operand, reduced into a type's range.
    Wrap(Width, Box<Self>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
pub enum BinaryOp {
    Add,
    Sub,
    Mul,
    /// Rounds towards zero; `x / 0` is 0.
    Div,
    /// Takes the sign of the dividend; `x % 0` is `x`.
    Rem,
    BitAnd,
    BitOr,
    BitXor,
    Shl,
    /// Rounds down, like an arithmetic shift.
    Shr,
    Eq,
    Ne,
    Lt,
    Le,
    Gt,
    Ge,
    And,
    Or,
}

/// A machine integer type of 1 to 64 bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Width {
    pub bits: u8,
    pub signed: bool,
}

impl Width {
    pub const I32: Self = Self { bits: 32, signed: true };

    pub const fn min(self) -> i128 {
        if self.signed { -(1 << (self.bits - 1)) } else { 0 }
    }

    pub const fn max(self) -> i128 {
        self.min() + (1 << self.bits) - 1
    }

    pub const fn wrap(self, value: i128) -> i128 {
        (value.wrapping_sub(self.min()) & ((1 << self.bits) - 1)) + self.min()
    }
}

impl BinaryOp {
    /// `None` when the result leaves 128 bits, or a shift count is negative.
    pub fn apply(self, left: i128, right: i128) -> Option<i128> {
        Some(match self {
            Self::Add => left.checked_add(right)?,
            Self::Sub => left.checked_sub(right)?,
            Self::Mul => left.checked_mul(right)?,
            Self::Div if right == 0 => 0,
            Self::Div => left.checked_div(right)?,
            Self::Rem if right == 0 => left,
            Self::Rem => left.checked_rem(right)?,
            Self::BitAnd => left & right,
            Self::BitOr => left | right,
            Self::BitXor => left ^ right,
            Self::Shl => left.checked_mul(2i128.checked_pow(right.try_into().ok()?)?)?,
            Self::Shr => left >> u32::try_from(right.min(127)).ok()?,
            Self::Eq => (left == right).into(),
            Self::Ne => (left != right).into(),
            Self::Lt => (left < right).into(),
            Self::Le => (left <= right).into(),
            Self::Gt => (left > right).into(),
            Self::Ge => (left >= right).into(),
            Self::And => (left != 0 && right != 0).into(),
            Self::Or => (left != 0 || right != 0).into(),
        })
    }

    /// The comparison that holds exactly when this one does not.
    pub fn negated(self) -> Option<Self> {
        Some(match self {
            Self::Eq => Self::Ne,
            Self::Ne => Self::Eq,
            Self::Lt => Self::Ge,
            Self::Le => Self::Gt,
            Self::Gt => Self::Le,
            Self::Ge => Self::Lt,
            _ => return None,
        })
    }
}

impl Expr {
    pub fn register(register: RegisterId) -> Self {
        Self::Var(Operand::Register(register))
    }

    pub fn for_each_register(&self, visit: &mut impl FnMut(RegisterId)) {
        self.for_each_var(&mut |operand| {
            if let Operand::Register(register) = operand {
                visit(register);
            }
        });
    }
}

impl<V: Copy> Expr<V> {
    /// `left op right`, folded when both sides are constants.
    pub fn binary(op: BinaryOp, left: Self, right: Self) -> Self {
        if let (Self::Const(a), Self::Const(b)) = (&left, &right)
            && let Some(Ok(value)) = op.apply((*a).into(), (*b).into()).map(Value::try_from)
        {
            return Self::Const(value);
        }
        Self::Binary(op, Box::new(left), Box::new(right))
    }

    /// The logical negation.
    pub fn negated(self) -> Self {
        match self {
            Self::Const(value) => Self::Const((value == 0).into()),
            Self::Binary(op, left, right) => match op.negated() {
                Some(opposite) => Self::Binary(opposite, left, right),
                None => Self::Not(Box::new(Self::Binary(op, left, right))),
            },
            other => Self::Not(Box::new(other)),
        }
    }

    pub fn select(condition: Self, then: Self, otherwise: Self) -> Self {
        match condition {
            Self::Const(0) => otherwise,
            Self::Const(_) => then,
            _ => Self::Select(Box::new(condition), Box::new(then), Box::new(otherwise)),
        }
    }

    pub fn wrapped(self, width: Width) -> Self {
        if let Self::Const(value) = self
            && let Ok(value) = width.wrap(value.into()).try_into()
        {
            return Self::Const(value);
        }
        Self::Wrap(width, Box::new(self))
    }

    pub fn as_const(&self) -> Option<Value> {
        match self {
            Self::Const(value) => Some(*value),
            _ => None,
        }
    }

    /// `None` when the true result does not fit a [`Value`]: the caller must give up, not guess.
    pub fn evaluate(&self, value_of: &impl Fn(V) -> Value) -> Option<Value> {
        self.evaluate_wide(value_of)?.try_into().ok()
    }

    fn evaluate_wide(&self, value_of: &impl Fn(V) -> Value) -> Option<i128> {
        match self {
            Self::Const(value) => Some((*value).into()),
            Self::Var(var) => Some(value_of(*var).into()),
            Self::Not(operand) => Some((operand.evaluate_wide(value_of)? == 0).into()),
            Self::Binary(op, left, right) => {
                op.apply(left.evaluate_wide(value_of)?, right.evaluate_wide(value_of)?)
            }
            Self::Select(condition, then, otherwise) => match condition.evaluate_wide(value_of)? {
                0 => otherwise.evaluate_wide(value_of),
                _ => then.evaluate_wide(value_of),
            },
            Self::Wrap(width, operand) => Some(width.wrap(operand.evaluate_wide(value_of)?)),
        }
    }

    pub fn for_each_var(&self, visit: &mut impl FnMut(V)) {
        match self {
            Self::Const(_) => {}
            Self::Var(var) => visit(*var),
            Self::Not(operand) | Self::Wrap(_, operand) => operand.for_each_var(visit),
            Self::Binary(_, left, right) => {
                left.for_each_var(visit);
                right.for_each_var(visit);
            }
            Self::Select(condition, then, otherwise) => {
                condition.for_each_var(visit);
                then.for_each_var(visit);
                otherwise.for_each_var(visit);
            }
        }
    }

    pub fn mentions(&self, wanted: V) -> bool
    where
        V: PartialEq,
    {
        let mut found = false;
        self.for_each_var(&mut |var| found |= var == wanted);
        found
    }

    /// Replaces every leaf, and folds the constants that result.
    pub fn substitute<W: Copy>(&self, replace: &impl Fn(V) -> Expr<W>) -> Expr<W> {
        match self {
            Self::Const(value) => Expr::Const(*value),
            Self::Var(var) => replace(*var),
            Self::Not(operand) => operand.substitute(replace).negated(),
            Self::Binary(op, left, right) => {
                Expr::binary(*op, left.substitute(replace), right.substitute(replace))
            }
            Self::Select(condition, then, otherwise) => Expr::select(
                condition.substitute(replace),
                then.substitute(replace),
                otherwise.substitute(replace),
            ),
            Self::Wrap(width, operand) => operand.substitute(replace).wrapped(*width),
        }
    }
}
