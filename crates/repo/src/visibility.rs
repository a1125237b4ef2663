//! What a repository holds and does not publish: withdrawn records and private statements.

use offprint_model::{DescriptionSet, Record, Statement, Syntax};
use offprint_vocab::{dc, dcterms, local};

/// How the notes start that DSpace and its translations write into an item's history.
const STAFF_NOTES: [&str; 20] = [
    "submitted by ",
    "made available in dspace",
    "approved for entry into archive",
    "rejected by ",
    "step: ",
    "item withdrawn by ",
    "item reinstated by ",
    "item marked as ",
    "item moved from ",
    "item was in collections",
    "item was mapped ",
    "item was made ",
    "restored into dspace",
    "imported into dspace",
    "submission original ",
    "submission originally ",
    "embargo set by ",
    "embargo lifted ",
    "enviado por ",
    "submetido por ",
];
/// Words of a true custodial history.
const CUSTODY: [&str; 21] = [
    "acquired",
    "bequ",
    "bought",
    "collection of",
    "custod",
    "donat",
    "estate",
    "family",
    "formerly",
    "gift",
    "given by",
    "given to",
    "held by",
    "inherited",
    "owned",
    "papers of",
    "possession",
    "presented",
    "private collection",
    "purchase",
    "transferred",
];

/// Whom a catalogue is read for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Audience {
    /// The owner, who is given everything.
    #[default]
    Owner,
    /// The public, which is given no withdrawn record and no private statement.
    Public,
    /// The public of a site whose owner has chosen to publish private statements too.
    PublicWithPrivate,
}

/// Why a record counts as withdrawn, if it does.
pub(crate) fn withdrawal(set: &DescriptionSet) -> Option<&'static str> {
    if let Some(reason) = set.statements().find_map(withdrawal_in_field) {
        return Some(reason);
    }
    if set
        .statements()
        .any(|s| local_field(s).is_some_and(|f| f == ("action", "reinstate".into())))
    {
        return None;
    }
    let notes = set
        .statements()
        .filter(|statement| is_staff_note(statement))
        .map(lower_text);
    let last = notes
        .filter(|note| note.starts_with("item withdrawn by") || note.starts_with("item reinstated"))
        .last()?;
    last.starts_with("item withdrawn")
        .then_some("its provenance notes end with a withdrawal")
}

fn withdrawal_in_field(statement: &Statement) -> Option<&'static str> {
    let (name, value) = local_field(statement)?;
    match (name, value.as_str()) {
        ("action", "withdraw" | "withdrawn" | "expunge" | "delete") => Some("its action says so"),
        ("withdrawn", "true" | "yes" | "1") => Some("it is marked so"),
        ("eprint_status", status) if status != "archive" => Some("it is not in the live archive"),
        _ => None,
    }
}

/// The record as it was before a field marked it as withdrawn.
pub(crate) fn before_withdrawal(set: &DescriptionSet) -> DescriptionSet {
    let mut set = set.clone();
    for description in &mut set.descriptions {
        description
            .statements
            .retain(|statement| withdrawal_in_field(statement).is_none());
    }
    set
}

fn local_field(statement: &Statement) -> Option<(&str, String)> {
    let name = statement.property.strip_prefix(local::NS)?;
    Some((name, lower_text(statement)))
}

fn lower_text(statement: &Statement) -> String {
    statement
        .value
        .text()
        .unwrap_or_default()
        .trim()
        .to_lowercase()
}

/// Whether a statement stood in a hidden field, or is plainly one of DSpace's notes wherever it
/// stands now.
pub(crate) fn is_private(statement: &Statement) -> bool {
    let field = statement
        .property
        .strip_prefix(local::NS)
        .unwrap_or_default();
    statement.is_private
        || matches!(field, "suggestions" | "contact_email" | "hidden_email")
        || field.ends_with("description.provenance")
        || is_staff_note(statement)
}

