//! `--infer`, and shapes that go beyond SHACL of 2017.

use super::Desk;

const RULE: &str = "ex:Thesis sh:targetSubjectsOf ex:degree ;
    sh:rule [ a sh:TripleRule ; sh:subject sh:this ; sh:predicate ex:kind ; sh:object 'thesis' ] ;
    sh:property [ sh:path ex:kind ; sh:minCount 1 ; sh:nodeKind sh:IRI ] .";
const RDFS: &str = "PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>";

/// The exit status, the report and the warnings for a file that is both shapes and data.
fn check_itself(turtle: &str, status: i32) -> (String, String) {
    let desk = Desk::with_shapes(turtle);
    let outcome = desk
        .check(&["--format", "shacl", "shapes.ttl"], b"")
        .exits(status);
    (outcome.stdout, outcome.stderr)
}

fn about_inferred(finding: &str) -> String {
    format!("{finding}\n  the value was inferred, and is not stated in the data")
}

#[test]
fn rules_run_only_when_asked_for() {
    let desk = Desk::with_shapes(RULE).and("data.ttl", "ex:a ex:degree 'PhD' .");
    assert_eq!(
        desk.findings_of(&["data.ttl"]),
        ["data.ttl:2:1: ex:kind is missing"]
    );
    let warnings = desk.check(&["data.ttl"], b"").stderr;
    assert_eq!(
        warnings,
        "offprint: warning: shapes.ttl:3:5: the shapes have a rule, which is skipped; add --infer rules to run it\n"
    );

    let inferred = [about_inferred(
        "data.ttl:2:1: the value \"thesis\" of ex:kind is not an IRI",
    )];
    assert_eq!(
        desk.findings_of(&["--infer", "rules", "data.ttl"]),
        inferred
    );
    let outcome = desk.check(&["--infer", "rules", "data.ttl"], b"");
    assert_eq!(outcome.stderr, "");

    let desk = desk.and("offprint.toml", "infer = ['rules']");
    assert_eq!(desk.findings_of(&["data.ttl"]), inferred);
}

#[test]
fn rdfs_uses_the_ontology_and_points_at_the_data() {
    let desk =
        Desk::with_shapes("[] sh:targetClass ex:Book ; sh:path ex:name ; sh:datatype xsd:string .")
            .and(
                "terms.ttl",
                &format!("{RDFS} ex:title rdfs:subPropertyOf ex:name ; rdfs:domain ex:Book ."),
            )
            .and("data.ttl", "ex:a ex:pages 1 ;\n  ex:title 1984 .");
    desk.check(&["--ontology", "terms.ttl", "data.ttl"], b"")
        .exits(0);
    assert_eq!(
        desk.findings_of(&["--infer", "rdfs", "--ontology", "terms.ttl", "data.ttl"]),
        [about_inferred(
            "data.ttl:3:12: the value 1984 of ex:name is not a valid xsd:string"
        )]
    );
}

#[test]
fn rules_apply_to_records_too() {
    let shapes = "[] sh:targetSubjectsOf <http://purl.org/dc/elements/1.1/title> ;
        sh:rule [ sh:subject sh:this ; sh:predicate ex:name ;
            sh:object [ sh:path <http://purl.org/dc/elements/1.1/title> ] ] ;
        sh:property [ sh:path ex:name ; sh:minLength 4 ] .";
    let desk =
        Desk::with_shapes(shapes).and("data.csv", "dc.title,dc.date\nTides,2001\nOak,2002\n");
    assert_eq!(
        desk.findings_of(&["--infer", "rules", "data.csv"]),
        [about_inferred(
            "data.csv:3:1: the value \"Oak\" of ex:name is not a text of at least 4 characters"
        )]
    );
}

#[test]
fn rules_that_never_end_stop_the_check() {
    let shapes = "ex:Count sh:targetSubjectsOf ex:n ; sh:rule [
        sh:construct 'CONSTRUCT { $this ex:n ?next } { $this ex:n ?n BIND (?n + 1 AS ?next) }' ] .";
    let desk = Desk::with_shapes(shapes).and("data.ttl", "ex:a ex:n 1 .");
    let error = desk
        .check(&["--infer", "rules", "data.ttl"], b"")
        .exits(2)
        .stderr;
    assert!(
        error.contains("ex:Count still adds triples after the limit of 100 rounds"),
        "{error}"
    );
}

#[test]
fn inference_is_refused_where_it_cannot_be_done() {
    let desk = Desk::with_shapes(RULE).and("data.ttl", "ex:a ex:degree 'PhD' .");
    let error = desk
        .run(&["check", "--infer", "rdfs", "data.ttl"])
        .exits(2)
        .stderr;
    assert!(error.contains("--shapes"), "{error}");
    let desk = desk.and("offprint.toml", "\ninfer = ['owl']");
    let error = desk.check(&["data.ttl"], b"").exits(2).stderr;
    assert!(
        error.contains("offprint.toml:2:10") && error.contains("rdfs, rules"),
        "{error}"
    );
}

#[test]
fn the_targets_of_shacl_12_find_invalid_data() {
    for target in [
        "ex:Book a sh:ShapeClass . ex:a a ex:Book",
        "ex:a sh:shape ex:Book",
        "ex:Book sh:targetNode [ sh:select 'SELECT ?n { ?n ex:pages [] }' ] . ex:a ex:pages 1",
    ] {
        let turtle =
            format!("{target} . ex:Book sh:property [ sh:path ex:title ; sh:minCount 1 ] .");
        let (report, _) = check_itself(&turtle, 1);
        assert_eq!(report.matches("sh:Violation").count(), 1, "{target}");
    }
}

#[test]
fn severities_decide_the_status_and_whether_the_data_conforms() {
    for (constraint, severity, conforms) in [
        ("sh:class ex:Book ; sh:severity sh:Debug", "sh:Debug", true),
        ("sh:class ex:Book ; sh:severity sh:Trace", "sh:Trace", true),
        (
            "sh:sparql [ sh:severity sh:Warning ; sh:select 'SELECT $this {}' ]",
            "sh:Warning",
            false,
        ),
    ] {
        let (report, warnings) =
            check_itself(&format!("ex:S sh:targetNode ex:a ; {constraint} ."), 0);
        assert!(
            report.contains(&format!("sh:resultSeverity {severity}")),
            "{report}"
        );
        assert!(
            report.contains(&format!("sh:conforms {conforms}")),
            "{report}"
        );
        assert_eq!(warnings, "");
    }
}

#[test]
fn a_relative_namespace_names_the_relative_iris_of_the_data() {
    let turtle = "<./a> <leak> true . ex:S sh:targetNode <a> ; sh:sparql [
        sh:prefixes [ sh:declare [ sh:prefix 'here' ; sh:namespace './'^^xsd:anyURI ] ] ;
        sh:select 'SELECT $this { $this here:leak true }' ] .";
    let (_, warnings) = check_itself(turtle, 1);
    assert!(
        warnings.contains("shapes.ttl:3:") && warnings.contains("is relative"),
        "{warnings}"
    );
}

