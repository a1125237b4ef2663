//! The publisher, formats and files of the resource, and the rights in them.

use offprint_model::is_uri;
use offprint_vocab::{dc, dcterms, fabio};

use super::{Dialect, agents, types};
use crate::translate::{Access, Agent, Builder, EXPRESSION, Entity, Part, Place, Written, terms};

/// The most statements that come of repeating what the record says once for each of its files.
const MOST_REPEATED: usize = 10_000;

/// What the record says of the rights in all its files.
#[derive(Default)]
struct Rights {
    access: Vec<(Access, Place)>,
    licences: Vec<Written>,
    available: Option<Written>,
}

pub(super) fn read(
    resource: &Part<'_>,
    dialect: Dialect,
    available: Option<Written>,
    record: &mut Builder,
) {
    let rights = Rights {
        available,
        ..Rights::read(resource, dialect, record)
    };
    let is_file =
        |part: &&Part<'_>| matches!(part.name(), "file" | "contentUrl") && !part.is_empty();
    let general = types::general_of(resource);
    let (supplements, files): (Vec<_>, Vec<_>) = resource
        .children()
        .filter(is_file)
        .partition(|file| is_supplement(file, general));
    let mut formats: Vec<_> = resource.all("format").filter_map(Part::text).collect();
    let only_format = formats
        .first()
        .filter(|_| formats.len() == 1 && files.len() == 1)
        .cloned();
    let repeats = files.len() * rights.licences.len() <= MOST_REPEATED;

    let mut manifestations = Vec::new();
    let mut in_files = std::collections::HashSet::new();
    for file in &files {
        let manifestation = record.manifestation(EXPRESSION, file.place());
        let format = file.attribute("mimeType").or_else(|| only_format.clone());
        in_files.extend(format.as_deref().map(str::to_owned));
        record.format(manifestation, format);
        let copy = record.copy(manifestation, file.text(), file.place());
        rights.state_of_copy(copy, file, files.len() == 1, record);
        if repeats {
            rights.state_licences(copy, record);
        }
        record.keep_unread_child(copy, file);
        manifestations.push(manifestation);
    }
    for file in supplements {
        let copy = record.supplement(file.text(), file.place());
        record.format(copy, file.attribute("mimeType"));
        rights.state_of_copy(copy, file, false, record);
        record.keep_unread_child(copy, file);
    }
    if files.is_empty() {
        rights.state_without_copy(record);
    }
    if files.is_empty() || !repeats {
        rights.state_licences(EXPRESSION, record);
    }
    formats.retain(|format| in_files.insert(format.text.to_string()));
    for format in formats {
        if terms::is_media_type(&format) {
            let manifestation = record.manifestation(EXPRESSION, format.place);
            record.format(manifestation, format);
            manifestations.push(manifestation);
        } else {
            record.local(EXPRESSION, "format", format);
        }
    }
    publishers(resource, manifestations, record);
}

/// Whether a file only accompanies a resource of this general type, as a cover or data do a text.
fn is_supplement(file: &Part<'_>, general: Option<&str>) -> bool {
    matches!(
        (general, file.peek_attribute("objectType")),
        (Some("literature"), Some("dataset" | "software" | "other"))
            | (Some("dataset" | "software"), Some("other"))
    )
}

fn publishers(resource: &Part<'_>, mut manifestations: Vec<Entity>, record: &mut Builder) {
    let names = ["publisherIdentifier", "publisherIdentifierScheme"];
    let parts: Vec<_> = resource
        .all("publisher")
        .filter(|part| !part.is_empty())
        .collect();
    let Some(first) = parts.first() else { return };
    if manifestations.is_empty() {
        manifestations.push(record.manifestation(EXPRESSION, first.place()));
    }
    manifestations.truncate((MOST_REPEATED / parts.len()).max(1));
    for part in parts {
        let publisher: Agent = agents::organization(part, names, record);
        for manifestation in &manifestations {
            record.agent(*manifestation, dc::PUBLISHER, publisher.clone());
        }
    }
}

impl Rights {
    /// DataCite has access rights and licences in one element, and they differ only in their URIs.
    fn read(resource: &Part<'_>, dialect: Dialect, record: &mut Builder) -> Self {
        let mut rights = Self::default();
        for part in resource.children() {
            let uri = match part.name() {
                "rights" => part.attribute("rightsURI"),
                "licenseCondition" => part.attribute("uri"),
                _ => continue,
            };
            let label = part.text();
            let [by_uri, by_label] = [&uri, &label].map(|term| Access::named(term.as_ref()?));
            let is_about_access = part.name() == "rights" && (uri.is_none() || by_uri.is_some());
            // Where the two differ, the stricter holds.
            let access = by_uri.max(by_label).filter(|_| is_about_access);
            if access.is_some() || dialect == Dialect::OpenAire && part.name() == "rights" {
                let is_new =
                    |access: &Access| rights.access.iter().all(|(known, _)| known != access);
                let new = access.filter(is_new).map(|access| (access, part.place()));
                rights.access.extend(new);
                record.local(EXPRESSION, "accessRights", uri);
                let field = match by_uri.zip(by_label) {
                    Some((one, other)) if one.coar() != other.coar() => "rights.conflictingLabel",
                    _ => "accessLabel",
                };
                record.local(EXPRESSION, field, label);
            } else {
                let (links, words): (Vec<_>, Vec<_>) = uri
                    .into_iter()
                    .chain(label)
                    .partition(|text| is_licence_uri(text));
                rights.licences.extend(links);
                for words in words {
                    record.literal(EXPRESSION, dc::RIGHTS, words);
                }
            }
        }
        rights
    }

    /// The access to the whole holds for a file that has none of its own, and for the only file.
    fn state_of_copy(&self, copy: Entity, file: &Part<'_>, is_only: bool, record: &mut Builder) {
        let own = file
            .peek_attribute("accessRightsURI")
            .and_then(Access::named);
        if let Some(access) = own {
            file.skip_attributes(&["accessRightsURI"]);
            record.access(copy, access, file.place());
        }
        let is_the_text = matches!(file.peek_attribute("objectType"), None | Some("fulltext"));
        if own.is_none() || is_only && is_the_text {
            self.state_access(copy, record);
        }
        record.date(copy, dcterms::AVAILABLE, self.available.clone());
    }

    /// On an expression `dcterms:available` is the date of publication, so an embargo needs another.
    fn state_without_copy(&self, record: &mut Builder) {
        self.state_access(EXPRESSION, record);
        if self
            .access
            .iter()
            .any(|(access, _)| *access == Access::Embargoed)
        {
            record.date(EXPRESSION, fabio::HAS_EMBARGO_DATE, self.available.clone());
        }
    }

    fn state_access(&self, entity: Entity, record: &mut Builder) {
        for (access, place) in &self.access {
            record.access(entity, *access, *place);
        }
    }

    fn state_licences(&self, entity: Entity, record: &mut Builder) {
        for licence in &self.licences {
            record.licence(entity, licence.clone());
        }
    }
}

/// Whether a text is the address of a licence, and not words with a colon in them.
fn is_licence_uri(text: &str) -> bool {
    (text.contains("://") || text.starts_with("info:") || text.starts_with("urn:")) && is_uri(text)
}

/// The URI of the access rights that an element's label names.
pub(super) fn access_by_label(part: &Part<'_>) -> Option<&'static str> {
    let access = Access::named(part.peek()).filter(|access| *access != Access::Closed)?;
    Some(access.coar())
}
