//! Regular expressions, as `sh:pattern` and SPARQL's `REGEX` write them.

use std::sync::{Arc, Mutex, PoisonError};

use regex::{Regex, RegexBuilder};
use rustc_hash::FxHashMap;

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
}

fn compile(pattern: &str, flags: &str) -> Result<Regex, String> {
    if let Some(flag) = flags.chars().find(|flag| !"smixq".contains(*flag)) {
        return Err(format!("`{flag}` is not one of the flags s, m, i, x and q"));
    }
    let has = |flag| flags.contains(flag);
    let pattern = if has('q') {
        regex::escape(pattern)
    } else {
        from_xpath(pattern, has('x'))
    };
    let mut builder = RegexBuilder::new(&pattern);
    builder
        .dot_matches_new_line(has('s'))
        .multi_line(has('m'))
        .case_insensitive(has('i'));
    builder.build().map_err(|error| {
        let text = error.to_string();
        text.lines()
            .last()
            .unwrap_or_default()
            .trim_start_matches("error: ")
            .to_owned()
    })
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
            ("a.c", "qi", "A.C", "abc"),
        ] {
            let regex = compile(pattern, flags).unwrap();
            assert!(regex.is_match(good) && !regex.is_match(bad), "{pattern}");
        }
    }

    #[test]
    fn a_fault_is_named_in_one_line() {
        assert_eq!(compile("(a", "").unwrap_err(), "unclosed group");
        assert!(compile("a", "g").unwrap_err().contains("`g`"));
    }
}
