//! The distinct quads of a document, with their terms interned.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use offprint_model::Span;
use oxrdf::{GraphNameRef, NamedNodeRef, QuadRef, Term, TermRef};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::parse::{Loss, Sink};
use crate::{ParseError, Position};

/// The index of a term.
pub(super) type Id = usize;

#[derive(Clone, Copy)]
pub(super) struct Triple {
    pub(super) graph: Option<Id>,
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
    pub(super) triples: Vec<Triple>,
    /// Indices into `triples`, to find one that is stated again.
    distinct: HashTable<usize>,
    /// The faults that cost triples.
    pub(super) errors: Vec<ParseError>,
    /// The faults that cost none, by the graph and the subject of the triple after them.
    slips: FxHashMap<(Option<Id>, Id), Vec<ParseError>>,
    /// Those that no triple has followed yet.
    pub(super) last_slips: Vec<ParseError>,
    /// The subjects and graphs that lost triples to an error.
    damaged: FxHashSet<Id>,
    /// Whether an error ended the reading, so that any record may have lost triples.
    cut_short: bool,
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

    /// Whether no error can have taken a triple from the record that these make up.
    pub(super) fn is_whole(&self, graph: Option<Id>, triples: &[Triple]) -> bool {
        let nodes = triples.iter().flat_map(|triple| {
            let blank_object = self.terms[triple.object]
                .is_blank_node()
                .then_some(triple.object);
            blank_object.into_iter().chain([triple.subject])
        });
        !self.cut_short && !nodes.chain(graph).any(|id| self.damaged.contains(&id))
    }

    /// The first of each kind of fault that was read past in these triples.
    pub(super) fn slips(&self, triples: &[Triple]) -> Vec<&ParseError> {
        let subjects = triples
            .chunk_by(|a, b| a.subject == b.subject)
            .map(|run| run[0]);
        let slips = subjects.filter_map(|triple| self.slips.get(&(triple.graph, triple.subject)));
        let mut seen = FxHashSet::default();
        slips
            .flatten()
            .filter(|slip| seen.insert(&slip.message))
            .collect()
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

impl Sink for Document {
    fn quad(&mut self, quad: QuadRef<'_>, position: &Position) {
        let predicate_span = Span::new(position.predicate.clone());
        let shared = self
            .triples
            .last()
            .is_some_and(|last| last.predicate_span == predicate_span);
        let near = position
            .object
            .start
            .checked_sub(position.predicate.end)
            .is_some_and(|gap| gap < 4);
        let start = if shared || !near {
            position.object.start
        } else {
            position.predicate.start
        };
        let triple = Triple {
            graph: match quad.graph_name {
                GraphNameRef::NamedNode(name) => Some(self.intern(name.into())),
                GraphNameRef::BlankNode(name) => Some(self.intern(name.into())),
                GraphNameRef::DefaultGraph => None,
            },
            subject: self.intern(quad.subject.into()),
            predicate: self.intern(quad.predicate.into()),
            object: self.intern(quad.object),
            subject_span: Span::new(position.subject.clone()),
            predicate_span,
            object_span: Span::new(position.object.clone()),
            span: Span::new(start..position.object.end),
        };
        for slip in self.last_slips.drain(..) {
            let slips = self
                .slips
                .entry((triple.graph, triple.subject))
                .or_default();
            if slips.last().is_none_or(|last| last.message != slip.message) {
                slips.push(slip);
            }
        }
        let key = |t: &Triple| (t.graph, t.subject, t.predicate, t.object);
        let triples = &mut self.triples;
        let entry = self.distinct.entry(
            FxBuildHasher.hash_one(key(&triple)),
            |index| key(&triples[*index]) == key(&triple),
            |index| FxBuildHasher.hash_one(key(&triples[*index])),
        );
        entry.or_insert_with(|| {
            triples.push(triple);
            triples.len() - 1
        });
    }

    fn error(&mut self, error: ParseError, loss: Loss<'_>) -> Result<(), ParseError> {
        match loss {
            Loss::Nothing => {
                self.last_slips.push(error);
                return Ok(());
            }
            Loss::Statement(subject, graph) => {
                if let Some(node) = graph.or(subject) {
                    let id = self.intern(node.into());
                    self.damaged.insert(id);
                }
            }
            Loss::Rest => self.cut_short = true,
        }
        self.errors.append(&mut self.last_slips);
        self.errors.push(error);
        Ok(())
    }
}
