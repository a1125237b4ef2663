//! Citation keys, such as `okonkwo2024salt`.

use std::collections::HashMap;

use super::Reference;

/// How many letters a key takes of a name or a word.
const LONGEST_WORD: usize = 20;

/// Articles and the like, which do not tell one title from another.
#[rustfmt::skip]
const SMALL_WORDS: &[&str] = &[
    "and", "are", "das", "del", "der", "des", "die", "een", "ein", "eine", "for", "from", "het",
    "las", "les", "los", "the", "una", "une", "with",
];

/// The first name, the year and the first telling word of the title, in `a` to `z` and digits.
pub(super) fn of(reference: &Reference) -> String {
    let first = reference.authors.first().or(reference.editors.first());
    let name = first.and_then(|name| match &name.parts {
        Some(parts) => Some(words(&parts.family).concat()),
        None => telling_word(&name.written),
    });
    let word = reference.title.as_deref().and_then(telling_word);
    let (start, end) = match name.filter(|name| !name.is_empty()) {
        Some(name) => (name, word),
        None => (word.unwrap_or_else(|| "work".to_owned()), None),
    };
    let year = reference.year().unwrap_or_default();
    let end = end.unwrap_or_default();
    format!("{start:.LONGEST_WORD$}{year}{end:.LONGEST_WORD$}")
}

fn telling_word(text: &str) -> Option<String> {
    let is_telling = |word: &String| word.len() > 2 && !SMALL_WORDS.contains(&word.as_str());
    words(text).into_iter().find(is_telling)
}

/// The words of a text in any script, spelt with `a` to `z`.
fn words(text: &str) -> Vec<String> {
    let ascii = deunicode::deunicode_with_tofu(text, "").to_ascii_lowercase();
    let words = ascii.split([' ', '-', '/', '.', ',', ':']);
    words
        .map(|word| word.replace(|c: char| !c.is_ascii_lowercase(), ""))
        .collect()
}

/// How often each key has been given out in one file.
#[derive(Debug, Default)]
pub(super) struct UsedKeys(HashMap<Box<str>, u64>);

impl UsedKeys {
    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The key itself the first time, and then with `-2`, `-3` and so on. No other key has a hyphen.
    pub(super) fn claim(&mut self, key: &str) -> String {
        let count = self.0.entry(key.into()).or_default();
        *count += 1;
        match *count {
            1 => key.to_owned(),
            count => format!("{key}-{count}"),
        }
    }
}
