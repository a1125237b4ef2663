//! What the requests share.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use jiff::Timestamp;
use offprint_model::Progress;
use offprint_query::index::IndexView;
use offprint_repo::{Catalogue, Index, Search};
use tokio::sync::{Semaphore, watch};

use super::QueryLimits;
use super::reply::Reply;
use crate::{Error, Site};

/// For how many seconds an overview may be kept. Findings and embargoes change without a new number.
const FRESH: i64 = 5;

/// How often a request is tried on a catalogue that changes under it.
const ATTEMPTS: usize = 10;

/// The number of the last change, and the span of time, that a reply was made for.
type Version = (i64, i64);

pub(super) struct App {
    pub(super) site: Site,
    pub(super) limits: QueryLimits,
    index: Index,
    pub(super) search: Search,
    /// A permit for each query that may run. There are few, so that the pages keep their share.
    pub(super) query_slots: Arc<Semaphore>,
    /// A permit for each search or list that may be read at once.
    pub(super) scan_slots: Arc<Semaphore>,
    pub(super) stopping: watch::Sender<bool>,
    repository: PathBuf,
    idle: Mutex<Vec<Catalogue>>,
    /// The few pages that sum up the whole repository.
    overviews: Mutex<HashMap<String, (Version, Reply)>>,
}

impl App {
    pub(super) fn new(repository: &Path, site: Site, limits: QueryLimits) -> Result<Self, Error> {
        let catalogue = site.open(repository)?;
        Ok(Self {
            index: site.index(&catalogue),
            search: Search::default(),
            idle: Mutex::new(vec![catalogue]),
            query_slots: Arc::new(Semaphore::new((cores() / 2).max(2))),
            scan_slots: Arc::new(Semaphore::new(cores())),
            stopping: watch::Sender::new(false),
            repository: repository.to_owned(),
            overviews: Mutex::default(),
            site,
            limits,
        })
    }

    /// Lends a connection to the catalogue. There are never more than threads that want one.
    ///
    /// In a folder that may not be written, a connection can fall behind a writer. It is then
    /// replaced, and what it has read meanwhile is read again.
    pub(super) fn with_catalogue<T>(
        &self,
        mut work: impl FnMut(&Catalogue) -> Result<T, Error>,
    ) -> Result<T, Error> {
        for _ in 1..ATTEMPTS {
            let idle = lock(&self.idle)
                .pop()
                .filter(|catalogue| !catalogue.is_outdated());
            let Ok(catalogue) = idle.map_or_else(|| self.site.open(&self.repository), Ok) else {
                // The writer may be just making or removing its log.
                std::thread::sleep(Duration::from_millis(20));
                continue;
            };
            let result = work(&catalogue);
            if !catalogue.is_outdated() {
                lock(&self.idle).push(catalogue);
                return result;
            }
            lock(&self.overviews).clear();
        }
        work(&self.site.open(&self.repository)?)
    }

    /// Runs `work` on what this site shows of the query index.
    pub(super) fn with_index<T>(
        &self,
        progress: &mut dyn FnMut(Progress),
        mut work: impl FnMut(&IndexView<'_>) -> T,
    ) -> Result<T, Error> {
        let base = Some(self.site.base.as_str());
        self.with_catalogue(|catalogue| {
            Ok(self.index.read(catalogue, base, progress, &mut work)?)
        })
    }

    /// The reply at a path, which is kept for a moment unless a record changes.
    pub(super) fn overview(
        &self,
        path: &str,
        catalogue: &Catalogue,
        make: impl FnOnce() -> Result<Reply, Error>,
    ) -> Result<Reply, Error> {
        let version = (catalogue.sequence()?, Timestamp::now().as_second() / FRESH);
        if let Some((_, reply)) = lock(&self.overviews)
            .get(path)
            .filter(|(made, _)| *made == version)
        {
            return Ok(reply.clone());
        }
        let reply = make()?;
        lock(&self.overviews).insert(path.to_owned(), (version, reply.clone()));
        Ok(reply)
    }

    /// Ends when the server is told to stop.
    pub(super) async fn stopped(&self) {
        // This fails only without a sender, and `self` is one.
        self.stopping
            .subscribe()
            .wait_for(|stopping| *stopping)
            .await
            .ok();
    }
}

pub(super) fn cores() -> usize {
    std::thread::available_parallelism().map_or(2, usize::from)
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
