//! What the summary tier makes of each racing store, in a programmer's words.

use std::fmt::Write;

use indexmap::IndexMap;

use super::effort::is_small;
use super::input::Code;
use crate::code::llvm::names::without_generics;
use crate::code::summary::{Fate, Pair, Place, Reach};
use crate::program::Notion;
use crate::sorted::Sort;
use crate::source::InputError;

const MOST_LOADS_SHOWN: usize = 8;

pub struct Explanation {
    pub text: String,
    /// Some pair stays open in a program that is cheap to inline, so the core has more to say.
    pub needs_steps: bool,
}

fn access(verb: &str, place: &Place) -> String {
    let (call, cell) = (place.in_users_function(), place.cell.as_deref().unwrap_or_default());
    let file = call.path.file_name().unwrap_or_default().display();
    format!("the {verb} `{cell}` ({file}, line {})", call.line)
}

fn because(fate: Fate) -> &'static str {
    match fate {
        Fate::Drains => {
            "needs no fence: it is a locked instruction, which empties the store buffer"
        }
        Fate::Uncontended => "needs no fence: no other thread can tell when it reaches memory",
        Fate::Fenced => {
            "needs no fence: the buffer is emptied before any load that it could matter to"
        }
        Fate::Leaves => {
            "needs no fence within the call, but may still be buffered when that returns"
        }
        Fate::Open => "MAY NEED A FENCE:",
    }
}

pub fn explain(code: Code, notion: Notion) -> Result<Explanation, InputError> {
    let (findings, accesses) = code.summaries(notion).explanation()?;
    let mut open = IndexMap::<_, Vec<&Pair>>::new();
    for pair in findings.pairs.iter().filter(|pair| pair.reach == Reach::WithinCall) {
        open.entry((pair.store.in_users_function(), &pair.store.cell)).or_default().push(pair);
    }
    let mut text = match open.len() {
        0 => "No store can wait in the buffer while a load that races overtakes it.\n",
        _ => "Some stores can wait in the buffer while a later load overtakes them.\n",
    }
    .to_owned();
    for doubt in &findings.doubts {
        _ = writeln!(text, "  but on line {}, {}", doubt.place.line, doubt.reason);
    }
    let mut by_function = IndexMap::<_, Vec<_>>::new();
    for store in accesses.iter().filter(|access| access.place.stores) {
        let function = without_generics(&store.place.in_users_function().function);
        by_function.entry(function).or_default().push(store);
    }
    for (function, stores) in by_function {
        _ = writeln!(text, "\nin `{function}`");
        for store in stores {
            _ = writeln!(text, "  {} {}", access("store to", &store.place), because(store.fate));
            let pairs = open.get_mut(&(store.place.in_users_function(), &store.place.cell));
            let pairs = pairs.map(std::mem::take).unwrap_or_default();
            text += &overtaking(pairs);
        }
    }
    let needs_steps =
        (!open.is_empty() || findings.outline.shares_plain_data) && is_small(&findings.outline);
    Ok(Explanation { text, needs_steps })
}

fn overtaking(mut pairs: Vec<&Pair>) -> String {
    pairs.order_by_key(|pair| !pair.is_high);
    let line = |pair: &&Pair| {
        let risk = if pair.is_high { "high" } else { "low" };
        format!("    {} may overtake it; {risk} risk\n", access("load of", &pair.load))
    };
    let more = pairs.len().checked_sub(MOST_LOADS_SHOWN).filter(|&more| more > 0);
    let more = more.map(|more| format!("    and {more} more\n"));
    pairs.iter().take(MOST_LOADS_SHOWN).map(line).chain(more).collect()
}
