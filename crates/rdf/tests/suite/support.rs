//! Records and graphs to test with.

use std::sync::Arc;

use offprint_model::{
    Description, DescriptionSet, Entry, NonLiteral, Record, Source, Statement, ValueString,
};
use offprint_rdf::{Mapping, RdfSyntax, read_records};
use offprint_vocab::{PREFIXES, expand};
use oxrdf::Graph;
use oxrdf::dataset::CanonicalizationAlgorithm;
use oxrdfio::{RdfFormat, RdfParser};

pub(crate) fn iri(name: &str) -> String {
    expand(name).unwrap_or_else(|| name.to_owned())
}

pub(crate) fn described(id: &str, statements: impl IntoIterator<Item = Statement>) -> Description {
    let mut description = Description::default();
    if id.contains(':') {
        description.uri = Some(id.into());
    } else {
        description.id = Some(id.into());
    }
    description.statements.extend(statements);
    description
}

pub(crate) fn value(property: &str, fill: impl FnOnce(&mut NonLiteral)) -> Statement {
    let mut value = NonLiteral::default();
    fill(&mut value);
    Statement::new(iri(property), value)
}

pub(crate) fn refers(property: &str, id: &str) -> Statement {
    value(property, |value| value.reference = Some(id.into()))
}

pub(crate) fn named(property: &str, name: &str) -> Statement {
    value(property, |value| value.strings.push(ValueString::new(name)))
}

pub(crate) fn record(descriptions: impl IntoIterator<Item = Description>) -> Record {
    Record::new(
        DescriptionSet::new(descriptions.into_iter().collect()),
        None,
    )
}

pub(crate) fn canonical(mut graph: Graph) -> Graph {
    graph.canonicalize(CanonicalizationAlgorithm::Unstable);
    graph
}

pub(crate) fn graph_of(mapping: &Mapping, record: &Record) -> Graph {
    canonical(
        mapping
            .map(record)
            .triples()
            .map(|(triple, _)| triple)
            .collect(),
    )
}

/// The triples that Oxigraph reads in `text`, in whatever graph.
#[track_caller]
pub(crate) fn oracle(syntax: RdfSyntax, text: &str) -> Graph {
    let parser = RdfParser::from_format(RdfFormat::from_extension(syntax.extension()).unwrap());
    let quads = parser
        .for_slice(text)
        .map(|quad| quad.unwrap_or_else(|e| panic!("{e}\n{text}")));
    canonical(quads.map(oxrdf::Triple::from).collect())
}

/// Turtle on the lines that it is given on, with the usual prefixes and `:` declared.
pub(crate) fn turtle(body: &str) -> String {
    let prefixes = PREFIXES.iter().chain(&[("", "urn:x:")]);
    prefixes
        .map(|(prefix, iri)| format!("@prefix {prefix}: <{iri}> . "))
        .collect::<Vec<_>>()
        .concat()
        + body
}

pub(crate) fn entries(syntax: RdfSyntax, text: &str) -> Vec<Entry> {
    read_records(Arc::new(Source::new("f", text)), syntax).collect()
}

#[track_caller]
pub(crate) fn records(syntax: RdfSyntax, text: &str) -> Vec<Record> {
    let record = |entry| match entry {
        Entry::Record(record) => record,
        other => panic!("{other:?}\n{text}"),
    };
    entries(syntax, text).into_iter().map(record).collect()
}

/// A set with cycles, shared and dangling references, broken URIs and awkward text.
pub(crate) fn random_record(random: &mut fastrand::Rng) -> Record {
    const IDS: [&str; 5] = ["a", "b", "urn:x:c", "http://x.example/d e", "local:5"];
    const PROPERTIES: [&str; 11] = [
        "dc:creator",
        "dc:creator",
        "dcterms:creator",
        "dc:type",
        "rdf:type",
        "rdf:first",
        "rdf:rest",
        "rdf:value",
        "bibo:authorList",
        "eprint:isExpressedAs",
        "TEACHER NAME",
    ];
    const URIS: [&str; 5] = [
        "entity:Expression",
        "entity:Copy/",
        "rdf:nil",
        "urn:x:c",
        "",
    ];
    const TEXT: [&str; 10] = [
        "a", "\"", "\"\"\"", "\\", "\n  ", "\r", "]", "é😀", "<&>", "{",
    ];
    let pick = |random: &mut fastrand::Rng, from: &[&str]| iri(from[random.usize(..from.len())]);
    let string = |random: &mut fastrand::Rng| {
        let text: String = (0..random.usize(..4))
            .map(|_| pick(random, &TEXT))
            .collect();
        let string = ValueString::new(format!("t{text}"));
        match random.u8(..4) {
            0 => string.with_language(pick(random, &["en-GB", "en_US", "?"])),
            1 => string.with_scheme(pick(random, &["dcterms:URI", "xsd:integer"])),
            _ => string,
        }
    };
    let statement = |random: &mut fastrand::Rng| {
        let property = pick(random, &PROPERTIES);
        match random.u8(..4) {
            0 => Statement::new(property, string(random)),
            1 => refers(&property, IDS[random.usize(..IDS.len())]),
            2 => Statement::link(property, pick(random, &URIS)),
            _ => value(&property, |value| {
                value.scheme = random.bool().then(|| iri("dcterms:LCSH").into());
                value.strings = (0..random.usize(..3)).map(|_| string(random)).collect();
            }),
        }
    };
    let count = random.usize(1..=IDS.len());
    record(IDS[..count].iter().map(|id| {
        described(
            id,
            (0..random.usize(1..6))
                .map(|_| statement(random))
                .collect::<Vec<_>>(),
        )
    }))
}
