//! OpenAIRE 4, DataCite XML and DataCite JSON.

use crate::support::{File, read, response};

const OPENAIRE: &str = include_str!("../../../../examples/formats/openaire-4.xml");
const XML: &str = include_str!("../../../../examples/formats/datacite.xml");
const JSON: &str = include_str!("../../../../examples/formats/datacite.json");

/// An example without what stands before its root.
fn element(example: &str) -> &str {
    example.split_once("-->\n").unwrap().1
}

fn kernel(version: &str, elements: &str) -> File {
    read(format!(
        "<resource xmlns='http://datacite.org/schema/kernel-{version}'>{elements}</resource>"
    ))
}

#[track_caller]
fn assert_states(file: &File, expected: &[&str]) {
    let statements = file.statements();
    for line in expected {
        assert!(
            statements.iter().any(|s| s == line),
            "{line} is not in {statements:#?}"
        );
    }
}

#[test]
fn openaire_gives_a_work_with_its_expression_and_copy() {
    let file = read(OPENAIRE);
    assert_eq!(file.records()[0].id, "https://repo.example/388");
    assert_eq!(file.faults(), [""; 0]);
    assert_states(
        &file,
        &[
            "dc:creator [<https://orcid.org/0000-0002-1825-0097> \"Carberry, Josiah\"]",
            "dc:creator [\"Haddad, Samir\"]",
            "eprint:affiliatedInstitution [\"University of Northmoor\"]",
            "eprint:grantNumber \"CSF-650\"",
            "dc:identifier \"https://doi.org/10.5555/shore.388\"^^dcterms:URI",
            "dc:type [<http://purl.org/eprint/type/JournalArticle> in eprint:Type]",
            "dc:language [in dcterms:RFC3066 \"en\"]",
            "dcterms:available \"2021-06-14\"^^dcterms:W3CDTF",
            "dcterms:isPartOf [<urn:issn:2049-3630>]",
            "eprint:isAvailableAs [<https://repo.example/388/seals.pdf>]",
        ],
    );
    let set = &file.records()[0].set;
    let copy = &set.descriptions[set
        .links()
        .by_uri("https://repo.example/388/seals.pdf")
        .unwrap()];
    let uris: Vec<_> = copy
        .statements
        .iter()
        .filter_map(|s| s.value.uri())
        .collect();
    assert_eq!(
        uris[1..],
        [
            "http://purl.org/eprint/accessRights/OpenAccess",
            "http://purl.org/coar/access_right/c_abf2",
            "https://creativecommons.org/licenses/by/4.0/",
        ]
    );
}

#[test]
fn every_statement_has_the_line_of_its_element() {
    for (example, lines) in [(OPENAIRE, [6, 39]), (XML, [15, 17]), (JSON, [13, 14])] {
        let file = read(example);
        let record = file.records()[0];
        assert!(record.set.statements().all(|s| s.span.range().is_some()));
        let line = |name: &str| {
            let statement = record
                .set
                .statements()
                .find(|s| s.property.ends_with(name))
                .unwrap();
            record.locate(statement.span).unwrap().line.unwrap()
        };
        assert_eq!([line("/title"), line("/publisher")], lines);
    }
}

