//! The feature `rocksdb` gives a library user an Oxigraph store on disk.
#![cfg(feature = "rocksdb")]

use offprint::oxigraph::store::Store;
use offprint::{Inputs, Source};

#[test]
fn records_outlive_the_store_that_they_were_loaded_into() {
    let folder = tempfile::tempdir().unwrap();
    let article = Inputs::paths(["../../examples/article.xml"]);
    offprint::store::load(article, &Store::open(&folder).unwrap(), |_| {}).unwrap();

    let store = Store::open(&folder).unwrap();
    let records = Source::from(&store).records();
    let ids: Vec<_> = records.map(|record| record.unwrap().id).collect();
    assert_eq!(ids, ["https://repo.example/42"]);
}
