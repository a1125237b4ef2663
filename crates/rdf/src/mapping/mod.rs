//! From a description set to triples: DC-RDF, with entity types and the order of authors.

mod builder;
mod entity;
mod graph;

use offprint_model::Record;
use offprint_vocab::{dc, dcterms};

pub(crate) use entity::stated_type;
pub use entity::{EntityTypes, entity_types, is_swap};
pub use graph::{Origin, Part, RecordGraph};

/// How records become RDF.
#[derive(Clone, Debug)]
pub struct Mapping {
    types: bool,
    author_lists: bool,
    base: Option<String>,
}

/// A base that IRIs cannot be made under.
#[derive(Debug, thiserror::Error)]
#[error(
    "the base `{0}` must be an absolute IRI with no query or fragment, such as https://repo.example/"
)]
pub struct BaseError(String);

impl Mapping {
    /// DC-RDF, with `rdf:type` for entity types and `bibo:authorList` for two or more creators.
    pub fn new() -> Self {
        Self {
            types: true,
            author_lists: true,
            base: None,
        }
    }

    /// DC-RDF and nothing else.
    #[must_use]
    pub fn plain(self) -> Self {
        Self {
            types: false,
            ..self.without_author_lists()
        }
    }

    /// Leaves out `bibo:authorList`.
    #[must_use]
    pub fn without_author_lists(self) -> Self {
        Self {
            author_lists: false,
            ..self
        }
    }

    /// What each description of a record is called after the base, if it has no URI.
    pub fn minted_names(record: &Record) -> impl Iterator<Item = String> {
        builder::minted_names(record)
    }

    /// Gives each described resource that has no URI an IRI under `{base}records/{slug}`.
    ///
    /// # Errors
    ///
    /// If `base` is no absolute IRI, or has a query or a fragment.
    pub fn with_base(self, base: &str) -> Result<Self, BaseError> {
        let slashed = if base.ends_with('/') {
            base.to_owned()
        } else {
            format!("{base}/")
        };
        if oxiri::Iri::parse(slashed.as_str()).is_err() || base.contains(['#', '?']) {
            return Err(BaseError(base.to_owned()));
        }
        Ok(Self {
            base: Some(slashed),
            ..self
        })
    }

    /// The triples of a record.
    pub fn map<'a>(&self, record: &'a Record) -> RecordGraph<'a> {
        builder::build(self, record)
    }
}

impl Default for Mapping {
    fn default() -> Self {
        Self::new()
    }
}

/// Whether the values of a property belong in the author list.
pub(crate) fn names_a_creator(property: &str) -> bool {
    property == dc::CREATOR.as_str() || property == dcterms::CREATOR.as_str()
}
