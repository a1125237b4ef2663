//! What is left of a list at the end of a name or a subject.

use offprint_model::{Applicability, Rule, Severity};

use crate::fault::Fault;
use crate::mapped::MappedRecord;
use crate::quoting::quote;
use crate::values::field::Field;
use crate::values::text::html;

pub(super) const RULE: Rule = Rule::new(
    "quality/stray-separator",
    Severity::Note,
    "A name or subject does not end in a separator",
    "A comma, a semicolon or a bar at either end is left from the list that the value was cut from, \
     and gives it an entry of its own in an index. Removing it is unsafe, since it may also show \
     that the rest of a name was lost.",
);

const SEPARATORS: [char; 4] = [',', ';', '|', ' '];

pub(super) fn check(mapped: &MappedRecord<'_>, faults: &mut Vec<Fault>) {
    for string in mapped
        .strings()
        .iter()
        .filter(|string| matches!(string.field, Field::Agent | Field::Subject))
    {
        let meant = string.text.trim_matches(SEPARATORS);
        if meant.len() < string.text.trim().len()
            && !meant.is_empty()
            && html::first_reference(string.text).is_none()
        {
            let fix = string.rewrite(
                Applicability::Unsafe,
                format!("write {}", quote(meant)),
                meant,
            );
            faults.push(string.fault(
                mapped,
                &RULE,
                &format!("has a stray separator: {}", quote(string.text)),
                fix,
            ));
        }
    }
}
