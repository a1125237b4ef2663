//! RDF as records.

use std::io;
use std::sync::Arc;

use offprint_model::Source;
use offprint_rdf::{Item, RdfSyntax, ReadError, RecordQuads, RecordReader, Resolver};

use crate::faults::Reading;
use crate::piece::{Grammar, Piece, Split};
use crate::rules;
use crate::window::Window;

/// Reads the window to its end, since any line may add to any record.
pub(crate) fn splitter(
    window: &mut Window<'_>,
    syntax: RdfSyntax,
    resolver: &Resolver,
) -> Box<dyn Split> {
    match read(window, syntax, resolver) {
        Ok(items) => return Box::new(Splitter(items)),
        Err(ReadError::TooLarge) => window.refuse_to_hold(),
        Err(ReadError::Spool(error)) => report(window, error),
    }
    Box::new(Splitter(std::iter::empty()))
}

fn read(
    window: &mut Window<'_>,
    syntax: RdfSyntax,
    resolver: &Resolver,
) -> Result<impl Iterator<Item = io::Result<Item>> + use<>, ReadError> {
    let mut reader = RecordReader::new(
        Arc::clone(window.file()),
        syntax,
        resolver,
        window.most_held,
    );
    loop {
        let block = window.take_block();
        if block.text().is_empty() {
            return reader.finish();
        }
        reader.push(block.text())?;
    }
}

fn report(window: &mut Window<'_>, error: io::Error) {
    let finding = rules::unreadable(window.file(), &ReadError::Spool(error))
        .with_help("large RDF needs room in the folder for temporary files; TMPDIR names another");
    window.findings.push(finding);
}

struct Splitter<I>(I);

impl<I: Iterator<Item = io::Result<Item>>> Split for Splitter<I> {
    fn split(&mut self, window: &mut Window<'_>, pieces: &mut Vec<Piece>) -> bool {
        match self.0.next() {
            Some(Ok(Item::Finding(finding))) => pieces.push(finding.into()),
            Some(Ok(Item::Record(source, quads))) => pieces.push(Piece::new(source, quads)),
            Some(Err(error)) => report(window, error),
            None => {}
        }
        !pieces.is_empty()
    }
}

impl Grammar for RecordQuads {
    fn read(&self, source: &Arc<Source>) -> Reading {
        Reading {
            entries: vec![self.entry(Some(source))],
            fixes: Vec::new(),
        }
    }
}
