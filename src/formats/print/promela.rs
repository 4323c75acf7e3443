//! Writes a program's SC semantics in Promela, for SPIN.

use std::fmt::{self, Write};

use index_vec::IndexVec;

use super::expr::{Dialect, Infix};
use super::names::{Identifiers, comment_text};
use crate::program::{
    Address, Copies, Expr, Flow, Op, Operand, PointId, Program, RegionId, StepId, ThreadId, Value,
};
use crate::sorted::Sort;

const HEADER: &str = "\
/* This program under sequential consistency. Check its asserts with `spin -search FILE`.
 *
 * SPIN needs finite bounds, so a clean result covers only the runs within these. Set them with -D.
 *   COPIES      the copies of a `*` thread
 *   VALUE_MIN, VALUE_MAX  the values tried for `*`, and for a havoc besides the cell's own
 *   ARRAY_SIZE  the indices from 0 that an array has besides its constant ones; a thread stops
 *               at any other
 * Integers have 32 bits and a sign. */
";

const BOUNDS: [(&str, Value); 4] =
    [("COPIES", 2), ("VALUE_MIN", -1), ("VALUE_MAX", 3), ("ARRAY_SIZE", 4)];

const PRELUDE: &str = "\
#define DIV(a, b) ((b) == 0 -> 0 : (a) / (b))
#define REM(a, b) ((b) == 0 -> (a) : (a) % (b))

/* The process in an atomic block, which alone may move; 0 if there is none. */
byte owner;
";

/// A model whose asserts are the program's.
pub fn promela(program: &Program) -> String {
    let names = Identifiers::of(program);
    let (flow, constant_indices) = (Flow::of(program), constant_indices(program));
    Model { program, flow, names, constant_indices }.to_string()
}

/// The indices that each region is known to need, in order.
fn constant_indices(program: &Program) -> IndexVec<RegionId, Vec<Value>> {
    let mut indices: IndexVec<RegionId, Vec<_>> = (program.regions.iter())
        .map(|region| region.initial.keys().chain(region.cell_names.keys()).copied().collect())
        .collect();
    for address in program.steps.iter().filter_map(|step| step.op.address()) {
        indices[address.region].extend(address.index.as_const());
    }
    for indices in &mut indices {
        indices.order();
        indices.dedup();
    }
    indices
}

/// Every name gets a prefix, since the keywords of both Promela and C are taken.
struct Model<'a> {
    program: &'a Program,
    flow: Flow,
    names: Identifiers,
    constant_indices: IndexVec<RegionId, Vec<Value>>,
}

impl fmt::Display for Model<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(HEADER)?;
        for gap in &self.program.gaps {
            writeln!(
                out,
                "/* Not modelled, line {}: {} */",
                gap.span.line,
                comment_text(&gap.reason)
            )?;
        }
        for (name, value) in BOUNDS {
            writeln!(out, "#ifndef {name}\n#define {name} {value}\n#endif")?;
        }
        out.write_str(PRELUDE)?;
        self.program.regions.indices().try_for_each(|region| self.region(region, out))?;
        let mut points: IndexVec<ThreadId, _> =
            index_vec::index_vec![Vec::new(); self.program.threads.len()];
        for (id, point) in self.program.points.iter_enumerated() {
            points[point.thread].push(id);
        }
        points
            .iter_enumerated()
            .try_for_each(|(thread, points)| self.thread(thread, points, out))?;
        self.start(out)
    }
}

