//! Stratified, semi-naive evaluation, on demand.
//!
//! A relation is computed when it is first needed. A rule needs its positive atoms from left to
//! right and stops at the first empty one, so a cheap atom can shield a costly one.

use std::ops::Range;

use index_vec::{IndexVec, index_vec};
use smallvec::SmallVec;

use super::plan::{Action, Lookup, Plan};
use super::rule::VariableId;
use super::rules::Rules;
use super::schema::RelationId;
use super::strata::StratumId;
use super::table::{Cursor, Row, Table};
use super::value::{Datum, Symbols};
use crate::source::InputError;

type Tuple = SmallVec<[Datum; 4]>;

/// The source of the built-in relations.
pub trait Inputs {
    /// Called at most once for each relation.
    fn fill(
        &mut self,
        relation: RelationId,
        table: &mut Table,
        symbols: &mut Symbols,
    ) -> Result<(), InputError>;

    /// Asked again after each `fill`.
    fn limits(&self) -> Limits;
}

/// What one database may spend. Counts, not seconds, keep the result repeatable.
#[derive(Clone, Copy, Debug)]
pub struct Limits {
    /// Tuples derived.
    pub tuples: u64,
    /// Clauses tried.
    pub steps: u64,
}

/// The relations of one run of some rules.
pub struct Database<'rules, I> {
    rules: &'rules Rules,
    inputs: I,
    symbols: Symbols,
    tables: IndexVec<RelationId, Table>,
    /// While a stratum is computed, the rows that its last round added.
    new_rows: IndexVec<RelationId, Range<Row>>,
    begun: IndexVec<StratumId, bool>,
    bindings: IndexVec<VariableId, Datum>,
    limits: Limits,
    spent: Limits,
}

/// The limit that a rule ran into.
enum Exceeded {
    Tuples,
    Steps,
}

impl<'rules, I: Inputs> Database<'rules, I> {
    pub fn new(rules: &'rules Rules, inputs: I) -> Self {
        let relations = rules.relations();
        Self {
            rules,
            limits: inputs.limits(),
            inputs,
            symbols: rules.symbols.clone(),
            tables: relations.iter().map(|relation| Table::new(relation.columns.len())).collect(),
            new_rows: index_vec![0..0; relations.len()],
            begun: index_vec![false; rules.plans.len()],
            bindings: IndexVec::new(),
            spent: Limits { tuples: 0, steps: 0 },
        }
    }

    /// Completes a relation. After an error the tables are partial, and must not be used.
    pub fn compute(&mut self, relation: RelationId) -> Result<(), InputError> {
        let stratum = self.rules.strata.of[relation];
        if std::mem::replace(&mut self.begun[stratum], true) {
            return Ok(());
        }
        if self.rules.path_of(relation).is_none() {
            self.inputs.fill(relation, &mut self.tables[relation], &mut self.symbols)?;
            self.limits = self.inputs.limits();
            return Ok(());
        }
        let plans = &self.rules.plans[stratum];
        for plan in &plans.once {
            self.run(plan)?;
        }
        while self.begin_round(stratum) {
            for plan in &plans.repeated {
                self.run(plan)?;
            }
        }
        Ok(())
    }

    /// A relation that has been computed.
    pub fn table(&self, relation: RelationId) -> &Table {
        &self.tables[relation]
    }

    pub fn symbols(&self) -> &Symbols {
        &self.symbols
    }

    /// Says whether the last round added anything.
    fn begin_round(&mut self, stratum: StratumId) -> bool {
        let mut grew = false;
        for &relation in &self.rules.strata.members[stratum] {
            let rows = &mut self.new_rows[relation];
            *rows = rows.end..self.tables[relation].len();
            grew |= rows.start < rows.end;
        }
        grew
    }

    fn run(&mut self, plan: &Plan) -> Result<(), InputError> {
        // Even a rule that is skipped counts, or rounds over many rules would be free.
        self.spent.steps += plan.actions.len() as u64;
        for &relation in &plan.needs {
            self.compute(relation)?;
            if self.tables[relation].len() == 0 {
                return Ok(());
            }
        }
        for action in &plan.actions {
            if let Action::Lacks(lookup) | Action::Count(_, lookup) = action {
                self.compute(lookup.relation)?;
            }
        }
        self.bindings.resize(plan.variables, 0);
        self.join(plan, &plan.actions).map_err(|limit| self.runaway(plan, &limit))?;
        Ok(())
    }

