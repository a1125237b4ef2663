//! Brings the quads of Oxigraph's parsers into line with those of the Turtle family.

use std::ops::Range;

use oxiri::Iri;
use oxrdf::vocab::rdf;
use oxrdf::{BlankNode, GraphName, NamedNode, NamedOrBlankNode, Quad, Term};
use rustc_hash::FxHashMap;

use super::{ParseError, Parser};
use crate::iri::{RELATIVE, to_iri};

/// The base of a document that has none. Without one, JSON-LD drops relative IRIs in silence.
const NO_BASE: &str = "offprint-relative://base/";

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

    pub(super) fn base(&self) -> &'a str {
        self.parser.base.as_ref().map_or(NO_BASE, Iri::as_str)
    }

    /// The quad that stands at `at`, unless it holds a term that RDF 1.1 does not have.
    pub(super) fn quad(&mut self, quad: Quad, at: &Range<usize>) -> Result<Quad, ParseError> {
        let subject: NamedOrBlankNode = match quad.subject {
            NamedOrBlankNode::NamedNode(node) => iri(node).into(),
            NamedOrBlankNode::BlankNode(node) => self.blank_node(&node).into(),
        };
        let object = match quad.object {
            Term::NamedNode(node) => iri(node).into(),
            Term::BlankNode(node) => self.blank_node(&node).into(),
            Term::Literal(literal)
                if literal.language().is_some() && literal.datatype() != rdf::LANG_STRING =>
            {
                return Err(ParseError::rdf_12(
                    "a string with a base direction",
                    at.clone(),
                ));
            }
            Term::Literal(literal) => literal_with_valid_parts(literal).into(),
            #[allow(unreachable_patterns, reason = "`oxrdf/rdf-12` adds a variant")]
            _ => return Err(ParseError::rdf_12("a triple term", at.clone())),
        };
        let graph_name = match quad.graph_name {
            GraphName::NamedNode(node) => iri(node).into(),
            GraphName::BlankNode(node) => self.blank_node(&node).into(),
            GraphName::DefaultGraph => GraphName::DefaultGraph,
        };
        Ok(Quad {
            subject,
            predicate: iri(quad.predicate),
            object,
            graph_name,
        })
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

fn iri(node: NamedNode) -> NamedNode {
    let iri = match node.as_str().strip_prefix(NO_BASE) {
        Some(reference) => format!("{RELATIVE}{reference}"),
        None => node.into_string(),
    };
    NamedNode::new_unchecked(to_iri(&iri))
}

fn literal_with_valid_parts(literal: oxrdf::Literal) -> oxrdf::Literal {
    match literal.language() {
        Some("") => oxrdf::Literal::new_simple_literal(literal.value()),
        Some(tag) => {
            let tag = crate::iri::to_language_tag(tag);
            oxrdf::Literal::new_language_tagged_literal_unchecked(literal.value(), tag)
        }
        None => {
            let datatype = iri(literal.datatype().into_owned());
            oxrdf::Literal::new_typed_literal(literal.destruct().0, datatype)
        }
    }
}
