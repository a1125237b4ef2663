//! The keys that mean nothing, because no context defines them.

use std::ops::Range;

use super::tokens::{Token, tokens};
use crate::iri::has_scheme;
use crate::parse::{Kind, ParseError};

/// The keywords that can be a key outside a context.
const KEYWORDS: [&str; 14] = [
    "@context",
    "@direction",
    "@graph",
    "@id",
    "@included",
    "@index",
    "@language",
    "@list",
    "@nest",
    "@none",
    "@reverse",
    "@set",
    "@type",
    "@value",
];

/// The warning about a key, given what the context makes of it.
pub(super) fn undefined(key: &str, at: Range<usize>) -> ParseError {
    let message = if has_scheme(key) {
        format!("a key stands for <{key}>, which is no well-formed IRI, so its values are left out")
    } else {
        format!("the context does not define `{key}`, so its values are left out")
    };
    ParseError::new(message, at).of_kind(Kind::UndefinedKey)
}

/// The keys that only look like keywords, such as `@ID`. The parser passes over them in silence.
pub(super) fn false_keywords(text: &str) -> Vec<ParseError> {
    let mut found = Vec::new();
    // For each open bracket, whether its keys are those of a context or of a literal.
    let mut open = Vec::new();
    let mut is_opaque = false;
    for (token, at) in tokens(text) {
        match token {
            Token::Object | Token::Array => open.push(is_opaque),
            Token::End => is_opaque = open.pop().unwrap_or_default(),
            Token::Key(_) if open.last() == Some(&true) => {}
            Token::Key(key) => {
                is_opaque = key == "@context" || key == "@value";
                let looks_like_keyword = key
                    .strip_prefix('@')
                    .is_some_and(|word| word.bytes().all(|byte| byte.is_ascii_alphabetic()));
                if looks_like_keyword && !KEYWORDS.contains(&key.as_str()) {
                    found.push(undefined(&key, at));
                }
            }
            Token::Value(_) => {}
        }
    }
    found
}
