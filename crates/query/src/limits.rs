//! When a query is stopped.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};

use offprint_work::Control;

use crate::QueryError;

/// How often a running query is held against its limits.
const TICK: Duration = Duration::from_millis(20);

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
    /// Another thread sets this to stop the query. On a `Store`, and without a limit on time or
    /// memory, a query that is joining rows in memory stops only when it next reads a quad.
    pub cancelled: Arc<AtomicBool>,
}

impl Limits {
    /// Waits until the query has ended, or has to be stopped.
    pub(crate) fn watch(&self, ended: &Receiver<()>) -> Option<QueryError> {
        let start = Instant::now();
        let mut baseline = None;
        while ended.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
            if self.cancelled.load(Ordering::Relaxed) || Control::proceed().is_err() {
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
