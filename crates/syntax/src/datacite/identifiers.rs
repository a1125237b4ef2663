//! The identifiers of the resource.

use offprint_model::may_be_shared;
use offprint_vocab::bibo;

use super::Dialect;
use crate::translate::{Builder, EXPRESSION, Part, WORK, Written, terms};

pub(super) fn read(resource: &Part<'_>, dialect: Dialect, record: &mut Builder) {
    for part in resource.all("identifier") {
        primary(part, dialect, record);
    }
    if let Some(url) = resource.child_text("url") {
        if may_be_shared(&url) {
            record.identifier(EXPRESSION, url);
        } else {
            record.set_uri(WORK, &url);
            record.identifier(WORK, url);
        }
    }
    for part in resource
        .all("alternateIdentifier")
        .filter(|part| !is_alternate_issn(part))
    {
        let Some(id) = part.text() else { continue };
        if has_type(part, "alternateIdentifierType", &["ISBN"]) {
            part.skip_attributes(&["alternateIdentifierType"]);
            record.literal(EXPRESSION, bibo::ISBN, id.without_language());
        } else {
            record.identifier(
                EXPRESSION,
                link(part, "alternateIdentifierType", &id).unwrap_or(id),
            );
        }
    }
}

/// A DOI names the expression, and any other address the work. As written, it is `local:identifier`.
fn primary(part: &Part<'_>, dialect: Dialect, record: &mut Builder) {
    let Some(written) = part.text() else { return };
    let kind = part.peek_attribute("identifierType").unwrap_or_default();
    if let Some(doi) = terms::doi(&written).map(|doi| written.with_text(doi)) {
        record.set_uri(EXPRESSION, &doi);
        record.identifier(EXPRESSION, doi.clone());
        record.identifier(WORK, doi);
    } else {
        let id =
            link_of(kind, &written).map_or_else(|| written.clone(), |uri| written.with_text(uri));
        if !may_be_shared(&id) {
            record.set_uri(WORK, &id);
        }
        record.identifier(WORK, id);
    }
    record.local(WORK, "identifierType", part.attribute("identifierType"));
    if dialect != Dialect::OpenAire {
        record.local(WORK, "identifier", written.without_language());
    }
}

/// Whether an element's identifier has one of these types, in any letter case.
pub(super) fn has_type(part: &Part<'_>, attribute: &str, types: &[&str]) -> bool {
    let kind = part.peek_attribute(attribute).unwrap_or_default();
    types.iter().any(|known| known.eq_ignore_ascii_case(kind))
}

pub(super) const ISSN_TYPES: &[&str] = &["ISSN", "EISSN", "PISSN", "LISSN"];

/// Whether it gives the ISSN of its journal as an identifier of its own, as many articles do.
pub(super) fn is_alternate_issn(part: &Part<'_>) -> bool {
    has_type(part, "alternateIdentifierType", ISSN_TYPES)
}

/// An identifier as a URI, which then stands for the attribute that gives its type as well.
pub(super) fn link(part: &Part<'_>, type_attribute: &str, id: &Written) -> Option<Written> {
    let uri = link_of(part.peek_attribute(type_attribute).unwrap_or_default(), id)?;
    part.skip_attributes(&[type_attribute]);
    Some(id.with_text(uri))
}

fn link_of(kind: &str, id: &str) -> Option<String> {
    let is_address = id.starts_with("http://") || id.starts_with("https://");
    let under = |site: &str, name: &str, fits: fn(u8) -> bool| {
        (!name.is_empty() && name.bytes().all(fits)).then(|| [site, name].concat())
    };
    let standard = match kind.to_ascii_lowercase().as_str() {
        "doi" => terms::doi(id),
        "handle" if !is_address => terms::handle(id),
        "issn" | "eissn" | "pissn" | "lissn" => {
            terms::issn(id).map(|issn| format!("urn:issn:{issn}"))
        }
        "isbn" => under("urn:isbn:", id, |b| {
            b.is_ascii_digit() || b"-Xx".contains(&b)
        }),
        "pmid" => under("https://pubmed.ncbi.nlm.nih.gov/", id, |b| {
            b.is_ascii_digit()
        }),
        "arxiv" => under(
            "https://arxiv.org/abs/",
            id.trim_start_matches("arXiv:"),
            |b| b.is_ascii_alphanumeric() || b"./-".contains(&b),
        ),
        _ => None,
    };
    let is_name =
        ["urn:", "ark:"].iter().any(|scheme| id.starts_with(scheme)) && offprint_model::is_uri(id);
    standard.or_else(|| (is_address || is_name).then(|| id.to_owned()))
}

/// The `identifierType` that an identifier shows by its form, as OpenAIRE's schema spells it.
pub(super) fn type_by_form(part: &Part<'_>) -> Option<&'static str> {
    let id = part.peek();
    if terms::doi(id).is_some() {
        return Some("DOI");
    }
    let marks = [
        ("hdl.handle.net/", "HANDLE"),
        ("ark:/", "ARK"),
        ("urn:", "URN"),
        ("://purl.", "PURL"),
        ("://", "URL"),
    ];
    marks
        .iter()
        .find(|(mark, _)| id.contains(mark))
        .map(|(_, kind)| *kind)
}

/// `DOI`, if that is what the identifier is.
pub(super) fn doi_by_form(part: &Part<'_>) -> Option<&'static str> {
    type_by_form(part).filter(|kind| *kind == "DOI")
}
