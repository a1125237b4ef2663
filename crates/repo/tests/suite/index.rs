//! The index follows the catalogue.

use std::fs;

use offprint_repo::{Catalogue, Index};

use crate::support::{batch, caught_up, commit, remove, repository, rows};

const SHARED: &str = ":a { :a :by :x . :x :name 'X' } :b { :b :by :x . :x :name 'X' }";
const NAMES: &str = "SELECT ?name { ?x :name ?name }";
const ALL: &str =
    "SELECT ?g ?s ?o { { ?s ?p ?o } UNION { GRAPH ?g { ?s ?p ?o } } } ORDER BY ?g ?s ?o";

#[test]
fn a_triple_of_two_records_is_seen_once_and_stays_until_both_are_gone() {
    let (_folder, catalogue) = repository(SHARED);
    let index = caught_up(&catalogue);
    assert_eq!(rows(&index, NAMES), "X");
    assert_eq!(
        rows(&index, "SELECT ?name FROM :a FROM :b { ?x :name ?name }"),
        "X"
    );
    assert_eq!(
        rows(
            &index,
            "SELECT ?g { GRAPH ?g { ?x :name ?name } } ORDER BY ?g"
        ),
        "a b"
    );
    assert_eq!(
        rows(
            &index,
            "SELECT ?g FROM NAMED :b { GRAPH ?g { ?x :name ?name } }"
        ),
        "b"
    );
    for (id, left) in [("urn:x:a", "X"), ("urn:x:b", "")] {
        remove(&catalogue, id);
        index.catch_up(&catalogue).unwrap();
        assert_eq!(rows(&index, NAMES), left);
    }
    assert_eq!(rows(&index, "SELECT ?g { GRAPH ?g {} }"), "");
}

#[test]
fn after_any_changes_it_equals_one_that_is_built_afresh() {
    let mut random = fastrand::Rng::with_seed(11);
    let (_folder, catalogue) = repository("");
    let mut index = caught_up(&catalogue);
    for (round, size) in [5, 1100, 20, 1100, 5].into_iter().enumerate() {
        let mut record = |n| {
            format!(
                ":r{n} {{ :r{n} :v {round} . :s{} :v {} }}",
                random.u8(..9),
                random.u8(..9)
            )
        };
        commit(
            &catalogue,
            batch(&(0..size).map(&mut record).collect::<String>()),
        );
        remove(&catalogue, &format!("urn:x:r{round}"));
        if round == 3 {
            drop(index);
            index = Index::open(&catalogue, None).unwrap();
        }
        index.catch_up(&catalogue).unwrap();
        let fresh = Index::in_memory(offprint_rdf::Mapping::new()).unwrap();
        fresh.catch_up(&catalogue).unwrap();
        assert!(rows(&index, ALL) == rows(&fresh, ALL), "round {round}");
    }
}

#[test]
fn it_notices_a_catalogue_that_was_restored_and_has_gone_another_way() {
    let (folder, catalogue) = repository(":a :name 'A' .");
    drop(catalogue);
    let file = folder.path().join("catalogue.sqlite");
    let backup = fs::read(&file).unwrap();
    let index = Index::open(&Catalogue::open(&folder).unwrap(), None).unwrap();
    for name in ["B", "C"] {
        fs::write(&file, &backup).unwrap();
        let catalogue = Catalogue::open(&folder).unwrap();
        commit(&catalogue, batch(&format!(":{name} :name '{name}' .")));
        index.catch_up(&catalogue).unwrap();
        assert_eq!(
            rows(&index, &format!("{NAMES} ORDER BY ?name")),
            format!("A {name}")
        );
    }
}

#[test]
fn a_second_opener_still_gets_answers() {
    let (_folder, catalogue) = repository(SHARED);
    let (first, second) = (caught_up(&catalogue), caught_up(&catalogue));
    assert_eq!(first.notice(), None);
    assert_eq!(
        second.notice(),
        Index::ON_DISK.then_some("another process holds the query index")
    );
    assert_eq!(rows(&second, NAMES), "X");
}

#[cfg(feature = "rocksdb")]
#[test]
fn on_disk_it_opens_as_it_was_and_outlives_the_loss_of_any_of_its_files() {
    let (folder, catalogue) = repository(SHARED);
    drop(caught_up(&catalogue));
    assert_eq!(rows(&Index::open(&catalogue, None).unwrap(), NAMES), "X");
    for lost in ["position", "CURRENT", "MANIFEST", ".sst", ""] {
        let files = fs::read_dir(folder.path().join("index/default"))
            .unwrap()
            .map(Result::unwrap);
        let files: Vec<_> = files
            .filter(|f| f.file_name().to_string_lossy().contains(lost))
            .collect();
        assert!(!files.is_empty(), "{lost}");
        files
            .iter()
            .try_for_each(|file| fs::remove_file(file.path()))
            .unwrap();
        if let Some(shared) = Index::shared(&catalogue).unwrap() {
            assert_eq!(rows(&shared, NAMES), "X", "{lost}");
        }
        let index = caught_up(&catalogue);
        assert_eq!(
            (index.notice(), rows(&index, NAMES).as_str()),
            (None, "X"),
            "{lost}"
        );
    }
}

#[cfg(feature = "rocksdb")]
#[test]
fn a_crash_before_the_position_is_saved_only_repeats_changes() {
    let (folder, catalogue) = repository(SHARED);
    drop(caught_up(&catalogue));
    let position = folder.path().join("index/default/position.json");
    let old = fs::read(&position).unwrap();
    commit(&catalogue, batch(":c :name 'C' ."));
    drop(caught_up(&catalogue));
    fs::write(position, old).unwrap();
    remove(&catalogue, "urn:x:c");
    assert_eq!(rows(&caught_up(&catalogue), NAMES), "X");
}

#[cfg(feature = "rocksdb")]
#[test]
fn readers_share_it_until_a_writer_without_an_index_has_been_there() {
    let (_folder, catalogue) = repository(SHARED);
    let shared = || Index::shared(&catalogue).unwrap();
    let writer = caught_up(&catalogue);
    assert!(shared().is_none());
    drop(writer);
    let readers = [shared().unwrap(), shared().unwrap()];
    assert!(readers.iter().all(|reader| rows(reader, NAMES) == "X"));
    drop(readers);

    commit(&catalogue, batch(":c :name 'C' ."));
    assert!(shared().is_none());
    drop(caught_up(&catalogue));
    assert_eq!(
        rows(&shared().unwrap(), &format!("{NAMES} ORDER BY ?name")),
        "C X"
    );
}
