//! The little that has to be known of a module's text before it is parsed: its symbols, and which
//! source files and functions it came from.

use std::fmt::Write;
use std::path::{Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};

use crate::code::llvm::ir::unescape_text;

/// What a module offers to others and wants from them.
#[derive(Debug, Default)]
pub struct Symbols<'a> {
    /// Those that no other module of a program may define.
    pub strong: Vec<&'a str>,
    pub weak: Vec<&'a str>,
    pub needed: Vec<&'a str>,
    /// The names of its structs, classes and unions.
    pub types: Vec<&'a str>,
}

impl<'a> Symbols<'a> {
    pub fn of(ir: &'a str) -> Self {
        let mut symbols = Self::default();
        for line in ir.lines() {
            let (name, attributes) = if let Some(rest) = line.strip_prefix('@') {
                (name_at(rest), rest.split_once(" = ").map_or("", |(_, after)| after))
            } else if line.starts_with("define ") || line.starts_with("declare ") {
                let Some((before, rest)) = line.split_once('@') else { continue };
                (name_at(rest), before.trim_start_matches("define "))
            } else {
                symbols.types.extend(line.strip_prefix('%').map(name_at));
                continue;
            };
            match attributes.split(' ').next().unwrap_or_default() {
                "private" | "internal" | "appending" => {}
                "declare" | "external" | "extern_weak" | "available_externally" => {
                    symbols.needed.push(name);
                }
                "weak" | "weak_odr" | "linkonce" | "linkonce_odr" | "common" => {
                    symbols.weak.push(name);
                }
                _ => symbols.strong.push(name),
            }
        }
        symbols
    }

    pub fn defined(&self) -> impl Iterator<Item = &'a str> {
        self.strong.iter().chain(&self.weak).copied()
    }

    pub fn has_main(&self) -> bool {
        self.defined().any(|name| name == "main")
    }
}

/// Whether other modules can call into this one, or it has static functions that something uses.
pub fn has_entry_points(ir: &str) -> bool {
    let is_incidental = |line: &str| {
        line.starts_with("define linkonce_odr ")
            || line.starts_with("define available_externally ")
            || line.contains(" @__cxx_global_")
            || line.contains(" @_GLOBAL__sub_I_")
            || line.contains(" @_ZStL")
    };
    ir.lines().any(|line| line.starts_with("define ") && !is_incidental(line))
}

/// The identifier, quoted or not, at the start of the text.
fn name_at(text: &str) -> &str {
    match text.strip_prefix('"') {
        Some(quoted) => quoted.split('"').next(),
        None => text.split(|c: char| !c.is_ascii_alphanumeric() && !"-$._".contains(c)).next(),
    }
    .unwrap_or_default()
}

/// The value of a field of a metadata node, without its quotes.
fn field<'a>(node: &'a str, name: &str) -> Option<&'a str> {
    let labels = node.match_indices(name).map(|(at, _)| node.split_at(at));
    let value = labels
        .filter(|(before, _)| before.ends_with(['(', ' ']))
        .find_map(|(_, label)| label[name.len()..].strip_prefix(": "))?;
    match value.strip_prefix('"') {
        Some(quoted) => quoted.split('"').next(),
        None => value.split([',', ')']).next(),
    }
}

/// The number and the rest of a line that defines a metadata node of this kind.
fn node<'a>(line: &'a str, kind: &str) -> Option<(&'a str, &'a str)> {
    let (id, value) = line.starts_with('!').then(|| line.split_once(" = "))??;
    Some((id, value.trim_start_matches("distinct ").strip_prefix(kind)?))
}

fn file_path(fields: &str) -> Option<PathBuf> {
    let folder = unescape_text(field(fields, "directory")?);
    Some(Path::new(&folder).join(unescape_text(field(fields, "filename")?)))
}

fn escape(path: &Path) -> String {
    let mut text = String::new();
    for byte in path.to_string_lossy().bytes() {
        if (b' '..=b'~').contains(&byte) && !b"\"\\".contains(&byte) {
            text.push(byte.into());
        } else {
            let _ = write!(text, "\\{byte:02X}");
        }
    }
    text
}

/// The IR with the lines for which `change` has a replacement replaced.
fn map_lines(ir: &str, mut change: impl FnMut(&str) -> Option<String>) -> String {
    let mut changed = String::with_capacity(ir.len());
    for line in ir.lines() {
        changed.push_str(change(line).as_deref().unwrap_or(line));
        changed.push('\n');
    }
    changed
}

/// Renames the source files in the debug information.
pub fn rename_files(ir: &str, rename: impl Fn(&Path) -> PathBuf) -> String {
    map_lines(ir, |line| {
        let (id, fields) = node(line, "!DIFile")?;
        let name = escape(&rename(&file_path(fields)?));
        Some(format!("{id} = !DIFile(filename: \"{name}\", directory: \"\")"))
    })
}

/// A function of the source that the module has code for, inlined or not.
pub struct Function<'a> {
    /// Its metadata node.
    pub id: &'a str,
    /// Without generic arguments.
    pub name: &'a str,
    /// The node of the type or namespace that it is in.
    pub scope: &'a str,
    /// The outermost one, which in Rust is the crate.
    pub namespace: &'a str,
    pub path: PathBuf,
    pub line: u32,
}

