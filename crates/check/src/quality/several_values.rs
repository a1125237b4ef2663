//! Names or subjects that are packed into one value.

use offprint_model::{NonLiteral, Rule, Severity, Statement, Value, ValueString};
use offprint_vocab::compact;

use crate::Position;
use crate::annotations::local_name;
use crate::fault::Fault;
use crate::fix::{Edit, Fix};
use crate::mapped::MappedRecord;
use crate::quoting::quote;
use crate::values::list;
use crate::values::organization::mentions_organization;

pub(super) const RULE: Rule = Rule::new(
    "quality/several-values",
    Severity::Warning,
    "A value holds one name or one subject",
    "Names or subjects that are joined by a semicolon or a bar reach an index as one long name or \
     subject, which nobody searches for. The same goes for a name with its affiliation after a \
     semicolon, as Open Journal Systems writes it. The caption of a class, as in \"610 Medical \
     sciences; Medicine\", and a value that has a URI are left alone.",
);

/// The properties and relators whose values are usually people.
const AGENTS: [&str; 9] = [
    "creator",
    "contributor",
    "aut",
    "dgs",
    "edt",
    "ill",
    "opn",
    "ths",
    "trl",
];

pub(super) fn check(mapped: &MappedRecord<'_>, faults: &mut Vec<Fault>) {
    for (position, statement) in mapped.statements() {
        let [string] = statement.value.strings() else {
            continue;
        };
        if memchr::memchr2(b';', b'|', string.text.as_bytes()).is_none() {
            continue;
        }
        let name = local_name(&statement.property);
        let is_agent = AGENTS.contains(&name);
        let is_identified =
            statement.value.uri().is_some() || mapped.links.target(&statement.value).is_some();
        if is_identified || !is_agent && name != "subject" {
            continue;
        }
        let parts = list::split(&string.text, &[';', '|']);
        if parts.len() < 2 || !is_agent && is_caption(&parts) {
            continue;
        }
        let (content, fix) = if is_agent && has_affiliation(&parts) {
            let help = "keep only the name here, and give the affiliation a field of its own";
            ("a name with an affiliation".to_owned(), Fix::advice(help))
        } else {
            let kind = if is_agent { "names" } else { "subjects" };
            (
                format!("{} {kind}", parts.len()),
                split(mapped, position, statement, &parts),
            )
        };
        let property = compact(&statement.property);
        let message = format!(
            "{property} holds {content} in one value: {}",
            quote(&string.text)
        );
        faults.push(mapped.fault(
            RULE.finding(message),
            position,
            string.text.span(),
            Some(fix),
        ));
    }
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
