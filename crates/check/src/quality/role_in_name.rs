//! A role that is written into a name.

use offprint_model::{Rule, Severity};

use crate::fault::Fault;
use crate::fix::Fix;
use crate::mapped::MappedRecord;
use crate::quoting::quote;
use crate::values::field::Field;

pub(super) const RULE: Rule = Rule::new(
    "quality/role-in-name",
    Severity::Note,
    "A name does not hold a role",
    "With \"(Author)\" or \", editor\" after it, a name has an entry for each role in an index, and \
     citations print the role as a part of the given name. Removing the role would lose it, so there \
     is no fix.",
);

/// Roles that are hardly ever a name or a place.
#[rustfmt::skip]
const ROLES: &[&str] = &[
    "adviser", "advisor", "artist", "author", "committee chair", "committee member", "compiler",
    "composer", "conductor", "contact", "contributor", "creator", "depicted", "director", "ed.",
    "editor", "eds.", "featured performer", "funder", "illustrator", "interviewee", "interviewer",
    "lyricist", "performer", "photographer", "preparer", "principal investigator", "project director",
    "publisher", "recipient", "sponsor", "supervisor", "thesis advisor", "translator",
];

pub(super) fn check(mapped: &MappedRecord<'_>, faults: &mut Vec<Fault>) {
    for string in mapped
        .strings()
        .iter()
        .filter(|string| string.field == Field::Agent)
    {
        if let Some(role) = role(string.text) {
            let fix = Fix::advice("keep only the name, in the field for that role if there is one");
            let predicate = format!("holds the role {}: {}", quote(role), quote(string.text));
            faults.push(string.fault(mapped, &RULE, &predicate, fix));
        }
    }
}

/// The first role that follows a comma or stands in brackets.
fn role(name: &str) -> Option<&str> {
    let parts = name.split([',', '(', ')', '[', ']']).skip(1);
    parts.map(str::trim).find(|part| {
        // "Ed." is also a given name.
        if part.len() < 6 {
            return ROLES.contains(part);
        }
        let words = part.trim_end_matches('.').bytes();
        let words = words.map(|byte| {
            if byte == b'_' {
                b' '
            } else {
                byte.to_ascii_lowercase()
            }
        });
        ROLES.iter().any(|role| words.clone().eq(role.bytes()))
    })
}
