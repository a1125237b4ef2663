//! The text that a record was read from, and places in it.

use std::fmt;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use serde::{Deserialize, Serialize};

use crate::{Span, TablePlace, TableRow};

/// The distance between remembered positions, which bounds the work of finding one.
const CHECKPOINT: usize = 512;
/// How many characters an excerpt keeps on each side of a place, and of the place itself.
const CONTEXT: usize = 120;

/// A decoded stretch of a file that holds one record or several.
///
/// Line ends stand as they do in the file: LF, CRLF and CR each end a line.
#[derive(Clone, Debug)]
pub struct Source {
    file: Arc<str>,
    text: String,
    start: Position,
    offset: u64,
    /// Where the cells start, in a row of a spreadsheet.
    cells: Vec<usize>,
    /// Where the text goes on from another place of the file, and that place.
    joints: Vec<(usize, Position)>,
    row: Option<TableRow>,
    has_guessed_encoding: bool,
    checkpoints: OnceLock<Vec<Position>>,
}

#[derive(Clone, Copy, Debug)]
struct Position {
    line: u64,
    column: u64,
}

impl Source {
    /// The text of a file, from its start.
    pub fn new(file: impl Into<Arc<str>>, text: impl Into<String>) -> Self {
        Self {
            file: file.into(),
            text: text.into(),
            start: Position { line: 1, column: 1 },
            offset: 0,
            cells: Vec::new(),
            joints: Vec::new(),
            row: None,
            has_guessed_encoding: false,
            checkpoints: OnceLock::new(),
        }
    }

    /// Says that the text starts at this line and column, `offset` bytes into the decoded file.
    #[must_use]
    pub fn starting_at(mut self, line: u64, column: u64, offset: u64) -> Self {
        self.start = Position { line, column };
        self.offset = offset;
        self.checkpoints = OnceLock::new();
        self
    }

    /// Adds a stretch that starts at this line and column, for a record that is scattered.
    #[must_use]
    pub fn followed_by(mut self, text: &str, line: u64, column: u64) -> Self {
        let position = Position { line, column };
        if self.text.is_empty() {
            self.start = position;
        } else {
            self.joints.push((self.text.len(), position));
        }
        self.text.push_str(text);
        self.checkpoints = OnceLock::new();
        self
    }

    /// Says that the text is a row of a spreadsheet whose cells start at these offsets. Its columns
    /// are then those of the spreadsheet.
    #[must_use]
    pub fn with_cells(self, cells: Vec<usize>) -> Self {
        Self { cells, ..self }
    }

    /// Says that the text is this row of a table.
    #[doc(hidden)]
    #[must_use]
    pub fn with_row(self, row: TableRow) -> Self {
        Self {
            row: Some(row),
            ..self
        }
    }

    /// The row of a table that the text is.
    #[doc(hidden)]
    pub fn row(&self) -> Option<&TableRow> {
        self.row.as_ref()
    }

    /// Says whether the file is not in the encoding that it should have, and was read in another.
    #[doc(hidden)]
    #[must_use]
    pub fn with_guessed_encoding(self, has_guessed_encoding: bool) -> Self {
        Self {
            has_guessed_encoding,
            ..self
        }
    }

    /// Whether the characters outside ASCII may not be those that were meant.
    #[doc(hidden)]
    pub fn has_guessed_encoding(&self) -> bool {
        self.has_guessed_encoding
    }

    /// The name of the file, as the user gave it.
    pub fn file(&self) -> &Arc<str> {
        &self.file
    }

    /// The text.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The line of the file that the text starts on.
    pub fn first_line(&self) -> u64 {
        self.start.line
    }

    /// How many bytes of the decoded file come before the text.
    pub fn offset(&self) -> u64 {
        self.offset
    }

    /// The place of a span, with the line that it starts on. [`Span::NONE`] gives the start.
    pub fn locate(&self, span: Span) -> Location {
        let range = span.range().unwrap_or(0..0);
        let start = self.text.floor_char_boundary(range.start);
        let end = self.text.floor_char_boundary(range.end);
        let checkpoints = self.checkpoints.get_or_init(|| self.checkpoints());
        let index = start / CHECKPOINT;
        let Position { line, column } = self.advance(checkpoints[index], index * CHECKPOINT..start);
        let cell = self.cells.partition_point(|cell| *cell <= start);
        let file = Arc::clone(&self.file);
        let mut location = if self.cells.is_empty() {
            Location::at(file, line, column)
        } else {
            Location::at(file, self.start.line, cell.max(1) as u64)
        };
        let in_table = |row: &TableRow| Box::new(TablePlace::new(row.number, row.heading(span)));
        location.table = self.row.as_ref().map(in_table);
        location.excerpt = self.excerpt(start..end);
        location
    }

    fn checkpoints(&self) -> Vec<Position> {
        let mut positions = vec![self.start];
        for index in 0..self.text.len() / CHECKPOINT {
            let block = index * CHECKPOINT..(index + 1) * CHECKPOINT;
            positions.push(self.advance(positions[index], block));
        }
        positions
    }

