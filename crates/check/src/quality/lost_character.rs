//! Characters that did not survive a change of encoding.

use offprint_model::{Rule, Severity};

use crate::fault::Fault;
use crate::fix::Fix;
use crate::mapped::MappedRecord;
use crate::quoting::quote;
use crate::strings::bytes;

pub(super) const RULE: Rule = Rule::new(
    "quality/lost-character",
    Severity::Warning,
    "No character was lost",
    "A program that cannot read or write a character puts the replacement character U+FFFD or a \
     question mark in its place. Text from a PDF file can also hold characters for private use, \
     which mean something in one font only. The value no longer shows what stood there, so there \
     is no fix.",
);

pub(super) fn check(mapped: &MappedRecord<'_>, faults: &mut Vec<Fault>) {
    for string in mapped.strings() {
        let is_lost = |word: &&str| {
            word.contains(is_replacement)
                || string.field.is_text() && has_question_mark_for_letter(word)
        };
        if string.has(bytes::NON_ASCII) && string.text.contains(is_replacement)
            || string.has(bytes::QUESTION_MARK)
        {
            let Some(word) = string.text.split_whitespace().find(is_lost) else {
                continue;
            };
            let fix = Fix::advice("type the character again from the source, and export as UTF-8");
            faults.push(string.fault(
                mapped,
                &RULE,
                &format!("has lost a character in {}", quote(word)),
                fix,
            ));
        }
    }
}

fn is_replacement(character: char) -> bool {
    matches!(
        character,
        char::REPLACEMENT_CHARACTER | '\u{e000}'..='\u{f8ff}'
    )
}

/// Whether a word that is no address goes on in lower case after a question mark, or at all after two.
fn has_question_mark_for_letter(word: &str) -> bool {
    let goes_on = word
        .split('?')
        .skip(1)
        .any(|rest| rest.starts_with(char::is_lowercase));
    (goes_on || word.contains("??") && !word.ends_with('?')) && !word.contains(['/', '=', '<'])
}
