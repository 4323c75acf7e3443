//! Tests of the engine, over a small schema of graphs.

mod errors;
mod evaluation;
mod random;

use super::{Database, Datum, Inputs, Limits, Relation, RelationId, Rules, Symbols, Table, parse};
use crate::source::{InputError, Source};

const SCHEMA: &str = "
    @input struct Edge(from: i64, to: i64);
    @input struct Owner(PointId, ThreadId);
";
const LIMITS: Limits = Limits { tuples: 100_000, steps: 2_000_000 };

/// The tuples of `Edge`. No test may need `Owner`.
struct Graph<'a>(&'a [[Datum; 2]]);

impl Inputs for Graph<'_> {
    fn fill(
        &mut self,
        relation: RelationId,
        table: &mut Table,
        _: &mut Symbols,
    ) -> Result<(), InputError> {
        assert_eq!(relation.index(), 0, "`Owner` was computed");
        self.0.iter().for_each(|edge| table.push(edge));
        Ok(())
    }

    fn limits(&self) -> Limits {
        LIMITS
    }
}

/// Compiles the texts as the files `0.dl`, `1.dl` and so on.
fn compile(texts: &[&str]) -> Result<Rules, InputError> {
    let schema = parse(&Source::from_text("schema.dl", SCHEMA))?;
    let built_in: Vec<_> = schema.declarations.iter().map(Relation::from).collect();
    let files = texts.iter().enumerate();
    let files = files.map(|(n, &text)| parse(&Source::from_text(format!("{n}.dl"), text)));
    Rules::compile(&built_in, &files.collect::<Result<Vec<_>, _>>()?)
}

/// The sorted tuples of the relation that is declared last.
fn evaluate(texts: &[&str], edges: &[[Datum; 2]]) -> Result<Vec<Vec<Datum>>, InputError> {
    let rules = compile(texts)?;
    let last = rules.relations().last_idx();
    let mut database = Database::new(&rules, Graph(edges));
    database.compute(last)?;
    let mut rows: Vec<_> = database.table(last).rows().map(<[Datum]>::to_vec).collect();
    rows.sort_unstable();
    Ok(rows)
}