impl Model<'_> {
    /// An array's constant indices come first, and a macro finds the slot of any index.
    fn region(&self, id: RegionId, out: &mut impl Write) -> fmt::Result {
        let name = &self.names.regions[id];
        if self.program.regions[id].scalar {
            return writeln!(out, "int g_{name};");
        }
        let constants = &self.constant_indices[id];
        let count = constants.len();
        write!(out, "int g_{name}[{count} + ARRAY_SIZE];\n#define SLOT_{name}(i) ")?;
        for (slot, &index) in constants.iter().enumerate() {
            write!(out, "((i) == {} -> {slot} : ", self.expr(&Expr::Const(index)))?;
        }
        writeln!(out, "((i) >= 0 && (i) < ARRAY_SIZE -> {count} + (i) : -1){}", ")".repeat(count))
    }

    fn thread(&self, id: ThreadId, points: &[PointId], out: &mut impl Write) -> fmt::Result {
        let name = &self.names.threads[id];
        writeln!(out, "\nproctype t_{name}(int tid) provided (owner == 0 || owner == _pid) {{")?;
        writeln!(out, "  int seen;\n  bool held = true;")?;
        for &register in &self.names.registers_of[id] {
            writeln!(out, "  int r_{};", self.names.registers[register])?;
        }
        // A thread may wait for ever, so every label marks a valid end state.
        writeln!(out, "end_start:\n  goto end{};", self.program.threads[id].entry.index())?;
        for &point in points {
            writeln!(out, "end{}:\n  if", point.index())?;
            for &step in self.flow.outgoing(point) {
                let (to, line) =
                    (self.program.steps[step].to, self.program.steps[step].origin.span.line);
                writeln!(
                    out,
                    "  :: atomic {{ {} }}; goto end{} /* line {line} */",
                    self.step(step),
                    to.index()
                )?;
            }
            if self.flow.outgoing(point).is_empty() {
                writeln!(out, "  :: false")?;
            }
            writeln!(out, "  fi;")?;
        }
        writeln!(out, "}}")
    }

    fn step(&self, id: StepId) -> String {
        let op = &self.program.steps[id].op;
        let register = op.target().map(|r| self.expr(&Expr::register(r))).unwrap_or_default();
        let (guard, cell) = op.address().map(|address| self.cell(address)).unwrap_or_default();
        let any_value = format!("select({register} : VALUE_MIN .. VALUE_MAX)");
        let statement = match op {
            // SPIN refuses a loop of nothing but `skip`.
            Op::Skip | Op::Fence(_) => "seen = 0".to_owned(),
            Op::Assign { value, .. } => format!("{register} = {}", self.expr(value)),
            Op::Choose { .. } => any_value,
            Op::Assume(condition) if condition.as_const().is_some_and(|c| c != 0) => {
                "seen = 0".to_owned()
            }
            Op::Assume(condition) => format!("({})", self.expr(condition)),
            // A block that never ends never happens, so its asserts count only at its end.
            Op::Assert(claim) if self.program.in_block(id) => {
                format!("held = held && ({})", self.expr(claim))
            }
            Op::Assert(claim) => format!("assert({})", self.expr(claim)),
            Op::Read { .. } => format!("{register} = {cell}"),
            Op::Havoc { constraint, .. } => format!(
                "seen = {cell}; if :: {register} = seen :: {any_value} fi; end_havoc{}: ({}); seen = 0",
                id.index(),
                self.expr(constraint),
            ),
            Op::Write { value, .. } => format!("{cell} = {}", self.expr(value)),
            Op::BeginAtomic => "owner = _pid".to_owned(),
            Op::EndAtomic => "assert(held); owner = 0".to_owned(),
        };
        guard + &statement
    }

    /// The guard that keeps the access within bounds, and the cell.
    fn cell(&self, address: &Address) -> (String, String) {
        let name = &self.names.regions[address.region];
        if self.program.regions[address.region].scalar {
            return (String::new(), format!("g_{name}"));
        }
        if let Some(index) = address.index.as_const() {
            let slot =
                self.constant_indices[address.region].partition_point(|&other| other < index);
            return (String::new(), format!("g_{name}[{slot}]"));
        }
        let slot = format!("SLOT_{name}({})", self.expr(&address.index));
        (format!("({slot} >= 0) -> "), format!("g_{name}[{slot}]"))
    }

    fn start(&self, out: &mut impl Write) -> fmt::Result {
        writeln!(out, "\ninit {{\n  int i, value;\n  atomic {{")?;
        for (id, region) in self.program.regions.iter_enumerated() {
            let (name, choose) =
                (&self.names.regions[id], "select(value : VALUE_MIN .. VALUE_MAX)");
            if region.starts_unknown && region.scalar {
                writeln!(out, "    {choose}; g_{name} = value;")?;
            } else if region.starts_unknown {
                writeln!(out, "    for (i in g_{name}) {{ {choose}; g_{name}[i] = value }}")?;
            }
            for (&index, &value) in &region.initial {
                let (_, cell) = self.cell(&Address { region: id, index: Expr::Const(index) });
                writeln!(out, "    {cell} = {};", self.expr(&Expr::Const(value)))?;
            }
        }
        for (thread, name) in self.program.threads.iter().zip(&self.names.threads) {
            let copies = match thread.copies {
                Copies::Exactly(count) => count.to_string(),
                Copies::Any => "COPIES".to_owned(),
            };
            writeln!(out, "    for (i : 0 .. {copies} - 1) {{ run t_{name}(i) }}")?;
        }
        writeln!(out, "    value = 0\n  }}\n}}")
    }

    fn expr(&self, expr: &Expr) -> String {
        let operand = |operand| match operand {
            Operand::Register(register) => format!("r_{}", self.names.registers[register]),
            Operand::Tid => "tid".to_owned(),
            Operand::Cell => "seen".to_owned(),
        };
        Infix { dialect: Dialect::Promela, operand: &operand }.show(expr)
    }
}
