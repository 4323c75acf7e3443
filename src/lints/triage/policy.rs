//! The user's choices of what is reported, and of what fails a run.

use rustc_hash::FxHashMap;

use crate::check::Risk;
use crate::lints::built_in;
use crate::lints::finding::Finding;
use crate::lints::rule::Level;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Deserialize, clap::ValueEnum)]
#[serde(rename_all = "kebab-case")]
pub enum FailOn {
    /// Every pair that is not proved harmless
    #[default]
    Any,
    /// Only pairs with evidence of harm
    HighRisk,
}

#[derive(Debug)]
pub struct Policy {
    /// For the rules whose level the user has set.
    pub levels: FxHashMap<String, Level>,
    pub fail_on: FailOn,
    pub fail_on_unknown: bool,
}

impl Policy {
    /// Whether the rule with this id is on.
    pub fn wants(&self, id: &str) -> bool {
        let usual = || built_in::RULES.iter().find(|rule| rule.id == id).map(|rule| rule.level);
        self.levels.get(id).copied().or_else(usual) != Some(Level::Off)
    }

    /// A pair that was let pass for its low risk is news once the risk is high.
    pub fn has_worsened(&self, finding: &Finding, before: Option<Risk>) -> bool {
        (self.fail_on, before, finding.risk)
            == (FailOn::HighRisk, Some(Risk::Low), Some(Risk::High))
    }

    /// Errors fail a run. So does what is left open, unless the user has set its level.
    pub fn fails(&self, finding: &Finding) -> bool {
        let open_fails = match (self.fail_on, finding.risk) {
            (FailOn::HighRisk, Some(Risk::Low)) => return false,
            (FailOn::HighRisk, Some(Risk::High)) => true,
            _ => self.fail_on_unknown,
        };
        finding.level == Level::Error
            || (open_fails && finding.open && !self.levels.contains_key(&finding.rule))
    }
}
