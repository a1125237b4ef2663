//! What SHACL 1.2 adds to the core.

use crate::constraints::judge;
use crate::{dataset, failing, messages, try_shapes, validate};

#[test]
fn a_list_of_classes_datatypes_or_kinds_allows_each() {
    judge(
        "sh:class ( :A :B )",
        &["[ a :A ]", ":x . :x a :C . :C rdfs:subClassOf :B"],
        &["[ a :C ]", "1"],
    );
    judge(
        "sh:datatype ( xsd:string rdf:langString )",
        &["'a'", "'a'@en"],
        &["1", ":b"],
    );
    judge(
        "sh:datatype ( xsd:date xsd:gYear )",
        &["'2001'^^xsd:gYear"],
        &["'2001'^^xsd:date"],
    );
    judge("sh:nodeKind ( sh:IRI sh:Literal )", &[":b", "1"], &["[]"]);
    judge("sh:class ()", &[], &["[ a :A ]"]);
    assert_eq!(
        messages("[] sh:targetNode :a ; sh:class ( :A :B ) .", ""),
        [":a is not an instance of :A or :B"]
    );
}

#[test]
fn a_pair_constraint_takes_a_path() {
    let name = ":a :q [ :name 2 ]";
    let with = |values| format!("{values} . {name}");
    judge(
        "sh:equals ( :q :name )",
        &[&with("2")],
        &[&with("2, 3"), "2", &with("2 ; :q [ :name 3 ]")],
    );
    judge("sh:disjoint ( :q :name )", &[&with("3")], &[&with("2, 3")]);
    judge(
        "sh:subsetOf ( :q :name )",
        &[&with("2 ; :q [ :name 3 ]")],
        &[&with("2, 3")],
    );
    judge("sh:lessThan ( :q :name )", &[&with("1")], &[&with("2")]);
    judge(
        "sh:lessThanOrEquals [ sh:inversePath :q ]",
        &["1"],
        &["1 . :b :q :a"],
    );
    judge(
        "sh:subsetOf [ sh:zeroOrMorePath :q ]",
        &[":a", ":b ; :q :b"],
        &[":b"],
    );
}

#[test]
fn a_single_line_has_no_kind_of_line_break() {
    let bad = [r"'a\nb'", r"'a\r'", r"'\f'@en", r"'a\u000Bb'"];
    judge("sh:singleLine true", &[r"'a\tb v f'", ":b", "[]"], &bad);
    judge("sh:singleLine false", &bad, &[]);
}

#[test]
fn some_value_must_conform() {
    judge("sh:someValue [ sh:class :C ]", &["1, [ a :C ]"], &["1, :b"]);
    let shapes = "[] sh:targetNode :a ; sh:path :p ; sh:someValue [ sh:class :C ] .";
    assert_eq!(failing(shapes, ""), ["a"]);
    let result = &validate(shapes, &[":a :p :b ."])[0];
    assert_eq!(result.value, None);
    assert_eq!(result.details[0].description, ":b is not an instance of :C");
}

#[test]
fn a_root_class_allows_itself_and_its_subclasses() {
    let below = ":C . :C rdfs:subClassOf [ rdfs:subClassOf :B ]";
    let blank = "[ rdfs:subClassOf :A ]";
    judge(
        "sh:rootClass ( :A :B )",
        &[":A", below],
        &[":C", blank, ":x . :x a :A", "1"],
    );
}

#[test]
fn lists_are_measured_and_their_members_checked() {
    judge("sh:minListLength 1", &["(1)"], &["()"]);
    judge("sh:minListLength 3", &["(1 1 1)", "(1 2 3 4)"], &["(1 2)"]);
    judge("sh:maxListLength 0", &["()"], &["(1)"]);
    judge("sh:maxListLength 1", &["()", "(1)"], &["(1 1)"]);
    judge("sh:maxListLength 3", &["(1 1 1)"], &["(1 1 1 1)"]);
    judge(
        "sh:uniqueMembers true",
        &["()", "(1 01 2)"],
        &["(1 2 3 2)", "(:b :b :b)"],
    );
    judge(
        "sh:memberShape [ sh:nodeKind sh:IRI ]",
        &["()", "(:b :c)"],
        &["(:b 1 2)"],
    );
    judge(
        "sh:someMemberShape [ sh:nodeKind sh:IRI ]",
        &["(1 :c)"],
        &["()", "(1 2)"],
    );

    let shapes = "[] sh:targetNode :a ; sh:path :p ; sh:memberShape [ sh:nodeKind sh:IRI ] .";
    let details = &validate(shapes, &[":a :p (2 :b 1) ."])[0].details;
    let details: Vec<_> = details.iter().map(|detail| &detail.description).collect();
    assert_eq!(details, ["2 is not an IRI", "1 is not an IRI"]);
}