#[test]
fn json_says_what_xml_does_in_each_envelope() {
    let sorted = |file: &File| {
        let mut statements = file.statements();
        statements.retain(|line| line != "local:type \"dois\"");
        statements.sort();
        statements
    };
    let expected = sorted(&read(XML.replace("shore.data.7", "shore.data.8")));
    let object = format!(r#"{{"type": "dois", "attributes": {JSON}}}"#);
    for text in [
        JSON.to_owned(),
        format!("[{JSON}]"),
        format!("\u{feff}{}", object.replace('\n', "\r\n")),
        format!(r#"{{"data": {object}}}"#),
        format!(
            r#"{{"links": {{"a": []}}, "data": [{object}], "meta": {{"years": [{{}}], "b": "}}"}}}}"#
        ),
    ] {
        let file = read(&text);
        assert_eq!(file.faults(), [""; 0], "{text}");
        assert_eq!(sorted(&file), expected, "{text}");
    }
}

#[test]
fn a_word_in_a_value_does_not_make_it_another_format() {
    let file = read(JSON.replace("Grey seal", "statements"));
    assert_states(&file, &["dc:subject [\"statements\"@en]"]);
}

#[test]
fn damaged_json_costs_only_its_own_record() {
    let line = JSON.replace('\n', " ");
    let broken = line.replace("\"en\",", "\"en,");
    let file = read(format!("{line}\n{broken}\n{line}\n"));
    assert_eq!(file.records().len(), 2);
    assert!(
        matches!(&file.faults()[..], [fault] if fault.starts_with("2:")),
        "{:?}",
        file.faults()
    );

    let cut = read(format!("{{\"data\": [{line},\n{}", &line[..200]));
    assert_eq!(
        (cut.records().len(), cut.faults()),
        (1, vec!["2:1 error truncated".into()])
    );

    let deep = format!(
        "{{\"publicationYear\": {}{}}}",
        "[".repeat(100_000),
        "]".repeat(100_000)
    );
    assert!(read(deep).faults()[0].ends_with("error limit"));
    for end in 0..JSON.len() - 2 {
        assert!(read(&JSON[..end]).records().is_empty());
    }
}

#[test]
fn a_record_is_found_under_any_wrapper() {
    for example in [OPENAIRE, XML] {
        let (record, expected) = (element(example), read(example).statements());
        for text in [
            response(&[record]),
            format!("<hits><hit n='1'>{record}</hit></hits>"),
            format!(
                "<mets xmlns='http://www.loc.gov/METS/'><dmdSec><mdWrap><xmlData>{record}</xmlData></mdWrap></dmdSec></mets>"
            ),
        ] {
            assert_eq!(read(text).statements(), expected);
        }
        assert_eq!(
            read(format!("<all>{record}{record}</all>")).records().len(),
            2
        );
    }
    let wrapped = read(response(&[&format!(
        "<oai_datacite xmlns='http://schema.datacite.org/oai/oai-1.1/'>\
         <datacentreSymbol>NM.DATA</datacentreSymbol><payload>{}</payload></oai_datacite>",
        element(XML)
    )]));
    assert_eq!(wrapped.records()[0].id, "oai:x:1");
    assert_states(
        &wrapped,
        &[
            "local:datacentreSymbol \"NM.DATA\"",
            "eprint:grantNumber \"CSF-650\"",
        ],
    );
}

#[test]
fn the_older_kernels_keep_their_own_elements() {
    let elements = "<rights>Free to use</rights><contributors><contributor contributorType='Funder'>\
                    <contributorName>Tide Trust</contributorName></contributor></contributors>";
    let old = kernel("2.2", elements);
    assert_eq!(old.faults(), [""; 0]);
    assert_states(
        &old,
        &["dc:rights \"Free to use\"", "marcrel:FND [\"Tide Trust\"]"],
    );
    assert_eq!(
        kernel("3", elements).faults(),
        ["1:56 error misplaced-element"]
    );
    assert_eq!(
        kernel("4", elements).faults()[1],
        "1:127 error unknown-value"
    );
}

#[test]
fn people_are_neither_merged_nor_lost() {
    let id = "<nameIdentifier nameIdentifierScheme='ORCID'>0000-0002-1825-0097</nameIdentifier>";
    let file = kernel(
        "4",
        &format!(
            "<creators><creator><creatorName>Li, Wei</creatorName></creator>\
             <creator><creatorName>Li, Wei</creatorName></creator>\
             <creator><creatorName>Roy, Ana</creatorName>{id}<creatorName>Sato, Ken</creatorName>{id}</creator></creators>"
        ),
    );
    let mut creators = file.statements();
    creators.retain(|line| line.starts_with("dc:creator"));
    assert_eq!(
        creators,
        [
            "dc:creator [\"Li, Wei\"]",
            "dc:creator [\"Li, Wei\"]",
            "dc:creator [<https://orcid.org/0000-0002-1825-0097> \"Roy, Ana\"]",
            "dc:creator [#entity2 \"Sato, Ken\"]",
        ]
    );
    assert!(matches!(&file.faults()[..], [fault] if fault.ends_with("repeated-element")));
}

#[test]
fn what_has_no_mapping_is_kept() {
    let file = kernel(
        "4",
        "<shelf mark='A 7'><row>3</row></shelf><titles><title>Tides</title><date>1999</date></titles>\
         <relatedIdentifiers><relatedIdentifier relatedIdentifierType='IGSN' relationType='Documents'>X1</relatedIdentifier></relatedIdentifiers>",
    );
    assert_states(
        &file,
        &[
            "local:shelf.mark \"A 7\"",
            "local:shelf.row \"3\"",
            "local:misplaced \"1999\"",
            "dcterms:relation [\"X1\"]",
            "local:relatedIdentifier.Documents \"X1\"",
            "local:relatedIdentifier.relatedIdentifierType \"IGSN\"",
        ],
    );
}
