//! HTML and TeX in titles, names, subjects and abstracts.

use offprint_model::{Applicability, Rule, Severity};

use crate::fault::Fault;
use crate::fix::Fix;
use crate::mapped::MappedRecord;
use crate::quoting::quote;
use crate::strings::bytes;
use crate::values::text::{html, tex};

pub(super) const RULE: Rule = Rule::new(
    "quality/markup",
    Severity::Warning,
    "Text holds no HTML or TeX",
    "A value is plain text, so most catalogues show its tags and commands as they stand, and a \
     search for the word misses it. The fix removes tags, and turns TeX for accents, Greek \
     letters and typefaces into characters. It is unsafe, since italics and indices are lost. A \
     formula that has no plain form gets no fix. A string that is typed as HTML or XML is left \
     alone.",
);

pub(super) fn check(mapped: &MappedRecord<'_>, faults: &mut Vec<Fault>) {
    for string in mapped
        .strings()
        .iter()
        .filter(|string| string.has(bytes::ANGLE | bytes::TEX))
    {
        let scheme = string.string.scheme.as_deref().unwrap_or_default();
        if !string.field.is_text() || scheme.ends_with("#HTML") || scheme.ends_with("#XMLLiteral") {
            continue;
        }
        let (predicate, plain) = if let Some(tag) = html::tags(string.text).next() {
            (
                format!("holds the tag {}", quote(tag.text)),
                Some(html::without_tags(string.text)),
            )
        } else if let Some(command) = tex::first(string.text) {
            (
                format!("holds the TeX {}", quote(command)),
                tex::to_text(string.text),
            )
        } else {
            continue;
        };
        let fix = match plain {
            Some(plain) => string.rewrite(
                Applicability::Unsafe,
                format!("write plain text: {}", quote(&plain)),
                &plain,
            ),
            None => Fix::advice("write it in words or in Unicode characters"),
        };
        faults.push(string.fault(mapped, &RULE, &predicate, fix));
    }
}
