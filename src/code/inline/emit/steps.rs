//! The steps for each kind of action.

use rustc_hash::FxHashSet;

use super::Emitter;
use super::memory::INSTANCE_STRIDE;
use crate::code::effects::Lowering;
use crate::code::inline::analysis::{Acceleration, ClassId, Use};
use crate::code::inline::graph::{Action, EdgeId, Placement, Site};
use crate::code::inline::term::Term;
use crate::program::{Address, BinaryOp, Expr, FenceKind, Op, Origin, PointId, Region};
use crate::source::Span;

/// Steps in a row. The last is held back until it is known where it leads.
pub struct Path {
    at: PointId,
    last: Option<(Op, Origin, bool)>,
    /// Where a fence after the last step can be written.
    fence_site: Option<Span>,
}

impl Path {
    pub fn at(at: PointId) -> Self {
        Self { at, last: None, fence_site: None }
    }
}

impl Emitter<'_, '_> {
    pub(super) fn push(&mut self, path: &mut Path, op: Op, origin: Origin, approximate: bool) {
        self.settle(path);
        path.last = Some((op, origin, approximate));
    }

    /// Writes the step that was held back, and returns the point after it.
    pub(super) fn settle(&mut self, path: &mut Path) -> PointId {
        if let Some((op, origin, approximate)) = path.last.take() {
            let in_block = op == Op::BeginAtomic
                || (self.program.points[path.at].in_block && op != Op::EndAtomic);
            let to = self.program.add_point(self.thread, in_block);
            self.step(path.at, to, op, origin, approximate);
            self.program.points[to].fence_site = path.fence_site.take();
            path.at = to;
        }
        path.at
    }

    /// Ends the path at `to`, which other paths lead to as well if it is a `join`.
    pub(super) fn finish(&mut self, mut path: Path, to: PointId, join: bool, edge: EdgeId) {
        if !join {
            self.program.points[to].fence_site = path.fence_site;
        } else if path.fence_site.is_some() {
            self.settle(&mut path);
        }
        let (op, origin, approximate) = path
            .last
            .unwrap_or_else(|| (Op::Skip, self.span(self.graph.edges[edge].site).into(), false));
        self.step(path.at, to, op, origin, approximate);
    }

    pub(super) fn action(&mut self, path: &mut Path, edge: EdgeId) {
        let (graph, analysis) = (self.graph, self.analysis);
        let site = graph.edges[edge].site;
        let origin = self.span(site).into();
        if analysis.outside.blocking.contains(&edge) {
            self.push(path, Op::Skip, origin, true);
        }
        if analysis.outside.linked.contains(&edge) {
            self.message(path, site);
        }
        if let Some(classes) = analysis.reached.get(&edge) {
            self.unseen(path, classes, &graph.edges[edge].action, site);
        }
        match &graph.edges[edge].action {
            Action::Assign(values) => self.assign(path, values, origin),
            &Action::Assume(condition) => {
                let op = Op::Assume(self.expression(condition));
                self.push(path, op, origin, false);
            }
            &Action::Choose { variable, exact } => self.choose(path, variable, origin, !exact),
            Action::Access(_) | Action::Publish(..) => {
                analysis.uses_of(edge).for_each(|it| self.access(path, it, site))
            }
            &Action::Fence(kind, ordering) => {
                let origin = self.detailed_origin(site, None, Some(ordering));
                self.push(path, Op::Fence(kind), origin, false);
            }
            &Action::Barrier(ordering) => {
                let origin = self.detailed_origin(site, None, Some(ordering));
                self.push(path, Op::Skip, origin, false);
            }
            &Action::Allocate(object) => {
                let Placement::Fresh(variable) = self.world.objects[object].placement else {
                    return;
                };
                let register = self.register(variable);
                let next = Expr::binary(
                    BinaryOp::Add,
                    Expr::register(register),
                    Expr::Const(INSTANCE_STRIDE),
                );
                let value =
                    Expr::select(Expr::register(register), next, self.first_instance(object));
                self.push(path, Op::Assign { register, value }, origin, false);
            }
            Action::MayDrain | Action::PrivateStore(_) => self.may_drain(path, origin),
            Action::Approximate => self.push(path, Op::Skip, origin, true),
            Action::FailAssertion => {
                let origin = self.detailed_origin(site, None, None);
                self.push(path, Op::Assert(Expr::Const(0)), origin, false);
            }
            Action::Unseen(_) | Action::Message(_) => {}
            Action::Round(_) => self.mark_progress(path, origin),
        }
    }

    /// A run may drain at any time, so the way with the fence is a real one.
    pub(super) fn may_drain(&mut self, path: &mut Path, origin: Origin) {
        let fork = self.settle(path);
        self.push(path, Op::Fence(FenceKind::Implied), origin, false);
        let joined = self.settle(path);
        self.step(fork, joined, Op::Skip, origin, true);
    }

