//! Accesses to shared memory: reads, writes, read-modify-writes and havocs.

use std::ops::Range;

use super::expression::{Leaf, Targets};
use super::{Lowered, Lowering};
use crate::formats::tso::ast::{Expression, ExpressionKind as Kind};
use crate::formats::tso::contract::Purpose;
use crate::formats::word::Word;
use crate::program::{Address, BinaryOp, Expr, Name, Op, Operand, RegionId, RegisterId};
use crate::source::quoted;

/// Longer spellings are left to the reader of the source line.
const MAX_SPELLING: usize = 80;

/// A shared cell whose index has been evaluated.
pub struct Cell {
    address: Address,
    spelled: Option<Name>,
}

impl<'f> Lowering<'f> {
    pub(super) fn is_cell(&self, expression: &Expression<'_>) -> bool {
        match expression.kind {
            Kind::Name(name) => !self.is_local(name) && self.file.variables.contains_key(name.text),
            Kind::Element(..) => true,
            _ => false,
        }
    }

    pub(super) fn cell(&mut self, expression: &'f Expression<'f>) -> Lowered<Cell> {
        let (name, index) = match &expression.kind {
            Kind::Name(name) => (*name, None),
            Kind::Element(name, index) => (*name, Some(index)),
            _ => return Err(self.error(&expression.bytes, "expected a shared variable")),
        };
        let region = self.region(name, index.is_some())?;
        let Some(index) = index else {
            return Ok(Cell { address: Address { region, index: Expr::Const(0) }, spelled: None });
        };
        let spelling = &self.text[expression.bytes.clone()];
        let readable = spelling.len() <= MAX_SPELLING && !spelling.contains(char::is_control);
        let spelled = readable.then(|| self.program.intern(spelling));
        Ok(Cell { address: Address { region, index: self.value(index)? }, spelled })
    }

    fn region(&mut self, name: Word<'_>, indexed: bool) -> Lowered<RegionId> {
        let fault = |this: &Self, fault| {
            Err(this.error(&name.bytes(), format!("{} {fault}", quoted(name.text))))
        };
        if self.is_local(name) {
            return fault(self, "is a local, but this needs a shared variable");
        }
        let position = self.file.variables.get_index_of(name.text);
        let region = RegionId::new(position.ok_or_else(|| self.undeclared(name))?);
        match (*self.is_array[region].get_or_insert(indexed), indexed) {
            (true, false) => fault(self, "is an array, and needs an index"),
            (false, true) => fault(self, "is no array"),
            _ => Ok(region),
        }
    }

    fn access(&mut self, op: Op, cell: &Cell, bytes: &Range<usize>) {
        let origin = self.origin(bytes, cell.spelled);
        self.advance(op, origin, Purpose::Real);
    }

    pub(super) fn read(&mut self, register: RegisterId, cell: &Cell, bytes: &Range<usize>) {
        self.access(Op::Read { register, address: cell.address.clone() }, cell, bytes);
    }

    pub(super) fn write(&mut self, cell: &Cell, value: Expr, bytes: &Range<usize>) {
        self.access(Op::Write { address: cell.address.clone(), value }, cell, bytes);
    }

    /// Emits `op` if the read-modify-write is `alone`, rather than part of a larger block.
    fn delimit(&mut self, alone: bool, op: Op, bytes: &Range<usize>) {
        if alone {
            self.emit(op, bytes);
        }
    }

    /// `xchg` and `fetch_add`.
    pub(super) fn exchange(
        &mut self,
        name: Word<'f>,
        arguments: &'f [Expression<'f>],
        result: Option<RegisterId>,
        bytes: &Range<usize>,
    ) -> Lowered {
        self.check_arity(name, 2, arguments, bytes)?;
        let (cell, given) = (self.cell(&arguments[0])?, self.value(&arguments[1])?);
        let still_needed = |register| {
            [&cell.address.index, &given].iter().any(|e| e.mentions(Operand::Register(register)))
        };
        let old =
            result.filter(|&result| !still_needed(result)).unwrap_or_else(|| self.temporary());
        let new = match name.text {
            "xchg" => given,
            _ => Expr::binary(BinaryOp::Add, Expr::register(old), given),
        };
        let alone = !self.in_block();
        self.delimit(alone, Op::BeginAtomic, bytes);
        self.read(old, &cell, bytes);
        self.write(&cell, new, bytes);
        self.delimit(alone, Op::EndAtomic, bytes);
        if let Some(register) = result.filter(|&result| result != old) {
            self.emit(Op::Assign { register, value: Expr::register(old) }, bytes);
        }
        Ok(())
    }

    pub(super) fn compare_and_swap(
        &mut self,
        name: Word<'f>,
        arguments: &'f [Expression<'f>],
        targets: Targets,
        bytes: &Range<usize>,
    ) -> Lowered {
        self.check_arity(name, 3, arguments, bytes)?;
        let cell = self.cell(&arguments[0])?;
        let (expected, new) = (self.value(&arguments[1])?, self.value(&arguments[2])?);
        let (old, alone) = (self.temporary(), !self.in_block());
        self.delimit(alone, Op::BeginAtomic, bytes);
        self.read(old, &cell, bytes);
        let (fork, equal) = (self.here, Expr::binary(BinaryOp::Eq, Expr::register(old), expected));
        let outcomes =
            [(targets.holds, equal.clone(), Some(new)), (targets.fails, equal.negated(), None)];
        for (target, test, written) in outcomes {
            let Some(target) = target else { continue };
            self.here = fork;
            self.emit(Op::Assume(test), bytes);
            if let Some(value) = written {
                self.write(&cell, value, bytes);
            }
            self.delimit(alone, Op::EndAtomic, bytes);
            self.flow_into(target, bytes, Purpose::Glue);
        }
        Ok(())
    }

    /// `havoc(r)`, `havoc(r, constraint)` or `havoc(r, cell, constraint)`.
    pub(super) fn havoc(
        &mut self,
        name: Word<'f>,
        arguments: &'f [Expression<'f>],
        bytes: &Range<usize>,
    ) -> Lowered {
        let register = self.assignable(name)?;
        let mut read: Option<Cell> = None;
        let leaf: &mut Leaf<'_, 'f> = &mut |this, leaf| match &leaf.kind {
            Kind::Name(name) if !this.is_cell(leaf) => this.name(*name),
            kind if this.is_cell(leaf)
                && kind.operands().iter().all(|index| this.is_pure(index)) =>
            {
                let cell = this.cell(leaf)?;
                if read.as_ref().is_some_and(|first| first.address != cell.address) {
                    return Err(this.error(&leaf.bytes, "a `havoc` reads only one shared cell"));
                }
                read.get_or_insert(cell);
                Ok(Expr::Var(Operand::Cell))
            }
            _ => Err(this.error(&leaf.bytes, "a `havoc` can speak only of locals and one cell")),
        };
        if let [cell, _] = arguments
            && !self.is_cell(cell)
        {
            return Err(self.error(&cell.bytes, "expected the shared cell that the `havoc` reads"));
        }
        let mut constraint = None;
        for argument in arguments {
            constraint = Some(self.operators(argument, &|_, _| true, leaf)?);
        }
        match (read, constraint) {
            (Some(cell), Some(constraint)) => {
                let address = cell.address.clone();
                self.access(Op::Havoc { register, address, constraint }, &cell, bytes);
            }
            (_, constraint) => {
                self.emit(Op::Choose { register }, bytes);
                if let Some(constraint) = constraint {
                    self.emit(Op::Assume(constraint), bytes);
                }
            }
        }
        Ok(())
    }
}
