//! The picture of a cover, given as an identifier of the work.

use offprint_model::{Rule, Severity};

use crate::fault::Fault;
use crate::fix::Fix;
use crate::mapped::MappedRecord;
use crate::quoting::quote;
use crate::values::field::Field;

pub(super) const RULE: Rule = Rule::new(
    "quality/thumbnail-as-identifier",
    Severity::Note,
    "An identifier leads to the work, and not to its cover",
    "An aggregator may link to any identifier that is an address, and its readers then get a small \
     picture in place of the work.",
);

pub(super) fn check(mapped: &MappedRecord<'_>, faults: &mut Vec<Fault>) {
    for string in mapped
        .strings()
        .iter()
        .filter(|string| string.field == Field::Identifier)
    {
        let text = string.text.as_str();
        let is_picture = [".png", ".jpg", ".jpeg", ".gif"]
            .iter()
            .any(|end| text.ends_with(end));
        if is_picture
            && ["/cover", "_cover", "thumb"]
                .iter()
                .any(|word| text.contains(word))
        {
            let fix = Fix::advice("give the picture as a relation, or leave it out");
            faults.push(string.fault(
                mapped,
                &RULE,
                &format!("is a cover or a thumbnail: {}", quote(text)),
                fix,
            ));
        }
    }
}
