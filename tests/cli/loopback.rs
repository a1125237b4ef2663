//! A small HTTP server on loopback, and an OAI-PMH provider to put behind it.

use std::collections::BTreeMap;
use std::fmt::Write as _;
use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpListener;
use std::sync::{Arc, Mutex};

#[derive(Clone, Debug, Default)]
pub(crate) struct Request {
    pub(crate) method: String,
    pub(crate) path: String,
    pub(crate) parameters: BTreeMap<String, String>,
    pub(crate) headers: BTreeMap<String, String>,
    pub(crate) body: String,
}

impl Request {
    /// A parameter of the query, or the empty string.
    pub(crate) fn get(&self, name: &str) -> &str {
        self.parameters.get(name).map_or("", String::as_str)
    }
}

/// The bytes of a response. Each of `headers` ends with CRLF.
pub(crate) fn reply(status: u16, headers: &str, body: impl AsRef<[u8]>) -> Vec<u8> {
    let (body, length) = (body.as_ref(), body.as_ref().len());
    let head = format!(
        "HTTP/1.1 {status} X\r\nConnection: close\r\nContent-Length: {length}\r\n{headers}\r\n"
    );
    [head.as_bytes(), body].concat()
}

trait Stream: Read + Write + Send {}

impl<T: Read + Write + Send> Stream for T {}

pub(crate) struct Server {
    pub(crate) url: String,
    log: Arc<Mutex<Vec<Request>>>,
}

impl Server {
    /// Answers each request with the bytes that `answer` gives, until the tests end.
    pub(crate) fn start(answer: impl Fn(&Request) -> Vec<u8> + Send + Sync + 'static) -> Self {
        Self::start_with(None, answer)
    }

    /// As [`Server::start`], perhaps behind TLS.
    pub(crate) fn start_with(
        tls: Option<Arc<rustls::ServerConfig>>,
        answer: impl Fn(&Request) -> Vec<u8> + Send + Sync + 'static,
    ) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let scheme = if tls.is_some() { "https" } else { "http" };
        let url = format!("{scheme}://{}/base", listener.local_addr().unwrap());
        let (answer, log) = (Arc::new(answer), Arc::<Mutex<Vec<Request>>>::default());
        let requests = Arc::clone(&log);
        std::thread::spawn(move || {
            for stream in listener.incoming().flatten() {
                let (answer, requests) = (Arc::clone(&answer), Arc::clone(&requests));
                let mut stream: Box<dyn Stream> = match tls.clone() {
                    Some(config) => {
                        let session = rustls::ServerConnection::new(config).unwrap();
                        Box::new(rustls::StreamOwned::new(session, stream))
                    }
                    None => Box::new(stream),
                };
                std::thread::spawn(move || {
                    let request = read(&mut stream)?;
                    requests.lock().unwrap().push(request.clone());
                    stream.write_all(&answer(&request)).ok()
                });
            }
        });
        Self { url, log }
    }

    /// The requests since the last call.
    pub(crate) fn requests(&self) -> Vec<Request> {
        std::mem::take(&mut self.log.lock().unwrap())
    }
}

/// `None` if the client went away.
fn read(stream: impl Read) -> Option<Request> {
    let mut reader = BufReader::new(stream);
    let head: Vec<_> = reader
        .by_ref()
        .lines()
        .map_while(Result::ok)
        .take_while(|l| !l.is_empty())
        .collect();
    let mut words = head.first()?.split(' ');
    let (method, target) = (words.next()?.to_owned(), words.next()?);
    let (path, query) = target.split_once('?').unwrap_or((target, ""));
    let decode = |text| {
        percent_encoding::percent_decode_str(text)
            .decode_utf8_lossy()
            .into_owned()
    };
    let pairs = query.split('&').filter_map(|pair| pair.split_once('='));
    let parameters = pairs
        .map(|(name, value)| (name.to_owned(), decode(value)))
        .collect();
    let headers = head.iter().filter_map(|line| line.split_once(": "));
    let headers: BTreeMap<_, _> = headers
        .map(|(name, value)| (name.to_lowercase(), value.to_owned()))
        .collect();
    let (length, mut body) = (
        headers
            .get("content-length")
            .map_or(Some(0), |n| n.parse().ok())?,
        String::new(),
    );
    reader.take(length).read_to_string(&mut body).ok()?;
    Some(Request {
        method,
        path: path.to_owned(),
        parameters,
        headers,
        body,
    })
}

