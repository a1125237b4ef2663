//! A file of any number of references.

use std::io::{self, Write};

use super::CitationFormat;
use super::key::UsedKeys;

/// The text of one reference. Its key is settled when it is written, since no other may have it.
#[derive(Clone, Debug)]
pub struct Entry {
    pub(super) before_key: String,
    pub(super) key: String,
    pub(super) after_key: String,
}

/// Writes references one after another, each with a key of its own.
#[derive(Debug)]
pub struct Stream<W> {
    out: W,
    frame: Frame,
    keys: UsedKeys,
}

/// What stands around and between the entries.
#[derive(Debug)]
struct Frame {
    start: &'static str,
    separator: &'static str,
    end: &'static str,
    /// The file without any entry.
    empty: &'static str,
}

impl Frame {
    fn of(format: CitationFormat) -> Self {
        let (start, separator, end, empty) = match format {
            CitationFormat::BibTex => ("", "\n", "", ""),
            CitationFormat::Ris => ("", "\r\n", "", ""),
            CitationFormat::CslJson => ("[\n", ",\n", "\n]\n", "[]\n"),
        };
        Self {
            start,
            separator,
            end,
            empty,
        }
    }
}

impl<W: Write> Stream<W> {
    /// Starts a file.
    pub fn new(format: CitationFormat, out: W) -> Self {
        Self {
            out,
            frame: Frame::of(format),
            keys: UsedKeys::default(),
        }
    }

    /// Adds an entry.
    ///
    /// # Errors
    ///
    /// If the output cannot be written.
    pub fn write(&mut self, entry: &Entry) -> io::Result<()> {
        let lead = if self.keys.is_empty() {
            self.frame.start
        } else {
            self.frame.separator
        };
        let key = self.keys.claim(&entry.key);
        let (before, after) = (&entry.before_key, &entry.after_key);
        write!(self.out, "{lead}{before}{key}{after}")
    }

    /// Ends the file.
    ///
    /// # Errors
    ///
    /// If the output cannot be written.
    pub fn finish(mut self) -> io::Result<()> {
        let end = if self.keys.is_empty() {
            self.frame.empty
        } else {
            self.frame.end
        };
        self.out.write_all(end.as_bytes())?;
        self.out.flush()
    }
}

/// A file with one entry.
pub(super) fn document(format: CitationFormat, entry: &Entry) -> String {
    let Frame { start, end, .. } = Frame::of(format);
    [start, &entry.before_key, &entry.key, &entry.after_key, end].concat()
}
