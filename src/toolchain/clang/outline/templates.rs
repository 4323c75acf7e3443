//! Reads what each template does with its parameters, and which arguments the project gives it.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::model::{Need, ParameterKind, Template};
use super::parser::Parsed;
use crate::sorted::VecSet;
use crate::toolchain::clang::accesses::is_atomic_method;
use crate::toolchain::tokens::Tokens;

/// How many of the project's own lists of arguments are kept for one template.
const MAX_USES: usize = 2;

pub fn describe(tokens: &Tokens, parsed: &mut Parsed) {
    let uses = uses(tokens, parsed);
    let describe = |name: &str, template: &mut Template, ranges: &[Range<usize>]| {
        for parameter in template.parameters.iter_mut().filter(|it| it.kind == ParameterKind::Type)
        {
            parameter.needs =
                parameter.name.iter().flat_map(|it| needs(tokens, ranges, it)).collect();
        }
        let fitting =
            uses.get(name).into_iter().flatten().filter(|it| it.len() <= template.parameters.len());
        template.uses = fitting.take(MAX_USES).cloned().collect();
    };
    let mut ranges = parsed.classes.iter().map(|range| vec![range.clone()]).collect::<Vec<_>>();
    for (function, extent) in parsed.outline.functions.iter().zip(&parsed.functions) {
        for class in parsed.outline.nest(function.class) {
            let is_outside = !parsed.classes[class].contains(&extent.whole.start);
            ranges[class.index()].extend(is_outside.then(|| extent.whole.clone()));
        }
    }
    for (class, ranges) in parsed.outline.classes.iter_mut().zip(ranges) {
        let name = if class.specialisation.is_empty() { &class.name } else { "" };
        describe(name, &mut class.template, &ranges);
    }
    for (function, extent) in parsed.outline.functions.iter_mut().zip(&parsed.functions) {
        describe(&function.name, &mut function.template, std::slice::from_ref(&extent.whole));
    }
}

/// The lists of arguments after each name that depend on no template's parameter.
fn uses<'a>(tokens: &Tokens<'a>, parsed: &Parsed) -> FxHashMap<&'a str, Vec<Vec<String>>> {
    let classes = parsed.outline.classes.iter().map(|it| &it.template).zip(&parsed.classes);
    let functions = parsed.outline.functions.iter().zip(&parsed.functions);
    let generic_functions =
        functions.filter(|it| parsed.outline.is_generic(it.0)).map(|it| &it.1.whole);
    let generic_classes = classes.filter(|it| !it.0.parameters.is_empty()).map(|it| it.1);
    let declarations = parsed.declarations.iter().map(|it| &it.tokens);
    let mut is_generic = vec![false; tokens.len() + 1];
    for range in (generic_classes.chain(generic_functions)).chain(
        declarations
            .filter(|it| tokens.text(it.start) == "template" && tokens.text(it.start + 1) == "<"),
    ) {
        is_generic[range.start..range.end.min(tokens.len())].fill(true);
    }
    let mut uses = FxHashMap::<_, Vec<_>>::default();
    for open in (1..tokens.len()).filter(|&at| !is_generic[at]) {
        // A specialisation has other code than the template.
        let is_definition = matches!(tokens.before(open, 2), "class" | "struct")
            && tokens.before(open, 3) != "template";
        if let Some(end) = tokens.angle_end(open).filter(|_| !is_definition) {
            let list =
                tokens.list(open + 1..end).into_iter().map(|it| tokens.spelled(it)).collect();
            let known = uses.entry(tokens.text(open - 1)).or_default();
            if known.len() < 4 * MAX_USES && !known.contains(&list) {
                known.push(list);
            }
        }
    }
    uses
}

/// What the code does with the type, and with the variables that have it or point to it.
fn needs(tokens: &Tokens, ranges: &[Range<usize>], parameter: &str) -> VecSet<Need> {
    let all = || ranges.iter().cloned().flatten().filter(|&at| tokens.is_name(at));
    let is_decoration =
        |at: &usize| matches!(tokens.text(*at), "*" | "&" | "const" | "volatile" | ".");
    let after_type = |at: usize| (at + 1..tokens.len()).find(|at| !is_decoration(at)).unwrap_or(at);
    let (mut types, mut variables) = (FxHashSet::from_iter([parameter]), FxHashSet::default());
    for at in all() {
        let name = after_type(at);
        if !types.contains(tokens.text(at)) || tokens.before(at, 1) == "::" {
        } else if tokens.before(at, 1) == "typedef" && tokens.is_name(name) {
            types.insert(tokens.text(name));
        } else if tokens.before(at, 3) == "using" && tokens.text(name) == ";" {
            types.insert(tokens.before(at, 2));
        } else if tokens.is_name(name)
            && matches!(tokens.text(name + 1), "," | ")" | ";" | "=" | "[" | "{")
        {
            variables.insert(tokens.text(name));
        }
    }
    let need = |at: usize| {
        let (word, is_type) = (tokens.text(at), types.contains(tokens.text(at)));
        let next = if tokens.text(at + 1) == "[" { tokens.skip(at + 1) } else { at + 1 };
        let member = next + 1 + usize::from(tokens.text(next + 1) == "template");
        let name = || {
            Some(tokens.text(member).to_owned())
                .filter(|it| tokens.is_name(member) && it != "operator")
        };
        let is_call = tokens.text(member + 1) == "(" || member > next + 1;
        match tokens.text(next) {
            "::" if is_type && tokens.before(at, 1) == "typename" => name().map(Need::Type),
            "::" if is_type && is_call => name().map(Need::Method),
            "::" if is_type => name().map(Need::Constant),
            // `std::forward<F>(f)(…)`
            ">" if is_type
                && tokens.text(next + 1) == "("
                && tokens.text(tokens.skip(next + 1)) == "(" =>
            {
                Some(Need::Call)
            }
            _ if !variables.contains(word) => None,
            "(" if !is_initialiser(tokens, at) => Some(Need::Call),
            "." | "->" if is_call && is_atomic_method(tokens.text(member)) => Some(Need::Atomic),
            "." | "->" if is_call => name().map(Need::Method),
            "." | "->" if is_atomic_method(tokens.text(member + 2)) => {
                name().map(Need::AtomicField)
            }
            "." | "->" => name().map(Need::Field),
            _ => None,
        }
    };
    all().filter_map(need).collect()
}

/// Whether this looks like `) : member(…)` or `), member(…)`.
fn is_initialiser(tokens: &Tokens, at: usize) -> bool {
    matches!(tokens.before(at, 1), ":" | ",")
        && matches!(tokens.before(at, 2), ")" | "}" | "noexcept")
}
