//! The family name and the given names in a person's name, where its form leaves no doubt.

use offprint_check::values::check_digit::Number;
use offprint_check::values::organization::{is_ambiguous, mentions_organization};

/// Words that belong to the family name after them.
#[rustfmt::skip]
const PARTICLES: [&str; 22] = [
    "al", "bin", "da", "das", "de", "del", "della", "den", "der", "di", "do", "dos", "du", "el",
    "la", "le", "te", "ten", "ter", "van", "von", "y",
];
/// Words that show a list of names, or something after a comma that is no given name.
const NO_NAMES: [&str; 9] = ["and", "ed", "eds", "et", "ii", "iii", "jr", "of", "sr"];

/// The family name and the given names. The name is known not to be that of an organisation.
pub(crate) fn family_and_given(name: &str) -> Option<(&str, &str)> {
    let name = without_remarks(name);
    let is_in_names = |c: char| c.is_alphabetic() || " .,-'’‐".contains(c) || is_accent(c);
    if !name.chars().all(is_in_names) || name.split([' ', ',']).any(is_no_name) {
        return None;
    }
    let parts = match name.split_once(',') {
        Some((family, given)) => inverted(family.trim(), given.trim()),
        None => beside_initials(name).filter(|_| !is_ambiguous(name)),
    };
    parts.filter(|(_, given)| !given.contains(' ') || !mentions_organization(given))
}

/// The ORCID that is written into a name, as in "Carberry, Josiah (0000-0002-1825-0097)".
pub(crate) fn orcid_in(name: &str) -> Option<&str> {
    name.contains("000").then_some(())?;
    let mut words = name.split([' ', '(', ')', '[', ']', '|', ';', ',']);
    words.find(|word| orcid_address(word).is_some())
}

/// The address of an ORCID in any of its spellings, if its check digit is right.
pub(crate) fn orcid_address(text: &str) -> Option<String> {
    let number = Number::labelled(text).or_else(|| Number::bare(text))?;
    number
        .uri()
        .filter(|uri| uri.starts_with("https://orcid.org/"))
}

/// The name without what catalogues put after it: a role or an ORCID, and years of life.
fn without_remarks(name: &str) -> &str {
    let mut name = name.split(['(', '[', '|']).next().unwrap_or(name).trim();
    while let Some((start, last)) = name.rsplit_once(',') {
        let last = last.trim().trim_end_matches('.');
        let is_role = ["author", "editor"]
            .iter()
            .any(|role| last.eq_ignore_ascii_case(role));
        if !is_role && !last.starts_with(|c: char| c.is_ascii_digit()) && !last.is_empty() {
            break;
        }
        name = start.trim_end();
    }
    name
}

/// Reads "Family, Given". "Roman Ebert, Christian Wey" has the same form and is two people.
fn inverted<'a>(family: &'a str, given: &'a str) -> Option<(&'a str, &'a str)> {
    let full_words = |part: &str| {
        let words = part.split_whitespace();
        words
            .filter(|word| !is_initials(word) && !is_particle(word))
            .count()
    };
    let has_initials = family
        .split(' ')
        .any(|word| word.contains('.') && is_initials(word));
    let is_family = match full_words(family) {
        0 => !family.contains(' ') && !family.is_empty(),
        1 => true,
        2 | 3 => full_words(given) < 2 && !(is_initials_first(given) && full_words(given) == 1),
        _ => false,
    };
    let is_given = !given.is_empty() && !given.contains(',');
    (is_family && is_given && !has_initials).then_some((family, given))
}

/// Reads "Okonkwo M.", "M. Okonkwo" and "Maren A. Okonkwo".
fn beside_initials(name: &str) -> Option<(&str, &str)> {
    let is_dotted = |word: &str| word.contains('.') && is_initials(word);
    let is_family = |part: &str| {
        let mut words = part.split(' ').skip_while(|word| is_particle(word));
        let is_word = |word: &str| !word.contains('.') && word.chars().nth(1).is_some();
        words.next().is_some_and(is_word) && words.next().is_none()
    };
    name.match_indices(' ').find_map(|(at, _)| {
        let (before, after) = (&name[..at], &name[at + 1..]);
        if is_family(before) && after.split(' ').all(is_dotted) {
            return Some((before, after));
        }
        let ends_in_initial = before.rsplit(' ').next().is_some_and(is_dotted);
        (ends_in_initial && is_family(after)).then_some((after, before))
    })
}

fn is_initials_first(part: &str) -> bool {
    part.split(' ').next().is_some_and(is_initials)
}

/// Whether a word is like "J", "J." or "J.-P.".
fn is_initials(word: &str) -> bool {
    let mut letters = word.split(['.', '-']).filter(|letter| !letter.is_empty());
    letters.all(|letter| letter.chars().count() == 1 && letter.starts_with(char::is_uppercase))
}

fn is_particle(word: &str) -> bool {
    PARTICLES
        .iter()
        .any(|particle| particle.eq_ignore_ascii_case(word))
}

fn is_no_name(word: &str) -> bool {
    // "Ed" is a name, and "ed." is not.
    word != "Ed"
        && NO_NAMES
            .iter()
            .any(|no| no.eq_ignore_ascii_case(word.trim_end_matches('.')))
}

fn is_accent(c: char) -> bool {
    ('\u{300}'..'\u{370}').contains(&c)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_of_a_certain_form_is_split() {
        for (name, family, given) in [
            ("Okonkwo, Maren", "Okonkwo", "Maren"),
            ("De Wilde, Jan Pieter", "De Wilde", "Jan Pieter"),
            ("Correa Lima, Mónica", "Correa Lima", "Mónica"),
            ("Le, Thi", "Le", "Thi"),
            ("Abel, Niels H., 1802-1829", "Abel", "Niels H."),
            ("Abel, N. (Composer)", "Abel", "N."),
            ("Abel, Niels, AUTHOR (Eastwick)", "Abel", "Niels"),
            ("ПЕТРОВ К.М.", "ПЕТРОВ", "К.М."),
            ("Maren A. Okonkwo", "Okonkwo", "Maren A."),
            ("J.-P. van der Berg", "van der Berg", "J.-P."),
        ] {
            assert_eq!(family_and_given(name), Some((family, given)), "{name}");
        }
    }

    #[test]
    fn any_other_is_left_whole() {
        for name in [
            "Maren Okonkwo",
            "Roman Ebert, Christian Wey",
            "Roman Ebert, C. Wey",
            "R. Ebert, C. Wey",
            "Ebert, Wey, Abel",
            "Abel, N. and Bohr, B.",
            "King, Jr.",
            "Maria J. Correa Lima",
            "Abel, Eastwick University",
            "Plato",
        ] {
            assert_eq!(family_and_given(name), None, "{name}");
        }
    }
}
