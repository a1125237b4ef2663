//! What is withheld: private notes and withdrawn items.

use std::path::Path;

use tempfile::TempDir;

use super::client::{Served, encode};
use super::{has, load, page, text};
use crate::support::{files, offprint};

const ID: &str = "https://repo.example/1";
const NOTES: &str = "dc.title,dc.description.provenance[en],dcterms.provenance,dc.description,suggestions,dc.identifier.uri
Nets,Quill is unwell Ã©,Given by the Orme family,Submitted by T. Quill (tq@example.org) on 2020-02-03,Ask Quill,https://repo.example/1
";

/// The text of every file below a folder.
fn all_text(folder: &Path) -> String {
    let text = |path: &Path| {
        if path.is_dir() {
            all_text(path)
        } else {
            std::fs::read_to_string(path).unwrap()
        }
    };
    files(folder).iter().map(|path| text(path)).collect()
}

/// What a server gives out about a record, by every route.
pub(super) fn all_served(server: &Served, id: &str) -> String {
    let query = encode("SELECT * { { ?s ?p ?o } UNION { GRAPH ?g { ?s ?p ?o } } }");
    let mut paths = vec![
        format!("sparql?query={query}"),
        "?rule=dc/double-encoded".into(),
        "quality".into(),
        "feed.atom".into(),
    ];
    let formats = [
        "html",
        "ttl",
        "bib",
        "ris",
        "csl.json",
        "jsonld",
        "rdf",
        "nq",
        "json",
        "dctext",
        "dcds.xml",
        "oai-dc.xml",
        "schema.jsonld",
    ];
    paths.extend(formats.map(|extension| format!("{}.{extension}", page(id))));
    paths.extend(
        ["oai_dc", "dcds", "oai_openaire", "oai_datacite"]
            .map(|prefix| format!("oai?verb=ListRecords&metadataPrefix={prefix}")),
    );
    paths.iter().map(|path| server.get(path).is(200)).collect()
}

pub(super) fn publish(repo: &Path, options: &[&str]) -> String {
    let site = TempDir::new().unwrap();
    let arguments = [
        "publish",
        "--repo",
        text(repo),
        "--base",
        "https://a.example/",
        "-o",
        text(site.path()),
    ];
    offprint([&arguments, options].concat()).exits(0);
    all_text(site.path())
}

#[test]
fn private_notes_are_stored_and_given_out_only_when_the_owner_says_so() {
    let repo = TempDir::new().unwrap();
    load(repo.path(), NOTES);
    let option = ["--repo", text(repo.path())];
    let server = Served::start(&option);
    for public in [all_served(&server, ID), publish(repo.path(), &[])] {
        assert!(
            !public.contains("Quill") && public.contains("Orme family"),
            "{public}"
        );
    }
    assert!(!server.get("?q=Quill").is(200).contains(&page(ID)));

    let open = Served::start(&[option[0], option[1], "--publish-private"]);
    let owned = offprint(["query", "SELECT ?o { ?s ?p ?o }", option[0], option[1]])
        .exits(0)
        .stdout;
    for whole in [
        all_served(&open, ID),
        publish(repo.path(), &["--publish-private"]),
        owned,
    ] {
        has(&whole, &["Quill is unwell", "tq@example.org", "Ask Quill"]);
    }
}

#[test]
fn what_mods_does_not_share_is_private() {
    let record = "<mods xmlns='http://www.loc.gov/mods/v3'><titleInfo><title>Nets</title></titleInfo>\
        <identifier type='uri'>https://repo.example/1</identifier><note>Orme family</note>\
        <abstract shareable='no'>Quill sums up</abstract><note shareable='no'>Ask Quill</note>\
        <relatedItem><abstract shareable='no'>Quill again</abstract></relatedItem></mods>";
    let repo = TempDir::new().unwrap();
    load(repo.path(), record);
    let server = Served::start(&["--repo", text(repo.path())]);
    for public in [all_served(&server, ID), publish(repo.path(), &[])] {
        assert!(
            !public.contains("Quill") && public.contains("Orme family"),
            "{public}"
        );
    }
    let whole = publish(repo.path(), &["--publish-private"]);
    has(&whole, &["Quill sums up", "Ask Quill", "Quill again"]);
}

#[test]
fn a_withdrawn_item_counts_as_deleted_and_can_still_be_converted() {
    let table = |heading, value| format!("dc.title,{heading}\nMussels,{value}\n");
    let dim = |attribute| {
        format!(
            "<dim xmlns='http://www.dspace.org/xmlns/dspace/dim' {attribute}>\
             <field mdschema='dc' element='title'>Mussels</field></dim>"
        )
    };
    let note =
        |note| format!("dc.title,dc.description.provenance,dc.identifier\nMussels,{note},{ID}\n");
    let status = |status| format!("dc.title,eprint_status,dc.identifier\nMussels,{status},{ID}\n");
    for [before, after] in [
        [table("action", ""), table("action", "Withdraw")],
        [dim(""), dim("withdrawn='true'")],
        [status("archive"), status("deletion")],
        [
            note("Item withdrawn by A||Item reinstated by A"),
            note("Item withdrawn by A on 2021-07-01"),
        ],
    ] {
        let repo = TempDir::new().unwrap();
        load(repo.path(), &before);
        assert!(publish(repo.path(), &[]).contains("Mussels"), "{before}");
        let loaded =
            crate::support::pipe(&after, ["load", "-", "--repo", text(repo.path())]).exits(0);
        has(
            &(loaded.stdout + &loaded.stderr),
            &["1 removed", "repository/withdrawn"],
        );
        assert!(!publish(repo.path(), &["--publish-private"]).contains("Mussels"));
        has(
            &crate::support::pipe(&after, ["convert", "-", "--to", "turtle"]).stdout,
            &["Mussels"],
        );
    }
}
