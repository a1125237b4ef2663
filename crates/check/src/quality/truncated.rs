//! Titles and abstracts that were cut short.

use offprint_model::{Rule, Severity};

use crate::fault::Fault;
use crate::fix::Fix;
use crate::mapped::MappedRecord;
use crate::values::field::Field;

pub(super) const RULE: Rule = Rule::new(
    "quality/truncated",
    Severity::Note,
    "A title or abstract is whole",
    "A title or an abstract that ends in three dots was most often cut to fit a field or a list \
     of search results. A cataloguer may also have shortened a long title on purpose.",
);

pub(super) fn check(mapped: &MappedRecord<'_>, faults: &mut Vec<Fault>) {
    for string in mapped.strings() {
        let is_prose = matches!(string.field, Field::Title | Field::Description);
        if is_prose
            && string.text.len() > 30
            && ["...", "…", ". . .", "[...]"]
                .iter()
                .any(|dots| string.text.ends_with(dots))
        {
            let fix = Fix::advice("copy the whole text from the source");
            faults.push(string.fault(
                mapped,
                &RULE,
                "ends in three dots, and seems cut short",
                fix,
            ));
        }
    }
}
