//! Brings the quads of Oxigraph's parsers into line with those of the Turtle family.

use std::ops::Range;

use oxrdf::vocab::rdf;
use oxrdf::{BlankNode, GraphName, Literal, NamedNode, NamedOrBlankNode, Quad, Term};
use rustc_hash::FxHashMap;

use super::{ParseError, Parser, Position, Sink, base};
use crate::iri::{to_iri, to_language_tag};

pub(super) struct Normaliser<'a> {
    parser: &'a Parser,
    /// What numbered blank nodes start with, unless they keep their labels.
    anonymous_stem: Option<String>,
    anonymous_nodes: FxHashMap<String, usize>,
}

impl<'a> Normaliser<'a> {
    pub(super) fn new(parser: &'a Parser, text: &str) -> Self {
        Self {
            anonymous_stem: Some(super::anonymous_stem(parser, text)),
            ..Self::keeping_labels(parser)
        }
    }

    /// For a part of a document, whose blank nodes are only ever told apart and never written.
    pub(super) fn keeping_labels(parser: &'a Parser) -> Self {
        Self {
            parser,
            anonymous_stem: None,
            anonymous_nodes: FxHashMap::default(),
        }
    }

    /// Gives a quad to the sink, unless it holds a term that RDF 1.1 does not have.
    pub(super) fn deliver(
        &mut self,
        quad: Quad,
        position: &Position,
        sink: &mut impl Sink,
    ) -> Result<(), ParseError> {
        let at = &position.object;
        let subject: NamedOrBlankNode = match quad.subject {
            NamedOrBlankNode::NamedNode(node) => iri(node, &position.subject, sink).into(),
            NamedOrBlankNode::BlankNode(node) => self.blank_node(&node).into(),
        };
        let object = match quad.object {
            Term::NamedNode(node) => iri(node, at, sink).into(),
            Term::BlankNode(node) => self.blank_node(&node).into(),
            Term::Literal(value) => literal(value, at, sink)?.into(),
            #[allow(unreachable_patterns, reason = "`oxrdf/rdf-12` adds a variant")]
            _ => return Err(ParseError::rdf_12("a triple term", at.clone())),
        };
        let graph_name = match quad.graph_name {
            GraphName::NamedNode(node) => iri(node, &position.subject, sink).into(),
            GraphName::BlankNode(node) => self.blank_node(&node).into(),
            GraphName::DefaultGraph => GraphName::DefaultGraph,
        };
        let quad = Quad {
            subject,
            predicate: iri(quad.predicate, &position.predicate, sink),
            object,
            graph_name,
        };
        sink.quad(quad.as_ref(), position);
        Ok(())
    }

    /// Numbers the labels that the parser drew at random, and those that Turtle cannot write.
    fn blank_node(&mut self, node: &BlankNode) -> BlankNode {
        let Some(stem) = &self.anonymous_stem else {
            return node.clone();
        };
        let label = node.as_str();
        let random = label.len() > 20 && label.bytes().all(|byte| byte.is_ascii_hexdigit());
        if !random && !label.contains(':') && BlankNode::new(label).is_ok() {
            return BlankNode::new_unchecked(format!("{}{label}", self.parser.blank_prefix));
        }
        let next = self.anonymous_nodes.len() + 1;
        let number = self.anonymous_nodes.entry(label.to_owned()).or_insert(next);
        BlankNode::new_unchecked(format!("{stem}{number}"))
    }
}

/// A well-formed IRI, since these syntaxes let through what no other could write.
fn iri(node: NamedNode, at: &Range<usize>, sink: &mut impl Sink) -> NamedNode {
    let iri = base::without_stand_in(node.into_string());
    let Some(remark) = ParseError::of_iri(&iri, at) else {
        return NamedNode::new_unchecked(iri);
    };
    sink.remark(remark);
    NamedNode::new_unchecked(to_iri(&iri))
}

fn literal(value: Literal, at: &Range<usize>, sink: &mut impl Sink) -> Result<Literal, ParseError> {
    Ok(match value.language() {
        Some(_) if value.datatype() != rdf::LANG_STRING => {
            return Err(ParseError::rdf_12(
                "a string with a base direction",
                at.clone(),
            ));
        }
        Some("") => Literal::new_simple_literal(value.value()),
        Some(tag) => {
            Literal::new_language_tagged_literal_unchecked(value.value(), to_language_tag(tag))
        }
        None => {
            let datatype = iri(value.datatype().into_owned(), at, sink);
            Literal::new_typed_literal(value.destruct().0, datatype)
        }
    })
}
