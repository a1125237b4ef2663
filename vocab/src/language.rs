//! Languages, from their codes, tags, locales and English names.

use rust_iso639::{ALL_2T, LanguageCode};

/// What the languages that repositories name most often call themselves.
#[rustfmt::skip]
const OWN_NAMES: [(&str, &str); 16] = [
    ("català", "ca"), ("čeština", "cs"), ("cymraeg", "cy"), ("dansk", "da"), ("deutsch", "de"), ("español", "es"),
    ("français", "fr"), ("italiano", "it"), ("nederlands", "nl"), ("norsk", "no"), ("polski", "pl"),
    ("português", "pt"), ("suomi", "fi"), ("svenska", "sv"), ("türkçe", "tr"), ("русский", "ru"),
];

/// A language of ISO 639-2, with the subtags that followed its code.
#[derive(Clone, Debug)]
pub struct Language {
    entry: &'static LanguageCode,
    subtags: Vec<String>,
}

impl Language {
    /// Reads `en`, `eng`, `en_US` or `English`, in any letter case.
    pub fn read(text: &str) -> Option<Self> {
        let text = text.trim();
        let mut parts = text.split(['-', '_']);
        let by_code = by_code(parts.next()?);
        let subtags: Option<Vec<_>> = parts.map(subtag).collect();
        match (by_code, subtags) {
            (Some(entry), Some(subtags)) => Some(Self { entry, subtags }),
            _ => Some(Self {
                entry: by_name(text)?,
                subtags: Vec::new(),
            }),
        }
    }

    /// The shortest code, without a region.
    pub fn code(&self) -> &'static str {
        if self.entry.code.is_empty() {
            self.entry.code_2t
        } else {
            self.entry.code
        }
    }

    /// The BCP 47 tag.
    pub fn tag(&self) -> String {
        self.subtags
            .iter()
            .fold(self.code().to_owned(), |tag, subtag| tag + "-" + subtag)
    }

    /// The English name, without the other names and the qualifiers of a major language.
    pub fn name(&self) -> &'static str {
        let name = self.entry.name;
        let first = name
            .split([',', ';', '('])
            .next()
            .filter(|_| !self.entry.code.is_empty());
        first.map_or(name, str::trim)
    }

    /// The bibliographic code of ISO 639-2.
    pub fn long_code(&self) -> &'static str {
        self.entry.code_2b
    }
}

fn by_code(code: &str) -> Option<&'static LanguageCode> {
    let same = |known: &&str| !code.is_empty() && known.eq_ignore_ascii_case(code);
    ALL_2T
        .iter()
        .find(|entry| [entry.code, entry.code_2t, entry.code_2b].iter().any(same))
}

/// An entry lists its names as in `Spanish, Castilian`, but `English, Old` has the same form. So a
/// part of an entry counts only if just one language with a two-letter code has it.
fn by_name(name: &str) -> Option<&'static LanguageCode> {
    let same = |known: &str| known.trim().eq_ignore_ascii_case(name);
    let major = ALL_2T.iter().filter(|entry| !entry.code.is_empty());
    let mut by_part = major.filter(|entry| entry.name.split([',', ';']).any(same));
    let by_part = by_part.next().filter(|_| by_part.next().is_none());
    let by_own_name = || {
        by_code(
            OWN_NAMES
                .iter()
                .find(|(own, _)| *own == name.to_lowercase())?
                .1,
        )
    };
    ALL_2T
        .iter()
        .find(|entry| same(entry.name))
        .or(by_part)
        .or_else(by_own_name)
}

/// A region or a script, in its usual letter case.
fn subtag(text: &str) -> Option<String> {
    let letters = text.bytes().all(|byte| byte.is_ascii_alphabetic());
    match text.len() {
        // The code of the United Kingdom is GB, and UK is given to no other.
        2 if text.eq_ignore_ascii_case("uk") => Some("GB".to_owned()),
        2 if letters => Some(text.to_ascii_uppercase()),
        4 if letters => Some(text[..1].to_ascii_uppercase() + &text[1..].to_ascii_lowercase()),
        3 if text.bytes().all(|byte| byte.is_ascii_digit()) => Some(text.to_owned()),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn codes_locales_and_names_give_the_tag() {
        let tag = |text| Language::read(text).map(|language| language.tag());
        let texts = [
            "English",
            "ENG",
            "en_us",
            "ger",
            "spanish",
            "zh_hant_tw",
            "Greek",
            "haw",
        ];
        let tags = ["en", "en", "en-US", "de", "es", "zh-Hant-TW", "el", "haw"];
        assert_eq!(texts.map(|text| tag(text).unwrap()), tags);
        for text in ["", "idioma", "en; fr", "eng-fre", "other", "Ndebele"] {
            assert_eq!(tag(text), None, "{text}");
        }
        assert_eq!(tag("en_UK").unwrap(), "en-GB");
        assert_eq!(Language::read("nl-BE").unwrap().long_code(), "dut");
    }
}
