//! The journal that the resource appeared in, and whatever else it is related to.

use offprint_vocab::{bibo, dcterms, eprint};

use super::identifiers::{ISSN_TYPES, has_type, is_alternate_issn, link};
use super::keep_kind;
use crate::translate::{Builder, EXPRESSION, Part, Written};

pub(super) fn read(resource: &Part<'_>, record: &mut Builder) {
    let mut journal = Journal::default();
    for part in resource.children() {
        match part.name() {
            "citationTitle" if journal.title.is_none() => journal.title = part.text(),
            "alternateIdentifier" if is_alternate_issn(part) => journal.issns.extend(part.text()),
            "relatedIdentifier" => {
                if is_whole(part) && has_type(part, "relatedIdentifierType", ISSN_TYPES) {
                    part.skip_attributes(&["relationType", "relatedIdentifierType"]);
                    journal.issns.extend(part.text());
                } else {
                    relate(part, Some((part, "relatedIdentifierType")), None, record);
                }
            }
            _ => {}
        }
    }
    let published_in =
        |item: &&Part<'_>| item.peek_attribute("relationType") == Some("IsPublishedIn");
    let host = resource.all("relatedItem").find(published_in);
    for item in resource.all("relatedItem") {
        let id = item.child("relatedItemIdentifier");
        let mut id = id.map(|id| (id, "relatedItemIdentifierType"));
        if host.is_some_and(|host| std::ptr::eq(host, item)) {
            let issn = id.take_if(|(id, attribute)| has_type(id, attribute, ISSN_TYPES));
            journal.issns.extend(issn.and_then(|(issn, _)| issn.text()));
            journal.take(item, record);
            relate(item, id, None, record);
        } else {
            relate(item, id, item.child_text("title"), record);
        }
    }
    // DataCite's JSON works this out from the above, and from the series information.
    if let Some(container) = resource.child("container").filter(|_| host.is_none()) {
        if container
            .child("identifierType")
            .is_some_and(|kind| kind.peek() == "ISSN")
        {
            journal.issns.extend(container.child_text("identifier"));
        }
        // For a dataset it is the repository.
        if container
            .child("type")
            .is_none_or(|kind| kind.peek() != "DataRepository")
        {
            journal.take(container, record);
        }
    }
    record.journal(EXPRESSION, journal.title, journal.issns);
}

#[derive(Default)]
struct Journal {
    title: Option<Written>,
    issns: Vec<Written>,
}

impl Journal {
    /// Takes the title of what the resource is published in, and states its place there.
    fn take(&mut self, part: &Part<'_>, record: &mut Builder) {
        if self.title.is_none() {
            self.title = part.child_text("title");
        }
        for (name, property) in [
            ("volume", bibo::VOLUME),
            ("issue", bibo::ISSUE),
            ("firstPage", bibo::PAGE_START),
            ("lastPage", bibo::PAGE_END),
            ("edition", bibo::EDITION),
        ] {
            record.literal(
                EXPRESSION,
                property,
                part.child_text(name).map(Written::without_language),
            );
        }
    }
}

fn is_whole(part: &Part<'_>) -> bool {
    matches!(
        part.peek_attribute("relationType"),
        Some("IsPartOf" | "IsPublishedIn")
    )
}

/// States a relation. `id` is the element with the identifier, and the attribute with its type.
fn relate(
    part: &Part<'_>,
    id: Option<(&Part<'_>, &str)>,
    title: Option<Written>,
    record: &mut Builder,
) {
    let written = id.and_then(|(id, _)| id.text());
    let uri = id.and_then(|(id, attribute)| link(id, attribute, written.as_ref()?));
    let Some(name) = written.as_ref().or(title.as_ref()).cloned() else {
        return;
    };
    let kind = part.attribute("relationType");
    let kind = kind.as_deref().unwrap_or("Other");
    let property = match kind {
        "IsPartOf" | "IsPublishedIn" => dcterms::IS_PART_OF,
        "HasPart" => dcterms::HAS_PART,
        "IsVersionOf" | "IsNewVersionOf" => dcterms::IS_VERSION_OF,
        "References" | "Cites" => dcterms::REFERENCES,
        "IsReferencedBy" | "IsCitedBy" => dcterms::IS_REFERENCED_BY,
        "Requires" => dcterms::REQUIRES,
        "IsRequiredBy" => dcterms::IS_REQUIRED_BY,
        "Obsoletes" => dcterms::REPLACES,
        "IsObsoletedBy" => dcterms::IS_REPLACED_BY,
        "IsDerivedFrom" => dcterms::SOURCE,
        // SWAP has these two only as links, without a string.
        "HasVersion" | "IsPreviousVersionOf" if uri.is_some() && title.is_none() => {
            dcterms::HAS_VERSION
        }
        "HasTranslation" if uri.is_some() && title.is_none() => eprint::HAS_TRANSLATION,
        _ => dcterms::RELATION,
    };
    let own_name = property.as_str().rsplit('/').next().unwrap_or_default();
    let says_all = own_name.eq_ignore_ascii_case(kind) && (uri.is_some() || title.is_none());
    let label = title.or(written.filter(|_| uri.is_none()));
    record.thing(
        EXPRESSION,
        property,
        uri,
        label.map(Written::without_language),
    );
    if !says_all {
        keep_kind(
            record,
            EXPRESSION,
            part.name(),
            kind,
            name.without_language(),
        );
    }
}
