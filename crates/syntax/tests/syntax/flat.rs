//! Simple and qualified Dublin Core XML, OAI-PMH, eSciDoc and DSpace.

use offprint_model::Entry;

use crate::support::{DC, DCTERMS, oai_dc, read, response};

#[test]
fn schemes_languages_and_identifiers_are_read() {
    let file = read(format!(
        r#"<any {DC} {DCTERMS} xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xml:lang="fi">
          <dc:title xml:lang="en">On tides</dc:title>
          <dcterms:alternative>Vuorovedestä</dcterms:alternative>
          <dcterms:issued xsi:type="dcterms:W3CDTF">2004</dcterms:issued>
          <dc:subject xsi:type="dcterms:LCSH">Tides</dc:subject>
          <dcterms:isPartOf id="1474-547x"/>
          <dcterms:editor xml:lang="" pid="local-7 https://id.example/7">Haddad</dcterms:editor>
        </any>"#
    ));
    assert_eq!(
        file.statements(),
        [
            r#"dc:title "On tides"@en"#,
            r#"dcterms:alternative "Vuorovedestä"@fi"#,
            r#"dcterms:issued "2004"^^dcterms:W3CDTF"#,
            r#"dc:subject [in dcterms:LCSH "Tides"]"#,
            "dcterms:isPartOf [<urn:issn:1474-547X>]",
            r#"relators:edt [<https://id.example/7> "Haddad"]"#,
            r#"dcterms:identifier "local-7""#,
        ]
    );
    assert_eq!(file.faults(), [""; 0]);
}

#[test]
fn a_nested_agent_gets_a_description_with_its_affiliation() {
    let file = read(format!(
        r#"<r {DCTERMS}><dcterms:creator><dcterms:AffiliatedAgent>
          <dcterms:agent>Haddad</dcterms:agent>
          <dcterms:affiliation pid="https://id.example/u">Northmoor</dcterms:affiliation>
        </dcterms:AffiliatedAgent></dcterms:creator></r>"#
    ));
    assert_eq!(
        file.statements(),
        [
            r#"dcterms:creator [#value1 "Haddad"]"#,
            r#"dcterms:affiliation [<https://id.example/u> "Northmoor"]"#
        ]
    );
}