#[test]
fn a_rule_that_makes_nodes_sees_what_a_later_rule_adds() {
    for query in [
        "CONSTRUCT { $this ex:q [ ex:v ?v ] } { $this ex:p ?v }",
        "CONSTRUCT { $this ex:q ?n . ?n ex:v ?v } { $this ex:p ?v BIND (BNODE() AS ?n) }",
        "CONSTRUCT { $this ex:q ?n . ?n ex:v ?v }
            { $this ex:p ?v BIND (STRUUID() AS ?id) BIND (IRI(CONCAT('urn:ex:', ?id)) AS ?n) }",
    ] {
        let desk = Desk::with_shapes(&format!(
            "ex:S sh:targetNode ex:a ; sh:property [ sh:path ex:q ; sh:minCount 2 ; sh:maxCount 2 ] ;
                sh:rule [ sh:order 1 ; sh:construct \"\"\"{query}\"\"\" ] ,
                    [ sh:order 2 ; sh:subject sh:this ; sh:predicate ex:p ; sh:object 2 ] .
            ex:a ex:p 1 ."
        ));
        desk.check(&["--infer", "rules", "shapes.ttl"], b"")
            .exits(0);
    }
}

#[test]
fn a_superproperty_without_a_name_has_a_domain_and_a_range() {
    let desk = Desk::with_shapes(&format!(
        "{RDFS} ex:S sh:targetClass ex:C ; sh:path ex:name ; sh:minCount 1 .
        ex:p rdfs:subPropertyOf [ rdfs:domain ex:C ; rdfs:subPropertyOf [ rdfs:range ex:C ] ] .
        ex:a ex:p ex:b ."
    ));
    assert_eq!(
        desk.findings_of(&["--infer", "rdfs", "shapes.ttl"]).len(),
        2
    );
}

#[test]
fn an_unknown_shape_in_the_data_gets_one_warning() {
    let desk = Desk::with_shapes("ex:S sh:targetNode ex:a ; sh:nodeKind sh:IRI .")
        .and("a.ttl", "ex:a sh:shape ex:S, ex:T .\nex:b sh:shape ex:T .");
    assert_eq!(
        desk.findings_of(&["--fail-on", "warning", "a.ttl"]),
        ["a.ttl:2:21: sh:shape names ex:T, which is not among the shapes, so it is not applied"]
    );
    let report = desk.check(&["--format", "shacl", "a.ttl"], b"").exits(0);
    assert!(report.stdout.contains("sh:conforms true"));
    assert!(report.stderr.contains("ex:T"));
}

#[test]
fn a_pattern_from_the_data_may_have_a_back_reference() {
    let case = |test: &str, status| {
        let turtle = format!(
            r#"ex:S sh:targetNode ex:a ; sh:sparql [ sh:select "SELECT $this {{ $this ex:re ?r FILTER ({test}) }}" ] .
            ex:a ex:re '(a)\\1' ."#
        );
        check_itself(&turtle, status).1
    };
    case("REGEX('aa', ?r)", 1);
    case("REGEX('aA', ?r)", 0);
    case("REGEX('aA', ?r, 'i')", 1);
    case("REPLACE(?r, ?r, 'b', 'q') = 'b'", 1);
    assert!(case("REPLACE('aa', ?r, 'b') = 'b'", 2).contains("REPLACE does not support"));
}
