//! The type of the resource, from that of the Confederation of Open Access Repositories (COAR).

use offprint_syntax::xml_output::GENERAL_TYPES;
use offprint_vocab::{Concept, Scheme};

use super::stated::Stated;
use super::xml::Xml;
use crate::publication::Publication;
use crate::summary::resource_type::with_broader;

/// The codes of the types that the schema of OpenAIRE 4.0 lists.
#[rustfmt::skip]
const IN_OPENAIRE: [&str; 58] = [
    "c_0640", "c_0857", "c_1162", "c_12cc", "c_12cd", "c_12ce", "c_15cd", "c_1843", "c_186u",
    "c_18cc", "c_18cd", "c_18cf", "c_18co", "c_18cp", "c_18cw", "c_18gh", "c_18hj", "c_18op",
    "c_18wq", "c_18ws", "c_18ww", "c_18wz", "c_2659", "c_2df8fbb1", "c_2f33", "c_3248", "c_393c",
    "c_3e5a", "c_46ec", "c_545b", "c_5794", "c_5ce6", "c_6501", "c_6670", "c_71bd", "c_7a1f",
    "c_7ad9", "c_8042", "c_816b", "c_8544", "c_86bc", "c_8a7e", "c_93fc", "c_b239", "c_ba08",
    "c_ba1f", "c_baaf", "c_bdcc", "c_beb9", "c_c513", "c_c94f", "c_db06", "c_dcae04bc", "c_ddb1",
    "c_e9a0", "c_ecc8", "c_efa0", "c_f744",
];

/// The kinds of literature that COAR does not have below "text".
#[rustfmt::skip]
const LITERATURE: [&str; 8] = [
    "text", "patent", "contribution to journal", "periodical", "internal report",
    "other type of report", "report part", "report to funding agency",
];

/// DataCite's general types that stand for types of COAR, with the labels of those.
#[rustfmt::skip]
const GENERAL: [(&str, &[&str]); 26] = [
    ("Audiovisual", &["moving image"]),
    ("Book", &["book"]),
    ("BookChapter", &["book part"]),
    ("Collection", &["collection"]),
    ("ConferencePaper", &["conference paper", "conference paper not in proceedings"]),
    ("ConferenceProceeding", &["conference proceedings"]),
    ("DataPaper", &["data paper"]),
    ("Dataset", &["dataset", "research data"]),
    ("Dissertation", &["thesis"]),
    ("Image", &["image", "cartographic material"]),
    ("Instrument", &["research instrument"]),
    ("InteractiveResource", &["interactive resource"]),
    ("Journal", &["journal"]),
    ("JournalArticle", &["journal article", "editorial", "letter to the editor", "contribution to journal"]),
    ("Other", &["other"]),
    ("OutputManagementPlan", &["data management plan"]),
    ("PeerReview", &["peer review"]),
    ("PhysicalObject", &["physical sample"]),
    ("Poster", &["conference poster", "conference poster not in proceedings"]),
    ("Preprint", &["preprint"]),
    ("Presentation", &["conference presentation", "lecture"]),
    ("Report", &["report", "internal report", "other type of report", "report to funding agency"]),
    ("Software", &["software"]),
    ("Sound", &["sound"]),
    ("Text", &["text", "patent", "periodical", "report part"]),
    ("Workflow", &["workflow"]),
];

/// Writes the nearest type that OpenAIRE lists, or "other" for one that has none above it.
pub(super) fn write_openaire(xml: &mut Xml, publication: &Publication<'_, '_>) {
    let listed = publication
        .types()
        .find(|concept| IN_OPENAIRE.contains(&concept.name()));
    let other = || {
        publication
            .types()
            .next()
            .and(Scheme::CoarType.find("c_1843"))
    };
    let Some(concept) = listed.or_else(other) else {
        return xml.lack("oaire:resourceType");
    };
    let general = with_broader(concept).find_map(|above| match above.label.as_str() {
        label if LITERATURE.contains(&label) => Some("literature"),
        label @ ("dataset" | "software") => Some(label),
        _ => None,
    });
    let attributes = [
        (
            "resourceTypeGeneral",
            general.or(Some("other research product")),
        ),
        ("uri", Some(&concept.uri)),
    ];
    xml.leaf("oaire:resourceType", &attributes, &concept.label);
    note(xml, concept);
}

/// Writes the general type with the exact one as its text. A DataCite record keeps both as they were.
pub(super) fn write_datacite(
    xml: &mut Xml,
    publication: &Publication<'_, '_>,
    stated: &Stated<'_>,
) {
    let concept = publication.types().next();
    let is_listed = |kept: &&str| GENERAL_TYPES.contains(kept);
    let general = stated
        .local("resourceTypeGeneral")
        .filter(is_listed)
        .or_else(|| {
            let stands_for = |concept: &Concept| {
                let mut rows = GENERAL.iter();
                rows.find(|(_, labels)| labels.contains(&concept.label.as_str()))
            };
            publication
                .types()
                .find_map(stands_for)
                .map(|(general, _)| *general)
        });
    let own_word = publication.gather(|entity| &entity.other_types).next();
    let text = stated
        .local("resourceType")
        .or(concept.map(|concept| &*concept.label));
    let text = text.or(own_word.map(|word| word.label)).or(general);
    let attributes = [("resourceTypeGeneral", general.or(Some("Other")))];
    if !xml.leaf("resourceType", &attributes, text.unwrap_or_default()) {
        xml.unavailable("resourceType", &attributes);
    }
    if let Some(concept) = concept {
        note(xml, concept);
    }
}

/// A type says all that the broader ones do.
fn note(xml: &mut Xml, concept: &'static Concept) {
    xml.carried
        .extend(with_broader(concept).map(|above| &above.label));
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tables_name_types_that_exist() {
        let labels = GENERAL
            .iter()
            .flat_map(|(_, labels)| *labels)
            .chain(&LITERATURE);
        for label in labels {
            assert_eq!(
                Scheme::CoarType.find(label).map(|c| &*c.label),
                Some(*label)
            );
        }
        assert!(
            GENERAL
                .iter()
                .all(|(general, _)| GENERAL_TYPES.contains(general))
        );
        for code in IN_OPENAIRE {
            assert_eq!(Scheme::CoarType.find(code).map(Concept::name), Some(code));
        }
    }
}
