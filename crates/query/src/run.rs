//! Running a query within limits.

use std::cell::Cell;
use std::io::Write;
use std::sync::mpsc;

use offprint_shacl::algebra::root;
use offprint_work::Control;
use oxigraph::sparql::SparqlEvaluator;
use spareval::{
    CancellationToken, QueryDatasetSpecification, QueryEvaluationError, QueryResults,
    QuerySolutionIter, QueryTripleIter,
};

use crate::dataset::{Interruptible, ReadFailure, Selection};
use crate::plan::{self, Statistics};
use crate::{
    AnswerFormat, Limits, QuadSource, Query, QueryError, Refusal, algebra, answer, on_a_deep_stack,
};

/// The most rows that a query with a time limit may build from `VALUES` and `UNION` alone.
const CONSTANT_ROWS: u64 = 1_000_000;

impl Query {
    /// Writes the answer.
    ///
    /// # Errors
    ///
    /// If the format does not suit the query, or a limit is reached. A part of the answer may have
    /// been written by then.
    pub fn write_answer(
        &self,
        source: &impl QuadSource,
        limits: &Limits,
        format: AnswerFormat,
        out: &mut (impl Write + Send),
    ) -> Result<(), QueryError> {
        format.check(self)?;
        self.evaluate(source, limits, |results| {
            answer::write(results, format, out)
        })?
    }

    /// Runs the query, and returns what `read` makes of the results.
    ///
    /// `read` runs on the query's own thread, and the results are computed as it takes them.
    ///
    /// ```
    /// use offprint_query::{Limits, Query};
    /// use oxigraph::sparql::QueryResults;
    /// use oxigraph::store::Store;
    ///
    /// let query = Query::parse("ASK { ?work dc:title ?title }")?;
    /// let has_titles = query.evaluate(&Store::new()?, &Limits::default(), |results| {
    ///     matches!(results, QueryResults::Boolean(true))
    /// })?;
    /// assert!(!has_titles);
    /// # Ok::<_, Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a limit is reached or the source fails. What `read` has seen by then is no answer.
    pub fn evaluate<T: Send>(
        &self,
        source: &impl QuadSource,
        limits: &Limits,
        read: impl FnOnce(QueryResults<'_>) -> T + Send,
    ) -> Result<T, QueryError> {
        if limits.time.is_some() && self.survey.constant_rows > CONSTANT_ROWS {
            return Err(Refusal::ConstantRows(CONSTANT_ROWS).into());
        }
        let may_be_stopped =
            limits.time.is_some() || limits.memory.is_some() || Control::is_present();
        let token = CancellationToken::new();
        let (running, ended) = mpsc::channel();
        let work = || {
            let _running = running;
            let failure = ReadFailure::default();
            let results = self.start(source, may_be_stopped, &token, &failure);
            let outcome = results.and_then(|results| read_within(limits.rows, results, read));
            failure.take().map_or(outcome, |error| Err(error.into()))
        };
        let mut stopped = None;
        let result = on_a_deep_stack(work, || {
            stopped = limits.watch(&ended);
            token.cancel();
        });
        // `EXISTS` takes an interruption for a match, so what ends after one is never an answer.
        stopped.map_or(result, Err)
    }

    /// The plan for this source, as a table with a line for each step in the order of evaluation.
    ///
    /// The query is not run. The text is for people, and may change in any release.
    ///
    /// # Errors
    ///
    /// If the thread for the query cannot be started.
    pub fn explain(&self, source: &impl QuadSource) -> Result<String, QueryError> {
        let work = || {
            let statistics = self.statistics(source, &CancellationToken::new());
            Ok(match plan::plan(&mut algebra(&self.text)?, statistics) {
                Ok(plan) => plan.to_string(),
                Err(reason) => {
                    format!("The query is left to Oxigraph's optimiser, because {reason}.\n")
                }
            })
        };
        on_a_deep_stack(work, || {})
    }

    fn statistics<'a>(
        &'a self,
        source: &'a impl QuadSource,
        token: &CancellationToken,
    ) -> Statistics<'a> {
        let default_graphs = self.dataset.as_ref().map(|graphs| &graphs.default[..]);
        Statistics::new(source, default_graphs, token.clone())
    }

    fn start<'a>(
        &self,
        source: &'a impl QuadSource,
        may_be_stopped: bool,
        token: &CancellationToken,
        failure: &ReadFailure,
    ) -> Result<QueryResults<'a>, QueryError> {
        let mut algebra = algebra(&self.text)?;
        let plan = plan::plan(&mut algebra, self.statistics(source, token));
        if let Ok(plan) = &plan {
            *root(&mut algebra) = plan.to_algebra();
        }
        // One join in memory ends in a time that is bounded by what was read for it.
        let may_run_unchecked = plan.map_or(true, |plan| plan.hash_joins() > 1);
        let needs_interruptible = may_run_unchecked && may_be_stopped;
        let evaluator = SparqlEvaluator::new().with_cancellation_token(token.clone());
        let mut prepared = evaluator.for_query(algebra);
        *prepared.dataset_mut() = QueryDatasetSpecification::new();
        let results = match (&self.dataset, source.as_store()) {
            (Some(graphs), _) => {
                let selection = Selection::new(source.dataset(), graphs)
                    .map_err(|error| QueryEvaluationError::Dataset(error.into()))?;
                let dataset = Interruptible::new(selection, token, failure);
                prepared.on_queryable_dataset(dataset).execute()
            }
            (None, Some(store)) if !needs_interruptible => prepared.on_store(store).execute(),
            (None, _) => {
                let dataset = Interruptible::new(source.dataset(), token, failure);
                prepared.on_queryable_dataset(dataset).execute()
            }
        };
        Ok(results?)
    }
}

/// Lets `read` take results up to a limit, and fails if it asks for one more that exists.
fn read_within<T>(
    limit: Option<u64>,
    results: QueryResults<'_>,
    read: impl FnOnce(QueryResults<'_>) -> T,
) -> Result<T, QueryError> {
    let Some(limit) = limit else {
        return Ok(read(results));
    };
    let taken = Cell::new(0);
    let outcome = read(match results {
        QueryResults::Solutions(solutions) => {
            let variables = solutions.variables().into();
            QuerySolutionIter::new(variables, limited(solutions, limit, &taken)).into()
        }
        QueryResults::Graph(triples) => {
            QueryResults::Graph(QueryTripleIter::new(limited(triples, limit, &taken)))
        }
        QueryResults::Boolean(answer) => QueryResults::Boolean(answer),
    });
    if taken.get() > limit {
        return Err(QueryError::TooManyRows(limit));
    }
    Ok(outcome)
}

/// The items, with an error in place of the first one past the limit, and nothing after that.
fn limited<T>(
    items: impl Iterator<Item = Result<T, QueryEvaluationError>>,
    limit: u64,
    taken: &Cell<u64>,
) -> impl Iterator<Item = Result<T, QueryEvaluationError>> {
    (0..=limit).zip(items).map(move |(index, item)| {
        taken.set(index + 1);
        if index < limit {
            item
        } else {
            Err(QueryEvaluationError::Cancelled)
        }
    })
}
