//! Comparing titles.

use super::words::{are_alike, normalise};

/// Words that make a title that of something about a work, or beside it.
#[rustfmt::skip]
const NOTICES: &[&str] = &[
    "addendum", "appendices", "appendix", "comment", "commentary", "comments", "correction",
    "corrigendum", "dataset", "errata", "erratum", "re", "reply", "response", "retraction",
    "supplement", "supplemental", "supplementary",
];

/// Titles that many items of one journal or book have.
#[rustfmt::skip]
const GENERIC: &[&str] = &[
    "abstracts", "acknowledgements", "annual report", "authors reply", "book review", "book reviews",
    "conclusion", "contents", "correction", "correspondence", "discussion", "editorial",
    "editorial board", "editorial comment", "errata", "erratum", "foreword", "from editor",
    "front matter", "guest editorial", "index", "introduction", "letter to editor",
    "letters to editor", "news", "newsletter", "obituary", "preface", "reply", "reviews", "table contents",
];

/// Words that number the parts of a series, in the order of their numbers.
const NUMERALS: [[&str; 10]; 3] = [
    ["i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x"],
    [
        "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten",
    ],
    [
        "first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth",
        "tenth",
    ],
];

/// Only so many words are compared, which bounds the time for one pair.
const MOST_WORDS: usize = 60;

/// No database cuts a title to fewer bytes than this.
const SHORTEST_CUT: usize = 70;

/// How alike two titles are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Likeness {
    /// They number different parts, or one is a notice about the other.
    Apart,
    Unlike,
    /// Most words are the same.
    Similar,
    /// One has all the words of the other, or all but a few in a long title.
    Close,
    /// One goes on where the other ends, as with a subtitle.
    Extended,
    /// They differ in spelling at most.
    Same,
}

#[derive(Debug, Default)]
pub(super) struct Title {
    /// Its words, with small numbers as digits.
    words: Box<str>,
    is_notice: bool,
}

impl Title {
    pub(super) fn read(text: &str) -> Self {
        let normal = normalise(&with_signs_as_letters(without_remarks(text)));
        let words: Vec<_> = normal.split(' ').take(MOST_WORDS).map(as_digits).collect();
        // In the middle of a title, "response" and "correction" are ordinary words.
        let mut ends = words.iter().take(2).chain(words.last());
        Self {
            is_notice: ends.any(|word| NOTICES.contains(word)),
            words: words.join(" ").into(),
        }
    }

    /// Its letters and digits, which is all that stays when spaces and hyphens vary.
    pub(super) fn letters(&self) -> impl DoubleEndedIterator<Item = char> + Clone {
        self.words.chars().filter(|c| *c != ' ')
    }

    pub(super) fn is_generic(&self) -> bool {
        self.words.is_empty() || GENERIC.contains(&&*self.words)
    }

    /// Whether it is so long that two works will hardly have it by chance.
    pub(super) fn is_distinctive(&self) -> bool {
        self.words.len() >= 30
    }

    /// Whether another title goes on where this one ends. Only a long title may have been cut in the
    /// middle of a word: "Niger" is not the start of "Nigeria".
    fn is_start_of(&self, other: &Self) -> bool {
        let mut rest = &*other.words;
        for letter in self.letters() {
            match rest.trim_start().strip_prefix(letter) {
                Some(after) => rest = after,
                None => return false,
            }
        }
        // Chinese and Japanese have no spaces.
        self.words.len() >= SHORTEST_CUT
            || !rest.starts_with(|c: char| c.is_lowercase() || c.is_numeric())
    }

