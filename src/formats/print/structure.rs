//! Writes a thread's graph as `if`, `while` and `atomic` where it nests, and `goto` elsewhere.
//!
//! A `goto` may enter or leave any statement, so every way of nesting ranges of the order is
//! correct; the choices here only make the text readable. `BeginAtomic` and `EndAtomic` are written
//! as plain moves into and out of an `atomic` statement.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::names::Namespace;
use super::order::PointOrder;
use super::statements::Statements;
use crate::program::{Flow, Op, PointId, Program, StepId};

/// Deeper code is written with `goto`.
const MAX_DEPTH: usize = 24;

/// Where control goes. `None` is the end of the thread.
type Target = Option<PointId>;

#[derive(Clone, Copy)]
struct Context<'l> {
    order: &'l PointOrder,
    in_atomic: bool,
    /// Where control goes after the last statement of the range.
    follow: Target,
    /// Where `continue` and `break` go.
    around: Option<(Target, Target)>,
}

/// Two steps of which a condition picks one.
struct Branch {
    steps: [StepId; 2],
    targets: [Target; 2],
}

impl Branch {
    /// With the step that leads to the target first, if there is one.
    fn towards(mut self, target: Target) -> Self {
        if self.targets[0] != target {
            self.steps.reverse();
            self.targets.reverse();
        }
        self
    }
}

pub struct Writer<'a> {
    program: &'a Program,
    flow: &'a Flow,
    statements: &'a Statements<'a>,
    labels: FxHashMap<PointId, String>,
    label_names: Namespace<'static>,
    depth: usize,
    text: String,
}

impl<'a> Writer<'a> {
    pub fn new(program: &'a Program, flow: &'a Flow, statements: &'a Statements<'a>) -> Self {
        let (labels, label_names) = Default::default();
        Self { program, flow, statements, labels, label_names, depth: 1, text: String::new() }
    }

    pub fn thread(mut self, entry: PointId, order: &PointOrder) -> String {
        let context = Context { order, in_atomic: false, follow: None, around: None };
        // The first pass finds out which points need a label.
        for _ in 0..2 {
            self.text.clear();
            self.enter(self.target(entry), 0..order.nodes.len(), context);
        }
        self.text
    }

    fn enter(&mut self, target: Target, range: Range<usize>, context: Context<'_>) {
        self.go(target, start_of(&range, context), context);
        self.sequence(range, context);
    }

    fn sequence(&mut self, mut range: Range<usize>, context: Context<'_>) {
        while !range.is_empty() {
            self.label(range.start, context);
            range.start = match context.order.loop_ends[range.start] {
                Some(last) if last < range.end && self.depth < MAX_DEPTH => {
                    let exit = start_of(&(last + 1..range.end), context);
                    self.repetition(range.start, last, exit, context);
                    last + 1
                }
                _ => self.statement(range.clone(), context),
            };
        }
    }

    fn repetition(&mut self, first: usize, last: usize, exit: Target, outer: Context<'_>) {
        let head = Some(outer.order.nodes[first][0]);
        let context = Context { follow: head, around: Some((head, exit)), ..outer };
        let leaving = |node| {
            self.branch(node, context).map(|b| b.towards(exit)).filter(|b| b.targets[0] == exit)
        };
        if let Some(Branch { steps, targets }) = leaving(first) {
            self.open(&format!("while ({}) {{", self.condition(steps[1])), &steps);
            self.enter(targets[1], first + 1..last + 1, context);
            self.close("}", &[]);
        } else if let Some(Branch { steps, .. }) = leaving(last).filter(|b| b.targets[1] == head) {
            let test = Some(context.order.nodes[last][0]);
            let context = Context { follow: test, around: Some((test, exit)), ..outer };
            self.open("do {", &[]);
            self.loop_body(first..last, context);
            self.label(last, context);
            self.close(&format!("}} while ({});", self.condition(steps[1])), &steps);
        } else {
            self.open("while (true) {", &[]);
            self.loop_body(first..last + 1, context);
            self.close("}", &[]);
        }
    }

    fn loop_body(&mut self, range: Range<usize>, context: Context<'_>) {
        let rest = self.statement(range.clone(), context);
        self.sequence(rest..range.end, context);
    }

    /// Writes the statement that starts the range, and returns the first node after it.
    fn statement(&mut self, range: Range<usize>, context: Context<'_>) -> usize {
        let (node, rest) = (&context.order.nodes[range.start], range.start + 1..range.end);
        let next = start_of(&rest, context);
        if self.is_block(range.start, context) {
            self.atomic(node, next, context);
        } else if let Some(branch) = self.branch(range.start, context) {
            return self.conditional(branch, rest, context);
        } else if let [step] = *self.flow.outgoing(node[0]) {
            self.step(step, next, context);
        } else {
            for (number, &step) in self.flow.outgoing(node[0]).iter().enumerate() {
                self.depth -= usize::from(number > 0);
                self.open(if number == 0 { "either {" } else { "} or {" }, &[]);
                self.step(step, next, context);
            }
            self.close("}", &[]);
        }
        rest.start
    }

    fn atomic(&mut self, points: &[PointId], follow: Target, outer: Context<'_>) {
        let order = PointOrder::of_block(self.program, self.flow, points);
        // `continue` to the block's own start would end it and begin it anew.
        let around = outer.around.filter(|&(head, _)| head != Some(points[0]));
        self.open("atomic {", &[]);
        self.sequence(0..points.len(), Context { order: &order, in_atomic: true, follow, around });
        self.close("}", &[]);
    }

