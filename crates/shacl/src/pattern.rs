//! Regular expressions, as `sh:pattern` and SPARQL's `REGEX` write them.

use std::cell::Cell;
use std::sync::{Arc, Mutex, PoisonError};

use rustc_hash::FxHashMap;

use crate::ValidationError;
use crate::names::Names;

/// How many steps back a pattern may take on one value.
const MAX_BACKTRACKING: usize = 1_000_000;

/// How many compiled patterns are kept of those that the data supplies.
const MAX_FROM_DATA: usize = 256;

/// What `XPath`'s `\i` and `\c` stand for, and the Unicode blocks that it can name.
const NAME_START: &str = r"\p{L}_:";
const NAME: &str = r"\p{L}\p{Nd}\p{M}._:\x{B7}\-";
const BLOCKS: [(&str, &str); 6] = [
    ("{IsBasicLatin}", r"\x{0}-\x{7F}"),
    ("{IsLatin-1Supplement}", r"\x{80}-\x{FF}"),
    ("{IsLatinExtended-A}", r"\x{100}-\x{17F}"),
    ("{IsLatinExtended-B}", r"\x{180}-\x{24F}"),
    ("{IsGreek}", r"\x{370}-\x{3FF}"),
    ("{IsCyrillic}", r"\x{400}-\x{4FF}"),
];

thread_local! {
    /// Why a match was given up. A function that the evaluator calls has no other way to tell.
    static FAILURE: Cell<Option<ValidationError>> = const { Cell::new(None) };
}

/// A compiled regular expression.
#[derive(Debug)]
pub(crate) enum Regex {
    /// One that matches in linear time, as nearly all do.
    Linear(regex::Regex),
    /// One with back-references or look-around, and its text.
    Backtracking(Box<fancy_regex::Regex>, String),
}

impl Regex {
    pub(crate) fn backtracks(&self) -> bool {
        matches!(self, Self::Backtracking(..))
    }

    /// Whether a text matches, unless it takes too long to tell.
    pub(crate) fn is_match(&self, text: &str) -> Option<bool> {
        match self {
            Self::Linear(regex) => Some(regex.is_match(text)),
            Self::Backtracking(regex, _) => regex.is_match(text).ok(),
        }
    }

    /// Like [`is_match`](Self::is_match), but leaves an error for [`take_failure`] if it cannot tell.
    pub(crate) fn decide(&self, text: &str) -> Option<bool> {
        if let Self::Backtracking(_, pattern) = self {
            // The validation has failed already, so no more time goes into it.
            let failure = FAILURE.take();
            let answer = failure.is_none().then(|| self.is_match(text)).flatten();
            let new_failure = || ValidationError::Backtracking {
                pattern: pattern.clone(),
                value: Names::new(std::iter::empty()).term(oxrdf::LiteralRef::from(text)),
                steps: MAX_BACKTRACKING,
            };
            FAILURE.set(failure.or_else(|| answer.is_none().then(new_failure)));
            return answer;
        }
        self.is_match(text)
    }
}

/// Leaves an error for [`take_failure`], unless there is one already.
pub(crate) fn fail(message: String) {
    let failure = FAILURE.take();
    FAILURE.set(failure.or_else(|| Some(ValidationError::Evaluation(message.into()))));
}

/// The error of a match that was given up on this thread since the last call.
pub(crate) fn take_failure() -> Option<ValidationError> {
    FAILURE.take()
}

/// Compiled regular expressions, by pattern and flags.
#[derive(Debug, Default)]
pub(crate) struct Patterns(Mutex<FxHashMap<(String, String), Arc<Regex>>>);

impl Patterns {
    /// The compiled expression, or why there is none.
    pub(crate) fn get(&self, pattern: &str, flags: &str) -> Result<Arc<Regex>, String> {
        let mut known = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let key = (pattern.to_owned(), flags.to_owned());
        if let Some(regex) = known.get(&key) {
            return Ok(Arc::clone(regex));
        }
        let regex = Arc::new(compile(pattern, flags)?);
        known.insert(key, Arc::clone(&regex));
        Ok(regex)
    }

    /// Like [`get`](Self::get), for patterns of which there may be any number.
    pub(crate) fn get_from_data(&self, pattern: &str, flags: &str) -> Option<Arc<Regex>> {
        let mut known = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if known.len() > MAX_FROM_DATA {
            known.clear();
        }
        drop(known);
        self.get(pattern, flags).ok()
    }
}

