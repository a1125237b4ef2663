//! Names or subjects that are packed into one value.

use offprint_model::{NonLiteral, Rule, Severity, Statement, Value, ValueString};

use crate::Position;
use crate::fault::Fault;
use crate::fix::{Edit, Fix};
use crate::mapped::MappedRecord;
use crate::quoting::quote;
use crate::strings::{FieldString, bytes};
use crate::values::check_digit::{Number, System};
use crate::values::doi::Doi;
use crate::values::field::Field;
use crate::values::list;
use crate::values::organization::{has_initial, mentions_organization};

pub(super) const RULE: Rule = Rule::new(
    "quality/several-values",
    Severity::Warning,
    "A value holds one name or one subject",
    "Names or subjects that are joined by a semicolon or a bar reach an index as one long name or \
     subject, which nobody searches for. The same goes for a long list of keywords with commas, for \
     several places or ISSNs, and for a name with its affiliation. The caption of a class, as in \"610 \
     Medical sciences; Medicine\", and a value that has a URI are left alone.",
);

pub(super) fn check(mapped: &MappedRecord<'_>, faults: &mut Vec<Fault>) {
    for string in mapped.strings() {
        let Some(content) = content(string) else {
            continue;
        };
        let value = &string.statement.value;
        if value.strings().len() > 1
            || value.uri().is_some()
            || mapped.links.target(value).is_some()
        {
            continue;
        }
        let (content, fix) = match content {
            Content::Affiliation => {
                let help = "keep only the name here, and give the affiliation a field of its own";
                ("a name with an affiliation".to_owned(), Fix::advice(help))
            }
            Content::List(kind, parts) => (
                format!("{} {kind}", parts.len()),
                split(mapped, string.position, string.statement, &parts),
            ),
        };
        let predicate = format!("holds {content} in one value: {}", quote(string.text));
        faults.push(string.fault(mapped, &RULE, &predicate, fix));
    }
}

/// What a value holds beyond one name or subject.
enum Content<'a> {
    Affiliation,
    /// What its parts are, in the plural, and the parts.
    List(&'static str, Vec<&'a str>),
}

fn content<'a>(string: &FieldString<'a>) -> Option<Content<'a>> {
    let text = string.text.as_str();
    let may_be_list =
        string.field.is_heading() || string.field == Field::Identifier || is_place(string);
    let parts = if may_be_list && string.has(bytes::SEPARATOR) {
        list::split(text, &[';', '|'])
    } else {
        Vec::new()
    };
    let is_list = parts.len() > 1;
    // A publisher follows its place after a semicolon.
    let is_publisher = || string.statement.property.ends_with("publisher");
    match string.field {
        Field::Agent if is_list && has_affiliation(&parts) => Some(Content::Affiliation),
        Field::Agent if is_list => Some(Content::List("names", parts)),
        Field::Agent if string.has(bytes::COMMA) && ends_in_affiliation(text) => {
            Some(Content::Affiliation)
        }
        Field::Agent if string.statement.property.ends_with("creator") => {
            Some(Content::List("names", full_names(text)?))
        }
        Field::Organization
            if is_list && (!is_publisher() || parts.iter().all(|part| is_body(part))) =>
        {
            Some(Content::List("names", parts))
        }
        Field::Subject if is_list => {
            (!is_caption(&parts)).then_some(Content::List("subjects", parts))
        }
        // A heading of the Library of Congress has commas of its own.
        Field::Subject if string.has(bytes::COMMA) && !is_subject_heading(string) => {
            Some(Content::List("subjects", keywords(text)?))
        }
        Field::Identifier if is_list && parts.iter().all(|part| is_identifier(part)) => {
            Some(Content::List("identifiers", parts))
        }
        _ if is_list
            && is_place(string)
            && !text.contains([':', '='])
            && !text.contains(char::is_numeric) =>
        {
            Some(Content::List("places", parts))
        }
        _ => None,
    }
}

fn is_subject_heading(string: &FieldString<'_>) -> bool {
    let scheme = string
        .statement
        .value
        .as_non_literal()
        .and_then(|value| value.scheme.as_deref());
    scheme.is_some_and(|scheme| scheme.ends_with("/LCSH"))
}

fn is_place(string: &FieldString<'_>) -> bool {
    string.has(bytes::SEPARATOR)
        && ["/spatial", ".country", ".region"]
            .iter()
            .any(|end| string.statement.property.ends_with(end))
}

fn is_body(name: &str) -> bool {
    !name.contains(':') && mentions_organization(name)
}

