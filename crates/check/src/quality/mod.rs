//! The quality rules: what a cataloguer would find, under any profile.
//!
//! A rule is a module with a `RULE` and a `check`, and a line in [`RULES`].

mod bad_identifier;
mod conflicting_access;
mod several_values;

use offprint_model::Rule;

use crate::check::{Fault, Subject};

/// Adds the faults that a record has under one rule.
type Check = fn(&Subject<'_>, &mut Vec<Fault>);

/// In the order of their ids.
pub(crate) const RULES: &[(Rule, Check)] = &[
    (bad_identifier::RULE, bad_identifier::check),
    (conflicting_access::RULE, conflicting_access::check),
    (several_values::RULE, several_values::check),
];
