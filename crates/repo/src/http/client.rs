//! Requests to the one server that the user named.

use std::io::Read;
use std::time::Duration;

use offprint_work::{Cancelled, Control};
use ureq::http::{self, HeaderValue, Request, header};
use ureq::unversioned::resolver::DefaultResolver;
use ureq::unversioned::transport::{
    ConnectProxyConnector, Connector, RustlsConnector, TcpConnector,
};
use url::Url;

use super::proxy::{self, ForwardConnector};
use super::{Address, Failure, Response, RetryPolicy, trust};
use crate::{Error, Progress, ServerFault};

/// The most bytes in one response, unpacked.
const RESPONSE_BYTES: u64 = 512 << 20;
/// The longest wait that a server can ask for.
const LONGEST_WAIT: Duration = Duration::from_hours(1);
/// The longest wait that backing off leads to.
const LONGEST_BACKOFF: Duration = Duration::from_mins(1);
const MOST_REDIRECTS: usize = 10;

/// Whether a client follows redirects.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Redirects {
    Follow,
    Refuse,
}

/// Keeps cookies for as long as it lives, and sends the bearer token in `OFFPRINT_TOKEN`.
pub(crate) struct Client {
    agent: ureq::Agent,
    retry_policy: RetryPolicy,
    redirects: Redirects,
    token: Option<HeaderValue>,
    pub(crate) address: Address,
}

impl Client {
    pub(crate) fn new(
        url: &str,
        retry_policy: RetryPolicy,
        redirects: Redirects,
    ) -> Result<Self, Error> {
        let mut address = Address::parse(url)?;
        let token = std::env::var("OFFPRINT_TOKEN").unwrap_or_default();
        let token = Some(token.trim()).filter(|token| !token.is_empty());
        let token = token
            .inspect(|token| address.hide(token))
            .map(bearer)
            .transpose()?;

        // Redirects are followed here, since each of them may need another proxy.
        let config = ureq::Agent::config_builder()
            .http_status_as_error(false)
            .max_redirects(0)
            .proxy(None)
            .tls_config(trust::config())
            .timeout_global(Some(retry_policy.timeout))
            .user_agent(concat!("offprint/", env!("CARGO_PKG_VERSION")));
        let connector = ForwardConnector::default()
            .chain(ConnectProxyConnector::default())
            .chain(TcpConnector::default())
            .chain(RustlsConnector::default());
        let agent = ureq::Agent::with_parts(config.build(), connector, DefaultResolver::default());
        Ok(Self {
            agent,
            retry_policy,
            redirects,
            token,
            address,
        })
    }

    pub(crate) fn send(
        &self,
        request: http::request::Builder,
        body: Option<&[u8]>,
    ) -> Result<Response, Failure> {
        let unfit = |error: &dyn std::error::Error| Failure::lasting(error.to_string());
        let mut request = request.body(()).map_err(|error| unfit(&error))?;
        let first = Url::parse(&request.uri().to_string()).map_err(|error| unfit(&error))?;
        let mut url = first.clone();
        for _ in 0..=MOST_REDIRECTS {
            let mut hop = request.clone();
            if let Some(token) = self.token.clone().filter(|_| is_same_server(&first, &url)) {
                hop.headers_mut()
                    .entry(header::AUTHORIZATION)
                    .or_insert(token);
            }
            let response = self.exchange(hop, body)?;
            tracing::info!(method = %request.method(), url = %self.address.redact(url.as_str().split('?').next().unwrap_or_default()), status = response.status.as_u16(), bytes = response.body.len(), "request");
            let follows = self.redirects == Redirects::Follow && response.status.is_redirection();
            let Some(location) = response.header("location").filter(|_| follows) else {
                return Ok(response);
            };
            url = url.join(location).map_err(|error| unfit(&error))?;
            url.set_fragment(None);
            *request.uri_mut() = url.as_str().parse().map_err(|error| unfit(&error))?;
        }
        Err(Failure::lasting("too many redirects"))
    }

