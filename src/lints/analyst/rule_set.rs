//! Rule files, compiled once and run on any number of programs.

use indexmap::{IndexMap, IndexSet};

use super::built_in::{self, Tuples};
use super::lint::{Finding, Lint};
use super::listing::Listing;
use super::target::{Target, Views};
use crate::lints::datalog::{Database, RelationId, RelationKind, RuleFile, Rules};
use crate::program::Notion;
use crate::sorted::Sort;
use crate::source::{InputError, Source, quoted};

/// The lints of some rule files.
#[derive(Debug, Default)]
pub struct RuleSet {
    rules: Rules,
    lints: Vec<Lint>,
}

impl RuleSet {
    /// Compiles the files together. No lint may take one of the `reserved` ids.
    ///
    /// An error's `path` names the rule file that its span lies in.
    pub fn load(sources: &[Source], reserved: &[&str]) -> Result<Self, InputError> {
        if sources.is_empty() {
            return Ok(Self::default());
        }
        let files = sources.iter().map(built_in::parse).collect::<Result<Vec<_>, _>>()?;
        let rules = Rules::compile(&built_in::RELATIONS, &files)?;
        files.iter().try_for_each(check_has_effect)?;
        let mut lints: Vec<Lint> = Vec::new();
        for (id, relation) in rules.relations().iter_enumerated() {
            if let (RelationKind::Lint(annotation), Some(path)) =
                (&relation.kind, rules.path_of(id))
            {
                let is_taken =
                    |id: &str| reserved.contains(&id) || lints.iter().any(|lint| lint.id == id);
                let lint = Lint::declared((id, relation), annotation, path, is_taken);
                lints.push(lint.map_err(|error| error.in_file(path))?);
            }
        }
        Ok(Self { rules, lints })
    }

    /// In the order of their declarations.
    pub fn lints(&self) -> &[Lint] {
        &self.lints
    }

    /// What is probably a slip, and yet no error. Each has the `path` of its rule file.
    pub fn warnings(&self) -> &[InputError] {
        &self.rules.warnings
    }

    /// The findings, sorted by place.
    ///
    /// A rule that passes a limit gives an error whose `path` and span point at that rule.
    pub fn run(&self, target: &dyn Target, notion: Notion) -> Result<Vec<Finding<'_>>, InputError> {
        let views = Views::new(target);
        let mut database = Database::new(&self.rules, Tuples::new(&views, notion));
        let mut findings = Vec::new();
        for lint in &self.lints {
            database.compute(lint.relation)?;
            let tuples = database.table(lint.relation).rows();
            findings.extend(tuples.map(|tuple| lint.finding(tuple, &views, database.symbols())));
        }
        // Inlining and generics copy code, so several tuples may say the same thing in the same place.
        findings.order_by(|a, b| identity(a).cmp(&identity(b)));
        findings.dedup_by(|a, b| identity(a) == identity(b));
        Ok(findings)
    }

    /// Computes the relations with these `names`, or else all, and hands them to `show`.
    pub fn list<T>(
        &self,
        names: &[String],
        target: &dyn Target,
        notion: Notion,
        show: impl FnOnce(&[Listing<'_, '_>]) -> T,
    ) -> Result<T, InputError> {
        let built_in_only = Rules::compile(&built_in::RELATIONS, &[])?;
        let rules = if self.rules.relations().is_empty() { &built_in_only } else { &self.rules };
        let shown = select(rules, names)?;
        let views = Views::new(target);
        let mut database = Database::new(rules, Tuples::new(&views, notion));
        shown.iter().try_for_each(|&id| database.compute(id))?;
        let listing = |&id: &RelationId| {
            Listing::new(&rules.relations()[id], database.table(id), &views, database.symbols())
        };
        Ok(show(&shown.iter().map(listing).collect::<Vec<_>>()))
    }
}

fn identity<'a>(finding: &'a Finding<'_>) -> impl Ord + use<'a> {
    (&finding.place.site.position, &finding.lint.id, &finding.message)
}

/// A file whose relations nothing can read would pass every program in silence.
fn check_has_effect(file: &RuleFile) -> Result<(), InputError> {
    let declarations = &file.declarations;
    if declarations.iter().any(|it| it.public || matches!(it.kind, RelationKind::Lint(_))) {
        return Ok(());
    }
    let error = InputError::new("this file declares no lint, so it can find nothing")
        .with_help(r#"put `@lint(id = "…", message = "…")` before a `struct`, or make it `pub`"#);
    Err(InputError { span: declarations.last().map(|last| last.name.span), ..error }
        .in_file(&file.path))
}

/// Of several relations with one name, the last is meant: a file's own hides a built-in one.
fn select(rules: &Rules, names: &[String]) -> Result<Vec<RelationId>, InputError> {
    let relations = rules.relations().iter_enumerated();
    let by_name: IndexMap<_, _> = relations.map(|(id, it)| (it.name.as_str(), id)).collect();
    if names.is_empty() {
        return Ok(by_name.into_values().collect());
    }
    let find = |name: &String| {
        by_name.get(name.as_str()).copied().ok_or_else(|| {
            InputError::new(format!("unknown relation {}", quoted(name)))
                .suggesting(name, by_name.keys().copied())
        })
    };
    names.iter().collect::<IndexSet<_>>().into_iter().map(find).collect()
}
