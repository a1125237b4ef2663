//! The URL of a server, and the form of it that may be stored and printed.

use std::fmt;

use percent_encoding::percent_decode_str;
use ureq::http::Uri;
use xxhash_rust::xxh3::xxh3_64;

use super::form;
use crate::Error;

/// The ends of the names of parameters that hold a secret.
const SECRET: [&str; 13] = [
    "key",
    "token",
    "secret",
    "pass",
    "password",
    "pwd",
    "auth",
    "authorization",
    "sig",
    "signature",
    "credential",
    "credentials",
    "session",
];
/// Parameters that are known to choose among the repositories or graphs of one server.
const PUBLIC: [&str; 12] = [
    "collection",
    "context",
    "dataset",
    "db",
    "default-graph-uri",
    "graph",
    "journal",
    "option",
    "page",
    "repo",
    "repository",
    "site",
];
/// A shorter value is not searched for in what a server says, since it would match ordinary words.
const SHORTEST_SECRET: usize = 4;

/// A URL whose query may hold a key. It is displayed without one.
///
/// A parameter that is named like a secret is left out, so that a new key makes no new source. One
/// of unknown meaning is displayed as a hash, which still tells two sources apart.
#[derive(Clone)]
pub(crate) struct Address {
    url: String,
    shown: String,
    secrets: Vec<String>,
}

impl Address {
    /// The errors do not repeat the URL, since it may hold a password.
    pub(crate) fn parse(url: &str) -> Result<Self, Error> {
        let url = url.split('#').next().unwrap_or(url).trim();
        let is_http = |uri: &Uri| matches!(uri.scheme_str(), Some("http" | "https"));
        let uri = url.parse::<Uri>().ok().filter(is_http);
        let Some(authority) = uri.as_ref().and_then(Uri::authority) else {
            return Err(Error::Url(
                "it must start with http:// or https://, and hold no space",
            ));
        };
        if authority.as_str().contains('@') {
            return Err(Error::Url("it must not hold a user name or a password"));
        }

        let (base, query) = url.split_once('?').unwrap_or((url, ""));
        let mut shown = Vec::new();
        let mut secrets = Vec::new();
        for parameter in query.split('&').filter(|parameter| !parameter.is_empty()) {
            let (name, value) = parameter.split_once('=').unwrap_or(("", parameter));
            let lower = name.to_ascii_lowercase();
            if PUBLIC.contains(&lower.as_str()) {
                shown.push(parameter.to_owned());
                continue;
            }
            if !SECRET.iter().any(|end| lower.ends_with(end)) {
                shown.push(format!("{name}=~{:08x}", xxh3_64(value.as_bytes()) >> 32));
            }
            if value.len() >= SHORTEST_SECRET {
                secrets.push(value.to_owned());
                secrets.push(percent_decode_str(value).decode_utf8_lossy().into_owned());
            }
        }
        let shown = if shown.is_empty() {
            base.to_owned()
        } else {
            format!("{base}?{}", shown.join("&"))
        };
        Ok(Self {
            url: url.to_owned(),
            shown,
            secrets,
        })
    }

    /// The URL to send a request to, with more parameters.
    pub(crate) fn url_with(&self, parameters: &[(&str, &str)]) -> String {
        with_parameters(&self.url, parameters)
    }

    /// What stands for that URL in a finding.
    pub(crate) fn shown_with(&self, parameters: &[(&str, &str)]) -> String {
        let values: Vec<_> = parameters
            .iter()
            .map(|(_, value)| self.redact(value))
            .collect();
        let names = parameters.iter().map(|(name, _)| *name);
        let parameters: Vec<_> = names.zip(values.iter().map(String::as_str)).collect();
        with_parameters(&self.shown, &parameters)
    }

    /// A text from the server, without any secret that it repeats.
    pub(crate) fn redact(&self, text: &str) -> String {
        self.secrets
            .iter()
            .fold(text.to_owned(), |text, secret| text.replace(secret, "***"))
    }

    /// Has `secret` taken out of texts too.
    pub(crate) fn hide(&mut self, secret: &str) {
        self.secrets.push(secret.to_owned());
    }

    /// The name of the source, which is the same under `http` and `https`, and with `www.`.
    pub(crate) fn source(&self) -> String {
        Self::source_of(&self.shown)
    }

    /// As [`Address::source`], for an address as it is displayed.
    pub(crate) fn source_of(shown: &str) -> String {
        let rest = shown.split_once("://").map_or(shown, |(_, rest)| rest);
        let (host, path) = rest.split_at(rest.find(['/', '?']).unwrap_or(rest.len()));
        let host = host.to_ascii_lowercase();
        format!(
            "{}{}",
            host.trim_start_matches("www."),
            path.trim_end_matches('/')
        )
    }
}

impl fmt::Display for Address {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.shown)
    }
}

fn with_parameters(url: &str, parameters: &[(&str, &str)]) -> String {
    if parameters.is_empty() {
        return url.to_owned();
    }
    let joint = if url.contains('?') { '&' } else { '?' };
    format!("{url}{joint}{}", form(parameters))
}

#[cfg(test)]
mod tests {
    use super::Address;

    fn shown(query: &str) -> String {
        Address::parse(&format!("https://a.example/oai?{query}"))
            .unwrap()
            .to_string()
    }

    #[test]
    fn no_value_of_unknown_meaning_is_shown() {
        assert_eq!(
            shown("api_key=s3cret&page=oai&wsKey=x"),
            "https://a.example/oai?page=oai"
        );
        assert!(!shown("k=s3cret").contains("s3cret") && !shown("s3cret").contains("s3cret"));
        assert_ne!(shown("authority=a"), shown("authority=b"));
    }

    #[test]
    fn a_source_keeps_its_name_under_https() {
        let source = |url| Address::parse(url).unwrap().source();
        assert_eq!(
            source("http://WWW.a.example/oai/"),
            source("https://a.example/oai?token=1")
        );
    }
}
