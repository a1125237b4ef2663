//! The `resource` of OpenAIRE 4.0.

use std::cmp::Reverse;

use offprint_check::values::language::Language;
use offprint_vocab::{Concept, Scheme};

use super::stated::{Stated, phrases};
use super::xml::Xml;
use super::{agents, dates, funding, identifier, relations, rights, texts, types};
use crate::publication::{Publication, distinct};
use crate::summary::licence::canonical_address;
use crate::summary::{Access, Level, Role, Summary, is_file, link_address};

/// The namespace of the root element.
pub const NAMESPACE: &str = "http://namespace.openaire.eu/schema/oaire/";
/// The address of the schema.
pub const SCHEMA: &str = "https://www.openaire.eu/schema/repo-lit/4.0/openaire.xsd";

/// The stages of a text in their order, each by COAR's label and its other names.
const STAGES: [&[&str]; 4] = [
    &["AO", "Draft"],
    &["SMUR", "Submitted version", "Preprint"],
    &["AM", "Accepted version", "Postprint"],
    &["VoR", "Published version"],
];

pub(super) fn write(
    xml: &mut Xml,
    publication: &Publication<'_, '_>,
    stated: &Stated<'_>,
    page: Option<&str>,
) {
    let location = format!("{NAMESPACE} {SCHEMA}");
    let namespaces = [
        ("xmlns:oaire", Some(NAMESPACE)),
        ("xmlns:datacite", Some(super::datacite::NAMESPACE)),
        ("xmlns:dc", Some(offprint_vocab::dc::NS)),
        ("xmlns:dcterms", Some(offprint_vocab::dcterms::NS)),
        ("xmlns:xsi", Some(super::datacite::XSI)),
        ("xsi:schemaLocation", Some(&location)),
    ];
    let deposit = most_open_version(publication);
    xml.root("oaire:resource", &namespaces, |xml| {
        texts::titles(xml, publication, stated);
        agents::write(xml, publication, stated);
        funding::write(xml, publication, stated);
        identifier::write(xml, publication, page);
        relations::write(xml, publication, stated);
        dates::write(xml, publication, stated, publication.work);
        types::write_openaire(xml, publication);
        if !rights::write_access(xml, publication.work, publication.today) {
            xml.lack("datacite:rights");
        }
        texts::subjects(xml, publication, stated);
        dublin_core(xml, publication, stated);
        citation(xml, publication, stated);
        version(
            xml,
            deposit,
            stated,
            std::ptr::eq(deposit, publication.version),
        );
        licence(xml, publication.work, deposit);
        files(xml, publication);
    });
}

/// The version that a reader can best get at, and of those the latest. OpenAIRE's version and
/// licence speak of it.
fn most_open_version<'s, 'a>(publication: &Publication<'s, 'a>) -> &'s Summary<'a> {
    let versions = publication
        .work
        .parts
        .iter()
        .filter(|part| part.level == Level::Version);
    let availability = |version: &&Summary<'a>| {
        let availability = version.availability(publication.today);
        let stage = version.version.and_then(stage_of);
        (availability.is_none(), availability, Reverse(stage))
    };
    let all = std::iter::once(publication.version).chain(versions);
    all.min_by_key(availability).unwrap_or(publication.version)
}

fn dublin_core(xml: &mut Xml, publication: &Publication<'_, '_>, stated: &Stated<'_>) {
    let others = stated
        .named("language")
        .filter_map(|s| Language::read(s.value.text()?));
    let languages = publication
        .language()
        .into_iter()
        .chain(others.map(|language| language.tag()));
    xml.leaves("dc:language", distinct(languages));
    let publishers = publication.agents(Role::Publisher).map(|agent| &agent.name);
    xml.leaves("dc:publisher", distinct(publishers));
    for (_, text) in texts::descriptions(publication, stated) {
        xml.leaf("dc:description", &[("xml:lang", text.language)], text.text);
    }
    xml.leaves(
        "dc:format",
        distinct(publication.work.entities().filter_map(|e| e.format)),
    );
    let sources = publication
        .gather(|entity| &entity.sources)
        .map(|source| source.label);
    let sources = sources.chain(publication.citation.text);
    xml.leaves(
        "dc:source",
        distinct(sources.filter(|source| !is_file(source))),
    );
    let coverage = publication.gather(|entity| &entity.coverage);
    xml.leaves("dc:coverage", coverage.map(|(_, what)| what.label));
    let audiences = stated.named("audience").flat_map(phrases);
    xml.leaves("dcterms:audience", audiences.map(|audience| audience.text));
    xml.parent("datacite:sizes", &[], |xml| {
        let sizes = stated.named("extent").flat_map(phrases);
        xml.leaves("datacite:size", sizes.map(|size| size.text));
    });
}

