//! A stretch of a file that can be read on its own.

use std::fmt::Debug;
use std::sync::Arc;

use offprint_model::{DescriptionSet, Entry, Finding, Location, Record, Source, Span, catch_panic};

use crate::faults::{Collector, Faults, Reading};
use crate::rewrite::Rewrite;
use crate::window::Window;

/// A stretch of a file, usually one record, with all that is needed to read it on another thread.
#[derive(Debug)]
pub struct Piece {
    pub(crate) source: Arc<Source>,
    pub(crate) content: Content,
}

#[derive(Debug)]
pub(crate) enum Content {
    Unread(Box<dyn Grammar>),
    /// The splitter has read it already.
    Ready(Reading),
}

/// The reader and the patcher of a piece, with what they need to know of the text before it.
pub(crate) trait Grammar: Debug + Send + Sync {
    /// Reads what the text itself says.
    fn read(&self, source: &Arc<Source>) -> Reading;

    /// As [`Grammar::read`], with what a wrapper adds to a record. That cannot be written back.
    fn read_with_wrapper(&self, source: &Arc<Source>) -> Reading {
        self.read(source)
    }

    /// The edits that turn a record in `text` into the fixed set, if the syntax can be edited.
    fn patch(&self, _text: &str, _record: &Record, _fixed: &DescriptionSet) -> Option<Rewrite> {
        None
    }
}

impl Piece {
    pub(crate) fn new(source: Source, grammar: impl Grammar + 'static) -> Self {
        Self {
            source: Arc::new(source),
            content: Content::Unread(Box::new(grammar)),
        }
    }

    pub(crate) fn ready(source: Arc<Source>, reading: Reading) -> Self {
        Self {
            source,
            content: Content::Ready(reading),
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

    /// Reads it. If the reader panics, the one entry is the finding `record/internal-error`.
    pub fn read(self) -> Vec<Entry> {
        let reading = match self.content {
            Content::Ready(reading) => reading,
            Content::Unread(grammar) => {
                read_guarded(&self.source, || grammar.read_with_wrapper(&self.source))
            }
        };
        reading.entries
    }
}

/// Runs a reader of `source`, and turns its panic into a finding at the start of that.
pub(crate) fn read_guarded(source: &Source, read: impl FnOnce() -> Reading) -> Reading {
    catch_panic(read).unwrap_or_else(|panic| {
        let finding = panic
            .finding("reading this record")
            .at(source.locate(Span::NONE));
        Reading {
            entries: vec![Entry::Finding(finding)],
            fixes: Vec::new(),
        }
    })
}

impl From<Entry> for Piece {
    fn from(entry: Entry) -> Self {
        let reading = Reading {
            entries: vec![entry],
            fixes: Vec::new(),
        };
        Self::ready(Arc::new(Source::new("", "")), reading)
    }
}

impl From<Finding> for Piece {
    fn from(finding: Finding) -> Self {
        Entry::Finding(finding).into()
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
    let goes_on = catch_panic(|| splitter.split(window, &mut step)).unwrap_or_else(|panic| {
        let finding = panic.finding("reading this file, whose remaining records are not read");
        step.push(finding.at(Location::file(Arc::clone(window.file()))).into());
        false
    });
    pieces.append(&mut step);
    pieces.extend(window.findings.drain(..).map(Piece::from));
    goes_on
}

#[cfg(test)]
mod tests {
    use super::*;

    #[derive(Debug)]
    struct Buggy;

    impl Grammar for Buggy {
        fn read(&self, _: &Arc<Source>) -> Reading {
            panic!("out of range")
        }
    }

    #[test]
    fn a_panic_in_a_reader_is_a_finding_at_the_piece() {
        let piece = Piece::new(Source::new("r.xml", "<a/>").starting_at(7, 3, 90), Buggy);
        let [Entry::Finding(finding)] = &piece.read()[..] else {
            panic!("one finding")
        };
        assert_eq!(finding.rule, "record/internal-error");
        assert!(finding.message.ends_with("out of range"));
        assert_eq!(finding.location.as_ref().unwrap().to_string(), "r.xml:7:3");
    }
}
