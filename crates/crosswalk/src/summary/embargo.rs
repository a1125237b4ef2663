//! What one statement says about an embargo, however it is spelt.

use jiff::Span;
use jiff::civil::Date;
use offprint_model::Statement;

use super::values::{field, name, text};
use super::{Access, calendar_date, key, year};

/// The start of OpenAIRE's term for the end of an embargo, which stands in `dc:date`.
pub(crate) const EMBARGO_END: &str = "info:eu-repo/date/embargoEnd/";

/// An embargo, as one statement gives it.
#[derive(Clone, Copy, Debug)]
pub(super) enum Embargo<'a> {
    /// It ends on this date.
    Until(&'a str),
    /// It lasts this long.
    For(Span),
    /// It never ends.
    Forever,
    /// There is one, and its end cannot be read.
    Undated,
}

impl<'a> Embargo<'a> {
    /// The embargo in a statement that is there to state one.
    pub(super) fn stated(statement: &'a Statement) -> Option<Self> {
        let value = text(&statement.value).or(statement.value.uri())?;
        if let Some((start, end)) = value.split_at_checked(EMBARGO_END.len())
            && start.eq_ignore_ascii_case(EMBARGO_END)
        {
            return Self::read(end);
        }
        if let Some(months) = value.strip_prefix("MONTHS_WITHHELD:") {
            return Self::lasting(months, "months");
        }
        is_embargo_field(&field(statement)?).then(|| Self::read(value))?
    }

    /// The embargo in a sentence about rights, such as "Restricted until 30 June 2090".
    pub(super) fn in_prose(statement: &'a Statement) -> Option<Self> {
        const SUBJECTS: [&str; 5] = [
            "embargo",
            "restrict",
            "not available",
            "unavailable",
            "closed",
        ];
        const ENDS: [&str; 7] = [
            " until ",
            " till ",
            " ends ",
            " expires ",
            " end date",
            " lift date",
            "embargo:",
        ];
        matches!(name(statement)?, "rights" | "accessRights").then_some(())?;
        let sentence = text(&statement.value)?;
        let lower = sentence.to_ascii_lowercase();
        let is_restricted = SUBJECTS.iter().any(|subject| lower.contains(subject));
        let start = ENDS
            .iter()
            .find_map(|end| Some(lower.find(end)? + end.len()))
            .filter(|_| is_restricted)
            .or_else(|| after_opening(&lower))?;
        let rest = &sentence[start..];
        let length = rest
            .match_indices(' ')
            .nth(5)
            .map_or(rest.len(), |(at, _)| at);
        let end = &rest[..length];
        if is_forever(end) {
            Some(Self::Forever)
        } else {
            date_in(end).map(Self::Until)
        }
    }

    /// Reads the value of a field for embargoes. What cannot be read is taken to be an embargo.
    pub(super) fn read(value: &'a str) -> Option<Self> {
        if is_forever(value) {
            return Some(Self::Forever);
        }
        // A range that is open at its end has only the date of its start.
        if value.ends_with("/..") || value.ends_with('/') {
            return Some(Self::Undated);
        }
        if let Some(date) = date_in(value) {
            return Some(Self::Until(date));
        }
        if denies(value) {
            return None;
        }
        let lower = value.to_lowercase();
        let words: Vec<_> = lower.split([' ', '-', '_']).collect();
        let period = words
            .windows(2)
            .find_map(|pair| Self::lasting(pair[0], pair[1]));
        Some(
            period
                .or(value.parse().ok().map(Self::For))
                .unwrap_or(Self::Undated),
        )
    }

    fn lasting(number: &str, unit: &str) -> Option<Self> {
        const NUMBERS: [&str; 6] = ["one", "two", "three", "four", "five", "six"];
        let in_words = (1..)
            .zip(NUMBERS)
            .find(|(_, word)| *word == number)
            .map(|(n, _)| n);
        let number: i64 = number.parse().ok().or(in_words)?;
        let span = match unit.trim_end_matches(['s', '.', ',']) {
            "day" => Span::new().try_days(number),
            "week" => Span::new().try_weeks(number),
            "month" => Span::new().try_months(number),
            "year" => Span::new().try_years(number),
            _ => return None,
        };
        Some(span.map_or(Self::Forever, Self::For))
    }
}

/// Whether a field, by its name in lower-case letters, holds the end or the terms of an embargo.
fn is_embargo_field(field: &str) -> bool {
    const OTHER_FACTS: [&str; 8] = [
        "start", "begin", "reason", "note", "comment", "type", "justif", "contact",
    ];
    const ENDS: [&str; 4] = [
        "liftdate",
        "restricteduntil",
        "availablefrom",
        "dataciteavailable",
    ];
    let is_about_embargo = field.contains("embargo") || ENDS.iter().any(|end| field.ends_with(end));
    is_about_embargo && !OTHER_FACTS.iter().any(|fact| field.contains(fact))
}

