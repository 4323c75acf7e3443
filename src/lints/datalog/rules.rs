//! Rule files, checked together and ready to run.

use std::path::{Path, PathBuf};

use index_vec::{IndexVec, index_vec};

use super::check::check;
use super::plan::Plan;
use super::rule::{Constraint, Rule};
use super::schema::{Relation, RelationId};
use super::scope::Scopes;
use super::strata::{Strata, StratumId};
use super::syntax::RuleFile;
use super::value::Symbols;
use super::vocabulary;
use crate::source::{FileId, InputError, Span};

#[derive(Debug, Default)]
pub struct Rules {
    /// The built-in relations, in the order given, and then the declared ones.
    relations: IndexVec<RelationId, Relation>,
    homes: IndexVec<RelationId, Option<FileId>>,
    paths: IndexVec<FileId, PathBuf>,
    pub(super) strata: Strata,
    pub(super) plans: IndexVec<StratumId, StratumPlans>,
    /// The strings that the rules mention.
    pub(super) symbols: Symbols,
    /// The strings that can never match.
    pub warnings: Vec<InputError>,
}

#[derive(Debug, Default)]
pub struct StratumPlans {
    /// The rules that read only lower strata.
    pub once: Vec<Plan>,
    /// One plan for each recursive atom of the other rules.
    pub repeated: Vec<Plan>,
}

impl Rules {
    /// Compiles `files`, which may read the `built_in` relations but not add to them.
    pub fn compile(built_in: &[Relation], files: &[RuleFile]) -> Result<Self, InputError> {
        let scopes = Scopes::of(built_in, files)?;
        let mut symbols = Symbols::default();
        let mut checked = Vec::new();
        for (index, file) in files.iter().enumerate() {
            for rule in &file.rules {
                let rule = check(rule, FileId::new(index), &scopes, &mut symbols);
                checked.push(rule.map_err(|error| error.in_file(&file.path))?);
            }
        }
        let strata = Strata::new(scopes.relations.len(), &checked);
        let rules = Self {
            warnings: vocabulary::warnings(&scopes, files),
            relations: scopes.relations,
            homes: scopes.homes,
            paths: files.iter().map(|file| file.path.clone()).collect(),
            plans: plan(&checked, &strata),
            strata,
            symbols,
        };
        rules.check_negations(&checked)?;
        rules.check_all_derived(&checked)?;
        Ok(rules)
    }

    pub fn relations(&self) -> &IndexVec<RelationId, Relation> {
        &self.relations
    }

    /// The file that declares the relation; `None` for a built-in one.
    pub fn path_of(&self, relation: RelationId) -> Option<&Path> {
        self.homes[relation].map(|file| self.paths[file].as_path())
    }

    /// An error in the file that declares `relation`.
    pub(super) fn error(&self, relation: RelationId, span: Span, message: String) -> InputError {
        InputError {
            path: self.path_of(relation).map(Path::to_owned),
            ..InputError::at(span, message)
        }
    }

    fn check_negations(&self, rules: &[Rule]) -> Result<(), InputError> {
        for rule in rules {
            if let Some(atom) =
                rule.negated_or_counted().find(|a| self.strata.is_recursive(rule, a))
            {
                let [head, negated] = [rule.head, atom.relation].map(|id| &self.relations[id].name);
                let is_this = |it: &Constraint| matches!(it, Constraint::Count(_, it) if it.span == atom.span);
                if rule.constraints.iter().any(is_this) {
                    let message = format!("`{head}` counts `{negated}`, which depends on `{head}`");
                    return Err(self
                        .error(rule.head, atom.span, message)
                        .with_help("a relation must be complete before a rule can count it"));
                }
                let cycle = if rule.head == atom.relation {
                    format!("`{head}` depends on its own negation")
                } else {
                    format!("`{head}` negates `{negated}`, which depends on `{head}`")
                };
                return Err(self
                    .error(rule.head, atom.span, format!("negation through recursion: {cycle}"))
                    .with_help("a relation must be complete before a rule can negate it"));
            }
        }
        Ok(())
    }

    /// A relation without rules would be empty, and silence every rule that reads it.
    fn check_all_derived(&self, rules: &[Rule]) -> Result<(), InputError> {
        let mut derived = index_vec![false; self.relations.len()];
        for rule in rules {
            derived[rule.head] = true;
        }
        match self.homes.indices().find(|&id| self.homes[id].is_some() && !derived[id]) {
            Some(id) => {
                let Relation { name, span, .. } = &self.relations[id];
                Err(self
                    .error(id, *span, format!("no rule or fact derives `{name}`"))
                    .with_help("add one, or drop the declaration: built-in relations need none"))
            }
            None => Ok(()),
        }
    }
}

fn plan(rules: &[Rule], strata: &Strata) -> IndexVec<StratumId, StratumPlans> {
    let mut plans: IndexVec<_, _> =
        strata.members.iter().map(|_| StratumPlans::default()).collect();
    for rule in rules {
        let stratum: &mut StratumPlans = &mut plans[strata.of[rule.head]];
        let recursive: Vec<_> = (0..rule.atoms.len())
            .filter(|&at| strata.is_recursive(rule, &rule.atoms[at]))
            .collect();
        if recursive.is_empty() {
            stratum.once.push(Plan::of(rule, None));
        }
        stratum.repeated.extend(recursive.into_iter().map(|at| Plan::of(rule, Some(at))));
    }
    plans
}
