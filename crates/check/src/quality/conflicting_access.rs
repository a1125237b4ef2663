//! Access rights that contradict each other.

use jiff::Timestamp;
use jiff::civil::Date;
use jiff::tz::Offset;
use offprint_model::{Description, Rule, Severity, Span, Statement};

use crate::fault::Fault;
use crate::fix::Fix;
use crate::mapped::MappedRecord;
use crate::strings::FieldString;
use crate::values::access::Access;
use crate::values::field::{Field, name};
use crate::{Position, Profile};

pub(super) const RULE: Rule = Rule::new(
    "quality/conflicting-access",
    Severity::Warning,
    "Access rights agree with each other",
    "A resource that is called open and also embargoed, restricted or closed is shown as open by one \
     aggregator and as closed by the next. Often an embargo has ended and its statement was left \
     behind. Each description is looked at alone, so one copy may be open and another closed. The \
     rule also finds open access beside an embargo that has yet to end, and an embargo without an \
     end, which no program can ever lift.",
);

pub(super) fn check(mapped: &MappedRecord<'_>, faults: &mut Vec<Fault>) {
    let profile_asks_for_end =
        matches!(mapped.profile, Some(Profile::OpenAire3 | Profile::Srap2022));
    for (index, description) in mapped.descriptions().iter().enumerate() {
        let statements = description.statements.iter().enumerate();
        let levels = statements
            .filter(|(_, s)| is_rights(s))
            .filter_map(|(number, s)| Some((access(s)?, number)));
        let levels: Vec<_> = levels.collect();
        let Some(&(strictest, number)) = levels.iter().max() else {
            continue;
        };
        let is_called_open = levels.iter().any(|(access, _)| *access == Access::Open);
        let (message, help) = match strictest {
            Access::Open => {
                let Some(end) = end_ahead(description) else {
                    continue;
                };
                (
                    format!("access is given as open, but an embargo lasts until {end}"),
                    "call it embargoed until then",
                )
            }
            _ if is_called_open => (
                format!("access is given both as open and as {}", strictest.name()),
                "keep the one that holds today, and remove the other",
            ),
            Access::Embargoed if !profile_asks_for_end && !tells_the_end(mapped) => (
                "access is embargoed, but the record does not say until when".to_owned(),
                "add the day on which the embargo ends, or call the access restricted",
            ),
            _ => continue,
        };
        let strings = description.statements[number].value.strings();
        let span = strings
            .first()
            .map_or(Span::NONE, |string| string.text.span());
        let position = Position::at(index, number);
        faults.push(mapped.fault(
            RULE.finding(message),
            position,
            span,
            Some(Fix::advice(help)),
        ));
    }
}

/// The text of a statement that is about an embargo, by its property or by its words.
fn about_embargo(statement: &Statement) -> Option<&str> {
    let text = statement.value.text().or(statement.value.uri())?;
    let property = name(&statement.property);
    let is_field = ["mbargo", "liftdate"]
        .iter()
        .any(|word| property.contains(word));
    let is_code =
        text.starts_with("info:eu-repo/date/embargoEnd/") || text.starts_with("MONTHS_WITHHELD");
    (is_field || is_code).then_some(text)
}

/// The day on which an embargo ends, if that is still to come.
fn end_ahead(description: &Description) -> Option<Date> {
    let texts = description.statements.iter().filter_map(about_embargo);
    let end: Date = texts
        .filter_map(|text| text.rsplit('/').next()?.parse().ok())
        .max()?;
    (end > Offset::UTC.to_datetime(Timestamp::now()).date()).then_some(end)
}

/// Whether anything in a record may be the end or the length of its embargo.
fn tells_the_end(mapped: &MappedRecord<'_>) -> bool {
    let day_of = |property: &str| {
        let dates = mapped
            .strings()
            .iter()
            .filter(|string| name(&string.statement.property) == property);
        dates.map(|string| string.text.split('T').next()).max()
    };
    let is_dated_prose = |string: &FieldString<'_>| {
        let is_about_end = ["mbargo", "until"]
            .iter()
            .any(|word| string.text.contains(word));
        let is_prose =
            matches!(string.field, Field::Rights | Field::Description) && string.text.contains(' ');
        is_prose && is_about_end && string.text.contains(char::is_numeric)
    };
    let mut terms = mapped.record.set.statements().filter_map(about_embargo);
    // DSpace makes a record available on the day that it takes it in.
    day_of("available") > day_of("dateAccepted")
        || terms.any(|text| {
            text.contains(char::is_numeric) || text.contains("month") || text.contains("year")
        })
        || mapped.strings().iter().any(is_dated_prose)
}

/// DCMI's two properties, and the local fields that repositories have for the same.
fn is_rights(statement: &Statement) -> bool {
    let endings = ["rights", "Rights", ".access", ".accesslevel"];
    endings
        .iter()
        .any(|ending| statement.property.ends_with(ending))
}

fn access(statement: &Statement) -> Option<Access> {
    let value = &statement.value;
    value
        .uri()
        .and_then(Access::parse)
        .or_else(|| Access::parse(value.text()?))
}
