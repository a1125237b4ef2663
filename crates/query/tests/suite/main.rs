//! Queries as a library user meets them, on every kind of source.

#![allow(
    clippy::match_wildcard_for_single_variants,
    reason = "RDF 1.2 adds variants"
)]

mod answers;
mod counting;
mod generator;
mod indexed;
mod plans;
mod random;
mod running;
mod scaling;
mod w3c;

use offprint_query::{Limits, QuadSource, Query, QueryError};
use oxigraph::io::{RdfFormat, RdfParser};
use oxigraph::store::Store;

use answers::Answer;
use counting::Counting;

/// Every kind of source, each with the quads of `store`. A new kind needs one line here.
fn sources(store: &Store) -> Vec<(&'static str, Box<dyn Source>)> {
    vec![
        ("store", Box::new(store.clone())),
        ("index", Box::new(indexed::Indexed::new(store))),
        (
            "store as a dataset",
            Box::new(Counting::<Store>::new(store.clone())),
        ),
    ]
}

/// A [`QuadSource`] of any type.
trait Source {
    fn answer(&self, query: &str) -> Result<Answer, QueryError>;
    /// The answer, and the work that it took.
    fn measure(&self, query: &str) -> (Answer, counting::Work);
}

impl<S: QuadSource> Source for S {
    fn answer(&self, query: &str) -> Result<Answer, QueryError> {
        Ok(Query::parse(query)?.evaluate(self, &Limits::default(), Answer::new)??)
    }

    fn measure(&self, query: &str) -> (Answer, counting::Work) {
        let source = Counting::<S, &S>::new(self);
        (source.answer(query).unwrap(), source.work())
    }
}

const PREFIXES: &str = "PREFIX : <urn:x:> PREFIX dc: <http://purl.org/dc/elements/1.1/> ";

fn store(trig: &str) -> Store {
    let store = Store::new().unwrap();
    let parser = RdfParser::from_format(RdfFormat::TriG);
    store
        .load_from_slice(parser, &format!("{PREFIXES}{trig}"))
        .unwrap();
    store
}
