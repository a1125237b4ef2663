//! The terms that DSpace's fields and the headings of a table stand for.

use std::ops::Range;

use offprint_model::is_uri;
use offprint_vocab::{ELEMENTS, dc, dcterms, local};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

use crate::faults::Fault;
use crate::flat::{dcmi_scheme, is_vocabulary};
use crate::rules;

/// DCMI's other properties, after the element that DSpace writes them under, if it does.
const TERMS: &[(&str, &[&str])] = &[
    ("coverage", &["spatial", "temporal"]),
    (
        "date",
        &[
            "available",
            "created",
            "dateAccepted",
            "dateCopyrighted",
            "dateSubmitted",
            "issued",
            "modified",
            "valid",
        ],
    ),
    (
        "description",
        &["abstract", "provenance", "tableOfContents"],
    ),
    ("format", &["extent", "medium"]),
    ("identifier", &["bibliographicCitation"]),
    (
        "relation",
        &[
            "conformsTo",
            "hasFormat",
            "hasPart",
            "hasVersion",
            "isFormatOf",
            "isPartOf",
            "isReferencedBy",
            "isReplacedBy",
            "isRequiredBy",
            "isVersionOf",
            "references",
            "replaces",
            "requires",
        ],
    ),
    ("rights", &["accessRights", "license", "rightsHolder"]),
    ("title", &["alternative"]),
    (
        "",
        &[
            "accrualMethod",
            "accrualPeriodicity",
            "accrualPolicy",
            "audience",
            "educationLevel",
            "instructionalMethod",
            "mediator",
            "provenance",
        ],
    ),
];

/// Fields whose qualifier is not the name of the term that they mean.
const OTHERS: &[(&str, &str)] = &[
    ("contributor.advisor", "relators:ths"),
    ("contributor.author", "dc:creator"),
    ("contributor.editor", "relators:edt"),
    ("contributor.funder", "relators:fnd"),
    ("contributor.illustrator", "relators:ill"),
    ("contributor.opponent", "relators:opn"),
    ("contributor.other", "dc:contributor"),
    ("contributor.supervisor", "relators:dgs"),
    ("contributor.translator", "relators:trl"),
    ("date.accepted", "dcterms:dateAccepted"),
    ("date.accessioned", "dcterms:dateAccepted"),
    ("date.copyright", "dcterms:dateCopyrighted"),
    ("date.submitted", "dcterms:dateSubmitted"),
    ("date.updated", "dcterms:modified"),
    ("description.sponsorship", "relators:spn"),
    ("description.uri", "dc:description"),
    ("format.mimetype", "dc:format"),
    ("identifier.citation", "dcterms:bibliographicCitation"),
    ("relation.isbasedon", "dc:source"),
    ("relation.ispartofseries", "dcterms:isPartOf"),
    ("relation.uri", "dc:relation"),
    ("rights.holder", "dcterms:rightsHolder"),
    ("rights.uri", "dcterms:license"),
    ("source.uri", "dc:source"),
    ("title.translated", "dcterms:alternative"),
];

/// Everyday headings, in lower case and without spaces, a plural s or punctuation.
const HEADINGS: &[(&str, &[&str])] = &[
    ("dc:creator", &["author"]),
    ("dc:identifier", &["doi", "handle", "isbn", "uri", "url"]),
    ("dc:subject", &["keyword"]),
    ("dc:type", &["documenttype", "itemtype", "resourcetype"]),
    ("dcterms:alternative", &["alternativetitle"]),
    ("dcterms:bibliographicCitation", &["citation"]),
    (
        "dcterms:issued",
        &[
            "datepublished",
            "issuedate",
            "publicationdate",
            "publicationyear",
            "year",
        ],
    ),
    ("dcterms:license", &["licence"]),
    ("relators:dgs", &["supervisor"]),
    ("relators:edt", &["editor"]),
    ("relators:fnd", &["funder"]),
    ("relators:ths", &["advisor"]),
];

