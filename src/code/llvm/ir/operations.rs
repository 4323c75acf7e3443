//! Reads the instructions that neither call nor jump.

use std::ops::Range;

use super::lexer::{Parsed, Token};
use super::values::Reader;
use super::{Argument, Arithmetic, Call, Callee, Kind, Operand, Shape, Type, Update};
use crate::program::{BinaryOp, Ordering};

/// How the rest of the statement orders its access or fence.
fn ordering(tokens: &[Token]) -> Ordering {
    let atomic = tokens.iter().find_map(|token| match token {
        Token::Word("unordered" | "monotonic") => Some(Ordering::Relaxed),
        Token::Word("acquire") => Some(Ordering::Acquire),
        Token::Word("release") => Some(Ordering::Release),
        Token::Word("acq_rel") => Some(Ordering::AcqRel),
        Token::Word("seq_cst") => Some(Ordering::SeqCst),
        Token::Text("singlethread") => Some(Ordering::CompilerOnly),
        _ => None,
    });
    let volatile = || tokens.contains(&Token::Word("volatile")).then_some(Ordering::Volatile);
    atomic.or_else(volatile).unwrap_or(Ordering::Plain)
}

/// A load or store of a value that is too wide to follow counts as unknown code with the address.
fn unknown_access(value: Operand, result: Shape) -> Kind {
    let (shape, attributes) = (Type::Pointer.shape(), Default::default());
    let arguments = vec![Argument { value, shape, pointer: true, attributes }];
    Kind::Call(Box::new(Call { callee: Callee::Pointer(Operand::Unknown), arguments, result }))
}

/// Reads what follows the opcode. `None` for a terminator.
pub fn parse(reader: &mut Reader, opcode: &str) -> Parsed<Option<Kind>> {
    let ordering = match opcode {
        "load" | "store" | "fence" | "atomicrmw" | "cmpxchg" => ordering(reader.cursor.rest()),
        _ => Ordering::Plain,
    };
    Ok(Some(match opcode {
        "alloca" => Kind::Alloca,
        "load" => {
            reader.skip_to_type()?;
            let (ty, address) = (reader.ty()?, reader.next_operand()?.1);
            match ty.is_too_wide() {
                true => unknown_access(address, ty.shape()),
                false => Kind::Load { address, shape: ty.shape(), ordering },
            }
        }
        "store" => {
            let non_temporal = reader.cursor.rest().contains(&Token::Metadata("nontemporal"));
            let ((ty, value), address) = (reader.typed_operand()?, reader.next_operand()?.1);
            match ty.is_too_wide() {
                true => unknown_access(address, Shape::new()),
                false => Kind::Store { address, value, shape: ty.shape(), ordering, non_temporal },
            }
        }
        "fence" if ordering == Ordering::Plain => return reader.cursor.expected("an ordering"),
        "fence" => Kind::Fence(ordering),
        "atomicrmw" => {
            reader.cursor.eat_word("volatile");
            let update = update(reader.cursor.next());
            let ((_, address), (ty, value)) = (reader.typed_operand()?, reader.next_operand()?);
            Kind::Update { address, update, value, shape: ty.shape(), ordering }
        }
        "cmpxchg" => {
            let ((_, address), (ty, expected)) = (reader.typed_operand()?, reader.next_operand()?);
            let (_, new) = reader.next_operand()?;
            Kind::CompareExchange { address, expected, new, shape: ty.shape(), ordering }
        }
        "getelementptr" => {
            reader.skip_to_type()?;
            let name = match (reader.cursor.peek(), reader.cursor.peek_at(1)) {
                (Token::Local(name), Token::Mark(b',')) => Some(name),
                _ => None,
            };
            let element = reader.ty()?;
            let structure = name.and_then(|name| name.strip_prefix("struct.")).map(Into::into);
            let record =
                name.and_then(|name| Some((name.split_once('.')?.1.into(), element.size())));
            let (base, constant, scaled) = reader.element_address(element)?;
            Kind::Offset { base, constant, scaled, structure, record }
        }
        "select" => {
            let (test, condition) = reader.typed_operand()?;
            let ((ty, then), (_, otherwise)) = (reader.next_operand()?, reader.next_operand()?);
            match test.bits() {
                Some(_) => Kind::Select { condition, then, otherwise, shape: ty.shape() },
                None => Kind::Opaque(ty.shape()),
            }
        }
        "freeze" => {
            let (ty, value) = reader.typed_operand()?;
            Kind::Copy { value, shape: ty.shape() }
        }
        "extractvalue" => {
            let (ty, aggregate) = reader.typed_operand()?;
            Kind::Extract { aggregate, leaves: member_leaves(reader, &ty)?, shape: ty.shape() }
        }
        "insertvalue" => {
            let ((ty, aggregate), (_, value)) = (reader.typed_operand()?, reader.next_operand()?);
            let leaves = member_leaves(reader, &ty)?;
            Kind::Insert { aggregate, leaves, value, shape: ty.shape() }
        }
        "trunc" | "zext" | "sext" | "ptrtoint" | "ptrtoaddr" | "inttoptr" | "bitcast"
        | "addrspacecast" | "fptrunc" | "fpext" | "fptoui" | "fptosi" | "uitofp" | "sitofp" => {
            let (from, value) = reader.typed_operand()?;
            reader.cursor.eat_word("to");
            let to = reader.ty()?;
            match (from.bits(), to.bits()) {
                (Some(from), Some(to)) => {
                    Kind::Resize { value, from, to, signed: opcode == "sext" }
                }
                _ => Kind::Opaque(to.shape()),
            }
        }
        "icmp" => {
            reader.cursor.eat_word("samesign");
            let Token::Word(predicate) = reader.cursor.next() else {
                return Err("a comparison has no predicate".to_owned());
            };
            binary(reader, arithmetic(predicate).ok_or("the predicate is unknown")?)?
        }
        "fcmp" => Kind::Opaque(Type::Integer(1).shape()),
        "fadd" | "fsub" | "fmul" | "fdiv" | "frem" | "fneg" | "insertelement" | "shufflevector" => {
            Kind::Opaque(reader.typed_operand()?.0.shape())
        }
        "extractelement" | "va_arg" => Kind::Opaque(Type::Pointer.shape()),
        "ret" | "br" | "switch" | "resume" | "unreachable" | "indirectbr" | "callbr"
        | "catchswitch" | "catchret" | "cleanupret" | "catchpad" | "cleanuppad" => return Ok(None),
        _ => {
            let operation = arithmetic(opcode)
                .ok_or_else(|| format!("`{opcode:.40}` is no LLVM instruction"))?;
            let no_overflow = reader.cursor.rest().contains(&Token::Word("nsw"));
            binary(reader, Arithmetic { no_overflow, ..operation })?
        }
    }))
}

