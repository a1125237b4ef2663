//! The form of statements, which the mapping to RDF smooths over.

use std::borrow::Cow;

use offprint_model::{Applicability, Rule, Severity, Span, Statement, Syntax, Text, Value};
use offprint_rdf::to_iri;
use offprint_vocab::{compact, expand};
use rustc_hash::FxHashMap;

use super::{ids, written};
use crate::fault::Fault;
use crate::fix::{self, Edit, Fix, uri_for};
use crate::mapped::MappedRecord;
use crate::quoting::quote;
use crate::values::identifier;
use crate::values::language::Language;
use crate::{Position, Profile, translated};

pub(super) const INVALID_URI: Rule = Rule::new(
    "record/invalid-uri",
    Severity::Error,
    "A URI is absolute and well-formed",
    "A URI starts with its scheme, such as https:, and has no spaces. A prefixed name such as \
     dc:title is not one in XML. In RDF output Offprint percent-encodes what is wrong, and puts a \
     relative reference under urn:offprint:relative:. Under the profile dc this is a warning.",
);

pub(super) const EMPTY_URI: Rule = Rule::new(
    "record/empty-uri",
    Severity::Warning,
    "A URI that is given is not empty",
    "Offprint reads an empty URI as none. Other readers take it for the address of the file.",
);

pub(super) const EMPTY_DESCRIPTION: Rule = Rule::new(
    "record/empty-description",
    Severity::Warning,
    "A description has a statement",
    "A description without statements says nothing, and the abstract model does not allow it.",
);

pub(super) const LANGUAGE_TAG: Rule = Rule::new(
    "record/invalid-language-tag",
    Severity::Warning,
    "The language of a string is a tag",
    "The language of a string (xml:lang) is a tag such as en or en-US. A locale such as en_US or \
     a name such as English is not.",
);

pub(super) const LANGUAGE_AND_SCHEME: Rule = Rule::new(
    "record/language-and-scheme",
    Severity::Note,
    "A string has a language or a syntax scheme, not both",
    "A date or a URI is in no language. RDF cannot hold both, so there the language is left out.",
);

pub(super) const REPEATED: Rule = Rule::new(
    "record/repeated-statement",
    Severity::Note,
    "A statement is made once",
    "A statement that repeats an earlier one adds nothing, and shows twice in many displays. Two \
     creators or contributors with the same name and no URI are left alone: they can be two people. \
     So are the two equal time stamps of a deposit in DSpace, and the formats of several files.",
);

pub(super) fn check(mapped: &MappedRecord<'_>) -> Vec<Fault> {
    let mut faults = Vec::new();
    let mut seen = FxHashMap::default();
    let is_translated = translated::is_translated(mapped.record);
    for (index, description) in mapped.descriptions().iter().enumerate() {
        ids::check_description(mapped, index, &mut faults);
        if let Some(uri) = &description.uri {
            let edit = |uri: Option<String>| Edit::SetUri(index, uri);
            faults.extend(check_uri(
                mapped,
                Position::of(index),
                uri,
                "resource URI",
                edit,
            ));
        }
        if description.statements.is_empty() {
            let finding = EMPTY_DESCRIPTION.finding("this description has no statement");
            let fix = Fix::advice("add statements to it, or remove it");
            faults.push(mapped.fault(finding, Position::of(index), Span::NONE, Some(fix)));
        }
        seen.clear();
        for (number, statement) in description.statements.iter().enumerate() {
            let position = Position::at(index, number);
            check_statement(mapped, position, statement, &mut faults);
            let key = (
                statement.property.as_str(),
                statement.value.uri().or(statement.value.text()),
            );
            // A translating reader has dropped the repeats, none of which is an element to remove.
            if !is_translated && let Some(earlier) = seen.insert(key, position) {
                faults.extend(check_repeat(mapped, earlier, position));
            }
        }
    }
    faults
}

fn check_statement(
    mapped: &MappedRecord<'_>,
    position: Position,
    statement: &Statement,
    faults: &mut Vec<Fault>,
) {
    let changed = |change: &dyn Fn(&mut Statement)| {
        let mut statement = statement.clone();
        change(&mut statement);
        Edit::Replace(position, statement)
    };
    let mut uri =
        |text: Option<&Text>, what, slot: &dyn Fn(&mut Statement) -> Option<&mut Option<Text>>| {
            let edit = |uri: Option<String>| {
                changed(&|statement| {
                    if let Some(slot) = slot(statement) {
                        set(slot, uri.clone());
                    }
                })
            };
            faults.extend(text.and_then(|text| check_uri(mapped, position, text, what, edit)));
        };
    let link = ids::check_link(mapped, position, statement);
    if let Value::NonLiteral(value) = &statement.value {
        let value_uri = value.uri.as_ref().filter(|_| link.is_none());
        uri(value_uri, "value URI", &|s| {
            Some(&mut s.value.as_non_literal_mut()?.uri)
        });
        uri(value.scheme.as_ref(), "scheme", &|s| {
            Some(&mut s.value.as_non_literal_mut()?.scheme)
        });
    }
    for (index, string) in statement.value.strings().iter().enumerate() {
        uri(string.scheme.as_ref(), "scheme", &|s| {
            Some(&mut s.value.strings_mut()[index].scheme)
        });
    }
    faults.extend(link);
    if !is_sound(&statement.property) {
        let finding = INVALID_URI.finding(format!(
            "the property {} is not a URI",
            quote(&statement.property)
        ));
        let fix = match expand(&statement.property) {
            Some(uri) => Fix::safe(
                format!("write it in full: {uri}"),
                changed(&|s| s.property.set(&uri)),
            ),
            None => Fix::advice(
                "give the full URI of a term, or of a property in a namespace of your own",
            ),
        };
        faults.push(mapped.fault(finding, position, statement.property.span(), Some(fix)));
    }
    for (index, string) in statement.value.strings().iter().enumerate() {
        let Some(tag) = string.language.as_ref().filter(|tag| !tag.is_empty()) else {
            continue;
        };
        let retag = |tag: Option<String>| {
            changed(&|s| set(&mut s.value.strings_mut()[index].language, tag.clone()))
        };
        let (finding, fix) = if string
            .scheme
            .as_ref()
            .is_some_and(|scheme| !scheme.is_empty())
        {
            let finding =
                LANGUAGE_AND_SCHEME.finding("this string has both a language and a syntax scheme");
            (finding, Fix::guess("remove the language", retag(None)))
        } else if is_tag(tag) {
            continue;
        } else {
            let fix = match Language::read(tag).map(|language| language.tag()) {
                Some(tag) => Fix::safe(format!("write {tag}"), retag(Some(tag))),
                None => Fix::advice("use a tag such as en, de or pt-BR"),
            };
            (
                LANGUAGE_TAG.finding(format!(
                    "the language of this string, {}, is not a tag",
                    quote(tag)
                )),
                fix,
            )
        };
        faults.push(mapped.fault(finding, position, tag.span(), Some(fix)));
    }
}

