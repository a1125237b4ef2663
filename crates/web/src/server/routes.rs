//! Which path and method leads to which resource.

use std::sync::Arc;
use std::time::Instant;

use axum::Router;
use axum::extract::{self, State};
use axum::http::{Method, StatusCode, Uri};
use axum::middleware::{self, Next};
use axum::response::Response;
use axum::routing::{MethodFilter, MethodRouter, on};

use super::app::App;
use super::reply::Reply;
use super::request::Request;
use super::resources::{self, Resource};
use super::{check, sparql};
use crate::Site;
use crate::documents::{FEED, VOID};

/// What answers a request.
#[derive(Clone, Copy)]
enum Handler {
    /// A resource that reads one record at most.
    Lookup(Resource),
    /// A resource whose time grows with the repository. It waits for a slot, so that such requests
    /// never take all threads.
    Scan(Resource),
    Sparql,
    Check,
}

pub(super) fn router(app: &Arc<App>) -> Router {
    use Handler::{Check, Lookup, Scan, Sparql};

    let mut routes = Router::new();
    if app.site.offers_check {
        routes = routes.route("/check", get_or_post(Check));
    }
    let routes = routes
        .route("/", get(Scan(resources::home)))
        .route("/records", get(Lookup(resources::records_folder)))
        .route("/records/", get(Lookup(resources::records_folder)))
        .route("/records/{name}", get(Lookup(resources::record)))
        .route("/sparql", get_or_post(Sparql))
        .route("/oai", get_or_post(Scan(resources::oai)))
        .route("/quality", get(Scan(resources::quality)))
        .route("/data", get(Lookup(resources::data)))
        .route("/vocab", get(Lookup(resources::data_folder)))
        .route("/vocab/", get(Lookup(resources::data_folder)))
        .route("/shapes", get(Lookup(resources::data_folder)))
        .route("/shapes/", get(Lookup(resources::data_folder)))
        .route(&format!("/{VOID}"), get(Scan(resources::void)))
        .route(&format!("/{FEED}"), get(Scan(resources::feed)))
        .route("/robots.txt", get(Lookup(resources::robots)))
        .route("/sitemap.xml", get(Scan(resources::sitemap)))
        .route("/sitemap-{part}", get(Scan(resources::sitemap)))
        .fallback(get(Lookup(resources::file)))
        .with_state(Arc::clone(app));
    // A router's own layers run after it has matched the path, which is too late to change that.
    Router::new()
        .fallback_service(routes)
        .layer(middleware::from_fn_with_state(Arc::clone(app), enter))
}

/// Takes the base out of the path of a request, and logs the answer.
async fn enter(State(app): State<Arc<App>>, mut request: extract::Request, next: Next) -> Response {
    let start = Instant::now();
    let method = request.method().clone();
    let uri = request.uri().clone();
    if let Some(below) = below_base(&uri, &app.site) {
        *request.uri_mut() = below;
    }
    let response = next.run(request).await;
    tracing::info!(
        target: "offprint::request",
        %method,
        path = uri.path(),
        status = response.status().as_u16(),
        time = ?start.elapsed(),
    );
    response
}

/// The URI without the path of the base, unless there is none or a proxy has taken it away.
fn below_base(uri: &Uri, site: &Site) -> Option<Uri> {
    if site.path() == "/" {
        return None;
    }
    let rest = uri.path_and_query()?.as_str().strip_prefix(site.path())?;
    format!("/{rest}").parse().ok()
}

fn get(handler: Handler) -> MethodRouter<Arc<App>> {
    methods(MethodFilter::GET, "GET, HEAD, OPTIONS", handler)
}

fn get_or_post(handler: Handler) -> MethodRouter<Arc<App>> {
    let filter = MethodFilter::GET.or(MethodFilter::POST);
    methods(filter, "GET, HEAD, POST, OPTIONS", handler)
}

/// Sends these methods to a handler, and answers the others with those that are allowed.
fn methods(
    filter: MethodFilter,
    allowed: &'static str,
    handler: Handler,
) -> MethodRouter<Arc<App>> {
    let other = move |State(app): State<Arc<App>>, request: extract::Request| async move {
        let request = Request::new(request.into_parts().0);
        let reply = if request.method == Method::OPTIONS {
            Reply::preflight(allowed)
        } else {
            Reply::refusal(
                StatusCode::METHOD_NOT_ALLOWED,
                "This site can only be read.",
            )
            .allow(allowed)
        };
        reply.into_response(&app.site, &request)
    };
    on(
        filter,
        move |State(app): State<Arc<App>>, request: extract::Request| {
            respond(app, request, handler)
        },
    )
    .fallback(other)
}

async fn respond(app: Arc<App>, request: extract::Request, handler: Handler) -> Response {
    let (head, body) = request.into_parts();
    let mut request = Request::new(head);
    if request.method == Method::POST
        && let Err(refusal) = request.read(body, app.limits.time).await
    {
        let refusal = match handler {
            Handler::Check => check::beside_form(&app, &request, None, refusal),
            _ => refusal,
        };
        return refusal.into_response(&app.site, &request);
    }
    let request = Arc::new(request);
    let reply = match handler {
        Handler::Sparql => sparql::respond(&app, &request).await,
        Handler::Check => check::respond(&app, &request).await,
        Handler::Lookup(resource) => read(&app, &request, resource, None).await,
        Handler::Scan(resource) => {
            let slot = Arc::clone(&app.scan_slots).acquire_owned().await;
            read(&app, &request, resource, slot.ok()).await
        }
    };
    reply.into_response(&app.site, &request)
}

/// Reads a resource on a thread that may block, and holds the slot until that is done.
async fn read(
    app: &Arc<App>,
    request: &Arc<Request>,
    resource: Resource,
    slot: Option<tokio::sync::OwnedSemaphorePermit>,
) -> Reply {
    let app = Arc::clone(app);
    let request = Arc::clone(request);
    let work = tokio::task::spawn_blocking(move || {
        let _slot = slot;
        let links = request.links(&app.site);
        let reply = app.with_catalogue(|catalogue| {
            resource(&resources::Context {
                app: &app,
                catalogue,
                request: &request,
                links: &links,
            })
        });
        reply.unwrap_or_else(|error| Reply::failure(&error))
    });
    work.await.unwrap_or_else(|error| Reply::failure(&error))
}
