//! Storing, replacing and removing records.

use std::fs;

use offprint_model::{Finding, Severity};
use offprint_repo::{Batch, Catalogue, Error};

use crate::support::{batch, commit, records, remove, repository};

fn ids(catalogue: &Catalogue) -> Vec<String> {
    catalogue
        .records()
        .map(|stored| stored.unwrap().id)
        .collect()
}

#[test]
fn a_record_is_replaced_whole_and_an_unchanged_one_keeps_its_place_in_time() {
    let (_folder, catalogue) = repository(":a dc:title 'A' ; dc:date 01 . :b dc:title 'B' .");
    let before = catalogue.get("urn:x:b").unwrap().unwrap();
    let counts = commit(
        &catalogue,
        batch(":c :p 1 . :b dc:title 'B' . :a dc:title 'New' ."),
    );
    assert_eq!(
        counts.to_string(),
        "1 added, 1 changed, 1 unchanged, 0 refused"
    );

    let after = catalogue.get_by_slug(&before.slug).unwrap().unwrap();
    assert_eq!(
        (after.sequence, after.datestamp),
        (before.sequence, before.datestamp)
    );
    let changed = catalogue.get("urn:x:a").unwrap().unwrap();
    assert_eq!(
        changed.record.unwrap().set,
        records(":a dc:title 'New' .")[0].set
    );
    assert_eq!(changed.sequence, 4);
    assert_eq!(ids(&catalogue), ["urn:x:a", "urn:x:b", "urn:x:c"]);
}

#[test]
fn new_findings_are_kept_without_counting_as_a_change() {
    let (_folder, catalogue) = repository(":a :p 1 .");
    let (findings, mut batch) = (
        [Finding::new("x/y", Severity::Error, "Wrong")],
        Batch::default(),
    );
    batch.store(&records(":a :p 1 .")[0], Some("dc"), &findings);
    let counts = commit(&catalogue, batch);
    assert_eq!(
        (
            counts.unchanged,
            counts.invalid,
            catalogue.sequence().unwrap()
        ),
        (1, 1, 1)
    );
    assert_eq!(catalogue.findings("urn:x:a").unwrap(), findings);
}

#[test]
fn a_removed_record_leaves_a_tombstone_and_can_come_back() {
    let (_folder, catalogue) = repository(":a :p 1 .");
    assert_eq!(remove(&catalogue, "urn:x:a").removed, 1);
    assert_eq!(remove(&catalogue, "urn:x:a").removed, 0);
    let tombstone = catalogue.get("urn:x:a").unwrap().unwrap();
    assert!(tombstone.record.is_none() && tombstone.sequence == 2 && ids(&catalogue).is_empty());
    assert_eq!(commit(&catalogue, batch(":a :p 1 .")).added, 1);
}

#[test]
fn two_different_records_with_one_identifier_are_reported_with_both_places() {
    let (_folder, catalogue) = repository("");
    let mut reported = Vec::new();
    let mut load = catalogue
        .load(|findings| reported.extend_from_slice(findings))
        .unwrap();
    for trig in ["\n:a :p 1 .", "\n\n:a :p 2 .", ":a :p 1 ."] {
        load.apply(batch(trig)).unwrap();
        load.commit().unwrap();
    }
    assert_eq!(
        load.counts().to_string(),
        "1 added, 0 changed, 1 unchanged, 1 refused"
    );
    drop(load);
    let [finding] = &reported[..] else {
        panic!("{reported:?}")
    };
    assert_eq!(finding.rule, "repository/duplicate-identifier");
    assert_eq!(finding.location.as_ref().unwrap().to_string(), "f:3:1");
    assert!(finding.message.contains("at f:2:1"));
}

#[test]
fn a_reader_keeps_its_view_beside_a_writer_and_a_second_writer_is_told() {
    let many: Vec<_> = (0..450).map(|n| format!(":r{n} :p 1 .")).collect();
    let (folder, writer) = repository(&many.concat());
    let reader = Catalogue::open(&folder).unwrap();
    let mut reading = reader.records();
    reading.next();
    remove(&writer, "urn:x:r449");
    assert_eq!(reading.count(), 449);
    assert_eq!(reader.records().count(), 449);

    let _load = writer.load(|_| {}).unwrap();
    assert!(matches!(reader.load(|_| {}), Err(Error::Busy(_))));
}

#[test]
fn a_newer_format_is_refused_untouched() {
    let (folder, catalogue) = repository(":a :p 1 .");
    drop(catalogue);
    let file = folder.path().join("catalogue.sqlite");
    rusqlite::Connection::open(&file)
        .unwrap()
        .pragma_update(None, "user_version", 99)
        .unwrap();
    let before = fs::read(&file).unwrap();
    assert!(matches!(
        Catalogue::create(&folder),
        Err(Error::NewerFormat { found: 99, .. })
    ));
    assert!(fs::read(&file).unwrap() == before);
}

#[test]
fn a_folder_of_other_things_is_no_repository() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("thesis.xml"), "").unwrap();
    assert!(matches!(
        Catalogue::open(&folder),
        Err(Error::NoRepository(_))
    ));
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
}
