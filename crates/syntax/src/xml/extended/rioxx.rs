//! RIOXX 2 and 3, the profiles of the United Kingdom's funders.

use offprint_model::{Statement, Text, ValueString, is_uri};
use offprint_vocab::{Concept, Scheme, bibo, dc, dcterms, srap};

use super::supplement::{Element, Supplement, concept, literal, resource};
use crate::translate::terms;

const VERSION_TYPE: &str = srap::VERSION_TYPE.as_str();
/// The day before which the file may not be read.
const START_DATE: &str = "http://www.niso.org/schemas/ali/1.0/start_date";
pub(super) const FILE: &str = "http://example.org/srap/url";

/// The types of RIOXX 2, each with the label of a COAR type.
const TYPES: [(&str, &str); 14] = [
    ("Book", "book"),
    ("Book chapter", "book part"),
    ("Book edited", "book"),
    ("Conference Paper/Proceeding/Abstract", "conference output"),
    ("Consultancy Report", "report"),
    ("Journal Article/Review", "journal article"),
    ("Manual/Guide", "technical documentation"),
    ("Monograph", "book"),
    ("Other", "other"),
    ("Policy briefing report", "policy report"),
    ("Technical Report", "technical report"),
    ("Technical Standard", "technical documentation"),
    ("Thesis", "thesis"),
    ("Working paper", "working paper"),
];

/// The elements whose attributes the profiles ask about, even where there are none.
const WITH_ATTRIBUTES: [&str; 6] = [
    "ext_relation",
    "free_to_read",
    "grant",
    "license_ref",
    "project",
    "relation",
];

pub(super) fn add(record: &mut Supplement<'_, '_>) {
    let mut elements = record.elements();
    elements.sort_by_key(|e| {
        e.attribute("first-named-author")
            .is_none_or(|is| is != "true")
    });
    for element in &elements {
        let (namespace, name) = (element.node.name().namespace, element.node.local());
        if WITH_ATTRIBUTES.contains(&name) || Supplement::has_attributes(element) {
            record.keep_attributes(element);
        }
        if namespace.contains("rioxx") {
            add_term(record, element);
        } else if name == "relation" {
            add_relation(record, element);
        }
    }
    add_conditions(record, &elements);
}

/// Adds what an element of `rioxxterms` means.
fn add_term(record: &mut Supplement<'_, '_>, element: &Element<'_>) {
    let text = element.text().map_or("", Text::as_str);
    let is_version_3 = element.node.name().namespace.contains("/v3");
    match element.node.local() {
        "author" | "creator" => add_agent(record, element, dc::CREATOR.as_str()),
        "contributor" => add_agent(record, element, dc::CONTRIBUTOR.as_str()),
        "publisher" => add_agent(record, element, dc::PUBLISHER.as_str()),
        "publication_date" => record.add(element.repeated_as(dcterms::ISSUED.as_str())),
        "type" => {
            let known = TYPES
                .iter()
                .find(|(name, _)| name.eq_ignore_ascii_case(text));
            let coar = Scheme::CoarType.find(known.map_or(text, |(_, label)| label));
            record.add(coar.map(|coar| element.says(dcterms::TYPE.as_str(), concept(coar))));
        }
        "version" => record.add(version(text).map(|v| element.says(VERSION_TYPE, concept(v)))),
        "version_of_record" | "version-of-record" => {
            add_other_resource(record, element, version("VoR"), None);
        }
        "ext_relation" => {
            let version = element.attribute("coar_version").and_then(|v| version(&v));
            add_other_resource(record, element, version, coar_type(element));
        }
        // In RIOXX 3 this is the identifier of a project, and `grant` has the funding.
        "project" if is_version_3 => {}
        "project" | "grant" => {
            let funder = (
                element.attribute("funder_name"),
                element.attribute("funder_id"),
            );
            record.add_funding(element, element.text().cloned(), funder);
        }
        _ => {}
    }
}

fn version(text: &str) -> Option<&'static Concept> {
    Scheme::CoarVersion.find(text)
}

