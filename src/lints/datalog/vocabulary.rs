//! Finds the strings that can never match, such as `"seq_cst"` for `"seq-cst"`.
//!
//! Some built-in columns hold only a few known strings, and so do the columns that rules fill from
//! those and from constants.

use rustc_hash::FxHashMap;

use super::schema::{RelationId, Type};
use super::scope::Scopes;
use super::syntax::{Atom, Clause, Rule, RuleFile, Term, TermKind};
use super::value::Operator;
use crate::sorted::{VecMap, VecSet};
use crate::source::{FileId, InputError, Span, quoted};

/// A column with more strings than this counts as holding any.
const MAX_STRINGS: usize = 256;
/// Rules that need more rounds than this get no warnings.
const MAX_ROUNDS: usize = 32;
const MAX_STRINGS_SHOWN: usize = 12;

/// Each string with the first place at which a rule file wrote it; `None` for any string at all.
type Strings<'a> = Option<VecMap<&'a str, Option<(FileId, Span)>>>;

/// The rules must have been checked.
pub fn warnings(scopes: &Scopes<'_>, files: &[RuleFile]) -> Vec<InputError> {
    let rules = || {
        let numbered = files.iter().zip((0..).map(FileId::new));
        numbered.flat_map(|(file, id)| file.rules.iter().map(move |rule| (id, rule)))
    };
    let mut analysis = Analysis::new(scopes);
    let mut round = || rules().filter(|&(file, rule)| analysis.derive(file, rule)).count();
    if !(0..MAX_ROUNDS).any(|_| round() == 0) {
        return Vec::new();
    }
    let mut found = Found::new();
    rules().for_each(|(file, rule)| analysis.check(file, rule, &mut found));
    found.into_iter().map(|((file, _), error)| error.in_file(&files[file.index()].path)).collect()
}

type Found = VecMap<(FileId, Span), InputError>;

struct Analysis<'a> {
    scopes: &'a Scopes<'a>,
    /// For each column of strings.
    columns: FxHashMap<(RelationId, usize), Strings<'a>>,
}

impl<'a> Analysis<'a> {
    fn new(scopes: &'a Scopes<'a>) -> Self {
        let mut columns = FxHashMap::default();
        for (id, relation) in scopes.relations.iter_enumerated() {
            let numbered = relation.columns.iter().enumerate();
            for (position, column) in numbered.filter(|(_, column)| column.type_ == Type::Text) {
                let given = column.vocabulary.as_ref();
                let strings = given.map(|words| words.iter().map(|&word| (word, None)).collect());
                columns.insert((id, position), scopes.homes[id].map(|_| VecMap::new()).or(strings));
            }
        }
        Self { scopes, columns }
    }

    /// The arguments of an atom that are strings, with what their columns can hold.
    fn arguments(&self, file: FileId, atom: &'a Atom) -> Vec<(&'a Term, &Strings<'a>)> {
        let Ok(relation) = self.scopes.resolve(&atom.relation, file) else { return Vec::new() };
        let numbered = atom.arguments.iter().enumerate();
        numbered.filter_map(|(at, term)| Some((term, self.columns.get(&(relation, at))?))).collect()
    }

    /// What each of the columns that bind the variable can hold, where that is known.
    fn bounds(&self, file: FileId, rule: &'a Rule, name: &str) -> Vec<&Strings<'a>> {
        let atoms = rule.body.iter().filter_map(|clause| match clause {
            Clause::Holds(atom) => Some(atom),
            _ => None,
        });
        let binds = |term: &Term| matches!(&term.kind, TermKind::Variable(it) if it == name);
        let arguments = atoms.flat_map(|atom| self.arguments(file, atom));
        arguments.filter(|it| binds(it.0) && it.1.is_some()).map(|it| it.1).collect()
    }

    fn strings(&self, file: FileId, rule: &'a Rule, term: &'a Term) -> Strings<'a> {
        match &term.kind {
            TermKind::Text(text) => Some(vec![(text.as_str(), Some((file, term.span)))].into()),
            TermKind::Variable(name) => {
                let bounds = self.bounds(file, rule, name).into_iter().flatten().cloned();
                bounds.reduce(|mut all, more| {
                    all.retain(|text, _| more.contains_key(text));
                    all
                })
            }
            _ => None,
        }
    }

