//! The dates of the resource.

use offprint_vocab::dcterms;

use super::{Dialect, keep_kind};
use crate::translate::{Builder, EXPRESSION, Part, Written};

/// Reads the dates, and returns the last on which the resource is said to become available.
pub(super) fn read(resource: &Part<'_>, dialect: Dialect, record: &mut Builder) -> Option<Written> {
    let mut issued = None;
    let mut available: Option<Written> = None;
    for part in resource.all("date") {
        let Some(date) = part.text().map(Written::without_language) else {
            continue;
        };
        let kind = part.attribute("dateType");
        let kind = kind.as_deref().unwrap_or("Other");
        let property = match kind {
            "Issued" if issued.is_none() && (is_single(&date) || dialect == Dialect::OpenAire) => {
                issued = Some(date);
                continue;
            }
            // In OpenAIRE it is the start of an embargo.
            "Accepted" if dialect != Dialect::OpenAire => Some(dcterms::DATE_ACCEPTED),
            "Copyrighted" => Some(dcterms::DATE_COPYRIGHTED),
            "Created" => Some(dcterms::CREATED),
            "Submitted" => Some(dcterms::DATE_SUBMITTED),
            "Updated" => Some(dcterms::MODIFIED),
            _ => None,
        };
        if kind == "Available" && available.as_deref().is_none_or(|last| last < &*date) {
            available = Some(date.clone());
        }
        match property.filter(|_| is_single(&date)) {
            Some(property) => record.date(EXPRESSION, property, date),
            None => keep_kind(record, EXPRESSION, "date", kind, date),
        }
    }
    let year = resource
        .child_text("publicationYear")
        .map(Written::without_language);
    let published = issued.or_else(|| {
        year.clone()
            .filter(|year| year.len() == 4 && is_single(year))
    });
    record.date(EXPRESSION, dcterms::AVAILABLE, published);
    record.local(EXPRESSION, "publicationYear", year);
    available
}

/// Whether a text starts as a date of our era does, and is no range.
fn is_single(date: &str) -> bool {
    let digits = date.bytes().take_while(u8::is_ascii_digit).count();
    digits == 4 && !date.contains('/')
}
