//! Where a step came from, in the user's terms.

use super::Name;
use crate::id::define_id;
use crate::source::Span;

define_id! {
    /// An entry of [`Program::details`](super::Program::details).
    DetailId
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Origin {
    /// For compiled code, the innermost frame outside the standard library.
    pub span: Span,
    pub detail: Option<DetailId>,
}

impl From<Span> for Origin {
    fn from(span: Span) -> Self {
        Self { span, detail: None }
    }
}

/// What a front end knows about a step beyond its position.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Detail {
    /// The accessed cell as the source spells it, such as `flag[1 - tid]` or `Slot::epoch`.
    pub cell: Option<Name>,
    /// The function or procedure that the span lies in.
    pub function: Option<Name>,
    /// The calls that lead there, innermost first.
    pub callers: Vec<Frame>,
    /// How compiled code orders an access. On a `Skip`, a barrier that does not drain.
    pub ordering: Option<Ordering>,
    /// How many of the innermost frames, the span's own included, lie in wrappers: functions whose
    /// cell is their bare parameter. A finding's place is the first frame after them.
    pub wrappers: usize,
    /// Where the accessed variable or member is declared.
    pub declaration: Option<Span>,
}

/// A call site.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Frame {
    pub span: Span,
    /// The function that makes the call.
    pub function: Name,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
pub enum Ordering {
    Plain,
    Volatile,
    Assembly,
    Relaxed,
    Acquire,
    Release,
    AcqRel,
    SeqCst,
    /// A `singlethread` fence or an empty `asm`, which bind only the compiler.
    CompilerOnly,
}
