//! What a front end could not model, and what it takes for granted.

use crate::source::Span;

/// A construct that the program does not cover. With one, the verdict is never `robust`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Gap {
    pub span: Span,
    pub reason: String,
}

/// Something that a proof takes for granted. `docs/verdicts.md` explains each.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Assumption {
    PlainAccessesDoNotRace,
    TicketsSuffice,
    PointersKeepTheirTypes,
    FunctionsKeepTheirTypes,
    RunsStayInTheirArrays,
    ObjectsAreSetUpFirst,
    WideCountersDoNotWrap,
    CallsSucceed,
    PanicsEndTheProgram,
    SharedPointersOutliveThreads,
    UnseenCodeKeepsToWhatItIsGiven,
    UnseenCodeCallsOnlyUncalled,
    CallersOrderTheirOwnAccesses,
    PeersLeaveStoredMembers,
    OutsideMutexesAreNotRecursive,
    ExchangeResultsStayInUse,
    StandardLibraryCallsNothingRacing,
    AddressesAreUnrelated,
}

impl Assumption {
    pub fn describe(self) -> &'static str {
        match self {
            Self::PlainAccessesDoNotRace => "plain accesses do not race, unless that is evident",
            Self::PointersKeepTheirTypes => "a pointer to a struct points to that struct",
            Self::FunctionsKeepTheirTypes => {
                "a function is called through a pointer of its own type"
            }
            Self::RunsStayInTheirArrays => {
                "a string or a copy of unknown length ends within the array that it starts in"
            }
            Self::ObjectsAreSetUpFirst => {
                "no thread uses an object while its constructor or `init` function runs"
            }
            Self::WideCountersDoNotWrap => "64-bit counters do not wrap",
            Self::CallsSucceed => "allocating, starting a thread, locking and waiting do not fail",
            Self::PanicsEndTheProgram => "a panic or a library's exception ends the program",
            Self::SharedPointersOutliveThreads => {
                "destructors that `std::shared_ptr` runs make no racing access"
            }
            Self::UnseenCodeKeepsToWhatItIsGiven => {
                "code that is not in view touches only exported names and what it is given, and \
                 misses no fence itself"
            }
            Self::UnseenCodeCallsOnlyUncalled => {
                "code that is not in view calls by name no function that the program itself calls"
            }
            Self::CallersOrderTheirOwnAccesses => {
                "callers fence where they rely on the order of two calls, or of a call and their \
                 own accesses"
            }
            Self::PeersLeaveStoredMembers => {
                "no other process or device stores a member that the code stores itself"
            }
            Self::OutsideMutexesAreNotRecursive => {
                "a mutex that is set up out of view is not recursive"
            }
            Self::ExchangeResultsStayInUse => {
                "the optimiser keeps a use of the result of a `relaxed` or `release` exchange"
            }
            Self::StandardLibraryCallsNothingRacing => {
                "the standard library runs no allocator, stream buffer or `Debug` of the program's \
                 with a racing access on its own"
            }
            Self::AddressesAreUnrelated => {
                "no bug needs an address to be reused or misaligned, or two to hash alike"
            }
            Self::TicketsSuffice => {
                "fewer threads wait at a ticket lock than its counters have values"
            }
        }
    }
}
