//! HTTP with timeouts and retries, for harvests and remote stores.

mod address;
mod client;
mod proxy;
mod trust;

use std::time::Duration;

use jiff::Timestamp;
use jiff::fmt::rfc2822::DateTimeParser;
use ureq::http::{HeaderMap, StatusCode};

pub(crate) use self::address::Address;
pub(crate) use self::client::{Client, Redirects};
use crate::ServerFault;

/// How long to wait for a server, and how often to try again.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct RetryPolicy {
    /// The longest time for one request with its response.
    pub timeout: Duration,
    /// How often a failed request is repeated.
    pub retries: u32,
    /// The wait before the first repetition. It doubles with each further one.
    pub backoff: Duration,
}

impl Default for RetryPolicy {
    fn default() -> Self {
        Self {
            timeout: Duration::from_mins(2),
            retries: 5,
            backoff: Duration::from_secs(1),
        }
    }
}

pub(crate) struct Response {
    pub(crate) status: StatusCode,
    pub(crate) headers: HeaderMap,
    pub(crate) body: Vec<u8>,
}

/// Why one attempt failed.
pub(crate) struct Failure {
    pub(crate) reason: String,
    pub(crate) fault: ServerFault,
    may_pass: bool,
    retry_after: Option<Duration>,
    /// Whether the server began to answer and failed, as it does when it cannot write a record.
    pub(crate) is_crash: bool,
}

impl Failure {
    /// A failure that may be gone at the next attempt.
    pub(crate) fn passing(reason: impl Into<String>) -> Self {
        Self {
            reason: reason.into(),
            fault: ServerFault::Protocol,
            may_pass: true,
            retry_after: None,
            is_crash: false,
        }
    }

    pub(crate) fn of(self, fault: ServerFault) -> Self {
        Self { fault, ..self }
    }

    pub(crate) fn crash(reason: impl Into<String>) -> Self {
        Self {
            is_crash: true,
            ..Self::passing(reason)
        }
    }

    pub(crate) fn lasting(reason: impl Into<String>) -> Self {
        Self {
            may_pass: false,
            ..Self::passing(reason)
        }
    }
}

impl Response {
    pub(crate) fn header(&self, name: &str) -> Option<&str> {
        self.headers.get(name)?.to_str().ok()
    }

    /// The failure that the status stands for, with the first words of a plain-text body.
    pub(crate) fn failure(&self) -> Failure {
        let text = String::from_utf8_lossy(&self.body[..self.body.len().min(300)]);
        let line = text
            .trim()
            .lines()
            .next()
            .filter(|line| !line.starts_with('<'));
        let detail = line.map(|line| format!(": {}", line.replace(char::is_control, " ")));
        let status = self.status.as_u16();
        Failure {
            reason: format!("HTTP {}{}", self.status, detail.unwrap_or_default()),
            may_pass: matches!(status, 408 | 429 | 500 | 502..),
            retry_after: self.retry_after(),
            is_crash: status == 500,
            fault: ServerFault::Status(status),
        }
    }

    /// `Retry-After`, which is a number of seconds or a date by the server's clock.
    fn retry_after(&self) -> Option<Duration> {
        let date = |text: &str| DateTimeParser::new().parse_timestamp(text).ok();
        let value = self.header("retry-after")?.trim();
        value.parse().ok().map(Duration::from_secs).or_else(|| {
            let now = self
                .header("date")
                .and_then(date)
                .unwrap_or_else(Timestamp::now);
            date(value)?.duration_since(now).try_into().ok()
        })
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
