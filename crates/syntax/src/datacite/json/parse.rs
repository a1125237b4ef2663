//! A JSON object as a tree of parts, with the place of each. `serde_json` tells no places.
//!
//! A key gives a part of its name, or one for each item of its array. `null`, `""` and `{}` give none.

use std::borrow::Cow;
use std::ops::Range;

use offprint_model::{Span, limits};
use serde::de::IgnoredAny;

use crate::faults::{Fault, Limit, MOST_NAME_BYTES, MOST_PARTS};
use crate::json;
use crate::translate::{Part, Place, Scalar};

pub(super) fn parse(text: &str) -> Result<Part<'_>, Fault> {
    serde_json::from_str::<IgnoredAny>(text).map_err(|error| json::malformed(text, &error))?;
    let mut walker = Walker {
        text,
        at: 0,
        values: 0,
    };
    let mut parts = Vec::new();
    walker.value(&(0..0), 0, &mut parts)?;
    Ok(parts.pop().unwrap_or_default())
}

/// Walks through a text that is known to be well-formed.
struct Walker<'t> {
    text: &'t str,
    at: usize,
    values: usize,
}

impl<'t> Walker<'t> {
    /// Moves to the next token, and returns its first byte.
    fn next(&mut self) -> u8 {
        let rest = self.text[self.at..].trim_start_matches([' ', '\t', '\n', '\r', ',', ':']);
        self.at = self.text.len() - rest.len();
        rest.bytes().next().unwrap_or(b'}')
    }

    fn value(
        &mut self,
        key: &Range<usize>,
        depth: usize,
        out: &mut Vec<Part<'t>>,
    ) -> Result<(), Fault> {
        let first = self.next();
        let start = self.at;
        self.values += 1;
        if depth > limits::NESTING {
            return Err(Fault::limit(start, Limit::Nesting));
        } else if self.values > MOST_PARTS {
            return Err(Fault::limit(0, Limit::Statements));
        } else if key.len() > MOST_NAME_BYTES {
            return Err(Fault::limit(key.start, Limit::Name));
        }
        let mut part = Part {
            name: &self.text[key.clone()],
            written_name: &self.text[key.clone()],
            ..Part::default()
        };
        let mut name = key.clone();
        match first {
            b'[' => {
                self.at += 1;
                while self.next() != b']' {
                    self.value(key, depth + 1, out)?;
                }
                self.at += 1;
            }
            b'{' => {
                self.at += 1;
                while self.next() != b'}' {
                    let key = self.string();
                    self.value(&key, depth + 1, &mut part.parts)?;
                }
                self.at += 1;
                name = start..start + 1;
            }
            b'"' => {
                let range = self.string();
                part.content = Scalar::new(self.unescaped(&range), Span::new(range));
            }
            _ => {
                let rest = &self.text[start..];
                let word = &rest[..rest
                    .find([',', ']', '}', ' ', '\t', '\n', '\r'])
                    .unwrap_or(rest.len())];
                self.at += word.len();
                if word != "null" {
                    part.content = Scalar::new(word, Span::new(start..self.at));
                }
            }
        }
        part.place = Place {
            element: Span::new(start..self.at),
            name: Span::new(name),
        };
        if !part.parts.is_empty() || !part.peek().is_empty() {
            out.push(part);
        }
        Ok(())
    }

    /// Moves past a string, and returns the range between its quotes.
    fn string(&mut self) -> Range<usize> {
        let bytes = self.text.as_bytes();
        let start = self.at + 1;
        let mut end = start;
        while let Some(found) = memchr::memchr2(b'"', b'\\', &bytes[end..]) {
            end += found;
            if bytes[end] == b'"' {
                break;
            }
            end += 2;
        }
        self.at = end + 1;
        start..end
    }

    /// The value of a string. One with half a surrogate pair, which is no text, keeps its escapes.
    fn unescaped(&self, range: &Range<usize>) -> Cow<'t, str> {
        let written = &self.text[range.clone()];
        if !written.contains('\\') {
            return written.into();
        }
        let quoted = &self.text[range.start - 1..=range.end];
        serde_json::from_str::<String>(quoted).map_or(written.into(), Cow::Owned)
    }
}