#[test]
fn what_is_no_well_formed_list_fails_each_list_constraint() {
    let broken = [
        "1",
        ":b",
        "[ rdf:first 1 ]",
        "[ rdf:rest () ]",
        "[ rdf:first 1, 2 ; rdf:rest () ]",
        "[ rdf:first 1 ; rdf:rest (), (2) ]",
        "[ rdf:first 1 ; rdf:rest :b ]",
        "_:l . _:l rdf:first 1 ; rdf:rest _:l",
        "() . rdf:nil rdf:first 1",
    ];
    for constraint in [
        "sh:minListLength 0",
        "sh:maxListLength 9",
        "sh:uniqueMembers true",
        "sh:memberShape []",
    ] {
        judge(constraint, &[":b . :b rdf:first 1 ; rdf:rest (2)"], &broken);
    }
    assert!(failing("[] sh:targetNode () ; sh:maxListLength 0 .", "").is_empty());
}

#[test]
fn values_must_be_unique_among_the_targets() {
    let single = "[] sh:targetClass :C ; sh:uniqueValuesFor :id .";
    let data = ":a a :C ; :id 1 . :b a :C ; :id 1 . :c a :C ; :id 01 . :d a :C ; :id 1, 2 .
        :e a :C ; :id 3 . :other :id 3 . :f a :C . :g a :C .";
    assert_eq!(failing(single, data), ["a", "b"]);
    assert_eq!(
        messages(single, data)[0],
        ":a has the same :id as another node"
    );
    assert_eq!(validate(single, &[data])[0].triple, Some(1));

    let data =
        ":a :in :x ; :id 1 . :b :in :y ; :id 1 . :c :in :y ; :id 1 . :d :in :z . :e :in :z .";
    for target in [
        "sh:targetSubjectsOf :in",
        "sh:targetNode :a, :b, :c, :d, :e",
        "sh:targetWhere [ sh:path :in ; sh:minCount 1 ]",
        "sh:target [ sh:select 'SELECT ?this { ?this :in [] }' ]",
    ] {
        let shapes = format!("[] {target} ; sh:uniqueValuesFor ( :id :in ) .");
        assert_eq!(failing(&shapes, data), ["b", "c", "d", "e"], "{target}");
    }
}

#[test]
fn a_shape_closed_by_types_allows_the_properties_of_each_type() {
    let shapes = ":Thing a sh:ShapeClass ; sh:closed sh:ByTypes ; sh:ignoredProperties ( :note ) ;
            sh:property [ sh:path :name ] .
        :Book a rdfs:Class ; rdfs:subClassOf :Thing .
        :Printed a sh:NodeShape ; sh:targetClass :Book ; sh:property [ sh:path :pages ] ; sh:node :Sold .
        :Sold sh:property [ sh:path :price ] .";
    let data = ":Book rdfs:subClassOf :Thing .
        :a a :Book ; :name 1 ; :pages 1 ; :price 1 ; :note 1 ; :colour 1 .
        :b a :Thing ; :name 1 ; :pages 1 .";
    assert_eq!(
        messages(shapes, data),
        [":colour is not allowed here", ":pages is not allowed here"]
    );
}

#[test]
fn the_new_targets_select_their_nodes() {
    let data = ":a a :S ; :age 9 . :b :age 30 ; sh:shape :S . :c :age 40 ; sh:shape :Elsewhere .";
    for (target, expected) in [
        ("a sh:ShapeClass", "a b"),
        ("a sh:NodeShape", "b"),
        (
            "sh:targetWhere [ sh:path :age ; sh:minCount 1 ; sh:minInclusive 35 ]",
            "b c",
        ),
        (
            "sh:targetNode [ sh:select 'SELECT ?n ?this { ?n :age ?this FILTER (?this < 10) }' ]",
            "a b",
        ),
        ("sh:targetNode [ sh:sparqlExpr 'IRI(\"urn:ex:c\")' ]", "b c"),
    ] {
        let shapes = format!(":S {target} ; sh:class :Missing .");
        assert_eq!(failing(&shapes, data).join(" "), expected, "{target}");
    }
}

#[test]
fn a_faulty_shape_is_an_error_once_the_data_names_it() {
    let shapes = try_shapes(":S sh:pattern '(' .").unwrap();
    assert!(
        shapes
            .validate(&dataset(&[":a :p :S ."]))
            .unwrap()
            .is_empty()
    );
    assert!(shapes.validate(&dataset(&[":a sh:shape :S ."])).is_err());
}

#[test]
fn a_remark_does_not_keep_a_node_from_conforming() {
    for (severity, results) in [("Trace", 0), ("Debug", 0), ("Info", 1)] {
        let shapes =
            format!("[] sh:targetNode :a ; sh:node [ sh:class :C ; sh:severity sh:{severity} ] .");
        assert_eq!(failing(&shapes, "").len(), results, "{severity}");
    }
}

#[test]
fn a_sparql_constraint_may_have_its_own_severity() {
    let shapes = "[] sh:targetNode :a ; sh:severity sh:Info ;
        sh:sparql [ sh:severity sh:Warning ; sh:select 'SELECT $this {}' ] .";
    assert!(
        validate(shapes, &[""])[0]
            .severity
            .as_str()
            .ends_with("#Warning")
    );
}
