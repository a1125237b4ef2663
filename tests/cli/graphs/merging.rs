//! `--merge` and `--ontology`.

use super::Desk;

const NAMED: &str =
    "ex:S sh:targetClass ex:Ship ; sh:property [ sh:path ex:name ; sh:minCount 1 ] .";
const ONTOLOGY: &str = "ex:Galley <http://www.w3.org/2000/01/rdf-schema#subClassOf> ex:Ship .";
const GALLEY: &str =
    "<rdf:RDF xmlns:rdf='http://www.w3.org/1999/02/22-rdf-syntax-ns#' xmlns='urn:ex:'>
    <Galley rdf:about='urn:ex:argo'/></rdf:RDF>";

#[test]
fn merged_files_keep_their_own_blank_nodes_and_places() {
    let desk = Desk::with_shapes(NAMED)
        .and(
            "z.ttl",
            "_:b0 a ex:Ship ; ex:name 'Argo' .\n\nex:dory a ex:Ship .\nex:hoy a ex:Ship .",
        )
        .and("a.ttl", "_:b0 a ex:Ship .")
        .and(
            "m.jsonld",
            r#"{ "@id": "urn:ex:dory", "urn:ex:name": "Dory" }"#,
        );
    assert_eq!(
        desk.findings_of(&["--merge", "z.ttl", "a.ttl", "m.jsonld"]),
        [
            "z.ttl:5:1: ex:name is missing",
            "a.ttl:2:1: ex:name is missing"
        ]
    );
}

#[test]
fn an_ontology_counts_in_each_input_or_in_the_merge() {
    let desk = Desk::with_shapes(NAMED)
        .and("ontology.ttl", ONTOLOGY)
        .and("argo.rdf", GALLEY)
        .and("hoy.ttl", "ex:hoy a ex:Galley .");
    desk.check(&["ontology.ttl", "argo.rdf"], b"").exits(0);
    let expected = [
        "argo.rdf:2:5: ex:name is missing",
        "hoy.ttl:2:1: ex:name is missing",
    ];
    for option in ["--ontology", "--merge"] {
        assert_eq!(
            desk.findings_of(&[option, "ontology.ttl", "argo.rdf", "hoy.ttl"]),
            expected
        );
    }
}

#[test]
fn a_cause_in_another_file_is_named_with_it() {
    let desk = Desk::with_shapes(
        "ex:S sh:targetSubjectsOf ex:by ; sh:path ex:by ; sh:node [ sh:path ex:born ; sh:maxInclusive 2100 ] .",
    );
    let desk = desk
        .and("a.ttl", "ex:emma ex:by ex:austen .")
        .and("b.ttl", "ex:austen ex:born 17750 .");
    let text = desk
        .check(&["--ontology", "b.ttl", "a.ttl"], b"")
        .exits(1)
        .stdout;
    assert!(text.contains("2100 (line 2 of b.ttl)"), "{text}");
}

#[test]
fn records_are_merged_and_see_the_ontology() {
    let shapes = "ex:S sh:targetSubjectsOf <http://purl.org/dc/elements/1.1/title> ;
        sh:path <http://purl.org/dc/elements/1.1/title> ; sh:node [ sh:path [ sh:inversePath ex:lists ] ; sh:minCount 1 ] .";
    let desk = Desk::with_shapes(shapes)
        .and("list.ttl", "ex:list ex:lists 'On tides' .")
        .and("a.xml", "<dc xmlns:dc='http://purl.org/dc/elements/1.1/'>\n<dc:title>On tides</dc:title>\n<dc:title>On silt</dc:title></dc>");
    for option in ["--ontology", "--merge"] {
        let found = desk.findings_of(&[option, "list.ttl", "a.xml"]);
        assert!(
            matches!(&found[..], [only] if only.starts_with("a.xml:3:")),
            "{found:?}"
        );
    }
}

#[test]
fn a_merge_with_a_damaged_file_is_not_validated() {
    let desk = Desk::with_shapes(NAMED)
        .and("a.ttl", "ex:a a ex:Ship .")
        .and("b.ttl", "ex:a ex:name .");
    assert_eq!(
        desk.findings_of(&["--merge", "a.ttl", "b.ttl"]),
        ["b.ttl:2:14: expected a value, found `.`"]
    );
}

#[test]
fn options_that_would_do_nothing_are_refused() {
    let desk = Desk::with_shapes(NAMED).and("a.ttl", "");
    let refusal = desk
        .check(&["--merge", "--profile", "dc", "a.ttl"], b"")
        .exits(2)
        .stderr;
    assert!(refusal.contains("without --profile"), "{refusal}");
    let refusal = desk
        .run(&["check", "--ontology", "a.ttl", "a.ttl"])
        .exits(2)
        .stderr;
    assert!(refusal.contains("--shapes"), "{refusal}");
    desk.check(&["--ontology", "a.ttl", "-o", "a.ttl", "shapes.ttl"], b"")
        .exits(2);
}
