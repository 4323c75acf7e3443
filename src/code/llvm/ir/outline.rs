//! Finds the definitions in each unit, and links them by name.

use std::cell::{OnceCell, RefCell};

use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use super::lexer::{Cursor, Parsed, Token, split_name};
use super::{Linkage, Module, Symbol, SymbolId, UnitId, UnitIndex};
use crate::code::llvm::Unit;
use crate::source::InputError;

/// Statements that say nothing about what the code does.
const IGNORED: [&str; 7] = [";", "$", "^", "attributes ", "target ", "module asm", "uselistorder"];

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
    pub fn link(units: &'a [Unit]) -> Result<Self, InputError> {
        let mut module = Self {
            units: IndexVec::new(),
            symbols: IndexVec::new(),
            exported: FxHashMap::default(),
        };
        for unit in units {
            let id = module.units.push(UnitIndex {
                path: &unit.ir.path,
                dependency: unit.dependency,
                source_name: "",
                has_debug_information: false,
                metadata: FxHashMap::default(),
                symbols: FxHashMap::default(),
                types: FxHashMap::default(),
            });
            module.outline(id, &unit.ir.text).map_err(|(line, why)| module.error(id, line, why))?;
        }
        Ok(module)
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
            if kind == "alias" {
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

    fn define(&mut self, symbol: Symbol<'a>) -> SymbolId {
        let (name, unit) = (symbol.name, symbol.unit);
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
        self.units[unit].symbols.insert(name, id);
        id
    }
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