fn is_identifier(text: &str) -> bool {
    let is_link = text.starts_with("http") && !text.contains(' ');
    is_link
        || Doi::read(text).is_some()
        || [System::Issn, System::Isbn]
            .iter()
            .any(|system| Number::new(*system, text).is_some())
}

/// The names in a list such as "Zofia K. Dąbrowska, Anna Politi and Samir Haddad". Two names with a
/// comma could be "García Márquez, Gabriel José", unless the first has an initial.
fn full_names(text: &str) -> Option<Vec<&str>> {
    if text.bytes().filter(|byte| *byte == b' ').count() < 3 {
        return None;
    }
    let parts = text
        .split(',')
        .flat_map(|part| part.split(" and "))
        .map(str::trim);
    let parts: Vec<_> = parts.filter(|part| !part.is_empty()).collect();
    let is_full_name = |part: &&str| {
        let last = part.rsplit(' ').next().unwrap_or_default();
        (2..=5).contains(&part.split(' ').count())
            && part.starts_with(char::is_uppercase)
            && last.starts_with(char::is_uppercase)
            && last.ends_with(char::is_lowercase)
            && !part.contains(['(', ')'])
    };
    let is_list = parts.len() > 2 || parts.len() == 2 && has_initial(parts[0]);
    (is_list && parts.iter().all(is_full_name) && !mentions_organization(text)).then_some(parts)
}

/// The keywords between commas, where those are too many or too tight for one heading.
fn keywords(text: &str) -> Option<Vec<&str>> {
    let parts = list::split(text, &[',']);
    let is_heading = [" and ", " & ", "--", ">", "::", " - "]
        .iter()
        .any(|sign| text.contains(sign));
    let words = parts
        .iter()
        .filter(|part| part.starts_with(char::is_alphabetic) && part.chars().count() > 2);
    let least = if text.contains(", ") { 4 } else { 3 };
    (words.count() >= least && !is_heading).then_some(parts)
}

/// Whether a name in the form "Family, Given" goes on with an institution, after a comma or in brackets.
fn ends_in_affiliation(text: &str) -> bool {
    let Some((family, rest)) = text.split_once(',') else {
        return false;
    };
    let Some((given, remark)) = rest.split_once([',', '(']) else {
        return false;
    };
    let is_short = |name: &str| name.split_whitespace().count() <= 3;
    is_short(family)
        && is_short(given)
        && remark
            .split(['(', ')'])
            .any(|part| part.trim().contains(' ') && mentions_organization(part))
        && !mentions_organization(&format!("{family},{given}"))
}

/// Whether the parts are one class of a classification: a notation such as 610 or J24, and words.
fn is_caption(parts: &[&str]) -> bool {
    let has_digit = |text: &str| text.contains(|c: char| c.is_ascii_digit());
    let Some((notation, _)) = parts[0].split_once(' ') else {
        return false;
    };
    let number = notation.trim_start_matches(|c: char| c.is_ascii_uppercase());
    let is_notation = number.starts_with(|c: char| c.is_ascii_digit())
        && number.ends_with(|c: char| !c.is_alphabetic());
    is_notation && !parts[1..].iter().any(|part| has_digit(part))
}

/// Whether a person is followed by an institution, or by what has not the form of the first name.
fn has_affiliation(parts: &[&str]) -> bool {
    let is_unlike_first = |part: &str| parts[0].contains(',') && !part.contains([',', '.']);
    !mentions_organization(parts[0])
        && parts
            .iter()
            .any(|part| mentions_organization(part) || is_unlike_first(part))
}

fn split(
    mapped: &MappedRecord<'_>,
    position: Position,
    statement: &Statement,
    parts: &[&str],
) -> Fix {
    let mut first = statement.clone();
    first.value.strings_mut()[0].text.set(parts[0]);
    let next = mapped.position_after(position);
    let others = parts[1..]
        .iter()
        .map(|part| Edit::Insert(next, with_text(statement, part)));
    Fix::guess(
        "give each a statement of its own",
        Edit::Replace(position, first),
    )
    .and(others)
}

/// A new statement that differs from another in its text alone.
fn with_text(statement: &Statement, text: &str) -> Statement {
    let model = &statement.value.strings()[0];
    let mut string = ValueString::new(text);
    string.language = model.language.as_deref().map(Into::into);
    string.scheme = model.scheme.as_deref().map(Into::into);
    let value: Value = match statement.value.as_non_literal() {
        Some(model) => {
            let mut value = NonLiteral::default();
            value.scheme = model.scheme.as_deref().map(Into::into);
            value.strings.push(string);
            value.into()
        }
        None => string.into(),
    };
    Statement::new(statement.property.as_str(), value)
}
