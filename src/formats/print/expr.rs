//! Expressions in infix form, with the precedence that `.tso`, C and Promela share.

use crate::formats::tso::precedence;
use crate::program::{BinaryOp, Expr, Operand, Program, Value, Width};

const CONDITIONAL: u8 = 0;
const UNARY: u8 = 11;

/// The expression in the user's names, where `cell` stands for the cell that a havoc reads.
pub fn expr(program: &Program, expr: &Expr, cell: &str) -> String {
    let operand = |operand| match operand {
        Operand::Register(register) => match program.registers[register].name {
            Some(name) => program.name(name).to_owned(),
            None => format!("tmp{}", register.index()),
        },
        Operand::Tid => "tid".to_owned(),
        Operand::Cell => cell.to_owned(),
    };
    Infix { dialect: Dialect::Tso, operand: &operand }.show(expr)
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Dialect {
    Tso,
    Promela,
}

pub(super) struct Infix<'a> {
    pub dialect: Dialect,
    pub operand: &'a dyn Fn(Operand) -> String,
}

impl Infix<'_> {
    pub fn show(&self, expr: &Expr) -> String {
        self.binding(expr, CONDITIONAL)
    }

    /// The expression, in parentheses unless it binds at least as tightly as `context`.
    fn binding(&self, expr: &Expr, context: u8) -> String {
        let (text, tightness) = match expr {
            Expr::Const(value) => (self.constant(*value), UNARY - u8::from(*value < 0)),
            Expr::Var(operand) => ((self.operand)(*operand), UNARY),
            Expr::Not(operand) => match self.binding(operand, UNARY) {
                // `!!` is a token of its own in Promela.
                operand if operand.starts_with('!') => (format!("!({operand})"), UNARY),
                operand => (format!("!{operand}"), UNARY),
            },
            Expr::Binary(op, left, right) => self.binary(*op, left, right),
            Expr::Select(condition, then, otherwise) => {
                let condition = self.binding(condition, CONDITIONAL + 1);
                let (then, otherwise) = (self.binding(then, CONDITIONAL + 1), self.show(otherwise));
                match self.dialect {
                    Dialect::Tso => (format!("{condition} ? {then} : {otherwise}"), CONDITIONAL),
                    Dialect::Promela => (format!("({condition} -> {then} : {otherwise})"), UNARY),
                }
            }
            Expr::Wrap(width, operand) => (self.wrapped(*width, operand), UNARY),
        };
        if tightness < context { format!("({text})") } else { text }
    }

    fn constant(&self, value: Value) -> String {
        match self.dialect {
            Dialect::Tso => value.to_string(),
            Dialect::Promela => Width::I32.wrap(value.into()).to_string(),
        }
    }

    fn binary(&self, op: BinaryOp, left: &Expr, right: &Expr) -> (String, u8) {
        let (symbol, tightness) = (symbol(op), precedence(op));
        let may_trap = self.dialect == Dialect::Promela && right.as_const().is_none_or(|c| c == 0);
        match op {
            BinaryOp::Div if may_trap => (self.call("DIV", left, right), UNARY),
            BinaryOp::Rem if may_trap => (self.call("REM", left, right), UNARY),
            _ => {
                // Few readers know how bitwise operators rank, so their operands get parentheses.
                let bitwise = matches!(symbol, "&" | "|" | "^" | "<<" | ">>");
                let (on_left, on_right) =
                    if bitwise { (UNARY, UNARY) } else { (tightness, tightness + 1) };
                let (left, right) = (self.binding(left, on_left), self.binding(right, on_right));
                (format!("{left} {symbol} {right}"), tightness)
            }
        }
    }

    fn call(&self, function: &str, left: &Expr, right: &Expr) -> String {
        format!("{function}({}, {})", self.show(left), self.show(right))
    }

    fn wrapped(&self, width: Width, operand: &Expr) -> String {
        let Width { bits, signed } = width;
        match self.dialect {
            Dialect::Tso => {
                format!("{}{bits}({})", if signed { 'i' } else { 'u' }, self.show(operand))
            }
            Dialect::Promela if bits >= 32 => self.binding(operand, UNARY),
            Dialect::Promela => {
                let (operand, mask) = (self.binding(operand, UNARY), width.max() - width.min());
                match -width.min() {
                    0 => format!("({operand} & {mask})"),
                    half => format!("((({operand} + {half}) & {mask}) - {half})"),
                }
            }
        }
    }
}

fn symbol(op: BinaryOp) -> &'static str {
    match op {
        BinaryOp::Or => "||",
        BinaryOp::And => "&&",
        BinaryOp::BitOr => "|",
        BinaryOp::BitXor => "^",
        BinaryOp::BitAnd => "&",
        BinaryOp::Eq => "==",
        BinaryOp::Ne => "!=",
        BinaryOp::Lt => "<",
        BinaryOp::Le => "<=",
        BinaryOp::Gt => ">",
        BinaryOp::Ge => ">=",
        BinaryOp::Shl => "<<",
        BinaryOp::Shr => ">>",
        BinaryOp::Add => "+",
        BinaryOp::Sub => "-",
        BinaryOp::Mul => "*",
        BinaryOp::Div => "/",
        BinaryOp::Rem => "%",
    }
}