fn coar_type(element: &Element<'_>) -> Option<&'static Concept> {
    Scheme::CoarType.find(&element.attribute("coar_type")?)
}

fn add_agent(record: &mut Supplement<'_, '_>, element: &Element<'_>, property: &str) {
    let children = element
        .node
        .children()
        .filter(|child| child.local() == "id");
    let identifiers = children.map(|id| id.text(crate::white_space::LineBreak::Uri));
    let own = element
        .statement
        .value
        .as_non_literal()
        .and_then(|value| value.uri.clone());
    let identifiers = own
        .or_else(|| element.attribute("id"))
        .into_iter()
        .chain(identifiers);
    if let Some(statement) = record.agent(element, property, identifiers.collect()) {
        record.push(statement);
    }
}

/// Links to a version of the work that is held elsewhere, or to another work.
fn add_other_resource(
    record: &mut Supplement<'_, '_>,
    element: &Element<'_>,
    version: Option<&Concept>,
    kind: Option<&Concept>,
) {
    let Some(text) = element.text() else { return };
    let doi = terms::doi(text).filter(|_| version.is_some_and(|version| version.label == "VoR"));
    record.add(doi.map(|doi| element.says(bibo::DOI.as_str(), ValueString::new(doi))));
    let Some(uri) = element.text().filter(|text| is_uri(text)) else {
        return;
    };
    let mut about = Vec::new();
    about.extend(kind.map(|kind| element.says(dcterms::TYPE.as_str(), concept(kind))));
    about.extend(version.map(|version| element.says(VERSION_TYPE, concept(version))));
    let property = match version {
        Some(_) => dcterms::HAS_VERSION,
        None => dcterms::RELATION,
    };
    let value = record.describe(Some(uri.clone()), about, element.node.span());
    record.add([element.says(property.as_str(), value)]);
}

/// Adds the file that a `dc:relation` of RIOXX 3 names, or the identifier to cite.
fn add_relation(record: &mut Supplement<'_, '_>, element: &Element<'_>) {
    let Some(uri) = element.text().filter(|text| is_uri(text)) else {
        return;
    };
    let is_file = match element.attribute("rel").as_deref() {
        Some("cite-as" | "cite_as") => {
            return record.add(element.repeated_as(dcterms::IDENTIFIER.as_str()));
        }
        Some(relation) => relation == "item",
        // The drafts had no `rel`.
        None => element.attribute("deposit_date").is_some(),
    };
    if !is_file {
        return;
    }
    let attribute = |name: &str| element.attribute(name);
    // The profile's own examples spell it with a final underscore.
    let access = attribute("access_rights").or_else(|| attribute("access_rights_"));
    let concepts = [
        (dcterms::TYPE.as_str(), coar_type(element)),
        (
            VERSION_TYPE,
            attribute("coar_version").and_then(|v| version(&v)),
        ),
        (
            dcterms::ACCESS_RIGHTS.as_str(),
            access.and_then(|a| Scheme::CoarAccess.find(&a)),
        ),
    ];
    let strings = [
        (dc::FORMAT.as_str(), attribute("type")),
        (
            "http://purl.org/dc/terms/dateSubmitted",
            attribute("deposit_date"),
        ),
        (
            dcterms::AVAILABLE.as_str(),
            attribute("resource_exposed_date"),
        ),
    ];
    let mut about: Vec<Statement> = Vec::new();
    for (property, found) in concepts {
        about.extend(found.map(|found| element.says(property, concept(found))));
    }
    for (property, text) in strings {
        about.extend(text.map(|text| literal(property, text)));
    }
    let licence = attribute("license_ref").filter(|licence| is_uri(licence));
    about.extend(licence.map(|uri| element.says(dcterms::LICENSE.as_str(), resource(uri))));
    let file = record.describe(Some(uri.clone()), about, element.node.span());
    record.add([element.says(FILE, file)]);
}

/// Adds the licence and the access that the elements of `ali` give together.
fn add_conditions(record: &mut Supplement<'_, '_>, elements: &[Element<'_>]) {
    let named = |name: &'static str| elements.iter().filter(move |e| e.node.local() == name);
    let start = |element: &Element<'_>| element.attribute("start_date");
    let is_embargo = |licence: &Element<'_>| {
        (licence.text()).is_some_and(|uri| uri.contains("rioxx.net/licenses/under-embargo"))
    };
    let access = |element: &Element<'_>, label: &str| {
        let level = Scheme::CoarAccess.find(label)?;
        Some(element.says(dcterms::ACCESS_RIGHTS.as_str(), concept(level)))
    };

    let licence = named("license_ref").max_by_key(|licence| start(licence).map(|d| d.to_string()));
    let free = named("free_to_read").next();
    if let Some(licence) = licence {
        let uri = licence.text().filter(|uri| is_uri(uri)).cloned();
        record.add(uri.map(|uri| licence.says(dcterms::LICENSE.as_str(), resource(uri))));
    }
    match (free, licence) {
        (_, Some(licence)) if is_embargo(licence) && free.and_then(start).is_none() => {
            return record.add(access(licence, "embargoed access"));
        }
        // What is free for a time is not open access.
        (Some(free), _) if free.attribute("end_date").is_none() => {
            record.add(access(free, "open access"));
        }
        _ => {}
    }
    let licence_ends_embargo = free.is_none() || named("license_ref").any(is_embargo);
    let of_licence = licence.filter(|_| licence_ends_embargo).and_then(start);
    let first_day = free.and_then(start).or(of_licence);
    record.add(first_day.map(|day| literal(START_DATE, day)));
}
