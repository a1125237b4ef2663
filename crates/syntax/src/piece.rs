//! A stretch of a file that can be read on its own.

use std::sync::Arc;

use offprint_model::{Entry, Finding, Source, Text};

use crate::faults::{Collector, Faults, Reading};
use crate::window::Window;
use crate::{dctext, json, table, xml};

/// A stretch of a file, usually one record, with all that is needed to read it on another thread.
#[derive(Debug)]
pub struct Piece {
    pub(crate) source: Arc<Source>,
    pub(crate) grammar: Grammar,
}

/// How a piece is read.
#[derive(Clone, Debug)]
pub(crate) enum Grammar {
    Xml {
        scope: Arc<xml::Scope>,
        is_last: bool,
    },
    DcText(Arc<dctext::Prefixes>),
    Json,
    Row {
        columns: Arc<table::Columns>,
        cells: Vec<Text>,
        width: Option<usize>,
    },
    /// The splitter has read it already.
    Ready(Reading),
}

impl Piece {
    pub(crate) fn new(source: Source, grammar: Grammar) -> Self {
        Self {
            source: Arc::new(source),
            grammar,
        }
    }

    pub(crate) fn ready(source: Arc<Source>, reading: Reading) -> Self {
        Self {
            source,
            grammar: Grammar::Ready(reading),
        }
    }

    /// A stretch that holds faults and no record.
    pub(crate) fn faults(source: Source, faults: Faults) -> Self {
        let source = Arc::new(source);
        let reading = Collector {
            faults,
            ..Collector::new(&source)
        }
        .finish();
        Self::ready(source, reading)
    }

    /// The length of its text in bytes, as a measure of the work to read it.
    pub fn size(&self) -> usize {
        self.source.text().len()
    }

    /// Reads it.
    pub fn read(self) -> Vec<Entry> {
        match self.grammar {
            Grammar::Ready(reading) => reading.entries,
            Grammar::Xml { scope, is_last } => {
                xml::read_with_rights(&self.source, &scope, is_last).entries
            }
            grammar => grammar.read(&self.source).entries,
        }
    }
}

impl From<Entry> for Piece {
    fn from(entry: Entry) -> Self {
        let reading = Reading {
            entries: vec![entry],
            repairs: Vec::new(),
        };
        Self::new(Source::new("", ""), Grammar::Ready(reading))
    }
}

impl From<Finding> for Piece {
    fn from(finding: Finding) -> Self {
        Entry::Finding(finding).into()
    }
}

impl Grammar {
    pub(crate) fn read(&self, source: &Arc<Source>) -> Reading {
        match self {
            Self::Xml { scope, is_last } => xml::read(source, scope, *is_last),
            Self::DcText(prefixes) => dctext::read(source, prefixes),
            Self::Json => json::read(source),
            Self::Row {
                columns,
                cells,
                width,
            } => columns.read(source, cells, *width),
            Self::Ready(reading) => reading.clone(),
        }
    }
}

/// Cuts the text of one syntax into pieces.
pub(crate) trait Split {
    /// Moves the window on, and puts what it passes into `pieces`, which is empty.
    /// Returns false at the end of the file.
    fn split(&mut self, window: &mut Window<'_>, pieces: &mut Vec<Piece>) -> bool;
}

/// Takes one step through a file, and adds its pieces and what the window has found.
pub(crate) fn advance(
    splitter: &mut dyn Split,
    window: &mut Window<'_>,
    pieces: &mut Vec<Piece>,
) -> bool {
    let mut step = Vec::new();
    let goes_on = splitter.split(window, &mut step);
    pieces.append(&mut step);
    pieces.extend(window.findings.drain(..).map(Piece::from));
    goes_on
}
