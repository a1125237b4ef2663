//! SHACL-SPARQL.

use crate::{dataset, failing, messages, try_shapes, validate};

fn select(query: &str) -> String {
    format!("[] sh:targetClass :C ; sh:sparql [ sh:select '''{query}''' ] .")
}

#[test]
fn the_focus_node_is_bound_everywhere() {
    let data = ":a a :C ; :p 1, 2 . :b a :C ; :p 3 ; :q 3 . :c a :C .";
    for (query, expected) in [
        (
            "SELECT $this { { FILTER($this = :b) } UNION { FILTER(!BOUND($this)) } }",
            "b",
        ),
        (
            "SELECT $this { OPTIONAL { $this :p ?v } FILTER(!BOUND(?v)) }",
            "c",
        ),
        (
            "SELECT $this { $this :p ?v OPTIONAL { ?s :q ?v } FILTER(BOUND(?s)) }",
            "b",
        ),
        (
            "SELECT $this { $this :p ?v } GROUP BY $this HAVING(COUNT(*) > 1)",
            "a",
        ),
        (
            "SELECT $this { { SELECT $this (SUM(?v) AS ?n) { $this :p ?v } GROUP BY $this } FILTER(?n = 3) }",
            "a b",
        ),
        ("SELECT $this { $this :p ?v } LIMIT 1", "a b"),
        (
            "SELECT $this { $this :p ?v { ?s :q ?w FILTER(!BOUND(?v)) } FILTER(?v = ?w) }",
            "b",
        ),
        ("SELECT $this { $this :p/^:q [] }", "b"),
    ] {
        assert_eq!(failing(&select(query), data).join(" "), expected, "{query}");
    }
}

#[test]
fn a_query_sees_terms_as_written_and_computes_with_their_values() {
    let query = "SELECT $this { $this :p ?v
        FILTER(STR(?v) = '007' && DATATYPE(?v) = xsd:int && ?v + 1 = 8 && ?v IN (7, 9) && !sameTerm(?v, 7)) }";
    assert_eq!(
        failing(
            &select(query),
            ":a a :C ; :p '007'^^xsd:int . :b a :C ; :p 7 ."
        ),
        ["a"]
    );
}

#[test]
fn a_rule_for_the_whole_graph_sees_one_graph() {
    let shapes =
        "[] sh:targetNode :graph ; sh:sparql [ sh:message '{?subject} has {?path}' ; sh:select '''
        SELECT $this ?subject ?path ?value { ?subject ?path ?value
            FILTER(STRSTARTS(STR(?path), 'urn:ex:') && ?path NOT IN (:p, :q)) }''' ] .";
    let results = validate(
        shapes,
        &[":a :p 1 ; a :C .", ":a :p 1 . :b :typo 2 .", ":a :q 1 ."],
    );
    let found: Vec<_> = results
        .iter()
        .map(|r| (r.graph, r.triple, r.message()))
        .collect();
    assert_eq!(found, [(1, Some(1), ":b has :typo")]);
}

#[test]
fn a_component_works_inside_other_shapes() {
    let shapes = ":Prefix a sh:ConstraintComponent ; sh:parameter [ sh:path :start ] ;
          sh:validator [ sh:ask 'ASK { FILTER(STRSTARTS($value, $start)) }' ; sh:message 'No {$start}' ] .
        [] sh:targetNode :a ; sh:property [ sh:path :p ; :start 'x' ], [ sh:path :q ; sh:not [ :start 'x' ] ] .";
    assert_eq!(
        messages(shapes, ":a :p 'xy', 5 ; :q 'y', 'xz' ."),
        [
            "No x",
            "the value \"xz\" of :q conforms to the nested shape, but must not"
        ]
    );
}

#[test]
fn a_target_may_be_a_query() {
    let shapes =
        "[] sh:target [ sh:select 'SELECT ?this { ?this :p ?n FILTER(?n > 1) }' ] ; sh:class :C .";
    assert_eq!(failing(shapes, ":a :p 1 . :b :p 2 ."), ["b"]);
}

#[test]
fn a_reported_failure_is_an_error() {
    let shapes = try_shapes(&select("SELECT $this (true AS ?failure) {}")).unwrap();
    let error = shapes.validate(&dataset(&[":a a :C ."])).unwrap_err();
    assert!(
        error.to_string().ends_with("reported a failure for :a"),
        "{error}"
    );
}
