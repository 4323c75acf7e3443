//! Calls into libatomic, for objects that are too wide for an instruction. Their values are not
//! followed.

use crate::code::effects::Atomic;
use crate::code::inline::eval::calls::Invocation;
use crate::code::inline::eval::{Evaluator, State, Value};
use crate::code::inline::graph::Action;
use crate::code::llvm::ir::Leaf;
use crate::program::Ordering;

const MAX_BYTES: i64 = 256;
/// `__ATOMIC_SEQ_CST`
const SEQ_CST: i64 = 5;

impl Evaluator<'_> {
    pub(super) fn libatomic(
        &mut self,
        state: &mut State,
        access: Atomic,
        bytes: Option<i64>,
        call: Invocation,
    ) -> Value {
        let position = usize::from(bytes.is_none());
        let (object, others) = (call.argument(position), call.arguments.get(position + 1..));
        let others = Invocation { arguments: others.unwrap_or_default(), ..call };
        let size = bytes.or_else(|| self.world.terms.as_constant(call.argument(0)));
        let Some(size) = size.filter(|size| (1..=MAX_BYTES).contains(size)) else {
            self.gap_on_path(state, "an atomic object is too large, or of unknown size".to_owned());
            return self.call_plain(state, others);
        };
        // Word by word, the access can tear.
        self.emit(state, Action::Approximate);
        for argument in others.arguments {
            argument.value.iter().for_each(|&value| self.expose(state, value));
        }
        let word = |offset: i64| Leaf { offset, bits: 8 * (size - offset).min(8) as u8 };
        let words: Vec<_> = (0..size).step_by(8).map(word).collect();
        let order = others.arguments.last().and_then(|it| self.world.terms.as_constant(it.term()));
        if access == Atomic::Update || (access == Atomic::Store && order == Some(SEQ_CST)) {
            self.update_opaquely(state, object, &words);
        } else {
            for word in words {
                let address = self.terms().offset(object, word.offset);
                if access == Atomic::Load {
                    self.load(state, address, word.size(), Ordering::Acquire);
                } else {
                    let value = self.choose(state, word.bits, false);
                    self.store(state, address, word.size(), value, Ordering::Release);
                }
            }
        }
        self.call_plain(state, others)
    }
}
