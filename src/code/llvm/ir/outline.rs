//! Finds the definitions in each unit, and links them by name.

use std::cell::{OnceCell, RefCell};

use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use super::lexer::{Cursor, Parsed, Token, split_name};
use super::{Linkage, Module, Symbol, SymbolId, UnitId, UnitIndex};
use crate::code::llvm::{LoadedUnit, Unit};
use crate::source::InputError;

/// Statements that say nothing about what the code does.
const IGNORED: [&str; 6] = [";", "$", "^", "attributes ", "target ", "uselistorder"];

/// Bad IR may have a cycle of aliases.
const MAX_ALIAS_CHAIN: usize = 100;

/// The lines of a text, each with its number and the offset of its start.
fn numbered_lines(text: &str) -> impl Iterator<Item = (u32, usize, &str)> {
    let ends = memchr::memchr_iter(b'\n', text.as_bytes()).chain([text.len()]);
    let mut next = 0;
    ends.zip(1..).map(move |(end, number)| {
        let start = std::mem::replace(&mut next, end + 1);
        (number, start, text[start..end].trim_ascii())
    })
}

impl<'a> Module<'a> {
    pub fn link(units: &'a [LoadedUnit<'a>]) -> Result<Self, InputError> {
        let mut module = Self {
            units: IndexVec::new(),
            symbols: IndexVec::new(),
            exported: FxHashMap::default(),
        };
        for LoadedUnit { unit, text } in units {
            let id = module.units.push(UnitIndex {
                path: &unit.path,
                files: &unit.files,
                dependency: unit.dependency,
                source_name: "",
                has_debug_information: false,
                assembly: Vec::new(),
                metadata: FxHashMap::default(),
                symbols: FxHashMap::default(),
                types: FxHashMap::default(),
            });
            module.outline(id, text).map_err(|(line, why)| module.error(id, line, why))?;
        }
        for (id, loaded) in module.units.indices().zip(units) {
            module.choose_entry_points(id, loaded.unit);
        }
        module.shorten_aliases();
        Ok(module)
    }

    fn choose_entry_points(&mut self, id: UnitId, unit: &Unit) {
        let own = &self.units[id].symbols;
        for &symbol in unit.withheld.iter().filter_map(|name| own.get(name.as_str())) {
            if self.symbols[symbol].is_defined() {
                self.symbols[symbol].linkage = Linkage::Internal;
            }
        }
        for &symbol in unit.offered.iter().filter_map(|name| own.get(name.as_str())) {
            let symbol = &mut self.symbols[symbol];
            (symbol.offered, symbol.hidden) = (symbol.is_defined(), false);
        }
    }

    /// Points each alias of an alias at what both stand for.
    fn shorten_aliases(&mut self) {
        for id in self.symbols.indices() {
            let chain = std::iter::successors(Some(id), |&alias| self.symbols[alias].alias);
            self.symbols[id].alias = chain.skip(1).take(MAX_ALIAS_CHAIN).last();
        }
    }

    fn outline(&mut self, unit: UnitId, text: &'a str) -> Result<(), (u32, String)> {
        let mut aliases = Vec::new();
        let mut lines = numbered_lines(text);
        while let Some((number, start, line)) = lines.next() {
            let mut whole = line;
            if line.starts_with("define ") {
                let end = lines.find(|(_, _, line)| *line == "}" || line.starts_with("define "));
                let Some((_, end, "}")) = end else {
                    return Err((number, "this function has no closing `}`".to_owned()));
                };
                whole = &text[start..end];
            }
            self.statement(unit, number, line, whole, &mut aliases).map_err(|why| (number, why))?;
        }
        for (alias, target) in aliases {
            self.symbols[alias].alias = self.units[unit].symbols.get(target).copied();
        }
        Ok(())
    }

    fn statement(
        &mut self,
        unit: UnitId,
        number: u32,
        line: &'a str,
        whole: &'a str,
        aliases: &mut Vec<(SymbolId, &'a str)>,
    ) -> Parsed<()> {
        let index = &mut self.units[unit];
        if let Some(rest) = line.strip_prefix('!') {
            let (name, node) = rest.split_once(" = ").ok_or("this metadata has no value")?;
            if !node.ends_with([')', '}']) && !node.contains(';') {
                return Err("this metadata is cut short".to_owned());
            }
            index.has_debug_information |= name == "llvm.dbg.cu";
            index.metadata.extend(name.parse().map(|id| (id, node)));
        } else if let Some(rest) = line.strip_prefix('%') {
            let (name, rest) = split_name(rest)?;
            let (_, definition) = rest.split_once("type ").ok_or("expected a type definition")?;
            index.types.insert(name, (definition, RefCell::new(None)));
        } else if let Some(rest) = line.strip_prefix('@') {
            let (name, rest) = split_name(rest)?;
            let is_kind = |word: &&str| matches!(*word, "global" | "constant" | "alias" | "ifunc");
            let kind = rest.split(' ').find(is_kind).ok_or("expected a global variable")?;
            let flags = rest.split(' ').take_while(|word| !is_kind(word));
            let symbol =
                Symbol { constant: kind == "constant", ..symbol(name, unit, number, line, flags) };
            let id = self.define(symbol);
            // A weak alias may have lost to another unit's definition.
            if kind == "alias" && self.symbols[id].unit == unit {
                let target = Cursor::over(rest)?.rest().iter().find_map(|token| match token {
                    Token::Global(name) => Some(*name),
                    _ => None,
                });
                aliases.extend(target.map(|target| (id, target)));
            }
        } else if line.starts_with("define ") || line.starts_with("declare ") {
            let (flags, rest) = line.split_once('@').ok_or("this function has no name")?;
            let symbol = symbol(split_name(rest)?.0, unit, number, whole, flags.split(' '));
            self.define(Symbol { is_function: true, ..symbol });
        } else if let Some(rest) = line.strip_prefix("source_filename = ") {
            index.source_name = split_name(rest)?.0;
        } else if let Some(rest) = line.strip_prefix("module asm ") {
            index.assembly.push(split_name(rest)?.0);
        } else if let Some(rest) = line.strip_prefix("target triple = ") {
            let triple = split_name(rest)?.0;
            if !triple.starts_with("x86_64") && !triple.starts_with("amd64") {
                return Err(format!("this IR is for {triple:.60}; only x86-64 can be checked"));
            }
        } else if !line.is_empty() && !IGNORED.iter().any(|start| line.starts_with(start)) {
            return Err("this line is not LLVM IR".to_owned());
        }
        Ok(())
    }

    fn define(&mut self, mut symbol: Symbol<'a>) -> SymbolId {
        let (written, name, unit) = (symbol.name, name_in_source(symbol.name), symbol.unit);
        symbol.name = name;
        let id = match self.exported.get(name) {
            _ if symbol.linkage == Linkage::Internal => self.symbols.push(symbol),
            Some(&id) => {
                if symbol.linkage > self.symbols[id].linkage {
                    self.symbols[id] = symbol;
                }
                id
            }
            None => {
                self.exported.insert(name, self.symbols.next_idx());
                self.symbols.push(symbol)
            }
        };
        self.units[unit].symbols.insert(written, id);
        id
    }
}

