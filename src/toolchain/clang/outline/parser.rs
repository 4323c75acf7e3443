//! Finds the declarations in preprocessed C and C++ that is known to compile.

use std::ops::Range;

use index_vec::IndexVec;

use super::model::{
    Class, ClassId, Function, FunctionId, FunctionKind, Outline, Parameter, ParameterKind, Template,
};
use crate::toolchain::tokens::Tokens;

#[rustfmt::skip]
pub const BUILT_IN_TYPES: [&str; 15] = [
    "void", "bool", "_Bool", "char", "short", "int", "long", "float", "double", "signed",
    "unsigned", "const", "volatile", "auto", "__int128",
];

/// An outline without its [`Body`](super::model::Body)s, and where its parts lie in the tokens.
#[derive(Default)]
pub struct Parsed {
    pub outline: Outline,
    pub classes: IndexVec<ClassId, Range<usize>>,
    pub functions: IndexVec<FunctionId, Extent>,
    /// Of variables, members and type aliases.
    pub declarations: Vec<Declaration>,
    /// The functions that have no body here.
    pub prototypes: Vec<Function>,
}

pub struct Extent {
    pub whole: Range<usize>,
    pub arguments: Range<usize>,
    /// With a constructor's initialisers.
    pub body: Range<usize>,
}

pub struct Declaration {
    pub tokens: Range<usize>,
    pub names: Vec<usize>,
    pub is_type: bool,
    pub class: Option<ClassId>,
}

#[derive(Clone, Default)]
struct Scope {
    namespaces: Vec<String>,
    class: Option<ClassId>,
    is_private: bool,
}

/// What has been read of one declaration.
#[derive(Default)]
struct Head {
    start: usize,
    /// The parameters of its last `template <…>`.
    template: Option<Range<usize>>,
    /// The name before the last `::`.
    qualifier: Option<usize>,
    name: Range<usize>,
    /// The opening bracket of a function's arguments.
    arguments: Option<usize>,
    /// Those that it declares if it is no function.
    variables: Vec<usize>,
}

struct Parser<'a> {
    tokens: &'a Tokens<'a>,
    places: &'a [(usize, u32)],
    parsed: Parsed,
}

/// `places` has the file and the line of each line of the tokens' text.
pub fn parse(tokens: &Tokens, places: &[(usize, u32)]) -> Parsed {
    let mut parser = Parser { tokens, places, parsed: Parsed::default() };
    parser.scope(0..tokens.len(), Scope::default());
    parser.parsed
}

