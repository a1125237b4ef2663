//! Shapes that refer to themselves, and shapes that refer to very many others.

use crate::failing;

const NAMED_FRIENDS: &str = ":S sh:targetSubjectsOf :knows ;
    sh:property [ sh:path :name ; sh:minCount 1 ], [ sh:path :knows ; sh:node :S ] .";

#[test]
fn a_cycle_conforms_unless_something_on_it_fails() {
    let cycle = ":a :name 'A' ; :knows :b . :b :name 'B' ; :knows :a .";
    assert!(failing(NAMED_FRIENDS, cycle).is_empty());
    assert_eq!(
        failing(NAMED_FRIENDS, &format!("{cycle} :b :knows :c .")),
        ["a", "b", "b"]
    );
}

#[test]
fn a_failure_travels_up_a_long_chain() {
    let links: Vec<_> = (0..500)
        .map(|n| format!(":n{n} :next :n{} .", n + 1))
        .collect();
    let shapes = "[] sh:targetNode :n0 ; sh:node :S .
        :S sh:not [ sh:hasValue :n500 ] ; sh:property [ sh:path :next ; sh:node :S ] .";
    assert_eq!(failing(shapes, &links.concat()), ["n0"]);
    assert!(failing(shapes, &links[..499].concat()).is_empty());
}

#[test]
fn negation_is_exact_where_the_data_has_no_cycle() {
    let shapes = ":Even sh:targetSubjectsOf :next ; sh:property [ sh:path :next ; sh:not :Even ] .";
    assert_eq!(
        failing(shapes, ":a :next :b . :b :next :c . :c :next :d ."),
        ["a", "c"]
    );
}

#[test]
fn a_paradox_ends() {
    assert!(failing(":S sh:targetNode :a ; sh:not :S .", "").is_empty());
}

#[test]
fn a_property_shape_may_contain_itself() {
    let shapes = ":P sh:targetNode :a ; sh:path :p ; sh:nodeKind sh:IRI ; sh:property :P .";
    assert_eq!(failing(shapes, ":a :p :b . :b :p :a, 1 ."), ["b"]);
}

#[test]
fn shapes_that_double_at_each_level_stay_small() {
    let level = |n| format!(":S{n} sh:and ( :S{0} :S{0} ) .", n + 1);
    let shapes: String = (0..200).map(level).collect();
    let shapes = format!(":S0 sh:targetNode :a, :b . {shapes} :S200 sh:class :C .");
    assert_eq!(failing(&shapes, ":a a :C ."), ["b"]);
}
