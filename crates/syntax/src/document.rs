//! One file, in any syntax.

use std::io::{Cursor, Read};
use std::sync::Arc;

use offprint_model::{Entry, Finding, Location, Source};

use crate::format::{self, Format};
use crate::piece::{self, Piece, Split};
use crate::window::Window;
use crate::{dctext, graph, json, rules, table, xml};

/// A file that is open for reading.
///
/// Only its start is read until its [`pieces`](Document::pieces) are asked for.
pub struct Document<'a> {
    window: Window<'a>,
    format: Option<Format>,
    /// The bytes of a workbook, which is no text.
    workbook: Option<Box<dyn Read + 'a>>,
    keeps_graph: bool,
}

impl<'a> Document<'a> {
    /// Opens a file, and detects its encoding and, unless it is given, its format.
    /// Findings call it `name`, whose extension decides where the content leaves a doubt.
    pub fn open(name: &str, mut reader: impl Read + 'a, format: Option<Format>) -> Self {
        let mut magic = Vec::new();
        let failure = reader.by_ref().take(4).read_to_end(&mut magic).err();
        let is_workbook = format.map_or(magic == b"PK\x03\x04", |format| format == Format::Xlsx);
        let reader = Box::new(Cursor::new(magic).chain(reader));
        let name: Arc<str> = name.into();
        if is_workbook {
            let window = Window::new(name, Box::new(std::io::empty()));
            return Self {
                window,
                format: Some(Format::Xlsx),
                workbook: Some(reader),
                keeps_graph: false,
            };
        }
        let mut window = Window::new(name, reader);
        if let Some(error) = failure.filter(|_| window.findings.is_empty()) {
            window
                .findings
                .push(crate::unreadable(window.file(), &error));
        }
        let format = format.or_else(|| format::detect(window.file(), window.text()));
        Self {
            window,
            format,
            workbook: None,
            keeps_graph: false,
        }
    }

    /// Its format, if it has one that is known.
    pub fn format(&self) -> Option<Format> {
        self.format
    }

    /// Whether RDF comes as [`Entry::Graph`], in place of the records in it.
    #[must_use]
    pub fn keeping_graph(self, keeps_graph: bool) -> Self {
        Self {
            keeps_graph,
            ..self
        }
    }

    /// Refuses RDF of more than this many bytes, since that is held in memory whole.
    #[must_use]
    pub fn holding_at_most(mut self, bytes: usize) -> Self {
        self.window.most_held = bytes;
        self
    }

    /// All its text, decoded.
    pub fn into_text(mut self) -> Source {
        self.window.most_held = usize::MAX;
        self.window.take_rest()
    }

    /// Cuts it into pieces. RDF has no borders between records, so it is read whole first.
    pub fn pieces(self) -> impl Iterator<Item = Piece> + 'a {
        let Self {
            mut window,
            format,
            workbook,
            keeps_graph,
        } = self;
        let mut pieces = Vec::new();
        let mut splitter: Option<Box<dyn Split>> = match (format, workbook) {
            (_, Some(workbook)) => {
                pieces = table::workbook_pieces(window.file(), workbook);
                None
            }
            (Some(Format::Xml), _) => Some(Box::<xml::Splitter>::default()),
            (Some(Format::DcText), _) => Some(Box::<dctext::Splitter>::default()),
            (Some(Format::Json), _) => Some(Box::<json::Splitter>::default()),
            (Some(Format::Csv), _) => Some(Box::<table::Splitter>::default()),
            (Some(Format::Rdf(syntax)), _) if keeps_graph => {
                Some(Box::new(graph::Splitter(syntax)))
            }
            (Some(Format::Rdf(syntax)), _) => {
                let records = offprint_rdf::read_records(Arc::new(window.take_rest()), syntax);
                Some(Box::new(Entries(records)))
            }
            _ => {
                let failure = window.findings.pop();
                pieces.push(failure.unwrap_or_else(|| refusal(&window)).into());
                None
            }
        };
        pieces.reverse();
        std::iter::from_fn(move || {
            while pieces.is_empty() {
                if !piece::advance(splitter.as_deref_mut()?, &mut window, &mut pieces) {
                    splitter = None;
                }
                pieces.reverse();
            }
            pieces.pop()
        })
    }
}

/// Entries that are read already.
struct Entries<I>(I);

impl<I: Iterator<Item = Entry>> Split for Entries<I> {
    fn split(&mut self, _: &mut Window<'_>, pieces: &mut Vec<Piece>) -> bool {
        pieces.extend(self.0.next().map(Piece::from));
        !pieces.is_empty()
    }
}

fn refusal(window: &Window<'_>) -> Finding {
    let text = window.text();
    let (message, help) = match format::foreign(text) {
        Some((what, help)) => (
            format!("this is {what}, which Offprint does not read"),
            help,
        ),
        None if text.trim().is_empty() && window.is_at_end() => (
            "the file is empty".to_owned(),
            "look whether the export or the download worked",
        ),
        None => (
            "the format of this file is not recognised".to_owned(),
            "Offprint reads Dublin Core as XML, DC-Text, CSV, xlsx, JSON and RDF; --from names the format",
        ),
    };
    let finding = rules::UNSUPPORTED_FORMAT.finding(message).with_help(help);
    finding.at(Location::at(Arc::clone(window.file()), 1, 1))
}

/// Reads a file that is in memory, in any syntax. Findings call it `name`.
pub fn read(name: &str, bytes: &[u8]) -> Vec<Entry> {
    Document::open(name, bytes, None)
        .pieces()
        .flat_map(Piece::read)
        .collect()
}

/// The text of a file in whatever encoding it was saved, and a warning if that was in doubt.
pub fn decode(name: &str, bytes: &[u8]) -> (Source, Option<Finding>) {
    let mut window = Window::new(name.into(), Box::new(bytes));
    (window.take_rest(), window.findings.pop())
}
