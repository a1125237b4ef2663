//! Letters that look right, but are other characters than people type.

use offprint_model::{Applicability, Rule, Severity};

use crate::fault::Fault;
use crate::fix::Fix;
use crate::mapped::MappedRecord;
use crate::quoting::quote;
use crate::strings::bytes;
use crate::values::text::characters::{composed, decomposed, is_accent};

pub(super) const RULE: Rule = Rule::new(
    "quality/miscoded-letter",
    Severity::Note,
    "A letter is written as people type it",
    "Text from a PDF file or a file name can hold a ligature in place of fi, or an accent that is \
     a character of its own. The word looks nearly right, but many searches miss it. Spelling out \
     a ligature and joining a combining accent to its letter are safe. An accent that stands \
     beside its letter, as in foreˆt, could belong to either neighbour, and gets no fix.",
);

pub(super) fn check(mapped: &MappedRecord<'_>, faults: &mut Vec<Fault>) {
    for string in mapped
        .strings()
        .iter()
        .filter(|string| string.has(bytes::NON_ASCII))
    {
        let is_suspect = |c| is_ligature(c) || is_accent(c) || is_loose_accent(c);
        if !string.field.is_text() || !string.text.contains(is_suspect) {
            continue;
        }
        let words = || string.text.split_whitespace();
        let (predicate, fix) = if let Some(word) = words().find(|word| as_typed(word) != *word) {
            let kind = if word.contains(is_ligature) {
                "a ligature"
            } else {
                "a combining accent"
            };
            let pieces = string.text.split_inclusive(char::is_whitespace);
            let meant: String = pieces.map(as_typed).collect();
            let fix = string.rewrite(
                Applicability::Safe,
                format!("write {}", as_typed(word)),
                &meant,
            );
            (format!("has {kind} in {}", quote(word)), fix)
        } else if let Some(word) = words().find(|word| has_loose_accent(word)) {
            let fix = Fix::advice("type the accented letter, or an apostrophe");
            (
                format!("has an accent without a letter in {}", quote(word)),
                fix,
            )
        } else {
            continue;
        };
        faults.push(string.fault(mapped, &RULE, &predicate, fix));
    }
}

fn as_typed(word: &str) -> String {
    let mut typed = if word.contains(is_accent) {
        composed(word)
    } else {
        word.to_owned()
    };
    for ligature in word.matches(is_ligature) {
        typed = typed.replace(ligature, &decomposed(ligature));
    }
    typed
}

fn is_ligature(character: char) -> bool {
    matches!(character, '\u{fb00}'..='\u{fb06}')
}

fn is_loose_accent(character: char) -> bool {
    matches!(character, 'ˆ' | '¨' | '´' | '˜' | '¸' | 'ˇ' | '˘')
}

fn has_loose_accent(word: &str) -> bool {
    // In text that was decoded twice, these characters are halves of letters.
    let inside = word.trim_matches(|c: char| !c.is_alphabetic());
    inside.contains(is_loose_accent) && !word.contains(['Ã', 'Â', 'â', 'Ð', 'Ñ'])
}
