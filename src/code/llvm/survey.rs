//! What has to be known of one unit before programs are made of it: its symbols, and the source
//! files, functions and lines that it came from.

use std::path::PathBuf;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::Unit;
use super::debug::Node;
use super::ir::{Linkage, Module, Symbol};
use crate::sorted::{Sort, VecMap, VecSet};
use crate::source::InputError;

impl Unit {
    /// Reads this unit alone. Its text is dropped afterwards.
    pub fn read<R>(&self, reader: impl FnOnce(&Module) -> R) -> Result<R, InputError> {
        let loaded = [self.load()?];
        Ok(reader(&Module::link(&loaded)?))
    }
}

/// What a unit offers to others and wants from them.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Symbols {
    /// Those that no other unit of a program may define.
    pub strong: Vec<String>,
    /// Those that a strong definition replaces.
    pub weak: Vec<String>,
    /// The weak functions that call, fence or may race, as opposed to mere dummies.
    pub weak_with_effects: Vec<String>,
    /// Those of which each unit has its own copy, all alike.
    pub inline: Vec<String>,
    pub needed: Vec<String>,
    /// The names of its structs, classes and unions.
    pub types: Vec<String>,
    pub has_constructors: bool,
}

impl Symbols {
    pub fn of(module: &Module) -> Self {
        let mut symbols = Self::default();
        for (id, symbol) in module.symbols.iter_enumerated() {
            symbols.has_constructors |= symbol.name == "llvm.global_ctors";
            let list = match symbol.linkage {
                Linkage::Internal => continue,
                Linkage::Declared => &mut symbols.needed,
                Linkage::Inline if symbol.is_defined_elsewhere() => &mut symbols.needed,
                Linkage::Inline => &mut symbols.inline,
                Linkage::Weak if symbol.is_same_everywhere() => &mut symbols.inline,
                Linkage::Weak => {
                    if has_effects(&module.symbols[module.resolve(id)]) {
                        symbols.weak_with_effects.push(symbol.name.to_owned());
                    }
                    &mut symbols.weak
                }
                Linkage::Strong => &mut symbols.strong,
            };
            list.push(symbol.name.to_owned());
        }
        symbols.types.extend(module.units.iter().flat_map(|it| it.type_names()).map(String::from));
        symbols.types.order();
        symbols
    }

    /// The strong ones come first.
    pub fn defined(&self) -> impl Iterator<Item = &str> {
        self.strong.iter().chain(&self.weak).chain(&self.inline).map(String::as_str)
    }

    pub fn has_main(&self) -> bool {
        self.strong.iter().chain(&self.weak).any(|name| name == "main")
    }
}

fn has_effects(function: &Symbol) -> bool {
    let is_effect = |word| {
        matches!(
            word,
            "call" | "invoke" | "fence" | "atomic" | "volatile" | "atomicrmw" | "cmpxchg"
        )
    };
    let mut lines = function.text().lines().skip(1).filter(|line| !line.contains("@llvm.dbg."));
    lines.any(|line| line.split(' ').any(is_effect))
}

/// A function of the source that a unit has code for, inlined or not.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Function {
    /// For [`Unit::offered`] and [`Unit::withheld`]. Empty if all its code is inlined.
    pub symbol: String,
    /// Without generic arguments.
    pub name: String,
    /// The node of the type or namespace that it is in.
    pub scope: Option<u32>,
    /// The outermost one, which in Rust is the crate.
    pub namespace: String,
    pub path: PathBuf,
    pub line: u32,
}

/// The nodes of one kind, in order.
fn nodes<'m>(module: &'m Module<'m>, kind: &str) -> Vec<(u32, Node<'m>)> {
    let mut nodes = Vec::new();
    for (unit, index) in module.units.iter_enumerated() {
        let all = index.metadata.keys().filter_map(|&id| Some((id, Node::new(module, unit, id)?)));
        nodes.extend(all.filter(|(_, node)| node.is(kind)));
    }
    nodes.order_by_key(|&(id, _)| id);
    nodes
}

/// The path of each `DIFile` node, in a module of one unit.
pub fn source_files(module: &Module) -> VecMap<u32, PathBuf> {
    nodes(module, "DIFile").into_iter().filter_map(|(id, file)| Some((id, file.path()?))).collect()
}