/// Changes or removes a part of a statement, and keeps its place in the source.
fn set(slot: &mut Option<Text>, value: Option<String>) {
    match value {
        Some(value) => fix::set(slot, value),
        None => *slot = None,
    }
}

fn is_sound(uri: &str) -> bool {
    matches!(to_iri(uri), Cow::Borrowed(_)) && (uri.starts_with("http") || expand(uri).is_none())
}

fn is_tag(tag: &str) -> bool {
    let primary = tag.split('-').next().unwrap_or_default();
    primary.len() <= 3 && oxilangtag::LanguageTag::parse(tag).is_ok()
}

fn check_uri(
    mapped: &MappedRecord<'_>,
    position: Position,
    uri: &Text,
    what: &str,
    edit: impl Fn(Option<String>) -> Edit,
) -> Option<Fault> {
    if is_sound(uri) {
        return None;
    }
    if uri.is_empty() {
        let finding = EMPTY_URI.finding(format!("the {what} is empty"));
        let fix = Fix::safe("leave it out", edit(None));
        return Some(mapped.fault(finding, position, uri.span(), Some(fix)));
    }
    let mut finding = INVALID_URI.finding(format!("the {what} {} is not a URI", quote(uri)));
    if mapped.profile == Some(Profile::Dc) {
        finding.severity = Severity::Warning;
    }
    let property = mapped
        .statement(position)
        .filter(|_| what == "value URI")
        .map(|s| s.property.as_str());
    let in_full = expand(uri).filter(|uri| is_sound(uri));
    let encoded = to_iri(uri).into_owned();
    let meant = match in_full {
        Some(in_full) => Some((in_full, Applicability::Safe)),
        None if encoded.starts_with("http") => identifier::encoded_link(uri, encoded),
        None => uri_for(mapped.profile, property.unwrap_or_default(), uri),
    };
    let fix = match meant {
        Some((meant, applicability)) => {
            Fix::new(applicability, format!("write {meant}"), edit(Some(meant)))
        }
        None => Fix::advice("give the whole URI, from its scheme on, as in https://…"),
    };
    Some(mapped.fault(finding, position, uri.span(), Some(fix)))
}

fn check_repeat(mapped: &MappedRecord<'_>, earlier: Position, later: Position) -> Option<Fault> {
    let first = mapped.statement(earlier)?;
    let second = mapped.statement(later)?;
    let adds_only_a_scheme = |plain: &Statement, other: &Statement| {
        let mut other = other.clone();
        other
            .value
            .as_non_literal_mut()
            .into_iter()
            .for_each(|value| value.scheme = None);
        *plain == other
    };
    let needless = if first == second || adds_only_a_scheme(second, first) {
        later
    } else {
        adds_only_a_scheme(first, second).then_some(earlier)?
    };
    let names = ["creator", "contributor"]
        .iter()
        .any(|name| first.property.ends_with(name));
    let is_identified = first.value.uri().is_some() || mapped.links.target(&first.value).is_some();
    let is_empty = !is_identified && first.value.text().is_none_or(str::is_empty);
    let is_stamp = first.property.ends_with("/date")
        && first.value.text().is_some_and(|date| date.contains(':'));
    let is_of_a_file = match mapped.record.syntax {
        // Only their order ties these to the files that they are about.
        Some(Syntax::Uketd) => ["/format", "/language", "/accessRights"]
            .iter()
            .any(|name| first.property.ends_with(name)),
        syntax => {
            let is_flat =
                mapped.descriptions().len() == 1 || syntax.is_some_and(Syntax::is_extended);
            is_flat && first.property.ends_with("/elements/1.1/format")
        }
    };
    if is_empty
        || is_stamp
        || is_of_a_file
        || !written::is_same_field(mapped.record, first, second)
        || !is_identified && (names || first.property.contains("/relators/"))
    {
        return None;
    }
    let message = format!(
        "{} is given twice with the same value",
        compact(&first.property)
    );
    let fix = Fix::safe("remove one of the two", Edit::Remove(needless));
    Some(mapped.fault(
        REPEATED.finding(message),
        later,
        second.property.span(),
        Some(fix),
    ))
}