fn files(ir: &str) -> FxHashMap<&str, PathBuf> {
    (ir.lines().filter_map(|line| node(line, "!DIFile")))
        .filter_map(|(id, fields)| Some((id, file_path(fields)?)))
        .collect()
}

/// For each source file, the lines that some instruction of the modules came from.
pub fn lines_with_code(modules: &[&str]) -> FxHashMap<PathBuf, FxHashSet<u32>> {
    let mut lines = FxHashMap::<_, FxHashSet<_>>::default();
    for ir in modules {
        let file_of: FxHashMap<_, _> = (ir.lines().filter_map(|line| node(line, "!DI")))
            .filter_map(|(id, fields)| Some((id, field(fields, "file")?)))
            .collect();
        let mut by_file = FxHashMap::<_, Vec<u32>>::default();
        for (_, fields) in ir.lines().filter_map(|line| node(line, "!DILocation")) {
            if let Some(file) = field(fields, "scope").and_then(|scope| file_of.get(scope)) {
                let line = field(fields, "line").and_then(|line| line.parse::<u32>().ok());
                by_file.entry(*file).or_default().extend(line);
            }
        }
        for (id, path) in files(ir) {
            lines.entry(path).or_default().extend(by_file.remove(id).unwrap_or_default());
        }
    }
    lines
}

pub fn functions(ir: &str) -> Vec<Function<'_>> {
    let files = files(ir);
    let scopes: FxHashMap<_, _> = (ir.lines())
        .filter_map(|line| node(line, "!DINamespace").or_else(|| node(line, "!DICompositeType")))
        .collect();
    let outermost = |fields| {
        let parent = |&fields: &&str| scopes.get(field(fields, "scope")?).copied();
        field(std::iter::successors(Some(fields), parent).take(scopes.len() + 1).last()?, "name")
    };
    (ir.lines().filter_map(|line| node(line, "!DISubprogram")))
        .filter(|(_, fields)| fields.contains("DISPFlagDefinition"))
        .filter_map(|(id, fields)| {
            Some(Function {
                id,
                name: field(fields, "name")?.split('<').next()?,
                scope: field(fields, "scope").unwrap_or_default(),
                namespace: outermost(fields)?,
                path: files.get(field(fields, "file")?)?.clone(),
                line: field(fields, "line").and_then(|line| line.parse().ok()).unwrap_or(0),
            })
        })
        .collect()
}

/// The name of the crate that rustc wrote this module for.
pub fn crate_name(ir: &str) -> Option<&str> {
    let name = ir.lines().find_map(|line| line.strip_prefix("source_filename = \""))?;
    name.split('.').next()
}

/// Makes the functions with these metadata nodes public, and so entry points of a library.
pub fn export(ir: &str, ids: &FxHashSet<&str>) -> String {
    set_linkage(ir, ids, "")
}

/// Makes the functions with these metadata nodes private to the module.
pub fn conceal(ir: &str, ids: &FxHashSet<&str>) -> String {
    set_linkage(ir, ids, "internal ")
}

fn set_linkage(ir: &str, ids: &FxHashSet<&str>, linkage: &str) -> String {
    map_lines(ir, |line| {
        let mut rest = line.strip_prefix("define ")?;
        let id = rest.rsplit_once(" !dbg ")?.1.split(' ').next()?;
        for word in ["internal ", "linkonce_odr ", "weak_odr ", "dso_local ", "hidden "] {
            rest = rest.strip_prefix(word).unwrap_or(rest);
        }
        ids.contains(id).then(|| format!("define {linkage}{rest}"))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    const MODULE: &str = r#"%struct.slot = type { i32 }
@shared = dso_local global i32 0
@other = external global i32
@.str = private constant [2 x i8] c"@\00"
define internal void @helper() #0 !dbg !2 {
define linkonce_odr void @"in line"() comdat {
define dso_local i32 @main() {
declare !dbg !9 void @wanted(i8*)
!1 = !DIFile(filename: "caf\C3\A9.c", directory: "/src", checksumkind: CSK_MD5)
!2 = distinct !DISubprogram(name: "helper<int>", file: !1, line: 7, scopeLine: 8, spFlags: DISPFlagLocalToUnit | DISPFlagDefinition)
"#;

    #[test]
    fn symbols_are_sorted_by_linkage() {
        let symbols = Symbols::of(MODULE);
        assert_eq!(symbols.strong, ["shared", "main"]);
        assert_eq!(symbols.weak, ["in line"]);
        assert_eq!(symbols.needed, ["other", "wanted"]);
        assert_eq!(symbols.types, ["struct.slot"]);
    }

    #[test]
    fn any_file_name_survives_renaming() {
        let renamed =
            rename_files(MODULE, |path| Path::new("a\"\\b").join(path.file_name().unwrap()));
        let function = &functions(&renamed)[0];
        assert_eq!((function.name, function.line), ("helper", 7));
        assert_eq!(function.path, Path::new("a\"\\b/café.c"));
    }

    #[test]
    fn an_exported_function_is_a_strong_symbol() {
        let exported = export(MODULE, &["!2"].into_iter().collect());
        assert_eq!(Symbols::of(&exported).strong, ["shared", "helper", "main"]);
    }
}
