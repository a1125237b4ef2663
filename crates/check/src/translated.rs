//! Findings and fixes for a record that was translated into SWAP's entities as it was read.
//!
//! Its owner knows the elements of the file, and not the properties that they became.

use offprint_model::{Record, Statement, Syntax, Text};
use offprint_vocab::compact;
use quick_xml::escape::unescape;

use crate::fix::{Edit, Fix};

pub(crate) fn is_translated(record: &Record) -> bool {
    record.syntax.is_some_and(Syntax::is_translated)
}

/// Whether its reader has made statements that are not the elements of its file.
pub(crate) fn has_derived_statements(record: &Record) -> bool {
    is_translated(record) || record.syntax.is_some_and(Syntax::is_extended)
}

/// A message with the name that the file has for a statement in the place of its property.
pub(crate) fn in_own_words(message: String, record: &Record, statement: &Statement) -> String {
    let Some(name) = source_of(record, &statement.property) else {
        return message;
    };
    let in_full = format!("<{}>", statement.property);
    let property = if message.contains(&in_full) {
        in_full
    } else {
        compact(&statement.property)
    };
    let is_quoted = |at: usize| message[..at].matches('"').count() % 2 == 1;
    let mut places = message.match_indices(&property).map(|(at, _)| at);
    match places.find(|at| !is_quoted(*at)) {
        Some(at) => [&message[..at], name, &message[at + property.len()..]].concat(),
        None => message,
    }
}

/// Whether a fix can be written into the file: it only changes values that stand there as they are.
pub(crate) fn has_room(record: &Record, fix: &Fix) -> bool {
    let can_change = |old: Option<&Text>, new: Option<&str>| match (old, new) {
        (Some(old), Some(new)) => old == new || is_as_written(record, old),
        (old, new) => old.is_none() && new.is_none(),
    };
    let can_replace = |old: &Statement, new: &Statement| {
        let old_uri = old.value.as_non_literal().and_then(|v| v.uri.as_ref());
        let (old_strings, new_strings) = (old.value.strings(), new.value.strings());
        old.property == new.property
            && old.value.as_non_literal().map(|v| &v.scheme)
                == new.value.as_non_literal().map(|v| &v.scheme)
            && can_change(old_uri, new.value.uri())
            && old_strings.len() == new_strings.len()
            && old_strings.iter().zip(new_strings).all(|(old, new)| {
                old.scheme == new.scheme
                    && can_change(Some(&old.text), Some(&new.text))
                    && can_change(old.language.as_ref(), new.language.as_deref())
            })
    };
    let descriptions = &record.set.descriptions;
    record.syntax != Some(Syntax::DataCiteJson)
        && fix.edits.iter().all(|edit| match edit {
            Edit::Replace(at, new) => at.statement.is_some_and(|index| {
                can_replace(&descriptions[at.description].statements[index], new)
            }),
            Edit::SetUri(index, new) => {
                can_change(descriptions[*index].uri.as_ref(), new.as_deref())
            }
            _ => false,
        })
}

/// Whether the file has this text, and not something that the reader made it from.
fn is_as_written(record: &Record, text: &Text) -> bool {
    let written = source_of(record, text).filter(|written| !written.contains('<'));
    let written = written.and_then(|written| unescape(written).ok());
    written.is_some_and(|written| {
        written
            .split_ascii_whitespace()
            .eq(text.split_ascii_whitespace())
    })
}

fn source_of<'a>(record: &'a Record, text: &Text) -> Option<&'a str> {
    record.source.as_ref()?.text().get(text.span().range()?)
}
