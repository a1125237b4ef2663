//! What a result says, and which triple it points at.

use offprint_shacl::DatasetBuilder;

use crate::{messages, triples, try_shapes, validate};

#[test]
fn many_focus_nodes_give_their_results_in_the_order_of_the_data() {
    let triples: Vec<_> = (0..1500)
        .map(|number| format!(":n{number} :p {number} ."))
        .collect();
    let shapes = "[] sh:targetSubjectsOf :p ; sh:path :p ; sh:minLength 4 ; sh:pattern '^[^9]' .";
    let results = validate(shapes, &[&triples.concat()]);
    assert_eq!(results.len(), 1000 + 111);
    assert!(results.is_sorted_by_key(|result| result.triple));
}

#[test]
fn graphs_do_not_see_each_other() {
    let shapes = "[] sh:targetNode :a ; sh:path :p ; sh:minCount 1 ; sh:maxCount 1 ; sh:class :C .";
    let graphs = [
        ":a :p :b . :b a :C .",
        ":a :p :b .",
        "",
        ":a :p :c . :c a :C .",
    ];
    let results = validate(shapes, &graphs);
    let found: Vec<_> = results
        .iter()
        .map(|result| (result.graph, result.message()))
        .collect();
    assert_eq!(
        found,
        [
            (1, "the value :b of :p is not an instance of :C"),
            (2, ":p is missing")
        ]
    );
}

#[test]
fn a_result_points_at_the_offending_triple() {
    let data =
        ":z :z 0 . :a :p 'x'@en . :a :p 'x'@en . :a :q :b . :a :p 'y'@en . :b :p 5 . :c :r :a .";
    for (constraint, triple) in [
        ("sh:path :p ; sh:in ( 'x'@en )", Some(4)),
        ("sh:path :p ; sh:maxCount 1", Some(4)),
        ("sh:path :p ; sh:uniqueLang true", Some(4)),
        ("sh:path ( :q :p ) ; sh:nodeKind sh:IRI", Some(5)),
        (
            "sh:path [ sh:inversePath :r ] ; sh:nodeKind sh:Literal",
            Some(6),
        ),
        ("sh:path :none ; sh:equals :q", Some(3)),
        ("sh:closed true ; sh:ignoredProperties ( :p )", Some(3)),
        (
            "sh:sparql [ sh:select 'SELECT * { $this :q ?subject . ?subject ?path ?value }' ]",
            Some(5),
        ),
        ("sh:path :none ; sh:minCount 1", None),
    ] {
        let results = validate(
            &format!("[] sh:targetNode :a ; {constraint} ."),
            &["", data],
        );
        let results: Vec<_> = results.iter().filter(|result| result.graph == 1).collect();
        let places: Vec<_> = results.iter().map(|r| (r.triple, r.focus_triple)).collect();
        assert_eq!(places, [(triple, Some(1))], "{constraint}");
    }
}

#[test]
fn parts_of_a_graph_can_be_joined() {
    let shapes = try_shapes("[] sh:targetNode :a ; sh:path :p ; sh:maxCount 1 .").unwrap();
    let mut whole = DatasetBuilder::new();
    for text in [":a :p 'x'@en .", ":b :q 1 . :a :p 'x'@en, 2 ."] {
        let mut part = DatasetBuilder::new();
        part.extend(&triples(text));
        whole.append(&part);
    }
    assert_eq!(shapes.validate(&whole.build()).unwrap()[0].triple, Some(3));
}

#[test]
fn a_failed_alternative_says_why() {
    let shapes = ":S sh:targetNode :a ; sh:property [ sh:path :p ; sh:or ( :Named :Typed ) ] .
        :Named sh:property [ sh:path :name ; sh:minCount 1 ] . :Typed sh:class :C .";
    let results = validate(shapes, &[":a :p :b, :c . :c :name 'C' ."]);
    assert_eq!(results.len(), 1);
    assert_eq!(
        results[0].message(),
        "the value :b of :p conforms to none of :Named, :Typed"
    );
    let details: Vec<_> = results[0]
        .details
        .iter()
        .map(|detail| &detail.description)
        .collect();
    assert_eq!(details, [":name is missing", ":b is not an instance of :C"]);
}

#[test]
fn a_qualified_minimum_says_why_values_do_not_count() {
    let shapes = "[] sh:targetNode :a ; sh:path :p ;
        sh:qualifiedValueShape [ sh:class :C ] ; sh:qualifiedMinCount 1 .";
    let results = validate(shapes, &[":a :p :b ."]);
    assert_eq!(
        results[0].details[0].description,
        ":b is not an instance of :C"
    );
}

#[test]
fn too_many_alternatives_are_counted() {
    let shapes = "[] sh:targetNode :a ; sh:xone ( [] [] [ sh:class :C ] ) .";
    assert_eq!(
        messages(shapes, ""),
        [":a does not conform to exactly one of 3 shapes, but to 2"]
    );
}

#[test]
fn templates_are_filled_once() {
    let shapes = "[] sh:targetNode :a ; sh:path :p ; sh:nodeKind sh:IRI ;
        sh:message 'Falsch'@de, '{$this} {?path} {?value} {?unknown} {'@en-GB .";
    assert_eq!(
        messages(shapes, ":a :p '{$this}' ."),
        [":a :p {$this} {?unknown} {"]
    );
}
