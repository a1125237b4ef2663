//! Eprints DC XML and DC-DS-XML.

use offprint_model::Syntax;

use crate::support::{read, response};

const EPDCX: &str = "http://purl.org/eprint/epdcx/2006-11-16/";
const TITLE: &str = "http://purl.org/dc/elements/1.1/title";

fn set(attributes: &str, statements: &str) -> String {
    format!(
        "<e:descriptionSet xmlns:e='{EPDCX}' {attributes}><e:description>{statements}\
         </e:description></e:descriptionSet>"
    )
}

fn statement(property: &str, text: &str) -> String {
    format!(
        "<e:statement e:propertyURI='{property}'><e:valueString>{text}</e:valueString></e:statement>"
    )
}

#[test]
fn a_set_is_found_under_any_wrapper() {
    let bare = set("", &statement(TITLE, "On tides"));
    let mets = format!(
        "<mets xmlns='http://www.loc.gov/METS/'><dmdSec><mdWrap><xmlData>{bare}</xmlData></mdWrap>\
         </dmdSec><structMap/></mets>"
    );
    for xml in [&bare, &mets, &response(&[&bare]), &response(&[&mets])] {
        let file = read(xml);
        assert_eq!(file.statements(), [r#"dc:title "On tides""#], "{xml}");
        assert_eq!(file.records()[0].syntax, Some(Syntax::Epdcx));
        assert_eq!(file.faults(), [""; 0]);
    }
}

#[test]
fn base_language_and_entities_are_inherited_from_the_wrapper() {
    let statements = statement("&dc;title", "&sea; &#x26; sky")
        + "<e:statement e:propertyURI='&dc;relation' e:valueURI='../c'/>";
    let file = read(format!(
        "<!DOCTYPE w [<!ENTITY dc 'http://purl.org/dc/elements/1.1/'><!ENTITY sea 'Sea'>]>\
         <w xml:base='http://a.example/' xml:lang='en'>{}</w>",
        set("xml:base='a/b/'", &statements)
    ));
    assert_eq!(
        file.statements(),
        [
            r#"dc:title "Sea & sky"@en"#,
            "dc:relation [<http://a.example/a/c>]"
        ]
    );
}

#[test]
fn an_external_entity_is_reported_and_not_fetched() {
    let doctype = "<!DOCTYPE a [<!ENTITY x SYSTEM 'Cargo.toml'>]>\n";
    let file = read(doctype.to_owned() + &set("", &statement(TITLE, "\n&x;")));
    assert_eq!(file.statements(), [r#"dc:title "&x;""#]);
    assert_eq!(file.faults(), ["3:1 error unescaped"]);
}

#[test]
fn a_lone_string_is_a_literal_unless_swap_says_otherwise() {
    let statements = statement("http://purl.org/dc/elements/1.1/creator", "Haddad")
        + &statement("http://purl.org/dc/terms/extent", "12");
    assert_eq!(
        read(set("", &statements)).statements(),
        [r#"dc:creator ["Haddad"]"#, r#"dcterms:extent "12""#]
    );
}

#[test]
fn slips_of_real_producers_are_understood_with_a_warning() {
    let file = read(set(
        "",
        &format!("\n<e:statement e:propertyUrl='{TITLE}'>\nOn tides</e:statement>"),
    ));
    assert_eq!(file.statements(), [r#"dc:title "On tides""#]);
    assert_eq!(
        file.faults(),
        ["2:16 warning misspelt-name", "3:1 warning malformed"]
    );
}

#[test]
fn dc_ds_xml_and_its_draft_mark_their_literals() {
    for (namespace, scheme) in [
        ("http://purl.org/dc/xmlns/2008/09/01/dc-ds-xml/", "sesURI"),
        (
            "http://dublincore.org/xmlns/2008/07/23/dc-xml-full/",
            "syntaxEncSchemeURI",
        ),
    ] {
        let date = format!(
            "<e:statement e:propertyURI='http://purl.org/dc/terms/issued'><e:literalValueString \
             e:{scheme}='http://purl.org/dc/terms/W3CDTF'>2004</e:literalValueString></e:statement>"
        );
        let extent = statement("http://purl.org/dc/terms/extent", "12");
        let file = read(set("", &(date + &extent)).replace(EPDCX, namespace));
        assert_eq!(
            file.statements(),
            [
                r#"dcterms:issued "2004"^^dcterms:W3CDTF"#,
                r#"dcterms:extent ["12"]"#
            ]
        );
        assert_eq!(file.faults(), [""; 0]);
    }
}
