//! Datasets, limits and failures, on any source.

use std::sync::atomic::Ordering;
use std::time::Duration;

use offprint_query::{Limits, Query, QueryError};
use oxigraph::store::Store;

use crate::answers::Answer;
use crate::counting::Counting;
use crate::scaling::records;
use crate::{PREFIXES, Source, sources, store};

#[test]
fn from_merges_graphs_without_repeating_a_triple() {
    let store = store(":g { :a :p :b, :c } :h { :a :p :b } :i { :a :p :d } :a :p :b, :c, :d .");
    for (clauses, expected) in [
        (
            "FROM :g FROM :h FROM :g { :a :p ?o }",
            "o=<urn:x:b> o=<urn:x:c>",
        ),
        ("FROM :h FROM :none { :a :p+ ?o }", "o=<urn:x:b>"),
        ("FROM :g { GRAPH ?g { :a :p ?o } }", ""),
        ("FROM NAMED :g { :a :p ?o }", ""),
        ("FROM NAMED :h { GRAPH :i { :a :p ?o } }", ""),
        (
            "FROM NAMED :h FROM NAMED :h { GRAPH ?g { :a :p ?o } }",
            "g=<urn:x:h> o=<urn:x:b>",
        ),
        (
            "FROM NAMED :h FROM NAMED :none { GRAPH ?g {} }",
            "g=<urn:x:h>",
        ),
    ] {
        for (name, source) in sources(&store) {
            let answer = source
                .answer(&format!("{PREFIXES}SELECT * {clauses}"))
                .unwrap();
            assert_eq!(answer.lines().join(" "), expected, "{name}: {clauses}");
        }
    }
}

#[test]
fn a_number_matches_however_it_is_spelt() {
    for (name, source) in sources(&store(":a :p 1 .")) {
        let answer = source
            .answer(&format!("{PREFIXES}SELECT * {{ ?s :p 01 }}"))
            .unwrap();
        assert_eq!(answer.lines(), ["s=<urn:x:a>"], "{name}");
    }
}

#[test]
fn joins_in_memory_are_stopped() {
    let part = |number| format!("{{ SELECT ?t{number} {{ ?w dc:title ?t{number} }} LIMIT 100 }}");
    let parts: String = (0..9).map(part).collect();
    let query = Query::parse(&format!("SELECT (COUNT(*) AS ?n) {{ {parts} }}")).unwrap();
    let store = records(100);
    let mut limits = Limits::default();
    limits.time = Some(Duration::from_millis(100));
    assert!(matches!(
        query.evaluate(&store, &limits, Answer::new),
        Err(QueryError::Timeout(_))
    ));

    let limits = Limits::default();
    limits.cancelled.store(true, Ordering::Relaxed);
    let source = Counting::<Store>::new(store);
    assert!(matches!(
        query.evaluate(&source, &limits, Answer::new),
        Err(QueryError::Cancelled)
    ));
}

#[test]
fn a_row_past_the_limit_is_an_error_even_if_the_reader_ignores_it() {
    let store = records(10);
    for text in [
        "SELECT * { ?w dc:title ?t }",
        "CONSTRUCT WHERE { ?w dc:title ?t }",
    ] {
        let within = |rows| {
            let mut limits = Limits::default();
            limits.rows = Some(rows);
            Query::parse(text)
                .unwrap()
                .evaluate(&store, &limits, |results| drop(Answer::new(results)))
        };
        assert!(within(10).is_ok());
        assert!(matches!(within(9), Err(QueryError::TooManyRows(9))));
    }
}

#[test]
fn a_failed_read_is_an_error_wherever_it_happens() {
    let store = records(6);
    for test in ["FILTER NOT EXISTS", "MINUS"] {
        let query = format!("SELECT * {{ ?w dc:title ?t {test} {{ ?w dc:type 'Article' }} }}");
        let (whole, work) = store.measure(&query);
        let mut failures = 0;
        for readable in 0..work.quads {
            let mut source = Counting::<Store>::new(store.clone());
            source.readable_quads = Some(readable);
            match source.answer(&query) {
                Ok(answer) => assert_eq!(answer.lines(), whole.lines()),
                Err(error) => {
                    assert_eq!(error.to_string(), "the disk is gone");
                    failures += 1;
                }
            }
        }
        assert!(failures > 6);
    }
}

#[test]
fn long_and_deep_queries_are_answered() {
    let store = store(":a :p :a .");
    let chain = |length: usize| {
        (0..length)
            .map(|n| format!("?v{n} :p ?v{} . ", n + 1))
            .collect::<Vec<_>>()
            .concat()
    };
    let nested = |operator: &str, depth: usize| {
        let levels: Vec<_> = (0..depth)
            .map(|n| format!("?v{n} :p ?v{} {operator} {{ ", n + 1))
            .collect();
        levels.concat() + "?x :p ?y" + &"}".repeat(depth)
    };
    for pattern in [
        chain(60),
        chain(400),
        nested("OPTIONAL", 60),
        nested("FILTER EXISTS", 60),
    ] {
        let answer = store.answer(&format!("{PREFIXES}SELECT ?v0 {{ {pattern} }}"));
        assert_eq!(answer.unwrap().lines(), ["v0=<urn:x:a>"]);
    }
}