    fn conditional(&mut self, branch: Branch, rest: Range<usize>, context: Context<'_>) -> usize {
        let next = start_of(&rest, context);
        let Branch { steps, targets } = branch.towards(next);
        let nests = targets[0] == next && self.depth < MAX_DEPTH;
        let Some(split) = later_node(targets[1], &rest, context).filter(|_| nests) else {
            self.open(&format!("if ({}) {{", self.condition(steps[1])), &steps);
            self.jump(targets[1], context);
            self.close("}", &[]);
            self.go(targets[0], next, context);
            return rest.start;
        };
        // If the first arm ends by jumping ahead, what it jumps over is the other arm.
        let last_point = context.order.nodes[split - 1].last();
        let end = last_point
            .and_then(|&point| self.flow.outgoing(point).last())
            .map(|&step| self.target(self.program.steps[step].to))
            .and_then(|target| later_node(target, &(split..rest.end), context))
            .unwrap_or(split);
        let inner = Context { follow: start_of(&(end..rest.end), context), ..context };
        self.open(&format!("if ({}) {{", self.condition(steps[0])), &steps);
        self.sequence(rest.start..split, inner);
        let without_else = self.text.len();
        self.depth -= 1;
        self.open("} else {", &[]);
        let with_else = self.text.len();
        self.sequence(split..end, inner);
        if self.text.len() == with_else {
            self.text.truncate(without_else);
        }
        self.close("}", &[]);
        end
    }

    fn is_block(&self, node: usize, context: Context<'_>) -> bool {
        !context.in_atomic && self.program.points[context.order.nodes[node][0]].in_block
    }

    fn branch(&self, node: usize, context: Context<'_>) -> Option<Branch> {
        let steps =
            <[StepId; 2]>::try_from(self.flow.outgoing(context.order.nodes[node][0])).ok()?;
        let is_branch = match steps.map(|step| &self.program.steps[step].op) {
            [Op::Skip, Op::Skip] => true,
            [Op::Assume(a), Op::Assume(b)] => {
                a.clone().negated() == *b || b.clone().negated() == *a
            }
            _ => false,
        };
        let targets = steps.map(|step| self.target(self.program.steps[step].to));
        (is_branch && !self.is_block(node, context)).then_some(Branch { steps, targets })
    }

    fn condition(&self, step: StepId) -> String {
        match &self.program.steps[step].op {
            Op::Assume(condition) => self.statements.expr(condition, ""),
            _ => "*".to_owned(),
        }
    }

    fn step(&mut self, step: StepId, next: Target, context: Context<'_>) {
        match self.statements.statement(step) {
            Some(statement) => self.line(&statement, &[step]),
            None if self.statements.comment(&[step]).is_empty() => {}
            None => self.line("skip;", &[step]),
        }
        self.go(self.target(self.program.steps[step].to), next, context);
    }

    fn target(&self, point: PointId) -> Target {
        let finished = self.flow.outgoing(point).is_empty() && !self.program.points[point].in_block;
        (!finished).then_some(point)
    }

    fn go(&mut self, target: Target, next: Target, context: Context<'_>) {
        if target != next {
            self.jump(target, context);
        }
    }

    fn jump(&mut self, target: Target, context: Context<'_>) {
        let statement = match (target, context.around) {
            (_, Some((head, _))) if target == head => "continue;".to_owned(),
            (_, Some((_, exit))) if target == exit => "break;".to_owned(),
            (None, _) => "return;".to_owned(),
            (Some(point), _) if self.flow.outgoing(point).is_empty() => "assume false;".to_owned(),
            (Some(point), _) => {
                let name = self.program.points[point].name.map_or("L", |n| self.program.name(n));
                let label =
                    self.labels.entry(point).or_insert_with(|| self.label_names.fresh(name));
                format!("goto {label};")
            }
        };
        self.line(&statement, &[]);
    }

    /// A block's first point gets its label inside the block.
    fn label(&mut self, node: usize, context: Context<'_>) {
        if let Some(label) = self.labels.get(&context.order.nodes[node][0])
            && !self.is_block(node, context)
        {
            self.text.extend([&"  ".repeat(self.depth - 1), label, ":\n"]);
        }
    }

    fn open(&mut self, line: &str, steps: &[StepId]) {
        self.line(line, steps);
        self.depth += 1;
    }

    fn close(&mut self, line: &str, steps: &[StepId]) {
        self.depth -= 1;
        self.line(line, steps);
    }

    fn line(&mut self, line: &str, steps: &[StepId]) {
        self.text.extend([&"  ".repeat(self.depth), line, &self.statements.comment(steps), "\n"]);
    }
}

/// Where control goes that runs into the range.
fn start_of(range: &Range<usize>, context: Context<'_>) -> Target {
    if range.is_empty() { context.follow } else { Some(context.order.nodes[range.start][0]) }
}

/// The position of the target, if it is in the range but not first, or is what follows the range.
fn later_node(target: Target, range: &Range<usize>, context: Context<'_>) -> Option<usize> {
    let inside =
        target.and_then(|point| context.order.position(point)).filter(|p| range.contains(p));
    inside.or((target == context.follow).then_some(range.end)).filter(|&p| p > range.start)
}
