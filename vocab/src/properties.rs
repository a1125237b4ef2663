//! Which properties exist.

use std::sync::LazyLock;

use oxrdf::vocab::rdf;
use oxrdf::{NamedOrBlankNode, Triple};

use crate::documents::{DCMI, Document, EPRINT, FOAF, RELATORS};

/// The names of the fifteen Dublin Core elements.
pub const ELEMENTS: [&str; 15] = [
    "contributor",
    "coverage",
    "creator",
    "date",
    "description",
    "format",
    "identifier",
    "language",
    "publisher",
    "relation",
    "rights",
    "source",
    "subject",
    "title",
    "type",
];

/// The IRI of every property of dc, dcterms, eprint and foaf, and of the relators that we use.
pub fn properties() -> &'static [String] {
    static PROPERTIES: LazyLock<Vec<String>> = LazyLock::new(|| {
        let triples = [DCMI, EPRINT, FOAF, RELATORS]
            .into_iter()
            .flat_map(Document::triples);
        let declared = |triple: Triple| match triple.subject {
            NamedOrBlankNode::NamedNode(term) if triple.object == rdf::PROPERTY.into() => {
                Some(term.into_string())
            }
            _ => None,
        };
        triples.filter_map(declared).collect()
    });
    &PROPERTIES
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{dc, dcterms, eprint, foaf};

    #[test]
    fn each_vocabulary_is_whole() {
        let count = |namespace| {
            properties()
                .iter()
                .filter(|p| p.starts_with(namespace))
                .count()
        };
        assert_eq!(
            [dc::NS, dcterms::NS, eprint::NS, foaf::NS].map(count),
            [15, 55, 10, 62]
        );
    }
}
