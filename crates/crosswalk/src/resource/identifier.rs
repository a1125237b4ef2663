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
    }
}

/// Writes the identifier of the resource, and its others as alternates.
///
/// DataCite wants a DOI. OpenAIRE links to the repository, and so gets its address if there is one.
pub(super) fn write(xml: &mut Xml, publication: &Publication<'_, '_>, page: Option<&str>) {
    let entities = [publication.work, publication.version].into_iter();
    let written = entities.flat_map(|entity| entity.uri.iter().chain(&entity.identifiers));
    let written: Vec<_> = written.copied().collect();
    let mut candidates = vec![publication.landing_page(), publication.work.doi()];
    if xml.is_datacite() {
        candidates.reverse();
    }
    candidates.extend(written.iter().map(|text| Some((*text).to_owned())));
    candidates.extend([page.map(str::to_owned), publication.file()]);
    let candidates = candidates
        .iter()
        .flatten()
        .filter_map(|text| Identifier::read(text));
    // A link that is known to lead nowhere, such as a Handle of DSpace's example prefix, comes last.
    let primary = candidates
        .filter(Identifier::is_primary)
        .min_by_key(|id| !may_resolve(&id.value));
    write_primary(xml, primary.as_ref());

    let mut seen: FxHashSet<_> = primary.into_iter().collect();
    let isbn = publication.citation.isbn.as_deref();
    let is_in_container = publication.citation.container.is_some();
    let own_isbn = isbn.filter(|_| !is_in_container).map(|isbn| Identifier {
        kind: "ISBN",
        value: isbn.to_owned(),
    });
    let mut alternates = Vec::new();
    for text in written {
        let id = Identifier::read(text).or_else(|| local(xml, text));
        // These are the journal's or the book's, and are written with that.
        let is_own = |id: &Identifier| id.kind != "ISSN" && (id.kind != "ISBN" || !is_in_container);
        if let Some(id) = id.filter(is_own) {
            xml.carried.add(text);
            alternates.push(id);
        }
    }
    alternates.extend(own_isbn);
    alternates.retain(|id| seen.insert(id.clone()));
    xml.parent("datacite:alternateIdentifiers", &[], |xml| {
        for Identifier { kind, value } in &alternates {
            let kind = [("alternateIdentifierType", Some(*kind))];
            xml.leaf("datacite:alternateIdentifier", &kind, value);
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