    /// Says whether some way led through all the actions.
    fn join(&mut self, plan: &Plan, actions: &[Action]) -> Result<bool, Exceeded> {
        self.spent.steps += 1;
        if self.spent.steps > self.limits.steps {
            return Err(Exceeded::Steps);
        }
        let Some((action, rest)) = actions.split_first() else {
            return self.derive(plan).map(|()| true);
        };
        let goes_on = match action {
            Action::Each(lookup) => {
                let key = self.key(lookup);
                let cursor = self.tables[lookup.relation].find(lookup.columns, &key);
                return self.join_each(lookup, &key, cursor, plan, rest);
            }
            Action::EachNew(lookup) => {
                let rows = self.new_rows[lookup.relation].clone();
                return self.join_each(lookup, &self.key(lookup), Cursor::Scan(rows), plan, rest);
            }
            Action::Exists(lookup) => self.exists(lookup),
            Action::Lacks(lookup) => !self.exists(lookup),
            Action::Count(variable, lookup) => {
                self.bindings[*variable] = self.count(lookup);
                true
            }
            Action::Test(condition) => condition.evaluate(&self.bindings, &self.symbols) == Some(1),
            Action::Let(variable, value) => {
                let value = value.evaluate(&self.bindings, &self.symbols);
                value.map(|value| self.bindings[*variable] = value).is_some()
            }
        };
        if goes_on { self.join(plan, rest) } else { Ok(false) }
    }

    fn join_each(
        &mut self,
        lookup: &Lookup,
        key: &[Datum],
        mut cursor: Cursor,
        plan: &Plan,
        rest: &[Action],
    ) -> Result<bool, Exceeded> {
        let mut found = false;
        while let Some(row) = self.tables[lookup.relation].advance(&mut cursor, lookup.columns, key)
        {
            let tuple = self.tables[lookup.relation].row(row);
            for &(column, variable) in &lookup.binds {
                self.bindings[variable] = tuple[column];
            }
            found |= self.join(plan, rest)?;
            if found && rest.len() < plan.witnessing {
                break;
            }
        }
        Ok(found)
    }

    fn key(&self, lookup: &Lookup) -> Tuple {
        lookup.key.iter().map(|argument| argument.value(&self.bindings)).collect()
    }

    fn exists(&mut self, lookup: &Lookup) -> bool {
        let key = self.key(lookup);
        self.tables[lookup.relation].contains(lookup.columns, &key)
    }

    fn count(&mut self, lookup: &Lookup) -> Datum {
        let key = self.key(lookup);
        let table = &mut self.tables[lookup.relation];
        if key.is_empty() {
            return table.len().into();
        }
        let mut cursor = table.find(lookup.columns, &key);
        let count = std::iter::from_fn(|| table.advance(&mut cursor, lookup.columns, &key)).count();
        self.spent.steps += count as u64;
        count as Datum
    }

    fn derive(&mut self, plan: &Plan) -> Result<(), Exceeded> {
        let results =
            plan.results.iter().map(|result| result.evaluate(&self.bindings, &self.symbols));
        if let Some(tuple) = results.collect::<Option<Tuple>>() {
            self.spent.tuples += u64::from(self.tables[plan.head].insert(&tuple));
        }
        if self.spent.tuples > self.limits.tuples { Err(Exceeded::Tuples) } else { Ok(()) }
    }

    fn runaway(&self, plan: &Plan, limit: &Exceeded) -> InputError {
        let (limit, help) = match limit {
            Exceeded::Tuples => (
                format!("{} derived tuples", self.limits.tuples),
                "bound any arithmetic in a recursion, and filter relations before pairing them",
            ),
            Exceeded::Steps => (
                format!("{} evaluation steps", self.limits.steps),
                "relations that share no variable are joined in every combination",
            ),
        };
        let name = &self.rules.relations()[plan.head].name;
        let message = format!("this rule for `{name}` passed the limit of {limit}");
        self.rules.error(plan.head, plan.span, message).with_help(help)
    }
}
