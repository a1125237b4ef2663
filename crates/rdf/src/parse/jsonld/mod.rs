//! JSON-LD.

pub(super) mod keys;
pub(super) mod nodes;
pub(super) mod outline;
mod tokens;

use std::collections::VecDeque;
use std::ops::Range;

use offprint_model::limits::NESTING;
use oxjsonld::JsonLdParser;
use oxrdf::vocab::rdf;
use oxrdf::{Quad, Term};
use rustc_hash::FxHashMap;

use self::tokens::{Token, tokens};
use super::foreign::Normaliser;
use super::{ParseError, Parser, Position, Prefixes, Sink};

/// Oxigraph's parser recurses, with more than a thread's usual stack at the limit of nesting.
const STACK: usize = 128 << 20;

pub(super) fn parse(
    parser: &Parser,
    text: &str,
    sink: &mut impl Sink,
) -> Result<Prefixes, ParseError> {
    let mut members = Members::of(text)?;
    let normaliser = Normaliser::new(parser, text);
    let (quads, prefixes) = expand(text, normaliser, |quad| members.take(quad))?;
    for (quad, position) in quads {
        sink.quad(quad.as_ref(), &position);
    }
    Ok(prefixes)
}

type Expanded = (Vec<(Quad, Position)>, Prefixes);

/// The quads of a document. One that `locate` has no position for gets that of the one before.
fn expand(
    text: &str,
    normaliser: Normaliser<'_>,
    locate: impl FnMut(&Quad) -> Option<Position> + Send,
) -> Result<Expanded, ParseError> {
    std::thread::scope(|scope| {
        let worker = std::thread::Builder::new().stack_size(STACK);
        let worker = worker.spawn_scoped(scope, || expand_here(text, normaliser, locate));
        let worker = worker.map_err(|error| ParseError::new(error.to_string(), 0..0))?;
        let failed = |_| Err(ParseError::new("this is no valid JSON-LD", 0..0));
        worker.join().unwrap_or_else(failed)
    })
}

fn expand_here(
    text: &str,
    mut normaliser: Normaliser<'_>,
    mut locate: impl FnMut(&Quad) -> Option<Position>,
) -> Result<Expanded, ParseError> {
    let skipped = super::bom_length(text);
    let reader = JsonLdParser::new()
        .lenient()
        .with_base_iri(normaliser.base());
    let reader = reader.map_err(|error| ParseError::new(error.to_string(), 0..0))?;
    let mut quads = reader
        .for_slice(&text[skipped..])
        .with_load_document_callback(|url, _| {
            Err(
                format!("it is not fetched from the network; put what {url} holds in the document")
                    .into(),
            )
        });
    let mut prefixes = Prefixes::new();
    let mut position = Position::default();
    let mut located = Vec::new();
    while let Some(quad) = quads.next() {
        let quad = quad.map_err(|error| {
            let offset = error
                .location()
                .and_then(|at| usize::try_from(at.start.offset).ok());
            let near = if position.object.is_empty() {
                text.find("\"@context\"")
            } else {
                None
            };
            let at = offset
                .map(|offset| skipped + offset)
                .or(near)
                .unwrap_or(position.object.end);
            ParseError::new(error.to_string(), at..at)
        })?;
        if prefixes.is_empty() {
            prefixes.extend(
                quads
                    .prefixes()
                    .map(|(name, iri)| (name.into(), iri.into())),
            );
            prefixes.sort();
        }
        position = locate(&quad).unwrap_or(position);
        located.push((normaliser.quad(quad, &position.object)?, position.clone()));
    }
    Ok((located, prefixes))
}

/// The places of a document's values, by the last words of their keys and of themselves.
///
/// The parser tells no positions, but it keeps the order of the document, and compaction keeps the
/// last word of an IRI. So a triple stands at the first unused value that has its words.
#[derive(Default)]
struct Members {
    places: FxHashMap<(String, String), VecDeque<Position>>,
}

/// Stands for any key, or for a value that is an object.
const ANY: &str = "\0";

impl Members {
    fn of(text: &str) -> Result<Self, ParseError> {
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

    fn take(&mut self, quad: &Quad) -> Option<Position> {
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
