//! The requests of OAI-PMH 2.0.

use std::cell::Cell;

use memchr::memmem;
use offprint_syntax::oai::Response;
use ureq::http::Request;

use crate::http::{Client, Failure, Redirects};
use crate::{Error, Progress, RetryPolicy, ServerFault};

/// The arguments of the protocol, which a URL that was copied from a browser may still have.
const ARGUMENTS: [&str; 7] = [
    "verb",
    "metadataPrefix",
    "set",
    "from",
    "until",
    "identifier",
    "resumptionToken",
];

const STRAY_TEXT: &str =
    "the server writes text outside its XML, such as a PHP notice; it is passed over";

pub(super) struct Provider {
    pub(super) client: Client,
    has_told_of_stray_text: Cell<bool>,
}

impl Provider {
    pub(super) fn new(url: &str, retry_policy: RetryPolicy) -> Result<Self, Error> {
        let (base, query) = url.split_once('?').unwrap_or((url, ""));
        let is_own = |pair: &&str| {
            !pair.is_empty() && !ARGUMENTS.contains(&pair.split('=').next().unwrap_or_default())
        };
        let own = query
            .split('&')
            .filter(is_own)
            .collect::<Vec<_>>()
            .join("&");
        let url = if own.is_empty() {
            base.to_owned()
        } else {
            format!("{base}?{own}")
        };
        let client = Client::new(&url, retry_policy, Redirects::Follow)?;
        Ok(Self {
            client,
            has_told_of_stray_text: Cell::new(false),
        })
    }

    /// A whole response, which may be a protocol error: servers send those with any HTTP status.
    pub(super) fn ask(
        &self,
        arguments: &[(&str, &str)],
        progress: &mut dyn FnMut(Progress),
    ) -> Result<Response, Failure> {
        // Where the server crashes on one record, it will do so again.
        let retries = if arguments.contains(&("verb", "GetRecord")) {
            1
        } else {
            u32::MAX
        };
        let mut has_stray_text = false;
        let response = self.client.retry_crashes_at_most(retries, progress, || {
            self.ask_once(arguments, &mut has_stray_text)
        })?;
        if has_stray_text && !self.has_told_of_stray_text.replace(true) {
            progress(Progress::Notice(STRAY_TEXT.to_owned()));
        }
        Ok(response)
    }

    fn ask_once(
        &self,
        arguments: &[(&str, &str)],
        has_stray_text: &mut bool,
    ) -> Result<Response, Failure> {
        let address = &self.client.address;
        let http = self
            .client
            .send(Request::get(address.url_with(arguments)), None)?;
        let xml = without_stray_text(&http.body);
        *has_stray_text = xml.trim_ascii().len() < http.body.trim_ascii().len();
        let response = Response::read(&address.shown_with(arguments), xml);
        let is_busy =
            http.header("retry-after").is_some() && matches!(http.status.as_u16(), 429 | 503);
        if response.is_oai && !response.errors.is_empty() && !is_busy {
            Ok(response)
        } else if matches!(http.status.as_u16(), 401 | 403) {
            let reason = http.failure().reason;
            Err(Failure::lasting(format!(
                "{reason}; if it needs a bearer token, set OFFPRINT_TOKEN"
            ))
            .of(ServerFault::Status(http.status.as_u16())))
        } else if !http.status.is_success() {
            Err(http.failure())
        } else if !response.is_oai {
            let reason = "the answer is no OAI-PMH response";
            // Once a server has spoken the protocol, a stray error page may pass.
            Err(match arguments {
                [("verb", "Identify")] => {
                    Failure::lasting(format!("{reason}; is this the base URL?"))
                }
                _ => Failure::crash(reason),
            })
        } else if response.is_complete {
            Ok(response)
        } else {
            Err(Failure::crash("the response was cut off"))
        }
    }

    /// The prefix and the namespace of each format on offer.
    pub(super) fn formats(
        &self,
        progress: &mut dyn FnMut(Progress),
    ) -> Result<Vec<(String, String)>, Error> {
        let response = self.ask(&[("verb", "ListMetadataFormats")], progress);
        Ok(response
            .map_err(|failure| self.error(&failure))?
            .metadata_formats)
    }

    pub(super) fn error(&self, failure: &Failure) -> Error {
        self.client.error_of(failure)
    }

    pub(super) fn refusal((code, message): &(String, String)) -> Failure {
        let advice = match code.as_str() {
            "cannotDisseminateFormat" => "; choose another format with --prefix",
            "noSetHierarchy" => "; leave out --set",
            _ => "",
        };
        let said = format!("{code} ({message})").replace(char::is_control, " ");
        Failure::lasting(format!("the server answers {said}{advice}"))
    }
}

/// A response from its XML declaration, or else its root element, to the end of that element.
fn without_stray_text(body: &[u8]) -> &[u8] {
    const ROOT: &[u8] = b"OAI-PMH";
    let is_root = |at: &usize| {
        let prefix = body[..*at]
            .rsplit(|byte| *byte == b'<')
            .next()
            .unwrap_or_default();
        let is_prefix = prefix.ends_with(b":") && !prefix.iter().any(u8::is_ascii_whitespace);
        prefix.len() < *at && (prefix.is_empty() || is_prefix)
    };
    let Some(name) = memmem::find_iter(body, ROOT).find(is_root) else {
        return body;
    };
    let root = memchr::memrchr(b'<', &body[..name]).unwrap_or_default();
    let prologue = [&b"<?xml "[..], b"<!DOCTYPE OAI"].map(|s| memmem::find(&body[..root], s));
    let start = prologue.into_iter().flatten().min().unwrap_or(root);
    let is_plain_start = matches!(
        body[..start].trim_ascii(),
        b"" | b"\xef\xbb\xbf" | [b'<', b'!' | b'?', ..]
    );
    let end_tag = [b"</", &body[root + 1..name], ROOT, b">"].concat();
    let end = memmem::rfind(body, &end_tag).map_or(body.len(), |at| at + end_tag.len());
    body.get(if is_plain_start { 0 } else { start }..end)
        .unwrap_or(body)
}
