//! A repository of an older format, as its owner and the public see it now.

use std::fs::{self, File};
use std::path::Path;

use flate2::read::GzDecoder;
use tempfile::TempDir;

use super::client::Served;
use super::lists::titles;
use super::private::{all_served, publish};
use super::{ARTICLE, THESIS, has, load, page, text};
use crate::support::{ROOT, files, offprint};

const EXPORTS: &str = "tests/fixtures/format-1-exports";
const BOOK: &str = "https://doi.org/10.5555/estuary-book";
const HANDLE: &str = "https://repo.example.org/handle/123456789";

pub(super) fn format_1() -> TempDir {
    unpacked(&format!("{EXPORTS}/catalogue.sqlite.gz"))
}

fn unpacked(catalogue: &str) -> TempDir {
    let repo = TempDir::new().unwrap();
    let packed = File::open(Path::new(ROOT).join(catalogue)).unwrap();
    let mut file = File::create(repo.path().join("catalogue.sqlite")).unwrap();
    std::io::copy(&mut GzDecoder::new(packed), &mut file).unwrap();
    repo
}

fn quads(repo: &TempDir) -> String {
    offprint(["convert", "--to", "nquads", "--repo", text(repo.path())])
        .exits(0)
        .stdout
}

#[test]
fn it_opens_whole_and_loses_only_the_key_of_a_url() {
    let repo = format_1();
    let has_key = || {
        let bytes = fs::read(repo.path().join("catalogue.sqlite")).unwrap();
        String::from_utf8_lossy(&bytes).contains("s3cretvalue")
    };
    assert!(has_key());
    assert_eq!(
        quads(&repo),
        include_str!("../../fixtures/format-1-exports/records.nq")
    );
    assert!(!has_key());
}

#[test]
fn the_same_exports_double_nothing_and_old_addresses_hold() {
    let repo = format_1();
    let mut added = Vec::new();
    for file in files(EXPORTS)
        .iter()
        .filter(|file| file.extension().is_some_and(|e| e == "csv"))
    {
        let counts = offprint(["load", text(file), "--repo", text(repo.path())])
            .exits(0)
            .stdout;
        if !counts.starts_with("0 added") {
            added.push(format!("{} {counts}", file.file_name().unwrap().display()));
        }
    }
    // Format 1 had refused the second chapter.
    assert_eq!(
        added,
        ["chapters-later-load.csv 1 added, 0 changed, 0 unchanged, 0 refused\n"]
    );

    load(
        repo.path(),
        &format!("dc.title,dc.identifier.doi\nThe estuary book,{BOOK}\n"),
    );
    let server = Served::start(&["--repo", text(repo.path())]);
    has(
        &server.get(&page(BOOK)).is(200),
        &["Ferries before the bridge"],
    );
    has(
        &server.get(&page(&format!("{HANDLE}/22"))).is(200),
        &["Oyster beds"],
    );
    has(&server.get("?q=estuary").is(200), &["The estuary book"]);
    has(&server.get("?q=Wharves").is(200), &["Okoro"]);
}

#[test]
fn what_it_held_is_published_as_new_records_are() {
    let repo = format_1();
    let server = Served::start(&["--repo", text(repo.path())]);
    for public in [
        all_served(&server, &format!("{HANDLE}/36")),
        publish(repo.path(), &[]),
    ] {
        for private in ["Quill", "Brandt", "unwell", "Cockle", "Mussel"] {
            assert!(!public.contains(private), "{private}");
        }
        has(&public, &["Samphire", "Orme family"]);
    }
    server.get(&page(&format!("{HANDLE}/38"))).is(410);
    let front = server.get("").is(200);
    assert!(
        front.contains("year=1987") && !front.contains("year=2023"),
        "{front}"
    );
}

#[test]
fn its_records_get_their_lists() {
    let repo = format_1();
    let server = Served::start(&["--repo", text(repo.path())]);
    let html = server.get(&page(&format!("{HANDLE}/36"))).is(200);
    let link = super::links(&html)
        .into_iter()
        .find(|link| link.contains("?author="));
    has(&server.get(&link.unwrap()[3..]).is(200), &["Samphire"]);
}

/// The fixture is never made anew. It has two examples, a record with a private note, and the
/// tombstone of the thesis.
#[test]
fn format_2_gets_its_lists_and_no_record_changes() {
    let repo = unpacked("tests/fixtures/format-2.sqlite.gz");
    let changes = || {
        let sqlite = rusqlite::Connection::open(repo.path().join("catalogue.sqlite")).unwrap();
        let sql = "SELECT group_concat(concat_ws(' ', id, sequence, datestamp, private, json))
                   FROM records LEFT JOIN contents USING (key)";
        sqlite
            .query_row(sql, [], |row| row.get::<_, String>(0))
            .unwrap()
    };
    let before = changes();
    let server = Served::start(&["--repo", text(repo.path())]);
    assert_eq!(changes(), before);

    let first_words = |query: &str| {
        let titles = titles(&server.get(query).is(200));
        let words = titles.iter().map(|title| title[..4].to_owned());
        words.collect::<Vec<_>>()
    };
    assert_eq!(first_words("?author=Okonkwo,+Maren"), ["Salt"]);
    assert_eq!(first_words("?sort=title"), ["Barn", "Salt", "Samp"]);
    assert_eq!(first_words("?q=owls"), ["Barn"]);
    has(
        &server.get(&page(ARTICLE)).is(200),
        &["?funder=Coastal+Science+Fund"],
    );
    server.get(&page(THESIS)).is(410);
}