    /// Adds what the rule puts in its head, and says whether that was new.
    fn derive(&mut self, file: FileId, rule: &'a Rule) -> bool {
        let Ok(head) = self.scopes.resolve(&rule.head.relation, file) else { return false };
        let mut grew = false;
        for (position, term) in rule.head.arguments.iter().enumerate() {
            let more = self.strings(file, rule, term);
            let Some(column @ Some(_)) = self.columns.get_mut(&(head, position)) else { continue };
            let before = column.as_ref().map(VecMap::len);
            *column = column.take().zip(more).and_then(|(mut known, more)| {
                more.into_iter().for_each(|(text, place)| _ = known.entry(text).or_insert(place));
                (known.len() <= MAX_STRINGS).then_some(known)
            });
            grew |= column.as_ref().map(VecMap::len) != before;
        }
        grew
    }

    fn check(&self, file: FileId, rule: &'a Rule, found: &mut Found) {
        for clause in &rule.body {
            match clause {
                Clause::Holds(atom) | Clause::Lacks(atom) | Clause::Count(_, atom) => {
                    for (term, strings) in self.arguments(file, atom) {
                        check_constant(file, term, strings, str::eq, found);
                        if let TermKind::Variable(name) = &term.kind {
                            for bound in self.bounds(file, rule, name) {
                                check_join(strings, bound, found);
                            }
                        }
                    }
                }
                Clause::Condition(term) | Clause::Let(_, term) => {
                    self.check_term(file, rule, term, found);
                }
            }
        }
    }

    fn check_term(&self, file: FileId, rule: &'a Rule, term: &'a Term, found: &mut Found) {
        let of_variable = |term: &'a Term| match term.kind {
            TermKind::Variable(_) => self.strings(file, rule, term),
            _ => None,
        };
        match &term.kind {
            TermKind::Method(test, text, pattern) => {
                let holds = |text: &str, pattern: &str| test.holds(text, pattern);
                check_constant(file, pattern, &of_variable(text), holds, found);
            }
            TermKind::Binary(operator, left, right) => {
                for (one, other) in [(left, right), (right, left)] {
                    if matches!(operator, Operator::Eq | Operator::Ne) {
                        check_constant(file, one, &of_variable(other), str::eq, found);
                    }
                    self.check_term(file, rule, one, found);
                }
            }
            TermKind::Not(operand) => self.check_term(file, rule, operand, found),
            _ => {}
        }
    }
}

fn check_constant(
    file: FileId,
    term: &Term,
    strings: &Strings,
    matches: impl Fn(&str, &str) -> bool,
    found: &mut Found,
) {
    if let (TermKind::Text(text), Some(strings)) = (&term.kind, strings)
        && !strings.is_empty()
        && !strings.keys().any(|known| matches(known, text))
    {
        found.insert((file, term.span), never_matches(text, term.span, strings.keys().copied()));
    }
}

/// A table of the user's that is joined with a built-in column should hold only its strings.
fn check_join(table: &Strings, column: &Strings, found: &mut Found) {
    let (Some(table), Some(column)) = (table, column) else { return };
    if column.is_empty() || column.values().any(Option::is_some) {
        return;
    }
    for (text, place) in table.iter().filter(|(text, _)| !column.contains_key(*text)) {
        if let &Some((file, span)) = place {
            found.insert((file, span), never_matches(text, span, column.keys().copied()));
        }
    }
}

fn never_matches<'a>(text: &str, span: Span, known: impl Iterator<Item = &'a str>) -> InputError {
    let known: VecSet<_> = known.collect();
    let mut shown: Vec<_> = known.iter().take(MAX_STRINGS_SHOWN).map(|it| quoted(it)).collect();
    shown.extend((known.len() > MAX_STRINGS_SHOWN).then(|| "…".to_owned()));
    InputError::at(span, format!("the string {} can never match", quoted(text)))
        .with_help(format!("only these occur here: {}", shown.join(", ")))
        .suggesting(text, known)
}
