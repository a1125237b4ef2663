//! What queries may do, and when they are stopped.

use std::sync::atomic::Ordering;
use std::time::Duration;

use offprint_query::{Limits, Query, QueryError, quads};
use offprint_rdf::Mapping;
use oxigraph::store::Store;

use crate::support::{answer, reader, records, repository, rows, within};

const RUNAWAY: &str = "SELECT (COUNT(*) AS ?n) { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i FILTER EXISTS { ?j ?k ?l FILTER (?l = -?c - ?f - ?i - 1) } }";

fn limited(set: impl FnOnce(&mut Limits)) -> Limits {
    let mut limits = Limits::default();
    set(&mut limits);
    limits
}

#[test]
fn each_limit_is_an_error_and_never_a_short_answer() {
    let numbers: Vec<_> = (0..200).map(|n| n.to_string()).collect();
    let (_folder, catalogue) = repository(&format!(":a :p {} .", numbers.join(",")));
    let index = reader(&catalogue);
    let all = |rows| {
        within(
            &index,
            "SELECT * { ?s ?p ?o }",
            &limited(|l| l.rows = Some(rows)),
        )
    };
    assert!(all(200).is_ok());
    assert!(matches!(all(199), Err(QueryError::TooManyRows(199))));

    let brief = limited(|limits| limits.time = Some(Duration::from_millis(1)));
    assert!(matches!(
        within(&index, RUNAWAY, &brief),
        Err(QueryError::Timeout(_))
    ));
    let cancelled = limited(|limits| limits.time = Some(Duration::from_hours(1)));
    cancelled.cancelled.store(true, Ordering::Relaxed);
    assert!(matches!(
        within(&index, RUNAWAY, &cancelled),
        Err(QueryError::Cancelled)
    ));
    let values = format!(
        "SELECT (COUNT(*) AS ?n) {{ {} }}",
        "{ {} UNION {} }".repeat(40)
    );
    assert!(matches!(
        within(&index, &values, &brief),
        Err(QueryError::Refused(_))
    ));
    if cfg!(target_os = "linux") {
        let hungry = "SELECT * { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i . ?j ?k ?l } ORDER BY ?c";
        let small = limited(|limits| limits.memory = Some(1 << 20));
        assert!(matches!(
            within(&index, hungry, &small),
            Err(QueryError::OutOfMemory(_))
        ));
    }
}

#[test]
fn what_is_never_run_is_refused_by_name() {
    let cases = [
        (
            "ASK { FILTER EXISTS { SERVICE SILENT <urn:x:s> {} } }".to_owned(),
            "SERVICE is refused",
        ),
        ("LOAD <urn:x:s>".to_owned(), "updates are refused"),
        (format!("ASK {}", "{".repeat(300)), "256 levels"),
        (
            format!("SELECT (1{} AS ?n) {{}}", "+1".repeat(9000)),
            "5000 operators",
        ),
        (
            "SELECT * {\n?s ex:p 'a:b' }".to_owned(),
            "`ex:` is not declared",
        ),
        ("SELECT * {\n?s dc:title }".to_owned(), "line 2"),
    ];
    for (text, message) in cases {
        let error = Query::parse(&text).unwrap_err().to_string();
        assert!(error.contains(message), "{error}");
    }
}

#[test]
fn a_query_just_inside_the_limits_is_answered() {
    let (_folder, catalogue) = repository("");
    let index = reader(&catalogue);
    assert_eq!(
        rows(
            &index,
            &format!("SELECT (1{} AS ?n) {{}}", "+1".repeat(4900))
        ),
        "4901"
    );
    let nested = format!(
        "SELECT ?n {}BIND ({}1{} AS ?n){}",
        "{".repeat(120),
        "(".repeat(120),
        ")".repeat(120),
        "}".repeat(120)
    );
    assert_eq!(rows(&index, &nested), "1");
}

#[test]
fn a_store_for_one_query_gives_the_answer_of_the_whole() {
    let trig =
        ":a { :a :by :x ; :year 2004 . :x :name 'X' } :b { :b :by :y ; :cites :a . :y :age 3 }";
    let (_folder, catalogue) = repository(trig);
    let whole = reader(&catalogue);
    for pattern in [
        "?s :by/:name ?o",
        "?s :by ?o FILTER NOT EXISTS { ?o :name [] }",
        "?s :cites* ?o",
        "?s !:by ?o",
        "?s :year [] GRAPH ?o { [] :cites ?s }",
        "?s :by ?x BIND (IF(EXISTS { ?x :age [] }, 1, 0) AS ?o)",
    ] {
        let sparql = format!("SELECT ?s ?o {{ {pattern} }} ORDER BY ?s ?o");
        let query = Query::parse(&format!("PREFIX : <urn:x:> {sparql}")).unwrap();
        let part = Store::new().unwrap();
        for record in records(trig) {
            part.extend(quads::of(&Mapping::new().map(&record), |predicate| {
                query.graphs_read(predicate)
            }))
            .unwrap();
        }
        assert_eq!(
            answer(&part, &sparql, &Limits::default()).unwrap(),
            rows(&whole, &sparql),
            "{pattern}"
        );
        assert_ne!(rows(&whole, &sparql), "");
    }
}

#[test]
fn csv_keeps_a_formula_as_text_and_a_number_as_a_number() {
    let (_folder, catalogue) = repository("");
    let index = reader(&catalogue);
    assert_eq!(
        rows(&index, "SELECT ?v { VALUES ?v { '=1+1' -2 } }"),
        "'=1+1 -2"
    );
}

#[test]
fn nothing_is_in_an_empty_list() {
    let (_folder, catalogue) = repository("");
    let index = reader(&catalogue);
    let tests = [
        ("NOT IN ()", "a x"),
        ("in( )", ""),
        ("IN (:a)", "a"),
        ("NOT IN ('x')", "a"),
    ];
    for (test, kept) in tests {
        let sparql = format!("SELECT ?v {{ VALUES ?v {{ :a 'x' }} FILTER (?v {test}) }}");
        assert_eq!(rows(&index, &sparql), kept, "{test}");
    }
}
