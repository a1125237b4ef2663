//! Characters that cannot be seen, and those that have another form.

use icu_normalizer::{ComposingNormalizerBorrowed, DecomposingNormalizerBorrowed};

use crate::values::flaw::is_invisible;

/// The invisible characters of a text that its script has no use for.
pub(crate) fn strays(text: &str) -> impl Iterator<Item = char> {
    let mut needs_marks = None;
    text.chars().filter(move |&character| {
        if is_mark_of_script(character) {
            !*needs_marks.get_or_insert_with(|| text.contains(uses_marks))
        } else {
            is_invisible(character)
                || is_break(character)
                || matches!(character, '\u{fffe}' | '\u{ffff}')
        }
    })
}

/// A text without its [`strays`]. One that breaks a line becomes a space.
pub(crate) fn without_strays(text: &str) -> String {
    let mut strays = strays(text).peekable();
    let kept = text
        .chars()
        .filter_map(|character| match strays.next_if_eq(&character) {
            Some(stray) => is_break(stray).then_some(' '),
            None => Some(character),
        });
    kept.collect()
}

fn is_break(character: char) -> bool {
    matches!(character, '\u{b}' | '\u{c}' | '\u{85}')
}

/// Whether a character joins or parts letters, or sets the direction of writing.
fn is_mark_of_script(character: char) -> bool {
    matches!(character, '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// Whether a character is of a script from Hebrew to Khmer and Mongolian, or an emoji.
fn uses_marks(character: char) -> bool {
    matches!(character, '\u{590}'..='\u{109f}' | '\u{1780}'..='\u{18af}' | '\u{1f300}'..='\u{1faff}')
}

/// Whether a character is an accent that combines with the letter before it.
pub(crate) fn is_accent(character: char) -> bool {
    matches!(character, '\u{300}'..='\u{36f}')
}

/// A text in which a letter and its accents are one character, where Unicode has one.
pub(crate) fn composed(text: &str) -> String {
    ComposingNormalizerBorrowed::new_nfc()
        .normalize(text)
        .into_owned()
}

/// A text in which accents stand apart from their letters, and ligatures are spelt out.
pub(crate) fn decomposed(text: &str) -> String {
    DecomposingNormalizerBorrowed::new_nfkd()
        .normalize(text)
        .into_owned()
}

/// A number as an exponent, so that 10 to the power of 3 does not become 103.
pub(super) fn raised(text: &str) -> Option<String> {
    let raise = |character| {
        "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻"
            .chars()
            .nth("0123456789+-−".chars().position(|c| c == character)?)
    };
    text.chars().map(raise).collect()
}
