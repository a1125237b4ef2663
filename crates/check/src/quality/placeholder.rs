//! Words such as "N/A" in place of a value.

use offprint_model::{Rule, Severity};

use crate::fault::Fault;
use crate::fix::{Edit, Fix};
use crate::mapped::MappedRecord;
use crate::quoting::quote;
use crate::values::placeholder::{fills, is_placeholder};

pub(super) const RULE: Rule = Rule::new(
    "quality/placeholder",
    Severity::Warning,
    "A value is no placeholder",
    "\"N/A\", \"unknown\", \"None\" and \"No abstract available\" get a form past a required \
     field, and then turn up as authors and titles in every index. Pages and crosswalks count a \
     placeholder as missing. The fix removes the statement. It is unsafe, since a work can be \
     called \"Untitled\". A repository's own fields are mostly left alone, as \"none\" may be an \
     answer there.",
);

pub(super) fn check(mapped: &MappedRecord<'_>, faults: &mut Vec<Fault>) {
    for string in mapped.strings() {
        if fills(string.field, string.text) && is_placeholder(string.statement) {
            let fix = Fix::guess(
                "give the real value, or remove the statement",
                Edit::Remove(string.position),
            );
            let predicate = format!("holds only the placeholder {}", quote(string.text));
            faults.push(string.fault(mapped, &RULE, &predicate, fix));
        }
    }
}
