//! HTTP with timeouts and retries, for harvests and remote stores.

use std::io::Read;
use std::time::Duration;

use jiff::Timestamp;
use jiff::fmt::rfc2822::DateTimeParser;
use ureq::http::{self, HeaderMap, StatusCode, Uri};

use crate::Error;

/// The most bytes in one response, unpacked.
const RESPONSE_BYTES: u64 = 512 << 20;
/// The longest wait that a server can ask for.
const LONGEST_WAIT: Duration = Duration::from_hours(1);
/// The longest wait that backing off leads to.
const LONGEST_BACKOFF: Duration = Duration::from_mins(1);

/// How long to wait for a server, and how often to try again.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Patience {
    /// The longest time for one request with its response.
    pub timeout: Duration,
    /// How often a failed request is repeated.
    pub retries: u32,
    /// The wait before the first repetition. It doubles with each further one.
    pub backoff: Duration,
}

impl Default for Patience {
    fn default() -> Self {
        Self { timeout: Duration::from_mins(2), retries: 5, backoff: Duration::from_secs(1) }
    }
}

/// What a long job with a server tells while it runs.
#[derive(Debug)]
#[non_exhaustive]
pub enum Progress {
    /// So many records are done, of so many if that is known.
    Records(u64, Option<u64>),
    /// So many queries of so many have run.
    Queries(u64, u64),
    /// Something that the user should know, such as why it waits.
    Notice(String),
}

pub(crate) struct Response {
    pub(crate) status: StatusCode,
    pub(crate) headers: HeaderMap,
    pub(crate) body: Vec<u8>,
}

/// Why one attempt failed.
pub(crate) struct Failure {
    pub(crate) reason: String,
    may_pass: bool,
    retry_after: Option<Duration>,
}

impl Failure {
    /// A failure that may be gone at the next attempt.
    pub(crate) fn passing(reason: impl Into<String>) -> Self {
        Self { reason: reason.into(), may_pass: true, retry_after: None }
    }

    pub(crate) fn lasting(reason: impl Into<String>) -> Self {
        Self { may_pass: false, ..Self::passing(reason) }
    }
}

impl Response {
    pub(crate) fn header(&self, name: &str) -> Option<&str> {
        self.headers.get(name)?.to_str().ok()
    }

    /// The failure that the status stands for, with the first words of a plain-text body.
    pub(crate) fn failure(&self) -> Failure {
        let text = String::from_utf8_lossy(&self.body[..self.body.len().min(300)]);
        let line = text.trim().lines().next().filter(|line| !line.starts_with('<'));
        let detail = line.map(|line| format!(": {}", line.replace(char::is_control, " ")));
        let status = self.status.as_u16();
        Failure {
            reason: format!("HTTP {}{}", self.status, detail.unwrap_or_default()),
            may_pass: matches!(status, 408 | 429 | 500 | 502..),
            retry_after: self.retry_after(),
        }
    }

    /// `Retry-After`, which is a number of seconds or a date by the server's clock.
    fn retry_after(&self) -> Option<Duration> {
        let date = |text: &str| DateTimeParser::new().parse_timestamp(text).ok();
        let value = self.header("retry-after")?.trim();
        value.parse().ok().map(Duration::from_secs).or_else(|| {
            let now = self.header("date").and_then(date).unwrap_or_else(Timestamp::now);
            date(value)?.duration_since(now).try_into().ok()
        })
    }
}

/// A client of the one server that the user named.
pub(crate) struct Client {
    agent: ureq::Agent,
    patience: Patience,
    pub(crate) url: String,
}

