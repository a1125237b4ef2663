//! DataCite's metadata kernel, in XML or JSON, and OpenAIRE 4, which is built on it.
//!
//! Where the kind of a value has no property of its own, the statement is made with the nearest
//! one, and again under `local:ELEMENT.KIND`, as in `local:contributor.DataCurator`.

mod agents;
mod dates;
mod files;
mod identifiers;
pub(crate) mod json;
pub(crate) mod lists;
mod relations;
mod rules;
mod types;

use offprint_model::{DescriptionSet, Text};
use offprint_vocab::{bibo, dc, dcterms};

use crate::faults::Faults;
use crate::translate::{Builder, EXPRESSION, Entity, Part, WORK, Written, schema};

pub(crate) const KERNEL_4: &str = "http://datacite.org/schema/kernel-4";
pub(crate) const OPENAIRE: &str = "http://namespace.openaire.eu/schema/oaire/";

/// The schema that a record follows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Dialect {
    Kernel2,
    Kernel3,
    Kernel4,
    OpenAire,
}

impl Dialect {
    /// The kernel with this namespace. One that is not known is taken to be like the latest.
    pub(crate) fn of_kernel(namespace: &str) -> Self {
        match namespace.split_once("kernel-") {
            Some((_, version)) if version.starts_with('2') => Self::Kernel2,
            Some((_, version)) if version.starts_with('3') => Self::Kernel3,
            _ => Self::Kernel4,
        }
    }

    fn name(self) -> &'static str {
        match self {
            Self::Kernel2 => "datacite-2",
            Self::Kernel3 => "datacite-3",
            Self::Kernel4 => "datacite-4",
            Self::OpenAire => "openaire-4",
        }
    }
}

/// Reads a `resource`. What a wrapper says `beside` it is kept under `local:`.
pub(crate) fn read(
    mut resource: Part<'_>,
    beside: &[Part<'_>],
    dialect: Dialect,
    faults: &mut Faults,
) -> DescriptionSet {
    schema::check(&mut resource, rules::of(dialect), faults);
    let resource = &resource;
    let mut record = Builder::new(resource.place());
    identifiers::read(resource, dialect, &mut record);
    titles(resource, &mut record);
    agents::read(resource, &mut record);
    types::read(resource, dialect, &mut record);
    for part in resource.children() {
        plain(part, dialect, &mut record);
    }
    let available = dates::read(resource, dialect, &mut record);
    relations::read(resource, &mut record);
    files::read(resource, dialect, available, &mut record);
    let schema = Written::new(Text::from(dialect.name()), resource.place());
    record.local(WORK, "schema", schema);
    record.keep_unread(WORK, resource);
    for part in beside {
        record.keep_unread_child(WORK, part);
    }
    record.finish()
}

/// The titles without a type are the work's own or, if all have one, the first.
fn titles(resource: &Part<'_>, record: &mut Builder) {
    let titles = || resource.all("title").filter(|title| !title.is_empty());
    let mut has_main = titles().any(|title| title.peek_attribute("titleType").is_none());
    for part in titles() {
        let Some(title) = part.text() else { continue };
        let Some(kind) = part.attribute("titleType") else {
            record.literal(WORK, dc::TITLE, title);
            continue;
        };
        let property = if has_main {
            dcterms::ALTERNATIVE
        } else {
            dc::TITLE
        };
        has_main = true;
        record.literal(WORK, property, title.clone());
        if &*kind != "AlternativeTitle" {
            keep_kind(record, WORK, "title", &kind, title);
        }
    }
}

/// Reads an element whose meaning does not depend on any other.
fn plain(part: &Part<'_>, dialect: Dialect, record: &mut Builder) {
    let mut code = |property| {
        record.literal(
            EXPRESSION,
            property,
            part.text().map(Written::without_language),
        );
    };
    match part.name() {
        "citationVolume" => code(bibo::VOLUME),
        "citationIssue" => code(bibo::ISSUE),
        "citationStartPage" => code(bibo::PAGE_START),
        "citationEndPage" => code(bibo::PAGE_END),
        "citationEdition" => code(bibo::EDITION),
        "size" => code(dcterms::EXTENT),
        "language" => record.language_tag(EXPRESSION, part.text()),
        // In DataCite's JSON it tells how the DOI was registered.
        "source" if dialect == Dialect::OpenAire => {
            record.literal(EXPRESSION, dc::SOURCE, part.text());
        }
        "coverage" => record.literal(WORK, dc::COVERAGE, part.text()),
        "audience" => record.literal(WORK, dcterms::AUDIENCE, part.text()),
        "subject" => subject(part, record),
        "description" => description(part, dialect, record),
        "geoLocation" => {
            for place in part.all("geoLocationPlace") {
                record.literal(WORK, dcterms::SPATIAL, place.text());
            }
        }
        _ => {}
    }
}

fn subject(part: &Part<'_>, record: &mut Builder) {
    let scheme = part
        .attribute("subjectScheme")
        .or_else(|| part.attribute("schemeURI"));
    record.subject(part.text(), part.attribute("valueURI"), scheme);
}

fn description(part: &Part<'_>, dialect: Dialect, record: &mut Builder) {
    let (entity, property) = match part.peek_attribute("descriptionType") {
        Some("Abstract") => (WORK, dcterms::ABSTRACT),
        None if dialect == Dialect::OpenAire => (WORK, dcterms::ABSTRACT),
        Some("TableOfContents") => (EXPRESSION, dcterms::TABLE_OF_CONTENTS),
        _ => return record.literal(EXPRESSION, dc::DESCRIPTION, part.text()),
    };
    part.skip_attributes(&["descriptionType"]);
    record.literal(entity, property, part.text());
}

/// Keeps the kind of a value, as `local:ELEMENT.KIND`.
fn keep_kind(record: &mut Builder, entity: Entity, element: &str, kind: &str, value: Written) {
    record.local(entity, &[element, ".", kind].concat(), value);
}
