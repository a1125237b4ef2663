//! Identifiers that lead nowhere.

use offprint_model::{Rule, Severity, Statement, Text};
use rustc_hash::FxHashSet;

use super::finding::relink;
use crate::Position;
use crate::annotations::local_name;
use crate::fault::Fault;
use crate::fix::{Edit, Fix};
use crate::mapped::MappedRecord;
use crate::quoting::quote;
use crate::values::check_digit::{Number, System};
use crate::values::doi::Doi;
use crate::values::flaw::{BadIdentifier, Flaw};
use crate::values::placeholder::is_placeholder;
use crate::written::qualifier;

pub(super) const RULE: Rule = Rule::new(
    "quality/bad-identifier",
    Severity::Warning,
    "An identifier is well-formed",
    "A Digital Object Identifier (DOI) or a Handle resolves only if every character is right. This \
     rule finds a final full stop, a space, an invisible character, a typographic dash, a prefix or \
     resolver given twice, a query or a second identifier at the end, the unfilled placeholders of a \
     pattern, and DSpace's example prefix 123456789. In a field for DOIs, it finds whatever is no DOI. \
     It also finds a wrong check digit in the number \
     of a serial (ISSN), a book (ISBN), a researcher (ORCID) or a research organisation (ROR). Nothing \
     is looked up, and a few DOIs were registered with their slips, so only the fix that drops a \
     repeated resolver or label is safe.",
);

/// Properties whose text may start with an identifier and go on as a sentence.
const PROSE: [&str; 6] = [
    "abstract",
    "alternative",
    "bibliographicCitation",
    "description",
    "provenance",
    "title",
];

/// The sites of the vocabularies, whose terms are most of the URIs in a record of entities.
const VOCABULARIES: [&str; 2] = ["http://purl.org/", "http://id.loc.gov/"];

pub(super) fn check(mapped: &MappedRecord<'_>, faults: &mut Vec<Fault>) {
    // A record of entities has its DOI in several places, and one look at it is enough.
    let mut sound = FxHashSet::default();
    for (index, description) in mapped.descriptions().iter().enumerate() {
        let Some(uri) = &description.uri else {
            continue;
        };
        // A link finds its description by the URI, so a linked URI is reported at the link alone.
        let is_linked = || mapped.statements().any(|(_, s)| s.value.uri() == Some(uri));
        match BadIdentifier::find(uri) {
            Some(_) if is_linked() => {}
            Some(bad) => {
                let edit = |meant: &str| vec![Edit::SetUri(index, Some(meant.to_owned()))];
                faults.push(fault(mapped, Position::of(index), uri, &bad, edit));
            }
            None => sound.extend(Some(uri.as_str()).filter(|uri| uri.starts_with("http"))),
        }
    }
    let is_sound =
        |text: &str| VOCABULARIES.iter().any(|site| text.starts_with(site)) || sound.contains(text);
    for (position, statement) in mapped.statements() {
        let uri = statement
            .value
            .as_non_literal()
            .and_then(|value| value.uri.as_ref());
        if let Some(uri) = uri.filter(|uri| !is_sound(uri))
            && let Some(bad) = BadIdentifier::find(uri)
        {
            faults.push(fault(mapped, position, uri, &bad, |meant| {
                relink(mapped, uri, meant)
            }));
            continue;
        }
        for (index, string) in statement.value.strings().iter().enumerate() {
            let is_sound_link = string.text.starts_with("http") && is_sound(&string.text);
            let in_itself = || in_string(statement, &string.text);
            let bad = if is_sound_link { None } else { in_itself() };
            let bad = bad.or_else(|| in_field_for_dois(mapped, statement, &string.text));
            let Some(bad) = bad else {
                continue;
            };
            let edit = |meant: &str| {
                let mut statement = statement.clone();
                statement.value.strings_mut()[index].text.set(meant);
                vec![Edit::Replace(position, statement)]
            };
            faults.push(fault(mapped, position, &string.text, &bad, edit));
        }
    }
}

fn in_string(statement: &Statement, text: &str) -> Option<BadIdentifier> {
    // Every identifier and label starts with one of these, which spares most values the rest.
    let may_be_one = |first: char| !first.is_ascii() || "0123456789dDeEhHiIoOrRuU".contains(first);
    if !text.starts_with(may_be_one) {
        return None;
    }
    let name = local_name(&statement.property);
    let number = match name {
        _ if PROSE.contains(&name) => return None,
        "identifier" => Number::bare(text),
        _ if name.ends_with("issn") => Number::new(System::Issn, text),
        _ if name.ends_with("isbn") => Number::new(System::Isbn, text),
        _ if name.ends_with("orcid") => Number::new(System::Orcid, text),
        _ if name.rsplit('.').next() == Some("ror") => Number::new(System::Ror, text),
        _ => None,
    };
    let bad = number.map_or_else(|| BadIdentifier::find(text), |number| number.fault())?;
    // Elsewhere "HDL: a risk factor" is a subject, and words may follow an identifier.
    let may_be_words = bad.meant.is_none()
        && (bad.flaw == Flaw::Space || bad.flaw == Flaw::Malformed && !text.starts_with("http"));
    let is_for_identifiers = name == "identifier" || name.ends_with("doi");
    (is_for_identifiers || !may_be_words).then_some(bad)
}

/// The flaw of a text that only its field shows to be meant as a DOI.
fn in_field_for_dois(
    mapped: &MappedRecord<'_>,
    statement: &Statement,
    text: &str,
) -> Option<BadIdentifier> {
    let is_for_dois = match local_name(&statement.property) {
        "identifier" => qualifier(mapped.record, statement).is_some_and(|name| name == "doi"),
        name => name.rsplit('.').next() == Some("doi"),
    };
    if !is_for_dois || text.is_empty() || is_placeholder(statement) {
        return None;
    }
    Doi::missing_from(text)
}

fn fault(
    mapped: &MappedRecord<'_>,
    position: Position,
    text: &Text,
    bad: &BadIdentifier,
    edits: impl FnOnce(&str) -> Vec<Edit>,
) -> Fault {
    let message = format!(
        "the {} {} {}",
        bad.system,
        quote(text),
        bad.flaw.description()
    );
    let mut finding = RULE.finding(message);
    finding.value = Some(text.to_string());
    let fix = match &bad.meant {
        Some((meant, applicability)) => Fix {
            help: format!("write {meant}"),
            applicability: Some(*applicability),
            edits: edits(meant),
        },
        None => Fix::advice(bad.flaw.advice()),
    };
    mapped.fault(finding, position, text.span(), Some(fix))
}