/// The most local fields that a note names.
pub(crate) const MOST_NAMED: usize = 100;

/// What a field stands for.
#[derive(Debug)]
pub(crate) struct FieldMapping {
    pub(crate) property: String,
    /// The encoding scheme that the qualifier names.
    pub(crate) scheme: Option<String>,
    /// Whether DSpace or EPrints hides the field from the public.
    pub(crate) is_private: bool,
}

impl FieldMapping {
    /// The meaning of a name such as `dc.date.issued`, `dcterms:issued` or `Issued`.
    pub(crate) fn of(name: &str) -> Self {
        if name.contains("://") && is_uri(name) {
            return Self::plain(name.to_owned());
        }
        let lower = name.to_lowercase();
        let known = match lower
            .split_once(['.', ':', '_'])
            .map(|(schema, rest)| (schema.trim(), rest.trim()))
        {
            Some(("dc", rest)) => {
                dublin_core(&rest.replace('_', ".")).or_else(|| unknown(dc::NS, name, rest))
            }
            // As Omeka heads its columns.
            Some(("dublin core", rest)) => heading(rest),
            Some(("dcterms" | "dct", rest)) => {
                let term = ELEMENTS
                    .into_iter()
                    .find(|element| *element == rest)
                    .or_else(|| term(None, rest));
                term.map(|term| Self::plain([dcterms::NS, term].concat()))
                    .or_else(|| unknown(dcterms::NS, name, rest))
            }
            _ => offprint_vocab::expand(name)
                .filter(|uri| is_uri(uri))
                .map(Self::plain)
                .or_else(|| heading(&lower)),
        };
        let meaning = known.unwrap_or_else(|| Self::plain(local(&lower)));
        Self {
            is_private: is_private(&lower),
            ..meaning
        }
    }

    fn plain(property: String) -> Self {
        Self {
            property,
            scheme: None,
            is_private: false,
        }
    }

    /// Whether its strings can be in a language. DSpace tags even those that are URIs or codes.
    pub(crate) fn has_language(&self) -> bool {
        self.scheme.as_deref().is_none_or(is_vocabulary)
    }

    pub(crate) fn is_local(&self) -> bool {
        self.property.starts_with(local::NS)
    }
}

fn is_private(field: &str) -> bool {
    let field = field.replace(['_', ' ', ':'], ".");
    field.ends_with("description.provenance") || matches!(&*field, "suggestions" | "contact.email")
}

/// The meaning of `element` or `element.qualifier`.
fn dublin_core(field: &str) -> Option<FieldMapping> {
    if let Some((_, name)) = OTHERS.iter().find(|(known, _)| *known == field) {
        return offprint_vocab::expand(name).map(FieldMapping::plain);
    }
    let (element, qualifier) = field
        .split_once('.')
        .map_or((field, None), |(e, q)| (e, Some(q)));
    let refinement =
        qualifier.map_or_else(|| term(None, element), |name| term(Some(element), name));
    if let Some(term) = refinement {
        return Some(FieldMapping::plain([dcterms::NS, term].concat()));
    }
    // These qualifiers say what kind of code the value is. Others change what the field means.
    let keeps_meaning = matches!(element, "identifier" | "language" | "subject");
    (ELEMENTS.contains(&element) && (qualifier.is_none() || keeps_meaning)).then(|| FieldMapping {
        property: [dc::NS, element].concat(),
        scheme: qualifier.and_then(dcmi_scheme),
        is_private: false,
    })
}

