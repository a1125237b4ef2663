//! Repositories to test with.

use std::sync::Arc;

use offprint_model::{Entry, Record, Source};
use offprint_query::index::IndexView;
use offprint_query::{AnswerFormat, Limits, QuadSource, Query, QueryError};
use offprint_rdf::{RdfSyntax, read_records};
use offprint_repo::{Batch, Catalogue, Counts, Index};
use tempfile::TempDir;

/// The records of TriG in which `:` and `dc:` are declared, on its first line.
pub(crate) fn records(trig: &str) -> Vec<Record> {
    let text = format!("PREFIX : <urn:x:> PREFIX dc: <http://purl.org/dc/elements/1.1/> {trig}");
    let record = |entry| match entry {
        Entry::Record(record) => record,
        other => panic!("{other:?}"),
    };
    read_records(Arc::new(Source::new("f", text)), RdfSyntax::TriG)
        .map(record)
        .collect()
}

pub(crate) fn batch(trig: &str) -> Batch {
    let mut batch = Batch::default();
    for record in records(trig) {
        batch.store(&record, None, &[]);
    }
    batch
}

pub(crate) fn commit(catalogue: &Catalogue, batch: Batch) -> Counts {
    let mut load = catalogue.load(|_| {}).unwrap();
    load.apply(batch).unwrap();
    load.commit().unwrap();
    load.counts()
}

pub(crate) fn remove(catalogue: &Catalogue, id: &str) -> Counts {
    let mut batch = Batch::default();
    batch.remove(id);
    commit(catalogue, batch)
}

pub(crate) fn repository(trig: &str) -> (TempDir, Catalogue) {
    let folder = TempDir::new().unwrap();
    let catalogue = Catalogue::create(&folder).unwrap();
    commit(&catalogue, batch(trig));
    (folder, catalogue)
}

/// The index of a catalogue, as one process keeps it.
pub(crate) struct Reader<'a> {
    pub(crate) catalogue: &'a Catalogue,
    pub(crate) index: Index,
}

pub(crate) fn reader(catalogue: &Catalogue) -> Reader<'_> {
    Reader {
        catalogue,
        index: Index::of(catalogue),
    }
}

/// The rows of the answer as CSV, separated by spaces. `:` is declared, and left out of the answer.
pub(crate) fn answer(
    source: &impl QuadSource,
    sparql: &str,
    limits: &Limits,
) -> Result<String, QueryError> {
    let query = Query::parse(&format!("PREFIX : <urn:x:> {sparql}"))?;
    let mut csv = Vec::new();
    query.write_answer(source, limits, AnswerFormat::Csv, &mut csv)?;
    let csv = String::from_utf8(csv).unwrap().replace("urn:x:", "");
    Ok(csv.lines().skip(1).collect::<Vec<_>>().join(" "))
}

pub(crate) fn within(
    reader: &Reader<'_>,
    sparql: &str,
    limits: &Limits,
) -> Result<String, QueryError> {
    let ask = |index: &IndexView<'_>| answer(index, sparql, limits);
    reader
        .index
        .read(reader.catalogue, None, &mut |_| {}, ask)
        .unwrap()
}

#[track_caller]
pub(crate) fn rows(reader: &Reader<'_>, sparql: &str) -> String {
    within(reader, sparql, &Limits::default()).unwrap()
}
