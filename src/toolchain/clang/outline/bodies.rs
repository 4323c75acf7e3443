//! Reads from the words of each function whether it may race, and what it may call.

use std::ops::Range;

use index_vec::IndexVec;
use rustc_hash::{FxHashMap, FxHashSet};

use super::model::{Body, ClassId, Function, FunctionId, FunctionKind, Outline};
use super::parser::{BUILT_IN_TYPES, Declaration, Extent, Parsed};
use crate::toolchain::clang::accesses::{is_access, is_atomic_method, is_atomic_type};
use crate::toolchain::tokens::Tokens;

type Words<'a> = FxHashSet<&'a str>;
/// For each name, the classes that it is a member of, or `None`.
type Owners<'a> = FxHashMap<&'a str, Vec<Option<ClassId>>>;

struct Reader<'a> {
    tokens: &'a Tokens<'a>,
    places: &'a [(usize, u32)],
    parsed: &'a Parsed,
    /// The project's own types whose plain uses are atomic or volatile.
    racing_types: Owners<'a>,
    /// The variables and members that have such a type.
    racing_cells: Owners<'a>,
    globals: Words<'a>,
    prototypes: Words<'a>,
    /// The tokens of the declarations of each type alias and variable.
    declared: FxHashMap<&'a str, Vec<Range<usize>>>,
    /// Constructors and destructors are under the name of their class.
    by_name: FxHashMap<&'a str, Vec<FunctionId>>,
    class_words: IndexVec<ClassId, Words<'a>>,
}

pub fn read(
    tokens: &Tokens,
    places: &[(usize, u32)],
    parsed: &Parsed,
) -> IndexVec<FunctionId, Body> {
    let reader = Reader::new(tokens, places, parsed);
    let functions = parsed.outline.functions.iter().zip(&parsed.functions);
    let mut bodies: IndexVec<_, _> =
        functions.map(|(it, extent)| reader.body(it, extent)).collect();
    let mut callers = IndexVec::<FunctionId, Vec<_>>::from(vec![Vec::new(); bodies.len()]);
    for (caller, body) in bodies.iter_enumerated() {
        body.callees().for_each(|callee| callers[callee].push(caller));
    }
    let with_callers = |mut pending: Vec<FunctionId>| {
        let mut found: FxHashSet<_> = pending.iter().copied().collect();
        while let Some(callee) = pending.pop() {
            pending.extend(callers[callee].iter().filter(|&&caller| found.insert(caller)));
        }
        found
    };
    let racing = with_callers(bodies.indices().filter(|&id| bodies[id].races).collect());
    let compound = with_callers(bodies.indices().filter(|&id| !bodies[id].is_primitive).collect());
    for (id, body) in bodies.iter_mut_enumerated() {
        (body.may_race, body.is_primitive) = (racing.contains(&id), !compound.contains(&id));
    }
    bodies
}

impl<'a> Reader<'a> {
    fn new(tokens: &'a Tokens<'a>, places: &'a [(usize, u32)], parsed: &'a Parsed) -> Self {
        let mut reader = Self {
            tokens,
            places,
            parsed,
            racing_types: Owners::default(),
            racing_cells: Owners::default(),
            globals: Words::default(),
            prototypes: parsed.prototypes.iter().map(Function::bare_name).collect(),
            declared: FxHashMap::default(),
            by_name: FxHashMap::default(),
            class_words: IndexVec::new(),
        };
        for (id, function) in parsed.outline.functions.iter_enumerated() {
            let name = function.bare_name().trim_start_matches('~');
            reader.by_name.entry(name).or_default().push(id);
            // An operator is called without its name, so each use of its class counts.
            if let Some(class) = function.class.filter(|_| name.starts_with("operator"))
                && parsed.functions[id].body.clone().any(|at| is_access(tokens, at))
            {
                reader.racing_types.insert(&parsed.outline.classes[class].name, vec![None]);
            }
        }
        for (class, range) in parsed.outline.classes.iter().zip(&parsed.classes) {
            let head = range.clone().take_while(|&at| tokens.text(at) != "{");
            let mut bases = head.skip_while(|&at| tokens.text(at) != ":");
            if bases.any(|at| tokens.text(at) != "volatile" && reader.is_racing_type(at, None)) {
                reader.racing_types.insert(&class.name, vec![None]);
            }
        }
        for Declaration { tokens: range, names, is_type, class } in &parsed.declarations {
            let end = names.last().filter(|_| !is_type).unwrap_or(&range.end);
            let races =
                tokens.outermost(range.start..*end).any(|at| reader.is_racing_type(at, *class));
            for name in names.iter().map(|&at| tokens.text(at)) {
                if races {
                    let list =
                        if *is_type { &mut reader.racing_types } else { &mut reader.racing_cells };
                    list.entry(name).or_default().push(*class);
                }
                reader.globals.extend((!is_type && class.is_none()).then_some(name));
                reader.declared.entry(name).or_default().push(range.clone());
            }
        }
        reader.class_words = parsed.classes.iter().map(|it| reader.words(it.clone())).collect();
        reader
    }

