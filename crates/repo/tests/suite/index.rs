//! The index follows the catalogue.

use std::fs;
use std::path::{Path, PathBuf};

use offprint_query::index::{IndexFolder, IndexView};
use offprint_query::{Limits, quads};
use offprint_rdf::Mapping;
use offprint_repo::{Catalogue, Index};
use oxigraph::store::Store;

use crate::support::{Reader, answer, batch, commit, reader, remove, repository, rows};

const SHARED: &str = ":a { :a :by :x . :x :name 'X' } :b { :b :by :x . :x :name 'X' }";
const NAMES: &str = "SELECT ?name { ?x :name ?name }";
const ALL: &str = "SELECT ?g ?s ?o { { ?s ?p ?o } UNION { GRAPH ?g { ?s ?p ?o } } }";

#[test]
fn a_triple_of_two_records_is_seen_once_and_stays_until_both_are_gone() {
    let (_folder, catalogue) = repository(SHARED);
    let index = reader(&catalogue);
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
        assert_eq!(rows(&index, NAMES), left);
    }
    assert_eq!(rows(&index, "SELECT ?g { GRAPH ?g {} }"), "");
}

/// The catalogue's records in a plain Oxigraph store.
fn store_of(catalogue: &Catalogue, mapping: &Mapping) -> Store {
    let store = Store::new().unwrap();
    for record in catalogue
        .records()
        .filter_map(|stored| stored.unwrap().record)
    {
        store
            .extend(quads::of(&mapping.map(&record), |_| quads::Graphs::BOTH))
            .unwrap();
    }
    store
}

fn sorted(rows: &str) -> Vec<&str> {
    let mut rows: Vec<_> = rows.split(' ').collect();
    rows.sort_unstable();
    rows
}

fn segments(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder.join("index"))
        .unwrap()
        .map(|entry| entry.unwrap().path());
    paths
        .filter(|path| {
            path.extension()
                .is_some_and(|extension| extension == "segment")
        })
        .collect()
}

#[test]
fn after_any_changes_it_has_the_quads_of_a_plain_store_and_few_files() {
    let mut random = fastrand::Rng::with_seed(11);
    let (folder, catalogue) = repository("");
    let index = reader(&catalogue);
    for round in 0..60 {
        let size = if round % 25 == 1 {
            300
        } else {
            random.usize(..4)
        };
        let mut record = |n| {
            let [subject, value] = [random.u8(..9), random.u8(..9)];
            format!(
                ":r{n} {{ :r{n} :v 0{round} ; :w [ :v '{value}'@en ] . :s{subject} :v {value} }}"
            )
        };
        let first = round * 7 % 40;
        commit(
            &catalogue,
            batch(&(first..first + size).map(&mut record).collect::<String>()),
        );
        remove(&catalogue, &format!("urn:x:r{}", random.u8(..40)));
        let store = store_of(&catalogue, &Mapping::new());
        let expected = answer(&store, ALL, &Limits::default()).unwrap();
        let other_process = reader(&catalogue);
        let found = rows(
            if random.bool() {
                &index
            } else {
                &other_process
            },
            ALL,
        );
        assert!(sorted(&found) == sorted(&expected), "round {round}");
        assert!(segments(folder.path()).len() < 8);
    }
}

#[test]
fn literals_and_minted_iris_are_those_of_a_plain_store() {
    let typed = [
        ("01", "integer"),
        ("1", "int"),
        ("300", "byte"),
        ("1.50", "decimal"),
        ("1e0", "double"),
        ("1", "boolean"),
        ("2020-01-01T00:00:00+00:00", "dateTime"),
        ("2020-01-01T00:00:00Z", "dateTimeStamp"),
        ("PT90M", "duration"),
        ("2020", "gYear"),
        ("x", "integer"),
        ("a", "anyURI"),
    ];
    let typed =
        typed.map(|(text, name)| format!("'{text}'^^<http://www.w3.org/2001/XMLSchema#{name}>"));
    let (_folder, catalogue) = repository(&format!(
        ":g {{ [] :v {}, 'a'@en-GB, 'a' ; :by [ :name 'X' ; :age 3 ] }}",
        typed.join(",")
    ));
    let main = format!(
        "<http://a.example/records/{}#main>",
        offprint_rdf::slug("urn:x:g")
    );
    for base in [None, Some("http://a.example/")] {
        let mapping = base.map_or(Mapping::new(), |base| {
            Mapping::new().with_base(base).unwrap()
        });
        let store = store_of(&catalogue, &mapping);
        for sparql in [
            "SELECT ?o (DATATYPE(?o) AS ?type) { [] :v ?o }",
            "SELECT (COUNT(*) AS ?n) { [] :v 001, 1.5, true }",
            "SELECT ?name { [] :by ?x BIND (COALESCE(?x) AS ?y) ?y :name ?name }",
            "SELECT ?x { ?x :by [] FILTER isIRI(?x) }",
            &format!("SELECT ?name {{ {main} :by/:name ?name }}"),
        ] {
            let ask = |index: &IndexView<'_>| answer(index, sparql, &Limits::default()).unwrap();
            let found = Index::of(&catalogue)
                .read(&catalogue, base, &mut |_| {}, ask)
                .unwrap();
            let expected = answer(&store, sparql, &Limits::default()).unwrap();
            assert_eq!(sorted(&found), sorted(&expected), "{sparql} under {base:?}");
        }
    }
}

