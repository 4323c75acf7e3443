//! Lowers textual LLVM IR, as clang and rustc write it, to a [`Program`].
//!
//! `eval` runs each thread symbolically, which gives a `graph` of
//! actions on shared memory. `analysis` finds which of them alias, race and matter, and `emit`
//! writes those out.

mod analysis;
mod contents;
mod emit;
mod entries;
mod eval;
mod functions;
mod graph;
mod scope;
mod slice;
mod term;
#[cfg(test)]
mod tests;
mod x86;

pub use slice::{FunctionName, Slice};

use rustc_hash::FxHashSet;

use super::Options;
use super::llvm::Unit;
use super::llvm::ir::Module;
use super::llvm::names::demangle;
use crate::parallel;
use crate::program::Program;
use crate::source::InputError;
use analysis::Analysis;
use eval::Evaluator;
use functions::Functions;
use graph::World;
use scope::Scope;

/// Inlining recurses, once for each open call and loop.
const STACK_BYTES: usize = 16 << 20;
/// After this many evaluations, no memory is presumed constant any more.
const OPTIMISTIC_EVALUATIONS: usize = 8;

pub struct Inlined {
    pub program: Program,
    /// The demangled names of the functions that some thread calls.
    pub functions: FxHashSet<String>,
}

impl From<Program> for Inlined {
    fn from(program: Program) -> Self {
        Self { program, functions: FxHashSet::default() }
    }
}

/// Links the units and lowers them together. There is at least one.
pub fn lower(units: &[Unit], options: &Options, slice: &Slice) -> Result<Inlined, InputError> {
    parallel::on_stack(STACK_BYTES, || lower_here(units, options, slice))
        .map_err(|error| InputError::new(format!("cannot start a thread: {error}")))?
}

fn lower_here(units: &[Unit], options: &Options, slice: &Slice) -> Result<Inlined, InputError> {
    let units = Unit::load_all(units)?;
    let module = Module::link(&units)?;
    let mut scope = Scope::new(&module, slice);
    if let Some(symbol) = scope.missing.first() {
        return Ok(emit::only_a_gap(
            &module,
            format!("`{symbol}` has no code to start a thread in"),
        )
        .into());
    }
    let mut entry_threads = entries::entry_threads(&module, &options.one_thread, &mut scope)?;
    let world = World::new(entries::main(&module).is_none(), options.plain_races);
    let functions = Functions::new(&module, options, &scope);
    let mut evaluator = Evaluator::new(&module, functions, &scope, world);
    // An evaluation presumes that shared memory keeps its first values, which resolves most
    // pointers. It is repeated, with what it has learnt, until no store says otherwise.
    let mut evaluations = 0;
    loop {
        evaluator.world.presume = evaluations < OPTIMISTIC_EVALUATIONS;
        evaluations += 1;
        let mut graph = evaluator.evaluate(&entry_threads)?;
        if evaluator.gave_up() {
            return Ok(emit::only_a_gap(&module, eval::TOO_LARGE.to_owned()).into());
        }
        let mut handed_out = evaluator.entry_threads_handed_out(&graph);
        handed_out.retain(|new| entry_threads.iter().all(|entry| entry.functions != new.functions));
        if !handed_out.is_empty() {
            entry_threads.append(&mut handed_out);
            continue;
        }
        x86::lower_orderings(&module, &mut graph, &evaluator.world);
        analysis::thread_jumps(&mut graph, &mut evaluator.world.terms);
        let analysis = Analysis::of(&module, &mut graph, &mut evaluator.world);
        let refuted = analysis.refute_presumptions(&mut evaluator.world);
        let split = analysis.find_split_offsets(&mut evaluator.world) && evaluator.world.presume;
        if !refuted && !split && !evaluator.missed_callees() {
            analysis.check_mappings(&mut graph, &evaluator.world);
            let program = emit::program(&module, &graph, &mut evaluator.world, &analysis, options);
            let called: FxHashSet<_> = graph.calls.iter().map(|call| call.function).collect();
            let functions =
                called.into_iter().map(|it| demangle(module.symbols[it].name)).collect();
            return Ok(Inlined { program, functions });
        }
    }
}
