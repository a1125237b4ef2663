//! SHACL Core, where a translation to SPARQL is apt to go wrong.

use crate::{dataset, failing, messages, try_shapes, validate};

/// Holds that each value in `good` passes a constraint, and that each in `bad` does not.
pub(crate) fn judge(constraint: &str, good: &[&str], bad: &[&str]) {
    let shapes = format!("[] sh:targetNode :a ; sh:path :p ; {constraint} .");
    for (values, expected) in [(good, 0), (bad, 1)] {
        for value in values {
            let results = validate(&shapes, &[&format!(":a :p {value} .")]);
            assert_eq!(results.len(), expected, "{value} against {constraint}");
        }
    }
}

#[test]
fn terms_stay_as_written() {
    judge(
        "sh:in ( 1 'a' :b )",
        &["1", "'a'", ":b"],
        &["01", "1.0", "'1'^^xsd:int", "'a'@en", "'a'^^:t"],
    );
    judge("sh:hasValue 1", &["1"], &["01", "'1'^^xsd:int"]);
    judge("sh:maxCount 1", &["1, 1"], &["1, 01", "1, '1'^^xsd:int"]);
    judge("sh:minLength 3", &["001", "1.0"], &["1", "[]"]);
    judge("sh:pattern '^0'", &["01", "'0'^^xsd:boolean"], &["1", "[]"]);
    judge(
        "sh:datatype xsd:integer",
        &["01"],
        &["'1'^^xsd:int", "'x'^^xsd:integer", ":b"],
    );
}

#[test]
fn only_well_formed_numbers_are_in_order() {
    let bad = [
        "'300'^^xsd:byte",
        "'0'^^xsd:positiveInteger",
        "'x'^^xsd:double",
        "'NaN'^^xsd:double",
    ];
    judge(
        "sh:minInclusive 0",
        &["'100'^^xsd:byte", "'1'^^xsd:positiveInteger"],
        &bad,
    );
    judge(
        "sh:maxInclusive 100000000000000000000",
        &["2e0", "'-INF'^^xsd:float"],
        &["2e20"],
    );
    let shapes = "[] sh:targetNode :a ; sh:path :p ; sh:lessThan :q .";
    assert_eq!(failing(shapes, ":a :p 1 ; :q '300'^^xsd:byte ."), ["a"]);
}

#[test]
fn a_literal_must_be_well_formed() {
    for (datatype, good, bad) in [
        ("byte", "-128 +127", "300 1.0"),
        (
            "unsignedLong",
            "18446744073709551615",
            "18446744073709551616 -1",
        ),
        (
            "integer",
            "123456789012345678901234567890123456789012",
            "1e3",
        ),
        ("positiveInteger", "007", "0 -5"),
        ("boolean", "1 false", "yes"),
        ("double", "-INF 1e3 .5", "inf e3"),
        (
            "date",
            "2004-02-29 2000-02-29Z 0000-02-29 12004-02-29",
            "1900-02-29 2004-02-30 2004-04-31 2004",
        ),
        (
            "dateTime",
            "2004-01-31T24:00:00+14:00",
            "2004-01-31T10:00 2004-01-31",
        ),
        ("duration", "P1Y PT1.5S -P1M2DT3M", "P PT P1S P1DT"),
        ("base64Binary", "YQ== YWI= YWJj", "YQ= Y"),
    ] {
        let typed = |values: &str| -> Vec<_> {
            values
                .split(' ')
                .map(|value| format!("'{value}'^^xsd:{datatype}"))
                .collect()
        };
        let (good, bad) = (typed(good), typed(bad));
        let [good, bad] =
            [&good, &bad].map(|list| list.iter().map(String::as_str).collect::<Vec<_>>());
        judge(&format!("sh:datatype xsd:{datatype}"), &good, &bad);
    }
}

#[test]
fn ranges_compare_values() {
    let (huge, tiny) = ("99999999999999999999999999", "-99999999999999999999999999");
    judge(
        "sh:minInclusive 2",
        &["02", "'2'^^xsd:byte", "2.50", "2e0", huge],
        &["01", tiny, "'3'", ":b"],
    );
    judge(
        "sh:minExclusive false",
        &["true", "'1'^^xsd:boolean"],
        &["false", "1"],
    );
    judge(
        "sh:maxExclusive '2005-01-01'^^xsd:date",
        &["'2004-12-31'^^xsd:date"],
        &["'2004'^^xsd:gYear"],
    );
}

