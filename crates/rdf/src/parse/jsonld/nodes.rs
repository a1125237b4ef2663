//! Parsing some of the nodes of a document, without the others.

use std::ops::Range;

use oxrdf::Quad;
use serde_json::Value;

use super::{Members, expand, keys};
use crate::parse::foreign::Normaliser;
use crate::parse::{Parser, Position, Sink, bom_length, shifted};

/// The property of a node that is put after each of the document's, to see where its quads end.
const END_OF_NODE: &str = "urn:offprint:end-of-node";

/// A parser of the nodes that stand between the head and the tail of a document.
pub(crate) struct Nodes<'a> {
    parser: &'a Parser,
    head: &'a str,
    tail: &'a str,
}

impl<'a> Nodes<'a> {
    /// `None` if the document says more than its context and its nodes.
    pub(crate) fn between(parser: &'a Parser, head: &'a str, tail: &'a str) -> Option<Self> {
        let head = &head[bom_length(head)..];
        let is_plain = match serde_json::from_str(&format!("{head}{tail}")).ok()? {
            Value::Object(members) => members.iter().all(|(key, value)| {
                key == "@context" || key == "@graph" && value.as_array().is_some_and(Vec::is_empty)
            }),
            _ => true,
        };
        is_plain.then_some(Self { parser, head, tail })
    }

    /// Parses nodes, given their ranges in the document and the text from the first to the last.
    /// Returns false at any fault.
    pub(crate) fn parse(&self, text: &str, ranges: &[Range<usize>], sink: &mut impl Sink) -> bool {
        let offset = ranges.first().map_or(0, |first| first.start);
        let nodes = ranges.iter().map(|range| {
            let node = text[range.start - offset..range.end - offset]
                .trim_start_matches([' ', '\t', '\r', '\n']);
            (range.end - node.len(), node)
        });
        let marked: Vec<_> = nodes
            .clone()
            .map(|(_, node)| format!("{node},{{\"{END_OF_NODE}\":0}}"))
            .collect();
        let document = format!("{}{}{}", self.head, marked.join(","), self.tail);

        let locator = || {
            let mut places = nodes.clone().map(|(start, node)| Places::of(start, node));
            let mut current = places.next();
            Ok(move |quad: &Quad| {
                if quad.predicate == END_OF_NODE {
                    current = places.next();
                    return None;
                }
                current.as_mut().map(|places| places.take(quad))
            })
        };
        let Ok(mut expansion) = expand(self.parser, &document, locator) else {
            return false;
        };
        for mut remark in keys::false_keywords(text) {
            remark.range = shifted(&remark.range, offset);
            sink.remark(remark);
        }
        let is_end = |(quad, _): &mut (Quad, Position)| quad.predicate == END_OF_NODE;
        let ends = expansion.quads.extract_if(.., is_end).count();
        let normaliser = Normaliser::keeping_labels(self.parser);
        ends == ranges.len() && expansion.deliver(normaliser, sink).is_ok()
    }
}

/// The places of the values of one node.
struct Places {
    start: usize,
    members: Members,
    last: Position,
}

impl Places {
    fn of(start: usize, node: &str) -> Self {
        Self {
            start,
            // It fails only for a depth that the outline has ruled out.
            members: Members::of(node).unwrap_or_default(),
            last: Position::default(),
        }
    }

    fn take(&mut self, quad: &Quad) -> Position {
        if let Some(position) = self.members.take(quad) {
            self.last = position;
        }
        self.last.shifted(self.start)
    }
}