/// Whether a value says that there is no embargo, and nothing else.
fn denies(value: &str) -> bool {
    #[rustfmt::skip]
    const DENIALS: [&str; 20] = [
        "", "0", "false", "n", "na", "no", "none", "not", "null", "immediate", "immediateaccess",
        "immediaterelease", "immediateopenaccess", "lifted", "expired", "kein", "keine", "nein",
        "non", "sin",
    ];
    #[rustfmt::skip]
    const DENIED: [&str; 13] = [
        "embargo", "embargoed", "period", "restriction", "restrictions", "restricted", "applicable",
        "required", "under", "sperrfrist", "days", "months", "years",
    ];
    let words: Vec<_> = value.split([' ', '_', '-']).map(key).collect();
    let rest: String = (words.iter().map(String::as_str))
        .filter(|word| !DENIED.contains(word))
        .collect();
    let is_bare_embargo = rest.is_empty() && !key(value).is_empty();
    key(value) == "noembargo"
        || Access::parse(value) == Some(Access::Open)
        || DENIALS.contains(&rest.as_str()) && !is_bare_embargo
}

/// Where the date starts in a sentence in lower case such as "open access from 2090-01-01".
fn after_opening(sentence: &str) -> Option<usize> {
    const STATES: [&str; 6] = [
        "open access",
        "open",
        "available",
        "accessible",
        "public",
        "released",
    ];
    [" from ", " after ", " as of ", " on "]
        .iter()
        .find_map(|preposition| {
            let (before, after) = sentence.split_once(preposition)?;
            let subject = STATES.iter().find_map(|state| before.strip_suffix(state))?;
            let is_negated = subject.ends_with("not ") || subject.ends_with("un");
            // "Available from Tideline Press, 2019" names a supplier.
            let is_date = after
                .split(' ')
                .take(2)
                .any(|word| word.starts_with(char::is_numeric));
            (is_date && !is_negated).then_some(sentence.len() - after.len())
        })
}

/// The end of a range that is written as one word, such as `2020-2090`.
fn end_of_range(word: &str) -> Option<&str> {
    let numbers = word.split(|c: char| !c.is_ascii_digit());
    let mut years = numbers.filter(|number| number.len() == 4 && year(number).is_some());
    let first = years.next()?;
    let last = years.next_back().filter(|last| *last > first)?;
    let after_first = word
        .split_once(first)?
        .1
        .trim_start_matches(|c: char| !c.is_ascii_digit());
    let from_last = &word[word.rfind(last)?..];
    [after_first, from_last]
        .into_iter()
        .find(|end| calendar_date(end).is_some())
        .or(Some(last))
}

/// DSpace writes "forever" as the year 10000, and people write it as 9999.
fn is_forever(value: &str) -> bool {
    const WORDS: [&str; 6] = [
        "forever",
        "indefinite",
        "permanent",
        "perpetu",
        "never",
        "furthernotice",
    ];
    let letters = key(value);
    let mut numbers = value.split(|c: char| !c.is_ascii_digit());
    WORDS.iter().any(|word| letters.contains(word))
        || numbers.any(|number| matches!(number, "9999" | "10000" | "99991231"))
}

/// The part of a text that is its latest date.
fn date_in(text: &str) -> Option<&str> {
    let text = text.trim_matches([' ', ':', '.', '/']);
    if calendar_date(text).is_some() {
        return Some(text);
    }
    if let Some((_, end)) = text
        .rsplit_once('/')
        .filter(|(start, _)| year(start).is_some())
        && (end.contains('-') || end.len() == 4)
    {
        return year(end).map(|_| end);
    }
    if let Some(end) = text.split(' ').find_map(end_of_range) {
        return Some(end);
    }
    let starts: Vec<_> = [0]
        .into_iter()
        .chain(text.match_indices(' ').map(|(at, _)| at + 1))
        .collect();
    let word = |index: usize| text[starts[index]..].split(' ').next().unwrap_or_default();
    let (_, last) = (0..starts.len())
        .filter_map(|index| Some((year(word(index))?, index)))
        .max()?;
    let end = starts[last] + word(last).len();
    let ending_in_year = |words: usize| {
        let start = starts[(last + 1).saturating_sub(words)];
        text[start..end].trim_matches(|c: char| !c.is_alphanumeric())
    };
    let certain = [3, 2]
        .map(ending_in_year)
        .into_iter()
        .find(|date| calendar_date(date).is_some());
    // The word before a bare year may be a month that we cannot read, which makes the day uncertain.
    let is_bare_year = ending_in_year(1).len() == 4;
    let follows_until = last > 0 && word(last - 1).eq_ignore_ascii_case("until");
    Some(
        certain.unwrap_or(ending_in_year(if is_bare_year && !follows_until {
            2
        } else {
            1
        })),
    )
}

/// The first day of a date. If only its year is certain, that of the next year, so that nothing is
/// called public too early.
pub(crate) fn first_day(text: &str) -> Option<Date> {
    let date = calendar_date(text).or_else(|| Some((year(text)? + 1).to_string()))?;
    format!("{date}-01-01")[.."YYYY-MM-DD".len()].parse().ok()
}
