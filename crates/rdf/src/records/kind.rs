//! What kind of resource a subject is, which decides whether a record starts with it.

use offprint_vocab::{dc, dcterms, entity, eprint};
use oxrdf::{QuadRef, TermRef};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Kind {
    #[default]
    Other,
    /// Something with a URI, a title and a creator of its own.
    Publication,
    /// A SWAP entity that is no work.
    Entity,
    /// A SWAP scholarly work.
    Work,
}

/// What the triples of a subject have shown so far.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Traits {
    pub(super) kind: Kind,
    pub(super) has_iri: bool,
    has_title: bool,
    has_creator: bool,
}

impl Traits {
    pub(super) fn note(&mut self, quad: QuadRef<'_>) {
        let property = quad.predicate;
        self.has_iri = quad.subject.is_named_node();
        self.has_title |= [dc::TITLE, dcterms::TITLE].contains(&property);
        self.has_creator |= [dc::CREATOR, dcterms::CREATOR].contains(&property);
        let entity_type = match quad.object {
            TermRef::NamedNode(class) if property.as_str().ends_with("type") => {
                class.as_str().strip_prefix(entity::NS)
            }
            _ => None,
        };
        let shown = match entity_type {
            _ if property == eprint::IS_EXPRESSED_AS => Kind::Work,
            Some(name) if name.starts_with("ScholarlyWork") => Kind::Work,
            Some(_) => Kind::Entity,
            None if self.has_iri && self.has_title && self.has_creator => Kind::Publication,
            None => Kind::Other,
        };
        self.kind = self.kind.max(shown);
    }
}
