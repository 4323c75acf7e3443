//! How threads meet outside the memory that is modelled: through the kernel, through code that is
//! not seen, and through cells that such code may store to at any time.

use rustc_hash::FxHashSet;

use super::{Analysis, ClassId, Use};
use crate::code::inline::graph::{
    Action, EdgeId, Graph, Message, Space, Storage, ThreadField, World,
};
use crate::code::inline::term::{ObjectId, Term};
use crate::code::llvm::ir::Module;
use crate::sorted::VecSet;

#[derive(Default)]
pub struct Outside {
    /// The messages that another thread may be at the other end of.
    pub linked: FxHashSet<EdgeId>,
    /// The calls that may wait for another thread, so that no witness passes them.
    pub blocking: FxHashSet<EdgeId>,
    /// The racy classes that unseen code can get at.
    pub kept: VecSet<ClassId>,
    /// The values that are loaded from memory which such code may overwrite.
    forgotten: FxHashSet<Term>,
    /// The classes that may change although no thread in view stores to them.
    pub changing: Vec<ClassId>,
}

impl Analysis<'_> {
    pub(super) fn follow_messages(&mut self, module: &Module, graph: &Graph, world: &World) {
        let mut messages = Vec::new();
        for (thread, info) in graph.threads.iter().enumerate() {
            for edge in (info.edges.start.index()..info.edges.end.index()).map(EdgeId::new) {
                if let Action::Message(message) = graph.edges[edge].action {
                    messages.push((edge, thread, message));
                }
            }
        }
        let leaks_pipes = messages.iter().any(|(.., it)| it.sends && !it.counted);
        messages.retain(|(.., message)| message.concurrent);
        let threads = |wanted: fn(&Message) -> bool| -> VecSet<usize> {
            messages.iter().filter(|it| wanted(&it.2)).map(|it| it.1).collect()
        };
        // By whether the message at this end is counted: two such meet on their pipe already.
        let senders = [threads(|it| it.sends), threads(|it| it.sends && !it.counted)];
        let receivers = [threads(|it| it.receives), threads(|it| it.receives && !it.counted)];
        for &(edge, thread, Message { sends, receives, counted, .. }) in &messages {
            let has_other = |threads: &[VecSet<usize>; 2]| {
                let mut threads = threads[usize::from(counted)].iter();
                threads.any(|&other| other != thread || graph.threads[thread].many)
            };
            let is_answered = receives && has_other(&senders);
            if is_answered || (sends && has_other(&receivers)) {
                self.outside.linked.insert(edge);
            }
            self.outside.blocking.extend((is_answered && !counted).then_some(edge));
        }
        let overwritten = self.uses.iter().filter(|it| self.classes[it.class].overwritten);
        self.outside.forgotten = overwritten.filter_map(|it| it.access.read).collect();
        let changes = |class: &ClassId| {
            self.classes[*class].racy
                && self.members(*class).any(|it| it.edge.is_some() && it.access.read.is_some())
                && self.changes_outside(module, graph, world, *class, leaks_pipes)
        };
        self.outside.changing = self.classes.indices().filter(changes).collect();
    }

    fn changes_outside(
        &self,
        module: &Module,
        graph: &Graph,
        world: &World,
        class: ClassId,
        leaks_pipes: bool,
    ) -> bool {
        let mut members = self.members(class);
        let targets = |it: &Use| world.terms.targets(it.access.address).to_vec();
        let is_kept = self.outside.kept.contains(&class);
        let space = self.uses[self.classes[class].uses[0]].access.space;
        if world.library {
            // A caller may post a semaphore. Another copy of a thread does what unseen code would.
            if (space == Space::Semaphore && members.clone().any(|it| it.access.read.is_none()))
                || (space == Space::Memory
                    && is_kept
                    && members.clone().any(|it| !graph.threads[it.thread].many))
            {
                return true;
            }
            let is_set_elsewhere = |object: ObjectId| matches!(world.objects[object].storage, Storage::Global(id) if graph.set_elsewhere.contains(&id));
            let mut in_memory = members.filter(|it| it.access.space == Space::Memory);
            return in_memory.any(|it| targets(it).into_iter().any(is_set_elsewhere));
        }
        let is_untracked = |it: &Use| {
            targets(it).contains(&ObjectId::FOREIGN)
                && world.terms.any_leaf(it.access.address, |leaf| {
                    graph.untracked.contains(&leaf) || self.outside.forgotten.contains(&leaf)
                })
        };
        match space {
            Space::Memory => is_kept,
            Space::Pipe => leaks_pipes,
            Space::Semaphore | Space::Barrier => {
                let is_mapped = |it: &Use| {
                    let scopes = self.scopes(world, it.access.address);
                    let mut mapped = graph.mappings.iter().flat_map(|it| world.terms.targets(it.0));
                    mapped.any(|object| scopes.contains(object))
                };
                let may_be_named = |it: &Use| {
                    module.exported("sem_open").is_some()
                        && targets(it).contains(&ObjectId::FOREIGN)
                };
                let is_set_up = members.clone().any(|it| it.access.read.is_none());
                is_kept
                    || !is_set_up
                    || members.any(|it| is_untracked(it) || is_mapped(it) || may_be_named(it))
            }
            Space::Count | Space::Thread(ThreadField::Finished) => members.any(is_untracked),
            Space::Lock | Space::Thread(_) => false,
        }
    }
}
