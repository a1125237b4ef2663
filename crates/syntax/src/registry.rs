//! The fields that DSpace has from the start: for writing headings, and for telling misspelt ones.

use std::ops::Range;
use std::sync::LazyLock;

use offprint_model::Statement;
use offprint_vocab::{dcterms, local};
use percent_encoding::percent_decode_str;

use crate::faults::Fault;
use crate::fields::FieldMapping;
use crate::rules;

/// Each element with its qualifiers, of which `-` is none. Of two fields with one meaning, the
/// first is written.
const QUALIFIERS: &[(&str, &str)] = &[
    ("contributor", "- author advisor editor illustrator other"),
    ("coverage", "- spatial temporal"),
    ("creator", "-"),
    (
        "date",
        "- accessioned available copyright created issued submitted updated",
    ),
    (
        "description",
        "- abstract provenance sponsorship statementofresponsibility tableofcontents uri version",
    ),
    ("format", "- extent medium mimetype"),
    (
        "identifier",
        "- citation doi govdoc isbn ismn issn other sici slug uri",
    ),
    ("language", "iso - rfc3066"),
    ("publisher", "-"),
    (
        "relation",
        "- haspart hasversion isformatof ispartof isreferencedby isreplacedby isversionof replaces requires ispartofseries isbasedon uri",
    ),
    ("rights", "- holder license uri"),
    ("source", "- uri"),
    ("subject", "- classification ddc lcc lcsh mesh other"),
    ("title", "- alternative"),
    ("type", "-"),
];

static FIELDS: LazyLock<Vec<(String, FieldMapping)>> = LazyLock::new(|| {
    let mut fields = Vec::new();
    for (element, qualifiers) in QUALIFIERS {
        for qualifier in qualifiers.split(' ') {
            let name = format!("dc.{element}.{qualifier}").replace(".-", "");
            let meaning = FieldMapping::of(&name);
            fields.push((name, meaning));
        }
    }
    fields
});

/// The name of the field for a statement. Only in an export is a date of acceptance that of deposit.
pub(crate) fn field_for(statement: &Statement, scheme: Option<&str>, is_export: bool) -> String {
    let property = statement.property.as_str();
    let same_property = || {
        FIELDS.iter().filter(move |(name, meaning)| {
            meaning.property == property
                && meaning.is_private == statement.is_private
                && (is_export || name != "dc.date.accessioned")
        })
    };
    let exact = same_property().find(|(_, meaning)| meaning.scheme.as_deref() == scheme);
    if let Some((name, _)) = exact.or_else(|| same_property().next()) {
        return name.clone();
    }
    let short = if let Some(name) = property.strip_prefix(local::NS) {
        percent_decode_str(name).decode_utf8_lossy().into_owned()
    } else if let Some(term) = property.strip_prefix(dcterms::NS) {
        format!("dcterms.{term}")
    } else {
        offprint_vocab::compact(property)
    };
    if FieldMapping::of(&short).property == property {
        short
    } else {
        property.to_owned()
    }
}

/// The fault of a field such as `dc.date.isued`, which is one slip away from one of DSpace's.
pub(crate) fn misspelling(field: &str, range: Range<usize>) -> Option<Fault> {
    let lower = field.trim().to_lowercase();
    let (element, qualifier) = lower.strip_prefix("dc.")?.split_once('.')?;
    if FIELDS.iter().any(|(name, _)| *name == lower) {
        return None;
    }
    let (meant, _) = FIELDS.iter().find(|(name, _)| {
        name["dc.".len()..].split_once('.').is_some_and(|known| {
            element == known.0 && is_slip(qualifier, known.1)
                || qualifier == known.1 && is_slip(element, known.0)
        })
    })?;
    let message = format!("DSpace has no field {field}; did you mean {meant}?");
    Some(Fault::new(&rules::MISSPELT_FIELD, range, message).help(format!("rename it to {meant}")))
}

/// Whether `written` is a slip for `known`. Repositories add fields such as `eissn`, `coadvisor`
/// and `author2` on purpose, and short names differ by one letter, so those do not count.
fn is_slip(written: &str, known: &str) -> bool {
    let extends = written.len() > known.len() + 1 && written.contains(known);
    if extends || written.contains(|c: char| !c.is_ascii_alphabetic()) {
        return false;
    }
    let distance = strsim::osa_distance(written, known);
    match known.len() {
        ..4 => false,
        4 => distance == 1 && strsim::levenshtein(written, known) == 2,
        5..9 => distance == 1,
        _ => (1..=2).contains(&distance),
    }
}

/// The property of a field that is named as in an export, such as `dc.date.issued`, and whether
/// other fields are read as the same property although they mean something else.
pub fn field_property(field: &str) -> (String, bool) {
    let lower = field.to_lowercase();
    let is_shared = ["dc.identifier.", "dc.subject."]
        .iter()
        .any(|start| lower.starts_with(start));
    (FieldMapping::of(field).property, is_shared)
}