    /// `class` is where the token stands. Many classes have a `type`, and few of those race.
    fn is_racing_type(&self, at: usize, class: Option<ClassId>) -> bool {
        let (tokens, outline) = (self.tokens, &self.parsed.outline);
        let is_in_view = |owner: ClassId| {
            let is_qualifier = |places| tokens.before(at, places) == outline.classes[owner].name;
            match tokens.before(at, 1) {
                "::" => (2..8).any(is_qualifier),
                _ => outline.nest(class).any(|it| it == owner),
            }
        };
        let owners = self.racing_types.get(tokens.text(at));
        is_atomic_type(tokens.text(at))
            || owners.into_iter().flatten().any(|it| it.is_none_or(is_in_view))
    }

    fn is_racing_cell(&self, function: &Function, words: &Words, at: usize) -> bool {
        let tokens = self.tokens;
        let is_member = matches!(tokens.before(at, 1), "." | "->") && tokens.text(at + 1) != "(";
        let mut owners = self.racing_cells.get(tokens.text(at)).into_iter().flatten();
        owners.any(|&owner| is_member || owner.is_none() || self.is_near(function, words, owner))
    }

    /// Whether a function with these words, or its own class, names the class or one around it.
    fn is_near(&self, function: &Function, words: &Words, class: Option<ClassId>) -> bool {
        let outline = &self.parsed.outline;
        outline.nest(class).map(|class| &*outline.classes[class].name).any(|name| {
            words.contains(name)
                || outline.nest(function.class).any(|it| self.class_words[it].contains(name))
        })
    }