#[test]
fn it_notices_a_catalogue_that_was_restored_and_has_gone_another_way() {
    let (folder, catalogue) = repository(":a :name 'A' .");
    let mut index = Index::of(&catalogue);
    drop(catalogue);
    let file = folder.path().join("catalogue.sqlite");
    let backup = fs::read(&file).unwrap();
    for name in ["B", "C"] {
        fs::write(&file, &backup).unwrap();
        let catalogue = Catalogue::open(&folder).unwrap();
        commit(&catalogue, batch(&format!(":{name} :name '{name}' .")));
        let reader = Reader {
            catalogue: &catalogue,
            index,
        };
        assert_eq!(
            rows(&reader, &format!("{NAMES} ORDER BY ?name")),
            format!("A {name}")
        );
        index = reader.index;
    }
}

#[test]
fn one_changed_record_leaves_the_large_segment_alone() {
    let many: Vec<_> = (0..400).map(|n| format!(":r{n} :name 'R' .")).collect();
    let (folder, catalogue) = repository(&many.concat());
    let update = || {
        Index::of(&catalogue)
            .update(&catalogue, &mut |_| {})
            .unwrap();
    };
    update();
    let large = segments(folder.path());
    commit(&catalogue, batch(":r7 :name 'New' ."));
    update();
    assert_eq!(segments(folder.path()).len(), 2);
    assert!(large[0].exists());
    assert_eq!(
        rows(&reader(&catalogue), "SELECT ?name { :r7 :name ?name }"),
        "New"
    );
}

#[test]
fn a_reader_does_not_wait_for_a_writer() {
    let (folder, catalogue) = repository(SHARED);
    let reader = reader(&catalogue);
    assert_eq!(rows(&reader, NAMES), "X");
    let index_folder = IndexFolder::new(folder.path().join("index"));
    let _writer = index_folder.lock(true).unwrap();
    for name in ["Y", "Z"] {
        commit(&catalogue, batch(&format!(":c :name '{name}' .")));
        assert_eq!(
            rows(&reader, &format!("{NAMES} ORDER BY ?name")),
            format!("X {name}")
        );
    }
    assert_eq!(segments(folder.path()).len(), 1);
}

#[test]
fn no_damage_to_its_files_changes_an_answer() {
    let many: Vec<_> = (0..100)
        .map(|n| format!(":r{n} :name 'R{n}' ; :cites :c{} . ", n / 2))
        .collect();
    let (folder, catalogue) = repository(&many.concat());
    let sparql = "SELECT ?name { ?r :name ?name FILTER EXISTS { ?r :cites ?c . [] :cites ?c } } ORDER BY ?name";
    let running = reader(&catalogue);
    let expected = rows(&running, sparql);
    let mut random = fastrand::Rng::with_seed(5);
    for round in 0..80 {
        let mut files = segments(folder.path());
        files.extend((round % 5 == 0).then(|| folder.path().join("index/manifest")));
        let file = files.pop().unwrap();
        let mut bytes = fs::read(&file).unwrap();
        let at = random.usize(..bytes.len());
        match round % 7 {
            0 => bytes.truncate(at),
            1 => bytes[at..].fill(0),
            _ => bytes[at] ^= 1 << random.u8(..8),
        }
        if round % 11 == 0 {
            fs::remove_file(file)
        } else {
            fs::write(file, bytes)
        }
        .unwrap();
        assert_eq!(rows(&running, sparql), expected, "round {round}");
        assert_eq!(rows(&reader(&catalogue), sparql), expected, "round {round}");
    }
}
