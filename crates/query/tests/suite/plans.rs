//! What a user sees of planning: short cuts, explanations and hints.

use offprint_query::Query;

use crate::scaling::records;
use crate::{PREFIXES, sources, store};

#[test]
fn a_query_about_one_work_does_no_more_in_a_larger_repository() {
    // Both are larger than the samples that planning reads.
    let stores = [records(1100), records(2200)];
    for pattern in [
        "{ ?w dc:creator ?a OPTIONAL { ?w dc:type ?type } ?w dc:title 'Title 7' }",
        "{ ?w dc:creator ?a ; dc:title ?t FILTER (?w IN (:w1, :w2)) }",
        "{ ?w dc:title ?t MINUS { ?w dc:type 'Book' } } VALUES ?w { :w1 }",
        "{ ?w dc:creator ?a ; dc:title ?t OPTIONAL { ?w dc:publisher ?p } } LIMIT 3",
    ] {
        let query = format!("{PREFIXES}SELECT * {pattern}");
        for ((name, small), (_, large)) in sources(&stores[0]).iter().zip(sources(&stores[1])) {
            let (answer, before) = small.measure(&query);
            let (_, after) = large.measure(&query);
            assert!(!answer.lines().is_empty());
            assert!(
                after.quads < before.quads + 300,
                "{name}: {before:?} became {after:?} for {pattern}"
            );
        }
    }
}

#[test]
fn an_explanation_gives_the_steps_in_their_order() {
    let query = Query::parse(include_str!("cases/slow-not-exists.rq")).unwrap();
    let expected = "  Est. rows  Step
        100  read ?work dc:creator ?author
        100  remove what matches, by hash table
         20    read ?other dc:type \"Book\"
         20    look up ?other dc:creator ?author
          1  group all rows, COUNT(*) as ?v-1
          1  bind ?n to ?v-1
          1  select ?n
";
    assert_eq!(query.explain(&records(100)).unwrap(), expected);
}

#[test]
fn a_query_that_is_not_planned_says_why_and_is_answered() {
    let text = format!("{PREFIXES}ASK {{ ?s :p ?o FILTER EXISTS {{ BIND (1 AS ?o) }} }}");
    let store = store(":a :p 1 .");
    let explanation = Query::parse(&text).unwrap().explain(&store).unwrap();
    assert!(
        explanation.contains("assigns to a variable"),
        "{explanation}"
    );
    assert_eq!(
        crate::Source::answer(&store, &text).unwrap().lines(),
        ["Boolean(true)"]
    );
}

#[test]
fn a_term_that_neither_vocabulary_nor_data_has_gets_a_hint() {
    let store = store(":a dc:ours 1 .");
    let hints = |pattern: &str| -> Vec<String> {
        let query = Query::parse(&format!("{PREFIXES}ASK {{ {pattern} }}")).unwrap();
        query
            .hints(&store)
            .iter()
            .map(ToString::to_string)
            .collect()
    };
    for (pattern, term, nearest) in [
        ("?s dc:titel ?o", "dc:titel", "dc:title"),
        ("?s dc:abstract ?o", "dc:abstract", "dcterms:abstract"),
        (
            "FILTER NOT EXISTS { ?s (dc:title|dcterms:licence)+ ?o }",
            "dcterms:licence",
            "dcterms:license",
        ),
        (
            "?s a entity:scholarlywork",
            "entity:scholarlywork",
            "entity:ScholarlyWork",
        ),
        (
            "VALUES ?o { access:OpenAcess }",
            "access:OpenAcess",
            "access:OpenAccess",
        ),
        (
            "FILTER (?o = status:PeerReviewd)",
            "status:PeerReviewd",
            "status:PeerReviewed",
        ),
    ] {
        let expected = format!(
            "{term} is not in its vocabulary, and no record uses it; did you mean {nearest}?"
        );
        assert_eq!(hints(pattern), [expected]);
    }
    assert_eq!(
        hints("?s dc:colour ?o"),
        ["dc:colour is not in its vocabulary, and no record uses it"]
    );
    assert!(
        hints("?s dc:ours ?o ; :any 1 ; a foaf:Person, genre:Thesis FILTER (STR(entity:))")
            .is_empty()
    );
}
