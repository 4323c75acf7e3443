//! Which values of one call are the same address, and which tell whether a lock was taken.

use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashMap;

use super::facts::{End, Op, OpId, Operand, ValueId};
use super::graph::{Address, Anchor, TermId};
use super::link::Code;
use super::values::Values;
use super::world::LockTest;
use crate::program::BinaryOp;

#[derive(PartialEq, Eq, Hash)]
enum Term {
    /// What an operation gives.
    Result(ValueId),
    /// An element of an array.
    Element(Address, Vec<(Address, i64)>),
    /// A pure function of one value.
    Applied(BinaryOp, Address, i64),
    OfCallee(OpId, TermId),
}

pub struct Addresses<'v, 'u> {
    code: &'v Code<'u>,
    values: &'v Values<'u>,
    /// Only a value that is assigned in one place has an address or a test.
    assignments: IndexVec<ValueId, u8>,
    addresses: IndexVec<ValueId, Option<Address>>,
    tests: FxHashMap<ValueId, LockTest>,
    terms: FxHashMap<Term, TermId>,
    /// The current operation lies in a loop.
    pub repeats: bool,
}

impl Address {
    fn plus(self, bytes: i64) -> Self {
        Self { offset: self.offset.wrapping_add(bytes), ..self }
    }

    pub fn repeats(self) -> bool {
        matches!(self.anchor, Anchor::Term { repeats: true, .. })
    }
}

impl<'v, 'u> Addresses<'v, 'u> {
    pub fn new(code: &'v Code<'u>, values: &'v Values<'u>) -> Self {
        let body = values.body;
        let mut assignments = index_vec![0u8; body.values];
        for block in body.blocks.indices().filter(|&block| values.is_live[block]) {
            for value in body.ops_of(block).flat_map(|(_, op)| op.results()) {
                assignments[value] = assignments[value].saturating_add(1);
            }
        }
        let mut addresses = index_vec![None; body.values];
        for index in 0..body.parameters.len() {
            addresses[index] = Some(Address { anchor: Anchor::Parameter(index), offset: 0 });
        }
        let (tests, terms) = Default::default();
        Self { code, values, assignments, addresses, tests, terms, repeats: false }
    }

    pub fn of(&self, operand: Operand) -> Option<Address> {
        match operand {
            Operand::Value(value) => self.addresses[value],
            Operand::Symbol(symbol, offset) => Some(Address {
                anchor: Anchor::Symbol(self.code.resolve(self.values.unit, symbol)),
                offset,
            }),
            _ => None,
        }
    }

    pub fn test(&self, operand: Operand) -> Option<&LockTest> {
        self.tests.get(&operand.value()?)
    }

    pub fn set_test(&mut self, value: ValueId, test: Option<LockTest>) {
        self.tests.extend(test.filter(|_| self.assignments[value] == 1).map(|test| (value, test)));
    }

    pub fn set(&mut self, value: ValueId, address: Option<Address>) {
        if self.assignments[value] == 1 {
            self.addresses[value] =
                address.or_else(|| Some(self.term(Term::Result(value), self.repeats)));
        }
    }

    fn term(&mut self, term: Term, repeats: bool) -> Address {
        let next = TermId::new(self.terms.len());
        Address {
            anchor: Anchor::Term { id: *self.terms.entry(term).or_insert(next), repeats },
            offset: 0,
        }
    }

    /// An address of the function that `call` runs.
    pub fn of_callee(
        &mut self,
        call: OpId,
        arguments: &[Option<Address>],
        inner: Address,
    ) -> Option<Address> {
        let anchor = match inner.anchor {
            Anchor::Symbol(_) => return Some(inner),
            Anchor::Parameter(index) => (*arguments.get(index)?)?,
            Anchor::Term { id, repeats } => {
                self.term(Term::OfCallee(call, id), repeats || self.repeats)
            }
        };
        Some(anchor.plus(inner.offset))
    }

    /// Follows any operation but a call.
    pub fn follow(&mut self, op: &Op) {
        match *op {
            Op::Copy { to, from } | Op::View { to, from, .. } => {
                // A copy outside a loop may keep the value of an earlier round.
                let is_stable = matches!(op, Op::View { .. }) || !self.repeats;
                self.set(to, self.of(from).filter(|_| is_stable));
                self.set_test(to, self.test(from).cloned());
            }
            Op::Offset { to, base, bytes, ref strides } => {
                let address = self.element(base, strides).map(|address| address.plus(bytes));
                self.set(to, address);
            }
            Op::Compute { to, op: Some(op), left, right: Operand::Integer(constant), .. } => {
                let applied = self
                    .of(left)
                    .map(|it| self.term(Term::Applied(op, it, constant), it.repeats()));
                self.set(to, applied);
                let flips = match (op, constant) {
                    (BinaryOp::Ne, 0) | (BinaryOp::BitAnd, 0xff | 0xffff | 0xffff_ffff | 1) => {
                        false
                    }
                    (BinaryOp::Eq, 0) | (BinaryOp::BitXor, 1) => true,
                    _ => return,
                };
                let test = self.test(left).cloned();
                self.set_test(
                    to,
                    test.map(|it| LockTest {
                        is_taken_if_zero: it.is_taken_if_zero != flips,
                        ..it
                    }),
                );
            }
            _ => op.results().into_iter().for_each(|value| self.set(value, None)),
        }
    }

    fn element(&mut self, base: Operand, strides: &[(Operand, i64)]) -> Option<Address> {
        let (mut base, mut indices) = (self.of(base)?, Vec::new());
        for &(index, stride) in strides {
            match self.values.integer(index) {
                Some(index) => base = base.plus(index.wrapping_mul(stride)),
                None => indices.push((self.of(index)?, stride)),
            }
        }
        if indices.is_empty() {
            return Some(base);
        }
        let repeats = base.repeats() || indices.iter().any(|index| index.0.repeats());
        Some(self.term(Term::Element(base, indices), repeats))
    }

    /// The first result, if every return gives the same.
    pub fn returned(&self) -> Option<Operand> {
        let blocks =
            self.values.body.blocks.iter_enumerated().filter(|&(id, _)| self.values.is_live[id]);
        let mut returned = blocks.filter_map(|(_, block)| match &block.end {
            End::Return(values) => values.first().copied(),
            _ => None,
        });
        returned.next().filter(|&first| returned.all(|other| other == first))
    }
}
