//! The parsers.

use offprint_model::Source;
use offprint_rdf::{ParseError, Parser, RdfSyntax};
use oxrdf::{Graph, TripleRef};

use crate::support::{canonical, oracle};

fn parse(syntax: RdfSyntax, text: &str) -> Result<Graph, ParseError> {
    let mut graph = Graph::new();
    Parser::new(syntax).parse(text, |quad, _| _ = graph.insert(TripleRef::from(quad)))?;
    Ok(canonical(graph))
}

const TRIG: &str = r#"@base <http://x.example/a/b> . PREFIX : <../c#> prefix true: <urn:t:>
@prefix a: <urn:a:>.
<> a a:b, :, :a.b\~%20c, true:x ; ; :n 01, -1.50, .5e+3, 1.E0, true ;
   :s "a\t\u00e9\U0001F600", 'b"', """c""d
""", '''''', "e"@en-GB, "f"^^:t . # comment
[] :p [ :q ( 1 ( ) [ :r _:anon1 ] ) ], _:b.c. ( :a ) :p 1. [ :p :o ] . [ :p :o ; ] :q <\u0041>.
:g { :a :b :c } GRAPH _:g { :a :b :d . } { :a :b :é }
"#;

#[test]
fn every_production_reads_as_oxigraph_reads_it() {
    assert_eq!(
        parse(RdfSyntax::TriG, TRIG).unwrap(),
        oracle(RdfSyntax::TriG, TRIG)
    );
    let quads = "<urn:a> <urn:b> \"c\\n\"@EN <urn:g> . # x\r\n\n_:a.b<urn:b>\"01\"^^<urn:t>.\r_:a <urn:b> _:c.";
    assert_eq!(
        parse(RdfSyntax::NQuads, quads).unwrap(),
        oracle(RdfSyntax::NQuads, quads)
    );
}

/// The line of the triple whose object is `"wanted"`.
fn line_of_wanted(syntax: RdfSyntax, text: &str) -> usize {
    assert_eq!(RdfSyntax::detect(text), syntax);
    let mut lines = Vec::new();
    let parsed = Parser::new(syntax).parse(text, |quad, at| {
        if quad.object.to_string() == "\"wanted\"" {
            lines.push(text[..at.object.start].matches('\n').count() + 1);
        }
    });
    parsed.unwrap();
    lines[0]
}

#[test]
fn a_triple_is_found_on_its_line_in_every_syntax() {
    let trig = "\u{feff}<a> <b> [\n<c> 'other',\n'wanted'\n] .";
    assert_eq!(line_of_wanted(RdfSyntax::TriG, trig), 3);
    let quads = "<urn:a> <urn:b> <urn:c> <urn:g> .\n<urn:a> <urn:b> \"wanted\" .";
    assert_eq!(line_of_wanted(RdfSyntax::NQuads, quads), 2);
    let xml = r#"<?xml version="1.0" encoding="ISO-8859-1"?>
        <r:RDF xmlns:r="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns="urn:x:">
        <r:Description r:about="a"><b>other</b>
        <b
        >wanted</b></r:Description></r:RDF>"#;
    assert_eq!(line_of_wanted(RdfSyntax::RdfXml, xml), 4);
    let json = r#"{ "@context": { "@vocab": "urn:x:", "wanted": "urn:x:wanted" },
        "b": [ "other",
          { "@value": "wanted" } ],
        "@id": "a" }"#;
    assert_eq!(line_of_wanted(RdfSyntax::JsonLd, json), 3);
}

