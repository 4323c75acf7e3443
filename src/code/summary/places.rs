//! Turns points into places in the user's source.

use std::cell::RefCell;
use std::path::PathBuf;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::facts::{PositionId, TextId};
use super::flow::Flow;
use super::graph::{Event, Kind, SiteId};
use super::link::{SymbolId, UnitId};
use super::results::{Call, Place};
use super::rules::PointId;
use super::threads::EntryPoint;
use super::world::World;
use crate::code::llvm::names::demangle;

pub struct Places<'a> {
    world: &'a World<'a, 'a>,
    flow: &'a Flow<'a>,
    entries: &'a [EntryPoint],
    paths: RefCell<FxHashMap<(UnitId, TextId), Arc<PathBuf>>>,
    functions: RefCell<FxHashMap<(UnitId, TextId), Arc<str>>>,
}

impl<'a> Places<'a> {
    pub fn new(world: &'a World<'a, 'a>, flow: &'a Flow<'a>, entries: &'a [EntryPoint]) -> Self {
        Self { world, flow, entries, paths: RefCell::default(), functions: RefCell::default() }
    }

    fn path(&self, unit: UnitId, file: TextId) -> Arc<PathBuf> {
        let make = || Arc::new(self.world.code.text(unit, file).into());
        Arc::clone(self.paths.borrow_mut().entry((unit, file)).or_insert_with(make))
    }

    /// Innermost first.
    fn calls(&self, unit: UnitId, position: Option<PositionId>) -> impl Iterator<Item = Call> {
        self.world.code.frames(unit, position).map(move |position| {
            let name = || demangle(self.world.code.text(unit, position.function)).into();
            Call {
                path: self.path(unit, position.line.file),
                line: position.line.number,
                column: position.column,
                function: Arc::clone(
                    self.functions
                        .borrow_mut()
                        .entry((unit, position.function))
                        .or_insert_with(name),
                ),
            }
        })
    }

    pub fn of_site(&self, site: SiteId) -> Vec<Call> {
        let sites: Vec<_> = self.world.sites.chain(site).collect();
        sites.iter().rev().flat_map(|site| self.calls(site.unit, site.at.position)).collect()
    }

    /// Where a function starts. Code without any source stands at the top of its unit.
    pub fn of_function(&self, function: SymbolId) -> Call {
        let (code, unit) = (self.world.code, self.world.code.unit_of(function));
        self.calls(unit, code.symbol(function).position)
            .next()
            .unwrap_or_else(|| Call { function: code.name(function).into(), ..self.top_of(unit) })
    }

    pub fn top_of(&self, unit: UnitId) -> Call {
        let path = Arc::new(self.world.code.units[unit].0.path.clone());
        Call { path, line: 1, column: 0, function: "".into() }
    }

    pub fn entry_point(&self, point: PointId) -> &'a EntryPoint {
        &self.entries[self.flow.frame(point).entry_point]
    }

    /// `points` are calls, outermost first, and then an access or a barrier.
    pub fn place(&self, points: &[PointId]) -> Place {
        let (flow, cells) = (self.flow, &self.world.cells);
        let sites = points.iter().rev().filter_map(|&point| site_of(flow.event(point)));
        let mut stack: Vec<_> = sites.flat_map(|site| self.of_site(site)).collect();
        let root = self.entry_point(points[0]).function;
        if stack.is_empty() {
            stack.push(self.of_function(root));
        }
        let event = flow.event(points[points.len() - 1]);
        let access = event.access();
        let cell = access.and_then(|access| {
            let named = access.cells.iter().find(|&&cell| cells[cell].is_named());
            named.or(access.cells.first()).map(|&cell| &cells[cell])
        });
        Place {
            wrappers: access.map_or(0, |access| access.wrappers).min(stack.len() - 1),
            stack,
            cell: cell.map(|cell| cell.name.clone()),
            declaration: cell
                .and_then(|cell| cell.declaration)
                .map(|(unit, line)| (self.path(unit, line.file), line.number)),
            ordering: match event {
                Event::Fence { ordering, .. } => Some(*ordering),
                _ => {
                    access.filter(|access| access.kind != Kind::Guess).map(|access| access.ordering)
                }
            },
            stores: access.is_some_and(|access| access.kind.stores()),
            thread: self.world.code.path(root).into(),
        }
    }
}

pub fn site_of(event: &Event) -> Option<SiteId> {
    match event {
        Event::Access(access) => Some(access.site),
        Event::Fence { site, .. } | Event::Unmodelled { site, .. } => Some(*site),
        Event::Call(call) => call.site,
        _ => None,
    }
}
