//! The requests of OAI-PMH 2.0.

use offprint_syntax::oai::Response;
use ureq::http::Request;

use crate::http::{Client, Failure};
use crate::{Error, Patience, Progress};

/// The arguments of the protocol, which a URL that was copied from a browser may still have.
const ARGUMENTS: [&str; 7] =
    ["verb", "metadataPrefix", "set", "from", "until", "identifier", "resumptionToken"];

/// The formats that we read, the richest first: a part of the namespace, and the usual prefixes.
const FORMATS: [(&str, &[&str]); 5] = [
    ("/dc-ds-xml/", &["dcds"]),
    ("purl.org/eprint/epdcx/", &["epdcx"]),
    ("purl.org/dc/terms/", &["qdc", "oai_qdc", "dcq", "oai_dcq", "dcterms", "oai_dcterms"]),
    ("/nsdl_dc_v", &["nsdl_dc"]),
    ("openarchives.org/OAI/2.0/oai_dc", &["oai_dc"]),
];

pub(super) struct Provider {
    pub(super) client: Client,
}

impl Provider {
    pub(super) fn new(url: &str, patience: Patience) -> Result<Self, Error> {
        let (base, query) = url.split_once('?').unwrap_or((url, ""));
        let is_own = |pair: &&str| {
            !pair.is_empty() && !ARGUMENTS.contains(&pair.split('=').next().unwrap_or_default())
        };
        let own = query.split('&').filter(is_own).collect::<Vec<_>>().join("&");
        let url = if own.is_empty() { base.to_owned() } else { format!("{base}?{own}") };
        Ok(Self { client: Client::new(&url, patience, 10)? })
    }

    /// A whole response, which may be a protocol error: servers send those with any HTTP status.
    pub(super) fn ask(
        &self,
        arguments: &[(&str, &str)],
        progress: &mut dyn FnMut(Progress),
    ) -> Result<Response, Error> {
        let url = self.client.url_with(arguments);
        self.client.retry(progress, || {
            let http = self.client.send(Request::get(&url), None)?;
            let response = Response::read(&url, &http.body);
            let busy =
                http.header("retry-after").is_some() && matches!(http.status.as_u16(), 429 | 503);
            if response.is_oai && !response.errors.is_empty() && !busy {
                Ok(response)
            } else if !http.status.is_success() {
                Err(http.failure())
            } else if !response.is_oai {
                let reason = "the answer is no OAI-PMH response";
                // Once a server has spoken the protocol, a stray error page may pass.
                Err(match arguments {
                    [("verb", "Identify")] => {
                        Failure::lasting(format!("{reason}; is this the base URL?"))
                    }
                    _ => Failure::passing(reason),
                })
            } else if response.is_complete {
                Ok(response)
            } else {
                Err(Failure::passing("the response was cut off"))
            }
        })
    }

    /// The prefix of the richest format that we read. Every repository must have `oai_dc`.
    pub(super) fn richest_format(
        &self,
        progress: &mut dyn FnMut(Progress),
    ) -> Result<String, Error> {
        let offered = self.ask(&[("verb", "ListMetadataFormats")], progress)?.metadata_formats;
        let richest = FORMATS.iter().find_map(|(namespace, prefixes)| {
            let by_prefix = offered.iter().find(|(prefix, _)| prefixes.contains(&prefix.as_str()));
            by_prefix.or_else(|| offered.iter().find(|(_, theirs)| theirs.contains(namespace)))
        });
        Ok(richest.map_or("oai_dc", |(prefix, _)| prefix).to_owned())
    }

    pub(super) fn refusal(&self, (code, message): &(String, String)) -> Error {
        let advice = match code.as_str() {
            "cannotDisseminateFormat" => "; choose another format with --prefix",
            "noSetHierarchy" => "; leave out --set",
            _ => "",
        };
        let said = format!("{code} ({message})").replace(char::is_control, " ");
        self.client.error(format!("the server answers {said}{advice}"))
    }
}