    fn exchange(&self, mut request: Request<()>, body: Option<&[u8]>) -> Result<Response, Failure> {
        if let Some(proxy) = proxy::for_uri(request.uri())? {
            request = self
                .agent
                .configure_request(request)
                .proxy(Some(proxy))
                .build();
        }
        let response = match body {
            Some(body) => self.agent.run(request.map(|()| body)),
            None => self.agent.run(request),
        };
        let (head, body) = response.map_err(|error| self.failure(&error))?.into_parts();
        let mut bytes = Vec::new();
        let read = body
            .into_reader()
            .take(RESPONSE_BYTES + 1)
            .read_to_end(&mut bytes);
        if read.map_err(|error| self.failure(&error.into()))? as u64 > RESPONSE_BYTES {
            let limit = RESPONSE_BYTES >> 20;
            return Err(Failure::lasting(format!(
                "a response is larger than the limit of {limit} MiB"
            )));
        }
        Ok(Response {
            status: head.status,
            headers: head.headers,
            body: bytes,
        })
    }

    fn failure(&self, error: &ureq::Error) -> Failure {
        let reason = match error {
            ureq::Error::Io(error) => error.to_string(),
            other => other.to_string(),
        };
        match error {
            ureq::Error::Timeout(_) => {
                let seconds = self.retry_policy.timeout.as_secs_f64();
                Failure::passing(format!("no answer within {seconds} s")).of(ServerFault::Timeout)
            }
            _ if reason.contains("UnknownIssuer") => {
                Failure::lasting(format!("{reason}; {}", trust::advice()))
                    .of(ServerFault::Certificate)
            }
            _ if reason.contains("invalid peer certificate") => {
                Failure::lasting(reason).of(ServerFault::Certificate)
            }
            ureq::Error::BadUri(_) | ureq::Error::Tls(_) => {
                Failure::lasting(reason).of(ServerFault::Connection)
            }
            _ => Failure::passing(reason).of(ServerFault::Connection),
        }
    }

    /// Repeats `attempt` until it succeeds, fails for good or has used up the retries.
    pub(crate) fn retry<T>(
        &self,
        progress: &mut dyn FnMut(Progress),
        attempt: impl FnMut() -> Result<T, Failure>,
    ) -> Result<T, Error> {
        let outcome = self.retry_crashes_at_most(u32::MAX, progress, attempt);
        outcome.map_err(|failure| self.error_of(&failure))
    }

    /// As [`Client::retry`], but a request on which the server crashes is repeated only so often.
    pub(crate) fn retry_crashes_at_most<T>(
        &self,
        most: u32,
        progress: &mut dyn FnMut(Progress),
        mut attempt: impl FnMut() -> Result<T, Failure>,
    ) -> Result<T, Failure> {
        let mut backoff = self.retry_policy.backoff;
        let mut retries = 0;
        let cancelled = |error: Cancelled| Failure::lasting(error.to_string());
        loop {
            Control::proceed().map_err(cancelled)?;
            let outcome = attempt();
            Control::proceed().map_err(cancelled)?;
            let mut failure = match outcome {
                Ok(value) => return Ok(value),
                Err(failure) => failure,
            };
            failure.reason = self.address.redact(&failure.reason);
            let reason = &failure.reason;
            let is_spent =
                retries == self.retry_policy.retries || failure.is_crash && retries >= most;
            if !failure.may_pass || is_spent {
                return Err(failure);
            }
            let wait = failure.retry_after.unwrap_or(backoff);
            let seconds = wait.as_secs_f64();
            if wait > LONGEST_WAIT {
                return Err(Failure::lasting(format!(
                    "{reason}; it asks for a wait of {seconds} s"
                )));
            }
            progress(Progress::Notice(format!(
                "{reason}; trying again in {seconds} s"
            )));
            Control::sleep(wait).map_err(cancelled)?;
            backoff = LONGEST_BACKOFF.min(2 * backoff);
            retries += 1;
        }
    }

    /// The error for a server that broke its protocol.
    pub(crate) fn error(&self, reason: impl Into<String>) -> Error {
        self.error_of(&Failure::lasting(reason))
    }

    pub(crate) fn error_of(&self, failure: &Failure) -> Error {
        if let Err(cancelled) = Control::proceed() {
            return cancelled.into();
        }
        Error::Server {
            url: self.address.to_string(),
            fault: failure.fault,
            reason: self.address.redact(&failure.reason),
        }
    }
}

fn bearer(token: &str) -> Result<HeaderValue, Error> {
    let mut value = HeaderValue::try_from(format!("Bearer {token}")).map_err(|_| Error::Token)?;
    value.set_sensitive(true);
    Ok(value)
}

/// Whether a redirect stays with the server that the user named, or only moves to its HTTPS.
fn is_same_server(named: &Url, target: &Url) -> bool {
    let is_upgrade =
        target.scheme() == "https" && named.port().is_none() && target.port().is_none();
    named.origin() == target.origin() || is_upgrade && named.host() == target.host()
}
