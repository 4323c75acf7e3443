//! Inlines calls.

use std::ops::Range;

use super::{Activation, Lowered, Lowering};
use crate::formats::tso::ast::{Expression, Routine};
use crate::formats::tso::contract::Purpose;
use crate::formats::tso::tokens::{BUILTINS, KEYWORDS};
use crate::formats::word::Word;
use crate::program::{Expr, Frame, Op, RegisterId};
use crate::source::quoted;

impl<'f> Lowering<'f> {
    pub(super) fn call(
        &mut self,
        name: Word<'f>,
        arguments: &'f [Expression<'f>],
        result: Option<RegisterId>,
        bytes: &Range<usize>,
    ) -> Lowered {
        if BUILTINS.contains(&name.text) {
            return self.exchange(name, arguments, result, bytes);
        }
        let (position, procedure) = self.callee(name, result.is_some())?;
        self.check_arity(name, procedure.scope.parameters, arguments, bytes)?;
        let values =
            arguments.iter().map(|value| self.value(value)).collect::<Lowered<Vec<_>>>()?;
        if self.on_trial && self.inlined[position] {
            return Ok(());
        }

        let function = self.program.intern(self.activation().routine.name.text);
        let activation = Activation {
            call: Some(Frame { span: self.lines.span(bytes.clone()), function }),
            in_block: self.in_block(),
            result,
            ..Activation::new(procedure, self.point())
        };
        // The body starts at a point of its own, whose fence site serves every call.
        let (start, origin) = (self.point(), self.origin(bytes, None));
        self.flow_into(start, bytes, Purpose::Glue);
        self.activations.push(activation);
        let mut values = values.into_iter();
        for &local in procedure.scope.locals.keys() {
            let (value, purpose) = match values.next() {
                Some(value @ (Expr::Const(_) | Expr::Var(_)))
                    if !procedure.scope.assigned.contains(local) =>
                {
                    self.activation_mut().bound.insert(local, value);
                    continue;
                }
                Some(value) => (value, Purpose::Real),
                None => (Expr::Const(0), Purpose::Default),
            };
            let register = self.register(local);
            self.advance(Op::Assign { register, value }, origin, purpose);
        }
        self.body()?;
        self.activations.pop();
        self.inlined[position] = true;
        Ok(())
    }

    fn callee(&self, name: Word<'_>, needs_value: bool) -> Lowered<(usize, &'f Routine<'f>)> {
        let procedures = &self.file.procedures;
        let (position, _, procedure) = procedures.get_full(name.text).ok_or_else(|| {
            let known = procedures.keys().copied().chain(BUILTINS).chain(KEYWORDS);
            self.error(&name.bytes(), format!("there is no procedure {}", quoted(name.text)))
                .suggesting(name.text, known)
        })?;
        let active = self.activations.iter().map(|activation| activation.routine);
        let cycle = active.skip_while(|&routine| !std::ptr::eq(routine, procedure));
        let cycle: Vec<_> = cycle.map(|routine| quoted(routine.name.text)).collect();
        if let Some(first) = cycle.first() {
            let message =
                format!("recursion is not supported: {} calls {first}", cycle.join(" calls "));
            return Err(self
                .error(&name.bytes(), message)
                .with_help("procedures are inlined; write a loop instead"));
        }
        if needs_value && !procedure.scope.returns_value {
            return Err(
                self.error(&name.bytes(), format!("{} returns no value", quoted(name.text)))
            );
        }
        Ok((position, procedure))
    }

    pub(super) fn check_arity(
        &self,
        name: Word<'_>,
        wanted: usize,
        arguments: &[Expression<'_>],
        bytes: &Range<usize>,
    ) -> Lowered {
        if arguments.len() == wanted {
            return Ok(());
        }
        let (name, plural) = (quoted(name.text), if wanted == 1 { "" } else { "s" });
        Err(self.error(
            bytes,
            format!("{name} takes {wanted} argument{plural}, not {}", arguments.len()),
        ))
    }
}
