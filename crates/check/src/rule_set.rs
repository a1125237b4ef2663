//! The sets of rules that hold beside a profile.

use offprint_model::Rule;

use crate::{duplicates, quality};

/// Rules that belong to no profile, and can be added to any.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum RuleSet {
    /// What a cataloguer would find. Its findings are warnings or notes.
    Quality,
    /// Records of one work. It compares records with each other, which a [`Checker`](crate::Checker)
    /// alone never does: `offprint::check` runs it, by way of [`Duplicates`](crate::Duplicates).
    Duplicates,
}

impl RuleSet {
    /// Every set.
    pub const ALL: &[Self] = &[Self::Quality, Self::Duplicates];

    /// The name by which commands know it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Quality => "quality",
            Self::Duplicates => "duplicates",
        }
    }

    /// What it is, in one line.
    pub fn title(self) -> &'static str {
        match self {
            Self::Quality => "What a cataloguer would find, under any profile",
            Self::Duplicates => "Records that describe the same work, in `check` only",
        }
    }

    /// Its rules, in the order of their ids.
    pub fn rules(self) -> Vec<Rule> {
        match self {
            Self::Quality => quality::RULES
                .iter()
                .map(|(rule, _)| rule.clone())
                .collect(),
            Self::Duplicates => vec![duplicates::RULE],
        }
    }
}
