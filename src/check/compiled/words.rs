//! A pair's risk, in words for the user.

use crate::check::outcome::{Assessment, Risk};
use crate::code::summary::{Mark, Pair, Place};

fn cell(place: &Place) -> &str {
    place.cell.as_deref().unwrap_or("its own data")
}

fn function(place: &Place) -> String {
    crate::code::llvm::names::without_generics(&place.in_users_function().function)
}

pub fn assessment(pair: &Pair) -> Assessment {
    Assessment {
        risk: if pair.is_high { Risk::High } else { Risk::Low },
        evidence: evidence(pair),
        consequence: consequence(pair),
    }
}

/// For a pair that only the inliner has found.
pub fn without_evidence(load: &str, store: &str) -> Assessment {
    Assessment {
        risk: Risk::Low,
        evidence: vec!["no handshake on the two cells was found".to_owned()],
        consequence: format!(
            "a thread can act on an old `{load}` before its store to `{store}` is visible"
        ),
    }
}

fn evidence(pair: &Pair) -> Vec<String> {
    let (stored, loaded) = (cell(&pair.store), cell(&pair.load));
    let other = pair.other_side.first().map(function).unwrap_or_default();
    let words = |mark: &Mark| {
        Some(match mark {
            Mark::Handshake if pair.other_side.last().is_some_and(|it| function(it) != other) => {
                let second = pair.other_side.last().map(function).unwrap_or_default();
                format!(
                    "another thread does the reverse: `{other}` stores `{loaded}`, and then `{second}` loads `{stored}`"
                )
            }
            Mark::Handshake => {
                format!(
                    "`{other}` does the reverse: it stores `{loaded}` and then loads `{stored}`"
                )
            }
            Mark::Peer => format!(
                "nothing in view keeps `{loaded}` up to date, so the kernel, a guest or another process does"
            ),
            Mark::OtherSideFenced => {
                "that other side has a full fence between the two, and this side has none"
                    .to_owned()
            }
            Mark::OtherSideSettles => format!(
                "`{other}` stores `{loaded}` and then fences or sleeps, as one side of a handshake does"
            ),
            Mark::OtherSideAwaits => format!(
                "`{other}` fences and then loads `{stored}`, as one side of a handshake does"
            ),
            Mark::UselessBarrier => {
                "a barrier stands between the two, but it does not drain the store buffer"
                    .to_owned()
            }
            Mark::OnlyLoadIsSeqCst => {
                "the load is `seq_cst` and the store is not, which orders nothing".to_owned()
            }
            Mark::DecidesWaking => {
                "the load decides whether a thread sleeps or is woken".to_owned()
            }
            Mark::DecidesFreeing => "the load decides whether memory is freed".to_owned(),
            Mark::CallersStore => {
                "the store is whatever the caller stored just before the call".to_owned()
            }
            Mark::Guess => {
                "against: one side is only a guess at what code that is not in view does".to_owned()
            }
            Mark::UnsureCall => {
                "against: the way between the two is only one choice of a call through a pointer"
                    .to_owned()
            }
            Mark::OnlySeeds => {
                "against: the loaded value only seeds a compare-exchange, which checks it"
                    .to_owned()
            }
            Mark::DecidesNothing => "against: the loaded value decides nothing".to_owned(),
            Mark::OnlyRetries => {
                "against: a stale value may only make a loop try again or stop early".to_owned()
            }
            Mark::Fresh => "against: the object looks new, or is being set up".to_owned(),
            Mark::Membarrier => {
                "against: the other side calls `membarrier`, which drains this thread's buffer"
                    .to_owned()
            }
            Mark::OneCell => {
                "against: both are the same member, most likely of one object".to_owned()
            }
            Mark::Unnamed => {
                "against: one of the two goes through a pointer of which nothing is known"
                    .to_owned()
            }
            Mark::Rechecks => format!(
                "the thread announces what it saw in `{loaded}` and then looks again, as with a hazard pointer"
            ),
            Mark::Apart => "against: other racing accesses or calls lie between the two".to_owned(),
            Mark::Seeds if !pair.marks.contains(&Mark::OnlySeeds) => {
                "against: a compare-exchange checks the loaded value".to_owned()
            }
            Mark::OnlyKept => "against: the loaded value is only stored or passed on".to_owned(),
            _ => return None,
        })
    };
    let is_handshake = |mark: &Mark| {
        matches!(
            mark,
            Mark::Handshake | Mark::Peer | Mark::OtherSideSettles | Mark::OtherSideAwaits
        )
    };
    let none = "against: no other thread was seen to do the reverse".to_owned();
    let missing = (!pair.marks.iter().any(is_handshake)).then_some(none);
    pair.marks.iter().filter_map(words).chain(missing).collect()
}

fn consequence(pair: &Pair) -> String {
    let (ours, loaded) = (function(&pair.load), cell(&pair.load));
    let stored = pair
        .store
        .cell
        .as_ref()
        .map_or("the caller's store".to_owned(), |cell| format!("the store to `{cell}`"));
    let theirs = match pair.other_side.first().map(function) {
        Some(other) if other == ours => format!("another `{other}`"),
        Some(other) => format!("`{other}`"),
        None if pair.marks.contains(&Mark::Peer) => "the peer".to_owned(),
        None => "another thread".to_owned(),
    };
    let harm = match () {
        _ if !pair.is_high => "",
        _ if pair.marks.contains(&Mark::DecidesWaking) => {
            ", so a thread can sleep and never be woken"
        }
        _ if pair.marks.contains(&Mark::DecidesFreeing) => {
            ", so memory can be freed while it is in use"
        }
        _ => ", so each goes on as if the other were not there",
    };
    format!("`{ours}` can act on an old `{loaded}` while {theirs} misses {stored}{harm}")
}