#[test]
fn counts_are_of_distinct_values() {
    judge("sh:minCount 3", &["1, 2, 3"], &["1, 2, 2"]);
    judge("sh:maxCount 2", &["1, 2, 2"], &["1, 2, 3"]);
    judge(
        "sh:qualifiedValueShape [ sh:nodeKind sh:IRI ] ; sh:qualifiedMaxCount 1",
        &[":b, 1, 2"],
        &["1, :b, :c"],
    );
    let shapes =
        "[] sh:targetNode :a ; sh:path ( :p :q ) ; sh:maxCount 1 ; sh:datatype xsd:string .";
    assert_eq!(failing(shapes, ":a :p :b, :c . :b :q 1 . :c :q 1 ."), ["a"]);
}

#[test]
fn a_long_list_is_looked_up() {
    let members: Vec<_> = (0..2000).map(|n| format!(":m{n} {n}")).collect();
    judge(
        &format!("sh:in ( {} )", members.join(" ")),
        &[":m1999"],
        &[":m2000"],
    );
}

#[test]
fn classes_include_their_subclasses() {
    let shapes = "[] sh:targetClass :A ; sh:path :p ; sh:class :A .";
    let data =
        ":C rdfs:subClassOf :B . :B rdfs:subClassOf :A, :C . :x a :C ; :p :y . :y a :B ; :p :z .";
    assert_eq!(failing(shapes, data), ["y"]);
}

#[test]
fn a_path_of_length_zero_reaches_a_node_that_the_data_lacks() {
    let shapes =
        "[] sh:targetNode :a ; sh:path [ sh:zeroOrMorePath :p ] ; sh:minCount 1 ; sh:class :C .";
    assert_eq!(
        messages(shapes, ""),
        ["the value :a of :p* is not an instance of :C"]
    );
}

#[test]
fn a_closed_shape_names_each_stray_triple() {
    let shapes = "[] sh:targetSubjectsOf :p ; sh:closed true ; sh:property [ sh:path :p ] .";
    assert_eq!(
        messages(shapes, ":a :p 1 ; :q 1 . :b :p 1 . :c :q 1 ."),
        [":q is not allowed here"]
    );
}

#[test]
fn a_closed_shape_without_properties_allows_none() {
    assert_eq!(
        failing("[] sh:targetNode :a, :b ; sh:closed true .", ":a :p 1 ."),
        ["a"]
    );
    assert_eq!(
        failing(
            "[] sh:targetNode :a, :b ; sh:not [ sh:closed true ] .",
            ":a :p 1 ."
        ),
        ["b"]
    );
}

#[test]
fn nothing_is_in_an_empty_list() {
    let shapes = "[] sh:targetNode :a ; sh:sparql [ sh:select 'SELECT $this { $this ?p ?o FILTER (?p NOT IN ()) }' ] .";
    assert_eq!(failing(shapes, ":a :p 1 ."), ["a"]);
}

#[test]
fn a_number_that_is_only_text_is_said_to_be_so() {
    let found = messages(
        "[] sh:targetNode :a ; sh:path :year ; sh:minInclusive 1900 .",
        ":a :year '1999' .",
    );
    assert!(
        found[0].ends_with("is not at least 1900: it is plain text, with no datatype"),
        "{found:?}"
    );
}

#[test]
fn an_import_that_is_not_in_the_graph_gets_a_warning() {
    let shapes = try_shapes(":g <http://www.w3.org/2002/07/owl#imports> :g, :other .").unwrap();
    assert_eq!(shapes.warnings().len(), 1);
}

#[test]
fn a_pattern_may_refer_back() {
    judge(
        r"sh:pattern '^[0-9]{2}(-?)[0-9]{2}\\1[0-9]{2}$'",
        &["'12-34-56'", "123456"],
        &["'12-3456'"],
    );
}

#[test]
fn a_pattern_that_backtracks_without_end_is_an_error_and_no_verdict() {
    let shapes = r"[] sh:targetObjectsOf :p ; sh:pattern '^(a|aa)+\\1b$' .";
    let shapes = try_shapes(shapes).unwrap();
    let data = dataset(&[&format!(":a :p '{}cb' .", "a".repeat(60))]);
    let error = shapes.validate(&data).unwrap_err().to_string();
    assert!(
        error.contains("more than 1000000 steps of backtracking"),
        "{error}"
    );
    assert_eq!(
        shapes
            .validate(&dataset(&[":a :p 'aab', 'b' ."]))
            .unwrap()
            .len(),
        1
    );
}
