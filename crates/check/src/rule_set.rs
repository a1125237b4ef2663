//! The sets of rules that hold beside a profile.

use offprint_model::Rule;

use crate::quality;

/// Rules that belong to no profile, and can be added to any.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum RuleSet {
    /// What a cataloguer would find. Its findings are warnings or notes.
    Quality,
}

impl RuleSet {
    /// Every set.
    pub const ALL: &[Self] = &[Self::Quality];

    /// The name by which commands know it, which is also the first half of its rules' ids.
    pub fn name(self) -> &'static str {
        match self {
            Self::Quality => "quality",
        }
    }

    /// What it is, in one line.
    pub fn title(self) -> &'static str {
        match self {
            Self::Quality => "What a cataloguer would find, under any profile",
        }
    }

    /// Its rules, in the order of their ids.
    pub fn rules(self) -> Vec<Rule> {
        match self {
            Self::Quality => quality::RULES
                .iter()
                .map(|(rule, _)| rule.clone())
                .collect(),
        }
    }
}