/// Apple's headers give functions the assembler's names, as in `\01_sem_wait$UNIX2003`.
fn name_in_source(name: &str) -> &str {
    let Some(label) = name.strip_prefix("\\01") else { return name };
    label.strip_prefix('_').map_or(label, |name| name.split('$').next().unwrap_or(name))
}

fn symbol<'a>(
    name: &'a str,
    unit: UnitId,
    line: u32,
    text: &'a str,
    flags: impl Iterator<Item = &'a str>,
) -> Symbol<'a> {
    let mut symbol = Symbol {
        name,
        unit,
        line,
        text,
        linkage: Linkage::Strong,
        hidden: false,
        offered: false,
        is_function: false,
        thread_local: false,
        constant: false,
        alias: None,
        body: OnceCell::new(),
    };
    for flag in flags {
        match flag {
            "declare" | "external" | "extern_weak" => symbol.linkage = Linkage::Declared,
            "private" | "internal" | "appending" => symbol.linkage = Linkage::Internal,
            "linkonce" | "linkonce_odr" | "available_externally" => {
                symbol.linkage = Linkage::Inline
            }
            "weak" | "weak_odr" | "common" => symbol.linkage = Linkage::Weak,
            "hidden" => symbol.hidden = true,
            _ => symbol.thread_local |= flag.starts_with("thread_local"),
        }
    }
    symbol
}