/// The meaning of a heading in plain words, such as `date issued`.
fn heading(words: &str) -> Option<FieldMapping> {
    let name = words.replace("(s)", "").replace([' ', '_', '-'], "");
    let everyday = |name: &str| {
        let (term, _) = HEADINGS.iter().find(|(_, names)| names.contains(&name))?;
        offprint_vocab::expand(term).map(FieldMapping::plain)
    };
    let known = |name: &str| dublin_core(name).or_else(|| everyday(name));
    known(&name)
        .or_else(|| known(name.strip_suffix('s')?))
        .or_else(|| {
            match words.split_once([' ', '_'])? {
                ("dc", field) => dublin_core(&field.replace([' ', '_'], ".")),
                (element, qualifier) => {
                    dublin_core(&format!("{element}.{qualifier}")).filter(|meaning| {
                        // Words such as "Subject area code" may mean anything.
                        !meaning.property.ends_with(element)
                    })
                }
            }
        })
}

/// A name that claims to be a DCMI term and is none. It stays, for the checker to report.
fn unknown(namespace: &str, written: &str, rest: &str) -> Option<FieldMapping> {
    let name = written.get(written.len().checked_sub(rest.len())?..)?;
    (!name.is_empty() && name.chars().all(char::is_alphanumeric))
        .then(|| FieldMapping::plain([namespace, name].concat()))
}

fn term(element: Option<&str>, name: &str) -> Option<&'static str> {
    let groups = TERMS
        .iter()
        .filter(|(parent, _)| element.is_none_or(|element| element == *parent));
    groups
        .flat_map(|(_, terms)| *terms)
        .find(|term| term.eq_ignore_ascii_case(name))
        .copied()
}

/// The property for a name that a repository made up.
pub(crate) fn local(name: &str) -> String {
    const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC
        .remove(b'.')
        .remove(b'-')
        .remove(b'_')
        .remove(b':');
    format!(
        "{}{}",
        local::NS,
        utf8_percent_encode(&name.replace(' ', "_"), ESCAPED)
    )
}

/// The language tag for what DSpace writes: `en_US`, or `*` or nothing for none.
pub(crate) fn language(written: &str) -> Option<String> {
    let written = written.trim();
    (!matches!(written, "" | "*" | "none" | "null")).then(|| {
        match written.split_once(['_', '-', ' ']) {
            Some((language, region)) if region.len() == 2 => {
                format!("{}-{}", language.to_lowercase(), region.to_uppercase())
            }
            _ => written.to_lowercase().replace('_', "-"),
        }
    })
}

/// Whether an authority key is a URI. DSpace's own, such as `virtual::12`, only look like one.
pub(crate) fn is_global(key: &str) -> bool {
    !key.contains("::") && is_uri(key)
}

pub(crate) fn local_note<'a>(range: Range<usize>, names: impl Iterator<Item = &'a str>) -> Fault {
    let names: Vec<_> = names.take(MOST_NAMED).collect();
    let message = format!(
        "fields that are not Dublin Core are kept under {}: {}",
        local::NS.trim_end_matches(':'),
        names.join(", ")
    );
    Fault::new(&rules::LOCAL_FIELD, range, message)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn fields_and_headings_mean_the_terms_that_they_name() {
        for (name, term) in [
            ("dc.contributor.author", "dc:creator"),
            ("DC.Date.Issued", "dcterms:issued"),
            ("Date Issued", "dcterms:issued"),
            (
                "dcterms:bibliographiccitation",
                "dcterms:bibliographicCitation",
            ),
            ("dcterms.title", "dcterms:title"),
            ("Access rights", "dcterms:accessRights"),
            ("dc.identifier.doi", "dc:identifier"),
            ("dc.Titel", "dc:Titel"),
            ("bibo:volume", "bibo:volume"),
            ("dc.source.pagenumber", "local:dc.source.pagenumber"),
            ("dc_contributor_author", "dc:creator"),
            ("Dublin Core:Title", "dc:title"),
            ("Author(s)", "dc:creator"),
            ("Subjects", "dc:subject"),
            ("Publication Year", "dcterms:issued"),
            ("Subject code", "local:subject_code"),
            ("Shelf mark", "local:shelf_mark"),
        ] {
            assert_eq!(
                offprint_vocab::compact(&FieldMapping::of(name).property),
                term,
                "{name}"
            );
        }
    }
}
