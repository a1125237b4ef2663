//! The quality rules: what a cataloguer would find, under any profile.
//!
//! A rule is a module with a `RULE` and a `check`, and a line in [`RULES`]. Rules on text go
//! through [`MappedRecord::strings`], which has read every string once for all of them.

mod all_capitals;
mod bad_identifier;
mod conflicting_access;
mod escaped_twice;
mod finding;
mod implausible_date;
mod invisible_character;
mod label_in_value;
mod lost_character;
mod markup;
mod miscoded_letter;
mod missing;
mod not_a_name;
mod placeholder;
mod role_in_name;
mod several_values;
mod space_in_link;
mod stray_separator;
mod thumbnail_as_identifier;
mod truncated;
mod unknown_language;
mod unknown_licence;
mod url_as_description;
mod white_space;

use offprint_model::Rule;

use crate::fault::Fault;
use crate::mapped::MappedRecord;

/// Adds the faults that a record has under one rule.
type Check = fn(&MappedRecord<'_>, &mut Vec<Fault>);

/// In the order of their ids.
pub(crate) const RULES: &[(Rule, Check)] = &[
    (all_capitals::RULE, all_capitals::check),
    (bad_identifier::RULE, bad_identifier::check),
    (conflicting_access::RULE, conflicting_access::check),
    (escaped_twice::RULE, escaped_twice::check),
    (implausible_date::RULE, implausible_date::check),
    (invisible_character::RULE, invisible_character::check),
    (label_in_value::RULE, label_in_value::check),
    (lost_character::RULE, lost_character::check),
    (markup::RULE, markup::check),
    (miscoded_letter::RULE, miscoded_letter::check),
    (missing::CREATOR, missing::creator),
    (missing::DATE, missing::date),
    (missing::TYPE, missing::genre),
    (not_a_name::RULE, not_a_name::check),
    (placeholder::RULE, placeholder::check),
    (role_in_name::RULE, role_in_name::check),
    (several_values::RULE, several_values::check),
    (space_in_link::RULE, space_in_link::check),
    (stray_separator::RULE, stray_separator::check),
    (
        thumbnail_as_identifier::RULE,
        thumbnail_as_identifier::check,
    ),
    (truncated::RULE, truncated::check),
    (unknown_language::RULE, unknown_language::check),
    (unknown_licence::RULE, unknown_licence::check),
    (url_as_description::RULE, url_as_description::check),
    (white_space::RULE, white_space::check),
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
