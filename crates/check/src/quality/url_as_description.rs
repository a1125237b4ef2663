//! Descriptions that are only a link.

use offprint_model::{Rule, Severity};
use offprint_vocab::dc;

use crate::Profile;
use crate::fault::Fault;
use crate::fix::{Edit, Fix};
use crate::mapped::MappedRecord;
use crate::quoting::quote;
use crate::values::field::Field;

pub(super) const RULE: Rule = Rule::new(
    "quality/url-as-description",
    Severity::Warning,
    "A description is more than a link",
    "Aggregators show a description as the abstract, so a bare address stands where readers \
     expect words. Digital Commons gives the address of a thumbnail this way. In Simple Dublin \
     Core, an unsafe fix makes it a dc:relation.",
);

pub(super) fn check(mapped: &MappedRecord<'_>, faults: &mut Vec<Fault>) {
    for string in mapped
        .strings()
        .iter()
        .filter(|string| string.field == Field::Description)
    {
        let is_address = ["http://", "https://", "www."]
            .iter()
            .any(|start| string.text.starts_with(start));
        if !is_address || string.text.contains(char::is_whitespace) {
            continue;
        }
        let is_flat = matches!(mapped.profile, Some(Profile::Dc | Profile::OpenAire3));
        let fix = if is_flat && string.statement.property.starts_with(dc::NS) {
            let mut statement = string.statement.clone();
            statement.property.set(dc::RELATION.as_str());
            Fix::guess(
                "give the link as a dc:relation",
                Edit::Replace(string.position, statement),
            )
        } else {
            Fix::advice("describe the resource in words, and give the link as a relation")
        };
        faults.push(string.fault(
            mapped,
            &RULE,
            &format!("is only a link: {}", quote(string.text)),
            fix,
        ));
    }
}
