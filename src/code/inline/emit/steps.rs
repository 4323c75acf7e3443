//! The steps for each kind of action.

use rustc_hash::FxHashSet;

use super::Emitter;
use super::memory::INSTANCE_STRIDE;
use crate::code::inline::analysis::{ClassId, Leap, Use};
use crate::code::inline::graph::{Action, EdgeId, Placement, Site};
use crate::code::inline::term::Term;
use crate::program::{Address, BinaryOp, Expr, FenceKind, Op, Ordering, Origin, PointId, Region};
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
    fn push(&mut self, path: &mut Path, op: Op, origin: Origin, approximate: bool) {
        self.settle(path);
        path.last = Some((op, origin, approximate));
    }

    /// Writes the step that was held back, and returns the point after it.
    fn settle(&mut self, path: &mut Path) -> PointId {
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
            Action::Unseen(_) => {}
            Action::Round(_) => self.mark_progress(path, origin),
        }
    }

    fn assign(&mut self, path: &mut Path, values: &[(Term, Term)], origin: Origin) {
        let values: Vec<_> =
            values.iter().copied().filter(|pair| self.slice.keeps_variable(pair.0)).collect();
        // A variable that a later value mentions keeps its old value until the end.
        let (mut used_later, mut steps, mut deferred) =
            (FxHashSet::default(), Vec::new(), Vec::new());
        let mut leaps = Vec::new();
        for &(variable, value) in values.iter().rev() {
            if self.slice.counters.blurred.contains(&variable)
                && self.world.terms.as_constant(value).is_none()
            {
                leaps
                    .extend(self.slice.counters.leaps.get(&variable).map(|&leap| (variable, leap)));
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
        leaps.into_iter().for_each(|(counter, leap)| self.leap(path, counter, leap, origin));
    }

    fn leap(&mut self, path: &mut Path, counter: Term, leap: Leap, origin: Origin) {
        self.mark_progress(path, origin);
        let (register, fork) = (self.register(counter), self.settle(path));
        let assign = |value| Op::Assign { register, value: Expr::Const(value) };
        self.push(path, assign(leap.first), origin, false);
        let joined = self.settle(path);
        self.step(fork, joined, assign(leap.last), origin, !leap.exact);
    }

    fn choose(&mut self, path: &mut Path, variable: Term, origin: Origin, approximate: bool) {
        let register = self.register(variable);
        self.push(path, Op::Choose { register }, origin, approximate);
    }

    fn any_value(&mut self, path: &mut Path, origin: Origin) -> Expr {
        let register = self.program.add_register(self.thread, None);
        self.push(path, Op::Choose { register }, origin, true);
        Expr::register(register)
    }

    fn any_cell(&mut self, path: &mut Path, class: ClassId, origin: Origin) -> Address {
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
        let needed = access.read.filter(|&variable| self.slice.keeps_variable(variable));
        if !self.slice.keeps_class(it.class) {
            if access.locked {
                self.push(path, Op::Fence(FenceKind::Implied), origin, false);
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
        } else if access.write.is_some() && !access.initializes {
            path.fence_site = Some(origin.span);
        }
    }

    /// Any loads and then any stores. To load again it takes a fence, since whether the callee is
    /// robust in itself is not for its caller to say.
    fn unseen(&mut self, path: &mut Path, classes: &[ClassId], action: &Action, site: Site) {
        let (reads, writes) = (action.loads(), action.stores());
        let plain = self.detailed_origin(site, None, None);
        self.push(path, Op::Skip, plain, false);
        let loading = self.settle(path);
        self.push(path, Op::Skip, plain, false);
        let storing = self.settle(path);
        if reads && writes {
            self.step(storing, loading, Op::Fence(FenceKind::Implied), plain, true);
        }
        for &class in classes {
            let region = self.region(class);
            let origin = self.detailed_origin(
                site,
                Some(self.program.regions[region].name),
                Some(Ordering::Plain),
            );
            if reads {
                let mut round = Path::at(loading);
                let (address, register) = (
                    self.any_cell(&mut round, class, origin),
                    self.program.add_register(self.thread, None),
                );
                self.push(&mut round, Op::Read { register, address }, origin, true);
                self.mark_progress(&mut round, plain);
                let after = self.settle(&mut round);
                self.step(after, loading, Op::Skip, plain, true);
            }
            if writes {
                let mut round = Path::at(storing);
                let (address, value) =
                    (self.any_cell(&mut round, class, origin), self.any_value(&mut round, origin));
                let before = self.settle(&mut round);
                self.step(before, storing, Op::Write { address, value }, origin, true);
            }
        }
    }

    /// A store that nobody reads, which keeps a loop from counting as a wait loop.
    fn mark_progress(&mut self, path: &mut Path, origin: Origin) {
        let region = *self.progress.get_or_insert_with(|| {
            let name = self.program.intern("(private)");
            self.program.regions.push(Region::array(name))
        });
        let address = Address { region, index: Expr::Var(crate::program::Operand::Tid) };
        self.push(path, Op::Write { address, value: Expr::Const(0) }, origin, false);
    }
}
