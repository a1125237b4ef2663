//! The graph that the shapes see is the one that the syntax defines.

use super::{Desk, PAGES};

const NAMED: &str = "ex:S sh:targetNode <./>, <a> ; sh:path ex:name ; sh:minCount 1 .";

fn rdf_xml(content: &str) -> String {
    format!(
        "<rdf:RDF xmlns:rdf='http://www.w3.org/1999/02/22-rdf-syntax-ns#' xmlns:ex='urn:ex:'>\n{content}</rdf:RDF>"
    )
}

#[test]
fn an_undefined_key_is_not_in_the_graph_and_its_warning_is_no_result() {
    let data = r#"{ "@context": { "pages": "urn:ex:pages" }, "@id": "urn:ex:a", "remark": { "pages": "x" } }"#;
    let desk = Desk::with_shapes(&format!(
        "ex:S sh:targetNode ex:a ; sh:closed true . {PAGES}"
    ));
    let outcome = desk
        .and("a.jsonld", data)
        .check(&["--format", "shacl", "a.jsonld"], b"")
        .exits(0);
    assert!(!outcome.stdout.contains("sh:result"), "{outcome:?}");
    assert!(outcome.stdout.contains("sh:conforms true"), "{outcome:?}");
    assert!(
        outcome
            .stderr
            .contains("a.jsonld:1:63: the context does not define `remark`"),
        "{outcome:?}"
    );
}

#[test]
fn relative_iris_are_the_same_in_every_syntax() {
    let desk = Desk::with_shapes(NAMED)
        .and("a.ttl", "<.> ex:name 1 . <./b/../a> ex:name 1 .")
        .and("a.jsonld", r#"[{ "@id": "./", "urn:ex:name": 1 }, { "@id": "./a", "urn:ex:name": 1 }]"#)
        .and("a.rdf", &rdf_xml("<ex:A rdf:about='./' ex:name='1'/><ex:A xml:base='b/c' rdf:about='../a' ex:name='1'/>"))
        .and("other.ttl", "<./> ex:name 1 . <../a> ex:name 1 . </a> ex:name 1 .");
    desk.check(&["a.ttl", "a.jsonld", "a.rdf"], b"").exits(0);
    assert_eq!(desk.findings("other.ttl", b"").len(), 1);
}

#[test]
fn an_ill_formed_iri_is_an_error_and_the_rest_is_validated() {
    for (name, text) in [
        (
            "a.rdf",
            rdf_xml("<rdf:Description rdf:about='urn:ex:old argo' ex:pages='x'/>").as_str(),
        ),
        (
            "a.jsonld",
            r#"{ "@id": "urn:ex:old argo", "urn:ex:pages": "x" }"#,
        ),
        ("a.ttl", "ex:100\\% ex:pages 'x' ."),
        ("a.nt", "<http://port.example/a#b#c> <urn:ex:pages> \"x\" ."),
        (
            "a.nq",
            "<urn:ex:a> <urn:ex:pages> \"x\" <http://port.example:one/> .",
        ),
    ] {
        let found = Desk::with_shapes(PAGES).and(name, text).findings(name, b"");
        let count = |words| found.iter().filter(|line| line.contains(words)).count();
        assert_eq!(
            [
                count("no well-formed IRI"),
                count("not a valid xsd:integer")
            ],
            [1, 1],
            "{found:?}"
        );
    }
}

#[test]
fn what_the_grammar_forbids_is_an_error() {
    for (name, text, message) in [
        (
            "a.rdf",
            rdf_xml("<ex:A rdf:ID='a'/>\n<ex:A rdf:ID='a'/>").as_str(),
            "3:1: the rdf:ID \"a\" is used twice",
        ),
        (
            "a.ttl",
            "@BASE <urn:ex:> .",
            "2:1: `@BASE` must be written `@base`",
        ),
        ("a.ttl", "@prefix .p: <urn:ex:> .", "2:9: expected a prefix"),
    ] {
        let found = Desk::with_shapes(PAGES).and(name, text).findings(name, b"");
        assert!(found[0].contains(message), "{found:?}");
    }
}

#[test]
fn valid_files_of_unusual_form_are_recognised() {
    let desk = Desk::with_shapes("ex:S sh:targetSubjectsOf ex:name ; sh:nodeKind sh:Literal .")
        .and("root.rdf", "<Ship xmlns='urn:ex:'><name>Argo</name></Ship>")
        .and("empty.nt", "");
    assert!(desk.findings("root.rdf", b"")[0].contains("not a literal"));
    for turtle in [
        "<ship:!argo> <urn:ex:name> 1 .",
        "[] <urn:ex:name> 1 .",
        "{ <a> <urn:ex:name> 1 }",
    ] {
        assert!(desk.findings("-", turtle.as_bytes())[0].contains("not a literal"));
    }
    std::fs::write(desk.0.path().join("empty.ttl"), "").unwrap();
    desk.check(&["empty.nt", "empty.ttl"], b"").exits(0);
    desk.check(&["-"], b"").exits(2);
}

#[test]
fn a_prefixed_name_in_a_query_may_have_several_dots() {
    const QUERY: &str = "PREFIX p: <urn:ex:> SELECT $this { $this p:hull.plate.leak true. }";
    let desk = Desk::with_shapes(&format!(
        "ex:S sh:targetNode ex:a ; sh:sparql [ sh:select '{QUERY}' ] ."
    ));
    let desk = desk.and("a.ttl", "ex:a ex:hull.plate.leak true .");
    assert_eq!(desk.findings("a.ttl", b"").len(), 1);
    assert!(
        desk.run(&["query", QUERY, "a.ttl"])
            .exits(0)
            .stdout
            .contains("urn:ex:a")
    );
}
