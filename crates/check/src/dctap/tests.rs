use offprint_rdf::{Parser, RdfSyntax};
use offprint_shacl::DatasetBuilder;

use crate::{ShapeSet, ShapesFileError};

fn compiled(table: &str) -> Result<ShapeSet, ShapesFileError> {
    let table = format!("{table}\n\nPrefix,Namespace\nex:,http://x.example/\n");
    ShapeSet::parse("profile.csv", table.as_bytes())
}

/// How many results a table gives for some Turtle.
fn results(table: &str, turtle: &str) -> usize {
    let mut data = DatasetBuilder::new();
    data.start_graph();
    let text = format!("PREFIX ex: <http://x.example/> {turtle} .");
    Parser::new(RdfSyntax::Turtle)
        .parse(&text, |quad, _| data.insert(quad))
        .unwrap();
    compiled(table)
        .unwrap()
        .compiled
        .validate(&data.build())
        .unwrap()
        .len()
}

#[track_caller]
fn tells_apart(table: &str, right: &str, wrong: &str) {
    assert_eq!(results(table, right), 0, "{right}");
    assert_ne!(results(table, wrong), 0, "{wrong}");
}

#[test]
fn missing_cardinality_is_optional_and_repeatable() {
    assert_eq!(
        results("propertyID,mandatory\nex:p,\nex:q,", "ex:a ex:p 1, 2"),
        0
    );
    let table = "Property ID,MANDATORY,repeatable\nex:p,Y,no";
    tells_apart(table, "ex:a ex:p 1", "ex:a ex:q 1");
    tells_apart(table, "ex:a ex:p 1", "ex:a ex:p 1, 2");
}

#[test]
fn each_constraint_type_holds() {
    for (cells, right, wrong) in [
        ("literal,red | sea green,picklist", "'sea green'", "'sea'"),
        ("literal,red green,picklist", "'green'", "'red green'"),
        ("literal,Open access,", "'Open access'", "'Open'"),
        ("IRI,\"ex:a, ex:b\",picklist", "ex:b", "ex:c"),
        (
            "IRI,http://a.example/ ex:,IRIstem",
            "ex:b",
            "<http://aXexample/b>",
        ),
        ("literal,\"/^a{1,2} b|c$/\",pattern", "'aa b'", "'aaa b'"),
        ("literal,@en @fi,languageTag", "'x'@en-GB", "'x'@sv"),
        ("literal,2,minLength", "'ab'", "'a'"),
        ("literal,2,maxLength", "'ab'", "'abc'"),
        ("literal,2.5,minInclusive", "3", "2"),
        ("literal,2,maxInclusive", "2", "3"),
    ] {
        let table =
            format!("propertyID,valueNodeType,valueConstraint,valueConstraintType\nex:p,{cells}");
        tells_apart(
            &table,
            &format!("ex:s ex:p {right}"),
            &format!("ex:s ex:p {wrong}"),
        );
    }
}

#[test]
fn rows_with_other_node_types_are_alternatives() {
    let table = "shapeID,propertyID,mandatory,valueNodeType,valueShape
        Work,ex:by,true,,
        ,ex:by,,literal,
        ,ex:by,,IRI bnode,Real Person
        Real Person,ex:name,true,,";
    tells_apart(
        table,
        "ex:a ex:by 'Abel', [ ex:name 'Bohr' ]",
        "ex:a ex:by 'Abel', [ ex:age 3 ]",
    );
    tells_apart(table, "ex:a ex:by 'Abel'", "ex:a ex:title 'T'");
}

#[test]
fn rows_with_the_same_node_type_all_hold() {
    let table = "propertyID,valueConstraint,valueConstraintType\nex:p,^a,pattern\nex:p,z$,pattern";
    tells_apart(table, "ex:a ex:p 'az'", "ex:a ex:p 'ab'");
}

#[test]
fn a_type_row_is_a_target_and_allows_other_types() {
    let table = "shapeID,propertyID,mandatory,repeatable,valueConstraint
        Book,rdf:type,true,false,ex:Book ex:Tome
        ,ex:title,true,,";
    tells_apart(
        table,
        "ex:a a ex:Book, ex:Gift ; ex:title 'T' . ex:b a ex:Film",
        "ex:a a ex:Tome",
    );
}

