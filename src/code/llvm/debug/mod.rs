//! Debug information: source positions, names, and the layout of the user's types.

mod layout;
mod standard;

use std::path::{Path, PathBuf};

pub use layout::{Field, LayoutId, Layouts, Segment};
pub use standard::is_standard_file;

use super::ir::{Module, SymbolId, UnitId, unescape_text};
use super::names::{demangle, is_standard_name};

/// Chains of scopes, typedefs and inlined calls are cut off here, since bad IR may have cycles.
const MAX_CHAIN: usize = 200;

/// A metadata node.
#[derive(Clone, Copy)]
pub struct Node<'m> {
    module: &'m Module<'m>,
    unit: UnitId,
    id: u32,
    text: &'m str,
}

impl<'m> Node<'m> {
    pub fn new(module: &'m Module<'m>, unit: UnitId, id: u32) -> Option<Self> {
        Some(Self { module, unit, id, text: module.units[unit].metadata.get(&id)? })
    }

    pub fn of_symbol(module: &'m Module<'m>, symbol: SymbolId) -> Option<Self> {
        let symbol = &module.symbols[symbol];
        let node = Self::new(module, symbol.unit, symbol.debug_node()?)?;
        Some(node.child("var").unwrap_or(node))
    }

    pub fn id(self) -> u32 {
        self.id
    }

    pub fn is(self, kind: &str) -> bool {
        let text = self.text.strip_prefix("distinct ").unwrap_or(self.text);
        text.strip_prefix('!')
            .and_then(|text| text.strip_prefix(kind))
            .is_some_and(|r| r.starts_with('('))
    }

    /// The value of `name: value`, without quotes.
    pub fn field(self, name: &str) -> Option<&'m str> {
        let mut rest = self.text.split_once('(')?.1;
        loop {
            let (key, value) = rest.split_once(':')?;
            let value = value.trim_ascii_start();
            let (value, after) = match value.strip_prefix('"') {
                Some(quoted) => quoted.split_once('"')?,
                None => value.split_at(value.find([',', ')'])?),
            };
            if key.trim_start_matches([',', ' ']) == name {
                return Some(value);
            }
            rest = after;
        }
    }

    pub fn number<T: std::str::FromStr>(self, name: &str) -> Option<T> {
        self.field(name)?.parse().ok()
    }

    pub fn child(self, name: &str) -> Option<Self> {
        self.follow(self.field(name)?)
    }

    fn follow(self, reference: &str) -> Option<Self> {
        Self::new(self.module, self.unit, reference.trim().strip_prefix('!')?.parse().ok()?)
    }

    /// The nodes of the list in a field.
    pub fn list(self, name: &str) -> impl Iterator<Item = Self> {
        let items = self.child(name).and_then(|list| list.text.split_once('{'));
        let items = items.map_or("", |(_, items)| items.trim_end_matches('}'));
        items.split(',').filter_map(move |item| self.follow(item))
    }

    /// `None` also if the list starts with `null`.
    pub fn first_of_list(self, name: &str) -> Option<Self> {
        self.follow(self.child(name)?.text.split_once('{')?.1.split([',', '}']).next()?)
    }

    /// This node, then those that `field` leads to in turn.
    pub fn chain(self, field: &'static str) -> impl Iterator<Item = Self> {
        std::iter::successors(Some(self), move |node| node.child(field)).take(MAX_CHAIN)
    }

    /// The function that a location or scope lies in.
    pub fn subprogram(self) -> Option<Self> {
        self.chain("scope").find(|scope| scope.is("DISubprogram"))
    }

    /// The file that a location or scope lies in.
    pub fn file(self) -> Option<PathBuf> {
        self.chain("scope").find_map(|scope| scope.child("file"))?.path()
    }

    /// The name under which reports show a `DIFile`.
    pub fn path(self) -> Option<PathBuf> {
        if let Some(renamed) = self.module.units[self.unit].files.get(&self.id) {
            return Some(renamed.clone());
        }
        let folder = unescape_text(self.field("directory").unwrap_or(""));
        Some(Path::new(&folder).join(unescape_text(self.field("filename")?)))
    }

    /// The name of a function, with its classes or modules.
    pub fn function_name(self) -> Option<String> {
        Some(demangle(&unescape_text(self.field("linkageName").or_else(|| self.field("name"))?)))
    }
}

/// Whether a function comes from the standard library of C++ or Rust.
pub fn is_standard(module: &Module, function: SymbolId) -> bool {
    match Node::of_symbol(module, function).and_then(Node::file) {
        Some(file) => {
            is_standard_file(&file) && file != module.units[module.symbols[function].unit].path
        }
        None => is_standard_name(&demangle(module.symbols[function].name)),
    }
}
