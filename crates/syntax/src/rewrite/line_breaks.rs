//! Carries the line breaks of a value over to its fixed text.
//!
//! Reading [folds](crate::white_space) line breaks, so a fix never sees them. Its text, written as
//! it is, would put the value on one line.

use std::ops::Range;

use similar::{Algorithm, DiffOp, DiffTag, capture_diff_slices};

use crate::white_space::{self, is_space};

/// The most characters that are compared one by one, which takes quadratic time at worst.
const MOST_COMPARED: usize = 32 << 10;
/// How XML serialisers write the first half of a CRLF.
const CARRIAGE_RETURNS: [&str; 3] = ["&#13;", "&#xD;", "&#xd;"];

/// How a syntax holds the text of a value.
pub(crate) struct Notation {
    pub(crate) read: fn(&str) -> String,
    pub(crate) write: fn(&str) -> String,
}

impl Notation {
    /// Text without escapes, as in a cell.
    pub(crate) const PLAIN: Self = Self {
        read: white_space::fold,
        write: str::to_owned,
    };

    /// `new` as it is to be written in place of `written`, with each line break at which the fix
    /// has left white space. `None` if the texts are too long to compare.
    pub(crate) fn rewrap(&self, written: &str, new: &str) -> Option<String> {
        let breaks = breaks(written);
        if breaks.is_empty() {
            return Some((self.write)(new));
        }
        let (old, places) = self.on_one_line(written, &breaks);
        // A line break in a URL is read as nothing.
        let is_url = words(&(self.read)(written)).count() < words(&old).count();
        let (old, _) = letters(&old);
        let (letters, ranges) = letters(new);
        let alignment = Alignment::of(&old, &letters)?;

        let mut text = String::new();
        let mut done = 0;
        for (place, range) in places.into_iter().zip(breaks) {
            let line_break = &written[range];
            let between = alignment.between(place);
            let gap = if is_url {
                ranges[between].last().map(|next| next.start..next.start)
            } else {
                let meaning = (self.read)(&format!("a{line_break}a"));
                let mut gaps = ranges[between].iter().cloned();
                gaps.find(|gap| gap.start > done && new[gap.clone()] == *meaning.trim_matches('a'))
            };
            if let Some(gap) = gap.filter(|gap| gap.start > done && gap.end < new.len()) {
                text.push_str(&(self.write)(&new[done..gap.start]));
                text.push_str(line_break);
                done = gap.end;
            }
        }
        Some(text + &(self.write)(&new[done..]))
    }

    /// What is written, with one space between its words, and the index of the character that
    /// stands for each line break.
    fn on_one_line(&self, written: &str, breaks: &[Range<usize>]) -> (String, Vec<usize>) {
        let line = |text: &str| words(&(self.read)(text)).collect::<Vec<_>>().join(" ");
        let mut text = String::new();
        let mut places = Vec::new();
        let mut length = 0;
        let mut start = 0;
        for range in breaks {
            let line = line(&written[start..range.start]);
            if !line.is_empty() {
                length += line.chars().count() + 1;
                text.extend([&line, " "]);
            }
            places.push(length.saturating_sub(1));
            start = range.end;
        }
        (text + &line(&written[start..]), places)
    }
}

/// Which letters of the new text have come of which of the old.
enum Alignment {
    /// The new text is a part of the old.
    Part(Range<usize>),
    /// The two have as many words. These are the indexes of their spaces.
    Words(Vec<usize>, Vec<usize>),
    Diff(Vec<DiffOp>, usize),
}

impl Alignment {
    fn of(old: &[char], new: &[char]) -> Option<Self> {
        let spaces =
            |text: &[char]| -> Vec<_> { (0..text.len()).filter(|at| text[*at] == ' ').collect() };
        let (old_spaces, new_spaces) = (spaces(old), spaces(new));
        if !old_spaces.is_empty() && old_spaces.len() == new_spaces.len() {
            return Some(Self::Words(old_spaces, new_spaces));
        }
        if old.len().max(new.len()) > MOST_COMPARED {
            return None;
        }
        let start = (0..=old.len()).find(|start| old[*start..].starts_with(new));
        Some(match start {
            Some(start) => Self::Part(start..start + new.len()),
            None => Self::Diff(capture_diff_slices(Algorithm::Myers, old, new), new.len()),
        })
    }

