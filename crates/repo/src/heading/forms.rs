//! The forms in which names, identifiers and titles are compared.

use icu_normalizer::{ComposingNormalizerBorrowed, DecomposingNormalizerBorrowed};
use offprint_check::values::check_digit::{Number, System};
use offprint_check::values::text::plain;

use crate::Facet;

/// The characters of a name. Anything longer is prose in the wrong field, and too long for a URL.
const LABEL: usize = 300;
/// The characters of a title that decide its place in a list.
const FILED: usize = 100;

/// Where the identifiers of agents start, the most telling first. A home page or a local address is
/// none: several people share the one, and one person may have the other anew in each record.
const REGISTERS: [&str; 9] = [
    "orcid.org/",
    "ror.org/",
    "doi.org/10.13039/",
    "isni.org/isni/",
    "isni.org/",
    "viaf.org/viaf/",
    "d-nb.info/gnd/",
    "id.loc.gov/authorities/names/",
    "wikidata.org/entity/",
];

/// A name as a list shows it: as plain text, and without an e-mail address.
pub(super) fn label(name: &str) -> Option<String> {
    let is_mailbox = |word: &&str| {
        word.split_once('@')
            .is_some_and(|(_, host)| host.contains('.'))
    };
    let mut label = plain(name);
    if label.contains('@') {
        let words: Vec<_> = label.split(' ').filter(|word| !is_mailbox(word)).collect();
        let rest = words.join(" ");
        rest.trim_end_matches([';', ',']).clone_into(&mut label);
    }
    (label.contains(char::is_alphanumeric) && label.chars().count() <= LABEL).then_some(label)
}

/// A name in lower case and without a final full stop. In that of an author, the stops and spaces
/// between initials do not count. Accents do, since they tell names apart.
pub(super) fn folded(facet: Facet, name: &str) -> String {
    let name = ComposingNormalizerBorrowed::new_nfc().normalize(name);
    let name = name.to_lowercase().replace('’', "'");
    if facet != Facet::Author {
        return on_one_line(name.trim_end_matches(['.', ' ']));
    }
    let name = name.replace('.', " ");
    match name.split_once(',') {
        Some((family, given)) => format!("{},{}", on_one_line(family), given.replace(' ', "")),
        None => on_one_line(&name),
    }
}

/// The one address of the most telling identifier that a known register gave.
pub(super) fn registered<'a>(identifiers: impl IntoIterator<Item = &'a str>) -> Option<String> {
    let (_, address) = identifiers.into_iter().filter_map(in_register).min()?;
    Some(address)
}

fn in_register(identifier: &str) -> Option<(usize, String)> {
    let number = Number::labelled(identifier).or_else(|| Number::bare(identifier));
    let canonical = number.and_then(|number| number.uri());
    let address = canonical.as_deref().unwrap_or(identifier);
    let address = address.split_once("://").map_or(address, |(_, rest)| rest);
    let address = address.trim_start_matches("www.").trim_start_matches("dx.");
    let address = address.trim_end_matches('/');
    let is_in = |start: &&str| address.starts_with(start) && !address.contains([' ', '@']);
    let rank = REGISTERS.iter().position(is_in)?;
    Some((rank, format!("https://{address}")))
}

/// The URN of an International Standard Serial Number, if its check digit is right.
pub(super) fn issn(text: &str) -> Option<String> {
    let text = text.trim().to_ascii_uppercase();
    let number = text.trim_start_matches("URN:").trim_start_matches("ISSN");
    let digits = number.replace([':', '-', ' '], "");
    let is_right = Number::new(System::Issn, &digits)?.fault().is_none();
    is_right.then(|| format!("urn:issn:{}-{}", &digits[..4], &digits[4..]))
}

/// The words of a title in lower case, without accents and punctuation.
pub(crate) fn filing_title(title: &str) -> String {
    let title = plain(title);
    let letters = DecomposingNormalizerBorrowed::new_nfkd().normalize_iter(title.chars());
    let mut filed = String::new();
    for letter in letters.flat_map(char::to_lowercase).take(FILED) {
        match letter {
            '\u{300}'..='\u{36f}' | '\'' | '’' => {}
            // These have no decomposition.
            'æ' => filed.push_str("ae"),
            'œ' => filed.push_str("oe"),
            'ß' => filed.push_str("ss"),
            'đ' => filed.push('d'),
            'ı' => filed.push('i'),
            'ł' => filed.push('l'),
            'ø' => filed.push('o'),
            _ if letter.is_alphanumeric() => filed.push(letter),
            _ => filed.push(' '),
        }
    }
    on_one_line(&filed)
}

fn on_one_line(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_writing_of_a_name_is_folded_away() {
        let are_one = |facet, a, b| folded(facet, a) == folded(facet, b);
        assert!(are_one(Facet::Author, "Orme, RM", "ORME,  R. M."));
        assert!(are_one(Facet::Author, "Müller, A", "Mu\u{308}ller, A."));
        assert!(!are_one(Facet::Author, "Müller, A", "Muller, A"));
        assert!(!are_one(Facet::Author, "Li, Na", "Lin, A."));
        assert!(are_one(Facet::Subject, "Salt marshes.", "salt marshes"));
        assert!(!are_one(Facet::Subject, "C++", "C#"));
    }

    #[test]
    fn a_label_has_no_markup_and_no_mailbox() {
        assert_eq!(label("<i>Zostera</i>").unwrap(), "Zostera");
        assert_eq!(label("Abel, A.; a@uni.example").unwrap(), "Abel, A.");
        assert_eq!(label("Abel, A. <a@uni.example>").unwrap(), "Abel, A.");
        assert_eq!(label("Fe@C60").unwrap(), "Fe@C60");
        assert_eq!(label("a@uni.example"), None);
    }

    #[test]
    fn an_identifier_has_one_form() {
        let orcid = "https://orcid.org/0000-0002-1825-0097";
        for written in [
            &orcid[18..],
            &orcid[8..],
            "http://www.orcid.org/0000-0002-1825-0097/",
        ] {
            let identifiers = ["https://viaf.org/viaf/1", written];
            assert_eq!(registered(identifiers).unwrap(), orcid);
        }
        assert_eq!(registered(["https://uni.example/staff"]), None);
        assert_eq!(issn("ISSN 2434561x").unwrap(), "urn:issn:2434-561X");
        assert_eq!(issn("2434-5611"), None);
    }

    #[test]
    fn a_title_is_filed_under_its_letters() {
        assert_eq!(filing_title("“<i>Études</i>” – Łódź"), "etudes lodz");
    }
}