impl Client {
    pub(crate) fn new(url: &str, patience: Patience, max_redirects: u32) -> Result<Self, Error> {
        let url = url.split('#').next().unwrap_or(url).trim();
        // The URL is not repeated here, since it may hold a password.
        let uri = url
            .parse::<Uri>()
            .ok()
            .filter(|uri| matches!(uri.scheme_str(), Some("http" | "https")));
        let authority = uri.as_ref().and_then(Uri::authority);
        if authority
            .ok_or(Error::Url("it must start with http:// or https://, and hold no space"))?
            .as_str()
            .contains('@')
        {
            return Err(Error::Url("it must not hold a user name or a password"));
        }
        let config = ureq::Agent::config_builder()
            .http_status_as_error(false)
            .max_redirects(max_redirects)
            .timeout_global(Some(patience.timeout))
            .user_agent(concat!("offprint/", env!("CARGO_PKG_VERSION")));
        Ok(Self { agent: config.build().into(), patience, url: url.to_owned() })
    }

    /// The URL with more parameters.
    pub(crate) fn url_with(&self, parameters: &[(&str, &str)]) -> String {
        let joint = if self.url.contains('?') { '&' } else { '?' };
        format!("{}{joint}{}", self.url, form(parameters))
    }

    pub(crate) fn send(
        &self,
        request: http::request::Builder,
        body: Option<&[u8]>,
    ) -> Result<Response, Failure> {
        let response = match body {
            Some(body) => request.body(body).map(|request| self.agent.run(request)),
            None => request.body(()).map(|request| self.agent.run(request)),
        };
        let response = response.map_err(|error| Failure::lasting(error.to_string()))?;
        let (head, body) = response.map_err(|error| self.failure(&error))?.into_parts();
        let mut bytes = Vec::new();
        let read = body.into_reader().take(RESPONSE_BYTES + 1).read_to_end(&mut bytes);
        if read.map_err(|error| self.failure(&error.into()))? as u64 > RESPONSE_BYTES {
            let limit = RESPONSE_BYTES >> 20;
            return Err(Failure::lasting(format!(
                "a response is larger than the limit of {limit} MiB"
            )));
        }
        Ok(Response { status: head.status, headers: head.headers, body: bytes })
    }

    fn failure(&self, error: &ureq::Error) -> Failure {
        match error {
            ureq::Error::Timeout(_) => Failure::passing(format!(
                "no answer within {} s",
                self.patience.timeout.as_secs_f64()
            )),
            ureq::Error::Io(error) => Failure::passing(error.to_string()),
            ureq::Error::TooManyRedirects | ureq::Error::BadUri(_) | ureq::Error::Tls(_) => {
                Failure::lasting(error.to_string())
            }
            _ => Failure::passing(error.to_string()),
        }
    }

    /// Repeats `attempt` until it succeeds, fails for good or has used up the retries.
    pub(crate) fn retry<T>(
        &self,
        progress: &mut dyn FnMut(Progress),
        mut attempt: impl FnMut() -> Result<T, Failure>,
    ) -> Result<T, Error> {
        let (mut backoff, mut retries) = (self.patience.backoff, 0);
        loop {
            let Failure { reason, may_pass, retry_after } = match attempt() {
                Ok(value) => return Ok(value),
                Err(failure) => failure,
            };
            let wait = retry_after.unwrap_or(backoff);
            if !may_pass || retries == self.patience.retries {
                return Err(self.error(reason));
            } else if wait > LONGEST_WAIT {
                return Err(
                    self.error(format!("{reason}; it asks for a wait of {} s", wait.as_secs()))
                );
            }
            progress(Progress::Notice(format!(
                "{reason}; trying again in {} s",
                wait.as_secs_f64()
            )));
            std::thread::sleep(wait);
            (backoff, retries) = (LONGEST_BACKOFF.min(2 * backoff), retries + 1);
        }
    }

    pub(crate) fn error(&self, reason: impl Into<String>) -> Error {
        Error::Server { url: self.url.clone(), reason: reason.into() }
    }
}

/// Parameters as a query or the body of a form.
pub(crate) fn form(parameters: &[(&str, &str)]) -> String {
    use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
    const RESERVED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_');
    let pair =
        |(name, value): &(&str, &str)| format!("{name}={}", utf8_percent_encode(value, RESERVED));
    parameters.iter().map(pair).collect::<Vec<_>>().join("&")
}
