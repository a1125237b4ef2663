//! The sets of rules that hold beside a profile.

use std::sync::LazyLock;

use offprint_model::Rule;

use crate::{ShapeSet, duplicates, quality};

/// Rules that belong to no profile, and can be added to any.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum RuleSet {
    /// What a cataloguer would find. Its findings are warnings or notes.
    Quality,
    /// Records of one work. It compares records with each other, which a [`Checker`](crate::Checker)
    /// alone never does: `offprint::check` runs it, by way of [`Duplicates`](crate::Duplicates).
    Duplicates,
    /// What a record alone can show of the requirements that Plan S has for repositories.
    PlanS,
}

impl RuleSet {
    /// Every set.
    pub const ALL: &[Self] = &[Self::Quality, Self::Duplicates, Self::PlanS];

    /// The name by which commands know it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Quality => "quality",
            Self::Duplicates => "duplicates",
            Self::PlanS => "plan-s",
        }
    }

    /// What it is, in one line.
    pub fn title(self) -> &'static str {
        match self {
            Self::Quality => "What a cataloguer would find, under any profile",
            Self::Duplicates => "Records that describe the same work, in `check` only",
            Self::PlanS => "What a record can show of the requirements of Plan S",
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
            Self::PlanS => self.shapes().map(ShapeSet::rules).unwrap_or_default(),
        }
    }

    /// What a check against it cannot tell, where a clean report could be taken for more.
    pub fn caveat(self) -> Option<&'static str> {
        (self == Self::PlanS).then_some(
            "a record without plan-s findings is not thereby compliant. No record shows whether \
             Plan S binds its funder, whether the metadata is under CC0, whether the file has its \
             licence embedded, or the repository's entry in OpenDOAR, uptime and helpdesk",
        )
    }

    /// Its shapes, if it is written in SHACL.
    pub(crate) fn shapes(self) -> Option<&'static ShapeSet> {
        static PLAN_S: LazyLock<ShapeSet> =
            LazyLock::new(|| ShapeSet::built_in(RuleSet::PlanS.name(), None));
        (self == Self::PlanS).then(|| &*PLAN_S)
    }
}