/// The functions of a module of one unit.
pub fn functions(module: &Module) -> Vec<Function> {
    let symbols: FxHashMap<_, _> = (module.symbols.iter())
        .filter(|symbol| symbol.is_function && symbol.is_defined())
        .filter_map(|symbol| Some((symbol.debug_node()?, symbol.name)))
        .collect();
    let function = |(id, node): (u32, Node)| {
        node.field("spFlags").filter(|flags| flags.contains("DISPFlagDefinition"))?;
        let is_named_scope = |scope: &Node| scope.is("DINamespace") || scope.is("DICompositeType");
        let outermost = node.chain("scope").skip(1).take_while(is_named_scope).last();
        Some(Function {
            symbol: symbols.get(&id).copied().unwrap_or_default().to_owned(),
            name: node.field("name")?.split('<').next()?.to_owned(),
            scope: node.field("scope").and_then(|scope| scope.strip_prefix('!')?.parse().ok()),
            namespace: outermost.unwrap_or(node).field("name").unwrap_or_default().to_owned(),
            path: node.file()?,
            line: node.number("line").unwrap_or(0),
        })
    };
    nodes(module, "DISubprogram").into_iter().filter_map(function).collect()
}

/// For each source file of a module of one unit, the lines that some instruction came from.
pub fn lines_with_code(module: &Module) -> VecMap<PathBuf, VecSet<u32>> {
    let mut by_scope = FxHashMap::<_, (Node, Vec<u32>)>::default();
    for (_, location) in nodes(module, "DILocation") {
        let entry = by_scope.entry(location.field("scope")).or_insert((location, Vec::new()));
        entry.1.extend(location.number::<u32>("line"));
    }
    let mut lines = VecMap::<_, Vec<_>>::new();
    for (location, numbers) in by_scope.into_values() {
        if let Some(file) = location.file() {
            lines.entry(file).or_default().extend(numbers);
        }
    }
    lines.into_iter().map(|(file, numbers)| (file, numbers.into())).collect()
}

#[cfg(test)]
mod tests {
    use std::path::Path;
    use std::sync::Arc;

    use super::*;
    use crate::code::llvm::IrText;

    const MODULE: &str = r#"%struct.slot = type { i32 }
@shared = dso_local global i32 0
@other = external global i32
@.str = private constant [2 x i8] c"@\00"
define internal void @helper() #0 !dbg !2 {
}
define linkonce_odr void @"in line"() comdat {
}
define dso_local i32 @main() {
}
declare !dbg !9 void @"\01_wanted$UNIX2003"(i8*)
!1 = !DIFile(filename: "caf\C3\A9.c", directory: "/src", checksumkind: CSK_MD5)
!2 = distinct !DISubprogram(name: "helper<int>", file: !1, line: 7, scopeLine: 8, spFlags: DISPFlagLocalToUnit | DISPFlagDefinition)
"#;

    fn unit() -> Unit {
        Unit::new("a.c", IrText::in_memory(MODULE.to_owned()))
    }

    #[test]
    fn symbols_are_sorted_by_linkage() {
        let symbols = unit().read(Symbols::of).unwrap();
        assert_eq!(symbols.strong, ["shared", "main"]);
        assert_eq!(symbols.inline, ["in line"]);
        assert_eq!(symbols.needed, ["other", "wanted"]);
        assert_eq!(symbols.types, ["struct.slot"]);
    }

    #[test]
    fn functions_lie_in_renamed_files() {
        let mut unit = unit();
        let renamed = |(node, path): (u32, PathBuf)| {
            (node, Path::new("a\"\\b").join(path.file_name().unwrap()))
        };
        unit.files = Arc::new(unit.read(source_files).unwrap().into_iter().map(renamed).collect());
        let function = &unit.read(functions).unwrap()[0];
        assert_eq!((&*function.symbol, &*function.name, function.line), ("helper", "helper", 7));
        assert_eq!(function.path, Path::new("a\"\\b/café.c"));
    }

    #[test]
    fn the_unit_says_what_is_public() {
        let only = |name: &str| Arc::new(vec![name.to_owned()].into());
        let unit = Unit { offered: only("helper"), withheld: only("main"), ..unit() };
        let public = |module: &Module| {
            let public = module.symbols.iter().filter(|it| it.is_function && it.is_public());
            public.map(|it| it.name.to_owned()).collect::<Vec<_>>()
        };
        assert_eq!(unit.read(public).unwrap(), ["helper"]);
    }
}
