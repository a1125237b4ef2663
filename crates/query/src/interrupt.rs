//! Stopping a query that Oxigraph would not stop.
//!
//! Oxigraph looks at its cancellation token only when it reads a quad. A join in memory reads none,
//! so two such joins can multiply rows for days between two looks. Those queries run on
//! [`Interruptible`], which is slower than the store itself but looks whenever a row is made.

use std::hash::{Hash, Hasher};
use std::rc::Rc;

use offprint_shacl::algebra::{exists_patterns, parts, root};
use oxigraph::model::{GraphName, GraphNameRef, NamedOrBlankNodeRef, Quad, Term};
use oxigraph::sparql::CancellationToken;
use oxigraph::store::{StorageError, Store};
use spareval::{InternalQuad, QueryableDataset};
use spargebra::algebra::GraphPattern;
use sparopt::Optimizer;

/// Whether the plan of a query has a join in memory on top of another.
pub(super) fn has_nested_hash_joins(query: &mut spargebra::Query) -> bool {
    let plan = Optimizer::optimize_graph_pattern((&*root(query)).into());
    hash_joins(&mut (&plan).into()) > 1
}

/// The most joins in memory that one row may pass through.
fn hash_joins(pattern: &mut GraphPattern) -> usize {
    use GraphPattern as P;
    let own = match pattern {
        P::Bgp { patterns } => patterns.len().saturating_sub(1),
        P::Union { left, right } => return hash_joins(left).max(hash_joins(right)),
        P::LeftJoin { left, .. } if offprint_shacl::algebra::is_unit(left) => 0,
        P::Join { .. } | P::Minus { .. } | P::LeftJoin { .. } => 1,
        _ => 0,
    };
    let (patterns, expressions) = parts(pattern);
    let in_patterns: usize = patterns.into_iter().map(hash_joins).sum();
    let tests = expressions.into_iter().flat_map(exists_patterns);
    own + in_patterns + tests.map(hash_joins).max().unwrap_or(0)
}

/// A store whose terms end the thread of the query once the token is cancelled.
#[derive(Clone)]
pub(super) struct Interruptible {
    pub(super) store: Store,
    pub(super) token: CancellationToken,
}

pub(super) struct InterruptibleTerm(Rc<(Term, CancellationToken)>);

impl InterruptibleTerm {
    fn term(&self) -> &Term {
        let (term, token) = &*self.0;
        if token.is_cancelled() {
            // `Clone` and `Eq` cannot fail. Unlike a panic, this prints nothing.
            std::panic::resume_unwind(Box::new(()));
        }
        term
    }

    fn node(&self) -> Option<NamedOrBlankNodeRef<'_>> {
        match self.term() {
            Term::NamedNode(node) => Some(node.into()),
            Term::BlankNode(node) => Some(node.into()),
            _ => None,
        }
    }
}

impl Clone for InterruptibleTerm {
    fn clone(&self) -> Self {
        self.term();
        Self(Rc::clone(&self.0))
    }
}

impl PartialEq for InterruptibleTerm {
    fn eq(&self, other: &Self) -> bool {
        self.term() == other.term()
    }
}

impl Eq for InterruptibleTerm {}

impl Hash for InterruptibleTerm {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.term().hash(state);
    }
}

impl Interruptible {
    fn wrap(&self, term: impl Into<Term>) -> InterruptibleTerm {
        InterruptibleTerm(Rc::new((term.into(), self.token.clone())))
    }

    fn quad(&self, quad: Quad) -> InternalQuad<InterruptibleTerm> {
        InternalQuad {
            subject: self.wrap(quad.subject),
            predicate: self.wrap(quad.predicate),
            object: self.wrap(quad.object),
            graph_name: match quad.graph_name {
                GraphName::NamedNode(name) => Some(self.wrap(name)),
                GraphName::BlankNode(name) => Some(self.wrap(name)),
                GraphName::DefaultGraph => None,
            },
        }
    }
}

impl QueryableDataset<'static> for Interruptible {
    type InternalTerm = InterruptibleTerm;
    type Error = StorageError;

    fn internal_quads_for_pattern(
        &self,
        subject: Option<&InterruptibleTerm>,
        predicate: Option<&InterruptibleTerm>,
        object: Option<&InterruptibleTerm>,
        graph_name: Option<Option<&InterruptibleTerm>>,
    ) -> impl Iterator<Item = Result<InternalQuad<InterruptibleTerm>, StorageError>> + use<> {
        // A term of a kind that cannot stand in its place matches nothing.
        let quads = || {
            let subject = subject.map_or(Some(None), |term| term.node().map(Some))?;
            let predicate = match predicate.map(InterruptibleTerm::term) {
                Some(Term::NamedNode(predicate)) => Some(predicate.as_ref()),
                Some(_) => return None,
                None => None,
            };
            let graph = match graph_name {
                Some(Some(name)) => Some(name.node()?.into()),
                Some(None) => Some(GraphNameRef::DefaultGraph),
                None => None,
            };
            let object = object.map(|object| object.term().as_ref());
            Some(
                self.store
                    .quads_for_pattern(subject, predicate, object, graph),
            )
        };
        let this = self.clone();
        let only_named = graph_name.is_none();
        let quads = quads()
            .into_iter()
            .flatten()
            .map(move |quad| Ok(this.quad(quad?)));
        quads.filter(move |quad| {
            !(only_named && quad.as_ref().is_ok_and(|q| q.graph_name.is_none()))
        })
    }

    fn internalize_term(&self, term: Term) -> Result<InterruptibleTerm, StorageError> {
        Ok(self.wrap(term))
    }

    fn externalize_term(&self, term: InterruptibleTerm) -> Result<Term, StorageError> {
        Ok(term.term().clone())
    }
}
