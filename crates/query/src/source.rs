//! What a query can be run on.

use oxigraph::model::{GraphNameRef, NamedNodeRef, NamedOrBlankNodeRef, TermRef};
use oxigraph::store::Store;
use spareval::QueryableDataset;

use crate::dataset::StoreDataset;

/// How many matches are counted in a [`Store`], which can count only by reading them.
const COUNTED_IN_STORE: usize = 4096;

/// Quads that can be queried: each record as a named graph, and their merge as the default graph.
pub trait QuadSource: Sync {
    /// The quads as Oxigraph's evaluator reads them. It is cloned often.
    type Dataset<'a>: QueryableDataset<'a> + Clone
    where
        Self: 'a;

    /// The quads, for one query.
    fn dataset(&self) -> Self::Dataset<'_>;

    /// About how many quads match a pattern. `None` matches any term, or any *named* graph.
    ///
    /// It is called some dozens of times for a query. A wrong number can make the query slow, but
    /// never changes its answer.
    fn estimate(
        &self,
        subject: Option<NamedOrBlankNodeRef<'_>>,
        predicate: Option<NamedNodeRef<'_>>,
        object: Option<TermRef<'_>>,
        graph: Option<GraphNameRef<'_>>,
    ) -> u64;

    /// The Oxigraph store that this is, if it is one. Oxigraph reads a store faster by itself than
    /// through [`dataset`](Self::dataset).
    fn as_store(&self) -> Option<&Store> {
        None
    }
}

impl QuadSource for Store {
    type Dataset<'a> = StoreDataset<'a>;

    fn dataset(&self) -> StoreDataset<'_> {
        StoreDataset::new(self)
    }

    /// Counts up to a cap. Beyond that it assumes many, and more if the predicate is open.
    fn estimate(
        &self,
        subject: Option<NamedOrBlankNodeRef<'_>>,
        predicate: Option<NamedNodeRef<'_>>,
        object: Option<TermRef<'_>>,
        graph: Option<GraphNameRef<'_>>,
    ) -> u64 {
        let quads = self.quads_for_pattern(subject, predicate, object, graph);
        let mut read = 0;
        let mut matches = 0;
        for quad in quads.take(COUNTED_IN_STORE).flatten() {
            read += 1;
            matches += u64::from(graph.is_some() || !quad.graph_name.is_default_graph());
        }
        match (predicate, object) {
            _ if read < COUNTED_IN_STORE => matches,
            (_, Some(_)) => 100_000,
            (Some(_), None) => 200_000,
            (None, None) => 10_000_000,
        }
    }

    fn as_store(&self) -> Option<&Store> {
        Some(self)
    }
}
