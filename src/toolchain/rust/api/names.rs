//! Resolves paths as rustc does, in source whose macros are expanded.

use std::cell::RefCell;
use std::collections::VecDeque;

use index_vec::IndexVec;
use rustc_hash::{FxHashMap, FxHashSet};

use super::ty::ItemId;
use crate::id::define_id;
use crate::sorted::{Sort, VecMap, VecSet};

define_id! {
    /// A module, or a block that declares items.
    ScopeId
}

/// Chains of imports are cut off here.
const MAX_DEPTH: usize = 100;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Namespace {
    Types,
    Values,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Visibility {
    Private,
    Restricted,
    Public,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Meaning {
    Module(ScopeId),
    Item(ItemId),
    /// Something of another crate, by its absolute path.
    Foreign(String),
}

/// The segments of a path. The first is empty if it starts with `::`.
pub type Segments = Vec<String>;

pub enum Declaration {
    Definition(Namespace, Meaning),
    Import(Segments),
}

#[derive(Default)]
pub struct Scope {
    parent: Option<ScopeId>,
    /// `None` for a block, in which the names of its parent are visible too.
    name: Option<String>,
    declared: VecMap<String, Vec<(Declaration, Visibility)>>,
    globs: Vec<(Segments, Visibility)>,
}

type Key = (ScopeId, String, Namespace);

pub struct Names {
    scopes: IndexVec<ScopeId, Scope>,
    /// In Rust 2015, an import starts at the root of the crate.
    imports_start_at_root: bool,
    resolved: RefCell<FxHashMap<Key, (Meaning, Visibility)>>,
}

/// The state of one lookup, as imports may form cycles.
#[derive(Default)]
struct Search {
    tried: FxHashSet<Key>,
    depth: usize,
}

impl Names {
    pub const ROOT: ScopeId = ScopeId::from_raw(0);

    pub fn new(edition: &str) -> Self {
        let root = Scope { name: Some(String::new()), ..Scope::default() };
        Self {
            scopes: std::iter::once(root).collect(),
            imports_start_at_root: edition == "2015",
            resolved: RefCell::default(),
        }
    }

    pub fn add_scope(&mut self, parent: ScopeId, name: Option<String>) -> ScopeId {
        self.scopes.push(Scope { parent: Some(parent), name, ..Scope::default() })
    }

    pub fn declare(&mut self, scope: ScopeId, name: String, what: Declaration, seen: Visibility) {
        self.scopes[scope].declared.entry(name).or_default().push((what, seen));
    }

    pub fn add_glob(&mut self, scope: ScopeId, path: Segments, seen: Visibility) {
        self.scopes[scope].globs.push((path, seen));
    }

    fn ancestors(&self, scope: ScopeId) -> impl Iterator<Item = ScopeId> {
        std::iter::successors(Some(scope), |&scope| self.scopes[scope].parent)
    }

    fn modules(&self, scope: ScopeId) -> impl Iterator<Item = ScopeId> {
        self.ancestors(scope).filter(|&scope| self.scopes[scope].name.is_some())
    }

    /// The names of the modules from the root down to the scope. `None` within a block.
    pub fn module_path(&self, scope: ScopeId) -> Option<Vec<String>> {
        let names = self.ancestors(scope).map(|scope| self.scopes[scope].name.clone());
        Some(names.collect::<Option<Vec<_>>>()?.into_iter().rev().skip(1).collect())
    }

    /// What a path in a type means. `None` for a name that the crate neither defines nor imports.
    pub fn resolve(&self, scope: ScopeId, path: &[String]) -> Option<Meaning> {
        self.path(scope, path, Namespace::Types, &mut Search::default())
    }

    /// The first foreign module whose names the scope imports with `*`, apart from the prelude.
    pub fn foreign_glob(&self, scope: ScopeId) -> Option<String> {
        let mut pending = VecDeque::from([scope]);
        pending.extend(self.modules(scope).next());
        let mut seen = FxHashSet::default();
        while let Some(scope) = pending.pop_front() {
            for (path, _) in &self.scopes[scope].globs {
                let is_enum = path.last().is_some_and(|last| last.starts_with(char::is_uppercase));
                let is_prelude = path.iter().rev().nth(1).is_some_and(|outer| outer == "prelude");
                match self.import(scope, path, Namespace::Types, &mut Search::default()) {
                    Some(Meaning::Foreign(path)) if !is_enum && !is_prelude => return Some(path),
                    Some(Meaning::Module(module)) if seen.insert(module) => {
                        pending.push_back(module);
                    }
                    _ => {}
                }
            }
        }
        None
    }

    fn import(
        &self,
        scope: ScopeId,
        path: &[String],
        namespace: Namespace,
        search: &mut Search,
    ) -> Option<Meaning> {
        let is_relative = path.first().is_some_and(|first| first == "self" || first == "super");
        let start = if self.imports_start_at_root && !is_relative { Self::ROOT } else { scope };
        self.path(start, path, namespace, search).or_else(|| match path {
            // Only a crate is imported by a name that means nothing yet.
            [name] if namespace == Namespace::Types && name.starts_with(char::is_lowercase) => {
                Some(Meaning::Foreign(format!("::{name}")))
            }
            _ => None,
        })
    }

    fn path(
        &self,
        scope: ScopeId,
        path: &[String],
        namespace: Namespace,
        search: &mut Search,
    ) -> Option<Meaning> {
        let is_absolute = path.first()?.is_empty();
        let (first, rest) = path[usize::from(is_absolute)..].split_first()?;
        let space = |is_last| if is_last { namespace } else { Namespace::Types };
        let mut meaning = match first.as_str() {
            "crate" => Meaning::Module(Self::ROOT),
            "self" => Meaning::Module(self.modules(scope).next()?),
            "super" => Meaning::Module(self.modules(scope).nth(1)?),
            _ => {
                let found = match is_absolute {
                    false => self.in_sight(scope, first, space(rest.is_empty()), search),
                    true if self.imports_start_at_root => {
                        self.in_sight(Self::ROOT, first, space(rest.is_empty()), search)
                    }
                    true => None,
                };
                let is_crate = is_absolute || !rest.is_empty();
                found.or_else(|| is_crate.then(|| self.extern_crate(first)))?
            }
        };
        for (at, segment) in rest.iter().enumerate() {
            meaning = match meaning {
                Meaning::Module(module) if segment == "super" => {
                    Meaning::Module(self.modules(module).nth(1)?)
                }
                Meaning::Module(module) => {
                    match self.member(module, segment, space(at + 1 == rest.len()), search) {
                        Some((meaning, _)) => meaning,
                        None if namespace == Namespace::Values => return None,
                        None => self.through_foreign_glob(module, segment, search)?,
                    }
                }
                Meaning::Foreign(path) => Meaning::Foreign(format!("{path}::{segment}")),
                Meaning::Item(_) => return None,
            };
        }
        Some(meaning)
    }

    /// What a name may mean that a module does not have itself.
    fn through_foreign_glob(
        &self,
        module: ScopeId,
        name: &str,
        search: &mut Search,
    ) -> Option<Meaning> {
        let globs = self.scopes[module].globs.iter().filter(|glob| glob.1 > Visibility::Private);
        globs.into_iter().find_map(|(path, _)| {
            if !search.tried.insert((module, format!("{path:?}*{name}"), Namespace::Types)) {
                return None;
            }
            match self.import(module, path, Namespace::Types, search)? {
                Meaning::Foreign(path) => Some(Meaning::Foreign(format!("{path}::{name}"))),
                Meaning::Module(inner) => self.through_foreign_glob(inner, name, search),
                Meaning::Item(_) => None,
            }
        })
    }

    /// An `extern crate` at the root may have renamed it.
    fn extern_crate(&self, name: &str) -> Meaning {
        let declared = self.scopes[Self::ROOT].declared.get(name).into_iter().flatten();
        let renamed = declared.into_iter().find_map(|(declaration, _)| match declaration {
            Declaration::Definition(
                _,
                it @ (Meaning::Foreign(_) | Meaning::Module(Self::ROOT)),
            ) => Some(it.clone()),
            _ => None,
        });
        renamed.unwrap_or_else(|| Meaning::Foreign(format!("::{name}")))
    }

    fn in_sight(
        &self,
        mut scope: ScopeId,
        name: &str,
        namespace: Namespace,
        search: &mut Search,
    ) -> Option<Meaning> {
        loop {
            if let Some((meaning, _)) = self.member(scope, name, namespace, search) {
                return Some(meaning);
            }
            scope = self.scopes[scope].parent.filter(|_| self.scopes[scope].name.is_none())?;
        }
    }

    fn member(
        &self,
        scope: ScopeId,
        name: &str,
        namespace: Namespace,
        search: &mut Search,
    ) -> Option<(Meaning, Visibility)> {
        let key = (scope, name.to_owned(), namespace);
        if let Some(known) = self.resolved.borrow().get(&key) {
            return Some(known.clone());
        }
        if search.depth >= MAX_DEPTH || !search.tried.insert(key.clone()) {
            return None;
        }
        search.depth += 1;
        let found = (self.declared(scope, name, namespace, search))
            .or_else(|| self.through_glob(scope, name, namespace, search));
        search.depth -= 1;
        self.resolved.borrow_mut().extend(found.clone().map(|found| (key, found)));
        found
    }

    fn declared(
        &self,
        scope: ScopeId,
        name: &str,
        namespace: Namespace,
        search: &mut Search,
    ) -> Option<(Meaning, Visibility)> {
        let declarations = self.scopes[scope].declared.get(name)?;
        let meanings = declarations.iter().filter_map(|(declaration, seen)| match declaration {
            Declaration::Definition(own, meaning) => {
                (*own == namespace).then(|| (meaning.clone(), *seen))
            }
            Declaration::Import(path) => {
                Some((self.import(scope, path, namespace, search)?, *seen))
            }
        });
        // The namespace of a foreign item is not known, so it yields to one of the crate's.
        meanings.min_by_key(|(meaning, _)| matches!(meaning, Meaning::Foreign(_)))
    }

    fn through_glob(
        &self,
        scope: ScopeId,
        name: &str,
        namespace: Namespace,
        search: &mut Search,
    ) -> Option<(Meaning, Visibility)> {
        let mut globs: Vec<_> = self.scopes[scope].globs.iter().collect();
        globs.order_by_key(|glob| std::cmp::Reverse(glob.1));
        globs.into_iter().find_map(|(path, seen)| {
            let Meaning::Module(module) = self.import(scope, path, Namespace::Types, search)?
            else {
                return None;
            };
            let (meaning, own) = self.member(module, name, namespace, search)?;
            let is_visible =
                own > Visibility::Private || self.ancestors(scope).any(|outer| outer == module);
            is_visible.then_some((meaning, own.min(*seen)))
        })
    }

    /// Each item that other crates can name, with the shortest of its paths first.
    pub fn public_paths(&self) -> Vec<(ItemId, String)> {
        let mut paths = Vec::new();
        let mut pending = VecDeque::from([(Self::ROOT, String::new())]);
        let mut seen = FxHashSet::from_iter([Self::ROOT]);
        while let Some((module, prefix)) = pending.pop_front() {
            for name in self.exported_names(module) {
                for namespace in [Namespace::Types, Namespace::Values] {
                    match self.member(module, name, namespace, &mut Search::default()) {
                        Some((Meaning::Item(item), Visibility::Public)) => {
                            paths.push((item, format!("{prefix}{name}")));
                        }
                        Some((Meaning::Module(inner), Visibility::Public))
                            if seen.insert(inner) =>
                        {
                            pending.push_back((inner, format!("{prefix}{name}::")));
                        }
                        _ => {}
                    }
                }
            }
        }
        paths
    }

    /// The names that a module may export, its own and those of its public globs.
    fn exported_names(&self, module: ScopeId) -> VecSet<&str> {
        let (mut names, mut seen) = (VecSet::new(), FxHashSet::from_iter([module]));
        let mut pending = vec![module];
        while let Some(module) = pending.pop() {
            let Scope { declared, globs, .. } = &self.scopes[module];
            let public =
                declared.iter().filter(|it| it.1.iter().any(|it| it.1 == Visibility::Public));
            names.extend(public.map(|(name, _)| name.as_str()));
            for (path, _) in globs.iter().filter(|glob| glob.1 == Visibility::Public) {
                if let Some(Meaning::Module(inner)) =
                    self.import(module, path, Namespace::Types, &mut Search::default())
                    && seen.insert(inner)
                {
                    pending.push(inner);
                }
            }
        }
        names
    }
}
