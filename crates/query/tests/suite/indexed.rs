//! The index on disk as a source for these tests.

use offprint_query::QuadSource;
use offprint_query::index::{Damaged, EncodedGraph, IndexDataset, IndexView, QuadIndex, Update};
use oxigraph::model::{
    GraphNameRef, NamedNode, NamedNodeRef, NamedOrBlankNodeRef, Quad, Term, TermRef, TripleRef,
};
use oxigraph::store::Store;
use spareval::{InternalQuad, QueryableDataset};

/// The graph that holds a store's default graph.
const DEFAULT: NamedNodeRef<'_> = NamedNodeRef::new_unchecked("urn:test:default");

/// A graph of a store, under a name.
pub(crate) fn encoded(
    store: &Store,
    graph: GraphNameRef<'_>,
    name: NamedNodeRef<'_>,
) -> EncodedGraph {
    let quads = store.quads_for_pattern(None, None, None, Some(graph));
    let quads: Vec<Quad> = quads.map(Result::unwrap).collect();
    EncodedGraph::of_triples(
        name,
        quads.iter().map(|quad| TripleRef::from(quad.as_ref())),
    )
}

/// The quads of any store in an index. The index knows no default graph but the merge of the named
/// ones, so where the store has named graphs, its default graph is kept as one more, and hidden.
pub(crate) struct Indexed {
    index: QuadIndex,
    has_named_graphs: bool,
}

impl Indexed {
    pub(crate) fn new(store: &Store) -> Self {
        let names = store
            .named_graphs()
            .map(|name| NamedNode::try_from(Term::from(name.unwrap())).unwrap());
        let names: Vec<_> = names.collect();
        let mut update = Update::temporary(QuadIndex::default());
        update
            .replace(&encoded(store, GraphNameRef::DefaultGraph, DEFAULT))
            .unwrap();
        for name in &names {
            update
                .replace(&encoded(store, name.into(), name.as_ref()))
                .unwrap();
        }
        Self {
            index: update.finish().unwrap(),
            has_named_graphs: !names.is_empty(),
        }
    }
}

impl QuadSource for Indexed {
    type Dataset<'a> = WithDefaultGraph<'a>;

    fn dataset(&self) -> WithDefaultGraph<'_> {
        let inner = IndexView::new(&self.index, None).into_dataset();
        let default = inner.internalize_term(DEFAULT.into()).unwrap();
        WithDefaultGraph {
            inner,
            default,
            has_named_graphs: self.has_named_graphs,
        }
    }

    fn estimate(
        &self,
        subject: Option<NamedOrBlankNodeRef<'_>>,
        predicate: Option<NamedNodeRef<'_>>,
        object: Option<TermRef<'_>>,
        graph: Option<GraphNameRef<'_>>,
    ) -> u64 {
        IndexView::new(&self.index, None).estimate(subject, predicate, object, graph)
    }
}

#[derive(Clone)]
pub(crate) struct WithDefaultGraph<'a> {
    inner: IndexDataset<'a>,
    default: u32,
    has_named_graphs: bool,
}

impl<'a> QueryableDataset<'a> for WithDefaultGraph<'a> {
    type InternalTerm = u32;
    type Error = Damaged;

    fn internal_quads_for_pattern(
        &self,
        subject: Option<&u32>,
        predicate: Option<&u32>,
        object: Option<&u32>,
        graph_name: Option<Option<&u32>>,
    ) -> impl Iterator<Item = Result<InternalQuad<u32>, Damaged>> + use<'a> {
        let default = self.default;
        let wants_default = graph_name == Some(None);
        let graph_name = if wants_default && self.has_named_graphs {
            Some(Some(&default))
        } else {
            graph_name
        };
        let quads = self
            .inner
            .internal_quads_for_pattern(subject, predicate, object, graph_name);
        quads.map(Result::unwrap).filter_map(move |mut quad| {
            quad.graph_name.take_if(|name| *name == default);
            (quad.graph_name.is_none() == wants_default).then_some(Ok(quad))
        })
    }

    fn internalize_term(&self, term: Term) -> Result<u32, Damaged> {
        self.inner.internalize_term(term)
    }

    fn externalize_term(&self, term: u32) -> Result<Term, Damaged> {
        self.inner.externalize_term(term)
    }
}
