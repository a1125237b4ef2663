//! What every catalogue expects of a record, and Dublin Core does not demand.

use offprint_model::{Rule, Severity, Span, Statement};
use offprint_vocab::entity;

use crate::fault::Fault;
use crate::fix::Fix;
use crate::mapped::MappedRecord;
use crate::strings::FieldString;
use crate::values::field::{Field, name};
use crate::{Position, Profile};

pub(super) const CREATOR: Rule = Rule::new(
    "quality/missing-creator",
    Severity::Note,
    "A record names a creator or a contributor",
    "A work with neither cannot be cited or found by name. Some have none, such as an issue of a \
     newspaper.",
);

pub(super) const DATE: Rule = Rule::new(
    "quality/missing-date",
    Severity::Note,
    "A record has a date",
    "A work without a date drops out of every search by year. The time stamps of its deposit \
     do not count.",
);

pub(super) const TYPE: Rule = Rule::new(
    "quality/missing-type",
    Severity::Note,
    "A record has a type",
    "Aggregators sort works into articles, theses, data sets and so on by their type, and some \
     leave out a record that has none.",
);

pub(super) fn creator(mapped: &MappedRecord<'_>, faults: &mut Vec<Fault>) {
    let help = "add a dc:creator, or a dc:contributor such as the editor or the issuing body";
    faults.extend(lack(
        mapped,
        Field::Agent,
        &CREATOR,
        "creator and no contributor",
        help,
    ));
}

pub(super) fn date(mapped: &MappedRecord<'_>, faults: &mut Vec<Fault>) {
    faults.extend(lack(
        mapped,
        Field::Date,
        &DATE,
        "date",
        "add the date of issue, or at least its year",
    ));
}

pub(super) fn genre(mapped: &MappedRecord<'_>, faults: &mut Vec<Fault>) {
    faults.extend(lack(
        mapped,
        Field::Type,
        &TYPE,
        "type",
        "add a dc:type such as Article or Thesis",
    ));
}

fn lack(
    mapped: &MappedRecord<'_>,
    field: Field,
    rule: &Rule,
    what: &str,
    help: &str,
) -> Option<Fault> {
    // The day on which a copy becomes available is no date of the work.
    let is_on_copy = |position: Position| {
        position.description > 0 && mapped.entity(position.description) == Some(entity::COPY)
    };
    let has_text = mapped.strings().iter().any(|string| {
        string.field == field && !string.text.is_empty() && !is_on_copy(string.position)
    });
    let has_text = has_text && !(field == Field::Date && has_only_stamps(mapped));
    // A file of eSciDoc leaves these to the item that it belongs to.
    if has_text || mapped.profile == Some(Profile::EscidocFile) {
        return None;
    }
    let is_link = |statement: &Statement| {
        let value = &statement.value;
        let is_entity_type = value.uri().is_some_and(|uri| uri.starts_with(entity::NS));
        let has_target = value.uri().is_some() || mapped.links.target(value).is_some();
        has_target && !is_entity_type && Field::of(&statement.property) == field
    };
    if mapped.record.set.statements().any(is_link) {
        return None;
    }
    let position = Position::of(mapped.record.set.main()?);
    let finding = rule.finding(format!("the record has no {what}"));
    Some(mapped.fault(finding, position, Span::NONE, Some(Fix::advice(help))))
}

/// Whether a record has two dates or more, and all are such as DSpace sets on a deposit.
fn has_only_stamps(mapped: &MappedRecord<'_>) -> bool {
    let mut dates = mapped
        .strings()
        .iter()
        .filter(|string| string.field == Field::Date);
    let is_stamp = |date: &FieldString<'_>| {
        matches!(
            name(&date.statement.property),
            "date" | "dateAccepted" | "available"
        ) && date.text.contains(':')
            && !date.text.contains(":00:00")
    };
    dates.clone().nth(1).is_some() && dates.all(is_stamp)
}
