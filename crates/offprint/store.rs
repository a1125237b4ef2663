//! Records in an Oxigraph [`Store`].
//!
//! To validate a store, or to read its records back, pass it wherever a [`Source`] is taken.

use std::collections::HashMap;

use offprint_model::{Progress, Record};
use offprint_query::quads;
use offprint_rdf::{Mapping, to_iri};
use offprint_report::count;
use oxigraph::store::Store;
use oxrdf::{NamedNode, NamedNodeRef, Quad};

use crate::error::Error;
use crate::source::{Source, records_and_findings, tell};

/// How records are put into a store.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// How records become triples.
    pub mapping: Mapping,
    /// Whether the default graph gets every triple too, so that a query needs no `GRAPH`. Oxigraph's
    /// own union of graphs would count a triple once for each record that states it.
    pub fills_default_graph: bool,
}

/// What a load has put into a store.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Loaded {
    /// The records, each in a named graph.
    pub records: u64,
    /// The errors that readers found, each of which was told as a [`Progress::Finding`].
    pub errors: u64,
}

/// Loads each record into the graph that its identifier names, in place of what that graph held.
///
/// A different record with the identifier of an earlier one in the same call gets `#2`, `#3` and so
/// on added to the name of its graph.
///
/// ```
/// use offprint::Inputs;
/// use offprint::oxigraph::store::Store;
///
/// let store = Store::new()?;
/// offprint::store::load(Inputs::paths(["examples/article.xml"]), &store, |_| {})?;
/// assert_eq!(store.named_graphs().count(), 1);
/// # Ok::<(), offprint::Error>(())
/// ```
///
/// # Errors
///
/// If the source cannot be opened or holds no record, or the store cannot be written.
pub fn load(
    source: impl Into<Source>,
    store: &Store,
    progress: impl FnMut(Progress),
) -> Result<Loaded, Error> {
    load_with(source, store, &Options::default(), progress)
}

/// As [`load`], with options.
///
/// # Errors
///
/// As [`load`].
pub fn load_with(
    source: impl Into<Source>,
    store: &Store,
    options: &Options,
    mut progress: impl FnMut(Progress),
) -> Result<Loaded, Error> {
    let graphs = |_: NamedNodeRef<'_>| quads::Graphs {
        named: true,
        default: options.fills_default_graph,
    };
    let quads_of = |record: &Record| quads::of(&options.mapping.map(record), graphs);
    load_quads(source.into(), store, quads_of, &mut progress)
}

pub(crate) fn load_quads(
    source: Source,
    store: &Store,
    quads_of: impl Fn(&Record) -> Vec<Quad> + Sync,
    progress: &mut dyn FnMut(Progress),
) -> Result<Loaded, Error> {
    let map = |entries| {
        let (records, findings) = records_and_findings(entries);
        let graph = |record: Record| RecordQuads {
            quads: quads_of(&record),
            fingerprint: record.set.fingerprint(),
            id: record.id,
        };
        (records.into_iter().map(graph).collect::<Vec<_>>(), findings)
    };
    let mut loaded = Loaded::default();
    let mut names = GraphNames::default();
    let sink = |(records, findings): (Vec<RecordQuads>, _), progress: &mut dyn FnMut(Progress)| {
        loaded.errors += tell(findings, progress);
        let mut batch = Vec::new();
        for mut record in records {
            let Some(name) = names.name(&mut record) else {
                continue;
            };
            if store.contains_named_graph(&name)? {
                let mut transaction = store.start_transaction()?;
                quads::remove_graph(&mut transaction, name.as_ref())?;
                transaction.commit()?;
            }
            batch.append(&mut record.quads);
            loaded.records += 1;
        }
        let mut bulk = store.bulk_loader();
        bulk.load_quads(batch)?;
        Ok(bulk.commit()?)
    };
    source.for_each_batch(map, sink, progress)?;
    if names.renamed > 0 {
        progress(Progress::Notice(format!(
            "{} with the identifier of an earlier one: #2, #3… is added to the graph's name",
            count(names.renamed, "record")
        )));
    }
    Ok(loaded)
}

struct RecordQuads {
    id: String,
    fingerprint: u128,
    quads: Vec<Quad>,
}

/// Gives each different record a graph of its own.
#[derive(Default)]
struct GraphNames {
    /// The fingerprints of the records so far that have each identifier.
    versions: HashMap<String, Vec<u128>>,
    renamed: u64,
}

impl GraphNames {
    /// The name of a record's graph, into which its quads are moved. `None` if it has come before.
    fn name(&mut self, record: &mut RecordQuads) -> Option<NamedNode> {
        let versions = self.versions.entry(record.id.clone()).or_default();
        if versions.contains(&record.fingerprint) {
            return None;
        }
        versions.push(record.fingerprint);
        if versions.len() == 1 {
            return Some(NamedNode::new_unchecked(to_iri(&record.id)));
        }
        self.renamed += 1;
        let name = NamedNode::new_unchecked(to_iri(&format!("{}#{}", record.id, versions.len())));
        for quad in record
            .quads
            .iter_mut()
            .filter(|quad| !quad.graph_name.is_default_graph())
        {
            quad.graph_name = name.clone().into();
        }
        Some(name)
    }
}
