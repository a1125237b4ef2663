//! How a record stands in the store.
//!
//! Each record is a named graph, and the default graph holds their triples once more. Oxigraph's
//! own union of graphs would count a triple once for each record that states it.

use offprint_rdf::RecordGraph;
use oxigraph::model::{
    BlankNode, BlankNodeRef, GraphName, GraphNameRef, NamedNodeRef, NamedOrBlankNodeRef, Quad,
    TermRef, Triple, TripleRef,
};
use oxigraph::store::{StorageError, Transaction};
use xxhash_rust::xxh3::xxh3_128;

/// A choice among the two places of a record's triple.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Graphs {
    /// The record's own graph.
    pub named: bool,
    /// The merge of all records.
    pub default: bool,
}

impl Graphs {
    /// Both places.
    pub const BOTH: Self = Self {
        named: true,
        default: true,
    };
}

/// The quads of a record. `wanted` says of each predicate in which graphs its triples belong.
pub fn of(graph: &RecordGraph<'_>, wanted: impl Fn(NamedNodeRef<'_>) -> Graphs) -> Vec<Quad> {
    let mut quads = Vec::new();
    for (triple, _) in graph.triples() {
        let graphs = wanted(triple.predicate);
        if graphs.named {
            quads.push(owned(triple).in_graph(graph.name()));
        }
        if graphs.default {
            quads.push(owned(triple).in_graph(GraphName::DefaultGraph));
        }
    }
    quads
}

fn owned(triple: TripleRef<'_>) -> Triple {
    Triple {
        subject: match triple.subject {
            NamedOrBlankNodeRef::BlankNode(node) => numbered(node).into(),
            named @ NamedOrBlankNodeRef::NamedNode(_) => named.into_owned(),
        },
        predicate: triple.predicate.into_owned(),
        object: match triple.object {
            TermRef::BlankNode(node) => numbered(node).into(),
            other => other.into_owned(),
        },
    }
}

/// The store keeps a number in its keys, but a label in a table beside them. The high bits make
/// the number start with a letter when it is written, as RDF/XML needs.
pub(crate) fn numbered(node: BlankNodeRef<'_>) -> BlankNode {
    BlankNode::new_from_unique_id(xxh3_128(node.as_str().as_bytes()) | 0b11 << 126)
}

/// Removes a record's graph, and from the default graph each triple that no other record states.
///
/// # Errors
///
/// If the store cannot be read.
pub fn remove_graph(
    transaction: &mut Transaction<'_>,
    name: NamedNodeRef<'_>,
) -> Result<(), StorageError> {
    if !transaction.contains_named_graph(name)? {
        return Ok(());
    }
    let quads = transaction.quads_for_pattern(None, None, None, Some(name.into()));
    let quads = quads.collect::<Result<Vec<_>, _>>()?;
    transaction.remove_named_graph(name)?;
    for quad in &quads {
        let triple = TripleRef::from(quad.as_ref());
        let TripleRef {
            subject,
            predicate,
            object,
        } = triple;
        // Records never share a blank node.
        let shared = subject.is_named_node() && !object.is_blank_node() && {
            let mut others =
                transaction.quads_for_pattern(Some(subject), Some(predicate), Some(object), None);
            others
                .find(|q| !q.as_ref().is_ok_and(|q| q.graph_name.is_default_graph()))
                .transpose()?
                .is_some()
        };
        if !shared {
            transaction.remove(triple.in_graph(GraphNameRef::DefaultGraph));
        }
    }
    Ok(())
}
