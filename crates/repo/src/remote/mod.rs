//! A triple store elsewhere: the SPARQL 1.1 Protocol and the Graph Store Protocol.

mod check;
mod results;
mod sync;

use std::fmt;

use http_auth::{PasswordClient, PasswordParams};
use sparesults::QuerySolution;
use ureq::http::{Method, Request, StatusCode, Uri};

pub use sync::Synced;

use crate::http::{Client, Failure, Redirects, Response, form};
use crate::{Error, Progress, RetryPolicy};

/// A user name and a password, for Basic or Digest authentication. They are never shown.
#[derive(Clone)]
pub struct Credentials {
    user: String,
    password: String,
}

impl Credentials {
    /// Those in `OFFPRINT_USER` and `OFFPRINT_PASSWORD`, if the first is set.
    pub fn from_environment() -> Option<Self> {
        let password = std::env::var("OFFPRINT_PASSWORD").unwrap_or_default();
        Some(Self {
            user: std::env::var("OFFPRINT_USER").ok()?,
            password,
        })
    }
}

impl fmt::Debug for Credentials {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Credentials").finish_non_exhaustive()
    }
}

/// The query endpoint or the graph store of a remote triple store.
///
/// It follows no redirect, so that credentials and data go only where the user said.
pub struct Remote {
    client: Client,
    credentials: Option<Credentials>,
    /// What answers the server's last challenge.
    authenticator: Option<PasswordClient>,
}

impl Remote {
    /// A client that has not yet connected.
    ///
    /// # Errors
    ///
    /// If `url` is no HTTP URL, or holds a password.
    pub fn new(
        url: &str,
        credentials: Option<Credentials>,
        retry_policy: RetryPolicy,
    ) -> Result<Self, Error> {
        Ok(Self {
            client: Client::new(url, retry_policy, Redirects::Refuse)?,
            credentials,
            authenticator: None,
        })
    }

    /// The solutions of a `SELECT` query, unless the server says that it gave up on it.
    fn select(
        &mut self,
        query: &str,
        progress: &mut dyn FnMut(Progress),
    ) -> Result<Vec<QuerySolution>, Error> {
        let (url, body) = (self.client.address.url_with(&[]), form(&[("query", query)]));
        let body = Some(("application/x-www-form-urlencoded", body.as_bytes()));
        let response = self.request(&Method::POST, &url, body, progress)?;
        // Virtuoso answers 200 when it has run out of time, and says so only in this header.
        if response.header("x-sql-state") == Some("S1TAT")
            || response.status == StatusCode::PARTIAL_CONTENT
        {
            return Err(self
                .client
                .error("the server cut a result short; raise its time limit for queries"));
        }
        results::parse(&response.body).map_err(|error| {
            self.client.error(format!(
                "the answer is no whole SPARQL result in JSON: {error}"
            ))
        })
    }

    fn request(
        &mut self,
        method: &Method,
        url: &str,
        body: Option<(&str, &[u8])>,
        progress: &mut dyn FnMut(Progress),
    ) -> Result<Response, Error> {
        let Self {
            client,
            credentials,
            authenticator,
        } = self;
        let send = |authenticator: &mut Option<PasswordClient>| {
            let accept = "application/sparql-results+json, */*;q=0.1";
            let mut request = Request::builder()
                .method(method)
                .uri(url)
                .header("accept", accept);
            if let Some((content_type, _)) = body {
                request = request.header("content-type", content_type);
            }
            let bytes = body.map(|(_, bytes)| bytes);
            if let (Some(authenticator), Some(Credentials { user, password })) =
                (authenticator, &*credentials)
            {
                let target = request
                    .uri_ref()
                    .and_then(Uri::path_and_query)
                    .map_or("/", |t| t.as_str());
                let body = Some(bytes.unwrap_or_default());
                let answer = authenticator.respond(&PasswordParams {
                    username: user,
                    password,
                    uri: target,
                    method: method.as_str(),
                    body,
                });
                let unusable = |_| Failure::lasting("the credentials cannot be sent in a header");
                request = request.header("authorization", answer.map_err(unusable)?);
            }
            client.send(request, bytes)
        };
        client.retry(progress, || {
            let mut response = send(authenticator)?;
            if response.status == StatusCode::UNAUTHORIZED && credentials.is_some() {
                *authenticator = Some(answer_to_challenge(&response)?);
                response = send(authenticator)?;
            }
            match response.status.as_u16() {
                200..=299 => Ok(response),
                404 | 410 if method == Method::DELETE => Ok(response),
                // Virtuoso answers 500 to a literal that it cannot parse.
                400 | 413 | 414 | 422 | 500 if method == Method::PUT => Ok(response),
                300..=399 => {
                    let target = response.header("location").and_then(|url| url.split('?').next());
                    Err(Failure::lasting(format!("it redirects to {}; give that URL", target.unwrap_or("another address"))))
                }
                401 | 403 => Err(Failure::lasting(format!(
                    "HTTP {}; set OFFPRINT_USER and OFFPRINT_PASSWORD, or OFFPRINT_TOKEN, to an account that may do this",
                    response.status
                ))),
                _ => Err(response.failure()),
            }
        })
    }
}

fn answer_to_challenge(response: &Response) -> Result<PasswordClient, Failure> {
    let challenges = response
        .headers
        .get_all("www-authenticate")
        .iter()
        .filter_map(|c| c.to_str().ok());
    let builder = challenges.fold(
        PasswordClient::builder(),
        http_auth::PasswordClientBuilder::challenges,
    );
    builder
        .build()
        .map_err(|_| Failure::lasting("it asks for neither Basic nor Digest authentication"))
}