fn arithmetic(opcode: &str) -> Option<Arithmetic> {
    use BinaryOp::*;
    let op = match opcode {
        "add" => Add,
        "sub" => Sub,
        "mul" => Mul,
        "sdiv" | "udiv" => Div,
        "srem" | "urem" => Rem,
        "and" => BitAnd,
        "or" => BitOr,
        "xor" => BitXor,
        "shl" => Shl,
        "ashr" | "lshr" => Shr,
        "eq" => Eq,
        "ne" => Ne,
        "slt" | "ult" => Lt,
        "sle" | "ule" => Le,
        "sgt" | "ugt" => Gt,
        "sge" | "uge" => Ge,
        _ => return None,
    };
    Some(Arithmetic { op, unsigned: opcode.starts_with(['u', 'l']), no_overflow: false })
}

fn binary(reader: &mut Reader, operation: Arithmetic) -> Parsed<Kind> {
    let (ty, left) = reader.typed_operand()?;
    reader.cursor.expect(b',')?;
    let right = reader.operand(&ty)?;
    Ok(match ty.bits() {
        Some(bits) => Kind::Arithmetic { operation, bits, left, right },
        None => Kind::Opaque(ty.shape()),
    })
}

fn update(name: Token) -> Update {
    let Token::Word(name) = name else { return Update::Unknown };
    match name {
        "xchg" => Update::Exchange,
        "nand" => Update::Nand,
        "max" => Update::KeepIf(Arithmetic::signed(BinaryOp::Gt)),
        "min" => Update::KeepIf(Arithmetic::signed(BinaryOp::Lt)),
        "umax" => Update::KeepIf(Arithmetic::unsigned(BinaryOp::Gt)),
        "umin" => Update::KeepIf(Arithmetic::unsigned(BinaryOp::Lt)),
        _ => arithmetic(name).map_or(Update::Unknown, |operation| Update::Apply(operation.op)),
    }
}

/// Reads the indices of `extractvalue` or `insertvalue`, as a range of the aggregate's scalars.
fn member_leaves(reader: &mut Reader, aggregate: &Type) -> Parsed<Range<usize>> {
    let (mut ty, mut offset) = (aggregate, 0i64);
    while matches!(reader.cursor.peek_at(1), Token::Integer(_)) {
        reader.cursor.expect(b',')?;
        let (at, member) = ty.member(reader.cursor.integer()?).ok_or("no such member")?;
        (ty, offset) = (member, offset.saturating_add(at));
    }
    let shape = aggregate.shape();
    let first = shape.partition_point(|leaf| leaf.offset < offset);
    Ok(first..(first + ty.shape().len()).min(shape.len()))
}
