//! A document that comes bit by bit reads as it does whole.

use std::fmt::Write;
use std::sync::Arc;

use fastrand::Rng;
use offprint_model::{Entry, Record};
use offprint_rdf::{Item, Mapping, RdfSyntax, ReadError, RecordReader, Resolver, Writer};

use crate::support::{entries, random_record};

/// Reads a text in bits of at most `longest` bytes, and never holds more than `most_held`.
fn streamed(
    syntax: RdfSyntax,
    mut text: &str,
    longest: usize,
    most_held: usize,
) -> Result<Vec<Entry>, ReadError> {
    let mut random = Rng::with_seed(1);
    let mut reader = RecordReader::new("f".into(), syntax, &Resolver::new(), most_held);
    while !text.is_empty() {
        let (bit, rest) = text.split_at(text.ceil_char_boundary(random.usize(1..=longest)));
        reader.push(bit)?;
        text = rest;
    }
    let entry = |item: std::io::Result<Item>| match item? {
        Item::Finding(finding) => Ok(Entry::Finding(finding)),
        Item::Record(source, quads) => Ok(quads.entry(Some(&Arc::new(source)))),
    };
    reader.finish()?.map(entry).collect()
}

/// All that an entry says, without the places of a record's statements.
fn content(entry: &Entry) -> String {
    match entry {
        Entry::Record(record) => {
            let set = serde_json::to_string(&record.set).unwrap();
            format!(
                "{} {:?} {set} {:?}",
                record.id, record.header, record.findings
            )
        }
        other => format!("{other:?}"),
    }
}

/// The line, the column and the excerpt of a record and of each part of its statements.
fn places(record: &Record) -> String {
    let mut places = format!("{:?}", record.locate(record.set.span));
    for statement in record.set.statements() {
        let strings = statement.value.strings().iter().map(|string| string.span);
        for span in strings.chain([statement.span, statement.property.span()]) {
            write!(places, "\n{:?}", record.locate(span)).unwrap();
        }
    }
    places
}

#[track_caller]
fn assert_same(syntax: RdfSyntax, text: &str, longest: usize) {
    let whole = entries(syntax, text);
    let streamed = streamed(syntax, text, longest, usize::MAX).unwrap();
    assert_eq!(streamed.len(), whole.len(), "{text}");
    for (streamed, whole) in streamed.iter().zip(&whole) {
        assert_eq!(content(streamed), content(whole), "{text}");
        // In JSON-LD the whole text is searched for a value's place, and here only its node.
        if syntax != RdfSyntax::JsonLd {
            let [streamed, whole] = [streamed, whole].map(|entry| entry.as_record().map(places));
            assert_eq!(streamed, whole, "{text}");
        }
    }
}

fn document(syntax: RdfSyntax, records: usize, random: &mut Rng) -> String {
    let writer = Writer::new(syntax, Mapping::new());
    let mut bytes = Vec::new();
    let mut stream = writer.stream(&mut bytes);
    for number in 0..records {
        let mut record = random_record(random);
        record.id = format!("oai:x:{number}");
        stream.write(writer.render(&record)).unwrap();
    }
    stream.finish().unwrap();
    String::from_utf8(bytes).unwrap()
}

fn shuffled(text: &str, random: &mut Rng) -> String {
    let mut lines: Vec<_> = text.split_inclusive('\n').collect();
    random.shuffle(&mut lines);
    lines.concat()
}

fn damage(text: &mut String, random: &mut Rng) {
    const NOISE: [&str; 18] = [
        "",
        "\"",
        "\"\"\"",
        "\n",
        "\r",
        " .\n",
        "<",
        "[",
        "]",
        "{",
        "}",
        ",",
        "#",
        "\\",
        "\u{feff}",
        " foaf:x ",
        "\n@base <a/>\n",
        "\n@prefix dc: <b/>\n",
    ];
    let start = text.floor_char_boundary(random.usize(..=text.len()));
    let end = text.floor_char_boundary(start + random.usize(..3));
    text.replace_range(start..end, NOISE[random.usize(..NOISE.len())]);
}

