//! Comparing lists of authors, whose names are written in many ways.

use super::words::{Agreement, are_alike, normalise};

/// Lists are often cut short, so only so many authors count.
const COMPARED: usize = 6;

#[derive(Debug, Default)]
pub(super) struct Authors(Vec<Name>);

#[derive(Debug)]
struct Name {
    /// The last word of the family name.
    family: Box<str>,
    /// All its words, since databases disagree on where a double family name starts.
    words: Box<str>,
}

impl Authors {
    /// Adds the names in one value.
    pub(super) fn add(&mut self, value: &str) {
        let room = COMPARED - self.0.len();
        self.0
            .extend(value.split([';', '|']).take(room).filter_map(Name::read));
    }

    pub(super) fn first_family(&self) -> Option<&str> {
        self.0.first().map(|name| &*name.family)
    }

    /// They agree in the first author, or in most of the shorter list.
    pub(super) fn compare(&self, other: &Self) -> Agreement {
        Agreement::of(self.0.first(), other.0.first(), |first, other_first| {
            let shared = || {
                self.0
                    .iter()
                    .filter(|name| other.0.iter().any(|o| name.matches(o)))
                    .count()
            };
            first.matches(other_first) || shared() * 2 > self.0.len().min(other.0.len())
        })
    }
}

impl Name {
    fn read(text: &str) -> Option<Self> {
        let is_initials =
            |word: &&str| word.len() <= 3 && !word.contains(char::is_lowercase) && word.is_ascii();
        let family = match text.split_once(',') {
            Some((family, _)) => family,
            // "Odile Verlaine", or "Verlaine OM".
            None => text
                .split([' ', '.'])
                .rfind(|word| !is_initials(word))
                .unwrap_or(text),
        };
        let family = normalise(family);
        let family = family
            .split(' ')
            .rfind(|word| !matches!(*word, "" | "jr" | "sr" | "ii" | "iii"))?;
        (!matches!(family, "anonymous" | "anon")).then(|| Self {
            family: family.into(),
            words: normalise(text).into(),
        })
    }

    fn matches(&self, other: &Self) -> bool {
        let has_family =
            |name: &Self, of: &Self| name.words.split(' ').any(|word| word == &*of.family);
        has_family(self, other) || has_family(other, self) || are_alike(&self.family, &other.family)
    }
}
