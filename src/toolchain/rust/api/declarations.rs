//! Parses a crate whose macros are expanded, and enters its items into their scopes.

use index_vec::IndexVec;
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use syn::parse::Parser;
use syn::{Expr, ImplItem, Item, Stmt, UseTree};

use super::names::{Declaration, Meaning, Names, Namespace, ScopeId, Segments, Visibility};
use super::ty::ItemId;

/// Starts the name of what is imported as `_`. No identifier does.
pub const ANONYMOUS: char = '#';

pub struct Declarations<'a> {
    pub names: Names,
    pub items: IndexVec<ItemId, (ScopeId, &'a syn::Ident, &'a Item)>,
    pub impls: Vec<(ScopeId, &'a syn::ItemImpl)>,
    anonymous_imports: usize,
}

/// Expanded expressions may have syntax that only rustc reads, so of a body only items are kept.
pub fn without_bodies(tokens: TokenStream) -> TokenStream {
    let mut kept: Vec<TokenTree> = Vec::new();
    let (mut in_signature, mut in_value, mut angles) = (false, false, Angles::default());
    let mut tokens = tokens.into_iter().peekable();
    while let Some(token) = tokens.next() {
        let is_outside = angles.pass(&token);
        match &token {
            TokenTree::Punct(mark) if mark.as_char() == '#' => {
                tokens.next_if(|next| is_punct(next, '!'));
                if tokens.next_if(|next| is_group(next, Delimiter::Bracket)).is_some() {
                    continue;
                }
            }
            TokenTree::Punct(mark) if mark.as_char() == '=' && in_value && is_outside => {
                let value = tokens.by_ref().take_while(|token| !is_punct(token, ';')).collect();
                let items = Group::new(Delimiter::Brace, nested_items(value));
                kept.extend(quote::quote!(= #items;));
                (in_signature, in_value) = (false, false);
                continue;
            }
            TokenTree::Punct(mark) if mark.as_char() == ';' => {
                (in_signature, in_value, angles) = Default::default();
            }
            TokenTree::Ident(word) if word == "fn" => {
                in_signature |= matches!(tokens.peek(), Some(TokenTree::Ident(_)));
            }
            TokenTree::Ident(word) if word == "const" || word == "static" => {
                in_value |= is_outside && !kept.last().is_some_and(|it| is_punct(it, '\''));
            }
            TokenTree::Group(group) if group.delimiter() == Delimiter::Brace && is_outside => {
                let inner = match kept.iter().rev().nth(1) {
                    Some(before) if is_punct(before, '!') && !in_signature => TokenStream::new(),
                    _ if in_signature => nested_items(group.stream()),
                    _ => without_bodies(group.stream()),
                };
                kept.push(Group::new(Delimiter::Brace, inner).into());
                (in_signature, in_value) = (false, false);
                continue;
            }
            _ => {}
        }
        kept.push(token);
    }
    kept.into_iter().collect()
}

/// Before the 2018 edition a trait's method need not name its parameters.
pub fn with_named_parameters(tokens: TokenStream) -> TokenStream {
    let (mut kept, mut nesting, mut in_head) = (Vec::new(), Angles::default(), false);
    for token in tokens {
        in_head |=
            matches!(token, TokenTree::Ident(_)) && kept.last().is_some_and(|it| is_word(it, "fn"));
        let is_outside = nesting.pass(&token);
        kept.push(match &token {
            TokenTree::Group(group) if group.delimiter() == Delimiter::Brace => {
                Group::new(Delimiter::Brace, with_named_parameters(group.stream())).into()
            }
            TokenTree::Group(group) if in_head && is_outside => {
                in_head = false;
                Group::new(group.delimiter(), named(group.stream())).into()
            }
            _ => token,
        });
    }
    kept.into_iter().collect()
}

/// Puts `_:` before each of the parameters that is only a type.
fn named(parameters: TokenStream) -> TokenStream {
    let (tokens, mut nesting) = (Vec::from_iter(parameters), Angles::default());
    let parameters = tokens.split_inclusive(|token| nesting.pass(token) && is_punct(token, ','));
    let named = parameters.map(|parameter| {
        let written: TokenStream = parameter.iter().cloned().collect();
        let is_type = |input: syn::parse::ParseStream| {
            input.parse::<syn::Type>()?;
            input.parse::<Option<syn::Token![,]>>()
        };
        let is_receiver = parameter.iter().any(|token| is_word(token, "self"));
        let is_bare = !is_receiver && is_type.parse2(written.clone()).is_ok();
        if is_bare { quote::quote!(_: #written) } else { written }
    });
    named.collect()
}

/// Follows `<` and `>`, which make no group of tokens.
#[derive(Default)]
struct Angles {
    depth: usize,
    after_minus: bool,
}

impl Angles {
    /// Whether none is open after the token.
    fn pass(&mut self, token: &TokenTree) -> bool {
        if is_punct(token, '<') {
            self.depth += 1;
        } else if is_punct(token, '>') && !self.after_minus {
            self.depth = self.depth.saturating_sub(1);
        }
        self.after_minus = is_punct(token, '-');
        self.depth == 0
    }
}

/// Before the 2021 edition `Fn(u8)` alone is a type, and syn reads it only after a `dyn`.
pub fn with_dyn(tokens: TokenStream) -> TokenStream {
    let mut kept: Vec<TokenTree> = Vec::new();
    for token in tokens {
        let TokenTree::Group(group) = &token else {
            kept.push(token);
            continue;
        };
        let is_closure = |it: &TokenTree| ["Fn", "FnMut", "FnOnce"].iter().any(|&w| is_word(it, w));
        if group.delimiter() == Delimiter::Parenthesis && kept.last().is_some_and(is_closure) {
            let start = start_of_bound(&kept);
            let is_bound = kept[..start].last().is_some_and(|it| {
                is_punct(it, ':') || is_punct(it, '+') || is_word(it, "impl") || is_word(it, "dyn")
            });
            kept.splice(start..start, quote::quote!(dyn).into_iter().filter(|_| !is_bound));
        }
        kept.push(Group::new(group.delimiter(), with_dyn(group.stream())).into());
    }
    kept.into_iter().collect()
}

/// Where the path that the tokens end with starts, or the `for<…>` before it.
fn start_of_bound(tokens: &[TokenTree]) -> usize {
    let mut start = tokens.len() - 1;
    while let [before @ .., first, second] = &tokens[..start]
        && is_punct(first, ':')
        && is_punct(second, ':')
    {
        let is_name = |it: &TokenTree| {
            matches!(it, TokenTree::Ident(_))
                && !["mut", "dyn", "impl"].iter().any(|w| is_word(it, w))
        };
        start -= 2 + usize::from(before.last().is_some_and(is_name));
    }
    let binder = tokens[..start].iter().rposition(|it| is_punct(it, '<')).and_then(|at| {
        let is_binder =
            at > 0 && is_word(&tokens[at - 1], "for") && is_punct(&tokens[start - 1], '>');
        is_binder.then(|| at - 1)
    });
    binder.unwrap_or(start)
}

fn is_word(token: &TokenTree, word: &str) -> bool {
    matches!(token, TokenTree::Ident(name) if name == word)
}

fn is_punct(token: &TokenTree, mark: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == mark)
}

fn is_group(token: &TokenTree, delimiter: Delimiter) -> bool {
    matches!(token, TokenTree::Group(group) if group.delimiter() == delimiter)
}

/// The items in a body that others can get to: its `impl`s, and what those may name.
fn nested_items(body: TokenStream) -> TokenStream {
    const STARTS: [&str; 8] = ["impl", "struct", "enum", "trait", "type", "use", "mod", "extern"];
    let mut items = TokenStream::new();
    let mut tokens = body.into_iter();
    while let Some(token) = tokens.next() {
        match &token {
            TokenTree::Ident(word) if STARTS.iter().any(|start| word == start) => {
                let ends_with_braces = word != "use" && word != "type";
                let mut item = vec![token.clone()];
                for token in tokens.by_ref() {
                    let is_last = is_punct(&token, ';')
                        || ends_with_braces && is_group(&token, Delimiter::Brace);
                    item.push(token);
                    if is_last {
                        break;
                    }
                }
                let item = without_bodies(item.into_iter().collect());
                // The keyword may as well start a type, such as `extern "C" fn()`.
                if syn::parse2::<Item>(item.clone()).is_ok() {
                    items.extend(item);
                }
            }
            TokenTree::Group(group) => items.extend(nested_items(group.stream())),
            _ => {}
        }
    }
    items
}

pub fn segments(path: &syn::Path) -> Segments {
    let root = path.leading_colon.as_ref().map(|_| String::new());
    root.into_iter().chain(path.segments.iter().map(|it| it.ident.to_string())).collect()
}

pub fn visibility(written: &syn::Visibility) -> Visibility {
    match written {
        syn::Visibility::Public(_) => Visibility::Public,
        syn::Visibility::Restricted(_) => Visibility::Restricted,
        syn::Visibility::Inherited => Visibility::Private,
    }
}

impl<'a> Declarations<'a> {
    pub fn of(file: &'a syn::File, edition: &str) -> Self {
        let (names, items) = (Names::new(edition), IndexVec::new());
        let mut declarations = Self { names, items, impls: Vec::new(), anonymous_imports: 0 };
        file.items.iter().for_each(|item| declarations.add(Names::ROOT, item));
        declarations
    }

    fn add(&mut self, scope: ScopeId, item: &'a Item) {
        use Namespace::{Types, Values};
        let (namespace, name, seen) = match item {
            Item::Struct(it) => (Types, &it.ident, &it.vis),
            Item::Enum(it) => (Types, &it.ident, &it.vis),
            Item::Union(it) => (Types, &it.ident, &it.vis),
            Item::Type(it) => (Types, &it.ident, &it.vis),
            Item::Trait(it) => (Types, &it.ident, &it.vis),
            Item::Static(it) => (Values, &it.ident, &it.vis),
            Item::Const(it) => (Values, &it.ident, &it.vis),
            Item::Fn(it) => (Values, &it.sig.ident, &it.vis),
            _ => return self.add_unnamed(scope, item),
        };
        let meaning = Meaning::Item(self.items.push((scope, name, item)));
        self.define(scope, name, namespace, meaning, seen);
        match item {
            Item::Fn(function) => self.add_block(scope, &function.block),
            Item::Const(syn::ItemConst { expr, .. })
            | Item::Static(syn::ItemStatic { expr, .. }) => {
                if let Expr::Block(value) = &**expr {
                    self.add_block(scope, &value.block);
                }
            }
            _ => {}
        }
    }

    /// Adds an item that gets no id.
    fn add_unnamed(&mut self, scope: ScopeId, item: &'a Item) {
        match item {
            Item::Mod(module) => {
                let inner = self.names.add_scope(scope, Some(module.ident.to_string()));
                self.define(
                    scope,
                    &module.ident,
                    Namespace::Types,
                    Meaning::Module(inner),
                    &module.vis,
                );
                module.content.iter().flat_map(|it| &it.1).for_each(|item| self.add(inner, item));
            }
            Item::ExternCrate(krate) => {
                let meaning = match krate.ident == "self" {
                    true => Meaning::Module(Names::ROOT),
                    false => Meaning::Foreign(format!("::{}", krate.ident)),
                };
                let name = krate.rename.as_ref().map_or(&krate.ident, |(_, name)| name);
                self.define(scope, name, Namespace::Types, meaning, &krate.vis);
            }
            Item::Use(import) => {
                let root =
                    import.leading_colon.as_ref().map(|_| String::new()).into_iter().collect();
                self.add_imports(scope, root, &import.tree, visibility(&import.vis));
            }
            Item::Impl(block) => {
                self.impls.push((scope, block));
                for member in &block.items {
                    if let ImplItem::Fn(method) = member {
                        self.add_block(scope, &method.block);
                    }
                }
            }
            _ => {}
        }
    }

    fn define(
        &mut self,
        scope: ScopeId,
        name: &syn::Ident,
        namespace: Namespace,
        meaning: Meaning,
        seen: &syn::Visibility,
    ) {
        let definition = Declaration::Definition(namespace, meaning);
        self.names.declare(scope, name.to_string(), definition, visibility(seen));
    }

    fn add_block(&mut self, parent: ScopeId, block: &'a syn::Block) {
        if !block.stmts.is_empty() {
            let scope = self.names.add_scope(parent, None);
            for statement in &block.stmts {
                if let Stmt::Item(item) = statement {
                    self.add(scope, item);
                }
            }
        }
    }

    fn add_imports(
        &mut self,
        scope: ScopeId,
        mut path: Segments,
        tree: &UseTree,
        seen: Visibility,
    ) {
        let (last, rename) = match tree {
            UseTree::Path(step) => {
                path.push(step.ident.to_string());
                return self.add_imports(scope, path, &step.tree, seen);
            }
            UseTree::Group(group) => {
                let trees = group.items.iter();
                return trees.for_each(|tree| self.add_imports(scope, path.clone(), tree, seen));
            }
            UseTree::Glob(_) => return self.names.add_glob(scope, path, seen),
            UseTree::Name(name) => (&name.ident, None),
            UseTree::Rename(rename) => (&rename.ident, Some(rename.rename.to_string())),
        };
        if last != "self" || path.is_empty() {
            path.push(last.to_string());
        }
        let mut name = rename.or_else(|| path.last().cloned()).unwrap_or_default();
        if name == "_" {
            self.anonymous_imports += 1;
            name = format!("{ANONYMOUS}{}", self.anonymous_imports);
        }
        self.names.declare(scope, name, Declaration::Import(path), seen);
    }
}
