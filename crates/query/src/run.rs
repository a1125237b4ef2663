//! Running a query within limits.

use std::io::Write;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};

use oxigraph::model::{GraphNameRef, NamedNode, QuadRef};
use oxigraph::sparql::{CancellationToken, SparqlEvaluator};
use oxigraph::store::{StorageError, Store};

use super::interrupt::{Interruptible, has_nested_hash_joins};
use super::{AnswerFormat, Query, QueryError, Refusal, algebra, answer, on_a_deep_stack};

/// How often a running query is held against its limits.
const TICK: Duration = Duration::from_millis(20);
/// The most rows that a query with a time limit may build from `VALUES` and `UNION` alone.
const CONSTANT_ROWS: u64 = 1_000_000;

/// When to stop a query. By default it runs to its end.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Limits {
    /// The most solutions or triples in the answer.
    pub rows: Option<u64>,
    /// The longest time.
    pub time: Option<Duration>,
    /// The most bytes by which the process may grow while the query runs. It holds on Linux only.
    pub memory: Option<u64>,
    /// Another thread sets this to stop the query. Without a limit on time or memory, a query that
    /// is joining rows in memory stops only when it next reads the store.
    pub cancelled: Arc<AtomicBool>,
}

impl Query {
    /// Writes the answer over a store in which each record is a named graph, and the default graph
    /// is their merge.
    ///
    /// # Errors
    ///
    /// If the format does not suit the query, or a limit is reached. A part of the answer may have
    /// been written by then.
    pub fn write_answer(
        &self,
        store: &Store,
        limits: &Limits,
        format: AnswerFormat,
        out: &mut (impl Write + Send),
    ) -> Result<(), QueryError> {
        format.check(self)?;
        if limits.time.is_some() && self.survey.constant_rows > CONSTANT_ROWS {
            return Err(Refusal::ConstantRows(CONSTANT_ROWS).into());
        }
        let token = CancellationToken::new();
        let (running, ended) = mpsc::channel();
        let work = || {
            let _running = running;
            let mut algebra = algebra(&self.text)?;
            let is_limited = limits.time.is_some() || limits.memory.is_some();
            let needs_interruptible = is_limited && has_nested_hash_joins(&mut algebra);
            let evaluator = SparqlEvaluator::new().with_cancellation_token(token.clone());
            let mut prepared = evaluator.for_query(algebra);
            let mut store = store.clone();
            if let Some(dataset) = &self.dataset {
                let named = dataset.named.as_deref().unwrap_or_default();
                store = extract(&store, &dataset.default, named)
                    .map_err(|error| spareval::QueryEvaluationError::Dataset(error.into()))?;
                *prepared.dataset_mut() = oxigraph::sparql::QueryDatasetSpecification::new();
            }
            let results = if needs_interruptible {
                prepared
                    .on_queryable_dataset(Interruptible {
                        store,
                        token: token.clone(),
                    })
                    .execute()
            } else {
                prepared.on_store(&store).execute()
            };
            answer::write(results?, limits.rows, format, out)
        };
        let mut stopped = None;
        let result = on_a_deep_stack(work, || {
            stopped = limits.watch(&ended);
            token.cancel();
        });
        // `EXISTS` takes an interruption for a match, so what ends after one is never an answer.
        stopped.map_or(result, Err)
    }
}

impl Limits {
    /// Waits until the query has ended, or has to be stopped.
    fn watch(&self, ended: &Receiver<()>) -> Option<QueryError> {
        let start = Instant::now();
        let mut baseline = None;
        while ended.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
            if self.cancelled.load(Ordering::Relaxed) {
                return Some(QueryError::Cancelled);
            }
            if let Some(time) = self.time.filter(|time| start.elapsed() > *time) {
                return Some(QueryError::Timeout(time));
            }
            if let Some(limit) = self.memory
                && let Some(now) = resident_bytes()
                && now.saturating_sub(*baseline.get_or_insert(now)) > limit
            {
                return Some(QueryError::OutOfMemory(limit));
            }
        }
        None
    }
}

fn resident_bytes() -> Option<u64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let kibibytes = status.split_once("RssAnon:")?.1.split_whitespace().next()?;
    Some(kibibytes.parse::<u64>().ok()? << 10)
}

/// The dataset that `FROM` and `FROM NAMED` describe. Oxigraph itself would count a triple once
/// for each `FROM` that has it.
fn extract(
    store: &Store,
    default: &[NamedNode],
    named: &[NamedNode],
) -> Result<Store, StorageError> {
    let dataset = Store::new()?;
    let merged = default
        .iter()
        .map(|name| (name, GraphNameRef::DefaultGraph));
    for (name, graph_name) in merged.chain(named.iter().map(|name| (name, name.into()))) {
        for quad in store.quads_for_pattern(None, None, None, Some(name.into())) {
            dataset.insert(QuadRef {
                graph_name,
                ..quad?.as_ref()
            })?;
        }
    }
    Ok(dataset)
}
