//! The query operation of the SPARQL 1.1 Protocol.

use std::io::{self, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use axum::http::{Method, StatusCode, header};
use offprint_query::{AnswerFormat, Limits, Query, QueryError, SAVED_QUERIES};
use offprint_rdf::RdfSyntax;
use oxrdf::NamedNode;

use super::app::App;
use super::reply::{HTML, Reply};
use super::request::{FORM, Request};
use super::worker;
use crate::documents;
use crate::pages::query::{self, Outcome};

/// The bytes of an answer, which is held whole so that none is ever sent in part.
const ANSWER_BYTES: usize = 256 << 20;
/// The bytes by which the process may grow while one query runs.
const QUERY_MEMORY: u64 = 1 << 30;

const TABLES: [AnswerFormat; 4] = [
    AnswerFormat::Json,
    AnswerFormat::Xml,
    AnswerFormat::Csv,
    AnswerFormat::Tsv,
];
const GRAPHS: [RdfSyntax; 6] = [
    RdfSyntax::Turtle,
    RdfSyntax::JsonLd,
    RdfSyntax::NTriples,
    RdfSyntax::RdfXml,
    RdfSyntax::NQuads,
    RdfSyntax::TriG,
];

pub(super) async fn respond(app: &Arc<App>, request: &Arc<Request>) -> Reply {
    let text = match query_text(request) {
        Ok(Some(text)) => text,
        Ok(None) => return introduce(app, request),
        Err(refusal) => return refusal,
    };
    // Whether the query has stopped waiting for a slot and for the index.
    let started = Arc::new(AtomicBool::new(false));
    let work = {
        let app = Arc::clone(app);
        let request = Arc::clone(request);
        let text = text.clone();
        let started = Arc::clone(&started);
        move |cancelled| {
            let limits = limits(&app, cancelled);
            answer(&app, &request, &text, &limits, &started).unwrap_or_else(|refusal| refusal)
        }
    };
    let reply = worker::run(app, work).await;
    let reply = reply.unwrap_or_else(|| overdue(app, started.load(Ordering::Relaxed)));
    if reply.status == StatusCode::OK || !request.is_from_browser() {
        return reply;
    }
    let page = query::page(
        &request.links(&app.site),
        &text,
        Some(Outcome::Refused(&reply.text())),
    );
    Reply::new(HTML, page).with_status(reply.status)
}

fn limits(app: &App, cancelled: Arc<AtomicBool>) -> Limits {
    let mut limits = Limits::default();
    limits.rows = Some(app.limits.rows);
    limits.time = Some(app.limits.time);
    limits.memory = Some(QUERY_MEMORY);
    limits.cancelled = cancelled;
    limits
}

fn overdue(app: &App, has_started: bool) -> Reply {
    if has_started {
        return refusal(&QueryError::Timeout(app.limits.time));
    }
    let reason = "The time limit passed while the query waited for others, or for the index to be built. Try again.";
    Reply::refusal(StatusCode::SERVICE_UNAVAILABLE, reason).with(header::RETRY_AFTER, "10")
}

fn query_text(request: &Request) -> Result<Option<String>, Reply> {
    let bad = |reason| Reply::refusal(StatusCode::BAD_REQUEST, reason);
    let content_type = request.content_type();
    if request.get("update").is_some() || content_type == "application/sparql-update" {
        return Err(Reply::refusal(
            StatusCode::FORBIDDEN,
            "Updates are refused: this endpoint only answers queries.",
        ));
    }
    let mut texts: Vec<_> = request.all("query").collect();
    if request.method == Method::POST && content_type == "application/sparql-query" {
        texts.push(str::from_utf8(&request.body).map_err(|_| bad("The query is not in UTF-8."))?);
    } else if request.method == Method::POST && content_type != FORM {
        let reason = format!("Send the query as application/sparql-query or {FORM}.");
        return Err(Reply::refusal(StatusCode::UNSUPPORTED_MEDIA_TYPE, reason));
    }
    match texts[..] {
        [text] => Ok(Some(text.to_owned())),
        [] if request.method != Method::POST => Ok(None),
        _ => Err(bad("A request must have exactly one query.")),
    }
}

/// The query page for a browser, and the service description for anyone else.
fn introduce(app: &App, request: &Request) -> Reply {
    let rdf = GRAPHS.map(|syntax| (syntax.media_type(), Some(syntax)));
    match request.negotiate(&[&rdf[..], &[(HTML, None)]].concat()) {
        Ok(Some(syntax)) => Reply::new(syntax.media_type(), documents::service(&app.site, syntax)),
        Ok(None) => {
            let example = SAVED_QUERIES.first().map_or("", |saved| saved.text);
            Reply::new(HTML, query::page(&request.links(&app.site), example, None))
        }
        Err(refusal) => refusal,
    }
}

fn answer(
    app: &App,
    request: &Request,
    text: &str,
    limits: &Limits,
    started: &AtomicBool,
) -> Result<Reply, Reply> {
    let graphs = |name| {
        let names = request
            .all(name)
            .filter(|iri| !iri.is_empty())
            .map(NamedNode::new);
        let bad = |error| {
            Reply::refusal(
                StatusCode::BAD_REQUEST,
                format!("{name} is no IRI: {error}"),
            )
        };
        names.collect::<Result<Vec<_>, _>>().map_err(bad)
    };
    let query = Query::parse(text).map_err(|error| refusal(&error))?;
    let query = query.with_dataset(graphs("default-graph-uri")?, graphs("named-graph-uri")?);
    let chosen = format(request, &query)?;
    let for_the_page = if query.gives_graph() {
        AnswerFormat::Rdf(RdfSyntax::Turtle)
    } else {
        AnswerFormat::Json
    };
    let format = chosen.unwrap_or(for_the_page);

    let answer = app.with_index(&mut |_| {}, |index| {
        started.store(true, Ordering::Relaxed);
        let mut answer = LimitedBuffer(Vec::new());
        query
            .write_answer(index, limits, format, &mut answer)
            .map(|()| answer)
    });
    let answer = answer
        .map_err(|error| Reply::failure(&error))?
        .map_err(|error| refusal(&error))?;
    if chosen.is_some() {
        return Ok(Reply::new(format.media_type(), answer.0));
    }
    let answer = String::from_utf8_lossy(&answer.0);
    let page = |outcome: Outcome<'_>| {
        Reply::new(
            HTML,
            query::page(&request.links(&app.site), text, Some(outcome)),
        )
    };
    if query.gives_graph() {
        return Ok(page(Outcome::Turtle(&answer)));
    }
    let results = serde_json::from_str(&answer).map_err(|error| Reply::failure(&error))?;
    app.with_catalogue(|catalogue| Ok(page(Outcome::Solutions(&results, catalogue))))
        .map_err(|error| Reply::failure(&error))
}

