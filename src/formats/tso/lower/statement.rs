//! Statements, control flow and fence sites.
//!
//! A site is a statement's span, for a fence before it, or the empty span at its start, for a
//! fence after it (its end would not do: nested statements can end together). In the labelled
//! notation a site is a label.

use std::ops::Range;

use super::expression::Targets;
use super::{Loop, Lowered, Lowering};
use crate::formats::tso::ast::{
    AtomicId, Body, Expression, Instruction, Statement, StatementKind as Kind,
};
use crate::formats::tso::contract::Purpose;
use crate::formats::word::Word;
use crate::program::{Expr, FenceKind, Op, PointId};
use crate::source::quoted;

impl<'f> Lowering<'f> {
    /// Lowers the current routine from `here` to its exit.
    pub(super) fn body(&mut self) -> Lowered {
        let routine = self.activation().routine;
        let name = routine.name.bytes();
        match &routine.body {
            Body::Structured(block) => self.action(block)?,
            Body::Labelled { initial, instructions } => {
                return self.labelled(*initial, instructions);
            }
        }
        if let Some(register) = self.activation().result {
            let origin = self.origin(&name, None);
            self.advance(Op::Assign { register, value: Expr::Const(0) }, origin, Purpose::Default);
        }
        self.flow_into(self.activation().exit, &name, Purpose::Boundary);
        Ok(())
    }

    fn labelled(&mut self, initial: Word<'f>, instructions: &'f [Instruction<'f>]) -> Lowered {
        let (entry, _) = self.label(initial)?;
        self.flow_into(entry, &initial.bytes(), Purpose::Glue);
        for Instruction { label, statement, next } in instructions {
            let ((from, _), (to, _)) = (self.label(*label)?, self.label(*next)?);
            let site =
                self.program.points[from].fence_site.unwrap_or(self.lines.span(label.bytes()));
            self.here = from;
            self.action(statement)?;
            self.program.points[from].fence_site = Some(site);
            let purpose = if self.here == from { Purpose::Real } else { Purpose::Glue };
            self.flow_into(to, &statement.bytes, purpose);
        }
        Ok(())
    }

    fn statement(&mut self, statement: &'f Statement<'f>) -> Lowered {
        for &label in &statement.labels {
            let (point, _) = self.label(label)?;
            self.flow_into(point, &label.bytes(), Purpose::Glue);
        }
        let passed_over = match &statement.kind {
            Kind::Local(initialised) => initialised.is_empty(),
            Kind::Block(statements) => !statements.is_empty(),
            _ => statement.bytes.is_empty(),
        };
        if passed_over {
            return self.action(statement);
        }
        self.offer_site(statement.bytes.clone());
        self.action(statement)?;
        if self.program.points[self.here].fence_site.is_none() {
            self.offer_site(statement.bytes.start..statement.bytes.start);
        }
        Ok(())
    }

    fn offer_site(&mut self, bytes: Range<usize>) {
        if !self.in_block() {
            self.program.points[self.here].fence_site = Some(self.lines.span(bytes));
        }
    }

    /// What the statement does, without its labels and sites.
    fn action(&mut self, statement: &'f Statement<'f>) -> Lowered {
        let (bytes, in_use) = (&statement.bytes, self.temporaries_in_use);
        self.nested(bytes, |this| match &statement.kind {
            Kind::Skip => Ok(()),
            Kind::Block(statements) => statements.iter().try_for_each(|s| this.statement(s)),
            Kind::Atomic(statements) => this.atomic(statements, bytes),
            Kind::Local(locals) => {
                locals.iter().try_for_each(|(local, value)| this.assign(local, value))
            }
            Kind::Assign(sides) => this.assign(&sides[0], &sides[1]),
            Kind::Evaluate(expression) => this.discard(expression),
            Kind::If(arms, otherwise) => this.conditional(arms, otherwise.as_deref(), bytes),
            Kind::Either(blocks) => this.alternatives(blocks),
            Kind::Loop { condition, body, tests_first } => {
                this.repetition(condition, body, *tests_first)
            }
            Kind::Break => this.leave_round(|innermost| innermost.exit, bytes),
            Kind::Continue => this.leave_round(|innermost| innermost.next_round, bytes),
            Kind::Goto(labels) => this.goto(labels, bytes),
            Kind::Return(value) => this.leave_routine(value.as_ref(), bytes),
            Kind::Fence => {
                this.emit(
                    Op::Fence(FenceKind::Written),
                    &(bytes.start..bytes.start + "fence".len()),
                );
                Ok(())
            }
            Kind::Assume(condition) => this.assume(condition),
            Kind::Assert(claim) => {
                this.value(claim).map(|claim| this.emit(Op::Assert(claim), bytes))
            }
            Kind::Havoc(register, arguments) => this.havoc(*register, arguments, bytes),
        })?;
        self.temporaries_in_use = in_use;
        Ok(())
    }

    fn assume(&mut self, condition: &'f Expression<'f>) -> Lowered {
        let next = self.point();
        self.branch(condition, Targets { holds: Some(next), fails: None })?;
        self.here = next;
        Ok(())
    }

    fn atomic(&mut self, statements: &'f [Statement<'f>], bytes: &Range<usize>) -> Lowered {
        let outer = self.activation().atomic;
        let inner = outer.or(Some(AtomicId(bytes.start)));
        self.cross_to(inner, &(bytes.start..bytes.start + "atomic".len()));
        statements.iter().try_for_each(|statement| self.statement(statement))?;
        self.cross_to(outer, &(bytes.end - 1..bytes.end));
        Ok(())
    }