/// An OAI-PMH response around `content`.
pub(crate) fn envelope(now: &str, content: &str) -> String {
    format!(
        "<OAI-PMH xmlns=\"http://www.openarchives.org/OAI/2.0/\">\n\
         <responseDate>{now}</responseDate><request>urn:x:base</request>\n{content}</OAI-PMH>"
    )
}

/// The record `oai:x:{number}`, which has `version` in its first and its last statement.
pub(crate) fn item(number: usize, version: usize) -> String {
    format!(
        "<record><header><identifier>oai:x:{number}</identifier><datestamp>2020-01-01</datestamp></header>\
         <metadata><d:dc xmlns:d=\"http://www.openarchives.org/OAI/2.0/oai_dc/\" xmlns=\"http://purl.org/dc/elements/1.1/\">\
         <title>v{version}</title><identifier>urn:x:{number}</identifier><description>v{version}</description>\
         </d:dc></metadata></record>\n"
    )
}

/// A provider that follows the specification.
pub(crate) struct Provider {
    pub(crate) now: String,
    pub(crate) granularity: &'static str,
    pub(crate) page_size: usize,
    /// Each record with the time of its last change.
    pub(crate) items: Vec<(String, String)>,
}

impl Provider {
    pub(crate) fn with(records: usize, page_size: usize) -> Self {
        let items = (0..records)
            .map(|n| ("2020-01-01T00:00:00Z".to_owned(), item(n, 0)))
            .collect();
        Self {
            now: "2021-02-03T04:05:06Z".into(),
            granularity: "YYYY-MM-DDThh:mm:ssZ",
            page_size,
            items,
        }
    }

    pub(crate) fn answer(&self, request: &Request) -> String {
        let content = match request.get("verb") {
            "Identify" => {
                format!(
                    "<Identify><granularity>{}</granularity></Identify>",
                    self.granularity
                )
            }
            "ListMetadataFormats" => {
                let format = |prefix| {
                    format!(
                        "<metadataFormat><metadataPrefix>{prefix}</metadataPrefix></metadataFormat>"
                    )
                };
                format!(
                    "<ListMetadataFormats>{}</ListMetadataFormats>",
                    ["oai_dc", "marc", "qdc"].map(format).concat()
                )
            }
            _ => self.list(request),
        };
        envelope(&self.now, &content)
    }

    fn list(&self, request: &Request) -> String {
        // The token has characters that need escaping in XML and in a URL.
        let token = request.get("resumptionToken").split_once("+&/");
        let (start, from) = token.map_or((0, request.get("from")), |(at, from)| {
            (at.parse().unwrap(), from)
        });
        if from.len() > self.granularity.len()
            || token.is_some() && request.parameters.contains_key("metadataPrefix")
        {
            return "<error code=\"badArgument\"/>".into();
        }
        let items: Vec<_> = self
            .items
            .iter()
            .filter(|(changed, _)| changed.as_str() >= from)
            .collect();
        if items.is_empty() {
            return "<error code=\"noRecordsMatch\"/>".into();
        }
        let end = items.len().min(start + self.page_size);
        let mut list: String = items[start.min(end)..end]
            .iter()
            .map(|(_, xml)| xml.as_str())
            .collect();
        let next = if end < items.len() {
            format!("{end}+&amp;/{from}")
        } else {
            String::new()
        };
        write!(
            list,
            "<resumptionToken completeListSize=\"{}\">{next}</resumptionToken>",
            items.len()
        )
        .unwrap();
        format!("<ListRecords>{list}</ListRecords>")
    }
}