fn is_staff_note(statement: &Statement) -> bool {
    let is_provenance = is_provenance(statement);
    // Simple Dublin Core has no provenance, so there the notes turn up as descriptions.
    let is_description = statement.property == dc::DESCRIPTION.as_str()
        || statement.property == dcterms::DESCRIPTION.as_str();
    if !is_provenance && !is_description {
        return false;
    }
    let text = statement.value.text().unwrap_or_default().trim_start();
    let starts_with = |start: &&str| {
        text.get(..start.len())
            .is_some_and(|head| head.eq_ignore_ascii_case(start))
    };
    let starts_as_note = STAFF_NOTES.iter().any(starts_with);
    if is_provenance {
        starts_as_note || text.contains("No. of bitstreams") || has_signature(text)
    } else {
        starts_as_note && (has_signature(text) || has_time_stamp(text))
    }
}

fn is_provenance(statement: &Statement) -> bool {
    statement.property.strip_prefix(dcterms::NS) == Some("provenance")
        || statement.property.strip_prefix(dc::NS) == Some("provenance")
}

/// Whether a text names someone as DSpace does: `Name (address@host)`.
fn has_signature(text: &str) -> bool {
    let mut bracketed = text
        .split('(')
        .skip(1)
        .filter_map(|rest| rest.split_once(')'));
    bracketed.any(|(inside, _)| inside.contains('@') && !inside.contains(' '))
}

/// Whether a text holds a time such as `2021-07-01T08:00:00Z`.
fn has_time_stamp(text: &str) -> bool {
    text.as_bytes()
        .windows(7)
        .any(|part| matches!(part, [b'-', _, _, b'T', _, _, b':']))
}

/// Marks the private statements of a record from format 1, which did not keep the field that a
/// provenance came from. Any provenance of an export is taken for a note, unless it tells of custody.
pub(crate) fn mark_former_notes(record: &mut Record) {
    let is_export = matches!(record.syntax, Some(Syntax::Table | Syntax::Dspace));
    let statements = record
        .set
        .descriptions
        .iter_mut()
        .flat_map(|d| &mut d.statements);
    for statement in statements.filter(|statement| is_export && is_provenance(statement)) {
        let text = lower_text(statement);
        let tells_of_custody = CUSTODY.iter().any(|word| text.contains(word));
        statement.is_private = text.contains('@') || !tells_of_custody;
    }
}

/// Takes the private statements out of a set.
pub(crate) fn withhold(set: &mut DescriptionSet) {
    for description in &mut set.descriptions {
        description
            .statements
            .retain(|statement| !is_private(statement));
    }
}

#[cfg(test)]
mod tests {
    use offprint_model::Description;

    use super::*;

    const PROVENANCE: &str = "http://purl.org/dc/terms/provenance";
    const DESCRIPTION: &str = "http://purl.org/dc/elements/1.1/description";

    #[test]
    fn notes_are_told_from_history_and_from_abstracts() {
        for (property, text, expected) in [
            (
                PROVENANCE,
                "Made available in DSpace on 2020-01-02T03:04:05Z (GMT).",
                true,
            ),
            (
                PROVENANCE,
                "Freigegeben von A. Berg (a.berg@uni.example) am 3. Mai",
                true,
            ),
            (PROVENANCE, "Given by the Orme family in 1952.", false),
            (
                DESCRIPTION,
                "Submitted by A. Berg (a@uni.example) on 2020-01-02",
                true,
            ),
            (
                DESCRIPTION,
                "Made available in DSpace on 2020-01-02T03:04:05Z (GMT).",
                true,
            ),
            (
                DESCRIPTION,
                "Submitted by the author for the degree of Master of Arts",
                false,
            ),
        ] {
            assert_eq!(
                is_private(&Statement::literal(property, text)),
                expected,
                "{text}"
            );
        }
    }

    #[test]
    fn a_reinstated_item_is_not_withdrawn() {
        let is_withdrawn = |notes: &[&str]| {
            let mut item = Description::default();
            item.statements.extend(
                notes
                    .iter()
                    .map(|note| Statement::literal(PROVENANCE, *note)),
            );
            withdrawal(&DescriptionSet::new(vec![item])).is_some()
        };
        let [out, back] = [
            "Item withdrawn by A on 2020-01-01",
            "Item reinstated by A on 2020-01-02",
        ];
        assert!(is_withdrawn(&[out]) && is_withdrawn(&[out, back, out]));
        assert!(!is_withdrawn(&[out, back]));
    }
}
