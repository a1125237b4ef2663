//! Records as Sophia's quads, and Sophia's graphs as a [`Source`].
//!
//! ```
//! use offprint::sophia::sophia_api::prelude::*;
//! use offprint::sophia::sophia_api::quad::Spog;
//! use offprint::sophia::sophia_api::term::SimpleTerm;
//! use offprint::{Checker, Inputs};
//!
//! let quads = offprint::sophia::quads(Inputs::paths(["examples/article.xml"]), Default::default());
//! let dataset: Vec<Spog<SimpleTerm<'static>>> = quads.collect_quads()?;
//! let report = offprint::check(offprint::sophia::dataset(&dataset)?, &Checker::new(), |_| {})?;
//! assert!(report.is_valid());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

use offprint_model::Record;
use offprint_rdf::Mapping;
use oxrdf::{BlankNode, GraphName, Literal, NamedNode, NamedOrBlankNode, TermRef};
pub use sophia_api;
use sophia_api::MownStr;
use sophia_api::dataset::Dataset;
use sophia_api::graph::Graph;
use sophia_api::quad::{Quad, Spog};
use sophia_api::term::{BnodeId, IriRef, LanguageTag, SimpleTerm, Term};

use crate::error::Error;
use crate::source::Source;

/// A term that RDF 1.1 does not allow where it stands, such as a variable or a triple term.
#[derive(Debug, thiserror::Error)]
#[error("RDF 1.1 does not allow this term in its place: {0}")]
pub struct UnsupportedTerm(String);

/// The quads of all records, a named graph each. The iterator is a `sophia_api` quad source.
///
/// A record that cannot be read is an [`Error::Unread`].
pub fn quads(
    source: impl Into<Source>,
    mapping: Mapping,
) -> impl Iterator<Item = Result<Spog<SimpleTerm<'static>>, Error>> {
    source
        .into()
        .records()
        .flat_map(move |record| match record {
            Ok(record) => record_quads(&record, &mapping)
                .into_iter()
                .map(Ok)
                .collect(),
            Err(error) => vec![Err(error)],
        })
}

/// The quads of one record. They are a `sophia_api` dataset.
pub fn record_quads(record: &Record, mapping: &Mapping) -> Vec<Spog<SimpleTerm<'static>>> {
    let graph = mapping.map(record);
    let name = to_sophia(graph.name().into());
    let quad = |triple: oxrdf::TripleRef<'_>| {
        let terms = [
            triple.subject.into(),
            triple.predicate.into(),
            triple.object,
        ];
        (terms.map(to_sophia), Some(name.clone()))
    };
    graph.triples().map(|(triple, _)| quad(triple)).collect()
}

/// A copy of any Sophia graph, to check, convert or load.
///
/// # Errors
///
/// If the graph fails, or holds a term that RDF 1.1 does not allow.
pub fn graph(graph: &impl Graph) -> Result<Source, Error> {
    dataset(&graph.as_dataset())
}

/// A copy of any Sophia dataset, to check, convert or load.
///
/// # Errors
///
/// If the dataset fails, or holds a term that RDF 1.1 does not allow.
pub fn dataset(dataset: &impl Dataset) -> Result<Source, Error> {
    let mut quads = Vec::new();
    for quad in dataset.quads() {
        let quad = quad.map_err(failure)?;
        let subject = node(&quad.s())?;
        let NamedOrBlankNode::NamedNode(predicate) = node(&quad.p())? else {
            return Err(unsupported(&quad.p()));
        };
        let name = quad.g().map(|name| node(&name)).transpose()?;
        let name = name.map_or(GraphName::DefaultGraph, GraphName::from);
        quads.push(oxrdf::Quad::new(subject, predicate, term(&quad.o())?, name));
    }
    Ok(quads.into())
}

/// The mapping gives only valid IRIs, labels and language tags, and no triple term.
fn to_sophia(term: TermRef<'_>) -> SimpleTerm<'static> {
    let owned = |text: &str| MownStr::from(text.to_owned());
    let iri = |iri: &str| IriRef::new_unchecked(owned(iri));
    if let TermRef::Literal(literal) = term {
        let text = owned(literal.value());
        return match literal.language() {
            Some(tag) => {
                SimpleTerm::LiteralLanguage(text, LanguageTag::new_unchecked(owned(tag)), None)
            }
            None => SimpleTerm::LiteralDatatype(text, iri(literal.datatype().as_str())),
        };
    }
    if let TermRef::NamedNode(node) = term {
        return SimpleTerm::Iri(iri(node.as_str()));
    }
    SimpleTerm::BlankNode(BnodeId::new_unchecked(owned(
        term.to_string().trim_start_matches("_:"),
    )))
}

fn node(term: &impl Term) -> Result<NamedOrBlankNode, Error> {
    if let Some(iri) = term.iri() {
        return Ok(NamedNode::new(iri.as_str()).map_err(failure)?.into());
    }
    let label = term.bnode_id().ok_or_else(|| unsupported(term))?;
    Ok(BlankNode::new(label.as_str()).map_err(failure)?.into())
}

fn term(term: &impl Term) -> Result<oxrdf::Term, Error> {
    let (Some(text), Some(datatype)) = (term.lexical_form(), term.datatype()) else {
        return Ok(node(term)?.into());
    };
    if term.base_direction().is_some() {
        return Err(unsupported(term));
    }
    let literal = match term.language_tag() {
        Some(tag) => Literal::new_language_tagged_literal(&*text, tag.as_str()).map_err(failure)?,
        None => {
            Literal::new_typed_literal(&*text, NamedNode::new(datatype.as_str()).map_err(failure)?)
        }
    };
    Ok(literal.into())
}

fn unsupported(term: &impl Term) -> Error {
    failure(UnsupportedTerm(format!("{term:?}")))
}

fn failure(error: impl std::error::Error + Send + Sync + 'static) -> Error {
    Error::Graph(Box::new(error))
}