#[test]
fn an_error_says_what_and_where() {
    let bomb: String = (1..9)
        .map(|n| format!("<!ENTITY e{n} \"{}\">", format!("&e{};", n - 1).repeat(10)))
        .collect::<Vec<_>>()
        .concat();
    let cases = [
        (
            RdfSyntax::Turtle,
            "<a> <b> <c>\n<d> <e> <f> .".to_owned(),
            "f:2:1",
            "expected `,`, `;` or `.`",
        ),
        (
            RdfSyntax::Turtle,
            "<a> dct:title 'é' .".to_owned(),
            "f:1:5",
            "`dct:` is not declared",
        ),
        (
            RdfSyntax::Turtle,
            "<a> <b> <c d> .".to_owned(),
            "f:1:11",
            "write it as %20",
        ),
        (
            RdfSyntax::Turtle,
            "<a> <b> \"c\n\" .".to_owned(),
            "f:1:9",
            "never closed",
        ),
        (
            RdfSyntax::Turtle,
            format!("<a> <b> {}", "(".repeat(9999)),
            "f:1:265",
            "256 levels",
        ),
        (
            RdfSyntax::NTriples,
            "<urn:a> <b> <urn:c> .".to_owned(),
            "f:1:9",
            "is relative",
        ),
        (RdfSyntax::JsonLd, "[".repeat(9999), "f:1:257", "256 levels"),
        (
            RdfSyntax::JsonLd,
            "{\n\"@context\": \"https://x.example/\", \"a\": 1 }".to_owned(),
            "f:2:13",
            "not fetched",
        ),
        (
            RdfSyntax::RdfXml,
            "<a>".repeat(9999),
            "f:1:769",
            "256 levels",
        ),
        (
            RdfSyntax::RdfXml,
            "<a>\n<b>".to_owned(),
            "f:2:1",
            "never closed",
        ),
        (
            RdfSyntax::RdfXml,
            format!("<!DOCTYPE a [<!ENTITY e0 \"x\">{bomb}]><a/>"),
            "f:1:",
            "entities expand",
        ),
    ];
    for (syntax, text, place, message) in cases {
        let finding = parse(syntax, &text)
            .unwrap_err()
            .finding(&Source::new("f", text));
        assert!(finding.message.contains(message), "{finding:?}");
        assert!(
            finding
                .location
                .as_ref()
                .unwrap()
                .to_string()
                .starts_with(place),
            "{finding:?}"
        );
    }
}

#[test]
fn relative_references_are_kept_without_a_base() {
    let expected = oracle(
        RdfSyntax::NTriples,
        "<urn:offprint:relative:a> <urn:b> \"c\" .",
    );
    assert_eq!(
        parse(RdfSyntax::Turtle, "<a> <urn:b> 'c' .").unwrap(),
        expected
    );
    assert_eq!(
        parse(RdfSyntax::JsonLd, r#"{ "@id": "a", "urn:b": "c" }"#).unwrap(),
        expected
    );
}

#[test]
fn json_ld_at_the_limit_of_nesting_is_read() {
    let text = format!("{}1{}", r#"{ "urn:p": "#.repeat(256), "}".repeat(256));
    let mut triples = 0;
    Parser::new(RdfSyntax::JsonLd)
        .parse(&text, |_, _| triples += 1)
        .unwrap();
    assert_eq!(triples, 256);
}

#[test]
fn each_json_ld_key_that_no_context_defines_is_named_once() {
    let undefined = |text: &str| -> Vec<String> {
        let parsed = Parser::new(RdfSyntax::JsonLd).parse(text, |_, _| {});
        let remarks = parsed.unwrap().remarks;
        let source = Source::new("f", text);
        let key = |message: &str| message.split('`').nth(1).unwrap().to_owned();
        remarks
            .iter()
            .map(|remark| remark.finding(&source))
            .map(|w| format!("{} {}", w.location.as_ref().unwrap(), key(&w.message)))
            .collect()
    };
    let plain = r#"{ "title": "a", "author": { "name": "b" } }"#;
    assert_eq!(parse(RdfSyntax::JsonLd, plain).unwrap().len(), 0);
    assert_eq!(
        undefined(plain),
        ["f:1:3 title", "f:1:17 author", "f:1:29 name"]
    );

    let misspelt = r#"{ "urn:part": [{ "title": "a" },
{ "titel": "b", "@ID": "urn:c" }, { "titel": "d" }],
"@context": [{ "title": "urn:title" }] }"#;
    assert_eq!(undefined(misspelt), ["f:2:3 titel", "f:2:17 @ID"]);

    let meant = r#"{ "@context": { "skip": null, "v": "@value",
        "title": { "@id": "urn:title", "@container": "@language" },
        "parts": { "@id": "urn:part", "@container": ["@index", "@set"] },
        "raw": { "@id": "urn:raw", "@type": "@json" } },
      "skip": 1, "title": { "en": "a" }, "raw": { "any": { "key": 1 } }, "urn:p": { "v": 1 },
      "parts": { "first": {
"titel": "b" } } }"#;
    assert_eq!(undefined(meant), ["f:7:1 titel"]);
    assert!(undefined(r#"{ "@context": { "@vocab": "urn:x:" }, "any": 1 }"#).is_empty());

    let scoped = r#"{ "@context": { "part": { "@id": "urn:part", "@context": { "name": "urn:name" } } },
"part": { "name": "a" }, "name": "b" }"#;
    assert_eq!(undefined(scoped), ["f:2:26 name"]);
}

