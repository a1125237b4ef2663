//! The HTTP server.

mod accept;
mod app;
mod connections;
mod reply;
mod request;
mod resources;
mod sparql;

use std::io;
use std::net::TcpListener;
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use axum::Router;
use axum::extract::State;
use axum::http::{Method, StatusCode};
use axum::response::Response;

use crate::{Error, Site};
use app::App;
use reply::Reply;
use request::Request;

/// What one query may use. Past a limit it gets an error, never a part of its result.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct QueryLimits {
    /// The time, from the request to the answer.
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

    /// Why the query index is in memory, if it should have been on disk.
    pub fn notice(&self) -> Option<&str> {
        self.app.index.notice()
    }

    /// Answers requests until the process gets SIGTERM or SIGINT. It calls `ready` once it would
    /// notice those.
    ///
    /// # Errors
    /// If the system refuses the threads or the socket.
    pub fn run(self, listener: TcpListener, ready: impl FnOnce()) -> Result<(), Error> {
        let runtime = tokio::runtime::Builder::new_multi_thread()
            .max_blocking_threads(app::cores() * 2)
            .enable_all()
            .build()
            .map_err(Error::Serve)?;
        let result = runtime.block_on(self.serve(listener, ready));
        runtime.shutdown_background();
        result.map_err(Error::Serve)
    }

    async fn serve(self, listener: TcpListener, ready: impl FnOnce()) -> io::Result<()> {
        let signal = connections::stop_signal()?;
        ready();
        let router = Router::new()
            .fallback(handle)
            .with_state(Arc::clone(&self.app));
        let stop = async {
            signal.await;
            self.app.stopping.send_replace(true);
        };
        connections::serve(listener, router, stop).await
    }
}

async fn handle(State(app): State<Arc<App>>, request: axum::extract::Request) -> Response {
    let (head, body) = request.into_parts();
    let mut request = Request::new(head, &app.site);
    let takes_post = matches!(request.path.as_str(), "sparql" | "oai");
    let allowed = if takes_post {
        "GET, HEAD, POST, OPTIONS"
    } else {
        "GET, HEAD, OPTIONS"
    };
    let reply = match request.method {
        Method::OPTIONS => Err(Reply::preflight(allowed)),
        Method::GET | Method::HEAD => Ok(()),
        Method::POST if takes_post => request.read(body, app.limits.time).await,
        _ => Err(Reply::refusal(
            StatusCode::METHOD_NOT_ALLOWED,
            "This site can only be read.",
        )
        .allow(allowed)),
    };
    let request = Arc::new(request);
    let reply = match reply {
        Err(reply) => reply,
        Ok(()) if request.path == "sparql" => sparql::respond(&app, &request).await,
        Ok(()) => read(&app, &request).await,
    };
    reply.into_response(&app.site, &request)
}

/// Answers on a thread that may block. What reads many records waits for a slot, so that it never
/// takes all of those threads.
async fn read(app: &Arc<App>, request: &Arc<Request>) -> Reply {
    let is_scan = resources::is_scan(&request.path);
    let slot = if is_scan {
        Some(Arc::clone(&app.scan_slots).acquire_owned().await)
    } else {
        None
    };
    let (app, request) = (Arc::clone(app), Arc::clone(request));
    let work = tokio::task::spawn_blocking(move || {
        let _slot = slot;
        resources::respond(&app, &request)
    });
    work.await.unwrap_or_else(|error| Reply::failure(&error))
}