    /// Ends and begins atomic blocks as it takes to be in that `atomic` statement, or in none.
    fn cross_to(&mut self, atomic: Option<AtomicId>, bytes: &Range<usize>) {
        let left = std::mem::replace(&mut self.activation_mut().atomic, atomic);
        if left != atomic && !self.activation().in_block {
            if left.is_some() {
                self.emit(Op::EndAtomic, bytes);
            }
            if atomic.is_some() {
                self.emit(Op::BeginAtomic, bytes);
            }
        }
    }

    fn conditional(
        &mut self,
        arms: &'f [(Expression<'f>, Statement<'f>)],
        otherwise: Option<&'f Statement<'f>>,
        bytes: &Range<usize>,
    ) -> Lowered {
        let join = self.point();
        for (condition, body) in arms {
            let [holds, fails] = self.fork(condition)?;
            self.here = holds;
            self.statement(body)?;
            self.flow_into(join, &body.bytes, Purpose::Glue);
            self.here = fails;
        }
        if let Some(body) = otherwise {
            self.statement(body)?;
        }
        self.flow_into(join, bytes, Purpose::Glue);
        Ok(())
    }

    fn alternatives(&mut self, blocks: &'f [Statement<'f>]) -> Lowered {
        let (fork, join) = (self.here, self.point());
        let site = self.program.points[fork].fence_site;
        for block in blocks {
            self.here = fork;
            self.action(block)?;
            self.flow_into(join, &block.bytes, Purpose::Glue);
        }
        // A fence at the start of one alternative would not serve the others.
        self.program.points[fork].fence_site = site;
        Ok(())
    }

    fn repetition(
        &mut self,
        condition: &'f Expression<'f>,
        body: &'f Statement<'f>,
        tests_first: bool,
    ) -> Lowered {
        let [test, start, exit] = [self.point(), self.point(), self.point()];
        let targets = Targets { holds: Some(start), fails: Some(exit) };
        self.flow_into(if tests_first { test } else { start }, &condition.bytes, Purpose::Boundary);
        if tests_first {
            self.branch(condition, targets)?;
        }

        let (atomic, stores_before) = (self.activation().atomic, self.stores);
        self.activation_mut().loops.push(Loop { next_round: test, exit, atomic });
        self.here = start;
        self.statement(body)?;
        self.activation_mut().loops.pop();
        // The end of a round that stores nothing is not worth a step of its own.
        if self.stores == stores_before {
            self.program.points[self.here].fence_site = None;
        }
        self.flow_into(test, &condition.bytes, Purpose::Glue);

        if !tests_first {
            self.branch(condition, targets)?;
        }
        self.here = exit;
        Ok(())
    }

    fn leave_round(&mut self, target: fn(Loop) -> PointId, bytes: &Range<usize>) -> Lowered {
        let innermost = self.activation().loops.last().copied();
        let innermost = innermost.ok_or_else(|| self.error(bytes, "this is in no loop"))?;
        self.jump(target(innermost), innermost.atomic, bytes, Purpose::Glue);
        Ok(())
    }

    fn leave_routine(
        &mut self,
        value: Option<&'f Expression<'f>>,
        bytes: &Range<usize>,
    ) -> Lowered {
        match (value, self.activation().result) {
            (Some(value), Some(result)) => self.value_into(result, value, bytes)?,
            (Some(value), None) => self.discard(value)?,
            (None, Some(register)) => {
                self.emit(Op::Assign { register, value: Expr::Const(0) }, bytes)
            }
            (None, None) => {}
        }
        self.jump(self.activation().exit, None, bytes, Purpose::Boundary);
        Ok(())
    }

    fn goto(&mut self, labels: &[Word<'f>], bytes: &Range<usize>) -> Lowered {
        let from = self.here;
        for &label in labels {
            let (point, atomic) = self.label(label)?;
            self.here = from;
            self.jump(point, atomic, bytes, Purpose::Glue);
        }
        Ok(())
    }

    /// Leads `here` to a point in that `atomic` statement. What follows is not reached from here.
    fn jump(
        &mut self,
        to: PointId,
        atomic: Option<AtomicId>,
        bytes: &Range<usize>,
        purpose: Purpose,
    ) {
        let (unreached, around) = (self.point(), self.activation().atomic);
        self.cross_to(atomic, bytes);
        self.flow_into(to, bytes, purpose);
        self.activation_mut().atomic = around;
        self.here = unreached;
    }

    /// The label's point, and the `atomic` statement that it is in.
    fn label(&mut self, label: Word<'f>) -> Lowered<(PointId, Option<AtomicId>)> {
        let declared = &self.activation().routine.scope.labels;
        let &atomic = declared.get(label.text).ok_or_else(|| {
            self.error(&label.bytes(), format!("there is no label {} here", quoted(label.text)))
                .suggesting(label.text, declared.keys().copied())
        })?;
        if let Some(&point) = self.activation().labels.get(label.text) {
            return Ok((point, atomic));
        }
        let in_block = atomic.is_some() || self.activation().in_block;
        let point = self.program.add_point(self.thread, in_block);
        self.program.points[point].name = Some(self.program.intern(label.text));
        self.activation_mut().labels.insert(label.text, point);
        Ok((point, atomic))
    }
}