#[test]
fn a_key_that_gives_an_ill_formed_iri_is_left_out_with_a_warning() {
    let text = r#"{ "@context": { "@vocab": "urn:x:" }, "@type ": "Ship", "name": "Argo" }"#;
    let mut triples = 0;
    let parsed = Parser::new(RdfSyntax::JsonLd).parse(text, |_, _| triples += 1);
    let finding = parsed.unwrap().remarks[0].finding(&Source::new("f", text));
    assert_eq!(
        (triples, &*finding.rule),
        (1, "syntax/undefined-json-ld-key")
    );
}

#[test]
fn a_node_has_the_contexts_of_all_its_types() {
    let text = r#"{ "@context": { "kind": "@type",
        "Ship": { "@id": "urn:Ship", "@context": { "name": "urn:name", "size": "urn:length" } },
        "Wreck": { "@id": "urn:Wreck", "@context": [{ "size": "urn:depth" }] } },
      "@id": "urn:a", "kind": ["Wreck", "Ship"], "name": "Argo", "size": 9,
      "urn:near": { "@id": "urn:b", "name": "out of scope" } }"#;
    let expected = "<urn:a> a <urn:Ship>, <urn:Wreck> ; <urn:name> 'Argo' ; <urn:depth> 9 ; <urn:near> <urn:b> .";
    assert_eq!(
        parse(RdfSyntax::JsonLd, text).unwrap(),
        oracle(RdfSyntax::Turtle, expected)
    );
}

#[test]
fn a_relative_reference_has_one_shortest_form() {
    for (written, shortest) in [
        ("<>", ""),
        ("<#a>", "#a"),
        ("<.>", "./"),
        ("here:", "./"),
        ("here:a", "a"),
        ("<./b/../a>", "a"),
        ("<../../a>", "../../a"),
        ("</a>", "/a"),
        ("<//host/a>", "//host/a"),
    ] {
        let found = parse(
            RdfSyntax::Turtle,
            &format!("PREFIX here: <./> {written} <urn:p> 1 ."),
        );
        let expected = format!("<urn:offprint:relative:{shortest}> <urn:p> 1 .");
        assert_eq!(found.unwrap(), oracle(RdfSyntax::Turtle, &expected));
    }
}

#[test]
fn an_annotation_is_refused_as_rdf_12() {
    for text in ["<a> <b> 1 {| <c> 2 |} .", "<a> <b> [ <c> 1 ~ <d> ] ."] {
        let error = parse(RdfSyntax::Turtle, text).unwrap_err();
        assert!(error.message.contains("annotation of RDF 1.2"), "{error}");
    }
}
