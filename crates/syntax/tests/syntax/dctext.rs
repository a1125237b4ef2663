//! DC-Text.

use crate::support::read;

const PREFIXES: &str =
    "@prefix dc: <http://purl.org/dc/elements/1.1/> .\n@prefix t: <http://purl.org/dc/terms/>\n";

fn set(statements: &str) -> String {
    format!("{PREFIXES}DescriptionSet ( Description (\n{statements}\n) )\n")
}

#[test]
fn the_keywords_of_every_draft_mean_the_same() {
    for [property, scheme, link, string, syntax] in [
        [
            "PropertyURI",
            "VocabularyEncodingSchemeURI",
            "ValueId",
            "ValueString",
            "SyntaxEncodingSchemeURI",
        ],
        [
            "Property URI",
            "Vocabulary Encoding Scheme",
            "ResourceRef",
            "Value String",
            "Syntax Encoding Scheme URI",
        ],
        [
            "propertyuri",
            "VocabEncSchemeURI",
            "Description Ref",
            "valueString",
            "SyntaxEncSchemeURI",
        ],
        [
            "PropertyURI",
            "Vocabulary Encoding Scheme URI",
            "ValueRef",
            "ValueString",
            "Syntax Encoding Scheme",
        ],
    ] {
        let file = read(set(&format!(
            r#"Statement({property}(dc:subject) {scheme}(t:DDC) {link}(a) {string}("551" {syntax}(t:Box)))"#
        )));
        assert_eq!(
            file.statements(),
            [r#"dc:subject [#a in dcterms:DDC "551"^^dcterms:Box]"#]
        );
        assert_eq!(file.faults(), [""; 0]);
    }
}

#[test]
fn escapes_are_content_and_indentation_is_not() {
    let file = read(set(r#"
        Statement ( PropertyURI ( dc:title ) # a comment (with a bracket
          LiteralValueString ( "A \"tide\" (#2)\n\u00e9\U0001F30A
                                goes on" Language ( en-GB ) ) )
        Statement ( PropertyURI ( dc:description ) LiteralValueString ( """One "and"

            two""" ) )
        Statement ( PropertyURI ( dc:relation ) ValueURI ( < http://a.example/b(1)
            /c#d> ) )"#));
    assert_eq!(
        file.statements(),
        [
            r#"dc:title "A \"tide\" (#2)\né🌊 goes on"@en-GB"#,
            r#"dc:description "One \"and\"\n\ntwo""#,
            "dc:relation [<http://a.example/b(1)/c#d>]",
        ]
    );
    assert_eq!(file.faults(), [""; 0]);
}

#[test]
fn strings_on_a_literal_property_are_literals_with_a_note() {
    let file = read(set(
        r#"Statement ( PropertyURI ( dc:title ) ValueString ( "A" ) ValueString ( "B" ) )"#,
    ));
    assert_eq!(file.statements(), [r#"dc:title "A""#, r#"dc:title "B""#]);
    assert_eq!(file.faults(), ["4:1 note literal-form"]);
}

#[test]
fn a_well_known_prefix_is_understood_and_another_is_an_error() {
    let file = read(set(
        "Statement ( PropertyURI ( foaf:mbox ) ValueURI ( my:box ) )",
    ));
    assert_eq!(file.statements(), ["foaf:mbox [<my:box>]"]);
    assert_eq!(
        file.faults(),
        [
            "4:27 warning undeclared-prefix",
            "4:50 error undeclared-prefix"
        ]
    );
}

#[test]
fn a_broken_set_costs_only_itself() {
    let good = set(r#"Statement ( PropertyURI ( dc:title ) LiteralValueString ( "Good" ) )"#);
    for (broken, place) in [
        (
            r#"Statement ( PropertyURI ( dc:title LiteralValueString ( "A" ) )"#,
            "9:",
        ),
        ("Statement ( PropertyURI ( dc:title ) ) ) ) )", "9:44"),
        (
            r#"Statement ( PropertyURI ( dc:title ) LiteralValueString ( "A ) )"#,
            "9:59",
        ),
        ("Statement ( PropertyURI ( <http://a.example ) )", "9:27"),
    ] {
        let file = read([&good, &set(broken), &good].map(String::as_str).concat());
        assert_eq!(file.statements(), [r#"dc:title "Good""#; 2], "{broken}");
        let faults = file.faults();
        assert!(
            faults.len() == 1 && faults[0].contains("error"),
            "{broken}: {faults:?}"
        );
        assert!(faults[0].starts_with(place), "{broken}: {faults:?}");
    }
}
