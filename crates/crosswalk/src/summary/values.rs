//! What single statements say.

use offprint_model::{Statement, Value};
use offprint_vocab::{Concept, ELEMENTS, Scheme, entity, local, split};

use super::resource_type::{resource_type, with_broader};
use super::{Genre, Phrase, Summary, key};

/// The local name of a property in a vocabulary that we know.
pub(super) fn name(statement: &Statement) -> Option<&str> {
    let (prefix, name) = split(&statement.property)?;
    (prefix != "local").then(|| name.trim_end_matches('/'))
}

/// The name of any field that is not one of the fifteen elements, such as `dc.embargo.liftdate`, in
/// lower case and without anything but letters and digits.
pub(super) fn field(statement: &Statement) -> Option<String> {
    let property = statement.property.trim_end_matches('/');
    let name = property
        .strip_prefix(local::NS)
        .or_else(|| property.rsplit(['/', '#']).next())?;
    (!ELEMENTS.contains(&name)).then(|| key(name))
}

pub(super) fn text(value: &Value) -> Option<&str> {
    phrases(value).next().map(|phrase| phrase.text)
}

pub(super) fn uri(value: &Value) -> Option<&str> {
    value.uri().filter(|uri| !uri.is_empty())
}

pub(super) fn phrases(value: &Value) -> impl Iterator<Item = Phrase<'_>> {
    let strings = value.strings().iter();
    let phrases = strings.map(|s| Phrase {
        text: s.text.trim(),
        language: s.language.as_deref(),
    });
    phrases.filter(|phrase| !phrase.text.is_empty())
}

/// The items of a lone string that has several, with semicolons between them.
pub(super) fn list(value: &Value) -> Option<Vec<&str>> {
    let is_lone = value
        .as_non_literal()
        .is_none_or(|v| v.uri.is_none() && v.reference.is_none());
    // An entity such as `&eacute;` that was escaped twice has a semicolon too.
    let text = text(value).filter(|text| is_lone && text.contains("; ") && !text.contains('&'))?;
    Some(
        text.split(';')
            .map(str::trim)
            .filter(|item| !item.is_empty())
            .collect::<Vec<_>>(),
    )
    .filter(|items| !items.is_empty())
}

pub(super) fn is_mailbox(text: &str) -> bool {
    text.get(..7)
        .is_some_and(|scheme| scheme.eq_ignore_ascii_case("mailto:"))
}

/// Fills a place that holds one value. A different second value finds no room.
pub(super) fn once<T: Copy + PartialEq>(place: &mut Option<T>, value: T) -> Option<()> {
    (*place.get_or_insert(value) == value).then_some(())
}

/// The funder and the number in one of OpenAIRE's grant agreements, which has the programme between them.
pub(crate) fn grant_agreement(term: &str) -> Option<(&str, &str)> {
    let mut parts = term
        .strip_prefix("info:eu-repo/grantAgreement/")?
        .split('/');
    let (funder, number) = (parts.next()?, parts.nth(1)?);
    (!funder.is_empty() && !number.is_empty()).then_some((funder, number))
}

/// A term, and then its parts, as in "Thèse / Thesis" or "Thesis (B.A.)".
pub(super) fn spellings(term: &str) -> impl Iterator<Item = &str> {
    let in_languages = term.rsplit(" / ").filter(move |part| *part != term);
    let before_remark = term.split_once(" (").map(|(start, _)| start);
    [term].into_iter().chain(in_languages).chain(before_remark)
}

pub(super) fn take_type(entity: &mut Summary<'_>, value: &Value) -> Option<()> {
    let term = uri(value).or(text(value))?;
    if term.starts_with(entity::NS) || term == offprint_vocab::srap::RESOURCE.as_str() {
        return Some(());
    }
    let concept = resource_type(term).or_else(|| resource_type(text(value)?));
    let Some(genre) = Genre::parse(term).or_else(|| Genre::parse(text(value)?)) else {
        if entity.genre.is_none_or(Genre::is_vague) {
            entity.resource_type = concept.or(entity.resource_type);
        }
        return take_status(entity, term);
    };
    let best = entity.genre.map_or(genre, |had| had.or_better(genre));
    let depth = |concept: Option<&'static Concept>| concept.map(|c| with_broader(c).count());
    let is_new = entity.genre != Some(best) && !(best.is_vague() && entity.resource_type.is_some());
    if is_new || best == genre && depth(concept) > depth(entity.resource_type) && !best.is_vague() {
        entity.resource_type = concept;
    }
    entity.genre = Some(best);
    Some(())
}

pub(super) fn take_status(entity: &mut Summary<'_>, term: &str) -> Option<()> {
    spellings(term).find_map(|spelling| take_status_word(entity, spelling))
}

fn take_status_word(entity: &mut Summary<'_>, term: &str) -> Option<()> {
    let coar = Scheme::CoarVersion
        .find(term)
        .map(|concept| concept.label.as_str());
    let version = match key(coar.unwrap_or(term)).as_str() {
        "peerreviewed" | "refereed" | "peerreviewedarticle" => {
            return once(&mut entity.peer_reviewed, true);
        }
        "nonpeerreviewed" | "notpeerreviewed" | "unrefereed" => {
            return once(&mut entity.peer_reviewed, false);
        }
        "draft" | "ao" => "Draft",
        "submittedversion" | "preprint" | "smur" => "Submitted version",
        "acceptedversion"
        | "postprint"
        | "am"
        | "authorsfinalmanuscript"
        | "authoracceptedmanuscript" => "Accepted version",
        "publishedversion"
        | "publisherversion"
        | "publishersversion"
        | "finalpublishedversion"
        | "vor" => "Published version",
        "updatedversion" | "cvor" | "evor" => "Updated version",
        _ => return None,
    };
    once(&mut entity.version, version)
}
