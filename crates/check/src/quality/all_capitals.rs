//! Titles and names in capitals.

use offprint_model::{Applicability, Rule, Severity};

use crate::fault::Fault;
use crate::fix::Fix;
use crate::mapped::MappedRecord;
use crate::quoting::quote;
use crate::values::field::Field;
use crate::values::organization::{has_initial, mentions_organization};

pub(super) const RULE: Rule = Rule::new(
    "quality/all-capitals",
    Severity::Note,
    "A title or name is not in capitals",
    "Capitals are copied from a title page, and then stand in every citation. A short title or a \
     single word may be an acronym, and is left alone. The name of a person gets an unsafe fix, \
     which cannot know of McLeod or van Dam. A title gets none, since only a reader can tell its \
     proper names.",
);

pub(super) fn check(mapped: &MappedRecord<'_>, faults: &mut Vec<Fault>) {
    for string in mapped.strings() {
        let text = string.text.as_str();
        let fix = match string.field {
            Field::Title if is_in_capitals(text) && has_words(text) => Fix::advice(
                "write it as in a sentence, with capitals for proper names and acronyms",
            ),
            Field::Agent if is_in_capitals(text) && is_personal(text) => {
                let meant = capitalised(text);
                string.rewrite(Applicability::Unsafe, format!("write {meant}"), &meant)
            }
            Field::Agent if is_in_capitals(text) && has_words(text) => {
                Fix::advice("keep capitals for first letters and acronyms")
            }
            _ => continue,
        };
        faults.push(string.fault(
            mapped,
            &RULE,
            &format!("is in capitals: {}", quote(text)),
            fix,
        ));
    }
}

/// Whether nine in ten letters are capitals. A program that makes them often misses a few.
fn is_in_capitals(text: &str) -> bool {
    let letters = text.chars().filter(|c| c.is_alphabetic());
    // Ordinary text shows itself at once.
    if letters.clone().take(8).filter(|c| c.is_lowercase()).count() > 2 {
        return false;
    }
    letters.clone().filter(|c| c.is_uppercase()).count() * 10 >= letters.count() * 9
}

fn word_lengths(text: &str) -> impl Iterator<Item = usize> {
    let words = text.split(|c: char| !c.is_alphabetic());
    words
        .map(|word| word.chars().count())
        .filter(|length| *length > 0)
}

/// Whether a text is more than an acronym or two.
fn has_words(text: &str) -> bool {
    let longest = word_lengths(text).max().unwrap_or_default();
    let letters: usize = word_lengths(text).sum();
    let spaces = text.matches(' ').count();
    longest >= 11 || spaces > 0 && longest >= 5 && letters >= 10 || spaces > 2 && letters >= 10
}

/// Whether a name has the form "FAMILY, GIVEN", or has an initial.
fn is_personal(name: &str) -> bool {
    let longest = word_lengths(name).max().unwrap_or_default();
    let has_form = name.contains(',') && longest >= 3 || has_initial(name) && longest >= 4;
    has_form && !name.starts_with("U.S.") && !mentions_organization(name)
}

fn capitalised(name: &str) -> String {
    let words = name.split_inclusive(|c: char| !c.is_alphabetic());
    let capitalise = |word: &str| {
        let mut characters = word.chars();
        let first = characters.next().into_iter();
        // The dotted capital I of Turkish would leave its dot behind as a character.
        let rest = characters.as_str().replace('İ', "i").to_lowercase();
        first.chain(rest.chars()).collect::<String>()
    };
    words.map(capitalise).collect()
}
