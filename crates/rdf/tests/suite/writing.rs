//! The writers.

use offprint_model::Statement;
use offprint_rdf::{Mapping, RdfSyntax, Writer, write_turtle};
use oxrdf::Graph;

use crate::support::{
    canonical, described, graph_of, iri, named, oracle, random_record, record, refers, turtle,
};

#[test]
fn another_parser_reads_the_graph_that_was_written() {
    let mut random = fastrand::Rng::with_seed(3);
    for _ in 0..150 {
        let records: Vec<_> = (0..random.usize(..3))
            .map(|_| random_record(&mut random))
            .collect();
        let mut expected = Graph::new();
        for record in &records {
            expected.extend(
                Mapping::new()
                    .map(record)
                    .triples()
                    .map(|(triple, _)| triple),
            );
        }
        let expected = canonical(expected);
        for syntax in RdfSyntax::ALL {
            let (writer, mut bytes) = (Writer::new(*syntax, Mapping::new()), Vec::new());
            let mut stream = writer.stream(&mut bytes);
            records
                .iter()
                .try_for_each(|record| stream.write(writer.render(record)))
                .unwrap();
            stream.finish().unwrap();
            let text = String::from_utf8(bytes).unwrap();
            assert!(
                oracle(*syntax, &text) == expected,
                "{text}\nis not\n{expected}"
            );
        }
    }
}

#[test]
fn a_chain_deeper_than_any_parser_allows_is_written_whole() {
    let link = |n: usize| {
        let title = Statement::literal(iri("dc:title"), n.to_string());
        described(
            &format!("d{n}"),
            [title, refers("dc:relation", &format!("d{}", n + 1))],
        )
    };
    let chain = record((0..300).map(link));
    for syntax in RdfSyntax::ALL {
        let text = Writer::new(*syntax, Mapping::new()).document(&chain);
        let read = crate::support::records(*syntax, &text);
        assert_eq!(
            graph_of(&Mapping::new(), &read[0]),
            graph_of(&Mapping::new(), &chain)
        );
    }
}

fn thesis() -> offprint_model::Record {
    record([
        described(
            "text",
            [Statement::link(
                iri("eprint:status"),
                iri("status:PeerReviewed"),
            )],
        ),
        described(
            "urn:x:work",
            [
                named("dc:creator", "Ash"),
                refers("eprint:isExpressedAs", "text"),
            ],
        ),
    ])
}

#[test]
fn turtle_starts_with_the_work_and_nests_the_rest() {
    let text = Writer::new(RdfSyntax::Turtle, Mapping::new()).document(&thesis());
    let body = r#"<urn:x:work>
    a entity:ScholarlyWork ;
    dc:creator [ rdf:value "Ash" ] ;
    eprint:isExpressedAs [ a entity:Expression ; eprint:status status:PeerReviewed ] .
"#;
    assert_eq!(text.split_once("\n\n").unwrap().1, body);
    assert_eq!(text.matches("@prefix").count(), 5);
}

#[test]
fn json_ld_is_a_tree_with_plain_keys() {
    let text = Writer::new(RdfSyntax::JsonLd, Mapping::new()).document(&thesis());
    let json: serde_json::Value = serde_json::from_str(&text).unwrap();
    assert_eq!(json["creator"][0]["value"], "Ash");
    assert_eq!(json["isExpressedAs"]["status"], iri("status:PeerReviewed"));
    let whole: serde_json::Value = serde_json::from_str(&offprint_rdf::jsonld_context()).unwrap();
    assert_eq!(json["@context"]["status"], whole["@context"]["status"]);
}

#[test]
fn what_rdf_xml_cannot_hold_is_reported() {
    let statements = [
        Statement::literal("urn:x:p/", "a"),
        Statement::literal("urn:x:q", "\u{1}"),
    ];
    let (odd, writer) = (
        record([described("a", statements)]),
        Writer::new(RdfSyntax::RdfXml, Mapping::new()),
    );
    let rendered = writer.render(&odd);
    assert_eq!(
        rendered
            .losses()
            .map(|(property, _)| property)
            .collect::<Vec<_>>(),
        ["urn:x:p/", "urn:x:q"]
    );
    assert_eq!(oracle(RdfSyntax::RdfXml, &writer.document(&odd)).len(), 1);
}

#[test]
fn any_graph_is_written_with_its_lists_and_prefixes() {
    let graph = oracle(
        RdfSyntax::Turtle,
        &turtle(":a sh:in (1 (true) 02) . _:c rdf:first 1 ; rdf:rest _:c ."),
    );
    let text = write_turtle(&graph, &[("x", "urn:x:"), ("not valid", "urn:y:")]);
    assert!(
        text.contains("x:a\n    sh:in ( 1 ( true ) \"02\"^^xsd:integer ) ."),
        "{text}"
    );
    assert_eq!(oracle(RdfSyntax::Turtle, &text), graph);
}
