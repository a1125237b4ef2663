//! The type and the version of the resource.

use offprint_vocab::{Concept, Scheme, dcterms, eprint};

use super::Dialect;
use crate::translate::{Builder, EXPRESSION, Part, Written, terms};

/// DataCite's general types that COAR has a concept for, and the code of that.
const GENERAL_TYPES: [(&str, &str); 26] = [
    ("Audiovisual", "c_12ce"),
    ("Book", "c_2f33"),
    ("BookChapter", "c_3248"),
    ("Collection", "RMP5-3GQ6"),
    ("ComputationalNotebook", "c_5ce6"),
    ("ConferencePaper", "c_5794"),
    ("ConferenceProceeding", "c_f744"),
    ("DataPaper", "c_beb9"),
    ("Dataset", "c_ddb1"),
    ("Dissertation", "c_46ec"),
    ("Film", "c_8a7e"),
    ("Image", "c_c513"),
    ("InteractiveResource", "c_e9a0"),
    ("Journal", "c_0640"),
    ("JournalArticle", "c_6501"),
    ("Other", "c_1843"),
    ("OutputManagementPlan", "c_ab20"),
    ("PeerReview", "H9BQ-739P"),
    ("Poster", "c_6670"),
    ("Preprint", "c_816b"),
    ("Presentation", "R60J-J5BD"),
    ("Report", "c_93fc"),
    ("Software", "c_5ce6"),
    ("Sound", "c_18cc"),
    ("Text", "c_18cf"),
    ("Workflow", "c_393c"),
];

pub(super) fn read(resource: &Part<'_>, dialect: Dialect, record: &mut Builder) {
    for part in resource.all("resourceType") {
        let general = part.attribute("resourceTypeGeneral");
        let label = part.text();
        let typed = match dialect {
            Dialect::OpenAire => concept(part, Scheme::CoarType),
            _ => general
                .clone()
                .and_then(|general| Some((of_kernel(&general, label.as_deref())?, general))),
        };
        let by_label = label.as_deref().and_then(terms::coar_type);
        let field = match (dialect, &typed, by_label) {
            (Dialect::OpenAire, Some((by_uri, _)), Some(other)) if !are_akin(by_uri, other) => {
                "resourceType.conflictingLabel"
            }
            _ => "resourceType",
        };
        if let Some((concept, written)) = typed {
            record.resource_type(EXPRESSION, concept, written);
        } else if dialect != Dialect::OpenAire {
            record.thing(EXPRESSION, dcterms::TYPE, None, general.clone());
        }
        record.local(EXPRESSION, "resourceTypeGeneral", general);
        record.local(EXPRESSION, field, label);
    }
    for part in resource.all("version") {
        if let Some((concept, uri)) = concept(part, Scheme::CoarVersion) {
            record.version_type(EXPRESSION, concept, uri);
        }
        record.literal(
            EXPRESSION,
            eprint::VERSION,
            part.text().map(Written::without_language),
        );
    }
}

/// Whether two types are the same, or one is a kind of the other.
fn are_akin(one: &Concept, other: &Concept) -> bool {
    let is_kind = |narrow: &Concept, broad: &Concept| {
        terms::with_broader(narrow).any(|above| above.label == broad.label)
    };
    is_kind(one, other) || is_kind(other, one)
}

/// OpenAIRE's general type of a resource. One that has no type is taken to be literature.
pub(super) fn general_of<'p>(resource: &'p Part<'_>) -> Option<&'p str> {
    let Some(part) = resource.child("resourceType") else {
        return Some("literature");
    };
    general_by_type(part).or_else(|| part.peek_attribute("resourceTypeGeneral"))
}

/// The concept in an element's `uri`. One that does not exist stays unread.
fn concept(part: &Part<'_>, scheme: Scheme) -> Option<(&'static Concept, Written)> {
    Some((
        scheme.get(part.peek_attribute("uri")?)?,
        part.attribute("uri")?,
    ))
}

/// The concept for a general type or, if it is a kind of that, for the free text beside it.
fn of_kernel(general: &str, label: Option<&str>) -> Option<&'static Concept> {
    let broad = of_general(general)?;
    let narrow = label.and_then(|label| match of_general(label) {
        Some(concept) => Some(concept),
        None => terms::coar_type(label),
    });
    let is_kind = |narrow: &&Concept| {
        general == "Other" || terms::with_broader(narrow).any(|above| above.uri == broad.uri)
    };
    narrow.filter(is_kind).or(Some(broad))
}

fn of_general(general: &str) -> Option<&'static Concept> {
    let (_, code) = GENERAL_TYPES.iter().find(|(name, _)| *name == general)?;
    Scheme::CoarType.get(&[terms::COAR_TYPE, code].concat())
}

/// The URI of the resource type that an element's label names.
pub(super) fn type_by_label(part: &Part<'_>) -> Option<&'static str> {
    Some(&terms::coar_type(part.peek())?.uri)
}

/// The URI of the version that an element's label names.
pub(super) fn version_by_label(part: &Part<'_>) -> Option<&'static str> {
    Some(&terms::coar_version(part.peek())?.uri)
}

/// OpenAIRE's general type for the resource type in an element, where that is beyond doubt.
pub(super) fn general_by_type(part: &Part<'_>) -> Option<&'static str> {
    let concept = Scheme::CoarType.get(part.peek_attribute("uri")?)?;
    terms::with_broader(concept).find_map(|above| match above.name() {
        "c_18cf" => Some("literature"),
        "c_ddb1" => Some("dataset"),
        "c_5ce6" => Some("software"),
        _ => None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_free_text_narrows_a_general_type_and_never_overrules_it() {
        let label = |general, text| of_kernel(general, Some(text)).map(|c| c.label.as_str());
        assert_eq!(label("Text", "Journal Article"), Some("journal article"));
        assert_eq!(label("Text", "Dissertation"), Some("thesis"));
        assert_eq!(label("Audiovisual", "Dataset"), Some("video"));
        assert_eq!(label("Event", "Lecture"), None);
        assert!(
            GENERAL_TYPES
                .iter()
                .all(|(name, _)| of_general(name).is_some())
        );
    }
}
