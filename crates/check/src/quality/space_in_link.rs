//! Addresses of files that break off at a space.

use offprint_model::{Applicability, Rule, Severity};

use crate::fault::Fault;
use crate::mapped::MappedRecord;
use crate::quoting::quote;
use crate::values::field::Field;

pub(super) const RULE: Rule = Rule::new(
    "quality/space-in-link",
    Severity::Warning,
    "The address of a file holds no space",
    "A program that makes a link of an address ends it at the first space. The fix writes %20 for \
     each. It is unsafe, since what follows a space may be a remark.",
);

const EXTENSIONS: [&str; 9] = [
    ".pdf", ".PDF", ".doc", ".docx", ".htm", ".html", ".jpg", ".ps", ".zip",
];

pub(super) fn check(mapped: &MappedRecord<'_>, faults: &mut Vec<Fault>) {
    for string in mapped.strings() {
        let text = string.text.as_str();
        let is_file = matches!(string.field, Field::Identifier | Field::Context)
            && text.starts_with("http")
            && EXTENSIONS.iter().any(|extension| text.ends_with(extension));
        if is_file && text.contains(' ') && text.matches("://").count() == 1 {
            let fix = string.rewrite(
                Applicability::Unsafe,
                "write %20 for each space",
                &text.replace(' ', "%20"),
            );
            faults.push(string.fault(
                mapped,
                &RULE,
                &format!("is an address with a space: {}", quote(text)),
                fix,
            ));
        }
    }
}