fn citation(xml: &mut Xml, publication: &Publication<'_, '_>, stated: &Stated<'_>) {
    let citation = &publication.citation;
    let title = citation.container.as_ref().or(citation.event.as_ref());
    xml.leaves("oaire:citationTitle", title);
    xml.leaves("oaire:citationVolume", &citation.volume);
    xml.leaves("oaire:citationIssue", &citation.issue);
    xml.leaves("oaire:citationStartPage", &citation.first_page);
    xml.leaves("oaire:citationEndPage", &citation.last_page);
    let edition = stated.named("edition").find_map(|s| s.value.text());
    xml.leaves("oaire:citationEdition", edition);
    for (element, field) in [
        ("oaire:citationConferencePlace", "citationConferencePlace"),
        ("oaire:citationConferenceDate", "citationConferenceDate"),
    ] {
        xml.leaves(element, stated.local(field));
    }
}

/// `stated` speaks of the main version only.
fn version(xml: &mut Xml, deposit: &Summary<'_>, stated: &Stated<'_>, is_main: bool) {
    let mut uris = stated.named("versionType").filter_map(|s| s.value.uri());
    let by_uri = uris
        .find_map(|uri| Scheme::CoarVersion.get(uri))
        .filter(|_| is_main);
    match by_uri.or_else(|| version_concept(deposit.version?)) {
        Some(concept) => {
            xml.leaf(
                "oaire:version",
                &[("uri", Some(&concept.uri))],
                &concept.label,
            );
            xml.carried.extend(deposit.version);
        }
        None => xml.leaves("oaire:version", deposit.version),
    }
}

/// COAR's concept for one of the summary's names of versions.
fn version_concept(name: &str) -> Option<&'static Concept> {
    Scheme::CoarVersion.find(STAGES[stage_of(name)?][0])
}

fn stage_of(name: &str) -> Option<usize> {
    let is_named = |names: &&[&str]| names.iter().any(|known| known.eq_ignore_ascii_case(name));
    STAGES.iter().position(is_named)
}

/// There is room for one licence. One with an address is better than words.
fn licence(xml: &mut Xml, work: &Summary<'_>, deposit: &Summary<'_>) {
    let licences = deposit
        .entities()
        .chain([work])
        .flat_map(|entity| &entity.licences);
    if let Some(licence) = licences.min_by_key(|licence| licence.uri.is_none()) {
        let address = licence.uri.and_then(canonical_address);
        let uri = address.as_deref().or(licence.uri);
        xml.leaf("oaire:licenseCondition", &[("uri", uri)], licence.label);
        xml.carried.extend(licence.uri);
    }
}

/// The copies of every version, but for those that nobody may read. One under embargo has no address.
fn files(xml: &mut Xml, publication: &Publication<'_, '_>) {
    for copy in publication.work.copies() {
        let Some(address) = copy.uri.and_then(link_address) else {
            continue;
        };
        let access = rights::access(copy, publication.today);
        if access == Some(Access::Closed) {
            continue;
        }
        let concept = access.and_then(rights::concept);
        let attributes = [
            ("accessRightsURI", concept.map(|concept| &*concept.uri)),
            (
                "mimeType",
                copy.format.filter(|format| format.contains('/')),
            ),
        ];
        xml.leaf("oaire:file", &attributes, &address);
        if let Some(access) = access {
            rights::note_access(xml, access);
        }
    }
}
