//! The fields that DSpace has from the start: for writing headings, and for telling misspelt ones.

use std::ops::Range;
use std::sync::LazyLock;

use offprint_model::{Statement, split_heading};
use offprint_vocab::{dcterms, local};
use percent_encoding::percent_decode_str;

use crate::faults::Fault;
use crate::fields::{self, FieldMapping};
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
    let meant = meant(field)?;
    let message = format!("DSpace has no field {field}; did you mean {meant}?");
    Some(Fault::new(&rules::MISSPELT_FIELD, range, message).help(format!("rename it to {meant}")))
}

fn meant(field: &str) -> Option<&'static str> {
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
    Some(meant)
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

/// A field that is named as in an export, such as `dc.date.issued` or `dc.title[en]`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ExportField {
    /// Its name in lower case, without the language.
    pub name: String,
    /// The tag of its language.
    pub language: Option<String>,
    /// The URI of the property that it is read as.
    pub property: String,
    /// Whether it means less than that property, as `dc.identifier.doi` does.
    pub is_narrow: bool,
    /// The field of DSpace that it is one slip away from.
    pub meant: Option<&'static str>,
}

impl ExportField {
    /// The field that a heading names.
    pub fn of(heading: &str) -> Self {
        let (name, language) = split_heading(heading);
        let meaning = FieldMapping::of(name);
        let name = name.to_lowercase();
        let is_read_as_its_element = name.rsplit_once('.').is_some_and(|(element, _)| {
            // `dc.language.iso` is where DSpace keeps every language.
            element != "dc.language" && FieldMapping::of(element).property == meaning.property
        });
        let narrow = [
            "dc.date.accessioned",
            "dc.relation.ispartofseries",
            "dc.title.translated",
        ];
        Self {
            language: fields::language(language).filter(|_| meaning.has_language()),
            property: meaning.property,
            is_narrow: is_read_as_its_element || narrow.contains(&name.as_str()),
            meant: meant(&name),
            name,
        }
    }
}
