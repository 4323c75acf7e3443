//! Fills the relations about what the summary tier concludes.

use crate::code::summary::{Fate, Pair, Place, RacingAccess, Reach};
use crate::lints::datalog::{Datum, Symbols, Table};

/// The path and text of the file that declares these relations.
pub const FILE: (&str, &str) = ("src/lints/analyst/summaries.dl", include_str!("summaries.dl"));

const FATES: &[&str] = &["drains", "uncontended", "fenced", "leaves", "open"];
const RISKS: &[&str] = &["low", "high"];

#[derive(Default)]
pub struct Summaries {
    pub accesses: Vec<RacingAccess>,
    pub pairs: Vec<Pair>,
}

pub type Describer = fn(&Summaries, &mut Table, &mut Symbols);

/// The constants that a column can hold.
pub fn vocabulary(column: &str) -> Option<&'static [&'static str]> {
    match column {
        "fate" => Some(FATES),
        "risk" => Some(RISKS),
        _ => None,
    }
}

pub fn describer(relation: &str) -> Option<Describer> {
    Some(match relation {
        "RacingStore" => |summaries, table, symbols| accesses(summaries, true, table, symbols),
        "RacingLoad" => |summaries, table, symbols| accesses(summaries, false, table, symbols),
        "CandidatePair" => |summaries, table, symbols| {
            for pair in summaries.pairs.iter().filter(|pair| pair.reach == Reach::WithinCall) {
                let [store, load] = [&pair.store, &pair.load].map(|it| position(it, symbols));
                let risk = symbols.intern(RISKS[usize::from(pair.is_high)]);
                table.push(&[store[0], store[1], load[0], load[1], risk]);
            }
        },
        _ => return None,
    })
}

fn position(place: &Place, symbols: &mut Symbols) -> [Datum; 2] {
    let call = place.in_users_function();
    [symbols.intern(&call.path.to_string_lossy()), call.line.into()]
}

fn accesses(summaries: &Summaries, stores: bool, table: &mut Table, symbols: &mut Symbols) {
    for RacingAccess { place, fate } in
        summaries.accesses.iter().filter(|it| it.place.stores == stores)
    {
        let fate = match fate {
            Fate::Drains => FATES[0],
            Fate::Uncontended => FATES[1],
            Fate::Fenced => FATES[2],
            Fate::Leaves => FATES[3],
            Fate::Open => FATES[4],
        };
        let [path, line] = position(place, symbols);
        let cell = symbols.intern(place.cell.as_deref().unwrap_or_default());
        table.push(&[path, line, cell, symbols.intern(fate)]);
    }
}
