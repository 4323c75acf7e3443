//! The steps for what code that is not followed may do.

use super::Emitter;
use super::steps::Path;
use crate::code::inline::analysis::ClassId;
use crate::code::inline::graph::{Action, Site, Space};
use crate::program::{Address, Copies, Expr, FenceKind, Gap, Op, Ordering, Origin, Region};

/// How many classes can get a thread that stores to them.
const MAX_OUTSIDE_THREADS: usize = 32;

impl Emitter<'_, '_> {
    /// Any loads and then any stores. To load again it takes a fence, since whether the callee is
    /// robust in itself is not for its caller to say.
    pub(super) fn unseen(
        &mut self,
        path: &mut Path,
        classes: &[ClassId],
        action: &Action,
        site: Site,
    ) {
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
            // It posts or unlocks with a locked instruction.
            if self.analysis.members(class).any(|it| it.access.space != Space::Memory) {
                let mut round = Path::at(storing);
                self.store_anything(&mut round, class, origin);
                let after = self.settle(&mut round);
                self.step(after, storing, Op::Skip, plain, true);
                continue;
            }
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

    fn store_anything(&mut self, path: &mut Path, class: ClassId, origin: Origin) {
        let (address, value) = (self.any_cell(path, class, origin), self.any_value(path, origin));
        for op in [Op::BeginAtomic, Op::Write { address, value }, Op::EndAtomic] {
            self.push(path, op, origin, true);
        }
    }

    /// May order this call after any earlier message of another thread, and before any later one.
    pub(super) fn message(&mut self, path: &mut Path, site: Site) {
        let name = self.program.intern("(a message through the kernel or unseen code)");
        let region = *self.messages.get_or_insert_with(|| {
            self.program.regions.push(Region { scalar: true, ..Region::array(name) })
        });
        let origin = self.detailed_origin(site, Some(name), Some(Ordering::SeqCst));
        let (address, fork) = (Address { region, index: Expr::Const(0) }, self.settle(path));
        let register = self.program.add_register(self.thread, None);
        self.push(path, Op::Skip, origin, true);
        self.push(path, Op::BeginAtomic, origin, true);
        self.push(path, Op::Read { register, address: address.clone() }, origin, true);
        let value = Expr::register(register).negated();
        self.push(path, Op::Write { address, value }, origin, true);
        self.push(path, Op::EndAtomic, origin, true);
        let joined = self.settle(path);
        self.step(fork, joined, Op::Skip, origin.span.into(), false);
    }

    /// A thread for each class that may change unseen. One for all could close cycles on its own.
    pub(super) fn outside_threads(&mut self) {
        let analysis = self.analysis;
        for (index, &class) in analysis.outside.changing.iter().enumerate() {
            let Some(edge) = analysis.members(class).find_map(|it| it.edge) else { continue };
            let (site, region) = (self.graph.edges[edge].site, self.region(class));
            let cell = self.program.regions[region].name;
            let origin = self.detailed_origin(site, Some(cell), Some(Ordering::SeqCst));
            if index == MAX_OUTSIDE_THREADS {
                let reason =
                    "code that is not followed may store to too many racing cells".to_owned();
                return self.program.gaps.push(Gap { span: origin.span, reason });
            }
            let name = self.program.intern(&format!("unseen code#{}", index + 1));
            self.thread = self.program.add_thread(name, Copies::ONE, origin.span);
            let entry = self.program.threads[self.thread].entry;
            let mut path = Path::at(entry);
            self.store_anything(&mut path, class, origin);
            let end = self.settle(&mut path);
            self.step(end, entry, Op::Skip, origin, true);
        }
    }
}