#[test]
fn the_wrappers_of_other_systems_give_their_records() {
    let title = format!("<dc:title {DC}>A</dc:title>");
    for xml in [
        format!("<entry xmlns='http://www.w3.org/2005/Atom'>{title}</entry>"),
        format!(
            "<s:r xmlns:s='http://www.loc.gov/zing/srw/'><s:record><s:recordData><dc>{title}</dc></s:recordData></s:record></s:r>"
        ),
        format!(
            "<f:digitalObject xmlns:f='info:fedora/fedora-system:def/foxml#'><f:xmlContent>{}</f:xmlContent></f:digitalObject>",
            oai_dc(&title)
        ),
        "<resource xmlns='http://purl.org/dc/elements/1.1/'><title>A</title></resource>".to_owned(),
        response(&[
            "<dc xmlns='http://www.openarchives.org/OAI/2.0/oai_dc/'><title>A</title></dc>",
        ]),
        format!("<eprints><eprint>{title}</eprint></eprints>"),
        response(&[&format!(
            "<d:DIDL xmlns:d='urn:mpeg:mpeg21:2002:02-DIDL-NS'><d:Statement>{title}</d:Statement><d:Resource>{}</d:Resource></d:DIDL>",
            oai_dc(&title)
        )]),
    ] {
        assert_eq!(read(&xml).statements(), [r#"dc:title "A""#], "{xml}");
    }
}

#[test]
fn a_response_gives_headers_deletions_and_errors() {
    let deleted =
        "<record><header status='deleted'><identifier>oai:x:0</identifier></header></record>";
    let xml = response(&[&oai_dc("<dc:title>A</dc:title>")])
        .replace(
            "</header>",
            "<datestamp>2020-01-02</datestamp><setSpec>a:b</setSpec></header>",
        )
        .replace(
            "</ListRecords>",
            &format!("{deleted}<resumptionToken>t</resumptionToken></ListRecords>"),
        );
    let [Entry::Record(record), Entry::Deleted(gone)] = &read(xml).0[..] else {
        panic!()
    };
    let header = record.header.as_ref().unwrap();
    assert_eq!(
        [&record.id, &gone.identifier, &header.sets[0]],
        ["oai:x:1", "oai:x:0", "a:b"]
    );
    assert_eq!(header.datestamp.as_deref(), Some("2020-01-02"));

    let error = |code| read(format!("<OAI-PMH>\n<error code='{code}'/></OAI-PMH>")).faults();
    assert_eq!(error("badVerb"), ["2:1 error oai-error"]);
    assert_eq!(error("noRecordsMatch"), ["2:1 note oai-error"]);
}

#[test]
fn a_format_that_is_not_read_is_named_even_if_it_borrows_dublin_core() {
    let language = format!("<dc:language {DC}>en</dc:language>");
    for (name, xml) in [
        (
            "MARCXML",
            "<record xmlns='http://www.loc.gov/MARC21/slim'><leader/></record>".to_owned(),
        ),
        (
            "TEI",
            format!("<TEI xmlns='http://www.tei-c.org/ns/1.0'>{language}</TEI>"),
        ),
    ] {
        for file in [read(&xml), read(response(&[&xml]))] {
            let findings = file.findings();
            assert!(file.records().is_empty() && findings.len() == 1, "{file:?}");
            assert!(findings[0].message.contains(name), "{findings:?}");
        }
    }
    for (name, bytes) in [
        (
            "HTML",
            &b"<!DOCTYPE html><html><meta charset=utf-8><p>Log in<br></html>"[..],
        ),
        ("BibTeX", b"@article{tides,\n title={On tides}}"),
        (
            "neither JSON-LD",
            br#"{"doi": "10.5555/1", "descriptions": []}"#,
        ),
        ("xz", b"\xfd7zXZ\0\0"),
        (
            "UTF-32",
            b"\xff\xfe\0\0<\0\0\0a\0\0\0>\0\0\0<\0\0\0/\0\0\0a\0\0\0>\0\0\0",
        ),
    ] {
        let file = read(bytes);
        assert!(file.findings()[0].message.contains(name), "{file:?}");
    }
}

#[test]
fn an_escidoc_file_takes_what_it_lacks_from_its_component() {
    for namespace in [
        "http://purl.org/escidoc/metadata/profiles/0.1/file",
        "http://escidoc.mpg.de/metadataprofile/schema/0.1/file",
    ] {
        let file = read(format!(
            "<item xmlns='http://www.escidoc.de/schemas/item/0.10' {DC}>
               <publication><dc:title>The paper</dc:title></publication>
               <component><properties><content-category>pre-print</content-category></properties>
                 <file xmlns='{namespace}'><dc:title>paper.pdf</dc:title><dc:rights/></file>
               </component></item>"
        ));
        assert_eq!(
            file.statements(),
            [
                r#"dc:title "paper.pdf""#,
                r#"eterms:content-category "pre-print""#
            ]
        );
    }
}

#[test]
fn dspace_qualifiers_mean_their_terms_and_local_fields_are_kept() {
    let file = read(
        r#"<dublin_core schema="dc">
<dcvalue element="title" qualifier="none" language="en_US">On&#x20;tides&#x20;</dcvalue>
<dcvalue element="contributor" qualifier="advisor" language="">Haddad</dcvalue>
<dcvalue element="source" qualifier="journal">Tides</dcvalue>
</dublin_core>"#,
    );
    assert_eq!(
        file.statements(),
        [
            r#"dc:title "On tides"@en-US"#,
            r#"relators:ths "Haddad""#,
            r#"local:dc.source.journal "Tides""#
        ]
    );
    assert_eq!(file.faults(), ["4:2 note local-field"]);
}
