//! Names that a record gives once in each of its languages.

use std::collections::BTreeMap;

use offprint_model::{Description, Statement};

use super::{is_organization, names_people};
use crate::summary::key;
use crate::summary::values::{name, phrases};

/// The longest name that is compared letter by letter.
const LONGEST: usize = 200;

/// The names in one language, each with the position of its statement.
type Names<'a> = Vec<(usize, &'a str)>;

/// The position of each statement that repeats a name in another language, and that of the name
/// which is used. The list in the language of the first title is used, or else the first list.
pub(crate) fn other_languages(description: &Description) -> BTreeMap<usize, usize> {
    let mut roles: BTreeMap<&str, BTreeMap<String, Names<'_>>> = BTreeMap::new();
    for (position, statement) in description.statements.iter().enumerate() {
        if let Some((language, name)) = tagged(statement).filter(|_| names_people(statement)) {
            let lists = roles.entry(&statement.property).or_default();
            lists.entry(language).or_default().push((position, name));
        }
    }
    let mut repeats = BTreeMap::new();
    for mut lists in roles.into_values().filter(|lists| lists.len() > 1) {
        let title = description
            .statements
            .iter()
            .find(|s| name(s) == Some("title"));
        let in_title = title
            .and_then(tagged)
            .and_then(|(language, _)| lists.remove(&language));
        let mut lists: Vec<_> = lists.into_values().collect();
        lists.sort();
        let used = in_title.unwrap_or_else(|| lists.remove(0));
        for other in lists.iter().filter(|other| other.len() == used.len()) {
            let pairs = || other.iter().zip(&used);
            if pairs().all(|(other, used)| may_be_one(other.1, used.1)) {
                repeats.extend(pairs().map(|(other, used)| (other.0, used.0)));
            }
        }
    }
    repeats
}

/// The language of a statement's first string, without its region, and that string.
fn tagged(statement: &Statement) -> Option<(String, &str)> {
    let phrase = phrases(&statement.value).next()?;
    let language = phrase
        .language?
        .split(['-', '_'])
        .next()
        .filter(|tag| !tag.is_empty())?;
    Some((language.to_lowercase(), phrase.text))
}

/// DSpace tags names with whatever language the form had, so two tags alone prove nothing.
fn may_be_one(one: &str, other: &str) -> bool {
    if script(one) != script(other) || is_organization(one) && is_organization(other) {
        return true;
    }
    let [one, other] = [one, other].map(|name| {
        let name = name.split(';').next().unwrap_or(name);
        let mut words: Vec<_> = name.split([' ', ',']).map(key).collect();
        words.sort();
        words.concat().chars().take(LONGEST).collect::<String>()
    });
    strsim::normalized_levenshtein(&one, &other) > 0.7
}

/// A number that is the same for names in one script.
fn script(name: &str) -> u32 {
    match name
        .chars()
        .find(|c| c.is_alphabetic())
        .map_or(0, u32::from)
    {
        ..0x370 | 0x1E00..0x1F00 => 0,
        0x3040..0xA000 => 0x30,
        0xAC00..0xD7B0 => 0xAC,
        letter => letter >> 8,
    }
}