    pub(super) fn compare(&self, other: &Self) -> Likeness {
        if self.words.is_empty() || other.words.is_empty() {
            return Likeness::Unlike;
        }
        if self.letters().eq(other.letters()) {
            return Likeness::Same;
        }
        let (short, long) = if self.words.len() < other.words.len() {
            (self, other)
        } else {
            (other, self)
        };
        let (only_short, only_long, has_other_word) = unshared(&short.words, &long.words);
        let has_number = |words: &[&str]| {
            words
                .iter()
                .any(|word| word.bytes().all(|byte| byte.is_ascii_digit()))
        };
        let is_letter = |words: &[&str]| matches!(words, [word] if word.len() == 1);
        let are_parts = has_number(&only_short) && has_number(&only_long)
            || is_letter(&only_short) && is_letter(&only_long);
        let count = |title: &Self| title.words.split(' ').count();
        let shared = count(short) - only_short.len();
        let is_start = short.is_start_of(long);
        let adds_notice = || {
            only_long
                .iter()
                .chain(&only_short)
                .any(|word| NOTICES.contains(word))
        };
        if are_parts && !is_start || self.is_notice != other.is_notice && adds_notice() {
            Likeness::Apart
        } else if has_other_word && only_short.is_empty() && only_long.is_empty() {
            Likeness::Close
        } else if only_short.concat() == only_long.concat() {
            Likeness::Same
        } else if is_start && shared >= 3 && !has_number(&only_long) && !adds_notice() {
            Likeness::Extended
        } else if only_short.is_empty() && shared >= 3 || shared * 100 >= count(long) * 85 {
            Likeness::Close
        } else if shared * 100 >= count(short) * 60 {
            Likeness::Similar
        } else {
            Likeness::Unlike
        }
    }
}

/// The words of each title that the other lacks, slips and articles aside, and whether one of the
/// slips may as well be another word.
fn unshared<'a>(one: &'a str, other: &'a str) -> (Vec<&'a str>, Vec<&'a str>, bool) {
    let mut has_other_word = false;
    let mut only_one: Vec<_> = one.split(' ').collect();
    let mut only_other: Vec<_> = other.split(' ').collect();
    for matches in [|a: &str, b: &str| a == b, are_alike] {
        only_one.retain(|word| {
            let found = only_other
                .iter()
                .position(|candidate| matches(word, candidate));
            let twin = found.map(|index| only_other.remove(index));
            has_other_word |= twin.is_some_and(|twin| has_other_letter(word, twin));
            twin.is_none()
        });
    }
    // Beside another letter, "a" names a part.
    if only_one.is_empty() && matches!(only_other[..], ["a" | "an"]) {
        only_other.clear();
    }
    (only_one, only_other, has_other_word)
}

/// Whether one letter stands in the place of another, as in "microeconomics" and "macroeconomics"
/// or "nitrate" and "nitrite". Those that vary between spellings of one word do not count.
fn has_other_letter(one: &str, other: &str) -> bool {
    let mut different = one.chars().zip(other.chars()).filter(|(a, b)| a != b);
    let is_spelling = |(a, b)| {
        ["sz", "cs", "ck", "iy"]
            .iter()
            .any(|pair| pair.contains(a) && pair.contains(b))
    };
    one.chars().count() == other.chars().count()
        && different.next().is_some_and(|pair| !is_spelling(pair))
        && different.next().is_none()
}

/// A title in which "C++" and "C#" are other words than "C".
fn with_signs_as_letters(title: &str) -> String {
    title
        .replace("C++", "Cpp")
        .replace("c++", "cpp")
        .replace("C#", "Csharp")
        .replace("F#", "Fsharp")
}

fn as_digits(word: &str) -> &str {
    const DIGITS: [&str; 10] = ["1", "2", "3", "4", "5", "6", "7", "8", "9", "10"];
    let number = NUMERALS
        .iter()
        .find_map(|row| row.iter().position(|numeral| *numeral == word));
    number.map_or(word, |number| DIGITS[number])
}

/// A title without what databases add in square brackets: "[Review] [45 refs]", "[French]".
fn without_remarks(title: &str) -> &str {
    // The remark on an article that has an erratum can hold brackets itself, or be cut short.
    let notes = [
        "[Erratum appears",
        "[Erratum in",
        "[erratum appears",
        "[published erratum",
        "[Retraction in",
    ];
    let end = notes.iter().filter_map(|note| title.find(note)).min();
    let mut title = title[..end.unwrap_or(title.len())].trim_end_matches(['.', ' ']);
    while let Some((before, remark)) = title
        .strip_suffix(']')
        .and_then(|rest| rest.rsplit_once('['))
    {
        let remark = normalise(remark);
        let is_count = remark.ends_with(" refs");
        let tells_apart =
            |word| NOTICES.contains(&word) || as_digits(word).contains(char::is_numeric);
        if before.trim().is_empty() || !is_count && remark.split(' ').any(tells_apart) {
            break;
        }
        title = before.trim_end_matches(['.', ' ']);
    }
    title
}
