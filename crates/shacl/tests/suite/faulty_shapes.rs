//! Shapes that are refused, or warned of.

use crate::{failing, try_shapes};

#[test]
fn an_ill_formed_shape_is_refused_with_its_triple() {
    let deep = format!(
        "sh:sparql [ sh:select 'SELECT * {}{}' ]",
        "{".repeat(300),
        "}".repeat(300)
    );
    for (fault, predicate, words) in [
        ("sh:path :p ; sh:minCount '1'", "minCount", "whole number"),
        ("sh:path :p ; sh:maxCount -1", "maxCount", "whole number"),
        (
            "sh:minCount 1",
            "minCount",
            "only allowed on a shape with a sh:path",
        ),
        ("sh:path :p, :q", "path", "one too many"),
        ("sh:path 'p'", "path", "must not be a literal"),
        (
            "sh:path _:p . _:p sh:inversePath _:p",
            "inversePath",
            "contains itself",
        ),
        (
            "sh:in _:l . _:l rdf:first 1 ; rdf:rest _:l",
            "in",
            "must be a list",
        ),
        ("sh:or :T", "or", "must be a list"),
        ("sh:nodeKind sh:URI", "nodeKind", "must be one of sh:IRI"),
        ("sh:pattern '('", "pattern", "unclosed group"),
        (
            "sh:property [ sh:class :C ]",
            "property",
            "must have a sh:path",
        ),
        ("sh:js []", "js", "not supported"),
        ("sh:reifierShape []", "reifierShape", "triple terms"),
        ("sh:nodeKind ( sh:TripleTerm )", "nodeKind", "triple terms"),
        ("sh:class ( :C 1 )", "class", "must be an IRI"),
        ("sh:path ()", "path", "not a property path"),
        ("sh:entailment :Other", "entailment", "not supported"),
        (
            "sh:expression [ sh:count 1 ]",
            "expression",
            "not supported",
        ),
        (
            "sh:expression _:e . _:e sh:union ( _:e )",
            "union",
            "contains itself",
        ),
        (
            "sh:targetNode [ sh:path :p ]",
            "targetNode",
            "not supported",
        ),
        (
            "sh:targetNode [ <http://www.w3.org/ns/shacl-node-expr#instancesOf> :C ]",
            "targetNode",
            "not supported",
        ),
        (
            r#"sh:sparql [ sh:select 'SELECT * { FILTER(REPLACE(?v, "(?=a)", "")) }' ]"#,
            "select",
            "REPLACE",
        ),
        ("sh:target [ a :Custom ]", "target", "not supported"),
        ("sh:sparql [ sh:select 'SELECT' ]", "select", "is not valid"),
        (
            "sh:sparql [ sh:select 'SELECT * { FILTER(:f(1)) }' ]",
            "select",
            "calls the function :f",
        ),
        (
            "sh:sparql [ sh:select 'SELECT * { FILTER(REGEX(?v, \"[\")) }' ]",
            "select",
            "regular expression",
        ),
        (
            "sh:sparql [ sh:select 'SELECT * { SERVICE :s {} }' ]",
            "select",
            "SERVICE",
        ),
        (&deep, "select", "deeper than 256"),
    ] {
        let error = try_shapes(&format!(":S sh:targetNode :a ; {fault} .")).unwrap_err();
        assert!(error.message.contains(words), "{fault}: {error}");
        assert!(
            error.predicate.unwrap().as_str().ends_with(predicate),
            "{fault}"
        );
    }
}

#[test]
fn what_has_no_effect_is_warned_of() {
    let shapes = try_shapes(":S sh:targetNode :a ; sh:mincount 1 ; sh:node :Absent .").unwrap();
    let warnings: Vec<_> = shapes.warnings().iter().map(ToString::to_string).collect();
    assert_eq!(
        warnings,
        [
            "sh:mincount is not a property of shapes, and has no effect",
            "the value :Absent of sh:node is not described in the shapes graph, so everything conforms to it",
        ]
    );
}

