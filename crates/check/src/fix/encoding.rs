//! Which fixes a file cannot take while its encoding is a guess.
//!
//! A file that is not UTF-8 is read as Windows-1252. If it is in Mac Roman, GBK or Shift JIS, what
//! looks like a stray or miscoded character is a letter, or half of one.

use offprint_model::Statement;

use super::{Edit, Fix};
use crate::mapped::MappedRecord;

pub(super) const ADVICE: &str =
    "save the file as UTF-8 and check it again; while its encoding is a guess, this is not fixed";

/// Whether a fix relies on characters that were only guessed, or would write such.
pub(super) fn may_corrupt(mapped: &MappedRecord<'_>, fix: &Fix) -> bool {
    let source = mapped.record.source.as_ref();
    if !source.is_some_and(|source| source.has_guessed_encoding()) {
        return false;
    }
    let mut old = Vec::new();
    let mut new = Vec::new();
    for edit in &fix.edits {
        match edit {
            Edit::Replace(position, statement) => {
                old.extend(mapped.statement(*position).into_iter().flat_map(guessed));
                new.extend(guessed(statement));
            }
            Edit::Insert(_, statement) => new.extend(guessed(statement)),
            Edit::SetUri(index, uri) => {
                old.extend(
                    mapped.descriptions()[*index]
                        .uri
                        .iter()
                        .flat_map(|uri| pairs(uri)),
                );
                new.extend(uri.iter().flat_map(|uri| pairs(uri)));
            }
            _ => {}
        }
    }
    old != new
}

/// A character outside ASCII, and the next one if that could be its second byte.
type Pair = (char, Option<char>);

fn guessed(statement: &Statement) -> impl Iterator<Item = Pair> {
    let strings = statement.value.strings().iter();
    let texts = strings.map(|string| string.text.as_str());
    texts.chain(statement.value.uri()).flat_map(pairs)
}

fn pairs(text: &str) -> impl Iterator<Item = Pair> {
    let may_be_second_byte = |next: &char| *next >= '@' || next.is_ascii_digit();
    let outside = text.char_indices().filter(|(_, c)| !c.is_ascii());
    outside.map(move |(at, c)| (c, text[at..].chars().nth(1).filter(may_be_second_byte)))
}
