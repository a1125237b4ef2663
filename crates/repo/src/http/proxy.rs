//! The proxy that the environment names for a URL, as curl would choose it.

use std::net::IpAddr;

use http_auth::basic::encode_credentials;
use ipnet::IpNet;
use ureq::http::Uri;
use ureq::unversioned::transport::{
    Buffers, ConnectionDetails, Connector, NextTimeout, TcpConnector, Transport,
};
use ureq::{Proxy, ProxyProtocol};

use super::Failure;

/// The proxy for a request, unless `NO_PROXY` exempts its host.
pub(super) fn for_uri(uri: &Uri) -> Result<Option<Proxy>, Failure> {
    let own = format!("{}_proxy", uri.scheme_str().unwrap_or_default());
    let Some(address) = variable(&own).or_else(|| variable("all_proxy")) else {
        return Ok(None);
    };
    if variable("no_proxy").is_some_and(|list| list.split([',', ' ']).any(|e| exempts(e, uri))) {
        return Ok(None);
    }
    let is_http = |p: &Proxy| matches!(p.protocol(), ProxyProtocol::Http | ProxyProtocol::Https);
    match Proxy::new(&address).ok().filter(is_http) {
        Some(proxy) => Ok(Some(proxy)),
        // The address is not repeated, since it may hold a password.
        None => Err(Failure::lasting(format!(
            "the proxy in {} or ALL_PROXY is no http:// or https:// address",
            own.to_uppercase()
        ))),
    }
}

/// A variable of the environment, in lower case or else in capitals.
fn variable(name: &str) -> Option<String> {
    let get = |name: &str| {
        std::env::var(name)
            .ok()
            .filter(|value| !value.trim().is_empty())
    };
    get(name).or_else(|| get(&name.to_uppercase()))
}

/// Whether an entry of `NO_PROXY` covers a URL: `*`, a domain with all below it, an address or a
/// range of addresses, and perhaps a port.
fn exempts(entry: &str, uri: &Uri) -> bool {
    let host = uri
        .host()
        .unwrap_or_default()
        .trim_matches(['[', ']'])
        .to_ascii_lowercase();
    let port = uri
        .port_u16()
        .unwrap_or(if uri.scheme_str() == Some("https") {
            443
        } else {
            80
        });
    if let (Ok(range), Ok(address)) = (entry.parse::<IpNet>(), host.parse::<IpAddr>()) {
        return range.contains(&address);
    }
    let entry = entry.strip_suffix(&format!(":{port}")).unwrap_or(entry);
    let domain = entry
        .trim_start_matches(['*', '.'])
        .trim_matches(['[', ']'])
        .to_ascii_lowercase();
    entry == "*" || !domain.is_empty() && (host == domain || host.ends_with(&format!(".{domain}")))
}

/// Sends plain HTTP to a proxy as RFC 9112, section 3.2.2 says: with the whole URL in the request.
/// `ureq` would ask for a tunnel, which most proxies open only to port 443.
#[derive(Debug, Default)]
pub(super) struct ForwardConnector(TcpConnector);

impl Connector for ForwardConnector {
    type Out = Forwarded;

    fn connect(
        &self,
        details: &ConnectionDetails<'_>,
        _: Option<()>,
    ) -> Result<Option<Forwarded>, ureq::Error> {
        let proxy = details
            .config
            .proxy()
            .filter(|proxy| proxy.protocol() == ProxyProtocol::Http);
        let (Some(proxy), Some(authority)) = (proxy, details.uri.authority()) else {
            return Ok(None);
        };
        if details.needs_tls() {
            return Ok(None);
        }
        let to_proxy = ConnectionDetails {
            uri: proxy.uri(),
            addrs: details
                .resolver
                .resolve(proxy.uri(), details.config, details.timeout)?,
            current_time: details.current_time.clone(),
            run_connector: details.run_connector.clone(),
            register_shutdown: details.register_shutdown.clone(),
            ..*details
        };
        let authorization = proxy.username().map(|user| {
            let credentials = encode_credentials(user, proxy.password().unwrap_or_default());
            format!("Proxy-Authorization: {credentials}\r\n")
        });
        let connection = self.0.connect(&to_proxy, None::<()>)?;
        Ok(connection.map(|connection| Forwarded {
            connection: connection.boxed(),
            origin: Some(format!("http://{authority}")),
            authorization: authorization.unwrap_or_default(),
        }))
    }
}

/// A connection to a proxy, for one request.
#[derive(Debug)]
pub(super) struct Forwarded {
    connection: Box<dyn Transport>,
    /// The scheme and the host, until the request line has been sent.
    origin: Option<String>,
    authorization: String,
}

impl Transport for Forwarded {
    fn buffers(&mut self) -> &mut dyn Buffers {
        self.connection.buffers()
    }

    fn transmit_output(&mut self, amount: usize, timeout: NextTimeout) -> Result<(), ureq::Error> {
        let Some(origin) = self.origin.take() else {
            return self.connection.transmit_output(amount, timeout);
        };
        let output = self.connection.buffers().output();
        let head = String::from_utf8_lossy(&output[..amount])
            .replacen(" /", &format!(" {origin}/"), 1)
            .replacen("\r\n", &format!("\r\n{}", self.authorization), 1);
        for part in head.as_bytes().chunks(amount.max(1)) {
            self.connection.buffers().output()[..part.len()].copy_from_slice(part);
            self.connection.transmit_output(part.len(), timeout)?;
        }
        Ok(())
    }

    fn await_input(&mut self, timeout: NextTimeout) -> Result<bool, ureq::Error> {
        self.connection.await_input(timeout)
    }

    /// It is never used again, since only the first request would be rewritten.
    fn is_open(&mut self) -> bool {
        false
    }
}

#[cfg(test)]
mod tests {
    use super::exempts;

    #[test]
    fn no_proxy_takes_domains_ports_and_ranges() {
        let named = "https://repo.uni.example/oai".parse().unwrap();
        for entry in [
            "*",
            "uni.example",
            ".uni.example",
            "*.UNI.example",
            "repo.uni.example:443",
        ] {
            assert!(exempts(entry, &named), "{entry}");
        }
        for entry in ["", "ni.example", "repo.uni.example:80", "10.0.0.0/8"] {
            assert!(!exempts(entry, &named), "{entry}");
        }
        assert!(exempts(
            "10.0.0.0/8",
            &"http://10.1.2.3:8080/".parse().unwrap()
        ));
        assert!(exempts("::1", &"http://[::1]:8080/".parse().unwrap()));
    }
}
