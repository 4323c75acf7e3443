//! What the libraries keep for the whole process, and where their models do not hold.

use std::ops::RangeInclusive;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::descriptors::Pipe;
use super::signals::Signals;
use super::threads::Spawn;
use crate::code::effects::{Model, Sync, Thread};
use crate::code::inline::eval::{Context, Evaluator, State};
use crate::code::llvm::ir::{Module, SymbolId, UnitIndex};
use crate::sorted::VecSet;

/// The minor versions of Rust 1 whose private layouts the models were checked against.
const KNOWN_RUST: RangeInclusive<u32> = 95..=97;

pub struct Runtime {
    pub spawns: Vec<Spawn>,
    pub(super) signals: Signals,
    /// By the place that makes each. Their order gives their descriptors.
    pub(super) pipes: IndexMap<Context, Pipe, FxBuildHasher>,
    /// One of the functions that run when the program exits.
    pub exit_handler: Option<SymbolId>,
    /// The functions whose addresses are stored in shared memory.
    pub stored_functions: VecSet<SymbolId>,
    pub(super) forks: bool,
    /// A `std::weak_ptr` makes owners without the call that is counted.
    pub(super) locks_weak_pointers: bool,
    knows_rust_layouts: bool,
}

impl Runtime {
    pub fn new(module: &Module) -> Self {
        let is_known = |unit| rust_version(unit).is_some_and(|minor| KNOWN_RUST.contains(&minor));
        let mut crates = module.units.iter().filter(|unit| unit.rust_crate().is_some());
        Self {
            spawns: Vec::new(),
            signals: Signals::default(),
            pipes: IndexMap::default(),
            exit_handler: None,
            stored_functions: VecSet::new(),
            forks: ["fork", "vfork", "_Fork"].iter().any(|name| module.exported(name).is_some()),
            locks_weak_pointers: module
                .symbols
                .iter()
                .any(|it| it.name.contains("_M_add_ref_lock")),
            knows_rust_layouts: crates.all(is_known),
        }
    }

    pub fn restart(&mut self) {
        self.spawns.clear();
        self.signals = Signals::default();
    }

    pub fn has_threads(&self) -> bool {
        !self.spawns.is_empty() || self.signals.has_handlers()
    }
}

fn rust_version(unit: &UnitIndex) -> Option<u32> {
    // `llvm.ident` is among the first nodes.
    let mut nodes = (0..unit.metadata.len() as u32).filter_map(|id| unit.metadata.get(&id));
    let version = nodes.find_map(|node| node.strip_prefix("!{!\"rustc version 1."))?;
    version.split('.').next()?.parse().ok()
}

/// Whether the model knows where Rust's standard library keeps something.
fn needs_rust_layouts(model: Model) -> bool {
    use Sync::*;
    match model {
        Model::Sync(operation) => matches!(
            operation,
            RustLock
                | RustReadLock
                | RustWriteLock
                | RustWait
                | RustBarrierWait
                | RustOnce
                | NewChannel
                | Unpark
        ),
        Model::Thread(operation) => matches!(operation, Thread::RustSpawn | Thread::RustJoin),
        _ => matches!(model, Model::Vector(_) | Model::Transfer { .. } | Model::Formats),
    }
}

impl Evaluator<'_> {
    /// Leaves a gap if the real function does more than its model.
    pub(super) fn check_model(&mut self, state: &mut State, model: Model, function: SymbolId) {
        if !self.runtime.knows_rust_layouts && needs_rust_layouts(model) {
            let (first, last) = (KNOWN_RUST.start(), KNOWN_RUST.end());
            let reason =
                format!("the standard library is known for Rust 1.{first} to 1.{last} only");
            self.gap_on_path(state, reason);
        }
        let may_allocate = matches!(
            model,
            Model::Plain
                | Model::Writes
                | Model::Io(_)
                | Model::Prints
                | Model::Formats
                | Model::Vector(_)
                | Model::Transfer { .. }
                | Model::Yields
        );
        if may_allocate && let Some(allocator) = self.functions.allocator() {
            let name = self.functions.describe(allocator).name;
            self.gap(format!("code without IR may call the allocator `{name}`"));
        }
        let drops =
            matches!(model, Model::Yields | Model::Sync(Sync::CloseChannel | Sync::DropReceiver));
        if drops && self.functions.hides_user_code(function) {
            let reason = "the destructor of a message or of a thread's result is not followed";
            self.gap(reason.to_owned());
        }
    }

    /// Rust prints and drops the error that `main` returns.
    pub(super) fn check_report_of_main(&mut self) {
        let symbols = &self.module.symbols;
        let is_report = |id: &SymbolId| {
            ["Termination", "Result", "6report"].iter().all(|it| symbols[*id].name.contains(it))
        };
        for report in symbols.indices().filter(is_report) {
            if self.functions.formats_shared_memory(report) {
                self.gap("printing the error that `main` returns is not followed".to_owned());
            }
        }
    }
}
