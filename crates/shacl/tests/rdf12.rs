//! The validator in a program that turns on RDF 1.2. Run with `--features oxigraph/rdf-12`.

use offprint_shacl::{DatasetBuilder, Shapes};
use oxrdf::Graph;
use oxttl::TurtleParser;

const PREFIXES: [(&str, &str); 2] = [("", "urn:ex:"), ("sh", "http://www.w3.org/ns/shacl#")];

fn graph(turtle: &str) -> Graph {
    let text = format!("PREFIX : <urn:ex:> PREFIX sh: <http://www.w3.org/ns/shacl#> {turtle}");
    TurtleParser::new()
        .for_slice(&text)
        .map(Result::unwrap)
        .collect()
}

fn shape(constraint: &str) -> Graph {
    graph(&format!(
        "[] sh:targetNode :a ; sh:path :p ; {constraint} ."
    ))
}

#[test]
fn triple_terms_and_directions_in_data_are_values_of_their_own() {
    let mut data = DatasetBuilder::new();
    data.extend(&graph(
        ":a :p <<( :s :p 1 )>>, <<( :s :p 2 )>>, 'x'@ar, 'x'@ar--rtl, 'x'@ar--ltr .",
    ));
    let data = data.build();
    for (constraint, violations) in [
        ("sh:minCount 5 ; sh:maxCount 5", 0),
        ("sh:nodeKind sh:Literal", 2),
        ("sh:nodeKind sh:BlankNodeOrIRI", 5),
        ("sh:languageIn ('ar')", 2),
        ("sh:pattern 'x'", 2),
        ("sh:in ('x'@ar--rtl)", 4),
        (
            "sh:datatype <http://www.w3.org/1999/02/22-rdf-syntax-ns#langString>",
            4,
        ),
        ("sh:class :C", 5),
    ] {
        let shapes = Shapes::new(shape(constraint), PREFIXES).unwrap();
        let results = shapes.validate(&data).unwrap();
        assert_eq!(results.len(), violations, "{constraint}");
        assert_eq!(shapes.without_screen().validate(&data).unwrap(), results);
    }
}

#[test]
fn a_triple_term_in_a_constraint_is_an_error() {
    for constraint in [
        "sh:hasValue <<( :s :p 1 )>>",
        "sh:in (<<( :s :p 1 )>>)",
        "sh:sparql [ sh:select 'SELECT $this { $this :p <<( ?s ?p ?o )>> }' ]",
    ] {
        let error = Shapes::new(shape(constraint), PREFIXES).unwrap_err();
        assert!(error.message.contains("triple term"), "{error}");
    }
}
