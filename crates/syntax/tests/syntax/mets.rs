//! The rights section of METS.

use offprint_model::Record;

const WORK: &str = "<e:descriptionSet><e:description><e:statement \
    e:propertyURI='http://purl.org/dc/elements/1.1/type' \
    e:valueURI='http://purl.org/eprint/entityType/ScholarlyWork'/></e:description></e:descriptionSet>";

/// A deposit of the files `a.pdf`, to which the rights belong, and `b.pdf`.
fn deposit(record: &str, rights: &str) -> String {
    format!(
        "<mets xmlns='http://www.loc.gov/METS/' xmlns:e='http://purl.org/eprint/epdcx/2006-11-16/' \
         xmlns:t='http://purl.org/dc/terms/' xmlns:x='http://www.w3.org/1999/xlink'>\
         <dmdSec><xmlData>{record}</xmlData></dmdSec>\
         <amdSec ID='amd'><rightsMD ID='r'><xmlData>{rights}</xmlData></rightsMD></amdSec><fileSec><fileGrp>\
         <file ID='a' ADMID='amd'><FLocat x:href='https://r.example/a.pdf'/></file>\
         <file ID='b'><FLocat x:href='https://r.example/b.pdf'/></file></fileGrp></fileSec></mets>"
    )
}

fn record(xml: &str) -> Record {
    let entries = offprint_syntax::read("mets.xml", xml.as_bytes());
    entries
        .iter()
        .find_map(|entry| entry.as_record())
        .unwrap()
        .clone()
}

/// Each access right and date in a record, after the name of the file that it is stated of.
fn rights(xml: &str) -> Vec<String> {
    let mut found = Vec::new();
    let end = |text: &str| text.rsplit('/').next().unwrap().to_owned();
    for description in &record(xml).set.descriptions {
        let file = end(description.uri.as_deref().unwrap_or("record"));
        for statement in description
            .statements
            .iter()
            .filter(|s| s.property.contains("/dc/terms/a"))
        {
            found.push(format!(
                "{file} {}",
                end(statement.value.uri().or(statement.value.text()).unwrap())
            ));
        }
    }
    found
}

fn declaration(context: &str, display: bool) -> String {
    format!(
        "<RightsDeclarationMD><Context CONTEXTCLASS={context}><Permissions DISPLAY='{display}'/></Context></RightsDeclarationMD>"
    )
}

#[test]
fn rights_go_to_the_copy_of_their_file() {
    let embargo = &["a.pdf RestrictedAccess", "a.pdf 2090-06-30"][..];
    for (section, expected) in [
        (
            declaration("'GENERAL PUBLIC' start-date='2090-06-30'", true),
            embargo,
        ),
        (
            declaration("'GENERAL PUBLIC' end-date='2090-06-30'", false),
            embargo,
        ),
        (declaration("'GENERAL PUBLIC'", true), &["a.pdf OpenAccess"]),
        (
            declaration("'MANAGED GRP'", true),
            &["a.pdf RestrictedAccess"],
        ),
        (
            "<t:available>2090-06-30</t:available>".to_owned(),
            &["a.pdf 2090-06-30"],
        ),
    ] {
        let xml = deposit(WORK, &section);
        assert_eq!(rights(&xml), expected, "{section}");
        let in_oai = format!(
            "<record><header><identifier>oai:x:1</identifier></header><metadata>{xml}</metadata></record>"
        );
        assert_eq!(rights(&in_oai), expected, "{section}");
    }
}

#[test]
fn only_a_restriction_holds_for_files_that_do_not_name_it() {
    let unnamed =
        |display| deposit(WORK, &declaration("'GENERAL PUBLIC'", display)).replace("ADMID", "USE");
    assert_eq!(
        rights(&unnamed(false)),
        ["a.pdf RestrictedAccess", "b.pdf RestrictedAccess"]
    );
    assert!(rights(&unnamed(true)).is_empty());
}

#[test]
fn a_flat_record_gets_the_embargo_itself() {
    let xml = deposit(
        "<t:title>Silt</t:title>",
        &declaration("'GENERAL PUBLIC' start-date='2090-06-30'", true),
    );
    assert_eq!(
        rights(&xml),
        ["record embargoedAccess", "record 2090-06-30"]
    );
}

#[test]
fn rights_do_not_change_the_identifier_of_a_record() {
    let with_rights = record(&deposit(WORK, "<t:available>2090</t:available>"));
    let without = record(&deposit(WORK, ""));
    assert_ne!(with_rights.set, without.set);
    assert_eq!(with_rights.id, without.id);
}

#[test]
fn a_fault_after_the_record_does_not_cost_it() {
    let xml = deposit(WORK, "<t:available>2090</t:available>").replace("</fileGrp>", "");
    assert_eq!(record(&xml).id, record(&deposit(WORK, "")).id);
}
