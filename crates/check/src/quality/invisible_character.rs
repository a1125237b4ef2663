//! Control characters, soft hyphens and zero-width spaces.

use offprint_model::{Applicability, Rule, Severity};

use crate::fault::Fault;
use crate::mapped::MappedRecord;
use crate::strings::bytes;
use crate::values::text::characters::{strays, without_strays};

pub(super) const RULE: Rule = Rule::new(
    "quality/invisible-character",
    Severity::Warning,
    "Text holds no invisible character",
    "A control character, a soft hyphen, a zero-width space or a byte-order mark comes along when \
     text is copied. Nobody sees it, yet a search for the word fails, and XML forbids most \
     control characters. Joiners and marks of direction are left alone in scripts that need them, \
     such as Arabic, Hebrew and Thai. Removing one is safe in words, unless it may stand for a \
     space, a hyphen or a lost letter.",
);

pub(super) fn check(mapped: &MappedRecord<'_>, faults: &mut Vec<Fault>) {
    for string in mapped
        .strings()
        .iter()
        .filter(|string| string.has(bytes::NON_ASCII | bytes::CONTROL))
    {
        let mut found: Vec<_> = strays(string.text).collect();
        if found.is_empty() {
            continue;
        }
        found.sort_unstable();
        found.dedup();
        let is_safe =
            string.field.is_text() && found.iter().all(|stray| means_nothing(*stray, string.text));
        let applicability = if is_safe {
            Applicability::Safe
        } else {
            Applicability::Unsafe
        };
        let names: Vec<_> = found.into_iter().map(name).collect();
        let fix = string.rewrite(
            applicability,
            "remove what cannot be seen",
            without_strays(string.text).trim(),
        );
        faults.push(string.fault(mapped, &RULE, &format!("holds {}", names.join(", ")), fix));
    }
}

/// Whether a character can go from wherever it stands in a text.
fn means_nothing(stray: char, text: &str) -> bool {
    text.match_indices(stray).all(|(at, found)| {
        let before = text[..at].chars().next_back().unwrap_or(' ');
        let after = text[at + found.len()..].chars().next().unwrap_or(' ');
        match stray {
            '\u{feff}' | '\u{2060}' | '\u{200e}' => true,
            // Elsewhere it was typed for a hyphen, or is half of a letter that was decoded twice.
            '\u{ad}' => before.is_lowercase() && after.is_lowercase(),
            '\u{200b}' => !before.is_alphanumeric() || !after.is_alphanumeric(),
            _ => false,
        }
    })
}

fn name(character: char) -> String {
    let kind = match character {
        '\u{ad}' => "a soft hyphen",
        '\u{200b}' => "a zero-width space",
        '\u{feff}' => "a byte-order mark",
        _ if character.is_control() => "a control character",
        _ => "an invisible character",
    };
    format!("{kind} (U+{:04X})", u32::from(character))
}