fn warnings(shapes: &str) -> Vec<String> {
    let shapes = try_shapes(shapes).unwrap();
    shapes.warnings().iter().map(ToString::to_string).collect()
}

#[test]
fn nothing_in_the_namespace_is_passed_over_in_silence() {
    for (slip, words) in [
        (". :T sh:targetclass :C", "sh:targetclass is not a property"),
        (". :T a sh:Nodeshape", "sh:Nodeshape is not a class"),
        (
            ". :T a rdfs:Class ; sh:property [ sh:path :p ]",
            "instances of :T",
        ),
        ("; sh:severity sh:Error", "not a severity"),
        ("; sh:shape :T", "only in the data graph"),
        ("; sh:flags 'i'", "without sh:pattern"),
        ("; sh:ignoredProperties ()", "without sh:closed"),
        (
            "; sh:path :p ; sh:qualifiedMinCount 1",
            "without sh:qualifiedValueShape",
        ),
        (
            "; sh:path :p ; sh:qualifiedValueShape []",
            "without sh:qualifiedMinCount",
        ),
        ("; sh:select 'SELECT $this {}'", "inside sh:sparql"),
        ("; sh:inversePath :p", "sh:inversePath has no effect"),
        (
            "; sh:path [ sh:inversePath :p ; sh:minCount 1 ]",
            "sh:minCount has no effect",
        ),
        (
            "; sh:sparql [ sh:select 'SELECT $this {}' ; sh:resultAnnotation [] ]",
            "sh:resultAnnotation",
        ),
        (
            "; sh:target [ sh:select 'SELECT ?this {}' ; sh:class :C ]",
            "sh:class has no effect",
        ),
        ("; sh:node ( :T )", "is a list and no shape"),
        ("; sh:targetNode []", "is a blank node"),
        (
            "; :max 1 . :Max a sh:ConstraintComponent ; sh:parameter [ sh:path :max ]",
            "no validator",
        ),
        (
            "; sh:dataType :t ; sh:node [ sh:dataType :t ]",
            "(the shapes have this 2 times)",
        ),
    ] {
        let warnings = warnings(&format!(":S sh:targetNode :a {slip} ."));
        assert!(
            matches!(&warnings[..], [only] if only.contains(words)),
            "{slip}: {warnings:?}"
        );
    }
}

#[test]
fn annotations_and_unused_shapes_get_no_warning() {
    let shapes = ":S sh:targetNode :a ; sh:name 'S' ; sh:intent 'Why' ; sh:closed false ; sh:ignoredProperties () ;
            sh:property [ sh:path :p ; sh:order 1 ; sh:defaultValue 1 ; sh:group [ a sh:PropertyGroup ] ],
                [ sh:deactivated true ; sh:minCount 1 ] .
        :Unused sh:minCount 1 ; sh:js [] .
        sh:Later a sh:Newer ; sh:newer 1 .";
    assert_eq!(warnings(shapes), [""; 0]);
}

#[test]
fn a_slip_whose_meaning_is_plain_is_forgiven_with_a_warning() {
    let data = ":a :p 1 ; <urn:offprint:relative:crate/q> 1 .";
    for (slip, words) in [
        ("sh:path ( :p ) ; sh:maxCount 0", "list of one path"),
        ("sh:path [ sh:alternativePath ( :p ) ] ; sh:maxCount 0", "list of one path"),
        ("sh:closed 'true' ; sh:ignoredProperties ( :p )", "no quotes"),
        (
            "sh:sparql [ sh:prefixes [ sh:declare [ sh:prefix 'here' ; sh:namespace './crate/' ] ] ;
                sh:select 'SELECT $this { $this here:q 1 }' ]",
            "is relative",
        ),
    ] {
        let shapes = format!(":S sh:targetNode :a ; {slip} .");
        assert_eq!(failing(&shapes, data), ["a"], "{slip}");
        assert!(matches!(&warnings(&shapes)[..], [only] if only.contains(words)), "{slip}");
    }
}
