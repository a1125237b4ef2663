//! The quality rules: what a cataloguer would find, under any profile.
//!
//! A rule is a module with a `RULE` and a `check`, and a line in [`RULES`].

mod bad_identifier;
mod conflicting_access;
mod several_values;

use offprint_model::Rule;

use crate::fault::Fault;
use crate::mapped::MappedRecord;

/// Adds the faults that a record has under one rule.
type Check = fn(&MappedRecord<'_>, &mut Vec<Fault>);

/// In the order of their ids.
pub(crate) const RULES: &[(Rule, Check)] = &[
    (bad_identifier::RULE, bad_identifier::check),
    (conflicting_access::RULE, conflicting_access::check),
    (several_values::RULE, several_values::check),
    #[cfg(test)]
    (panicking::RULE, panicking::check),
];

/// A rule with a bug, for the tests of what happens then.
#[cfg(test)]
pub(crate) mod panicking {
    use super::{Fault, MappedRecord, Rule};

    pub(crate) const RECORD: &str = "urn:x:panic";
    pub(super) const RULE: Rule = Rule::new("quality/test", offprint_model::Severity::Note, "", "");

    pub(super) fn check(mapped: &MappedRecord<'_>, _: &mut Vec<Fault>) {
        assert_ne!(mapped.record.id, RECORD);
    }
}
