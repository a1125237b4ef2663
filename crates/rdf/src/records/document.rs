//! The triples of one record, with their terms interned.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use offprint_model::Span;
use oxrdf::{NamedNodeRef, Term, TermRef};
use rustc_hash::FxBuildHasher;

use super::quad::PackedQuad;

/// The index of a term.
pub(super) type Id = usize;

#[derive(Clone, Copy)]
pub(super) struct Triple {
    pub(super) subject: Id,
    pub(super) predicate: Id,
    pub(super) object: Id,
    pub(super) subject_span: Span,
    pub(super) predicate_span: Span,
    pub(super) object_span: Span,
    /// From the predicate to the object, or just the object if it is not the predicate's first.
    pub(super) span: Span,
}

#[derive(Default)]
pub(super) struct Document {
    terms: Vec<Term>,
    ids: HashTable<Id>,
}

impl Document {
    pub(super) fn term(&self, id: Id) -> &Term {
        &self.terms[id]
    }

    pub(super) fn is(&self, id: Id, iri: NamedNodeRef<'_>) -> bool {
        self.iri(id) == Some(iri.as_str())
    }

    pub(super) fn iri(&self, id: Id) -> Option<&str> {
        match &self.terms[id] {
            Term::NamedNode(iri) => Some(iri.as_str()),
            _ => None,
        }
    }

    pub(super) fn add(&mut self, quad: &PackedQuad) -> Triple {
        let terms = quad.terms();
        let position = &quad.place.position;
        Triple {
            subject: self.intern(terms.subject),
            predicate: self.intern(terms.predicate),
            object: self.intern(terms.object),
            subject_span: Span::new(position.subject.clone()),
            predicate_span: Span::new(position.predicate.clone()),
            object_span: Span::new(position.object.clone()),
            span: Span::new(quad.place.start..position.object.end),
        }
    }

    fn intern(&mut self, term: TermRef<'_>) -> Id {
        let terms = &mut self.terms;
        let entry = self.ids.entry(
            FxBuildHasher.hash_one(term),
            |id| terms[*id].as_ref() == term,
            |id| FxBuildHasher.hash_one(terms[*id].as_ref()),
        );
        let entry = entry.or_insert_with(|| {
            terms.push(term.into_owned());
            terms.len() - 1
        });
        *entry.get()
    }
}
