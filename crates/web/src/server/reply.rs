//! An answer, and the headers that every answer gets.

use std::error::Error;
use std::io::Write;

use axum::body::{Body, Bytes};
use axum::http::{HeaderMap, HeaderName, HeaderValue, Method, StatusCode, header};
use axum::response::Response;

use super::request::Request;
use crate::{Site, pages};

pub(super) const HTML: &str = "text/html";

#[derive(Clone)]
pub(super) struct Reply {
    pub(super) status: StatusCode,
    /// Absent from a refusal, which becomes a page or plain text, as the client likes.
    media_type: Option<&'static str>,
    body: Bytes,
    headers: Vec<(HeaderName, String)>,
}

impl Reply {
    pub(super) fn new(media_type: &'static str, body: impl Into<Bytes>) -> Self {
        Self {
            status: StatusCode::OK,
            media_type: Some(media_type),
            body: body.into(),
            headers: Vec::new(),
        }
    }

    pub(super) fn refusal(status: StatusCode, reason: impl Into<String>) -> Self {
        Self {
            status,
            media_type: None,
            body: reason.into().into(),
            headers: Vec::new(),
        }
    }

    pub(super) fn not_found() -> Self {
        Self::refusal(StatusCode::NOT_FOUND, "Nothing has this address.")
    }

    pub(super) fn redirect(location: String) -> Self {
        Self::refusal(StatusCode::SEE_OTHER, "This has another address.")
            .with(header::LOCATION, location)
    }

    /// The cause goes to the log, since it may name files of the server.
    pub(super) fn failure(error: &dyn Error) -> Self {
        let causes = std::iter::successors(Some(error), |&error| error.source());
        let causes: Vec<_> = causes.map(ToString::to_string).collect();
        // A log that cannot be written is no reason to drop the connection.
        writeln!(std::io::stderr(), "offprint: {}", causes.join(": ")).ok();
        Self::refusal(
            StatusCode::INTERNAL_SERVER_ERROR,
            "The server failed, and its log says why.",
        )
    }

    pub(super) fn preflight(methods: &str) -> Self {
        Self::new("text/plain", "")
            .with_status(StatusCode::NO_CONTENT)
            .allow(methods)
            .with(header::ACCESS_CONTROL_ALLOW_METHODS, methods)
            .with(
                header::ACCESS_CONTROL_ALLOW_HEADERS,
                "Accept, Content-Type, If-None-Match",
            )
            .with(header::ACCESS_CONTROL_MAX_AGE, "86400")
    }

    pub(super) fn with_status(self, status: StatusCode) -> Self {
        Self { status, ..self }
    }

    pub(super) fn allow(self, methods: &str) -> Self {
        self.with(header::ALLOW, methods)
    }

    pub(super) fn with(mut self, name: HeaderName, value: impl Into<String>) -> Self {
        self.headers.push((name, value.into()));
        self
    }

    pub(super) fn text(&self) -> std::borrow::Cow<'_, str> {
        String::from_utf8_lossy(&self.body)
    }

    pub(super) fn into_response(mut self, site: &Site, request: &Request) -> Response {
        let media_type = self
            .media_type
            .unwrap_or_else(|| self.explain(site, request));
        let mut headers = common_headers();
        if self.status == StatusCode::OK && request.method != Method::POST {
            let tag = format!(
                "\"{:032x}\"",
                xxhash_rust::xxh3::xxh3_128(&self.body) ^ hash(media_type)
            );
            let known = request.header(header::IF_NONE_MATCH);
            let mut known = known
                .split(',')
                .map(|tag| tag.trim().trim_start_matches("W/"));
            if known.any(|known| known == tag || known == "*") {
                (self.status, self.body) = (StatusCode::NOT_MODIFIED, Bytes::new());
            }
            self.headers.push((header::ETAG, tag));
        }
        if !self.body.is_empty() || self.status == StatusCode::OK {
            let charset = if media_type.starts_with("text/") {
                "; charset=utf-8"
            } else {
                ""
            };
            self.headers
                .push((header::CONTENT_TYPE, format!("{media_type}{charset}")));
        }
        let valid =
            |(name, value): (HeaderName, String)| Some((name, HeaderValue::try_from(value).ok()?));
        headers.extend(self.headers.into_iter().filter_map(valid));

        let mut response = Response::new(Body::from(self.body));
        *response.status_mut() = self.status;
        *response.headers_mut() = headers;
        response
    }

    /// Gives a refusal its body, and returns the media type of that.
    fn explain(&mut self, site: &Site, request: &Request) -> &'static str {
        if request.is_from_browser() {
            let title = self.status.canonical_reason().unwrap_or("Refused");
            self.body = pages::problem(&request.links(site), title, &self.text()).into();
            HTML
        } else {
            self.body = format!("{}\n", self.text()).into();
            "text/plain"
        }
    }
}

/// Makes the tags differ where two formats have the same bytes.
fn hash(media_type: &str) -> u128 {
    xxhash_rust::xxh3::xxh3_128(media_type.as_bytes())
}

fn common_headers() -> HeaderMap {
    let headers = [
        (header::CONTENT_SECURITY_POLICY, pages::POLICY),
        (header::X_FRAME_OPTIONS, "DENY"),
        (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
        (header::ACCESS_CONTROL_ALLOW_ORIGIN, "*"),
        (
            header::ACCESS_CONTROL_EXPOSE_HEADERS,
            "Content-Location, ETag, Link",
        ),
        (header::CACHE_CONTROL, "no-cache"),
        (header::VARY, "Accept"),
    ];
    headers
        .into_iter()
        .map(|(name, value)| (name, HeaderValue::from_static(value)))
        .collect()
}
