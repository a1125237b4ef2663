//! A request, as the routes see it.

use std::time::Duration;

use axum::body::{Body, Bytes};
use axum::http::request::Parts;
use axum::http::{HeaderMap, HeaderName, Method, StatusCode, header};

use super::accept;
use super::reply::{HTML, Reply};
use crate::Site;
use crate::links::{Host, Links};

const BODY_BYTES: usize = 1 << 20;
pub(super) const FORM: &str = "application/x-www-form-urlencoded";

pub(super) struct Request {
    pub(super) method: Method,
    /// The path below the base, without a first slash.
    pub(super) path: String,
    /// Those of the query string, and then those of a form.
    pub(super) parameters: Vec<(String, String)>,
    pub(super) body: Bytes,
    headers: HeaderMap,
}

impl Request {
    pub(super) fn new(head: Parts) -> Self {
        let path = head.uri.path();
        let path = path.strip_prefix('/').unwrap_or(path);
        let query = head.uri.query().unwrap_or_default();
        Self {
            path: path.to_owned(),
            parameters: form_urlencoded::parse(query.as_bytes())
                .into_owned()
                .collect(),
            body: Bytes::new(),
            method: head.method,
            headers: head.headers,
        }
    }

    pub(super) async fn read(&mut self, body: Body, time: Duration) -> Result<(), Reply> {
        let slow = |_| {
            Reply::refusal(
                StatusCode::REQUEST_TIMEOUT,
                "The request took too long to arrive.",
            )
        };
        let large = |_| {
            Reply::refusal(
                StatusCode::PAYLOAD_TOO_LARGE,
                "That is too large: a request may have a body of 1 MiB.",
            )
        };
        let body = tokio::time::timeout(time, axum::body::to_bytes(body, BODY_BYTES)).await;
        self.body = body.map_err(slow)?.map_err(large)?;
        if self.content_type() == FORM {
            self.parameters
                .extend(form_urlencoded::parse(&self.body).into_owned());
        }
        Ok(())
    }

    pub(super) fn links<'a>(&self, site: &'a Site) -> Links<'a> {
        Links::new(site, Host::Server, &self.path)
    }

    pub(super) fn all<'a>(&'a self, name: &'a str) -> impl Iterator<Item = &'a str> {
        self.parameters
            .iter()
            .filter(move |(key, _)| key == name)
            .map(|(_, value)| value.as_str())
    }

    pub(super) fn get<'a>(&'a self, name: &'a str) -> Option<&'a str> {
        self.all(name).next()
    }

    /// All lines of a header, as one.
    pub(super) fn header(&self, name: HeaderName) -> String {
        let lines = self
            .headers
            .get_all(name)
            .iter()
            .filter_map(|line| line.to_str().ok());
        lines.collect::<Vec<_>>().join(",")
    }

    pub(super) fn content_type(&self) -> String {
        self.header(header::CONTENT_TYPE)
            .split(';')
            .next()
            .unwrap_or_default()
            .trim()
            .to_lowercase()
    }

    /// The offer that the client likes best, or the refusal that lists them.
    pub(super) fn negotiate<T: Copy>(&self, offers: &[(&str, T)]) -> Result<T, Reply> {
        accept::choose(&self.header(header::ACCEPT), offers.iter().copied()).ok_or_else(|| {
            let mut types: Vec<_> = offers.iter().map(|(media_type, _)| *media_type).collect();
            types.dedup();
            Reply::refusal(
                StatusCode::NOT_ACCEPTABLE,
                format!("This is available as {}.", types.join(", ")),
            )
        })
    }

    pub(super) fn is_from_browser(&self) -> bool {
        let offers = [
            ("text/plain", false),
            ("application/json", false),
            (HTML, true),
        ];
        accept::choose(&self.header(header::ACCEPT), offers) == Some(true)
    }
}