#[test]
fn shuffled_and_damaged_documents_read_as_they_do_whole() {
    let mut random = Rng::with_seed(3);
    for round in 0..60 {
        for &syntax in RdfSyntax::ALL {
            let mut text = document(syntax, 4, &mut random);
            if round % 4 == 1 {
                text = shuffled(&text, &mut random);
            }
            text = text.replace('\n', ["\n", "\r\n", "\r"][round % 3]);
            for _ in 0..round % 5 {
                damage(&mut text, &mut random);
            }
            assert_same(syntax, &text, random.usize(1..200));
        }
    }
}

#[test]
fn a_statement_may_be_cut_at_any_of_its_lines() {
    let text = "\u{feff}@base <http://x/a/>\n.\n@base <b/>\n\n@prefix\n: <c/>\nGRAPH\n:g\n{\n:s\n\
        dc:title \"\"\"one\ntwo .\n\"\"\"\n@en\n, 'é'\n^^\n:t ;\n:p [\n:q (\n1\n[]\n)\n]\n}\n\
        :u :p ! \n more\n.\n[\nfoaf:name 'n'\n]\n.\n:h {\n:v :p '''open .\n:w :p 1 .\n";
    for indent in 0..40 {
        let text = text.replace('\n', &format!("{}\n", " ".repeat(indent * indent / 8)));
        assert_same(RdfSyntax::TriG, &text, 1 + indent);
    }
}

#[test]
fn a_graph_that_is_never_closed_costs_its_last_record() {
    let text = "{ <urn:a> <urn:p> 1 .\n<urn:b> <urn:p> 2 .\n";
    assert_same(RdfSyntax::TriG, text, 1000);
}

#[test]
fn quads_scattered_through_megabytes_come_together() {
    let mut random = Rng::with_seed(4);
    let mut text = String::new();
    for number in 0..6000 {
        let value = "é".repeat(random.usize(..300));
        let graph = number % 500;
        writeln!(
            text,
            "<urn:s:{graph}> <urn:p> \"{value}\" <urn:g:{graph}> ."
        )
        .unwrap();
    }
    let text = shuffled(&text, &mut random);
    assert!(text.len() > 2_000_000);
    assert_same(RdfSyntax::NQuads, &text, 50_000);
}

#[test]
fn only_a_statement_or_a_node_is_held() {
    let mut random = Rng::with_seed(5);
    for &syntax in RdfSyntax::ALL {
        let text = document(syntax, 300, &mut random);
        let read = streamed(syntax, &text, 1000, text.len() / 4);
        if syntax == RdfSyntax::RdfXml {
            assert!(matches!(read, Err(ReadError::TooLarge)));
        } else {
            let read: Vec<_> = read.unwrap().iter().map(content).collect();
            let whole: Vec<_> = entries(syntax, &text).iter().map(content).collect();
            assert!(read == whole, "{syntax}");
        }
    }
}

#[test]
fn json_ld_of_any_outline_reads_as_it_does_whole() {
    let nodes =
        r#"[{"@id": "urn:a", "p": {"@id": "_:b"}, "odd": 1}, {"@id": "_:b", "p": "], \""}]"#;
    let context = r#""@context": {"p": "urn:p"}"#;
    for text in [
        nodes.to_owned(),
        format!("\u{feff}{{{context}, \"@graph\": {nodes}}}"),
        format!(r#"{{"@graph": {nodes}, {context}}}"#),
        format!(r#"{{{context}, "@graph": {nodes}, "@id": "urn:g"}}"#),
        format!(r#"{{{context}, "@graph": {nodes}}} x"#),
        r#"{"@graph": []}"#.to_owned(),
        r#"[{"urn:p": 1},]"#.to_owned(),
    ] {
        assert_same(RdfSyntax::JsonLd, &text, 7);
    }
}

#[test]
fn a_value_of_json_ld_is_placed_in_its_own_node() {
    let text = r#"[{"@id": "urn:a", "urn:p": {"@value": "x"}},
        {"@id": "urn:b", "urn:p": {"urn:q": "y"}}]"#;
    let entries = streamed(RdfSyntax::JsonLd, text, 9, usize::MAX).unwrap();
    let lines = entries.iter().filter_map(Entry::as_record).map(|record| {
        let places = record
            .set
            .statements()
            .map(|s| record.locate(s.span).unwrap());
        places.filter_map(|place| place.line).collect::<Vec<_>>()
    });
    assert_eq!(lines.collect::<Vec<_>>(), [vec![1], vec![2, 2]]);
}