/// The format of the answer, or none for the query page. A `format` parameter that suits the query
/// comes before the `Accept` header.
fn format(request: &Request, query: &Query) -> Result<Option<AnswerFormat>, Reply> {
    let formats = if query.gives_graph() {
        GRAPHS.map(AnswerFormat::Rdf).to_vec()
    } else {
        TABLES.to_vec()
    };
    let named = request.get("format").and_then(|name| name.parse().ok());
    if let Some(format) = named.filter(|format| formats.contains(format)) {
        return Ok(Some(format));
    }
    let mut offers: Vec<_> = formats
        .iter()
        .map(|format| (format.media_type(), Some(*format)))
        .collect();
    let (json, xml) = if query.gives_graph() {
        (formats[1], formats[3])
    } else {
        (formats[0], formats[1])
    };
    offers.extend([
        (HTML, None),
        ("application/json", Some(json)),
        ("application/xml", Some(xml)),
    ]);
    request.negotiate(&offers)
}

fn refusal(error: &QueryError) -> Reply {
    let status = match error {
        QueryError::Syntax(_) | QueryError::Format(_) | QueryError::Refused(_) => {
            StatusCode::BAD_REQUEST
        }
        QueryError::TooManyRows(_) | QueryError::OutOfMemory(_) => StatusCode::UNPROCESSABLE_ENTITY,
        QueryError::Timeout(_) | QueryError::Cancelled => StatusCode::SERVICE_UNAVAILABLE,
        QueryError::Output(cause) => {
            return Reply::refusal(StatusCode::UNPROCESSABLE_ENTITY, cause.to_string());
        }
        _ => StatusCode::INTERNAL_SERVER_ERROR,
    };
    Reply::refusal(status, error.to_string())
}

struct LimitedBuffer(Vec<u8>);

impl Write for LimitedBuffer {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.0.len() + bytes.len() > ANSWER_BYTES {
            let limit = ANSWER_BYTES >> 20;
            return Err(io::Error::other(format!(
                "the answer is larger than the limit of {limit} MiB"
            )));
        }
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
