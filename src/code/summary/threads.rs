//! The functions that threads start in, and how many threads run each.

use rustc_hash::FxHashSet;

use super::cells::{Cells, TypeRef};
use super::facts::{Form, RecordOrigin};
use super::link::{Code, SymbolId};
use super::reach::Reach;
use super::rules::ThreadId;
use crate::code::{Options, name_matches};
use crate::source::InputError;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Threads {
    One(ThreadId),
    Many,
}

#[derive(Clone, Debug)]
pub struct EntryPoint {
    pub function: SymbolId,
    pub threads: Threads,
    /// Callers outside can name it.
    pub is_public: bool,
    /// The parameters that lead to objects which are not `Sync`.
    pub exclusive: Vec<usize>,
}

impl Threads {
    pub fn join(self, other: Self) -> Self {
        if self == other { self } else { Self::Many }
    }
}

pub fn entry_points<'u>(
    code: &Code<'u>,
    reach: &Reach,
    cells: &Cells<'_, 'u>,
    options: &Options,
) -> Result<Vec<EntryPoint>, InputError> {
    // Another process that runs the same code can meet this one in mapped memory.
    let first =
        if reach.maps_shared_memory { Threads::Many } else { Threads::One(ThreadId::new(0)) };
    let entry = |threads, is_public| {
        move |function| EntryPoint { function, threads, is_public, exclusive: Vec::new() }
    };
    let mut entries: Vec<_> =
        reach.startup.iter().copied().chain(reach.main).map(entry(first, false)).collect();

    let names: Vec<_> = match options.one_thread.is_empty() {
        true => Vec::new(),
        false => reach.public.iter().map(|&function| code.path(function)).collect(),
    };
    if reach.is_library() {
        check_spelling(&options.one_thread, &names)?;
    }
    let (not_sync, mut grouped) = (not_sync(code, cells), FxHashSet::default());
    for (index, &function) in reach.public.iter().enumerate() {
        let is_named =
            |group: &&Vec<String>| group.iter().any(|pattern| name_matches(pattern, &names[index]));
        let groups = (1..).zip(&options.one_thread).filter(|(_, group)| is_named(group));
        let threads =
            groups.map(|(number, _)| Threads::One(ThreadId::new(number))).reduce(Threads::join);
        grouped.extend(threads.map(|_| function));
        let parameters =
            code.body(function).into_iter().flat_map(|body| &body.parameters).enumerate();
        let exclusive = parameters.filter_map(|(index, parameter)| {
            let name = cells.record_name(TypeRef(code.unit_of(function), parameter.pointee?))?;
            not_sync.contains(name).then_some(index)
        });
        let threads = threads.unwrap_or(Threads::Many);
        entries
            .push(EntryPoint { exclusive: exclusive.collect(), ..entry(threads, true)(function) });
    }

    let runs_anything = reach.is_library() || reach.calls_unseen || reach.starts_any;
    let taken = reach.taken.keys().filter(|&id| code.body(*id).is_some() && !grouped.contains(id));
    let taken = taken.copied().filter(|id| !reach.startup.contains(id));
    if runs_anything || reach.has_handlers && reach.starts_threads {
        entries
            .extend(taken.chain(reach.coroutines.iter().copied()).map(entry(Threads::Many, false)));
    } else if reach.has_handlers {
        entries.extend(taken.map(entry(first, false)));
    } else {
        let started = reach.started.iter().copied().filter(|&id| code.body(id).is_some());
        entries.extend(started.map(entry(Threads::Many, false)));
    }
    Ok(entries)
}

/// The Rust types that only one thread can have a reference to. One that a type which is `Sync`
/// holds or points to may still be shared through that.
fn not_sync<'u>(code: &Code<'u>, cells: &Cells<'_, 'u>) -> FxHashSet<&'u str> {
    let listed = code.units.iter().flat_map(|(unit, _)| unit.not_sync.iter());
    let mut names: FxHashSet<_> = listed.map(String::as_str).collect();
    let mut shared = FxHashSet::default();
    for (unit, (_, facts)) in code.units.iter_enumerated().filter(|_| !names.is_empty()) {
        for (id, ty) in facts.types.0.iter_enumerated() {
            let Form::Record(record) = &ty.form else { continue };
            let name = code.text(unit, record.name);
            if record.origin == RecordOrigin::User
                && !names.contains(name)
                && !name.contains(['{', '('])
            {
                shared.extend(cells.records_within(TypeRef(unit, id), true));
            }
        }
    }
    names.retain(|name| !shared.contains(name));
    names
}

/// A name may be meant for another file of the scan, so only a near miss is an error.
fn check_spelling(groups: &[Vec<String>], public: &[String]) -> Result<(), InputError> {
    let is_grouped =
        |name: &&String| groups.iter().flatten().any(|pattern| name_matches(pattern, name));
    let unmatched =
        groups.iter().flatten().filter(|it| !public.iter().any(|name| name_matches(it, name)));
    for wanted in unmatched.filter(|wanted| wanted.len() > 4) {
        let depth = wanted.matches("::").count();
        let mut endings = public.iter().filter(|name| !is_grouped(name)).map(|name| {
            name.rmatch_indices("::").nth(depth).map_or(&name[..], |(at, _)| &name[at + 2..])
        });
        if let Some(meant) = endings.find(|ending| strsim::osa_distance(ending, wanted) == 1) {
            let error = InputError::new(format!(
                "`--one-thread` names `{wanted}`, which is no public function"
            ));
            return Err(error.with_help(format!("did you mean `{meant}`?")));
        }
    }
    Ok(())
}
