//! What stands among the creators and names nobody.

use offprint_model::{Rule, Severity};

use crate::fault::Fault;
use crate::fix::Fix;
use crate::mapped::MappedRecord;
use crate::quoting::quote;
use crate::values::field::Field;
use crate::values::organization::mentions_organization;

pub(super) const RULE: Rule = Rule::new(
    "quality/not-a-name",
    Severity::Warning,
    "A creator or contributor is a name",
    "\"et al.\", an e-mail address, a number or the year of a class becomes part of an author's name \
     in every index, and the authors that \"et al.\" stands for cannot be found. Only the source has \
     the right names, so there is no fix.",
);

pub(super) fn check(mapped: &MappedRecord<'_>, faults: &mut Vec<Fault>) {
    for string in mapped
        .strings()
        .iter()
        .filter(|string| string.field == Field::Agent)
    {
        let text = string.text.trim_end_matches(['.', ']', ')', ' ']);
        let ends_in = |words: &str| {
            let start = text.strip_suffix(words);
            start.is_some_and(|start| !start.ends_with(char::is_alphabetic))
        };
        let (what, help) = if ["et al", "et. al", "Et al", "Et Al", "and others"]
            .into_iter()
            .any(ends_in)
        {
            (
                "stands for authors that it does not name",
                "give each author a statement",
            )
        } else if text
            .split_once('@')
            .is_some_and(|(_, host)| host.contains('.'))
        {
            ("holds an e-mail address", "keep only the name")
        } else if text.contains(char::is_numeric)
            && !text.contains(char::is_alphabetic)
            && string.statement.value.uri().is_none()
        {
            ("holds a number in place of a name", "give the name")
        } else if has_class_year(text) {
            ("holds the year of a class", "keep only the name")
        } else {
            continue;
        };
        faults.push(string.fault(
            mapped,
            &RULE,
            &format!("{what}: {}", quote(string.text)),
            Fix::advice(help),
        ));
    }
}

/// Whether a family name ends in a year of graduation, as in "Okonkwo '98, Maren".
fn has_class_year(name: &str) -> bool {
    let last = name
        .split_once(',')
        .and_then(|(family, _)| family.rsplit_once(' '));
    let digits = last.and_then(|(_, word)| {
        word.strip_prefix(['\'', '’'])
            .or(word.strip_prefix("19"))
            .or(word.strip_prefix("20"))
    });
    digits
        .is_some_and(|digits| digits.len() == 2 && digits.bytes().all(|byte| byte.is_ascii_digit()))
        && !mentions_organization(name)
}
