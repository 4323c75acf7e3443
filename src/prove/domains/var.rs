//! The variables of abstract states.

use crate::program::Expr;

/// An integer variable of an abstract state.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Var(pub u32);

impl Var {
    /// Kept free for the domains' own use.
    pub(super) const SCRATCH: Self = Self(u32::MAX);
}

pub type Term = Expr<Var>;
