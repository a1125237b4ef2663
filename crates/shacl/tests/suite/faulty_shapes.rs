//! Shapes that are refused, or warned of.

use crate::try_shapes;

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
        ("sh:rule []", "rule", "not supported"),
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
