//! Invariants in the user's own names.

use super::footprint::Footprint;
use super::plan::Plan;
use super::vars::{self, INDEX, TID, VALUE};
use crate::program::{Copies, Program, Value};
use crate::prove::domains::{Constraint, Lattice, Literal, Numeric, Values, Var};

/// The constraints of a footprint, less those that hold everywhere and those on temporaries.
pub fn footprint<D: Numeric>(
    program: &Program,
    plan: &Plan,
    footprint: &Footprint<D>,
) -> Vec<String> {
    let op = &program.steps[footprint.step].op;
    let name = |var: Var| match var {
        TID => {
            (program.threads[footprint.by.thread].copies != Copies::ONE).then(|| "tid".to_owned())
        }
        INDEX => op.address()?.index.as_const().is_none().then(|| "the index".to_owned()),
        VALUE => Some("the value".to_owned()),
        _ => match vars::as_cell(var) {
            Some(cell) => Some(program.cell_name(plan.tracked[cell].cell)),
            None => Some(program.name(program.registers[vars::as_register(var)?].name?).to_owned()),
        },
    };
    let obvious = |var, values: &Values| match vars::as_cell(var) {
        Some(cell) => plan.tracked[cell].range.leq(values) && values.single().is_none(),
        None => var == TID && values.contains(0) && values.single().is_none(),
    };
    let sentence = |constraint| match constraint {
        Constraint::Among(var, values) if obvious(var, &values) => None,
        Constraint::Among(var, values) => Some(among(&name(var)?, &values)),
        Constraint::Equal(a, b) => Some(format!("{} == {}", name(a)?, name(b)?)),
        Constraint::SumAtMost(a, b, bound) => {
            Some(sum_at_most((a, &name(a.var)?), (b, &name(b.var)?), bound))
        }
    };
    footprint.state.constraints().into_iter().filter_map(sentence).collect()
}

fn among(name: &str, values: &Values) -> String {
    match (values.members(), values.bounds()) {
        (Some([value]), _) => format!("{name} == {value}"),
        (Some(members), _) => {
            format!(
                "{name} in {{{}}}",
                members.iter().map(Value::to_string).collect::<Vec<_>>().join(", ")
            )
        }
        (None, (Value::MIN, high)) => format!("{name} <= {high}"),
        (None, (low, Value::MAX)) => format!("{name} >= {low}"),
        (None, (low, high)) => format!("{low} <= {name} <= {high}"),
    }
}

fn sum_at_most(a: (Literal, &str), b: (Literal, &str), bound: Value) -> String {
    let (lesser, greater) = match (a.0.negative, b.0.negative) {
        (false, false) => return format!("{} + {} <= {bound}", a.1, b.1),
        (true, true) => return format!("{} + {} >= {}", a.1, b.1, -i128::from(bound)),
        (false, true) => (a.1, b.1),
        (true, false) => (b.1, a.1),
    };
    match bound {
        0 => format!("{lesser} <= {greater}"),
        -1 => format!("{lesser} < {greater}"),
        1.. => format!("{lesser} <= {greater} + {bound}"),
        _ => format!("{lesser} + {} <= {greater}", bound.unsigned_abs()),
    }
}
