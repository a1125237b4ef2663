//! Where the triples of a document stand.

use std::collections::VecDeque;
use std::ops::Range;

use offprint_model::limits::NESTING;
use oxrdf::vocab::rdf;
use oxrdf::{Quad, Term};
use rustc_hash::FxHashMap;

use super::tokens::{Token, tokens};
use crate::parse::{ParseError, Position};

/// The places of a document's values, by the last words of their keys and of themselves.
///
/// The parser tells no positions, but it keeps the order of the document, and compaction keeps the
/// last word of an IRI. So a triple stands at the first unused value that has its words.
#[derive(Default)]
pub(super) struct Members {
    places: FxHashMap<(String, String), VecDeque<Position>>,
}

/// Stands for any key, or for a value that is an object.
const ANY: &str = "\0";

impl Members {
    pub(super) fn of(text: &str) -> Result<Self, ParseError> {
        let mut members = Self::default();
        // For each open bracket, the key that its values belong to.
        let mut open: Vec<(String, Range<usize>)> = Vec::new();
        let mut key = (String::new(), 0..0);
        for (token, at) in tokens(text) {
            match token {
                Token::Object | Token::Array if open.len() == NESTING => {
                    return Err(ParseError::too_deep(at.start));
                }
                Token::Object => {
                    members.add(&key, ANY, at);
                    open.push(key.clone());
                }
                Token::Array => open.push(key.clone()),
                Token::End => key = open.pop().unwrap_or_default(),
                Token::Value(value) => members.add(&key, last_word(&value), at),
                Token::Key(name) => {
                    let outer = open.last().cloned().unwrap_or_default();
                    let inherits = outer.0 == "@context"
                        || ["@value", "@id", "@list", "@set"].contains(&name.as_str());
                    key = if inherits {
                        outer
                    } else {
                        (last_word(&name).to_owned(), at)
                    };
                }
            }
        }
        Ok(members)
    }

    fn add(&mut self, (key, key_at): &(String, Range<usize>), value: &str, at: Range<usize>) {
        if key == "@context" {
            return;
        }
        let position = Position {
            subject: key_at.clone(),
            predicate: key_at.clone(),
            object: at,
        };
        for key in [key, ANY] {
            let places = self
                .places
                .entry((key.to_owned(), value.to_owned()))
                .or_default();
            places.push_back(position.clone());
        }
    }

    pub(super) fn take(&mut self, quad: &Quad) -> Option<Position> {
        let key = if quad.predicate == rdf::TYPE {
            "@type"
        } else {
            last_word(quad.predicate.as_str())
        };
        let value = last_word(match &quad.object {
            Term::NamedNode(node) => node.as_str(),
            Term::BlankNode(node) => node.as_str(),
            Term::Literal(literal) => literal.value(),
            #[allow(unreachable_patterns, reason = "`oxrdf/rdf-12` adds a variant")]
            _ => ANY,
        });
        [(key, value), (ANY, value), (key, ANY)]
            .into_iter()
            .find_map(|(key, value)| {
                self.places
                    .get_mut(&(key.to_owned(), value.to_owned()))?
                    .pop_front()
            })
    }
}

fn last_word(text: &str) -> &str {
    text.rsplit(['/', '#', ':'])
        .find(|word| !word.is_empty())
        .unwrap_or(text)
}
