//! The server as a library user runs it.

use std::fmt::Debug;
use std::io::{Read, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::{Mutex, mpsc};

use offprint_repo::Catalogue;
use offprint_web::{QueryLimits, Server, Site};
use tracing::field::Field;
use tracing::{Event, Metadata, Subscriber, span};

static LINES: Mutex<Vec<String>> = Mutex::new(Vec::new());

/// Keeps the fields of each logged request in [`LINES`].
struct RequestLog;

impl Subscriber for RequestLog {
    fn enabled(&self, metadata: &Metadata<'_>) -> bool {
        metadata.target() == "offprint::request"
    }

    fn event(&self, event: &Event<'_>) {
        let mut fields = Vec::new();
        event.record(&mut |field: &Field, value: &dyn Debug| {
            fields.push(format!("{field}={value:?}"));
        });
        LINES.lock().unwrap().push(fields.join(" "));
    }

    fn new_span(&self, _: &span::Attributes<'_>) -> span::Id {
        span::Id::from_u64(1)
    }

    fn record(&self, _: &span::Id, _: &span::Record<'_>) {}
    fn record_follows_from(&self, _: &span::Id, _: &span::Id) {}
    fn enter(&self, _: &span::Id) {}
    fn exit(&self, _: &span::Id) {}
}

#[test]
fn a_server_logs_each_request_and_stops_when_its_caller_says_so() {
    tracing::subscriber::set_global_default(RequestLog).unwrap();
    let folder = tempfile::tempdir().unwrap();
    Catalogue::create(folder.path()).unwrap();
    let site = Site::new("https://repo.example/papers/").unwrap();
    let server = Server::new(folder.path(), site, QueryLimits::default()).unwrap();
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = listener.local_addr().unwrap();
    let (stop, stopped) = mpsc::channel();
    let running =
        std::thread::spawn(|| server.run_until(listener, move || stopped.recv().unwrap()));

    let mut client = TcpStream::connect(address).unwrap();
    client
        .write_all(b"GET /papers/data?a=b HTTP/1.1\r\nHost: a\r\nConnection: close\r\n\r\n")
        .unwrap();
    let mut response = String::new();
    client.read_to_string(&mut response).unwrap();
    assert!(response.starts_with("HTTP/1.1 200 "), "{response}");

    stop.send(()).unwrap();
    running.join().unwrap().unwrap();
    let lines = LINES.lock().unwrap();
    assert_eq!(lines.len(), 1);
    assert!(
        lines[0].starts_with(r#"method=GET path="/papers/data" status=200 time="#),
        "{lines:?}"
    );
}
