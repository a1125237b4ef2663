//! Terms in a query that their vocabulary lacks, and that would match nothing without an error.

use std::collections::BTreeSet;
use std::fmt;

use offprint_shacl::algebra::{Node, Walk, ends};
use offprint_vocab::{Scheme, access, compact, dc, dcterms, entity, eprint, foaf, genre, status};
use oxigraph::model::{GraphNameRef, NamedNode, NamedNodeRef};
use spargebra::algebra::{Expression, GraphPattern, PropertyPathExpression as Path};
use spargebra::term::{GroundTerm, NamedNodePattern, TermPattern};

use crate::{QuadSource, Query};

/// The namespaces of which all properties are known.
const PROPERTY_NAMESPACES: [&str; 4] = [dc::NS, dcterms::NS, eprint::NS, foaf::NS];
/// The namespaces of which all values are known.
const VALUE_NAMESPACES: [(&str, Scheme); 4] = [
    (entity::NS, Scheme::EntityType),
    (genre::NS, Scheme::Genre),
    (status::NS, Scheme::Status),
    (access::NS, Scheme::AccessRights),
];

/// A term in a query that its vocabulary does not have.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Hint {
    /// The term as the query has it.
    pub term: NamedNode,
    /// The known term with the most similar name, if one is similar.
    pub nearest: Option<NamedNode>,
}

impl fmt::Display for Hint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{} is not in its vocabulary, and no record uses it",
            compact(self.term.as_str())
        )?;
        match &self.nearest {
            Some(nearest) => write!(f, "; did you mean {}?", compact(nearest.as_str())),
            None => Ok(()),
        }
    }
}

impl Query {
    /// The terms that are probably misspelt: their vocabulary lacks them, and so does the source.
    ///
    /// This knows the properties of Dublin Core, FOAF and SWAP, and SWAP's types, statuses and
    /// access rights.
    pub fn hints(&self, source: &impl QuadSource) -> Vec<Hint> {
        let is_used = |term: &NamedNode| {
            [Some(GraphNameRef::DefaultGraph), None]
                .into_iter()
                .any(|graph| {
                    source.estimate(None, Some(term.as_ref()), None, graph) > 0
                        || source.estimate(None, None, Some(term.into()), graph) > 0
                })
        };
        let properties = self.terms.properties.iter().filter_map(property_hint);
        let values = self.terms.values.iter().filter_map(value_hint);
        properties
            .chain(values)
            .filter(|hint| !is_used(&hint.term))
            .collect()
    }

    /// Whether it asks only about the expressions of SWAP works, and the source has none.
    pub fn misses_works(&self, source: &impl QuadSource) -> bool {
        let names =
            |property: NamedNodeRef<'_>| self.terms.properties.contains(&property.into_owned());
        let is_for_flat_too = names(dcterms::TITLE) || names(dcterms::CREATOR);
        let has_links =
            |graph| source.estimate(None, Some(eprint::IS_EXPRESSED_AS), None, graph) > 0;
        names(eprint::IS_EXPRESSED_AS)
            && !is_for_flat_too
            && !has_links(Some(GraphNameRef::DefaultGraph))
            && !has_links(None)
    }
}

fn property_hint(term: &NamedNode) -> Option<Hint> {
    let namespace = PROPERTY_NAMESPACES
        .into_iter()
        .find(|namespace| term.as_str().starts_with(namespace))?;
    let known = offprint_vocab::properties().iter().map(String::as_str);
    hint(term, namespace, &known.collect::<Vec<_>>())
}

fn value_hint(term: &NamedNode) -> Option<Hint> {
    let (namespace, _) = VALUE_NAMESPACES
        .into_iter()
        .find(|(namespace, _)| term.as_str().starts_with(namespace))?;
    let concepts = VALUE_NAMESPACES
        .iter()
        .flat_map(|(_, scheme)| scheme.concepts());
    let known: Vec<_> = concepts.map(|concept| concept.uri.as_str()).collect();
    hint(term, namespace, &known)
}

fn hint(term: &NamedNode, namespace: &str, known: &[&str]) -> Option<Hint> {
    let name = term.as_str()[namespace.len()..].to_lowercase();
    if name.is_empty() || known.contains(&term.as_str()) {
        return None;
    }
    // Of two that are as near, the one in the same namespace wins.
    let ranked = known.iter().map(|iri| {
        let other = iri.rsplit('/').next().unwrap_or_default().to_lowercase();
        (
            strsim::osa_distance(&name, &other),
            !iri.starts_with(namespace),
            *iri,
        )
    });
    let nearest = ranked
        .min()
        .filter(|(distance, ..)| *distance <= name.len() / 3);
    Some(Hint {
        term: term.clone(),
        nearest: nearest.map(|(.., iri)| NamedNode::new_unchecked(iri)),
    })
}

/// The IRIs that a query names, each once.
#[derive(Clone, Debug, Default)]
pub(crate) struct Terms {
    properties: BTreeSet<NamedNode>,
    values: BTreeSet<NamedNode>,
}

impl Terms {
    pub(crate) fn of(pattern: &mut GraphPattern) -> Self {
        let mut terms = Self::default();
        pattern.walk(&mut |node| match node {
            Node::Pattern(pattern) => terms.add_pattern(pattern),
            Node::Expression(Expression::NamedNode(iri)) => {
                terms.values.insert(iri.clone());
            }
            Node::Expression(_) => {}
        });
        terms
    }

    fn add_pattern(&mut self, pattern: &mut GraphPattern) {
        for end in ends(pattern) {
            if let TermPattern::NamedNode(iri) = end {
                self.values.insert(iri.clone());
            }
        }
        match pattern {
            GraphPattern::Bgp { patterns } => {
                for triple in patterns {
                    if let NamedNodePattern::NamedNode(iri) = &triple.predicate {
                        self.properties.insert(iri.clone());
                    }
                }
            }
            GraphPattern::Path { path, .. } => self.add_path(path),
            GraphPattern::Values { bindings, .. } => {
                for term in bindings.iter().flatten().flatten() {
                    if let GroundTerm::NamedNode(iri) = term {
                        self.values.insert(iri.clone());
                    }
                }
            }
            _ => {}
        }
    }

    fn add_path(&mut self, path: &Path) {
        match path {
            Path::NamedNode(iri) => {
                self.properties.insert(iri.clone());
            }
            Path::NegatedPropertySet(iris) => self.properties.extend(iris.iter().cloned()),
            Path::Reverse(path)
            | Path::ZeroOrMore(path)
            | Path::OneOrMore(path)
            | Path::ZeroOrOne(path) => self.add_path(path),
            Path::Sequence(first, second) | Path::Alternative(first, second) => {
                self.add_path(first);
                self.add_path(second);
            }
        }
    }
}
