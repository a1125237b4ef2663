//! OAI-PMH responses.

use std::sync::Arc;

use offprint_model::{Entry, Header, Severity, Source};

use super::namespaces::Name;
use super::node::Node;
use super::split::Splitter;
use super::tree::Scope;
use crate::faults::{Collector, Fault};
use crate::piece::{self, Piece};
use crate::rules;
use crate::white_space::LineBreak;
use crate::window::Window;

/// What a harvester needs of an OAI-PMH response.
///
/// ```
/// use offprint_syntax::oai::Response;
///
/// let xml = r#"<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/">
///   <error code="badResumptionToken">Expired</error></OAI-PMH>"#;
/// let response = Response::read("page 2", xml.as_bytes());
/// assert_eq!(response.errors, [("badResumptionToken".into(), "Expired".into())]);
/// ```
#[derive(Debug)]
#[non_exhaustive]
pub struct Response {
    /// The records, deletions and findings. Each protocol error is a finding too.
    pub entries: Vec<Entry>,
    /// The headers of the records that are not deleted, in a response to `ListIdentifiers`.
    pub headers: Vec<Header>,
    /// Whether it is an OAI-PMH response at all, and not a login page, say.
    pub is_oai: bool,
    /// Whether it was read to its closing tag. If not, it may have lost its resumption token.
    pub is_complete: bool,
    /// When the repository answered, as written.
    pub response_date: Option<String>,
    /// The token for the next page. `None` on the last.
    pub resumption_token: Option<String>,
    /// How many records the repository says that the whole list has.
    pub complete_list_size: Option<u64>,
    /// The granularity of datestamps, in a response to `Identify`.
    pub granularity: Option<String>,
    /// Whether deletions are reported, in a response to `Identify`: `no`, `transient` or `persistent`.
    pub deleted_record: Option<String>,
    /// The prefix and the namespace of each format, in a response to `ListMetadataFormats`.
    pub metadata_formats: Vec<(String, String)>,
    /// The code and the message of each protocol error.
    pub errors: Vec<(String, String)>,
}

impl Default for Response {
    fn default() -> Self {
        Self {
            entries: Vec::new(),
            headers: Vec::new(),
            is_oai: false,
            is_complete: true,
            response_date: None,
            resumption_token: None,
            complete_list_size: None,
            granularity: None,
            deleted_record: None,
            metadata_formats: Vec::new(),
            errors: Vec::new(),
        }
    }
}

impl Response {
    pub(crate) fn read_with(mut splitter: Splitter, name: &str, bytes: &[u8]) -> Self {
        let mut window = Window::new(name.into(), Box::new(bytes));
        let mut pieces = Vec::new();
        while piece::advance(&mut splitter, &mut window, &mut pieces) {}
        let entries = pieces.into_iter().flat_map(Piece::read).collect();
        let is_complete = splitter.response.is_complete && splitter.is_finished;
        Self {
            entries,
            is_complete,
            ..splitter.response
        }
    }

    /// Takes in an element for which [`is_protocol`] holds.
    pub(super) fn absorb(&mut self, source: Source, scope: &Scope, is_last: bool) -> Piece {
        let source = Arc::new(source);
        let reading = super::with_root(&source, scope, is_last, |node, out| {
            let text = |node: Node<'_>| node.text(LineBreak::Uri).to_string();
            match node.local() {
                "responseDate" => self.response_date = Some(text(node)),
                "resumptionToken" => {
                    self.resumption_token = Some(text(node)).filter(|token| !token.is_empty());
                    let size = node.attribute("completeListSize");
                    self.complete_list_size = size.and_then(|size| size.parse().ok());
                }
                "error" => {
                    let code = node.attribute("code").unwrap_or_default().to_string();
                    let message = node.text(LineBreak::Prose).to_string();
                    out.faults.push(protocol_error(node, &code, &message));
                    self.errors.push((code, message));
                }
                "header" if is_deleted(node) => out.entries.push(Entry::Deleted(header(node))),
                "header" => {
                    self.headers.push(header(node));
                    without_metadata(node, "the response lists identifiers, not records", out);
                }
                verb => {
                    self.granularity = node.child("granularity").map(text);
                    self.deleted_record = node.child("deletedRecord").map(text);
                    self.metadata_formats
                        .extend(node.children().filter_map(|format| {
                            let namespace = format.child("metadataNamespace").map(text);
                            Some((
                                text(format.child("metadataPrefix")?),
                                namespace.unwrap_or_default(),
                            ))
                        }));
                    without_metadata(node, &format!("a response to {verb} holds no records"), out);
                }
            }
        });
        Piece::ready(source, reading)
    }
}

/// Whether an element of the envelope is a part of the protocol that says something.
pub(super) fn is_protocol(name: Name<'_>, parent: Option<&str>) -> bool {
    name.is_oai()
        && matches!(
            (parent, name.local),
            (
                Some("OAI-PMH"),
                "responseDate" | "error" | "Identify" | "ListSets" | "ListMetadataFormats"
            ) | (Some("ListRecords" | "ListIdentifiers"), "resumptionToken")
                | (Some("ListIdentifiers"), "header")
        )
}

fn without_metadata(node: Node<'_>, message: &str, out: &mut Collector<'_>) {
    let fault = Fault::new(&rules::UNREAD, node.name_range(), message).severity(Severity::Note);
    out.faults
        .push(fault.help("ask the repository for ListRecords or GetRecord"));
}

fn protocol_error(node: Node<'_>, code: &str, message: &str) -> Fault {
    let reason = if message.is_empty() {
        String::new()
    } else {
        format!(": {message}")
    };
    let message = format!("the repository answered with the OAI-PMH error {code}{reason}");
    let fault = Fault::new(&rules::OAI_ERROR, node.range(), message);
    match code {
        "noRecordsMatch" => fault.severity(Severity::Note),
        "badResumptionToken" => fault.help("the token has expired; start the harvest again"),
        "cannotDisseminateFormat" => {
            fault.help("ListMetadataFormats tells which prefixes it offers")
        }
        _ => fault.help("correct the request, which the <request> element repeats"),
    }
}

/// Whether a `<record>` is that of OAI-PMH, and not just any wrapper of that name.
pub(super) fn is_record(node: Node<'_>) -> bool {
    node.child("header").is_some_and(|header| {
        header.child("identifier").is_some() || !node.name().namespace.is_empty()
    })
}

pub(super) fn is_deleted(header: Node<'_>) -> bool {
    header
        .attribute("status")
        .is_some_and(|status| status.eq_ignore_ascii_case("deleted"))
}

pub(super) fn header(node: Node<'_>) -> Header {
    let mut header = Header::default();
    for child in node.children() {
        let text = child.text(LineBreak::Uri).as_str().to_owned();
        match child.local() {
            "identifier" => header.identifier = text,
            "datestamp" => header.datestamp = Some(text),
            "setSpec" if !text.is_empty() => header.sets.push(text),
            _ => {}
        }
    }
    header
}
