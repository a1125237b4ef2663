//! The `resource` of DataCite 4.7.

use offprint_syntax::xml_output::language_tag;

use super::agents::NameIdentifier;
use super::stated::{Stated, phrases};
use super::xml::Xml;
use super::{agents, dates, funding, identifier, relations, rights, texts, types};
use crate::publication::{Publication, distinct};
use crate::summary::{Coverage, Genre, Role};

pub(super) const NAMESPACE: &str = "http://datacite.org/schema/kernel-4";
const SCHEMA: &str = "https://schema.datacite.org/meta/kernel-4.7/metadata.xsd";
pub(super) const XSI: &str = "http://www.w3.org/2001/XMLSchema-instance";

pub(super) fn write(
    xml: &mut Xml,
    publication: &Publication<'_, '_>,
    stated: &Stated<'_>,
    page: Option<&str>,
) {
    let location = format!("{NAMESPACE} {SCHEMA}");
    let namespaces = [
        ("xmlns", Some(NAMESPACE)),
        ("xmlns:xsi", Some(XSI)),
        ("xsi:schemaLocation", Some(&location)),
    ];
    // The DOI names the main version, so the rights are those of that.
    let has_own_rights = publication
        .version
        .availability(publication.today)
        .is_some();
    let holder = if has_own_rights || publication.version.copies().next().is_some() {
        publication.version
    } else {
        publication.work
    };
    xml.root("resource", &namespaces, |xml| {
        identifier::write(xml, publication, page);
        agents::write(xml, publication, stated);
        texts::titles(xml, publication, stated);
        publisher(xml, publication);
        match &stated.year {
            Some(year) => xml.leaves("publicationYear", [year]),
            None => xml.lack("publicationYear"),
        }
        types::write_datacite(xml, publication, stated);
        texts::subjects(xml, publication, stated);
        dates::write(xml, publication, stated, holder);
        xml.leaves(
            "language",
            publication.language().and_then(|tag| language_tag(&tag)),
        );
        relations::write(xml, publication, stated);
        physical(xml, publication, stated);
        xml.leaves("version", publication.version.version);
        xml.parent("rightsList", &[], |xml| {
            rights::write_access(xml, holder, publication.today);
            let licences = publication.gather(|entity| &entity.licences);
            for rights in distinct(licences.chain(publication.gather(|entity| &entity.rights))) {
                xml.leaf("rights", &[("rightsURI", rights.uri)], rights.label);
            }
        });
        descriptions(xml, publication, stated);
        places(xml, publication);
        funding::write(xml, publication, stated);
        container(xml, publication, stated);
    });
}

/// A thesis that names no publisher is issued by its university.
fn publisher(xml: &mut Xml, publication: &Publication<'_, '_>) {
    let is_thesis = publication.work.genre == Some(Genre::THESIS);
    let university = publication.agents(Role::Institution).filter(|_| is_thesis);
    let is_written = publication
        .agents(Role::Publisher)
        .chain(university)
        .any(|publisher| {
            let id = NameIdentifier::best_of(publisher);
            let attributes = [
                ("publisherIdentifier", id.as_ref().map(|id| &*id.address)),
                ("publisherIdentifierScheme", id.as_ref().map(|id| id.scheme)),
            ];
            xml.leaf("publisher", &attributes, &publisher.name)
        });
    if !is_written {
        xml.unavailable("publisher", &[]);
    }
}

fn physical(xml: &mut Xml, publication: &Publication<'_, '_>, stated: &Stated<'_>) {
    xml.parent("sizes", &[], |xml| {
        let sizes = stated.named("extent").flat_map(phrases);
        xml.leaves("size", distinct(sizes.map(|size| size.text)));
    });
    xml.parent("formats", &[], |xml| {
        let formats = stated
            .named("format")
            .flat_map(phrases)
            .map(|format| format.text);
        let of_files = publication.entities().filter_map(|entity| entity.format);
        xml.leaves(
            "format",
            distinct(formats.chain(of_files).chain(stated.local("format"))),
        );
    });
}

fn descriptions(xml: &mut Xml, publication: &Publication<'_, '_>, stated: &Stated<'_>) {
    xml.parent("descriptions", &[], |xml| {
        for (kind, text) in texts::descriptions(publication, stated) {
            let attributes = [("xml:lang", text.language), ("descriptionType", Some(kind))];
            xml.leaf("description", &attributes, text.text);
        }
        if let Some(text) = publication.citation.text {
            xml.leaf(
                "description",
                &[("descriptionType", Some("SeriesInformation"))],
                text,
            );
        }
    });
}

fn places(xml: &mut Xml, publication: &Publication<'_, '_>) {
    let coverage = publication.gather(|entity| &entity.coverage);
    xml.parent("geoLocations", &[], |xml| {
        for (_, place) in coverage.filter(|(kind, _)| *kind == Coverage::Place) {
            xml.parent("geoLocation", &[], |xml| {
                xml.leaves("geoLocationPlace", [place.label]);
            });
        }
    });
}

/// The journal or the book that the work appeared in, and its place there.
fn container(xml: &mut Xml, publication: &Publication<'_, '_>, stated: &Stated<'_>) {
    let citation = &publication.citation;
    let identifier = relations::of_container(publication).next();
    if citation.container.is_none() && identifier.is_none() {
        return;
    }
    let kind = publication
        .types()
        .find_map(|concept| match concept.label.as_str() {
            "book part" => Some("Book"),
            "conference output" => Some("ConferenceProceeding"),
            "journal" => Some("Journal"),
            _ => None,
        });
    let by_number = identifier
        .as_ref()
        .map(|id| if id.kind == "ISBN" { "Book" } else { "Journal" });
    let attributes = [
        ("relatedItemType", kind.or(by_number).or(Some("Other"))),
        ("relationType", Some("IsPublishedIn")),
    ];
    xml.parent("relatedItems", &[], |xml| {
        xml.parent("relatedItem", &attributes, |xml| {
            if let Some(id) = &identifier {
                let kind = [("relatedItemIdentifierType", Some(id.kind))];
                xml.leaf("relatedItemIdentifier", &kind, &id.value);
            }
            xml.parent("titles", &[], |xml| {
                xml.leaves("title", &citation.container);
            });
            xml.leaves("volume", &citation.volume);
            xml.leaves("issue", &citation.issue);
            xml.leaves("firstPage", &citation.first_page);
            xml.leaves("lastPage", &citation.last_page);
            xml.leaves(
                "edition",
                stated.named("edition").find_map(|s| s.value.text()),
            );
        });
    });
}
