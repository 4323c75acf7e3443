//! Data flows one way: modules keep their stated order, and no siblings import each other.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;

/// In a file with this comment, a module may use only those that are declared above it.
const ORDERED: &str = "// Data flows down this list";

/// From the root of the crate.
type ItemPath = Vec<String>;

/// The text of each module, tests aside.
fn modules() -> BTreeMap<ItemPath, String> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let files = ignore::Walk::new(&root).map(|entry| entry.unwrap().into_path());
    let module = |file: &Path| {
        let stem = file.strip_prefix(&root).unwrap().with_extension("");
        let names = stem.iter().map(|name| name.to_string_lossy().into_owned());
        let path: ItemPath = names.filter(|name| name != "mod" && name != "lib").collect();
        let text = fs::read_to_string(file).unwrap();
        let before_tests = text.split("\nmod tests {").next().unwrap().to_owned();
        (!path.iter().any(|name| name == "tests")).then_some((path, before_tests))
    };
    files
        .filter(|file| file.extension() == Some("rs".as_ref()))
        .filter_map(|it| module(&it))
        .collect()
}

/// Takes `a::{b, c::d}` off the start of `text`, and adds each path that it stands for.
fn expand(text: &mut &str, mut path: ItemPath, paths: &mut Vec<ItemPath>) {
    loop {
        *text = text.trim_start();
        if let Some(list) = text.strip_prefix('{') {
            *text = list;
            loop {
                expand(text, path.clone(), paths);
                let (item, rest) = text.split_at(text.find([',', '}']).unwrap() + 1);
                *text = rest;
                if item.ends_with('}') {
                    return;
                }
            }
        }
        let length = text.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(text.len());
        match &text[..length] {
            "" => return,
            "crate" => path.clear(),
            "super" => path.truncate(path.len().saturating_sub(1)),
            "self" => {}
            name => path.push(name.to_owned()),
        }
        *text = &text[length..];
        match text.strip_prefix("::") {
            Some(rest) => *text = rest,
            None => return paths.push(path),
        }
    }
}

/// The paths after `use`, and those that begin with `crate::` or `super::` anywhere.
fn imports(module: &ItemPath, text: &str) -> Vec<ItemPath> {
    let lines = text.lines().filter(|line| !line.trim_start().starts_with("//"));
    let code = lines.collect::<Vec<_>>().join("\n");
    let after_use = code.match_indices("use ").map(|(at, word)| at + word.len());
    let rooted = ["crate::", "super::"].into_iter().flat_map(|root| code.match_indices(root));
    let mut paths = Vec::new();
    for start in after_use.chain(rooted.map(|(at, _)| at)) {
        let line = code[..start].rsplit('\n').next().unwrap();
        if !line.ends_with("::") && !line.contains('"') {
            expand(&mut &code[start..], module.clone(), &mut paths);
        }
    }
    paths
}

/// Each (user, used) of two modules with one parent. A module answers for those inside it.
fn sibling_imports(modules: &BTreeMap<ItemPath, String>) -> BTreeSet<(ItemPath, ItemPath)> {
    let imports: Vec<_> = modules.iter().map(|(path, text)| (path, imports(path, text))).collect();
    let mut handed_on = BTreeMap::new();
    for (module, paths) in &imports {
        for path in paths.iter().filter(|path| path.len() > module.len() + 1) {
            handed_on.insert([module, &path[path.len() - 1..]].concat(), path);
        }
    }
    let mut edges = BTreeSet::new();
    for (module, path) in imports.iter().flat_map(|(it, paths)| paths.iter().map(move |p| (it, p)))
    {
        let shared = module.iter().zip(path).take_while(|(a, b)| a == b).count();
        let (Some(user), Some(mut used)) = (module.get(..=shared), path.get(..=shared)) else {
            continue;
        };
        if let Some(source) = handed_on.get(used).filter(|_| !modules.contains_key(used)) {
            used = &source[..=shared];
        }
        if user != used && user[..shared] == used[..shared] && modules.contains_key(used) {
            edges.insert((user.to_vec(), used.to_vec()));
        }
    }
    edges
}

#[test]
fn modules_keep_their_stated_order() {
    let modules = modules();
    let position = |module: &ItemPath| {
        let (name, parent) = module.split_last()?;
        modules[parent].split_once(ORDERED)?.1.find(&format!("mod {name};"))
    };
    let mut edges = sibling_imports(&modules);
    assert!(edges.contains(&(vec!["check".to_owned()], vec!["search".to_owned()])));
    edges.retain(|(user, used)| position(user).is_some_and(|user| position(used) > Some(user)));
    assert!(edges.is_empty(), "these use a module that is declared below them: {edges:?}");
}

#[test]
fn no_siblings_import_each_other() {
    let modules = modules();
    let mut graph = DiGraph::<_, ()>::new();
    let nodes: BTreeMap<_, _> =
        modules.keys().map(|path| (path, graph.add_node(path.join("::")))).collect();
    graph.extend_with_edges(sibling_imports(&modules).iter().map(|(a, b)| (nodes[a], nodes[b])));
    let circles = kosaraju_scc(&graph).into_iter().filter(|circle| circle.len() > 1);
    let circles: Vec<Vec<_>> =
        circles.map(|circle| circle.into_iter().map(|node| &graph[node]).collect()).collect();
    assert!(circles.is_empty(), "these import each other: {circles:#?}");
}
