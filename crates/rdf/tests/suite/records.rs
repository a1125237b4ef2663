//! From triples back to records.

use offprint_model::{Entry, Record, Statement};
use offprint_rdf::{Mapping, RdfSyntax, Writer};

use crate::support::{
    described, entries, graph_of, iri, named, oracle, random_record, record, records, refers,
    turtle,
};

fn ids(text: &str) -> Vec<(String, usize)> {
    let records = records(RdfSyntax::TriG, &turtle(text));
    records
        .into_iter()
        .map(|record| (record.id, record.set.descriptions.len()))
        .collect()
}

#[test]
fn a_record_that_is_read_back_has_the_same_graph() {
    let mut random = fastrand::Rng::with_seed(5);
    for _ in 0..500 {
        let (original, mapping) = (random_record(&mut random), Mapping::new());
        let text = Writer::new(RdfSyntax::TriG, mapping.clone()).document(&original);
        let [read] = &records(RdfSyntax::TriG, &text)[..] else {
            panic!("{text}")
        };
        let again = Writer::new(RdfSyntax::TriG, mapping.clone()).document(read);
        assert!(
            graph_of(&mapping, read) == graph_of(&mapping, &original),
            "{text}\n{again}"
        );
    }
}

#[test]
fn a_swap_record_comes_back_as_it_was() {
    let work = [
        Statement::link(iri("dc:type"), iri("entity:ScholarlyWork")),
        named("dc:creator", "Birch"),
        named("dc:creator", "Ash"),
        refers("eprint:isExpressedAs", "n1"),
    ];
    let original = record([
        described("urn:x:w", work),
        described("n1", [named("dc:language", "en")]),
    ]);
    for syntax in RdfSyntax::ALL {
        let text = Writer::new(*syntax, Mapping::new()).document(&original);
        assert_eq!(records(*syntax, &text)[0].set, original.set, "{syntax}");
    }
}

#[test]
fn the_order_of_15000_authors_survives_sorting_the_triples() {
    let names: Vec<_> = (0..15_000)
        .map(|n| format!("Author {}", n * 7919 % 14_000))
        .collect();
    let creator = |(index, name): (usize, &String)| match index % 2 {
        0 => named("dc:creator", name),
        _ => Statement::literal(iri("dc:creator"), name.as_str()),
    };
    let paper = record([described("urn:x:p", names.iter().enumerate().map(creator))]);
    for syntax in [RdfSyntax::Turtle, RdfSyntax::JsonLd] {
        let text = Writer::new(syntax, Mapping::new()).document(&paper);
        let format = oxrdfio::RdfFormat::from_extension(syntax.extension()).unwrap();
        let quads = oxrdfio::RdfParser::from_format(format).for_slice(&text);
        let mut lines: Vec<_> = quads.map(|quad| format!("{} .\n", quad.unwrap())).collect();
        lines.sort();
        assert!(
            records(RdfSyntax::NTriples, &lines.concat())[0].set == paper.set,
            "{syntax}"
        );
    }
}

#[test]
fn a_cyclic_author_list_is_kept_as_it_is_written() {
    let text = turtle(
        ":p dc:creator 'A', 'B' ; bibo:authorList _:l . _:l rdf:first 'A' ; rdf:rest [ rdf:first 'B' ; rdf:rest _:l ] .",
    );
    let read = records(RdfSyntax::Turtle, &text);
    assert_eq!(
        graph_of(&Mapping::new(), &read[0]),
        oracle(RdfSyntax::Turtle, &text)
    );
}

#[test]
fn a_record_is_a_named_graph_or_a_main_resource_with_what_it_reaches() {
    let id = |name: &str, descriptions| (format!("urn:x:{name}"), descriptions);
    assert_eq!(
        ids(":g { :a :p 1 . :b :p 2 } :c :p 3 ."),
        [id("g", 2), id("c", 1)]
    );
    let shared = ":a dc:creator :x . :b dc:creator :x . :x foaf:name 'X' .";
    assert_eq!(ids(shared), [id("a", 2), id("b", 2)]);
    let citing = ":a dcterms:references :b . :b dc:title 'B' ; dc:creator 'Y' .";
    assert_eq!(ids(citing), [id("a", 1), id("b", 1)]);
    assert_eq!(
        ids(":w a entity:ScholarlyWork . :stray a entity:Copy ."),
        [id("w", 2)]
    );
    assert_eq!(ids(":a :p :b . :b :p :a ."), [id("a", 2)]);
}

#[test]
fn statements_keep_their_lines() {
    let read: Vec<Record> = records(RdfSyntax::Turtle, &turtle("\n:a\n  :p 1,\n  2 ;\n  :q 3 ."));
    let line = |span| read[0].locate(span).unwrap().line.unwrap();
    assert_eq!(line(read[0].set.descriptions[0].span), 2);
    assert_eq!(
        read[0]
            .set
            .statements()
            .map(|s| line(s.span))
            .collect::<Vec<_>>(),
        [3, 4, 5]
    );
}

#[test]
fn one_bad_statement_costs_one_record() {
    let summary = |syntax, text: &str| -> Vec<String> {
        let name = |entry| match entry {
            Entry::Record(record) => record.id,
            Entry::Finding(finding) => {
                format!(
                    "{} {}",
                    finding.rule,
                    finding.location.unwrap().line.unwrap()
                )
            }
            _ => unreachable!(),
        };
        entries(syntax, text).into_iter().map(name).collect()
    };
    let expected = ["syntax/malformed-rdf 2", "urn:x:a", "urn:x:c"];
    assert_eq!(
        summary(
            RdfSyntax::Turtle,
            &turtle(":a :p 1 .\n:b :p 2 ; :q ? ;\n :r 3 .\n:c :p 4 .")
        ),
        expected
    );
    let lines = [
        "a> <urn:p> \"1\"",
        "b> <urn:p> 2",
        "b> <urn:p> \"3\"",
        "c> <urn:p> \"4\"",
    ];
    assert_eq!(
        summary(
            RdfSyntax::NTriples,
            &lines.map(|line| format!("<urn:x:{line} .\n")).concat()
        ),
        expected
    );
}

#[test]
fn a_graph_past_the_limit_is_refused() {
    let text = format!(
        "<urn:x:g> {{ <urn:x:a> <urn:x:p> '{}' }}",
        "x".repeat((64 << 20) + 1)
    );
    let [Entry::Finding(finding)] = &entries(RdfSyntax::TriG, &text)[..] else {
        panic!()
    };
    assert_eq!(finding.rule, "syntax/rdf-record-too-large");
}

#[test]
fn an_undeclared_prefix_is_one_error_of_each_record_that_uses_it() {
    let text = "<urn:a> <urn:p> ex:b, ex:c .\n<urn:d> <urn:p> 1 .\n<urn:e> ex:p 1 .";
    let read = |entry: &Entry| {
        let record = entry.as_record().unwrap();
        let places = record
            .findings
            .iter()
            .map(|f| f.location.as_ref().unwrap().to_string());
        (record.set.statements().count(), places.collect::<String>())
    };
    let found: Vec<_> = entries(RdfSyntax::Turtle, text).iter().map(read).collect();
    assert_eq!(
        found,
        [
            (2, "f:1:17".into()),
            (1, String::new()),
            (1, "f:3:9".into())
        ]
    );
}
