//! RDF that is already in memory or in a store.

use std::fmt;

use offprint_check::DataGraph;
use offprint_model::Entry;
use offprint_rdf::read_quads;
use oxigraph::store::{StorageError, Store};
use oxrdf::{GraphName, Quad};

use crate::error::Error;

/// What findings call such a graph.
const NAME: &str = "<graph>";

pub(crate) enum Graphs {
    Store(Store),
    Quads(Vec<Quad>),
}

impl fmt::Debug for Graphs {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(NAME)
    }
}

impl Graphs {
    /// The merge of all graphs, for plain SHACL validation.
    pub(crate) fn into_data_graph(self) -> Result<DataGraph, Error> {
        Ok(match self {
            Self::Store(store) => DataGraph::from_quads(NAME, store.iter())?,
            Self::Quads(quads) => {
                DataGraph::from_quads(NAME, quads.into_iter().map(Ok::<_, Error>))?
            }
        })
    }

    /// The records. A store is read one graph at a time.
    pub(super) fn entries(self) -> Box<dyn Iterator<Item = Result<Entry, Error>>> {
        let store = match self {
            Self::Quads(quads) => return Box::new(read_quads(&quads).map(Ok)),
            Self::Store(store) => store,
        };
        let names = store.named_graphs().map(|name| name.map(GraphName::from));
        let names = names.chain([Ok(GraphName::DefaultGraph)]);
        Box::new(names.flat_map(
            move |name| match name.and_then(|name| own_quads(&store, &name)) {
                Ok(quads) => read_quads(&quads).map(Ok).collect(),
                Err(error) => vec![Err(error.into())],
            },
        ))
    }
}

/// The quads of a graph. Those of the default graph that repeat a named graph's are left out.
fn own_quads(store: &Store, name: &GraphName) -> Result<Vec<Quad>, StorageError> {
    let mut quads = Vec::new();
    for quad in store.quads_for_pattern(None, None, None, Some(name.as_ref())) {
        let quad = quad?;
        if !name.is_default_graph() || !is_in_named_graph(store, &quad)? {
            quads.push(quad);
        }
    }
    Ok(quads)
}

fn is_in_named_graph(store: &Store, quad: &Quad) -> Result<bool, StorageError> {
    let quad = quad.as_ref();
    let twins = store.quads_for_pattern(
        Some(quad.subject),
        Some(quad.predicate),
        Some(quad.object),
        None,
    );
    for twin in twins {
        if !twin?.graph_name.is_default_graph() {
            return Ok(true);
        }
    }
    Ok(false)
}
