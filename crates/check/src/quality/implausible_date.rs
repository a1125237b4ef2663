//! Dates that are well-formed, and cannot be true.

use jiff::Timestamp;
use jiff::tz::Offset;
use offprint_model::{Rule, Severity};

use crate::fault::Fault;
use crate::fix::Fix;
use crate::mapped::MappedRecord;
use crate::quoting::quote;
use crate::strings::FieldString;
use crate::values::field::{Field, name};

pub(super) const RULE: Rule = Rule::new(
    "quality/implausible-date",
    Severity::Warning,
    "A date can be true",
    "A year before 1000 or more than ten years ahead is a slip of the finger, or what a program \
     writes for no date, as is the first second of 1970. This rule also finds a range that ends \
     before it starts, two different dates of issue, and a work that was issued or changed before \
     it was created, or issued or accepted before it was submitted. The date of availability may \
     lie far ahead, as it can end an embargo.",
);

/// How many years ahead a date of publication may lie.
const YEARS_AHEAD: i16 = 10;

/// Properties of which the first is never the later.
const ORDER: [(&str, &str); 4] = [
    ("created", "issued"),
    ("created", "modified"),
    ("dateSubmitted", "dateAccepted"),
    ("dateSubmitted", "issued"),
];

pub(super) fn check(mapped: &MappedRecord<'_>, faults: &mut Vec<Fault>) {
    let dates = mapped
        .strings()
        .iter()
        .filter(|string| string.field == Field::Date);
    // A description can have any number of dates, and the first of each kind stands for the rest.
    let mut firsts: Vec<&FieldString<'_>> = Vec::new();
    for date in dates {
        firsts.retain(|first| first.position.description == date.position.description);
        let alone = fault_alone(date);
        let is_sound = alone.is_none() && day(date.text).is_some();
        let beside = || firsts.iter().find_map(|first| fault_beside(date, first));
        if let Some(reason) = alone.map(str::to_owned).or_else(beside) {
            let fix = Fix::advice("look the date up in the source, or leave it out");
            faults.push(date.fault(
                mapped,
                &RULE,
                &format!("{} {reason}", quote(date.text)),
                fix,
            ));
        }
        if is_sound
            && firsts
                .iter()
                .all(|first| first.statement.property != date.statement.property)
        {
            firsts.push(date);
        }
    }
}

fn fault_alone(date: &FieldString<'_>) -> Option<&'static str> {
    let (start, end) = date.text.split_once('/').unwrap_or((date.text, ""));
    let start = day(start)?;
    let year: i16 = start[..4].parse().ok()?;
    let is_far_ahead = || year > Offset::UTC.to_datetime(Timestamp::now()).year() + YEARS_AHEAD;
    if year < 1000 {
        Some("lies before the year 1000")
    } else if name(&date.statement.property) != "available" && is_far_ahead() {
        Some("lies far in the future")
    } else if date.text.starts_with("1970-01-01T00:00:00") || start == "1899-12-30" {
        Some("is what a program writes for no date")
    } else {
        day(end)
            .is_some_and(|end| is_later(start, end))
            .then_some("ends before it starts")
    }
}

fn fault_beside(date: &FieldString<'_>, other: &FieldString<'_>) -> Option<String> {
    let own_name = name(&date.statement.property);
    let other_name = name(&other.statement.property);
    // A time stamp tells of the file or the deposit, which may be far younger than the work.
    let is_stamp = |date: &FieldString<'_>| date.text.contains(':');
    let is_after = is_later(day(date.text)?, day(other.text)?);
    let is_before = is_later(day(other.text)?, day(date.text)?);
    let relation = if is_after && ORDER.contains(&(own_name, other_name)) && !is_stamp(date) {
        "is later than"
    } else if is_before && ORDER.contains(&(other_name, own_name)) && !is_stamp(other) {
        "is earlier than"
    } else if (is_after || is_before) && own_name == "issued" && other_name == "issued" {
        "differs from"
    } else {
        return None;
    };
    let property = offprint_vocab::compact(&other.statement.property);
    Some(format!("{relation} {property} {}", quote(other.text)))
}

/// The year, month and day of a date that is written as `YYYY-MM-DD` or a start of that.
fn day(text: &str) -> Option<&str> {
    let day = text.split('T').next()?;
    let fits = |(byte, form): (u8, u8)| {
        if form == b'-' {
            byte == b'-'
        } else {
            byte.is_ascii_digit()
        }
    };
    (matches!(day.len(), 4 | 7 | 10) && day.bytes().zip(*b"YYYY-MM-DD").all(fits)).then_some(day)
}

/// Whether one day is later than another, as far as both are exact.
fn is_later(one: &str, other: &str) -> bool {
    let length = one.len().min(other.len());
    one[..length] > other[..length]
}
