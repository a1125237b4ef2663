//! Identifiers, with the types that their forms show.

use offprint_check::values::doi::Doi;
use offprint_check::values::identifier::{as_uri, may_resolve};
use percent_encoding::percent_decode_str;
use rustc_hash::FxHashSet;

use super::xml::Xml;
use crate::publication::Publication;
use crate::summary::appearance::isbn;
use crate::summary::journal::issn;
use crate::summary::{doi_link, link_address};

/// An identifier as DataCite writes it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Identifier {
    /// One of the values of `relatedIdentifierType` that both formats have.
    pub(super) kind: &'static str,
    pub(super) value: String,
}

impl Identifier {
    pub(super) fn read(text: &str) -> Option<Self> {
        let typed = |kind, value: &str| {
            let value = value.to_owned();
            Some(Self { kind, value })
        };
        if Doi::read(text).is_some() {
            let link = doi_link(text)?;
            let name = link.strip_prefix("https://doi.org/")?;
            return typed("DOI", &percent_decode_str(name).decode_utf8_lossy());
        }
        if let Some(issn) = issn(text) {
            return typed("ISSN", &issn);
        }
        if let Some(isbn) = isbn(text) {
            return typed("ISBN", isbn);
        }
        for (start, kind, label) in [
            ("https://pubmed.ncbi.nlm.nih.gov/", "PMID", ""),
            ("PMID:", "PMID", ""),
            ("https://arxiv.org/abs/", "arXiv", "arXiv:"),
            ("arXiv:", "arXiv", "arXiv:"),
        ] {
            if let Some(name) = text.strip_prefix(start) {
                return typed(kind, &[label, name.trim_matches([' ', '/'])].concat());
            }
        }
        let uri = link_address(text)
            .map(Into::into)
            .or_else(|| as_uri(text))?;
        let marks = [
            ("://hdl.handle.net/", "Handle"),
            ("ark:/", "ARK"),
            ("://purl.", "PURL"),
            ("://", "URL"),
        ];
        let marked = marks.iter().find(|(mark, _)| uri.contains(mark));
        let is_urn = uri
            .get(..4)
            .is_some_and(|start| start.eq_ignore_ascii_case("urn:"));
        let kind = if is_urn { "URN" } else { marked?.1 };
        typed(kind, &uri)
    }

    /// Whether it can be the identifier of the resource in both formats.
    fn is_primary(&self) -> bool {
        ["DOI", "Handle", "ARK", "PURL", "URL", "URN"].contains(&self.kind)
            && may_resolve(&self.value)
    }
}

/// Writes the identifier of the resource, and its others as alternates.
///
/// DataCite wants a DOI. OpenAIRE links to the repository, and so gets its address if there is one.
pub(super) fn write(xml: &mut Xml, publication: &Publication<'_, '_>, page: Option<&str>) {
    let entities = [publication.work, publication.version].into_iter();
    let written: Vec<_> = entities
        .flat_map(|e| e.uri.iter().chain(&e.identifiers))
        .collect();
    let doi = publication
        .work
        .doi()
        .and_then(|doi| Identifier::read(&doi));
    let landing_page = publication
        .landing_page()
        .and_then(|page| Identifier::read(&page));
    let preferred = if xml.is_datacite() {
        doi.or(landing_page)
    } else {
        landing_page.filter(Identifier::is_primary).or(doi)
    };
    let others = written.iter().map(|text| (**text).to_owned());
    let others = others
        .chain(page.map(str::to_owned))
        .chain(publication.file());
    let mut candidates = preferred
        .into_iter()
        .chain(others.filter_map(|id| Identifier::read(&id)));
    let primary = candidates.find(Identifier::is_primary);
    write_primary(xml, primary.as_ref());

    let mut seen: FxHashSet<_> = primary.into_iter().collect();
    let own_isbn = publication.citation.isbn.as_deref();
    let own_isbn = own_isbn.filter(|_| publication.citation.container.is_none());
    let own_isbn = own_isbn.map(|isbn| format!("ISBN {isbn}"));
    xml.parent("datacite:alternateIdentifiers", &[], |xml| {
        for text in written.into_iter().copied().chain(own_isbn.as_deref()) {
            let Some(id) = Identifier::read(text).or_else(|| local(xml, text)) else {
                continue;
            };
            // These are the journal's or the book's, and are written with that.
            if id.kind == "ISSN" || id.kind == "ISBN" && publication.citation.container.is_some() {
                continue;
            }
            xml.carried.add(text);
            if seen.insert(id.clone()) {
                let kind = [("alternateIdentifierType", Some(id.kind))];
                xml.leaf("datacite:alternateIdentifier", &kind, &id.value);
            }
        }
    });
}

fn write_primary(xml: &mut Xml, identifier: Option<&Identifier>) {
    let Some(Identifier { kind, value }) = identifier else {
        return xml.unavailable("datacite:identifier", &[("identifierType", Some("DOI"))]);
    };
    if xml.is_datacite() && *kind != "DOI" {
        xml.lack("a DOI as identifier");
    }
    // OpenAIRE's text has `Handle`, and its schema `HANDLE`.
    let kind = match *kind {
        "Handle" if !xml.is_datacite() => "HANDLE",
        kind => kind,
    };
    xml.leaf(
        "datacite:identifier",
        &[("identifierType", Some(kind))],
        value,
    );
}

/// DataCite takes any type of alternate identifier. A long text is a citation, and no identifier.
fn local(xml: &Xml, text: &str) -> Option<Identifier> {
    let is_short = text.split(' ').count() <= 3;
    (xml.is_datacite() && is_short).then(|| Identifier {
        kind: "Local",
        value: text.to_owned(),
    })
}
