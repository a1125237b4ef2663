//! Words as they are compared, and the outcome of comparing one field.

use crate::values::text::{characters, plain};

/// What one field says about two records.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Agreement {
    Same,
    /// At least one of them lacks the field.
    Unknown,
    Different,
}

impl Agreement {
    pub(super) fn of<T>(
        one: Option<T>,
        other: Option<T>,
        agree: impl FnOnce(T, T) -> bool,
    ) -> Self {
        match one.zip(other).map(|(one, other)| agree(one, other)) {
            Some(true) => Self::Same,
            Some(false) => Self::Different,
            None => Self::Unknown,
        }
    }

    pub(super) fn of_values<T: PartialEq>(one: Option<T>, other: Option<T>) -> Self {
        Self::of(one, other, |one, other| one == other)
    }
}

/// The words of a text in lower case, without markup, accents, punctuation and English particles,
/// and with one space between them.
pub(super) fn normalise(text: &str) -> String {
    let is_plain = text
        .bytes()
        .all(|byte| byte.is_ascii() && !b"<&\\$".contains(&byte));
    let lower = if is_plain {
        text.to_ascii_lowercase()
    } else {
        without_accents(&plain(text))
    };
    let mut normal = String::with_capacity(lower.len());
    for word in lower.split(|c: char| !c.is_alphanumeric()) {
        if !matches!(word, "" | "the" | "of" | "and" | "in" | "for" | "on") {
            if !normal.is_empty() {
                normal.push(' ');
            }
            normal.push_str(word);
        }
    }
    normal
}

fn without_accents(text: &str) -> String {
    let mut bare = String::with_capacity(text.len());
    for character in characters::decomposed(text).to_lowercase().chars() {
        match character {
            'ß' => bare.push_str("ss"),
            'æ' => bare.push_str("ae"),
            'ø' => bare.push('o'),
            'ł' => bare.push('l'),
            'ı' => bare.push('i'),
            'α' => bare.push_str(" alpha "),
            'β' => bare.push_str(" beta "),
            'γ' => bare.push_str(" gamma "),
            _ if characters::is_accent(character) => {}
            _ => bare.push(character),
        }
    }
    bare
}

/// Whether two long words differ by one slip, or as British spelling does from American.
pub(super) fn are_alike(one: &str, other: &str) -> bool {
    let is_long = |word: &str| word.chars().count() >= 5 && !word.contains(char::is_numeric);
    one == other
        || one.len().abs_diff(other.len()) <= 2
            && one.chars().next() == other.chars().next()
            && is_long(one)
            && is_long(other)
            && strsim::osa_distance(one, other) <= 1
}
