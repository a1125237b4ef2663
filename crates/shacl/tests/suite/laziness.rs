//! Oxigraph's evaluator is done with one focus node before it reads the next.
//!
//! It does not promise that, but the validator relies on it to know which graph to read, and which
//! focus node a solution belongs to. If this fails with a new `spareval`, do not use that version.

use std::cell::Cell;
use std::convert::Infallible;

use oxrdf::{Dataset, GraphNameRef, Term};
use spareval::{InternalQuad, QueryEvaluator, QueryResults, QueryableDataset};
use spargebra::SparqlParser;

use crate::triples;

type Inner<'a> = <&'a Dataset as QueryableDataset<'a>>::InternalTerm;

/// A dataset that counts the focus nodes that have been read from it.
#[derive(Clone, Copy)]
struct Counting<'a> {
    data: &'a Dataset,
    foci_read: &'a Cell<usize>,
}

impl<'a> QueryableDataset<'a> for Counting<'a> {
    type InternalTerm = Inner<'a>;
    type Error = Infallible;

    fn internal_quads_for_pattern(
        &self,
        subject: Option<&Inner<'a>>,
        predicate: Option<&Inner<'a>>,
        object: Option<&Inner<'a>>,
        graph: Option<Option<&Inner<'a>>>,
    ) -> impl Iterator<Item = Result<InternalQuad<Inner<'a>>, Infallible>> + use<'a> {
        let name = predicate.map(|term| self.externalize_term(term.clone()).unwrap().to_string());
        let step = usize::from(name.as_deref() == Some("<urn:ex:focus>"));
        let foci_read = self.foci_read;
        let quads = self
            .data
            .internal_quads_for_pattern(subject, predicate, object, graph);
        quads.inspect(move |_| foci_read.set(foci_read.get() + step))
    }

    fn internalize_term(&self, term: Term) -> Result<Inner<'a>, Infallible> {
        self.data.internalize_term(term)
    }

    fn externalize_term(&self, term: Inner<'a>) -> Result<Term, Infallible> {
        self.data.externalize_term(term)
    }
}

#[test]
fn the_solutions_of_a_focus_node_come_before_the_next_is_read() {
    let mut data = Dataset::new();
    for triple in triples(":focus :focus :a, :b, :c . :a :p 1, 2 . :b :p 1, 2 . :c :p 1, 2 .") {
        data.insert(triple.as_ref().in_graph(GraphNameRef::DefaultGraph));
    }
    // Each has two solutions for a focus node.
    for rest in [
        "LATERAL { ?this :p ?v }",
        "LATERAL { ?this :p ?v } FILTER EXISTS { ?this :p 1 } BIND (STR(?v) AS ?w)",
        "LATERAL { ?this :p ?v } LATERAL { OPTIONAL { ?v :p ?w } }",
        "LATERAL { { ?this :p 1 } UNION { ?this :p 2 } }",
        "LATERAL { SELECT DISTINCT ?this ?v { ?this :p+ ?v } }",
        "LATERAL { SELECT ?this (COUNT(*) AS ?n) { ?this :p ?v } GROUP BY ?this ?v }",
    ] {
        let text = format!("PREFIX : <urn:ex:> SELECT ?this {{ :focus :focus ?this {rest} }}");
        let query = SparqlParser::new().parse_query(&text).unwrap();
        let foci_read = Cell::new(0);
        let dataset = Counting {
            data: &data,
            foci_read: &foci_read,
        };
        let evaluator = QueryEvaluator::new().without_optimizations();
        let Ok(QueryResults::Solutions(solutions)) = evaluator.prepare(&query).execute(dataset)
        else {
            panic!("{rest} has no solutions");
        };
        let read_at_each: Vec<_> = solutions.map(|_| foci_read.get()).collect();
        assert_eq!(read_at_each, [1, 1, 2, 2, 3, 3], "{rest}");
    }
}
