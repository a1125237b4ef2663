//! Pieces of files, gathered into batches that are worth a thread's while.

use std::ops::ControlFlow;

use offprint_model::{Entry, Record, Severity, Span, Statement, Text, Value};
use offprint_syntax::Piece;

use crate::OpenResult;
use crate::archive::Origin;

/// A batch ends at this many records or bytes, whichever comes first.
const RECORDS: usize = 200;
const BYTES: usize = 1 << 20;

/// Where a piece comes from.
#[derive(Clone, Copy)]
pub(crate) struct PieceOrigin {
    origin: Origin,
    /// Whether it holds more fields of the record before it.
    is_supplement: bool,
}

impl PieceOrigin {
    /// Adds the entries of a piece to those before it.
    pub(crate) fn gather(self, more: Vec<Entry>, entries: &mut Vec<Entry>) {
        for mut entry in more {
            match (&mut entry, entries.last_mut()) {
                (Entry::Record(more), Some(Entry::Record(item))) if self.is_supplement => {
                    supplement(item, more);
                    continue;
                }
                (Entry::Finding(finding), _)
                    if self.origin == Origin::Found
                        && finding.record.is_none()
                        && finding.rule == "syntax/unsupported-format" =>
                {
                    finding.severity = finding.severity.min(Severity::Warning);
                }
                _ => {}
            }
            entries.push(entry);
        }
    }
}

/// Pieces, and the events that happened between them.
pub(crate) struct Batch<M = ()> {
    pub(crate) parts: Vec<(Piece, PieceOrigin)>,
    /// Each event, after the number of parts before it.
    pub(crate) events: Vec<(usize, M)>,
    bytes: usize,
}

impl<M> Default for Batch<M> {
    fn default() -> Self {
        Self {
            parts: Vec::new(),
            events: Vec::new(),
            bytes: 0,
        }
    }
}

impl Batch {
    pub(crate) fn read(self) -> Vec<Entry> {
        let mut entries = Vec::with_capacity(self.parts.len());
        for (piece, piece_origin) in self.parts {
            piece_origin.gather(piece.read(), &mut entries);
        }
        entries
    }
}

/// Moves the fields of a second file into an item's record. A record has one source, so findings
/// about them point at the start of the item.
fn supplement(item: &mut Record, more: &mut Record) {
    let unplace = |text: &mut Text| *text = text.as_str().into();
    let statements = more
        .set
        .descriptions
        .drain(..)
        .flat_map(|description| description.statements);
    let statements = statements.map(
        |Statement {
             mut property,
             mut value,
             is_private,
             ..
         }| {
            unplace(&mut property);
            for string in value.strings_mut() {
                string.span = Span::NONE;
                string
                    .language
                    .iter_mut()
                    .chain([&mut string.text])
                    .for_each(unplace);
            }
            if let Value::NonLiteral(value) = &mut value {
                value.uri.iter_mut().for_each(unplace);
            }
            let mut statement = Statement::new(property, value);
            statement.is_private = is_private;
            statement
        },
    );
    if let Some(main) = item.set.descriptions.first_mut() {
        main.statements.extend(statements);
    }
    for mut finding in more.findings.drain(..) {
        finding.record = Some(item.id.clone());
        item.findings.push(finding);
    }
}

pub(crate) struct Batcher<'a, M> {
    emit: &'a mut dyn FnMut(Batch<M>) -> ControlFlow<()>,
    batch: Batch<M>,
    /// The folder of the DSpace item that was read last.
    item: Option<String>,
}

impl<'a, M> Batcher<'a, M> {
    pub(crate) fn new(emit: &'a mut dyn FnMut(Batch<M>) -> ControlFlow<()>) -> Self {
        Self {
            emit,
            batch: Batch::default(),
            item: None,
        }
    }

    pub(crate) fn add(
        &mut self,
        name: &str,
        document: OpenResult<'_>,
        origin: Origin,
    ) -> ControlFlow<()> {
        tracing::info!(file = name, "reading");
        // In DSpace's archive format, `metadata_*.xml` holds an item's fields of other schemas.
        let (folder, file) = name.split_at(name.rfind(['/', '\\', '!']).map_or(0, |at| at + 1));
        let is_supplement = file.starts_with("metadata_") && self.item.as_deref() == Some(folder);
        if !is_supplement {
            self.item = (file == "dublin_core.xml").then(|| folder.to_owned());
        }
        let mut push = |piece| {
            self.push(
                piece,
                PieceOrigin {
                    origin,
                    is_supplement,
                },
            )
        };
        match document {
            Ok(document) => document.pieces().try_for_each(push),
            Err(finding) => push((*finding).into()),
        }
    }

    pub(crate) fn add_event(&mut self, event: M) {
        self.batch.events.push((self.batch.parts.len(), event));
    }

    fn push(&mut self, piece: Piece, piece_origin: PieceOrigin) -> ControlFlow<()> {
        let is_full = self.batch.parts.len() >= RECORDS || self.batch.bytes >= BYTES;
        if is_full && (!piece_origin.is_supplement || self.batch.parts.len() >= 2 * RECORDS) {
            (self.emit)(std::mem::take(&mut self.batch))?;
        }
        self.batch.bytes += piece.size();
        self.batch.parts.push((piece, piece_origin));
        ControlFlow::Continue(())
    }

    pub(crate) fn finish(self) {
        if !self.batch.parts.is_empty() || !self.batch.events.is_empty() {
            _ = (self.emit)(self.batch);
        }
    }
}
