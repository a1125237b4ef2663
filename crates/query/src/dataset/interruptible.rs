//! Stopping a query that Oxigraph would not stop.
//!
//! Oxigraph looks at its cancellation token only when it reads a quad. A join in memory reads none,
//! so two such joins can multiply rows for days between two looks. But no row is made without
//! cloning terms, so the terms of [`Interruptible`] look at the token as they are cloned.
//!
//! Oxigraph also goes on after a failed read in `EXISTS`, `MINUS` or an expression, and would give
//! a wrong answer. So the first failure is kept here, for the caller to report.

use std::cell::{Cell, RefCell};
use std::error::Error;
use std::rc::Rc;

use oxigraph::model::Term;
use spareval::{
    CancellationToken, ExpressionTerm, InternalQuad, QueryEvaluationError, QueryableDataset,
};

/// How many terms are cloned between two looks at the token.
const CLONES_PER_LOOK: u32 = 4096;

// A query has a thread to itself. With the token here, a term is no larger than the dataset's own.
thread_local! {
    static TOKEN: RefCell<Option<CancellationToken>> = const { RefCell::new(None) };
    static CLONES: Cell<u32> = const { Cell::new(0) };
}

/// A term that ends the thread of its query once that is cancelled.
#[derive(PartialEq, Eq, Hash)]
pub(crate) struct InterruptibleTerm<T>(T);

impl<T: Clone> Clone for InterruptibleTerm<T> {
    #[inline]
    fn clone(&self) -> Self {
        let clones = CLONES.get().wrapping_add(1);
        CLONES.set(clones);
        if clones.is_multiple_of(CLONES_PER_LOOK) {
            unwind_if_cancelled();
        }
        Self(self.0.clone())
    }
}

#[cold]
fn unwind_if_cancelled() {
    let is_cancelled =
        TOKEN.with_borrow(|token| token.as_ref().is_some_and(CancellationToken::is_cancelled));
    if is_cancelled && cfg!(panic = "unwind") {
        // `Clone` cannot fail. Unlike a panic, this prints nothing.
        std::panic::resume_unwind(Box::new(()));
    }
}

/// The first error that a dataset gave, if it gave one.
#[derive(Clone, Default)]
pub(crate) struct ReadFailure(Rc<RefCell<Option<QueryEvaluationError>>>);

impl ReadFailure {
    pub(crate) fn take(&self) -> Option<QueryEvaluationError> {
        self.0.take()
    }

    #[cold]
    fn keep(&self, error: impl Error + Send + Sync + 'static) -> ReadFailed {
        self.0
            .borrow_mut()
            .get_or_insert(QueryEvaluationError::Dataset(Box::new(error)));
        ReadFailed
    }
}

/// What the evaluator gets in place of the error that [`ReadFailure`] keeps.
#[derive(Debug, thiserror::Error)]
#[error("the quads cannot be read")]
pub(crate) struct ReadFailed;

/// A dataset on which a query can be stopped at any point.
pub(crate) struct Interruptible<D> {
    inner: D,
    failure: ReadFailure,
}

impl<D> Interruptible<D> {
    /// Makes `token` stop the current thread, which must serve this one query.
    pub(crate) fn new(inner: D, token: &CancellationToken, failure: &ReadFailure) -> Self {
        TOKEN.set(Some(token.clone()));
        Self {
            inner,
            failure: failure.clone(),
        }
    }

    fn checked<T>(
        &self,
        result: Result<T, impl Error + Send + Sync + 'static>,
    ) -> Result<T, ReadFailed> {
        result.map_err(|error| self.failure.keep(error))
    }
}

impl<'a, D: QueryableDataset<'a>> QueryableDataset<'a> for Interruptible<D> {
    type InternalTerm = InterruptibleTerm<D::InternalTerm>;
    type Error = ReadFailed;

    fn internal_quads_for_pattern(
        &self,
        subject: Option<&Self::InternalTerm>,
        predicate: Option<&Self::InternalTerm>,
        object: Option<&Self::InternalTerm>,
        graph_name: Option<Option<&Self::InternalTerm>>,
    ) -> impl Iterator<Item = Result<InternalQuad<InterruptibleTerm<D::InternalTerm>>, ReadFailed>>
    + use<'a, D> {
        let quads = self.inner.internal_quads_for_pattern(
            subject.map(|term| &term.0),
            predicate.map(|term| &term.0),
            object.map(|term| &term.0),
            graph_name.map(|name| name.map(|term| &term.0)),
        );
        let failure = self.failure.clone();
        quads.map(move |quad| {
            let quad = quad.map_err(|error| failure.keep(error))?;
            Ok(InternalQuad {
                subject: InterruptibleTerm(quad.subject),
                predicate: InterruptibleTerm(quad.predicate),
                object: InterruptibleTerm(quad.object),
                graph_name: quad.graph_name.map(InterruptibleTerm),
            })
        })
    }

    fn internal_named_graphs(
        &self,
    ) -> impl Iterator<Item = Result<InterruptibleTerm<D::InternalTerm>, ReadFailed>> + use<'a, D>
    {
        let failure = self.failure.clone();
        let names = self.inner.internal_named_graphs();
        names.map(move |name| {
            name.map(InterruptibleTerm)
                .map_err(|error| failure.keep(error))
        })
    }

    fn contains_internal_graph_name(&self, name: &Self::InternalTerm) -> Result<bool, ReadFailed> {
        self.checked(self.inner.contains_internal_graph_name(&name.0))
    }

    fn internalize_term(&self, term: Term) -> Result<Self::InternalTerm, ReadFailed> {
        self.checked(self.inner.internalize_term(term))
            .map(InterruptibleTerm)
    }

    fn externalize_term(&self, term: Self::InternalTerm) -> Result<Term, ReadFailed> {
        self.checked(self.inner.externalize_term(term.0))
    }

    fn externalize_expression_term(
        &self,
        term: Self::InternalTerm,
    ) -> Result<ExpressionTerm, ReadFailed> {
        self.checked(self.inner.externalize_expression_term(term.0))
    }

    fn internalize_expression_term(
        &self,
        term: ExpressionTerm,
    ) -> Result<Self::InternalTerm, ReadFailed> {
        self.checked(self.inner.internalize_expression_term(term))
            .map(InterruptibleTerm)
    }

    fn internal_term_effective_boolean_value(
        &self,
        term: Self::InternalTerm,
    ) -> Result<Option<bool>, ReadFailed> {
        self.checked(self.inner.internal_term_effective_boolean_value(term.0))
    }
}
