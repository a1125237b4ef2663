//! SPARQL queries: parsing, limits and answers.

mod answer;
mod columns;
mod interrupt;
pub mod quads;
mod run;
mod saved;
mod size;
mod survey;
mod table;

use std::io;
use std::time::Duration;

use offprint_vocab::{PREFIXES, namespace};
use oxigraph::model::{NamedNode, NamedNodeRef};
use spargebra::SparqlParser;
use spargebra::algebra::QueryDataset;

pub use answer::AnswerFormat;
pub use run::Limits;
pub use saved::{SAVED_QUERIES, SavedQuery};
use survey::Survey;

/// The stack for parsing and evaluation, which recurse. Only the pages that are used cost memory.
const STACK: usize = 512 << 20;

/// Why a query has no answer, or no whole one.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum QueryError {
    /// It is no SPARQL query.
    #[error("{0}")]
    Syntax(String),
    /// It is SPARQL, but of a kind or a size that is never run.
    #[error("{0}")]
    Refused(String),
    /// The format does not suit the form of the query.
    #[error("{0}")]
    Format(&'static str),
    /// The answer is longer than the limit.
    #[error("the answer has more than the limit of {0} rows; ask for less with LIMIT and OFFSET")]
    TooManyRows(u64),
    /// It ran for longer than the limit.
    #[error("the query was stopped at the limit of {} s", .0.as_secs_f64())]
    Timeout(Duration),
    /// It took more memory than the limit, which is in bytes.
    #[error("the query was stopped at the limit of {} MiB of memory", .0 >> 20)]
    OutOfMemory(u64),
    /// The caller stopped it.
    #[error("the query was cancelled")]
    Cancelled,
    /// The store failed.
    #[error("the query failed: {0}")]
    Evaluation(String),
    /// The answer could not be written.
    #[error("cannot write the answer")]
    Output(#[from] io::Error),
}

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
            let algebra = algebra(text)?;
            let survey = Survey::of(&algebra);
            if survey.calls_a_service {
                return Err(QueryError::Refused(
                    "SERVICE is refused: queries never use the network".into(),
                ));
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

    /// Whether triples with this predicate matter in the named graphs, and in their merge.
    pub fn sees(&self, predicate: NamedNodeRef<'_>) -> (bool, bool) {
        let Survey {
            reads_named_graphs,
            predicates,
            ..
        } = &self.survey;
        let merged = predicates
            .as_ref()
            .is_none_or(|only| only.iter().any(|one| *one == predicate));
        (
            *reads_named_graphs || self.dataset.is_some(),
            merged && self.dataset.is_none(),
        )
    }
}

fn algebra(text: &str) -> Result<spargebra::Query, QueryError> {
    let alias = namespace("dct").map(|namespace| ("dct", namespace));
    let mut prefixes = PREFIXES.iter().copied().chain(alias);
    let parser = prefixes.try_fold(SparqlParser::new(), |parser, (name, iri)| {
        parser.with_prefix(name, iri)
    });
    let parser = parser.map_err(|error| QueryError::Syntax(error.to_string()))?;
    let query = parser
        .clone()
        .parse_query(text)
        .map_err(|error| match parser.parse_update(text) {
            Ok(update) if !update.operations.is_empty() => QueryError::Refused(
                "updates are refused: records change only by loading them".into(),
            ),
            _ => QueryError::Syntax(size::explain(text, &error.to_string())),
        });
    query.map(|mut query| {
        use spargebra::Query::{Ask, Construct, Describe, Select};
        let (Select { pattern, .. }
        | Construct { pattern, .. }
        | Describe { pattern, .. }
        | Ask { pattern, .. }) = &mut query;
        offprint_shacl::settle_empty_lists(pattern);
        if let spargebra::Query::Select { pattern, .. } = &mut query {
            columns::put_in_written_order(pattern, text);
        }
        query
    })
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
        let worker = worker.map_err(|error| QueryError::Evaluation(error.to_string()))?;
        meanwhile();
        worker
            .join()
            .unwrap_or_else(|_| Err(QueryError::Evaluation("the engine gave up".into())))
    })
}
