//! The OAI-PMH provider.

use super::client::{FORM, Served, encode};
use super::{ARTICLE, EXAMPLES, between, has, load, numbered, text};
use crate::support::offprint;

const LIST: &str = "verb=ListIdentifiers&metadataPrefix=oai_dc";

fn ask(server: &Served, arguments: &str) -> String {
    server.get(&format!("oai?{arguments}")).is(200)
}

fn identifiers(xml: &str) -> Vec<&str> {
    between(xml, "<identifier>", "<")
}

fn resume(xml: &str) -> String {
    let token = between(xml, "<resumptionToken", "<")[0]
        .split_once('>')
        .unwrap()
        .1;
    format!("verb=ListIdentifiers&resumptionToken={}", encode(token))
}

#[test]
fn lifted_records_have_eprints_dc_xml() {
    let server = Served::start(&["examples/export.csv", "--as=swap"]);
    let list = ask(&server, "verb=ListRecords&metadataPrefix=epdcx");
    has(&list, &["<epdcx:descriptionSet", "isExpressedAs"]);
}

#[test]
fn only_swap_works_have_eprints_dc_xml() {
    let server = Served::start(&EXAMPLES);
    let get = |id, prefix| {
        ask(
            &server,
            &format!("verb=GetRecord&identifier={id}&metadataPrefix={prefix}"),
        )
    };
    has(
        &get(ARTICLE, "epdcx"),
        &["<epdcx:descriptionSet", "isExpressedAs"],
    );
    // The date and the publisher stand on other entities than the work.
    has(
        &get(ARTICLE, "oai_dc"),
        &["<dc:date>2024-03-21<", "<dc:publisher>Tideline Press<"],
    );
    let flat = "https://repo.example/63";
    has(
        &get(flat, "oai_dc"),
        &["Ice roads in a warming winter</dc:title>"],
    );
    has(&get(flat, "epdcx"), &["code=\"cannotDisseminateFormat\""]);
    has(&get("oai:none:1", "oai_dc"), &["code=\"idDoesNotExist\""]);
    assert!(
        !ask(
            &server,
            &format!("verb=ListMetadataFormats&identifier={flat}")
        )
        .contains("epdcx")
    );
    assert_eq!(
        identifiers(&ask(&server, "verb=ListIdentifiers&metadataPrefix=epdcx")).len(),
        2
    );
    has(&ask(&server, "verb=ListSets"), &["code=\"noSetHierarchy\""]);
    has(
        &server.send("POST", "oai", &[FORM], "verb=Identify").is(200),
        &["persistent"],
    );
}

#[test]
fn dates_and_sets_select() {
    let folder = tempfile::tempdir().unwrap();
    load(folder.path(), &numbered(0..3, "Tide"));
    let server = Served::start(&["--repo", text(folder.path())]);
    let all = ask(&server, LIST);
    let second = between(&all, "<datestamp>", "<")[0];
    let day = &second[..10];
    for (arguments, expected) in [
        (format!("from={second}&until={second}"), 3),
        (format!("from={day}&until={day}"), 3),
        ("until=2020-01-01".into(), 0),
        ("from=2999-01-01".into(), 0),
        ("set=all".into(), 3),
        ("set=all:odd".into(), 1),
        ("set=al".into(), 0),
    ] {
        let xml = ask(&server, &format!("{LIST}&{arguments}"));
        assert_eq!(identifiers(&xml).len(), expected, "{arguments}");
        assert_eq!(xml.contains("noRecordsMatch"), expected == 0);
    }
    let sets = ask(&server, "verb=ListSets");
    assert_eq!(
        between(&sets, "<setSpec>", "<"),
        ["all", "all:even", "all:odd"]
    );
}

#[test]
fn a_token_survives_a_restart_and_changes() {
    let folder = tempfile::tempdir().unwrap();
    let repo = ["--repo", text(folder.path())];
    load(folder.path(), &numbered(0..150, "Tide"));
    let first = ask(&Served::start(&repo), LIST);
    has(&first, &["completeListSize=\"150\" cursor=\"0\""]);

    load(folder.path(), &numbered(0..5, "Ebb"));
    offprint(["remove", "oai:test:7", "oai:test:149"].iter().chain(&repo)).exits(0);
    let last = ask(&Served::start(&repo), &resume(&first));
    let expected: Vec<_> = (0..150).map(|n| format!("oai:test:{n}")).collect();
    assert_eq!([identifiers(&first), identifiers(&last)].concat(), expected);
    has(
        &last,
        &[
            "status=\"deleted\"><identifier>oai:test:149<",
            "\"100\"></resumptionToken>",
        ],
    );
}

#[test]
fn a_harvest_reproduces_the_repository_and_follows_it() {
    let (source, copy) = (tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap());
    let repo = ["--repo", text(source.path())];
    offprint(["load"].iter().chain(&EXAMPLES).chain(&repo)).exits(0);
    load(source.path(), &numbered(0..120, "Tide"));
    let server = Served::start(&repo);
    let harvested = || {
        let url = format!("{}oai", server.base);
        offprint([
            "harvest",
            &url,
            "--prefix",
            "dcds",
            "--repo",
            text(copy.path()),
        ])
        .exits(0);
        let [original, copied] = [&source, &copy].map(|folder| {
            offprint(["convert", "--to", "nquads", "--repo", text(folder.path())])
                .exits(0)
                .stdout
        });
        assert_eq!(copied, original);
        copied
    };
    has(
        &harvested(),
        &["\"Tide 3\"", "\"Tide 119\"", "isExpressedAs"],
    );

    load(source.path(), &numbered(3..4, "Ebb"));
    offprint(["remove", "oai:test:119"].iter().chain(&repo)).exits(0);
    let later = harvested();
    assert!(later.contains("\"Ebb 3\"") && !later.contains("\"Tide 119\""));
}
