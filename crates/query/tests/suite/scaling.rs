//! Ten times the records take about ten times the work, in whatever order a query is written.

use std::fmt::Write;
use std::sync::LazyLock;

use oxigraph::store::Store;

use crate::counting::Work;
use crate::{PREFIXES, sources, store};

static SMALL: LazyLock<Store> = LazyLock::new(|| records(100));
static LARGE: LazyLock<Store> = LazyLock::new(|| records(1000));

/// Each author has four works, and a fifth of the works are books. All share two publishers.
pub(crate) fn records(count: usize) -> Store {
    let mut trig = String::new();
    for work in 0..count {
        let author = work / 4;
        let kind = if work % 5 == 0 { "Book" } else { "Article" };
        let triples = format!(
            ":w{work} dc:creator :a{author} ; dc:type '{kind}' ; dc:title 'Title {}' ; dc:publisher :p{} .
             :a{author} :name 'Name {author}' .",
            work / 2,
            work % 2
        );
        writeln!(trig, ":w{work} {{ {triples} }} {triples}").unwrap();
    }
    store(&trig)
}

fn permutations(items: &[&str]) -> Vec<String> {
    if items.len() < 2 {
        return vec![items.concat()];
    }
    let mut all = Vec::new();
    for (index, first) in items.iter().enumerate() {
        let rest = [&items[..index], &items[index + 1..]].concat();
        all.extend(
            permutations(&rest)
                .iter()
                .map(|rest| format!("{first} . {rest}")),
        );
    }
    all
}

/// The pattern with the items of each `[[ a | b ]]` in every order.
fn orders(pattern: &str) -> Vec<String> {
    let Some((before, rest)) = pattern.split_once("[[") else {
        return vec![pattern.to_owned()];
    };
    let (items, after) = rest.split_once("]]").unwrap();
    let mut all = Vec::new();
    for order in permutations(&items.split(" | ").collect::<Vec<_>>()) {
        all.extend(
            orders(after)
                .iter()
                .map(|after| format!("{before}{order}{after}")),
        );
    }
    all
}

/// Sees that queries with one meaning take linear work, and all about the same.
fn assert_linear(queries: &[String]) {
    for ((name, small), (_, large)) in sources(&SMALL).iter().zip(sources(&LARGE)) {
        let mut answers = Vec::new();
        let mut works = Vec::new();
        for query in queries {
            let (_, before) = small.measure(query);
            let (answer, after) = large.measure(query);
            let is_linear = after.quads <= 12 * before.quads && after.terms <= 12 * before.terms;
            assert!(is_linear, "{name}: {before:?} became {after:?} for {query}");
            answers.push(answer.lines());
            works.push(after);
        }
        assert!(
            answers.iter().all(|answer| *answer == answers[0]),
            "{name}: {queries:?}"
        );
        let quads = || works.iter().map(|Work { quads, .. }| *quads);
        assert!(
            quads().max() <= quads().min().map(|least| least * 5 / 4),
            "{name}: {works:?} for {}",
            queries[0]
        );
    }
}

fn assert_linear_in_every_order(pattern: &str) {
    assert_linear(&orders(&format!(
        "{PREFIXES}SELECT (COUNT(*) AS ?n) {{ {pattern} }}"
    )));
}

const WORKS: &str = "[[ ?work dc:creator ?author | ?work dc:title ?title ]]";
const BOOKS: &str = "[[ ?other dc:type 'Book' | ?other dc:creator ?author | ?other dc:title ?t ]]";

#[test]
fn not_exists() {
    assert_linear_in_every_order(&format!("{WORKS} FILTER NOT EXISTS {{ {BOOKS} }}"));
}

#[test]
fn exists() {
    assert_linear_in_every_order(&format!(
        "{WORKS} FILTER EXISTS {{ {BOOKS} FILTER (?other != ?work) }}"
    ));
}

#[test]
fn minus() {
    assert_linear_in_every_order(&format!("{WORKS} MINUS {{ {BOOKS} }}"));
}

#[test]
fn optional() {
    assert_linear_in_every_order(&format!("{WORKS} OPTIONAL {{ {BOOKS} }}"));
}

#[test]
fn union() {
    let union = format!("{{ {BOOKS} }} UNION {{ ?author :name ?name }}");
    assert_linear_in_every_order(&format!("?work dc:creator ?author {union}"));
    assert_linear_in_every_order(&format!("{union} ?work dc:creator ?author"));
}

#[test]
fn the_queries_that_were_reported_as_slow() {
    assert_linear(&[include_str!("cases/slow-not-exists.rq").to_owned()]);
    assert_linear(&[include_str!("cases/slow-optional.rq").to_owned()]);
}

#[test]
fn paths_and_graphs_inside_tests() {
    for test in [
        "[[ ?other dc:type 'Book' | ?other dc:creator/:name ?name | ?author :name ?name ]]",
        "[[ ?other dc:type 'Book' | ?other (dc:creator|dc:contributor)+ ?author ]]",
        "GRAPH ?g { [[ ?other dc:type 'Book' | ?other dc:creator ?author ]] }",
    ] {
        assert_linear_in_every_order(&format!(
            "?work dc:creator ?author FILTER NOT EXISTS {{ {test} }}"
        ));
    }
}

/// A lookup for each row would read half of all records.
#[test]
fn tests_on_a_value_that_many_records_share() {
    let test =
        "{ [[ ?other dc:publisher ?publisher | ?other dc:title ?t ]] FILTER (CONTAINS(?t, '?')) }";
    for operator in ["FILTER NOT EXISTS", "FILTER EXISTS", "MINUS"] {
        assert_linear_in_every_order(&format!("?work dc:publisher ?publisher {operator} {test}"));
    }
}

#[test]
fn joins_that_are_written_as_filters() {
    for pattern in [
        "[[ ?a dc:title ?s | ?b dc:title ?t | ?b dc:creator ?c ]] FILTER (?s = ?t && ?a != ?b)",
        "[[ ?a dc:title ?s | ?b dc:title ?t ]] FILTER (LCASE(?s) = LCASE(?t))",
        "?a dc:title ?s BIND (LCASE(?s) AS ?k) ?b dc:title ?t BIND (LCASE(?t) AS ?l) FILTER (?k = ?l)",
        "?a dc:title ?s OPTIONAL { ?b dc:title ?t FILTER (STR(?s) = STR(?t) && ?a != ?b) }",
    ] {
        assert_linear_in_every_order(pattern);
    }
}

#[test]
fn subqueries_and_optional_links() {
    for pattern in [
        "[[ ?work dc:creator ?a | { SELECT ?a (COUNT(*) AS ?works) { ?w dc:creator ?a } GROUP BY ?a } ]]",
        "[[ ?work dc:creator ?a | { SELECT ?a { ?a :name ?name } LIMIT 9999 } ]]",
        "?work dc:title ?t OPTIONAL { ?work dc:creator ?a } OPTIONAL { [[ ?b dc:type 'Book' | ?b dc:creator ?a ]] }",
        "?work dc:creator ?a OPTIONAL { ?work :label ?t } OPTIONAL { [[ ?b dc:title ?t | ?b dc:creator ?a ]] }",
    ] {
        assert_linear_in_every_order(pattern);
    }
}
