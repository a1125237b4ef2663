//! A running server, and a client that sends exactly what it is given.

use std::collections::BTreeMap;
use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Command, Stdio};

use crate::support::command;

pub(super) const FORM: &str = "Content-Type: application/x-www-form-urlencoded";

/// `offprint serve` on a free port of the loopback, until it is dropped.
pub(super) struct Served {
    pub(super) child: Child,
    pub(super) base: String,
}

#[derive(Debug)]
pub(super) struct Response {
    pub(super) status: u16,
    pub(super) headers: BTreeMap<String, String>,
    pub(super) body: String,
}

impl Served {
    pub(super) fn start(args: &[&str]) -> Self {
        Self::spawn(command(
            ["serve", "--bind", "127.0.0.1:0"].iter().chain(args),
        ))
    }

    pub(super) fn spawn(mut command: Command) -> Self {
        let mut child = command.stderr(Stdio::piped()).spawn().unwrap();
        let mut log = BufReader::new(child.stderr.take().unwrap())
            .lines()
            .map(Result::unwrap);
        let base = log.find_map(|line| Some(line.split_once("Serving on ")?.1.to_owned()));
        Self {
            child,
            base: base.expect("the server starts"),
        }
    }

    pub(super) fn get(&self, path: &str) -> Response {
        self.send("GET", path, &[], "")
    }

    pub(super) fn accept(&self, path: &str, media_types: &str) -> Response {
        self.send("GET", path, &[&format!("Accept: {media_types}")], "")
    }

    pub(super) fn send(
        &self,
        method: &str,
        path: &str,
        headers: &[&str],
        body: impl AsRef<[u8]>,
    ) -> Response {
        Response::read(self.begin(method, path, headers, body))
    }

    /// Sends a request, and leaves its response unread.
    pub(super) fn begin(
        &self,
        verb: &str,
        path: &str,
        headers: &[&str],
        body: impl AsRef<[u8]>,
    ) -> TcpStream {
        let body = body.as_ref();
        let host = self
            .base
            .trim_start_matches("http://")
            .trim_end_matches('/');
        let mut lines = vec![format!("{verb} /{path} HTTP/1.1"), format!("Host: {host}")];
        lines.extend(headers.iter().map(ToString::to_string));
        lines.push(format!(
            "Connection: close\r\nContent-Length: {}\r\n\r\n",
            body.len()
        ));
        let mut stream = TcpStream::connect(host).unwrap();
        stream
            .write_all(&[lines.join("\r\n").as_bytes(), body].concat())
            .unwrap();
        stream
    }
}

impl Drop for Served {
    fn drop(&mut self) {
        // Asked nicely, it deletes its temporary repository.
        #[cfg(unix)]
        if self.child.try_wait().is_ok_and(|status| status.is_none()) {
            self.terminate();
        }
        self.child.kill().ok();
        self.child.wait().ok();
    }
}

#[cfg(unix)]
impl Served {
    /// Sends SIGTERM, and waits for the end.
    pub(super) fn terminate(&mut self) -> std::process::ExitStatus {
        let kill = format!("kill -TERM {}", self.child.id());
        Command::new("sh").args(["-c", &kill]).status().unwrap();
        self.child.wait().unwrap()
    }
}

impl Response {
    pub(super) fn read(mut stream: TcpStream) -> Self {
        let mut text = String::new();
        stream.read_to_string(&mut text).unwrap();
        let (head, body) = text.split_once("\r\n\r\n").unwrap();
        let headers = head.lines().filter_map(|line| line.split_once(": "));
        Self {
            status: head[9..12].parse().unwrap(),
            headers: headers
                .map(|(name, value)| (name.to_lowercase(), value.into()))
                .collect(),
            body: body.to_owned(),
        }
    }

    /// The body. It fails the test unless the status is this one.
    #[track_caller]
    pub(super) fn is(self, status: u16) -> String {
        assert_eq!(self.status, status, "{self:?}");
        self.body
    }

    pub(super) fn media_type(&self) -> &str {
        self.headers["content-type"].split(';').next().unwrap()
    }
}

/// Text as the value of a parameter.
pub(super) fn encode(text: &str) -> String {
    form_urlencoded::byte_serialize(text.as_bytes()).collect()
}