    /// The names in the range, and those in the declarations of these names.
    fn words(&self, range: Range<usize>) -> Words<'a> {
        let tokens = self.tokens;
        let names =
            |range: Range<usize>| range.filter(|&at| tokens.is_name(at)).map(|at| tokens.text(at));
        let mut words: Words = names(range).collect();
        // A name that many classes declare, such as `type`, says nothing.
        let declarations = words.iter().filter_map(|word| self.declared.get(word));
        let declarations: Vec<_> =
            declarations.filter(|it| it.len() <= 4).flatten().cloned().collect();
        words.extend(
            declarations.into_iter().flat_map(|it| names(it.start..it.end.min(it.start + 64))),
        );
        words
    }

    fn body(&self, function: &Function, extent: &Extent) -> Body {
        let (tokens, mut body) = (self.tokens, Body::default());
        let words = self.words(extent.whole.clone());
        for at in extent.body.clone().filter(|&at| tokens.is_name(at)) {
            let word = tokens.text(at);
            if is_access(tokens, at) {
                let place = self.places.get(tokens.line(at) as usize - 1);
                body.accesses.extend(place.filter(|it| it.0 == function.file).map(|it| it.1));
                body.races = true;
            }
            body.has_loop |= matches!(word, "for" | "while" | "goto");
            body.races |=
                self.is_racing_cell(function, &words, at) && !self.is_initialised(at, extent);
            body.races |= is_atomic_method(word) && self.has_order_argument(at);
            let named = self.by_name.get(word).into_iter().flatten().copied();
            let callees: Vec<_> =
                named.filter(|&it| self.may_call(function, &words, at, it)).collect();
            if !callees.is_empty() {
                body.calls.push(callees);
            } else if tokens.text(at + 1) == "(" && self.prototypes.contains(word) {
                body.outside_calls.push(word.to_owned());
            }
        }
        body.races |= extent
            .arguments
            .clone()
            .chain(extent.body.clone())
            .any(|at| self.names_shared_type(at, function.class));
        body.is_conditional =
            !body.accesses.is_empty() && self.has_generic_condition(function, extent);
        body.is_primitive = self.is_primitive(function, extent, &body);
        body
    }

    /// `flag.load(relaxed)`, where the project has its own names for the orderings.
    fn has_order_argument(&self, at: usize) -> bool {
        let tokens = self.tokens;
        let is_order = |at| {
            let word = tokens.text(at).to_ascii_lowercase();
            ["relaxed", "acquire", "release", "acq_rel", "seq_cst"]
                .iter()
                .any(|it| word.contains(it))
        };
        tokens.text(at + 1) == "(" && tokens.inside(at + 1).any(is_order)
    }

    /// Whether this is `member(…)` among a constructor's initialisers.
    fn is_initialised(&self, at: usize, extent: &Extent) -> bool {
        self.tokens.text(extent.body.start) == ":"
            && matches!(self.tokens.before(at, 1), ":" | ",")
            && matches!(self.tokens.text(at + 1), "(" | "{")
    }

    /// A `volatile` local only keeps the optimiser away.
    fn names_shared_type(&self, at: usize, class: Option<ClassId>) -> bool {
        let after_type = (at + 1..at + 5).find(|&at| !self.tokens.is_name(at));
        let is_indirect =
            || after_type.is_some_and(|at| matches!(self.tokens.text(at), "*" | "&" | "::" | "<"));
        let is_assembly = self.tokens.before(at, 1).contains("asm");
        self.is_racing_type(at, class)
            && (!self.tokens.text(at).contains("volatile") || is_indirect() && !is_assembly)
    }

    /// A method counts only where its class is named nearby, or else every `size` would race.
    fn may_call(&self, caller: &Function, words: &Words, at: usize, callee: FunctionId) -> bool {
        let (tokens, outline) = (self.tokens, &self.parsed.outline);
        let callee = &outline.functions[callee];
        let is_call =
            matches!(tokens.text(at + 1), "(" | "<") || matches!(tokens.before(at, 1), "&" | "::");
        match callee.kind {
            FunctionKind::Unnamed => false,
            FunctionKind::Constructor | FunctionKind::Destructor => tokens.text(at + 1) != "::",
            FunctionKind::Free | FunctionKind::Friend => {
                is_call && !matches!(tokens.before(at, 1), "." | "->")
            }
            FunctionKind::Method => is_call && self.is_near(caller, words, callee.class),
        }
    }

    fn has_generic_condition(&self, function: &Function, extent: &Extent) -> bool {
        let tokens = self.tokens;
        let outline: &Outline = &self.parsed.outline;
        let templates = outline.templates(function);
        let parameters = || templates.iter().flat_map(|it| &it.1.parameters);
        let is_generic = |at| parameters().any(|it| it.name.as_deref() == Some(tokens.text(at)));
        let mut conditions =
            extent.body.clone().filter(|&at| matches!(tokens.text(at), "if" | "switch"));
        parameters().next().is_some()
            && conditions.any(|at| {
                tokens.text(at + 1) == "constexpr" || tokens.inside(at + 1).any(is_generic)
            })
    }

    /// Its callees are left to the caller.
    fn is_primitive(&self, function: &Function, extent: &Extent, body: &Body) -> bool {
        let tokens = self.tokens;
        let is_scalar = |word: &str| {
            let sized = word.trim_start_matches(['_', 'u']).strip_prefix("int");
            BUILT_IN_TYPES.contains(&word)
                || word == "size_t"
                || sized.is_some_and(|it| it.ends_with("_t"))
        };
        let arguments = tokens.list(extent.arguments.clone());
        let is_pointer =
            |it: &&Range<usize>| (*it).clone().any(|at| matches!(tokens.text(at), "*" | "&" | "["));
        let is_bare = |it: &Range<usize>| {
            let names: Vec<_> =
                tokens.outermost(it.clone()).filter(|&at| tokens.is_name(at)).collect();
            names.iter().rev().skip(1).all(|&at| is_scalar(tokens.text(at)))
        };
        let leads_further = |at| match tokens.text(at) {
            "->" | "." | "static" => true,
            word => self.globals.contains(word),
        };
        let is_indexed = extent.body.clone().any(|at| matches!(tokens.text(at), "[" | "+"));
        let steps = body.accesses.len() + body.calls.len();
        let has_one_cell = arguments.iter().filter(is_pointer).count() <= 1 && !is_indexed;
        function.kind == FunctionKind::Free
            && body.outside_calls.is_empty()
            && arguments.iter().all(is_bare)
            && !extent.body.clone().any(leads_further)
            && (has_one_cell
                || steps == 1 && !extent.arguments.clone().any(|at| self.is_racing_type(at, None)))
    }
}
