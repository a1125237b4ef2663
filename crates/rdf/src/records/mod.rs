//! From triples back to records.

mod descriptions;
mod document;
mod faults;
mod kind;
mod order;
mod partition;
mod quad;
mod reader;
mod spool;
mod store;
mod text;

use std::sync::Arc;

use offprint_model::limits::{RECORD_BYTES, RECORD_STATEMENTS};
use offprint_model::{
    DescriptionSet, Entry, Finding, Header, Record, Rule, Severity, Source, Syntax,
};
use oxrdf::TermRef;

use self::document::Document;
use self::partition::Partition;
use self::quad::PackedQuad;
pub use self::reader::{Item, ReadError, RecordReader};
use self::store::QuadStore;
use crate::parse::Sink;
use crate::{Parser, Position, RdfSyntax};

pub(crate) const TOO_LARGE: Rule = Rule::new(
    "syntax/rdf-record-too-large",
    Severity::Error,
    "A named graph, or a resource with all that it reaches, must fit the limits of one record",
    "Each named graph is read as one record, which holds at most 500,000 statements and 64 MiB. \
     If one graph holds a whole collection, export it without graph names: it is then split into \
     a record for each main resource.",
);

/// The records of an RDF document: one for each named graph, and outside the named graphs one for
/// each main resource, with what it reaches. Findings about what is unread come first.
///
/// Every triple is in some record, unless a finding says that its record could not be read.
pub fn read_records(source: Arc<Source>, syntax: RdfSyntax) -> impl Iterator<Item = Entry> + Send {
    let mut store = QuadStore::in_memory();
    // The store keeps every error, so none comes back.
    _ = Parser::new(syntax).feed(source.text(), &mut store);
    let faults = store.faults.take_unattached();
    let findings: Vec<_> = faults.iter().map(|fault| fault.finding(&source)).collect();
    let records = records_in_memory(store, Some(source));
    findings.into_iter().map(Entry::Finding).chain(records)
}

/// The records of quads that stand in no text, grouped as [`read_records`] groups them.
pub fn read_quads(quads: &[oxrdf::Quad]) -> impl Iterator<Item = Entry> + Send + use<> {
    let mut store = QuadStore::in_memory();
    for quad in quads {
        store.quad(quad.as_ref(), &Position::default());
    }
    records_in_memory(store, None)
}

fn records_in_memory(store: QuadStore, source: Option<Arc<Source>>) -> impl Iterator<Item = Entry> {
    let mut partition = Partition::new(store);
    std::iter::from_fn(move || {
        let quads = partition.next()?.expect("no file is read");
        let slips = partition.store.faults.slips(&quads).into_iter();
        let slips = slips.filter_map(|slip| Some(slip.finding(source.as_ref()?)));
        let slips = slips.collect();
        Some(RecordQuads { quads, slips }.entry(source.as_ref()))
    })
}

/// The quads of one record, which any thread can turn into that record.
#[derive(Debug)]
pub struct RecordQuads {
    /// Those of its main resource come first, if that is known.
    quads: Vec<PackedQuad>,
    /// The faults among them that cost no triple.
    slips: Vec<Finding>,
}

impl RecordQuads {
    /// The record, or the finding that it is too large, given the text that came with the quads.
    pub fn entry(&self, source: Option<&Arc<Source>>) -> Entry {
        let mut document = Document::default();
        let triples: Vec<_> = self.quads.iter().map(|quad| document.add(quad)).collect();
        let set = descriptions::build(&document, &triples);
        if let Some(message) = excess(&set) {
            let mut finding = TOO_LARGE.finding(message);
            finding.location = source.map(|source| source.locate(set.span));
            return Entry::Finding(finding);
        }
        let mut record = Record::new(set, None);
        let graph = self.quads.first().and_then(|quad| quad.terms().graph);
        if let Some(TermRef::NamedNode(name)) = graph {
            name.as_str().clone_into(&mut record.id);
            if record.id.starts_with("oai:") {
                let mut header = Header::default();
                header.identifier.clone_from(&record.id);
                record.header = Some(header);
            }
        }
        record.syntax = Some(Syntax::Rdf);
        record.findings.clone_from(&self.slips);
        for finding in &mut record.findings {
            finding.record = Some(record.id.clone());
        }
        record.source = source.cloned();
        Entry::Record(record)
    }
}

fn excess(set: &DescriptionSet) -> Option<String> {
    let bytes = set
        .statements()
        .flat_map(|s| s.value.strings())
        .map(|string| string.text.len());
    if set.statements().count() > RECORD_STATEMENTS {
        Some(format!(
            "this record has more than the limit of {RECORD_STATEMENTS} statements"
        ))
    } else if bytes.sum::<usize>() > RECORD_BYTES {
        Some(format!(
            "this record has more than the limit of {} MiB of text",
            RECORD_BYTES >> 20
        ))
    } else {
        None
    }
}