#[test]
fn a_row_that_cannot_be_understood_is_skipped_with_its_place() {
    let header = "shapeID,propertyID,mandatory,valueNodeType,valueDataType,valueShape";
    for (row, message) in [
        (
            "A,no:p,,,,",
            "row 2, column propertyID: the prefix \"no:\" is unknown",
        ),
        (
            "A,ex:p,maybe,,,",
            "row 2, column mandatory: \"maybe\" is neither",
        ),
        (
            "A,ex:p,,thing,,",
            "row 2, column valueNodeType: \"thing\" is none of",
        ),
        ("A,ex:p,,,xsd:year,", "the nearest is xsd:gYear"),
        (
            "A,ex:p,,IRI,xsd:date,",
            "row 2, column valueDataType: only a literal",
        ),
        (
            "A,ex:p,,,,B",
            "row 2, column valueShape: no row has the shapeID \"B\"",
        ),
        (
            "A,,true,,,",
            "row 2, column propertyID: the row has constraints",
        ),
        (
            "A,ex:p,,,,,stray",
            "row 2, column 7: \"stray\" has no heading",
        ),
    ] {
        let table = format!("{header}\n{row}\n,ex:q,true,,,");
        let shapes = compiled(&table).unwrap();
        let [skipped] = shapes.skipped_rows() else {
            panic!("one skipped row: {row}")
        };
        assert!(skipped.message.contains(message), "{skipped:?}");
        assert_eq!(skipped.location.as_ref().unwrap().line, Some(2));
        tells_apart(&table, "ex:a ex:q 1", "ex:a ex:p 1");
    }
}

#[test]
fn a_table_without_a_usable_row_is_refused_with_all_its_faults() {
    let error = compiled("propertyID,mandatory\nex:p,maybe\nex:q,perhaps").unwrap_err();
    assert!(
        error
            .message
            .contains("\n  profile.csv:3:6: row 3, column mandatory"),
        "{error}"
    );
}

#[test]
fn a_broken_pattern_is_skipped_at_its_row() {
    let table = "propertyID,valueConstraint,valueConstraintType\nex:o,,\nex:p,[a,pattern";
    let shapes = compiled(table).unwrap();
    assert!(
        shapes.skipped_rows()[0]
            .message
            .starts_with("row 3, column valueConstraint")
    );
}

#[test]
fn a_skipped_alternative_does_not_make_the_others_stricter() {
    let table = "propertyID,mandatory,valueNodeType,valueShape\nex:p,y,literal,\nex:p,,IRI,Absent";
    tells_apart(table, "ex:a ex:p ex:b", "ex:a ex:q 1");
}

#[test]
fn a_stem_holds_only_for_the_iris_of_a_row_that_allows_literals() {
    let table = "propertyID,valueNodeType,valueConstraint,valueConstraintType\nex:p,IRI literal,ex:,IRIstem";
    tells_apart(table, "ex:a ex:p ex:b, 'Westhaven'", "ex:a ex:p <urn:x:b>");
}

#[test]
fn what_is_probably_a_slip_is_reported() {
    let shapes = compiled("shapeID,propertyID,mandatroy\nA,dct:titel,true\nB,ex:q,").unwrap();
    let messages: Vec<_> = shapes
        .warnings()
        .iter()
        .map(|w| w.message.as_str())
        .collect();
    assert_eq!(messages.len(), 3);
    assert!(messages[0].ends_with("mandatroy: this column is not read; DCTAP has mandatory"));
    assert!(messages[1].ends_with("there is no dcterms:titel; the nearest is dcterms:title"));
    assert!(messages[2].starts_with("row 3, column shapeID: \"B\" applies to nothing"));
}

#[test]
fn rules_are_named_after_the_shape_and_the_property() {
    let shapes = compiled("shapeID,propertyID,mandatory\n:My thesis,dct:title,y\n,dc:title,y");
    let ids: Vec<_> = shapes
        .unwrap()
        .rules()
        .into_iter()
        .map(|rule| rule.id)
        .collect();
    assert_eq!(
        ids,
        ["My-thesis-title-2/min-count", "My-thesis-title/min-count"]
    );
}

#[test]
fn a_table_is_known_by_its_header_whatever_its_name() {
    let shapes = ShapeSet::parse(
        "profile.txt",
        b"Our profile\npropertyID\tmandatory\ndc:title\ty",
    );
    assert_eq!(shapes.unwrap().rules().len(), 1);
}
