//! A quad with its position, as bytes.

use std::borrow::Cow;
use std::ops::Range;

use oxrdf::{BlankNodeRef, GraphNameRef, LiteralRef, NamedNodeRef, QuadRef, TermRef};
use xxhash_rust::xxh3::{xxh3_128, xxh3_128_with_seed};

use super::spool::{put_numbers, take_numbers};
use crate::Position;

/// Ends each field of a quad. No UTF-8 holds it.
const END: u8 = 0xff;
/// What a field starts with, to say what it holds.
const IRI: u8 = b'<';
const BLANK: u8 = b'_';
const LITERAL: u8 = b'"';
const LANGUAGE: u8 = b'@';
const NOTHING: u8 = b'-';

/// A hash of 128 bits that stands for an IRI or a blank node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct NodeKey([u8; 16]);

impl NodeKey {
    pub(super) fn of(term: TermRef<'_>) -> Self {
        let (kind, text) = field(term);
        let hash = xxh3_128_with_seed(text.as_bytes(), kind.into());
        Self(hash.to_ne_bytes())
    }
}

pub(super) fn graph_term(name: GraphNameRef<'_>) -> Option<TermRef<'_>> {
    match name {
        GraphNameRef::NamedNode(name) => Some(name.into()),
        GraphNameRef::BlankNode(name) => Some(name.into()),
        GraphNameRef::DefaultGraph => None,
    }
}

/// The terms of a quad.
pub(super) struct Terms<'a> {
    pub(super) graph: Option<TermRef<'a>>,
    pub(super) subject: TermRef<'a>,
    pub(super) predicate: TermRef<'a>,
    pub(super) object: TermRef<'a>,
}

/// Where a quad stands in its document.
#[derive(Clone, Debug)]
pub(super) struct Place {
    /// How many quads come before it.
    pub(super) number: usize,
    pub(super) position: Position,
    /// The start of the predicate, or of the object if that is not the predicate's first.
    pub(super) start: usize,
}

impl Place {
    pub(super) fn ranges(&self) -> [Range<usize>; 3] {
        let position = self.position.clone();
        [position.subject, position.predicate, position.object]
    }

    /// Follows the text of the quad to other offsets.
    pub(super) fn move_by(&mut self, moved: impl Fn(Range<usize>) -> Range<usize>) {
        let position = &mut self.position;
        for range in [
            &mut position.subject,
            &mut position.predicate,
            &mut position.object,
        ] {
            *range = moved(range.clone());
        }
        self.start = moved(self.start..self.start).start;
    }

    fn write(&self, length_of_terms: usize, bytes: &mut Vec<u8>) {
        put_numbers(bytes, &[self.number, self.start, length_of_terms]);
        for range in self.ranges() {
            put_numbers(bytes, &[range.start, range.end]);
        }
    }
}

#[derive(Clone, Debug)]
pub(super) struct PackedQuad {
    pub(super) place: Place,
    terms: Box<[u8]>,
}

impl PackedQuad {
    /// Appends a quad to `bytes`, as [`Self::read`] takes it.
    pub(super) fn pack(quad: QuadRef<'_>, place: &Place, bytes: &mut Vec<u8>) {
        let suffix = match quad.object {
            TermRef::Literal(literal) => match literal.language() {
                Some(tag) => (LANGUAGE, tag.into()),
                None => (IRI, literal.datatype().as_str().into()),
            },
            _ => (NOTHING, "".into()),
        };
        let fields = [
            graph_term(quad.graph_name).map_or((NOTHING, "".into()), field),
            field(quad.subject.into()),
            field(quad.predicate.into()),
            field(quad.object),
            suffix,
        ];
        place.write(fields.iter().map(|(_, text)| text.len() + 2).sum(), bytes);
        for (kind, text) in fields {
            bytes.push(kind);
            bytes.extend_from_slice(text.as_bytes());
            bytes.push(END);
        }
    }

    pub(super) fn write(&self, bytes: &mut Vec<u8>) {
        self.place.write(self.terms.len(), bytes);
        bytes.extend_from_slice(&self.terms);
    }

    /// Takes the first quad off `bytes`.
    pub(super) fn read(bytes: &mut &[u8]) -> Self {
        let [number, start, length] = take_numbers(bytes);
        let [subject, predicate, object] = std::array::from_fn(|_| {
            let [start, end] = take_numbers(bytes);
            start..end
        });
        let (terms, rest) = bytes.split_at(length);
        *bytes = rest;
        let position = Position {
            subject,
            predicate,
            object,
        };
        Self {
            place: Place {
                number,
                position,
                start,
            },
            terms: terms.into(),
        }
    }

    /// A hash of the terms, which a quad has again wherever it is stated again.
    pub(super) fn fingerprint(&self) -> u128 {
        xxh3_128(&self.terms)
    }

    pub(super) fn terms(&self) -> Terms<'_> {
        let mut rest = &*self.terms;
        let [graph, subject, predicate, object, suffix] = std::array::from_fn(|_| {
            let end = memchr::memchr(END, rest).expect("each field is ended");
            let text = str::from_utf8(&rest[1..end]).expect("each field was a string");
            let kind = rest[0];
            rest = &rest[end + 1..];
            (kind, text)
        });
        let term = |(kind, text)| match (kind, suffix) {
            (IRI, _) => TermRef::from(NamedNodeRef::new_unchecked(text)),
            (BLANK, _) => BlankNodeRef::new_unchecked(text).into(),
            (_, (LANGUAGE, tag)) => {
                LiteralRef::new_language_tagged_literal_unchecked(text, tag).into()
            }
            (_, (_, datatype)) => {
                LiteralRef::new_typed_literal(text, NamedNodeRef::new_unchecked(datatype)).into()
            }
        };
        Terms {
            graph: (graph.0 != NOTHING).then(|| term(graph)),
            subject: term(subject),
            predicate: term(predicate),
            object: term(object),
        }
    }
}

fn field(term: TermRef<'_>) -> (u8, Cow<'_, str>) {
    match term {
        TermRef::NamedNode(node) => (IRI, node.as_str().into()),
        TermRef::BlankNode(node) => (BLANK, node.as_str().into()),
        TermRef::Literal(literal) => (LITERAL, literal.value().into()),
        // The parsers refuse a triple term. One that a program hands in is taken for a blank node.
        #[allow(unreachable_patterns, reason = "`oxrdf/rdf-12` adds a variant")]
        _ => (BLANK, term.to_string().into()),
    }
}