    fn advance(&self, mut position: Position, mut range: Range<usize>) -> Position {
        let passed = self.joints.partition_point(|(at, _)| *at <= range.end);
        if let Some(&(at, start)) = self.joints[..passed].last()
            && at > range.start
        {
            position = start;
            range.start = at;
        }
        let bytes = self.text.as_bytes();
        let mut line_start = range.start;
        for found in memchr::memchr2_iter(b'\n', b'\r', &bytes[range.clone()]) {
            let at = range.start + found;
            if bytes[at] == b'\n' || bytes.get(at + 1) != Some(&b'\n') {
                position = Position {
                    line: position.line + 1,
                    column: 1,
                };
                line_start = at + 1;
            }
        }
        let starts_a_character = |byte: &&u8| **byte & 0xc0 != 0x80;
        let characters = bytes[line_start..range.end]
            .iter()
            .filter(starts_a_character)
            .count();
        position.column += characters as u64;
        position
    }

    fn excerpt(&self, range: Range<usize>) -> Option<Excerpt> {
        let in_line = |c: &char| !matches!(c, '\n' | '\r');
        let forward = |text: &str| -> usize {
            text.chars()
                .take_while(in_line)
                .take(CONTEXT)
                .map(char::len_utf8)
                .sum()
        };
        let before = self.text[..range.start]
            .chars()
            .rev()
            .take_while(in_line)
            .take(CONTEXT);
        let from = range.start - before.map(char::len_utf8).sum::<usize>();
        let end = range.start + forward(&self.text[range.clone()]);
        let to = end + forward(&self.text[end..]);
        let highlight = range.start - from..end - from;
        (from < to).then(|| Excerpt::new(&self.text[from..to], highlight))
    }
}

/// A place in a file. Lines and columns count from 1, columns in characters.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Location {
    /// The name of the file. A member of an archive is `archive.zip!member`.
    pub file: Arc<str>,
    /// The line, or the row of a spreadsheet.
    pub line: Option<u64>,
    /// The column.
    pub column: Option<u64>,
    /// What stands there.
    pub excerpt: Option<Excerpt>,
    /// The row and the heading, in a table.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub table: Option<Box<TablePlace>>,
}

impl Location {
    /// A file as a whole.
    pub fn file(file: impl Into<Arc<str>>) -> Self {
        Self {
            file: file.into(),
            line: None,
            column: None,
            excerpt: None,
            table: None,
        }
    }

    /// A line and column of a file.
    pub fn at(file: impl Into<Arc<str>>, line: u64, column: u64) -> Self {
        Self {
            line: Some(line),
            column: Some(column),
            ..Self::file(file)
        }
    }

    /// The place for a person: in a table, `export.csv:3:14 (row 3, column dc.title)`.
    pub fn in_words(&self) -> String {
        match &self.table {
            Some(place) => format!("{self} ({place})"),
            None => self.to_string(),
        }
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.file)?;
        [self.line, self.column]
            .iter()
            .flatten()
            .try_for_each(|number| write!(f, ":{number}"))
    }
}

/// One line of source, or a part of a long one, with a stretch of it marked.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Excerpt {
    /// The text, without a line end.
    pub text: String,
    /// The bytes of `text` that the finding is about.
    pub highlight: Range<usize>,
}

impl Excerpt {
    /// A line with a stretch of it marked.
    pub fn new(text: impl Into<String>, highlight: Range<usize>) -> Self {
        Self {
            text: text.into(),
            highlight,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn find(source: &Source, word: &str) -> Location {
        let start = source.text().find(word).unwrap();
        source.locate(Span::new(start..start + word.len()))
    }

    #[test]
    fn every_kind_of_line_end_counts_once() {
        for end in ["\n", "\r\n", "\r"] {
            let text = format!("{}äö here.{end}", format!("é{end}").repeat(999));
            let location = find(&Source::new("f", text), "here");
            assert_eq!(location.to_string(), "f:1000:4");
            assert_eq!(location.excerpt, Some(Excerpt::new("äö here.", 5..9)));
        }
    }

    #[test]
    fn a_stretch_of_a_file_counts_from_where_it_starts() {
        let source = Source::new("f", "one\ntwo").starting_at(40, 7, 900);
        assert_eq!(find(&source, "ne").to_string(), "f:40:8");
        assert_eq!(find(&source, "wo").to_string(), "f:41:2");
    }

    #[test]
    fn a_long_line_is_cut_around_the_place() {
        let source = Source::new("f", format!("{0}here{0}", "é".repeat(5000)));
        let location = find(&source, "here");
        assert_eq!(location.column, Some(5001));
        let excerpt = location.excerpt.unwrap();
        assert_eq!(&excerpt.text[excerpt.highlight.clone()], "here");
        assert_eq!(excerpt.text.chars().count(), 2 * CONTEXT + 4);
    }
}
