//! One file, in any syntax.

use std::io::{Cursor, Read};
use std::sync::Arc;

use offprint_model::{Entry, Finding, Location, Source, catch_panic};
use offprint_rdf::Resolver;

use crate::definition::Reader;
use crate::piece::{self, Piece, Split};
use crate::syntaxes::xml_splitter;
use crate::window::Window;
use crate::{Format, format, graph, rdf, rules, unsupported};

/// A file that is open for reading.
///
/// Only its start is read until its [`pieces`](Document::pieces) are asked for.
pub struct Document<'a> {
    window: Window<'a>,
    format: Option<Format>,
    /// The bytes of a file that is no text, such as a workbook.
    binary: Option<Box<dyn Read + 'a>>,
    keeps_graph: bool,
    resolver: Resolver,
}

impl<'a> Document<'a> {
    /// Opens a file, and detects its encoding and, unless it is given, its format.
    /// Findings call it `name`, whose extension decides where the content leaves a doubt.
    pub fn open(name: &str, mut reader: impl Read + 'a, format: Option<Format>) -> Self {
        let mut magic = Vec::new();
        let failure = reader.by_ref().take(4).read_to_end(&mut magic).err();
        let format = format.or_else(|| format::detect_binary(&magic));
        let reader = Box::new(Cursor::new(magic).chain(reader));
        let name: Arc<str> = name.into();
        if format.is_some_and(Format::is_binary) {
            let window = Window::new(name, Box::new(std::io::empty()));
            return Self {
                window,
                format,
                binary: Some(reader),
                keeps_graph: false,
                resolver: Resolver::new(),
            };
        }
        let mut window = Window::new(name, reader);
        if let Some(error) = failure.filter(|_| window.findings.is_empty()) {
            window
                .findings
                .push(crate::rules::unreadable(window.file(), &error));
        }
        let format = format.or_else(|| format::detect(window.file(), window.text()));
        Self {
            window,
            format,
            binary: None,
            keeps_graph: false,
            resolver: Resolver::new(),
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

    /// Finds the contexts that JSON-LD names by URL. Without it, no other file is read.
    #[must_use]
    pub fn with_resolver(self, resolver: Resolver) -> Self {
        Self { resolver, ..self }
    }

    /// Refuses RDF of which more than this many bytes would have to be in memory at once.
    #[must_use]
    pub fn holding_at_most(mut self, bytes: usize) -> Self {
        self.window.most_held = bytes;
        self
    }

    /// All its text, decoded. That of a workbook is a line for each row.
    pub fn into_text(mut self) -> Source {
        if let Some(Reader::Binary {
            text: Some(text), ..
        }) = self.format.and_then(Format::reader)
            && let Some(mut reader) = self.binary.take()
        {
            let mut bytes = Vec::new();
            let text = reader.read_to_end(&mut bytes).map(|_| text(&bytes));
            return Source::new(Arc::clone(self.window.file()), text.unwrap_or_default());
        }
        self.window.most_held = usize::MAX;
        self.window.take_rest()
    }

    /// Cuts it into pieces. RDF has no borders between records, so it is read to its end first.
    pub fn pieces(mut self) -> impl Iterator<Item = Piece> + 'a {
        let mut pieces = Vec::new();
        let mut splitter = catch_panic(|| self.start(&mut pieces)).unwrap_or_else(|panic| {
            let file = Location::file(Arc::clone(self.window.file()));
            pieces.push(panic.finding("reading this file").at(file).into());
            None
        });
        let mut window = self.window;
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

    /// The format of a file that is a graph without triples: it is blank, and its name says RDF.
    fn empty_graph(&self) -> Option<Format> {
        let is_blank = self.window.is_at_end() && self.window.text().trim().is_empty();
        let syntax = format::turtle_family(Format::of_name(self.window.file()))?;
        (self.keeps_graph && is_blank).then_some(Format::Rdf(syntax))
    }

    /// The splitter of its format, or none if `pieces` is given all that the file holds.
    fn start(&mut self, pieces: &mut Vec<Piece>) -> Option<Box<dyn Split>> {
        if let Some(Format::Rdf(syntax)) = self.format.or_else(|| self.empty_graph()) {
            return if self.keeps_graph {
                Some(Box::new(graph::Splitter(syntax)))
            } else {
                Some(rdf::splitter(&mut self.window, syntax, &self.resolver))
            };
        }
        match self.format.and_then(Format::reader) {
            Some(Reader::Xml(_) | Reader::FlatXml) => Some(Box::new(xml_splitter())),
            Some(Reader::Text { splitter, .. }) => Some(splitter()),
            Some(Reader::Binary { pieces: read, .. }) => {
                *pieces = read(self.window.file(), self.binary.as_mut()?);
                None
            }
            None => {
                let failure = self.window.findings.pop();
                pieces.push(failure.unwrap_or_else(|| refusal(&self.window)).into());
                None
            }
        }
    }
}

fn refusal(window: &Window<'_>) -> Finding {
    let text = window.text();
    let (message, help) = match unsupported::identify(text) {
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
            "Offprint reads Dublin Core as XML, DC-Text, CSV, workbooks, JSON and RDF; --from names the format",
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
