//! From triples back to records.

mod descriptions;
mod document;
mod order;
mod partition;

use std::sync::Arc;

use offprint_model::limits::{RECORD_BYTES, RECORD_STATEMENTS};
use offprint_model::{DescriptionSet, Entry, Header, Record, Rule, Severity, Source, Syntax};
use oxrdf::Term;

use self::document::Document;
use self::partition::{Group, Partition};
use crate::{Parser, RdfSyntax};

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
    let mut document = Document::default();
    let parser = Parser::new(syntax);
    // The document keeps every error, so none comes back.
    _ = parser.feed(source.text(), &mut document);
    let errors = document.errors.iter().chain(&document.last_slips);
    let mut findings: Vec<_> = errors.map(|error| error.finding(&source)).collect();
    if findings.is_empty() {
        findings = parser.warnings(&source);
    }
    let mut partition = Partition::new(&document);
    let records = std::iter::from_fn(move || {
        loop {
            let group = partition.next(&document)?;
            if document.is_whole(group.graph, &group.triples) {
                return Some(entry(&document, &group, Some(&source)));
            }
        }
    });
    findings.into_iter().map(Entry::Finding).chain(records)
}

/// The records of quads that stand in no text, grouped as [`read_records`] groups them.
pub fn read_quads(quads: &[oxrdf::Quad]) -> impl Iterator<Item = Entry> + Send + use<> {
    let mut document = Document::default();
    for quad in quads {
        crate::parse::Sink::quad(&mut document, quad.as_ref(), &crate::Position::default());
    }
    let mut partition = Partition::new(&document);
    std::iter::from_fn(move || Some(entry(&document, &partition.next(&document)?, None)))
}

fn entry(document: &Document, group: &Group, source: Option<&Arc<Source>>) -> Entry {
    let set = descriptions::build(document, &group.triples);
    if let Some(message) = excess(&set) {
        let mut finding = TOO_LARGE.finding(message);
        finding.location = source.map(|source| source.locate(set.span));
        return Entry::Finding(finding);
    }
    let mut record = Record::new(set, None);
    if let Some(Term::NamedNode(name)) = group.graph.map(|graph| document.term(graph)) {
        name.as_str().clone_into(&mut record.id);
        if record.id.starts_with("oai:") {
            let mut header = Header::default();
            header.identifier.clone_from(&record.id);
            record.header = Some(header);
        }
    }
    record.syntax = Some(Syntax::Rdf);
    let Some(source) = source else {
        return Entry::Record(record);
    };
    for slip in document.slips(&group.triples) {
        let mut finding = slip.finding(source);
        finding.record = Some(record.id.clone());
        record.findings.push(finding);
    }
    record.source = Some(Arc::clone(source));
    Entry::Record(record)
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
