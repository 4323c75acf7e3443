//! Turns places in inlined IR into positions in the user's source.

use std::path::PathBuf;

use rustc_hash::FxHashMap;

use crate::code::inline::graph::{Graph, Site};
use crate::code::llvm::debug::{Node, is_standard, is_standard_file};
use crate::code::llvm::ir::{Module, Position, SymbolId};
use crate::code::llvm::names::demangle;
use crate::program::{Frame, Program};
use crate::source::{FileId, Span};

pub struct Origins<'a, 'm> {
    module: &'m Module<'m>,
    graph: &'a Graph<'m>,
    files: FxHashMap<PathBuf, FileId>,
    /// The frames at one instruction, which has several if the compiler inlined it.
    frames: FxHashMap<(SymbolId, Position), Vec<Frame>>,
}

impl<'a, 'm> Origins<'a, 'm> {
    pub fn new(module: &'m Module<'m>, graph: &'a Graph<'m>, program: &Program) -> Self {
        let files = program.files.iter_enumerated().map(|(id, path)| (path.clone(), id)).collect();
        Self { module, graph, files, frames: FxHashMap::default() }
    }

    /// Up to `wanted` frames outside the standard library, innermost first.
    pub fn stack(&mut self, program: &mut Program, site: Site, wanted: usize) -> Vec<Frame> {
        let (graph, mut stack) = (self.graph, Vec::new());
        for site in std::iter::successors(Some(site), |site| graph.calls[site.call].caller) {
            let key = (graph.calls[site.call].function, site.position);
            if !self.frames.contains_key(&key) {
                let frames = self.frames_at(program, key.0, key.1);
                self.frames.insert(key, frames);
            }
            stack.extend(&self.frames[&key]);
            if stack.len() >= wanted {
                break;
            }
        }
        stack
    }

    fn frames_at(
        &mut self,
        program: &mut Program,
        function: SymbolId,
        position: Position,
    ) -> Vec<Frame> {
        let (module, symbol) = (self.module, &self.module.symbols[function]);
        let location = position.debug.and_then(|id| Node::new(module, symbol.unit, id));
        let Some(location) = location.or_else(|| Node::of_symbol(module, function)) else {
            // Without debug information, the IR is the source. Generated code has none either.
            if is_standard(module, function) || module.units[symbol.unit].has_debug_information {
                return Vec::new();
            }
            let file = self.file(program, module.units[symbol.unit].path.to_owned());
            return vec![Frame {
                span: Span::at(file, position.line, 0),
                function: program.intern(&demangle(symbol.name)),
            }];
        };
        let frame = |location: Node| {
            let path = location.file().filter(|path| !is_standard_file(path))?;
            let subprogram = location.subprogram()?;
            let line = location
                .number("line")
                .filter(|&line| line > 0)
                .or_else(|| subprogram.number("line"));
            let span = Span::at(
                self.file(program, path),
                line.unwrap_or(0),
                location.number("column").unwrap_or(0),
            );
            Some(Frame { span, function: program.intern(&subprogram.function_name()?) })
        };
        location.chain("inlinedAt").filter_map(frame).collect()
    }

    fn file(&mut self, program: &mut Program, path: PathBuf) -> FileId {
        *self.files.entry(path).or_insert_with_key(|path| program.files.push(path.clone()))
    }
}
