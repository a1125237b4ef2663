//! SPARQL queries: parsing, planning, limits and answers.

#![allow(
    clippy::match_wildcard_for_single_variants,
    reason = "Oxigraph's enums gain variants in a program that turns on its feature `rdf-12`"
)]

mod answer;
mod columns;
mod dataset;
mod error;
mod hints;
pub mod index;
mod limits;
mod plan;
pub mod quads;
mod run;
mod saved;
mod size;
mod source;
mod survey;
mod table;

use offprint_shacl::algebra::{escape_dotted_names, replace_empty_in_lists, root};
use offprint_vocab::{PREFIXES, namespace};
use oxigraph::model::{NamedNode, NamedNodeRef};
use spargebra::SparqlParser;
use spargebra::algebra::QueryDataset;

pub use answer::AnswerFormat;
pub use dataset::StoreDataset;
pub use error::{FormatError, QueryError, Refusal, SyntaxError};
pub use hints::Hint;
pub use limits::Limits;
use quads::Graphs;
pub use saved::{SAVED_QUERIES, SavedQuery};
pub use source::QuadSource;
use survey::Survey;

/// The stack for parsing and evaluation, which recurse. Only the pages that are used cost memory.
const STACK: usize = 512 << 20;

/// A SPARQL 1.1 query that is fit to run. The usual prefixes need no declaration.
///
/// Its default graph is the merge of all records, and each record is a named graph.
#[derive(Clone, Debug)]
pub struct Query {
    /// It is parsed again for each run, so that its tree never lives on a small stack.
    text: String,
    dataset: Option<QueryDataset>,
    gives_graph: bool,
    survey: Survey,
    terms: hints::Terms,
}

impl Query {
    /// Reads a query.
    ///
    /// # Errors
    ///
    /// If it is no SPARQL query, is too complex, or uses `SERVICE`.
    pub fn parse(text: &str) -> Result<Self, QueryError> {
        let text = text.trim_start_matches('\u{feff}');
        size::check(text)?;
        let read = || {
            let mut algebra = algebra(text)?;
            let survey = Survey::of(&mut algebra);
            if survey.calls_a_service {
                return Err(Refusal::Service.into());
            }
            let gives_graph = matches!(
                algebra,
                spargebra::Query::Construct { .. } | spargebra::Query::Describe { .. }
            );
            Ok(Self {
                text: text.to_owned(),
                dataset: algebra.dataset().cloned(),
                gives_graph,
                survey,
                terms: hints::Terms::of(root(&mut algebra)),
            })
        };
        on_a_deep_stack(read, || {})
    }

    /// Replaces the query's `FROM` and `FROM NAMED`, as the SPARQL Protocol's parameters do. If
    /// both lists are empty, nothing changes.
    #[must_use]
    pub fn with_dataset(mut self, default: Vec<NamedNode>, named: Vec<NamedNode>) -> Self {
        if !default.is_empty() || !named.is_empty() {
            self.dataset = Some(QueryDataset {
                default,
                named: Some(named),
            });
        }
        self
    }

    /// Whether it is a `CONSTRUCT` or a `DESCRIBE`.
    pub fn gives_graph(&self) -> bool {
        self.gives_graph
    }

    /// The graphs in which the query may read triples with this predicate.
    pub fn graphs_read(&self, predicate: NamedNodeRef<'_>) -> Graphs {
        let has_own_dataset = self.dataset.is_some();
        Graphs {
            named: has_own_dataset || self.survey.reads_named_graphs,
            default: !has_own_dataset && self.survey.reads_by_default(predicate),
        }
    }
}

/// A parser that knows the usual prefixes.
fn parser() -> SparqlParser {
    let alias = namespace("dct").map(|namespace| ("dct", namespace));
    let mut parser = SparqlParser::new();
    for (name, iri) in PREFIXES.iter().copied().chain(alias) {
        parser = parser
            .with_prefix(name, iri)
            .expect("the built-in namespaces are IRIs");
    }
    parser
}

fn is_update(text: &str) -> bool {
    let update = parser().parse_update(&escape_dotted_names(text));
    update.is_ok_and(|update| !update.operations.is_empty())
}

fn algebra(text: &str) -> Result<spargebra::Query, QueryError> {
    let mut query = match parser().parse_query(&escape_dotted_names(text)) {
        Ok(query) => query,
        Err(_) if is_update(text) => return Err(Refusal::Update.into()),
        Err(cause) => return Err(SyntaxError::new(text, cause).into()),
    };
    replace_empty_in_lists(root(&mut query));
    if let spargebra::Query::Select { pattern, .. } = &mut query {
        columns::put_in_written_order(pattern, text);
    }
    Ok(query)
}

/// Runs `work` on a thread of its own, while this one runs `meanwhile`.
fn on_a_deep_stack<T: Send>(
    work: impl FnOnce() -> Result<T, QueryError> + Send,
    meanwhile: impl FnOnce(),
) -> Result<T, QueryError> {
    std::thread::scope(|scope| {
        let worker = std::thread::Builder::new()
            .stack_size(STACK)
            .spawn_scoped(scope, work);
        let worker = worker.map_err(QueryError::Thread)?;
        meanwhile();
        worker.join().unwrap_or(Err(QueryError::Panicked))
    })
}
