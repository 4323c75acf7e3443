//! Which part of a linked program is to be inlined.

use crate::code::effects::Drains;

/// The default is the whole program.
#[derive(Clone, Debug, Default)]
pub struct Slice {
    /// The functions that a library's threads start in; `None` stands for all public ones.
    ///
    /// A proof holds only if each function that is left out touches no racing member that one of
    /// these does. It may set any global that it names, and take the address of any function.
    pub entries: Option<Vec<FunctionName>>,
    /// Whether the functions that these hand out to callers get threads too.
    pub has_callbacks: bool,
    /// The functions that need not be inlined. Those that turn out to be small still are.
    ///
    /// A call of any other forgets its result, and what it may write through its arguments and the
    /// globals that it names.
    pub summarised: Vec<(FunctionName, Drains)>,
    /// The variables whose addresses some function stores, returns or hands out.
    pub escaped: Vec<FunctionName>,
    /// The plain accesses that race, as the index of their unit and their line in its IR.
    pub racing: Vec<(usize, u32)>,
    /// Past this many evaluated instructions, the result has a gap and no threads.
    pub instruction_limit: Option<usize>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct FunctionName {
    /// The index of a unit that defines or declares it.
    pub unit: usize,
    pub symbol: String,
}