fn compile(pattern: &str, flags: &str) -> Result<Regex, String> {
    if let Some(flag) = flags.chars().find(|flag| !"smixq".contains(*flag)) {
        return Err(format!("`{flag}` is not one of the flags s, m, i, x and q"));
    }
    let has = |flag| flags.contains(flag);
    let rewritten = if has('q') {
        regex::escape(pattern)
    } else {
        from_xpath(pattern, has('x'))
    };
    let linear = regex::RegexBuilder::new(&rewritten)
        .dot_matches_new_line(has('s'))
        .multi_line(has('m'))
        .case_insensitive(has('i'))
        .build();
    let error = match linear {
        Ok(regex) => return Ok(Regex::Linear(regex)),
        Err(error) => error.to_string(),
    };
    let reason = error.lines().last().unwrap_or_default();
    if !reason.contains("backreferences") && !reason.contains("look-around") {
        return Err(reason.trim_start_matches("error: ").to_owned());
    }
    let regex = fancy_regex::RegexBuilder::new(&rewritten)
        .dot_matches_new_line(has('s'))
        .multi_line(has('m'))
        .case_insensitive(has('i'))
        .backtrack_limit(MAX_BACKTRACKING)
        .build()
        .map_err(|error| error.to_string())?;
    Ok(Regex::Backtracking(Box::new(regex), pattern.to_owned()))
}

/// Rewrites what `XPath` and the `regex` crate spell differently.
fn from_xpath(pattern: &str, ignore_space: bool) -> String {
    let mut out = String::new();
    let mut classes = 0_usize;
    let mut chars = pattern.chars();
    while let Some(c) = chars.next() {
        match c {
            '\\' => {
                let escaped = chars.next();
                let block = BLOCKS
                    .iter()
                    .find(|(name, _)| chars.as_str().starts_with(name));
                let class = match (escaped, block) {
                    (Some('i' | 'I'), _) => NAME_START,
                    (Some('c' | 'C'), _) => NAME,
                    (Some('p' | 'P'), Some((name, range))) => {
                        chars.nth(name.len() - 1);
                        range
                    }
                    // These two are word boundaries there, and themselves everywhere else.
                    (Some(bracket @ ('<' | '>')), _) => {
                        out.push(bracket);
                        continue;
                    }
                    _ => {
                        out.push(c);
                        out.extend(escaped);
                        continue;
                    }
                };
                let open = if escaped.is_some_and(char::is_uppercase) {
                    "[^"
                } else {
                    "["
                };
                out.extend([open, class, "]"]);
            }
            '-' if classes > 0 && chars.as_str().starts_with('[') => {
                out.push_str("--[");
                chars.next();
                classes += 1;
            }
            '[' | '&' | '~' if classes > 0 => out.extend(['\\', c]),
            ' ' | '\t' | '\n' | '\r' if ignore_space && classes == 0 => {}
            _ => {
                classes = (classes + usize::from(c == '[')).saturating_sub(usize::from(c == ']'));
                out.push(c);
            }
        }
    }
    out
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn xpath_syntax_is_understood() {
        for (pattern, flags, good, bad) in [
            (r"^\i\c*$", "", "dc:title-2", "2nd"),
            (r"^\p{IsBasicLatin}+$", "", "plain", "naïve"),
            (r"^\P{IsBasicLatin}$", "", "é", "e"),
            ("^[a-z-[aeiou]]+$", "", "rhythm", "rhyme"),
            ("^[a&&b]$", "", "&", "c"),
            (r"^\<a\>$", "", "<a>", "a"),
            ("^a b[ ]#$", "x", "ab #", "a b #"),
            (r"^(a|b)-\1$", "", "b-b", "a-b"),
            (r"^(a)\1.$", "is", "aA\n", "ab\n"),
            (r"^([a-z-[aeiou]]) \1\i$", "x", "rr_", "aa_"),
            ("^(?!0+$)[0-9]+$", "", "010", "000"),
            ("a.c", "qi", "A.C", "abc"),
        ] {
            let regex = compile(pattern, flags).unwrap();
            let matches = [good, bad].map(|text| regex.is_match(text));
            assert_eq!(matches, [Some(true), Some(false)], "{pattern}");
        }
    }

    #[test]
    fn a_fault_is_named_in_one_line() {
        assert_eq!(compile("(a", "").unwrap_err(), "unclosed group");
        assert!(compile(r"(a)\2", "").is_err());
        assert!(compile("a", "g").unwrap_err().contains("`g`"));
    }
}
