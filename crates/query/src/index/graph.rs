//! A record's graph, made ready for the index. Any thread can do this.

use std::ops::Range;

use offprint_model::{Record, Statement};
use offprint_rdf::{Mapping, Origin};
use oxigraph::model::{NamedNodeRef, NamedOrBlankNodeRef, TermRef, TripleRef};
use rustc_hash::FxHashMap;

use super::row::{PRIVATE, Row, WITHDRAWN};
use super::term;
use crate::quads::numbered;

/// A named graph that replaces the one with its name.
#[derive(Debug, Default)]
pub struct EncodedGraph {
    pub(super) bytes: Vec<u8>,
    /// The name is the first.
    pub(super) terms: Vec<EncodedTerm>,
    /// The indexes of three terms, and the flags.
    pub(super) triples: Vec<([usize; 3], u8)>,
}

#[derive(Debug)]
pub(super) struct EncodedTerm {
    pub(super) bytes: Range<usize>,
    pub(super) key: Row,
    /// Whether it is a blank node, which no other graph has.
    pub(super) is_local: bool,
    pub(super) minted_key: Option<Row>,
}

impl EncodedGraph {
    /// The graph of a record in the default mapping.
    pub fn of_record(
        record: &Record,
        is_withdrawn: bool,
        is_private: impl Fn(&Statement) -> bool,
    ) -> Self {
        let graph = Mapping::new().map(record);
        let mut encoder = Encoder::new(graph.name());
        for (description, minted) in Mapping::minted_names(record).enumerate() {
            if let NamedOrBlankNodeRef::BlankNode(node) = graph.node(description) {
                encoder.term(node.into(), &minted);
            }
        }
        let statement = |origin: Origin| {
            record
                .set
                .descriptions
                .get(origin.description)?
                .statements
                .get(origin.statement?)
        };
        for (triple, origin) in graph.triples() {
            let private = if statement(origin).is_some_and(&is_private) {
                PRIVATE
            } else {
                0
            };
            encoder.triple(triple, private | if is_withdrawn { WITHDRAWN } else { 0 });
        }
        encoder.finish()
    }

    /// A graph of these triples. Without any, it removes the graph with this name.
    ///
    /// A blank node belongs to this graph alone, and gets the label that it has in
    /// [`quads::of`](crate::quads::of).
    pub fn of_triples<'a>(
        name: NamedNodeRef<'a>,
        triples: impl IntoIterator<Item = TripleRef<'a>>,
    ) -> Self {
        let mut encoder = Encoder::new(name);
        for triple in triples {
            encoder.triple(triple, 0);
        }
        encoder.finish()
    }
}

struct Encoder<'a> {
    graph: EncodedGraph,
    by_term: FxHashMap<TermRef<'a>, usize>,
    /// Two terms can be one value, as `01` and `1` are.
    by_key: FxHashMap<Row, usize>,
}

impl<'a> Encoder<'a> {
    fn new(name: NamedNodeRef<'a>) -> Self {
        let mut encoder = Self {
            graph: EncodedGraph {
                bytes: Vec::with_capacity(4096),
                ..EncodedGraph::default()
            },
            by_term: FxHashMap::with_capacity_and_hasher(100, rustc_hash::FxBuildHasher),
            by_key: FxHashMap::default(),
        };
        encoder.term(name.into(), "");
        encoder
    }

    fn triple(&mut self, triple: TripleRef<'a>, flags: u8) {
        let terms = [
            triple.subject.into(),
            triple.predicate.into(),
            triple.object,
        ];
        if let [Some(subject), Some(predicate), Some(object)] =
            terms.map(|term| self.term(term, ""))
        {
            self.graph
                .triples
                .push(([subject, predicate, object], flags));
        }
    }

    /// The index of a term. `minted` is what a blank node is called under a base, if anything.
    fn term(&mut self, term: TermRef<'a>, minted: &str) -> Option<usize> {
        if let Some(index) = self.by_term.get(&term) {
            return Some(*index);
        }
        let EncodedGraph { bytes, terms, .. } = &mut self.graph;
        let start = bytes.len();
        if let TermRef::BlankNode(node) = term {
            term::encode(numbered(node).as_ref().into(), bytes);
        } else if !term::encode(term, bytes) {
            return None;
        }
        let key = term::key(&bytes[start..]);
        bytes.extend_from_slice(minted.as_bytes());
        let mut index = terms.len();
        if term.is_literal() {
            index = *self.by_key.entry(key).or_insert(index);
        }
        if index == terms.len() {
            terms.push(EncodedTerm {
                bytes: start..bytes.len(),
                key,
                is_local: term.is_blank_node(),
                minted_key: (!minted.is_empty()).then(|| term::minted_key(minted)),
            });
        }
        self.by_term.insert(term, index);
        Some(index)
    }

    /// Of a triple that is both public and private, the public one stays.
    fn finish(mut self) -> EncodedGraph {
        self.graph.triples.sort_unstable();
        self.graph.triples.dedup_by_key(|(terms, _)| *terms);
        self.graph
    }
}
