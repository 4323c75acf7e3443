//! The classes and functions of one unit, as far as a caller needs to know them.

use std::ops::RangeInclusive;

use index_vec::IndexVec;
use serde::{Deserialize, Serialize};

use crate::id::define_id;

define_id! {
    /// A class, struct or union.
    ClassId
}
define_id! {
    /// A function with a body.
    FunctionId
}

#[derive(Default, Serialize, Deserialize)]
pub struct Outline {
    pub classes: IndexVec<ClassId, Class>,
    pub functions: IndexVec<FunctionId, Function>,
    /// The file and the line of all that the preprocessor left, sorted.
    pub lines: Vec<(usize, u32)>,
}

#[derive(Default, Serialize, Deserialize)]
pub struct Class {
    pub name: String,
    /// An anonymous one is empty.
    pub namespaces: Vec<String>,
    pub outer: Option<ClassId>,
    pub template: Template,
    /// The `<T *>` of a specialisation.
    pub specialisation: String,
    /// Whether code outside its outer class can name it.
    pub is_public: bool,
    /// A union or a `final` class is not.
    pub is_derivable: bool,
    pub members: Vec<String>,
    /// Those of its members that are types.
    pub types: Vec<String>,
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Template {
    /// Empty for what is no template.
    pub parameters: Vec<Parameter>,
    /// The lists of arguments that the project itself gives it.
    pub uses: Vec<Vec<String>>,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Parameter {
    pub name: Option<String>,
    pub kind: ParameterKind,
    pub default: Option<String>,
    /// What the template does with it.
    pub needs: Vec<Need>,
}

#[derive(Clone, PartialEq, Eq, Serialize, Deserialize)]
pub enum ParameterKind {
    Type,
    /// With its type.
    Value(String),
    Template,
}

#[derive(Clone, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Need {
    /// It is loaded or stored as a `std::atomic` is.
    Atomic,
    Call,
    Type(String),
    Constant(String),
    Method(String),
    Field(String),
    AtomicField(String),
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Function {
    /// As a call spells it: `push`, `operator()` or `swap<int>`.
    pub name: String,
    pub kind: FunctionKind,
    pub namespaces: Vec<String>,
    pub class: Option<ClassId>,
    pub template: Template,
    /// The declaration of each argument, without its default and any `...`.
    pub arguments: Vec<String>,
    /// What follows the arguments of a method, such as `const &`.
    pub qualifiers: String,
    /// A private member is not.
    pub is_public: bool,
    pub is_static: bool,
    /// A position in the unit's list of its own files.
    pub file: usize,
    pub first_line: u32,
    /// Where its body starts.
    pub body_line: u32,
    pub last_line: u32,
    pub body: Body,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum FunctionKind {
    Free,
    Friend,
    Method,
    Constructor,
    Destructor,
    /// Code that no call can name, such as a lambda in an initialiser.
    #[default]
    Unnamed,
}

/// What the words of a body show. Types are not known, so all of it errs towards a race.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Body {
    /// The lines that spell out an atomic operation or assembly that touches memory.
    pub accesses: Vec<u32>,
    /// Whether it has one of those, or names something atomic or `volatile`.
    pub races: bool,
    /// Whether it or something that it calls does.
    pub may_race: bool,
    /// For each call, the functions that it may go to.
    pub calls: Vec<Vec<FunctionId>>,
    /// The calls of functions that the project only declares here.
    pub outside_calls: Vec<String>,
    pub has_loop: bool,
    /// Whether the template's arguments may decide which accesses get code.
    pub is_conditional: bool,
    /// Whether it touches no cell but one that a bare pointer names, as `atomic_inc(int *)` does.
    pub is_primitive: bool,
}

impl Outline {
    /// Whether the preprocessor left anything of these lines.
    pub fn has_text(&self, file: usize, lines: &RangeInclusive<u32>) -> bool {
        let first = self.lines.partition_point(|&it| it < (file, *lines.start()));
        self.lines.get(first).is_some_and(|&it| it <= (file, *lines.end()))
    }

    /// The class and those around it, from the innermost.
    pub fn nest(&self, class: Option<ClassId>) -> impl Iterator<Item = ClassId> {
        std::iter::successors(class, |&class| self.classes[class].outer)
    }

    /// Those of its classes from the outermost, and then its own, each with the name it is for.
    pub fn templates<'a>(&'a self, function: &'a Function) -> Vec<(&'a str, &'a Template)> {
        let classes = self.nest(function.class).map(|class| &self.classes[class]);
        let mut templates: Vec<_> = classes.map(|it| (&*it.name, &it.template)).collect();
        templates.reverse();
        templates.push((&function.name, &function.template));
        templates
    }

    pub fn is_generic(&self, function: &Function) -> bool {
        self.templates(function).iter().any(|(_, template)| !template.parameters.is_empty())
    }

    /// Whether the language lets code outside its class call it.
    pub fn is_accessible(&self, function: &Function) -> bool {
        function.is_public && self.nest(function.class).all(|class| self.classes[class].is_public)
    }

    pub fn qualified_name(&self, function: &Function) -> String {
        let namespaces = function.namespaces.iter().map(String::as_str);
        let names = namespaces.chain(self.templates(function).into_iter().map(|it| it.0));
        names.filter(|name| !name.is_empty()).collect::<Vec<_>>().join("::")
    }
}

impl Function {
    pub fn lines(&self) -> RangeInclusive<u32> {
        self.first_line..=self.last_line
    }

    /// Without template arguments.
    pub fn bare_name(&self) -> &str {
        self.name.split('<').next().unwrap_or_default()
    }
}

impl Body {
    pub fn callees(&self) -> impl Iterator<Item = FunctionId> {
        self.calls.iter().flatten().copied()
    }
}
