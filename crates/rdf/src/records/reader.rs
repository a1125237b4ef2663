//! Reading a document of any size.
//!
//! The last line may still add to the first record, or show it to be damaged. So the text and its
//! quads go to temporary files as they come, and the records are fetched from there at the end.

use std::io;
use std::ops::Range;
use std::sync::Arc;

use offprint_model::{Finding, Source};

use super::RecordQuads;
use super::partition::Partition;
use super::quad::PackedQuad;
use super::store::QuadStore;
use super::text::SpooledText;
use crate::parse::{Nodes, Outline, PartParser};
use crate::{ParseError, Parser, RdfSyntax, Resolver};

/// How many bytes of JSON-LD nodes are parsed together, which spares reading the context for each.
const NODES_AT_ONCE: usize = 128 << 10;

/// Why a document cannot be read to its end.
#[derive(Debug, thiserror::Error)]
pub enum ReadError {
    /// More text than is allowed would have to be in memory at once.
    #[error("too much of it would have to be held in memory")]
    TooLarge,
    /// A temporary file cannot be written or read.
    #[error("a temporary file failed: {0}")]
    Spool(#[from] io::Error),
}

/// What a document holds.
#[derive(Debug)]
pub enum Item {
    /// A fault that belongs to no record.
    Finding(Finding),
    /// The text that a record stands in, and its quads.
    Record(Source, RecordQuads),
}

enum Parsing {
    /// The Turtle family is parsed as it comes.
    InParts(Box<PartParser>),
    JsonLd(Outline),
    /// RDF/XML is parsed from one string.
    Whole,
}

/// Takes a document bit by bit, and gives what [`read_records`](super::read_records) would.
pub struct RecordReader {
    parser: Parser,
    parsing: Parsing,
    text: SpooledText,
    store: QuadStore,
    most_held: usize,
}

impl RecordReader {
    /// A reader of the document `file` that holds at most `most_held` bytes of it in memory.
    pub fn new(file: Arc<str>, syntax: RdfSyntax, resolver: &Resolver, most_held: usize) -> Self {
        let parser = Parser::new(syntax).with_resolver(resolver, &file);
        Self {
            parsing: match syntax {
                RdfSyntax::JsonLd => Parsing::JsonLd(Outline::default()),
                RdfSyntax::RdfXml => Parsing::Whole,
                _ => Parsing::InParts(Box::new(PartParser::new(parser.clone()))),
            },
            parser,
            text: SpooledText::new(file),
            store: QuadStore::default(),
            most_held,
        }
    }

    /// Takes the next text of the document, which may end anywhere.
    ///
    /// # Errors
    ///
    /// If a temporary file cannot be written, or too much would have to be held.
    pub fn push(&mut self, text: &str) -> Result<(), ReadError> {
        self.text.append(text)?;
        let held = match &mut self.parsing {
            Parsing::InParts(parser) => {
                parser.push(text, &mut self.store);
                parser.held()
            }
            Parsing::JsonLd(outline) => {
                outline.push(text);
                outline.held()
            }
            Parsing::Whole => self.text.len(),
        };
        self.store.ensure_written()?;
        if held > self.most_held {
            return Err(ReadError::TooLarge);
        }
        Ok(())
    }

    /// Ends the document, and gives its findings and then its records.
    ///
    /// # Errors
    ///
    /// If a temporary file fails, or too much would have to be held.
    pub fn finish(mut self) -> Result<impl Iterator<Item = io::Result<Item>>, ReadError> {
        match std::mem::replace(&mut self.parsing, Parsing::Whole) {
            Parsing::InParts(parser) => parser.finish(&mut self.store),
            Parsing::JsonLd(outline) => {
                if !self.parse_nodes(outline)? {
                    self.parse_whole()?;
                }
            }
            Parsing::Whole => self.parse_whole()?,
        }
        self.store.ensure_written()?;
        let mut faults = self.store.faults.take_unattached().into_iter();
        let mut text = self.text;
        let mut partition = Partition::new(self.store);
        Ok(std::iter::from_fn(move || {
            Some(match faults.next() {
                Some(fault) => finding(&mut text, &fault).map(Item::Finding),
                None => partition
                    .next()?
                    .and_then(|quads| record(&mut text, &partition.store, quads)),
            })
        }))
    }

    /// Parses the document as one string.
    fn parse_whole(&mut self) -> Result<(), ReadError> {
        if self.text.len() > self.most_held {
            return Err(ReadError::TooLarge);
        }
        let (source, _) = self.text.source(std::iter::once(0..self.text.len()))?;
        self.store = QuadStore::default();
        // The store keeps every error, so none comes back.
        _ = self.parser.feed(source.text(), &mut self.store);
        Ok(())
    }

    /// Parses JSON-LD a few nodes at a time. Returns false if it is no plain list of nodes, or
    /// has a fault that only the whole document can place.
    fn parse_nodes(&mut self, outline: Outline) -> io::Result<bool> {
        let Some((list, nodes)) = outline.finish() else {
            return Ok(false);
        };
        let head = self.text.read(0..list.start)?;
        let tail = self.text.read(list.end..self.text.len())?;
        let Some(parser) = Nodes::between(&self.parser, &head, &tail) else {
            return Ok(false);
        };
        for batch in batches(&nodes) {
            let text = self.text.read(extent(batch))?;
            if !parser.parse(&text, batch, &mut self.store) {
                return Ok(false);
            }
            self.store.ensure_written()?;
        }
        Ok(true)
    }
}

fn batches(mut nodes: &[Range<usize>]) -> impl Iterator<Item = &[Range<usize>]> {
    std::iter::from_fn(move || {
        let end = nodes.first()?.start + NODES_AT_ONCE;
        nodes.split_off(..nodes.partition_point(|node| node.start < end))
    })
}

fn extent(batch: &[Range<usize>]) -> Range<usize> {
    batch[0].start..batch[batch.len() - 1].end
}

fn finding(text: &mut SpooledText, error: &ParseError) -> io::Result<Finding> {
    text.place(error.unplaced_finding(), error.range.clone())
}

fn record(
    text: &mut SpooledText,
    store: &QuadStore,
    mut quads: Vec<PackedQuad>,
) -> io::Result<Item> {
    let slips = store.faults.slips(&quads).into_iter();
    let slips = slips.map(|slip| finding(text, slip));
    let slips = slips.collect::<io::Result<_>>()?;
    let (source, offsets) = text.source(quads.iter().flat_map(|quad| quad.place.ranges()))?;
    for quad in &mut quads {
        quad.place.move_by(|range| offsets.moved(range));
    }
    Ok(Item::Record(source, RecordQuads { quads, slips }))
}
