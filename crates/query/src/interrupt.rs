//! Stopping a query that Oxigraph would not stop.
//!
//! Oxigraph looks at its cancellation token only when it reads a quad. A join in memory reads none,
//! so two such joins can multiply rows for days between two looks. Those queries run on
//! [`Interruptible`], which is slower than the store itself but looks whenever a row is made.

use std::hash::{Hash, Hasher};
use std::rc::Rc;

use oxigraph::model::{GraphName, GraphNameRef, NamedOrBlankNodeRef, Quad, Term};
use oxigraph::sparql::CancellationToken;
use oxigraph::store::{StorageError, Store};
use spareval::{InternalQuad, QueryableDataset};
use sparopt::Optimizer;
use sparopt::algebra::{AggregateExpression, Expression, GraphPattern, OrderExpression};

/// Whether the plan of a query has a join in memory on top of another.
pub(super) fn may_run_unseen(query: &spargebra::Query) -> bool {
    use spargebra::Query::{Ask, Construct, Describe, Select};
    let (Select { pattern, .. }
    | Construct { pattern, .. }
    | Describe { pattern, .. }
    | Ask { pattern, .. }) = query;
    joins(&Optimizer::optimize_graph_pattern(pattern.into())) > 1
}

/// The most joins in memory that one row may pass through.
fn joins(pattern: &GraphPattern) -> usize {
    use GraphPattern as P;
    match pattern {
        P::QuadPattern { .. } | P::Path { .. } | P::Graph { .. } | P::Values { .. } => 0,
        P::Join { left, right, .. } | P::Minus { left, right, .. } => {
            1 + joins(left) + joins(right)
        }
        P::LeftJoin {
            left,
            right,
            expression,
            ..
        } => 1 + joins(left) + joins(right) + joins_in([expression]),
        P::Lateral { left, right } => joins(left) + joins(right),
        P::Union { inner } => inner.iter().map(joins).max().unwrap_or(0),
        P::Filter { inner, expression }
        | P::Extend {
            inner, expression, ..
        } => joins(inner) + joins_in([expression]),
        P::OrderBy { inner, expression } => {
            let keys = expression.iter();
            joins(inner)
                + joins_in(keys.map(|(OrderExpression::Asc(e) | OrderExpression::Desc(e))| e))
        }
        P::Group {
            inner, aggregates, ..
        } => {
            let arguments = aggregates
                .iter()
                .filter_map(|(_, aggregate)| match aggregate {
                    AggregateExpression::FunctionCall { expr, .. } => Some(expr),
                    AggregateExpression::CountSolutions { .. } => None,
                });
            joins(inner) + joins_in(arguments)
        }
        P::Project { inner, .. }
        | P::Distinct { inner }
        | P::Reduced { inner }
        | P::Slice { inner, .. }
        | P::Service { inner, .. } => joins(inner),
    }
}

fn joins_in<'a>(expressions: impl IntoIterator<Item = &'a Expression>) -> usize {
    use Expression as E;
    let (mut pending, mut most) = (Vec::from_iter(expressions), 0);
    while let Some(expression) = pending.pop() {
        match expression {
            E::NamedNode(_) | E::Literal(_) | E::Variable(_) | E::Bound(_) => {}
            E::Exists(pattern) => most = joins(pattern).max(most),
            E::UnaryPlus(a) | E::UnaryMinus(a) | E::Not(a) => pending.push(a),
            E::Equal(a, b)
            | E::SameTerm(a, b)
            | E::Greater(a, b)
            | E::GreaterOrEqual(a, b)
            | E::Less(a, b)
            | E::LessOrEqual(a, b)
            | E::Add(a, b)
            | E::Subtract(a, b)
            | E::Multiply(a, b)
            | E::Divide(a, b) => pending.extend([&**a, b]),
            E::If(a, b, c) => pending.extend([&**a, b, c]),
            E::Or(all) | E::And(all) | E::Coalesce(all) | E::FunctionCall(_, all) => {
                pending.extend(all);
            }
        }
    }
    most
}

/// A store whose terms end the thread of the query once the token is cancelled.
#[derive(Clone)]
pub(super) struct Interruptible {
    pub(super) store: Store,
    pub(super) token: CancellationToken,
}

pub(super) struct Watched(Rc<(Term, CancellationToken)>);

impl Watched {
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
            Term::Literal(_) => None,
        }
    }
}

impl Clone for Watched {
    fn clone(&self) -> Self {
        self.term();
        Self(Rc::clone(&self.0))
    }
}

impl PartialEq for Watched {
    fn eq(&self, other: &Self) -> bool {
        self.term() == other.term()
    }
}

impl Eq for Watched {}

impl Hash for Watched {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.term().hash(state);
    }
}

impl Interruptible {
    fn watch(&self, term: impl Into<Term>) -> Watched {
        Watched(Rc::new((term.into(), self.token.clone())))
    }

    fn quad(&self, quad: Quad) -> InternalQuad<Watched> {
        InternalQuad {
            subject: self.watch(quad.subject),
            predicate: self.watch(quad.predicate),
            object: self.watch(quad.object),
            graph_name: match quad.graph_name {
                GraphName::NamedNode(name) => Some(self.watch(name)),
                GraphName::BlankNode(name) => Some(self.watch(name)),
                GraphName::DefaultGraph => None,
            },
        }
    }
}

impl QueryableDataset<'static> for Interruptible {
    type InternalTerm = Watched;
    type Error = StorageError;

    fn internal_quads_for_pattern(
        &self,
        subject: Option<&Watched>,
        predicate: Option<&Watched>,
        object: Option<&Watched>,
        graph_name: Option<Option<&Watched>>,
    ) -> impl Iterator<Item = Result<InternalQuad<Watched>, StorageError>> + use<> {
        // A term of a kind that cannot stand in its place matches nothing.
        let quads = || {
            let subject = subject.map_or(Some(None), |term| term.node().map(Some))?;
            let predicate = match predicate.map(Watched::term) {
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
        let (this, only_named) = (self.clone(), graph_name.is_none());
        let quads = quads()
            .into_iter()
            .flatten()
            .map(move |quad| Ok(this.quad(quad?)));
        quads.filter(move |quad| {
            !(only_named && quad.as_ref().is_ok_and(|q| q.graph_name.is_none()))
        })
    }

    fn internalize_term(&self, term: Term) -> Result<Watched, StorageError> {
        Ok(self.watch(term))
    }

    fn externalize_term(&self, term: Watched) -> Result<Term, StorageError> {
        Ok(term.term().clone())
    }
}