    fn assign(&mut self, path: &mut Path, values: &[(Term, Term)], origin: Origin) {
        let values: Vec<_> =
            values.iter().copied().filter(|pair| self.relevance.keeps_variable(pair.0)).collect();
        // A variable that a later value mentions keeps its old value until the end.
        let (mut used_later, mut steps, mut deferred) =
            (FxHashSet::default(), Vec::new(), Vec::new());
        let mut accelerations = Vec::new();
        for &(variable, value) in values.iter().rev() {
            if self.counters.abstracted.contains(&variable)
                && self.world.terms.as_constant(value).is_none()
            {
                accelerations.extend(
                    self.counters
                        .accelerations
                        .get(&variable)
                        .map(|&acceleration| (variable, acceleration)),
                );
                continue;
            }
            let mut register = self.register(variable);
            if used_later.contains(&variable) {
                let target =
                    std::mem::replace(&mut register, self.program.add_register(self.thread, None));
                deferred.push(Op::Assign { register: target, value: Expr::register(register) });
            }
            self.world.for_each_variable(value, &mut |used| used_later.extend([used]));
            steps.push(Op::Assign { register, value: self.expression(value) });
        }
        steps.into_iter().rev().chain(deferred).for_each(|op| self.push(path, op, origin, false));
        accelerations.into_iter().for_each(|(counter, acceleration)| {
            self.accelerate(path, counter, acceleration, origin)
        });
    }

    fn accelerate(
        &mut self,
        path: &mut Path,
        counter: Term,
        acceleration: Acceleration,
        origin: Origin,
    ) {
        self.mark_progress(path, origin);
        let (register, fork) = (self.register(counter), self.settle(path));
        let assign = |value| Op::Assign { register, value: Expr::Const(value) };
        self.push(path, assign(acceleration.first), origin, false);
        let joined = self.settle(path);
        self.step(fork, joined, assign(acceleration.last), origin, !acceleration.exact);
    }

    fn choose(&mut self, path: &mut Path, variable: Term, origin: Origin, approximate: bool) {
        let register = self.register(variable);
        self.push(path, Op::Choose { register }, origin, approximate);
    }

    pub(super) fn any_value(&mut self, path: &mut Path, origin: Origin) -> Expr {
        let register = self.program.add_register(self.thread, None);
        self.push(path, Op::Choose { register }, origin, true);
        Expr::register(register)
    }

    pub(super) fn any_cell(&mut self, path: &mut Path, class: ClassId, origin: Origin) -> Address {
        let region = self.region(class);
        let index = if self.program.regions[region].scalar {
            Expr::Const(0)
        } else {
            self.any_value(path, origin)
        };
        Address { region, index }
    }

    fn access(&mut self, path: &mut Path, it: &Use, site: Site) {
        let access = &it.access;
        let name = self.cell_name(it);
        let name = self.program.intern(&name);
        let origin = self.detailed_origin(site, Some(name), Some(access.ordering));
        let needed = access.read.filter(|&variable| self.relevance.keeps_variable(variable));
        if !self.relevance.keeps_class(it.class) {
            if access.drains() {
                self.push(path, Op::Fence(FenceKind::Implied), origin, false);
            } else if access.locked {
                self.may_drain(path, origin);
            }
            return needed
                .into_iter()
                .for_each(|variable| self.choose(path, variable, origin, true));
        }

        let mixed = self.analysis.classes[it.class].mixed;
        let address = if mixed { self.any_cell(path, it.class, origin) } else { self.address(it) };
        let value = access.write.map(|value| {
            if mixed || value == Term::UNKNOWN {
                self.any_value(path, origin)
            } else {
                self.expression(value)
            }
        });
        let unlocked = match (access.lowering(), access.read, &value) {
            (Lowering::MaybeLoad, Some(old), _) => {
                Some(Op::Read { register: self.register(old), address: address.clone() })
            }
            (Lowering::MaybeStore, _, Some(value)) => {
                Some(Op::Write { address: address.clone(), value: value.clone() })
            }
            _ => None,
        };
        let unlocked = unlocked.map(|op| (self.settle(path), op));
        if access.locked {
            self.push(path, Op::BeginAtomic, origin, false);
        }
        if let Some(variable) = access.read {
            let op = Op::Read { register: self.register(variable), address: address.clone() };
            self.push(path, op, origin, mixed);
            if mixed {
                self.choose(path, variable, origin, true);
            }
        }
        if access.wait_for != Term::ONE {
            let op = Op::Assume(self.expression(access.wait_for));
            self.push(path, op, origin, false);
        }
        match value.map(|value| Op::Write { address, value }) {
            Some(write) if access.write_if == Term::ONE => self.push(path, write, origin, mixed),
            Some(write) => {
                let (test, fork) = (self.expression(access.write_if), self.settle(path));
                self.push(path, Op::Assume(test.clone()), origin, false);
                self.push(path, write, origin, mixed);
                let joined = self.settle(path);
                self.step(fork, joined, Op::Assume(test.negated()), origin, false);
            }
            None => {}
        }
        if access.locked {
            self.push(path, Op::EndAtomic, origin, false);
        }
        if let Some((fork, op)) = unlocked {
            let joined = self.settle(path);
            self.step(fork, joined, op, origin, true);
            self.push(path, Op::Skip, origin.span.into(), false);
        }
        if access.buffers() && !access.initializes {
            path.fence_site = Some(origin.span);
        }
    }

    /// A store that nobody reads, which keeps a loop from counting as a wait loop.
    pub(super) fn mark_progress(&mut self, path: &mut Path, origin: Origin) {
        let region = *self.progress.get_or_insert_with(|| {
            let name = self.program.intern("(private)");
            self.program.regions.push(Region::array(name))
        });
        let address = Address { region, index: Expr::Var(crate::program::Operand::Tid) };
        self.push(path, Op::Write { address, value: Expr::Const(0) }, origin, false);
    }
}