    /// The letters of the new text among which a space of the old one has ended up.
    fn between(&self, space: usize) -> Range<usize> {
        let only = |at: usize| at..at + 1;
        let found = match self {
            Self::Part(part) => part.contains(&space).then(|| only(space - part.start)),
            Self::Words(old, new) => old.binary_search(&space).ok().map(|at| only(new[at])),
            Self::Diff(steps, length) => {
                let step = steps.iter().find(|step| step.old_range().contains(&space));
                step.map(|step| match step.as_tag_tuple() {
                    (DiffTag::Equal, old, new) => only(new.start + space - old.start),
                    // Of two spaces that a fix makes one, the diff may keep either.
                    (_, _, new) => new.start.saturating_sub(1)..(new.end + 1).min(*length),
                })
            }
        };
        found.unwrap_or_default()
    }
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(is_space).filter(|word| !word.is_empty())
}

/// The characters of a text in lower case, with one space for each run of white space, and where
/// each stands.
fn letters(text: &str) -> (Vec<char>, Vec<Range<usize>>) {
    let mut letters = Vec::new();
    let mut ranges: Vec<Range<usize>> = Vec::new();
    for (at, character) in text.char_indices() {
        let end = at + character.len_utf8();
        let letter = match character {
            _ if is_space(character) => ' ',
            _ => character.to_lowercase().next().unwrap_or(character),
        };
        match ranges.last_mut() {
            Some(run) if letter == ' ' && letters.last() == Some(&' ') => run.end = end,
            _ => {
                letters.push(letter);
                ranges.push(at..end);
            }
        }
    }
    (letters, ranges)
}

/// Each run of white space that holds a line break.
fn breaks(written: &str) -> Vec<Range<usize>> {
    let mut breaks: Vec<Range<usize>> = Vec::new();
    let mut done = 0;
    while let Some(found) = written[done..].find(['\n', '\r']) {
        let before = &written[done..done + found];
        let before = CARRIAGE_RETURNS
            .iter()
            .find_map(|reference| before.strip_suffix(reference))
            .unwrap_or(before);
        let start = done + before.trim_end_matches(is_space).len();
        done = written.len() - written[done + found..].trim_start_matches(is_space).len();
        match breaks.last_mut() {
            Some(last) if last.end == start => last.end = done,
            _ => breaks.push(start..done),
        }
    }
    breaks
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_break_stays_between_the_words_that_it_stood_between() {
        for (written, new, right) in [
            ("a &amp;\n  amp b", "a & amp b", "a &\n  amp b"),
            (
                "eels\r\nsalmon  farms",
                "eels salmon farms",
                "eels\r\nsalmon farms",
            ),
            ("a <br>\nb <i>c</i>\n \nd", "a b c\n\nd", "a\nb c\n \nd"),
            ("a\n<p class=x> b", "a b", "a\nb"),
            ("Abstract: a\nb", "a b", "a\nb"),
            ("A; B\nC; D", "A||B C||D", "A||B\nC||D"),
            ("ÉTÉ\nHIVER", "Été hiver", "Été\nhiver"),
            (
                "http://a.example/?b&amp;\ncd",
                "http://a.example/?b&cd",
                "http://a.example/?b&\ncd",
            ),
        ] {
            assert_eq!(Notation::PLAIN.rewrap(written, new).unwrap(), right);
        }
    }

    #[test]
    fn a_line_break_that_the_fix_is_about_goes() {
        for (written, new) in [
            ("a\n\nb", "a b"),
            ("A;\nB", "A||B"),
            ("Abstract:\nb c", "b c"),
        ] {
            assert_eq!(Notation::PLAIN.rewrap(written, new).unwrap(), new);
        }
    }
}
