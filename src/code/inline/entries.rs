//! Which functions threads start in: `main`, or else each public function.

use rustc_hash::FxHashSet;

use super::scope::Scope;
use crate::code::llvm::debug::{Node, is_standard};
use crate::code::llvm::ir::{Linkage, Module, SymbolId};
use crate::code::llvm::names::{demangle, without_generics};
use crate::sorted::Sort;
use crate::source::InputError;

/// A thread that nothing in the code starts.
pub struct EntryThread {
    pub name: String,
    pub kind: Callers,
    pub functions: Vec<SymbolId>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Callers {
    /// One thread calls each function once, in order.
    Startup,
    /// Any number of threads each call the function once.
    AnyCaller,
    /// One thread calls the functions in any order, for ever.
    OneCaller,
}

pub fn main(module: &Module) -> Option<SymbolId> {
    module.exported("main").filter(|&main| is_own_function(module, main))
}

pub fn entry_threads(
    module: &Module,
    one_thread: &[Vec<String>],
    scope: &mut Scope,
) -> Result<Vec<EntryThread>, InputError> {
    let mut startup = module.constructors()?;
    let main = main(module);
    startup.extend(main);
    let name = if main.is_some() { "main" } else { "static initialisers" };
    let mut entry_threads =
        vec![EntryThread { name: name.to_owned(), kind: Callers::Startup, functions: startup }];
    if main.is_some() {
        return Ok(entry_threads);
    }

    let named =
        |function: SymbolId| (function, without_generics(&demangle(module.symbols[function].name)));
    let all = public_functions(module)?;
    let public: Vec<_> =
        scope.entries.as_ref().unwrap_or(&all).iter().copied().map(named).collect();
    scope.leave_out(module, all);
    let mut grouped = FxHashSet::default();
    for group in one_thread {
        let mut functions = Vec::new();
        for wanted in group {
            let mut matching = public.iter().filter(|(_, name)| is_called(name, wanted)).peekable();
            if matching.peek().is_none() && scope.entries.is_none() {
                check_spelling(wanted, one_thread, &public)?;
            }
            functions.extend(matching.map(|function| function.0));
        }
        grouped.extend(functions.iter().copied());
        entry_threads.push(EntryThread {
            name: group.join(","),
            kind: Callers::OneCaller,
            functions,
        });
    }
    let others = public.into_iter().filter(|(function, _)| !grouped.contains(function));
    entry_threads.extend(others.map(|(function, name)| EntryThread {
        name,
        kind: Callers::AnyCaller,
        functions: vec![function],
    }));
    Ok(entry_threads)
}

/// Whether a public function builds or destroys its object, going by its name.
pub fn sets_up(name: &str) -> bool {
    let path = without_generics(name);
    let mut segments = path.rsplit("::");
    let function = segments.next().unwrap_or("");
    segments.next() == Some(function.trim_start_matches('~'))
        || function.split('_').any(|word| word == "init")
}

fn is_called(name: &str, wanted: &str) -> bool {
    crate::code::name_matches(wanted, name)
}

/// A name may be meant for another file of the scan, so only a near miss is an error.
fn check_spelling(
    wanted: &str,
    groups: &[Vec<String>],
    public: &[(SymbolId, String)],
) -> Result<(), InputError> {
    let depth = wanted.matches("::").count();
    let ungrouped = public
        .iter()
        .map(|function| &function.1[..])
        .filter(|name| !groups.iter().flatten().any(|w| is_called(name, w)));
    let mut endings = ungrouped
        .map(|name| name.rmatch_indices("::").nth(depth).map_or(name, |(at, _)| &name[at + 2..]));
    match endings.find(|ending| wanted.len() > 4 && strsim::osa_distance(ending, wanted) == 1) {
        Some(meant) => Err(InputError::new(format!(
            "`--one-thread` names `{wanted}`, which is no public function"
        ))
        .with_help(format!("did you mean `{meant}`?"))),
        None => Ok(()),
    }
}

fn is_own_function(module: &Module, id: SymbolId) -> bool {
    let symbol = &module.symbols[id];
    symbol.is_function && symbol.is_defined() && !module.units[symbol.unit].dependency
}

/// Whether the function was written in its unit's crate or library.
fn is_written_here(module: &Module, id: SymbolId) -> bool {
    let symbol = &module.symbols[id];
    if !is_own_function(module, id) || is_standard(module, id) {
        return false;
    }
    let (Some(node), Some(krate)) =
        (Node::of_symbol(module, id), module.units[symbol.unit].rust_crate())
    else {
        return true;
    };
    let outermost = node.chain("scope").filter(|scope| scope.is("DINamespace")).last();
    outermost.is_none_or(|root| root.field("name") == Some(krate))
}

/// The variables and aliases that a library offers to its callers.
pub fn exported_variables<'a>(module: &'a Module) -> impl Iterator<Item = SymbolId> + 'a {
    module.symbols.indices().filter(|&id| {
        let symbol = &module.symbols[id];
        matches!(symbol.linkage, Linkage::Strong | Linkage::Weak)
            && !(symbol.is_function || symbol.hidden || module.units[symbol.unit].dependency)
    })
}

fn public_functions(module: &Module) -> Result<Vec<SymbolId>, InputError> {
    let is_linked = |id: &SymbolId| {
        let symbol = &module.symbols[*id];
        symbol.offered || matches!(symbol.linkage, Linkage::Strong | Linkage::Weak)
    };
    let linked =
        module.symbols.indices().filter(is_linked).filter(|&id| is_written_here(module, id));
    let (hidden, mut public): (Vec<_>, Vec<_>) = linked.partition(|&id| module.symbols[id].hidden);
    let offered = module.symbols.indices().filter(|&id| module.symbols[id].offered);
    public.extend(offered.filter(|&id| module.symbols[id].is_function));
    // With `-fvisibility=hidden`, a static library has no other kind.
    if public.is_empty() {
        public.extend(
            hidden
                .into_iter()
                .filter(|&id| module.units[module.symbols[id].unit].rust_crate().is_none()),
        );
    }
    // An alias makes a static function callable too.
    let aliased = exported_variables(module).map(|id| module.resolve(id));
    public.extend(aliased.filter(|&id| is_written_here(module, id)));
    // So does a table of operations.
    for table in exported_variables(module) {
        let listed = module.initializer(table)?.into_iter().flat_map(|table| table.symbols());
        public.extend(listed.filter(|id| {
            module.symbols[*id].linkage == Linkage::Internal && is_written_here(module, *id)
        }));
    }
    public.order();
    public.dedup();
    Ok(public)
}
