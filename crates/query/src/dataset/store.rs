//! An Oxigraph store as a dataset. Oxigraph has such a type too, but keeps it private.

use std::rc::Rc;

use oxigraph::model::{GraphName, GraphNameRef, NamedOrBlankNodeRef, Quad, Term};
use oxigraph::store::{QuadIter, StorageError, Store};
use spareval::{ExpressionTerm, InternalQuad, QueryableDataset};

/// The [`QuadSource::Dataset`](crate::QuadSource::Dataset) of a [`Store`].
#[derive(Clone, Copy)]
pub struct StoreDataset<'a>(&'a Store);

impl<'a> StoreDataset<'a> {
    pub(crate) fn new(store: &'a Store) -> Self {
        Self(store)
    }

    /// The matches, unless a term is of a kind that cannot stand in its place.
    #[expect(clippy::option_option, reason = "the evaluator names graphs so")]
    fn matches(
        self,
        [subject, predicate, object]: [Option<&Term>; 3],
        graph: Option<Option<&Term>>,
    ) -> Option<QuadIter<'static>> {
        let subject = match subject {
            Some(term) => Some(as_node(term)?),
            None => None,
        };
        let predicate = match predicate {
            Some(Term::NamedNode(iri)) => Some(iri.as_ref()),
            Some(_) => return None,
            None => None,
        };
        let graph = match graph {
            Some(Some(name)) => Some(as_node(name)?.into()),
            Some(None) => Some(GraphNameRef::DefaultGraph),
            None => None,
        };
        Some(
            self.0
                .quads_for_pattern(subject, predicate, object.map(Term::as_ref), graph),
        )
    }
}

impl<'a> QueryableDataset<'a> for StoreDataset<'a> {
    type InternalTerm = Rc<Term>;
    type Error = StorageError;

    fn internal_quads_for_pattern(
        &self,
        subject: Option<&Rc<Term>>,
        predicate: Option<&Rc<Term>>,
        object: Option<&Rc<Term>>,
        graph_name: Option<Option<&Rc<Term>>>,
    ) -> impl Iterator<Item = Result<InternalQuad<Rc<Term>>, StorageError>> + use<'a> {
        let triple = [subject, predicate, object].map(|term| term.map(Rc::as_ref));
        let graph = graph_name.map(|name| name.map(Rc::as_ref));
        let only_named = graph.is_none();
        let quads = self.matches(triple, graph).into_iter().flatten();
        quads.filter_map(move |quad| match quad {
            Ok(quad) if only_named && quad.graph_name.is_default_graph() => None,
            quad => Some(quad.map(internal_quad)),
        })
    }

    fn internal_named_graphs(
        &self,
    ) -> impl Iterator<Item = Result<Rc<Term>, StorageError>> + use<'a> {
        self.0.named_graphs().map(|name| Ok(Rc::new(name?.into())))
    }

    fn contains_internal_graph_name(&self, name: &Rc<Term>) -> Result<bool, StorageError> {
        as_node(name).map_or(Ok(false), |name| self.0.contains_named_graph(name))
    }

    /// The store gives `01` back as `1`, so a constant has to take that form to equal its match.
    fn internalize_term(&self, term: Term) -> Result<Rc<Term>, StorageError> {
        Ok(Rc::new(ExpressionTerm::from(term).into()))
    }

    fn externalize_term(&self, term: Rc<Term>) -> Result<Term, StorageError> {
        Ok(Rc::unwrap_or_clone(term))
    }
}

/// A term as a subject or the name of a graph, if it can be one.
pub(crate) fn as_node(term: &Term) -> Option<NamedOrBlankNodeRef<'_>> {
    match term {
        Term::NamedNode(node) => Some(node.into()),
        Term::BlankNode(node) => Some(node.into()),
        _ => None,
    }
}

fn internal_quad(quad: Quad) -> InternalQuad<Rc<Term>> {
    InternalQuad {
        subject: Rc::new(quad.subject.into()),
        predicate: Rc::new(quad.predicate.into()),
        object: Rc::new(quad.object),
        graph_name: match quad.graph_name {
            GraphName::NamedNode(name) => Some(Rc::new(name.into())),
            GraphName::BlankNode(name) => Some(Rc::new(name.into())),
            GraphName::DefaultGraph => None,
        },
    }
}
