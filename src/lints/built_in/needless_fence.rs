//! A fence without which the program is still robust.

use crate::check::Settings;
use crate::lints::finding::{Finding, Locator};
use crate::lints::rule::{Level, Rule};
use crate::repair::needless_fences;

pub const RULE: Rule = Rule {
    id: "needless-fence",
    level: Level::Off,
    summary: "The program is robust without this fence",
    page: include_str!("needless-fence.md"),
};

pub fn findings(locator: &Locator, settings: Settings) -> impl Iterator<Item = Finding> {
    needless_fences(locator.program, settings).into_iter().map(|fence| {
        let place = locator.step(fence).within_wrappers();
        Finding::new(RULE, place, "the program is robust on x86 without this fence")
            .with_help("keep it if the compiler or another processor needs it")
    })
}