impl Parser<'_> {
    fn scope(&mut self, range: Range<usize>, mut scope: Scope) {
        let (tokens, mut at) = (self.tokens, range.start);
        while at < range.end {
            at = match (tokens.text(at), tokens.text(at + 1)) {
                (";", _) | ("inline", "namespace") => at + 1,
                (access @ ("public" | "protected" | "private"), ":") => {
                    scope.is_private = access == "private";
                    at + 2
                }
                ("namespace", _) => self.namespace(at + 1..range.end, &scope),
                ("extern", name) if name.starts_with('"') && tokens.text(at + 2) == "{" => {
                    self.scope(tokens.inside(at + 2), scope.clone());
                    tokens.skip(at + 2)
                }
                _ => self.declaration(at..range.end, &scope),
            };
        }
    }

    fn namespace(&mut self, range: Range<usize>, outer: &Scope) -> usize {
        let (tokens, mut scope) = (self.tokens, outer.clone());
        for at in tokens.outermost(range.clone()) {
            match tokens.text(at) {
                ";" => return at + 1,
                "{" => {
                    scope
                        .namespaces
                        .extend((scope.namespaces == outer.namespaces).then(String::new));
                    self.scope(tokens.inside(at), scope);
                    return tokens.skip(at);
                }
                name if tokens.is_name(at) && name != "inline" && tokens.text(at + 1) != "(" => {
                    scope.namespaces.push(name.to_owned());
                }
                _ => {}
            }
        }
        range.end
    }

    /// Reads the one at the start of the range, and returns its end.
    fn declaration(&mut self, range: Range<usize>, scope: &Scope) -> usize {
        let (tokens, mut at) = (self.tokens, range.start);
        let mut head = Head { start: at, ..Head::default() };
        while at < range.end {
            let is_function = head.arguments.is_some();
            at = match tokens.text(at) {
                _ if tokens.after_attribute(at).is_some() => {
                    tokens.after_attribute(at).unwrap_or(at)
                }
                ";" => break,
                "template" if !is_function && tokens.text(at + 1) == "<" => {
                    let end = tokens.step(at + 1);
                    head.template = Some(at + 2..end - 1);
                    self.after_constraint(end)
                }
                "requires" => self.after_constraint(at),
                "{" | ":" | "try" if is_function => {
                    return self.definition(at..range.end, &head, scope);
                }
                "=" | "{" => {
                    let ends = |&at: &usize| matches!(tokens.text(at), ";" | ",");
                    let end = match tokens.text(at) {
                        "{" if at == range.start => range.end.min(tokens.skip(at)),
                        _ => tokens.steps(at..range.end).find(ends).unwrap_or(range.end),
                    };
                    self.unnamed(at..end, scope);
                    if at == range.start {
                        return end;
                    }
                    end
                }
                "class" | "struct" | "union" if !is_function && tokens.before(at, 1) != "enum" => {
                    self.class(at..range.end, &mut head, scope).unwrap_or(at + 1)
                }
                "operator" if !is_function => {
                    let first = at + if tokens.text(at + 1) == "(" { 3 } else { 2 };
                    let ends = |&at: &usize| matches!(tokens.text(at), "(" | ";");
                    let open = (first..range.end).find(ends).unwrap_or(range.end);
                    head.name = at..open;
                    head.arguments = (tokens.text(open) == "(").then_some(open);
                    if head.arguments.is_some() { tokens.skip(open) } else { open }
                }
                "(" if !is_function => {
                    self.declarator(at, &mut head);
                    tokens.skip(at)
                }
                _ if !is_function && tokens.is_name(at) => {
                    let end = tokens.angle_end(at + 1).map_or(at + 1, |end| end + 1);
                    match tokens.text(end) {
                        "::" => head.qualifier = Some(at),
                        ";" | "," | "=" | "{" | "[" | ":" | "__attribute__" => {
                            head.variables.push(at)
                        }
                        _ => {}
                    }
                    head.name = at - usize::from(tokens.before(at, 1) == "~")..end;
                    end
                }
                _ => tokens.step(at),
            };
        }
        self.without_body(range.start..at, head, scope);
        at + 1
    }

    /// Passes over a `requires` clause, if one starts here.
    fn after_constraint(&self, mut at: usize) -> usize {
        let tokens = self.tokens;
        while matches!(tokens.text(at), "requires" | "::" | "&" | "|" | "!") {
            let is_expression = tokens.text(at + 1) == "requires";
            at += 1 + usize::from(is_expression);
            if is_expression && tokens.text(at) == "(" {
                at = tokens.skip(at);
            }
            if tokens.is_name(at) {
                at = tokens.angle_end(at + 1).unwrap_or(at) + 1;
            } else if matches!(tokens.text(at), "(" | "{") {
                at = tokens.skip(at);
            }
        }
        at
    }

    /// A bracket holds a function's arguments, or a name as in `(max)(a)` and `(*get(a))(b)`.
    fn declarator(&self, open: usize, head: &mut Head) {
        let tokens = self.tokens;
        let (inside, after) = (tokens.inside(open), tokens.skip(open));
        let is_grouping =
            matches!(tokens.text(after), "(" | "[") && tokens.after_attribute(after).is_none();
        if !is_grouping {
            let is_named =
                head.name.end == open && !BUILT_IN_TYPES.contains(&tokens.before(open, 1));
            head.arguments = is_named.then_some(open);
        } else if let Some(inner) =
            tokens.outermost(inside.clone()).find(|&at| tokens.text(at) == "(")
        {
            head.name = inner - 1..inner;
            self.declarator(inner, head);
        } else if inside.len() == 1 && tokens.text(after) == "(" {
            (head.name, head.arguments) = (inside, Some(after));
        } else {
            head.variables.extend(inside.last());
        }
    }

    /// If the range starts with the definition of a class, reads it and returns its end.
    fn class(&mut self, range: Range<usize>, head: &mut Head, scope: &Scope) -> Option<usize> {
        let tokens = self.tokens;
        let mut class = Class {
            namespaces: scope.namespaces.clone(),
            outer: scope.class,
            is_public: !scope.is_private,
            is_derivable: tokens.text(range.start) != "union",
            ..Class::default()
        };
        let (mut at, mut is_named) = (range.start + 1, false);
        while !matches!(tokens.text(at), "{" | ":") {
            match tokens.text(at) {
                _ if tokens.after_attribute(at).is_some() => {
                    at = tokens.after_attribute(at)?;
                    continue;
                }
                "final" if is_named => class.is_derivable = false,
                "<" => class.specialisation = tokens.spelled(at..tokens.angle_end(at)? + 1),
                "::" => {
                    class.outer = self.parsed.outline.classes.rposition(|it| it.name == class.name);
                    class.namespaces.extend(class.outer.is_none().then(|| class.name.clone()));
                    (class.specialisation, is_named) = (String::new(), false);
                }
                name if tokens.is_name(at) && !is_named => {
                    (class.name, is_named) = (name.into(), true)
                }
                _ => return None,
            }
            at = tokens.step(at);
        }
        let open = tokens.steps(at..range.end).find(|&at| matches!(tokens.text(at), "{" | ";"));
        let open = open.filter(|&open| tokens.text(open) == "{")?;
        class.template = self.template(head.template.take());
        if let Some(outer) = class.outer {
            let outer = &mut self.parsed.outline.classes[outer];
            outer.members.push(class.name.clone());
            outer.types.extend(class.template.parameters.is_empty().then(|| class.name.clone()));
        }
        let namespaces = class.namespaces.clone();
        let id = self.parsed.outline.classes.push(class);
        self.parsed.classes.push(head.start..tokens.skip(open));
        let is_private = tokens.text(range.start) == "class";
        self.scope(tokens.inside(open), Scope { namespaces, class: Some(id), is_private });
        Some(tokens.skip(open))
    }

    fn template(&self, list: Option<Range<usize>>) -> Template {
        let parameters = list.into_iter().flat_map(|list| self.tokens.list(list));
        Template { parameters: parameters.map(|it| self.parameter(it)).collect(), uses: Vec::new() }
    }

    fn parameter(&self, range: Range<usize>) -> Parameter {
        let tokens = self.tokens;
        let end = self.before_default(&range).end;
        let is_keyword =
            |word| matches!(word, "class" | "typename") || BUILT_IN_TYPES.contains(&word);
        let is_named = end > range.start + 1
            && tokens.is_name(end - 1)
            && !is_keyword(tokens.text(end - 1))
            && tokens.before(end, 2) != "::";
        let kind = tokens.spelled(range.start..end - usize::from(is_named)).replace("...", "");
        Parameter {
            name: is_named.then(|| tokens.text(end - 1).to_owned()),
            kind: match kind.trim() {
                "class" | "typename" => ParameterKind::Type,
                _ if tokens.text(range.start) == "template" => ParameterKind::Template,
                kind => ParameterKind::Value(kind.to_owned()),
            },
            default: (end < range.end).then(|| tokens.spelled(end + 1..range.end)),
            needs: Vec::new(),
        }
    }

    fn before_default(&self, range: &Range<usize>) -> Range<usize> {
        let equals = self.tokens.steps(range.clone()).find(|&at| self.tokens.text(at) == "=");
        range.start..equals.unwrap_or(range.end)
    }

    fn without_body(&mut self, range: Range<usize>, head: Head, scope: &Scope) {
        let tokens = self.tokens;
        let is_type = tokens
            .outermost(range.clone())
            .any(|at| matches!(tokens.text(at), "typedef" | "using"));
        if head.arguments.is_some() && !is_type {
            let function = self.function(&head, range.end, scope);
            return self.parsed.prototypes.push(function);
        }
        if let Some(class) = scope.class.map(|class| &mut self.parsed.outline.classes[class]) {
            let names = head.variables.iter().map(|&at| tokens.text(at).to_owned());
            class.types.extend(names.clone().filter(|_| is_type && head.template.is_none()));
            class.members.extend(names);
        }
        let declaration =
            Declaration { tokens: range, names: head.variables, is_type, class: scope.class };
        self.parsed.declarations.push(declaration);
    }

    /// All that a head says, which ends at `end`.
    fn function(&mut self, head: &Head, end: usize, scope: &Scope) -> Function {
        let (tokens, open) = (self.tokens, head.arguments.unwrap_or(end));
        let has =
            |word| tokens.steps(head.start..head.name.start).any(|at| tokens.text(at) == word);
        let name = tokens.spelled(head.name.clone());
        let kind = match scope.class.map(|class| &mut self.parsed.outline.classes[class]) {
            None => FunctionKind::Free,
            Some(_) if has("friend") => FunctionKind::Friend,
            Some(_) if name.starts_with('~') => FunctionKind::Destructor,
            Some(class) if tokens.text(head.name.start) == class.name => FunctionKind::Constructor,
            Some(class) => {
                class.members.push(name.clone());
                FunctionKind::Method
            }
        };
        let arguments = tokens.list(tokens.inside(open)).into_iter();
        let arguments =
            arguments.map(|it| tokens.spelled(self.before_default(&it)).replace("...", ""));
        let is_qualifier = |&at: &usize| matches!(tokens.text(at), "const" | "volatile" | "&");
        let after = tokens.skip(open);
        Function {
            name,
            kind,
            namespaces: scope.namespaces.clone(),
            class: scope.class,
            template: self.template(head.template.clone()),
            arguments: arguments.filter(|it| !it.is_empty() && it != "void").collect(),
            qualifiers: tokens
                .spelled(after..after + (after..end).take_while(is_qualifier).count()),
            is_public: !scope.is_private || kind == FunctionKind::Friend,
            is_static: scope.class.is_none() && has("static"),
            ..Function::default()
        }
    }

    /// The range starts after the head. Returns the end of the body.
    fn definition(&mut self, range: Range<usize>, head: &Head, scope: &Scope) -> usize {
        let tokens = self.tokens;
        // In `: member{0}, other{1} { … }` only the last pair is the body.
        let is_body = |&at: &usize| {
            tokens.text(at) == "{"
                && (at == range.start || !matches!(tokens.text(tokens.skip(at)), "," | "{" | "."))
        };
        let mut end =
            tokens.outermost(range.clone()).find(is_body).map_or(range.end, |at| tokens.skip(at));
        while tokens.text(end) == "catch" {
            end = tokens.skip(tokens.skip(end + 1));
        }
        let mut function = self.function(head, range.start, scope);
        if let Some(qualifier) =
            head.qualifier.filter(|_| tokens.before(head.name.start, 1) == "::")
        {
            function = self.as_declared(function, tokens.text(qualifier), head);
        }
        let arguments = head.arguments.map_or(0..0, |open| tokens.inside(open));
        self.add(function, Extent { whole: head.start..end, arguments, body: range.start..end });
        end
    }

    /// A function that is defined outside its class or namespace is called as it was declared.
    fn as_declared(&mut self, defined: Function, owner: &str, head: &Head) -> Function {
        let Parsed { prototypes, outline, .. } = &mut self.parsed;
        let owner_of = |function: &Function| match function.class {
            Some(class) => Some(outline.classes[class].name.clone()),
            None => function.namespaces.last().cloned(),
        };
        let is_alike = |other: &Function| {
            other.name == defined.name
                && other.arguments.len() == defined.arguments.len()
                && other.qualifiers == defined.qualifiers
                && owner_of(other).is_some_and(|name| name == owner)
        };
        let likeness = |other: &Function| {
            let pairs = other.arguments.iter().zip(&defined.arguments);
            let bytes = |text: &String| text.replace(' ', "").into_bytes();
            let shared =
                |(a, b)| bytes(a).into_iter().zip(bytes(b)).take_while(|(a, b)| a == b).count();
            pairs.map(shared).sum::<usize>()
        };
        let is_specialisation = head.template.as_ref().is_some_and(Range::is_empty);
        let alike =
            prototypes.iter().enumerate().rev().filter(|it| !is_specialisation && is_alike(it.1));
        match alike.max_by_key(|it| likeness(it.1)) {
            Some((position, _)) => prototypes.remove(position),
            None => Function { kind: FunctionKind::Unnamed, ..defined },
        }
    }

    /// Keeps an initialiser or a stray block if it has statements.
    fn unnamed(&mut self, range: Range<usize>, scope: &Scope) {
        if range.clone().any(|at| self.tokens.text(at) == ";") {
            let (namespaces, class) = (scope.namespaces.clone(), scope.class);
            let function =
                Function { namespaces, class, is_public: !scope.is_private, ..Function::default() };
            self.add(function, Extent { whole: range.clone(), arguments: 0..0, body: range });
        }
    }

    fn add(&mut self, function: Function, extent: Extent) {
        let place =
            |at| self.places.get(self.tokens.line(at) as usize - 1).copied().unwrap_or_default();
        let (file, body_line) = place(extent.body.start);
        let line = |at| Some(place(at)).filter(|it| it.0 == file).map_or(body_line, |it| it.1);
        let (first_line, last_line) = (line(extent.whole.start), line(extent.whole.end - 1));
        self.parsed.outline.functions.push(Function {
            file,
            first_line,
            body_line,
            last_line,
            ..function
        });
        self.parsed.functions.push(extent);
    }
}
