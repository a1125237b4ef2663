//! Which formats a harvest asks for.

use std::sync::{Arc, Mutex};

use tempfile::TempDir;

use super::{harvest, lists};
use crate::loopback::{Provider, Server, envelope, reply};

/// A provider whose formats can be changed.
fn offering(prefixes: &[&'static str]) -> (Server, Arc<Mutex<Vec<&'static str>>>) {
    let offered = Arc::new(Mutex::new(prefixes.to_vec()));
    let (provider, shared) = (Provider::with(1, 1), Arc::clone(&offered));
    let server = Server::start(move |request| {
        if request.get("verb") != "ListMetadataFormats" {
            return reply(200, "", provider.answer(request));
        }
        let prefixes = shared
            .lock()
            .unwrap()
            .join("</metadataPrefix></metadataFormat><metadataFormat><metadataPrefix>");
        let list = format!(
            "<ListMetadataFormats><metadataFormat><metadataPrefix>{prefixes}</metadataPrefix></metadataFormat></ListMetadataFormats>"
        );
        reply(200, "", envelope(&provider.now, &list))
    });
    (server, offered)
}

fn asked_for(server: &Server, repo: &TempDir, options: &[&str]) -> String {
    harvest(&server.url, repo, options).exits(0);
    let prefixes: Vec<_> = lists(server)
        .iter()
        .map(|list| list.get("metadataPrefix").to_owned())
        .collect();
    prefixes.join(" ")
}

#[test]
fn a_first_harvest_takes_the_richest_format_beside_dublin_core() {
    for (offered, expected) in [
        (
            &["oai_dc", "mods", "etdms", "xoai", "qdc"][..],
            "xoai qdc oai_dc",
        ),
        (
            &["oai_dc", "oai_datacite", "oai_openaire"],
            "oai_openaire oai_dc",
        ),
        (&["oai_dc", "oai_datacite"], "oai_datacite oai_dc"),
        (&["oai_dc", "uketd_dc", "rioxx"], "rioxx oai_dc"),
        (&["oai_dc", "uketd_dc", "mods"], "mods oai_dc"),
        (&["oai_dc", "oai_etdms"], "oai_etdms oai_dc"),
        (&["oai_dc", "oai_openaire", "dcds"], "dcds oai_dc"),
    ] {
        let (server, _) = offering(offered);
        assert_eq!(asked_for(&server, &TempDir::new().unwrap(), &[]), expected);
    }
}

#[test]
fn a_source_keeps_its_formats_until_another_is_named() {
    let ((server, offered), repo) = (offering(&["oai_dc", "mods"]), TempDir::new().unwrap());
    assert_eq!(asked_for(&server, &repo, &[]), "mods oai_dc");
    offered.lock().unwrap().push("xoai");
    assert_eq!(asked_for(&server, &repo, &[]), "mods oai_dc");
    assert_eq!(asked_for(&server, &repo, &["--prefix", "xoai"]), "xoai");
    assert_eq!(asked_for(&server, &repo, &[]), "xoai");
}

#[test]
fn a_source_that_an_earlier_release_harvested_stays_in_dublin_core() {
    let ((server, _), repo) = (offering(&["oai_dc", "xoai"]), TempDir::new().unwrap());
    asked_for(&server, &repo, &["--prefix", "oai_dc"]);
    let catalogue = rusqlite::Connection::open(repo.path().join("catalogue.sqlite")).unwrap();
    assert_eq!(
        catalogue.execute("DELETE FROM cursors WHERE name LIKE 'formats %'", []),
        Ok(1)
    );
    assert_eq!(asked_for(&server, &repo, &[]), "oai_dc");
}
