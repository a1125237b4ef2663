//! The HTTP server.

mod accept;
mod app;
mod check;
mod connections;
mod reply;
mod request;
mod resources;
mod routes;
mod sparql;
mod worker;

use std::io;
use std::net::TcpListener;
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use crate::{Error, Site};
use app::App;

/// What one query may use. Past a limit it gets an error, never a part of its result.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct QueryLimits {
    /// The time, from the request to the answer. It holds for the check of a visitor's record too.
    pub time: Duration,
    /// The rows, or the triples of a graph.
    pub rows: u64,
}

impl Default for QueryLimits {
    fn default() -> Self {
        Self {
            time: Duration::from_secs(30),
            rows: 100_000,
        }
    }
}

/// Serves a repository, which it only reads. What another process loads shows at once.
///
/// Each request is logged through `tracing`, at the level info with the target `offprint::request`.
pub struct Server {
    app: Arc<App>,
}

impl Server {
    /// A server of the repository in a folder.
    ///
    /// # Errors
    /// If the folder holds no repository that can be read.
    pub fn new(repository: &Path, site: Site, limits: QueryLimits) -> Result<Self, Error> {
        Ok(Self {
            app: Arc::new(App::new(repository, site, limits)?),
        })
    }

    /// Brings the query index up to date, so that the first query need not wait for that.
    ///
    /// # Errors
    /// If the repository cannot be read, or the index can be written nowhere.
    pub fn prepare(&self, mut progress: impl FnMut(offprint_model::Progress)) -> Result<(), Error> {
        self.app.with_index(&mut progress, |_| {})
    }

    /// Answers requests until the process gets SIGTERM or SIGINT. It calls `ready` once it would
    /// notice those.
    ///
    /// # Errors
    /// If the system refuses the threads or the socket.
    pub fn run(self, listener: TcpListener, ready: impl FnOnce()) -> Result<(), Error> {
        self.block_on(listener, || {
            let signal = connections::stop_signal()?;
            ready();
            Ok(signal)
        })
    }

    /// Answers requests until `wait_for_stop` returns, and leaves the process's signals alone.
    /// That function runs on a thread of its own, and may wait on a channel, for example.
    ///
    /// # Errors
    /// If the system refuses the threads or the socket.
    pub fn run_until(
        self,
        listener: TcpListener,
        wait_for_stop: impl FnOnce() + Send + 'static,
    ) -> Result<(), Error> {
        self.block_on(listener, || {
            let (sender, stopped) = tokio::sync::oneshot::channel::<()>();
            std::thread::Builder::new().spawn(move || {
                wait_for_stop();
                drop(sender);
            })?;
            Ok(async { _ = stopped.await })
        })
    }

    /// Serves until the future ends that `stop_signal` makes inside the runtime.
    fn block_on<F: Future<Output = ()>>(
        self,
        listener: TcpListener,
        stop_signal: impl FnOnce() -> io::Result<F>,
    ) -> Result<(), Error> {
        let runtime = tokio::runtime::Builder::new_multi_thread()
            .max_blocking_threads(app::cores() * 2)
            .enable_all()
            .build()
            .map_err(Error::Serve)?;
        let result = runtime.block_on(async {
            let signal = stop_signal()?;
            let stop = async {
                signal.await;
                self.app.stopping.send_replace(true);
            };
            connections::serve(listener, routes::router(&self.app), stop).await
        });
        runtime.shutdown_background();
        result.map_err(Error::Serve)
    }
}
