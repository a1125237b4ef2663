//! A source that counts the work of a query on another, and can lie about its data.

use std::borrow::Borrow;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::marker::PhantomData;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use offprint_query::QuadSource;
use oxigraph::model::{GraphNameRef, NamedNodeRef, NamedOrBlankNodeRef, Term, TermRef};
use spareval::{InternalQuad, QueryableDataset};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Work {
    /// The lookups, and the quads that they gave.
    pub(crate) quads: u64,
    /// The terms that were copied or compared, which shows the work of joins in memory.
    pub(crate) terms: u64,
}

#[derive(Default)]
struct Counters {
    quads: AtomicU64,
    terms: AtomicU64,
}

/// `H` holds the source: it is that itself, or a reference to it.
pub(crate) struct Counting<S, H = S> {
    holder: H,
    source: PhantomData<S>,
    counters: Counters,
    /// If set, estimates are random, so that every plan gets its turn.
    pub(crate) estimate_seed: Option<u64>,
    /// If set, reading fails after so many quads.
    pub(crate) readable_quads: Option<u64>,
}

impl<S, H> Counting<S, H> {
    pub(crate) fn new(holder: H) -> Self {
        Self {
            holder,
            source: PhantomData,
            counters: Counters::default(),
            estimate_seed: None,
            readable_quads: None,
        }
    }

    pub(crate) fn work(&self) -> Work {
        Work {
            quads: self.counters.quads.load(Relaxed),
            terms: self.counters.terms.load(Relaxed),
        }
    }
}

impl<S: QuadSource, H: Borrow<S> + Sync> QuadSource for Counting<S, H> {
    type Dataset<'a>
        = CountingDataset<'a, S::Dataset<'a>>
    where
        Self: 'a;

    fn dataset(&self) -> Self::Dataset<'_> {
        CountingDataset {
            inner: self.holder.borrow().dataset(),
            counters: &self.counters,
            readable_quads: self.readable_quads.unwrap_or(u64::MAX),
        }
    }

    fn estimate(
        &self,
        subject: Option<NamedOrBlankNodeRef<'_>>,
        predicate: Option<NamedNodeRef<'_>>,
        object: Option<TermRef<'_>>,
        graph: Option<GraphNameRef<'_>>,
    ) -> u64 {
        let Some(seed) = self.estimate_seed else {
            return self
                .holder
                .borrow()
                .estimate(subject, predicate, object, graph);
        };
        let mut hasher = DefaultHasher::new();
        (seed, subject, predicate, object, graph).hash(&mut hasher);
        (1 << (hasher.finish() % 12)) - 1
    }
}

#[derive(Clone)]
pub(crate) struct CountingDataset<'a, D> {
    inner: D,
    counters: &'a Counters,
    readable_quads: u64,
}

pub(crate) struct CountingTerm<'a, T>(T, &'a Counters);

impl<T: Clone> Clone for CountingTerm<'_, T> {
    fn clone(&self) -> Self {
        self.1.terms.fetch_add(1, Relaxed);
        Self(self.0.clone(), self.1)
    }
}

impl<T: Eq> PartialEq for CountingTerm<'_, T> {
    fn eq(&self, other: &Self) -> bool {
        self.1.terms.fetch_add(1, Relaxed);
        self.0 == other.0
    }
}

impl<T: Eq> Eq for CountingTerm<'_, T> {}

impl<T: Hash> Hash for CountingTerm<'_, T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.hash(state);
    }
}

impl<'a, D: QueryableDataset<'a>> QueryableDataset<'a> for CountingDataset<'a, D> {
    type InternalTerm = CountingTerm<'a, D::InternalTerm>;
    type Error = std::io::Error;

    fn internal_quads_for_pattern(
        &self,
        subject: Option<&Self::InternalTerm>,
        predicate: Option<&Self::InternalTerm>,
        object: Option<&Self::InternalTerm>,
        graph: Option<Option<&Self::InternalTerm>>,
    ) -> impl Iterator<Item = std::io::Result<InternalQuad<CountingTerm<'a, D::InternalTerm>>>>
    + use<'a, D> {
        let Self {
            counters,
            readable_quads,
            ..
        } = *self;
        counters.quads.fetch_add(1, Relaxed);
        let [subject, predicate, object] = [subject, predicate, object].map(|term| Some(&term?.0));
        let graph = graph.map(|name| Some(&name?.0));
        let quads = self
            .inner
            .internal_quads_for_pattern(subject, predicate, object, graph);
        quads.map(move |quad| {
            if counters.quads.fetch_add(1, Relaxed) >= readable_quads {
                return Err(std::io::Error::other("the disk is gone"));
            }
            let quad = quad.map_err(std::io::Error::other)?;
            Ok(InternalQuad {
                subject: CountingTerm(quad.subject, counters),
                predicate: CountingTerm(quad.predicate, counters),
                object: CountingTerm(quad.object, counters),
                graph_name: quad.graph_name.map(|name| CountingTerm(name, counters)),
            })
        })
    }

    fn internal_named_graphs(
        &self,
    ) -> impl Iterator<Item = std::io::Result<CountingTerm<'a, D::InternalTerm>>> + use<'a, D> {
        let counters = self.counters;
        let names = self.inner.internal_named_graphs();
        names.map(move |name| Ok(CountingTerm(name.map_err(std::io::Error::other)?, counters)))
    }

    fn contains_internal_graph_name(&self, name: &Self::InternalTerm) -> std::io::Result<bool> {
        self.inner
            .contains_internal_graph_name(&name.0)
            .map_err(std::io::Error::other)
    }

    fn internalize_term(&self, term: Term) -> std::io::Result<Self::InternalTerm> {
        let term = self
            .inner
            .internalize_term(term)
            .map_err(std::io::Error::other)?;
        Ok(CountingTerm(term, self.counters))
    }

    fn externalize_term(&self, term: Self::InternalTerm) -> std::io::Result<Term> {
        self.inner
            .externalize_term(term.0)
            .map_err(std::io::Error::other)
    }
}
