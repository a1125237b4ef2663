//! Rows of text with a delimiter between their cells.
//!
//! The `csv` crate tells neither where a cell stands nor that a quote was left open, and a quote
//! left open must cost one row and not the rest of the file.

use std::ops::Range;

use memchr::{memchr, memchr2, memchr3};
use offprint_model::{Span, TablePlace, Text};

use super::columns::known_headings;
use super::{Row, Storage};
use crate::faults::Fault;
use crate::window::Window;

/// How many rows at the start of a file show its delimiter and its header.
pub(super) const SAMPLE: usize = 20;
/// The most cells in a row: as many as a spreadsheet has.
pub(super) const MOST_CELLS: usize = 1 << 14;

pub(super) struct Rows {
    delimiter: u8,
    number: u64,
}

impl Rows {
    /// `sniff` finds the delimiter, unless a `sep=` line names it.
    pub(super) fn new(window: &mut Window<'_>, sniff: fn(&str) -> u8) -> Self {
        let first = window
            .text()
            .split_inclusive(['\n', '\r'])
            .next()
            .unwrap_or_default();
        let named = match first.trim_start_matches('"').as_bytes() {
            [
                b's' | b'S',
                b'e' | b'E',
                b'p' | b'P',
                b'=',
                delimiter @ (b'\t' | b' '..=b'~'),
                ..,
            ] => Some(*delimiter),
            _ => None,
        };
        if named.is_some() {
            let crlf = first.ends_with('\r') && window.text()[first.len()..].starts_with('\n');
            window.skip(first.len() + usize::from(crlf));
        }
        Self {
            delimiter: named.unwrap_or_else(|| sniff(window.text())),
            number: 0,
        }
    }

    /// Passes a run of empty lines at once.
    fn skip_empty_lines(&mut self, window: &mut Window<'_>) {
        let text = window.text();
        let run = &text[..text.len() - text.trim_start_matches(['\n', '\r']).len()];
        if let Some(end) = run.rfind('\n') {
            self.number += run[..end].matches('\n').count() as u64 + 1;
            window.skip(end + 1);
        }
    }

    /// The next row that is not empty. Rows that cannot be read are reported to the window.
    pub(super) fn next(&mut self, window: &mut Window<'_>) -> Option<Row> {
        loop {
            self.skip_empty_lines(window);
            let is_all = window.is_at_end() || window.is_full();
            let (cells, end) = row(window.text(), self.delimiter, is_all);
            if end >= window.text().len() && window.grow() {
                continue;
            }
            if end >= window.text().len() && window.is_full() {
                window.overflow();
            }
            if window.text().is_empty() {
                return None;
            }
            self.number += 1;
            let earlier = window.findings.len();
            let source = window.take(end);
            let storage = Storage::Text {
                delimiter: self.delimiter,
                is_windows: window.is_windows(),
            };
            let row = match cells {
                Ok(cells) => Row::new(self.number, cells, storage, source),
                Err(fault) => {
                    window.findings.push(fault.locate(&source));
                    None
                }
            };
            let findings = window.findings[earlier..].iter_mut();
            for location in findings.filter_map(|finding| finding.location.as_mut()) {
                location.table = Some(Box::new(TablePlace::new(self.number, None)));
            }
            if row.is_some() {
                return row;
            }
        }
    }
}

/// The cells of a text that is exactly one row.
pub(super) fn cells(text: &str, delimiter: u8) -> Option<Vec<Text>> {
    let (cells, end) = row(text, delimiter, true);
    cells.ok().filter(|_| end == text.len())
}

/// A cell in quotes.
pub(super) fn quote(cell: &str) -> String {
    format!("\"{}\"", cell.replace('"', "\"\""))
}

/// The first rows of a text that are not empty.
pub(super) fn sample(mut text: &str, delimiter: u8) -> Vec<Vec<Text>> {
    let mut rows = Vec::new();
    while rows.len() < SAMPLE && !text.is_empty() {
        let (cells, end) = row(text, delimiter, true);
        rows.extend(
            cells
                .ok()
                .filter(|cells| cells.iter().any(|cell| !cell.is_empty())),
        );
        text = &text[end..];
    }
    rows
}

/// The delimiter that gives the most headings that are known, else the most rows of equal length.
pub(super) fn sniff(text: &str) -> u8 {
    let score = |delimiter: &u8| {
        let rows = sample(text, *delimiter);
        let headings = rows
            .iter()
            .filter(|cells| cells.len() > 1)
            .map(|cells| known_headings(cells))
            .max();
        let widths = || rows.iter().map(Vec::len).filter(|width| *width > 1);
        let regular =
            widths().map(|width| (widths().filter(|other| *other == width).count(), width));
        // DSpace writes || between values, so only a header can show | to be the delimiter.
        (
            headings.filter(|known| *known > 1),
            regular.max().filter(|_| *delimiter != b'|'),
        )
    };
    b"|\t;,".iter().copied().max_by_key(score).unwrap_or(b',')
}

/// The cells of the row that `text` starts with, and where the next row starts.
fn row(text: &str, delimiter: u8, is_all: bool) -> (Result<Vec<Text>, Fault>, usize) {
    let bytes = text.as_bytes();
    let after_line = |at: usize| {
        let end = memchr2(b'\n', b'\r', &bytes[at..]).map_or(text.len(), |found| at + found + 1);
        end + usize::from(text[..end].ends_with('\r') && text[end..].starts_with('\n'))
    };
    let mut cells = Vec::new();
    let mut at = 0;
    loop {
        let start = text.len()
            - text[at..]
                .trim_start_matches(|c| c == ' ' && delimiter != b' ')
                .len();
        let plain_end = memchr3(delimiter, b'\n', b'\r', &bytes[start..])
            .map_or(text.len(), |found| start + found);
        let (cell, end) = match text[start..]
            .starts_with('"')
            .then(|| quoted(text, start, delimiter))
        {
            Some(Quoted::Closed { quote, end }) => (cell(text, start + 1..quote, true), end),
            Some(Quoted::Open) if !is_all => return (Ok(cells), text.len()),
            Some(Quoted::Open | Quoted::Runaway) => {
                let fault = Fault::malformed(
                    start..plain_end,
                    "the quote that opens this cell is not closed, so its row is not read",
                );
                return (
                    Err(fault.help("close it, and double any quote inside the cell")),
                    after_line(start),
                );
            }
            None | Some(Quoted::Text) => (cell(text, start..plain_end, false), plain_end),
        };
        if cells.len() == MOST_CELLS {
            let message = format!("the row has more than the limit of {MOST_CELLS} cells");
            return (
                Err(Fault::new(&crate::rules::LIMIT, 0..0, message)),
                after_line(end),
            );
        }
        cells.push(cell);
        if bytes.get(end) != Some(&delimiter) {
            return (Ok(cells), after_line(end));
        }
        at = end + 1;
    }
}

/// What a cell that starts with a quote turns out to be.
enum Quoted {
    Closed {
        quote: usize,
        end: usize,
    },
    /// The quotes are a part of the text, as in `"Hamlet" revisited`.
    Text,
    /// No quote follows.
    Open,
    /// The next quote is on a later line, and ends no cell.
    Runaway,
}

fn quoted(text: &str, start: usize, delimiter: u8) -> Quoted {
    let bytes = text.as_bytes();
    let mut at = start + 1;
    while let Some(found) = memchr(b'"', &bytes[at..]) {
        let quote = at + found;
        if bytes.get(quote + 1) == Some(&b'"') {
            at = quote + 2;
            continue;
        }
        let end = text.len()
            - text[quote + 1..]
                .trim_start_matches(|c| c == ' ' && delimiter != b' ')
                .len();
        return match bytes.get(end) {
            None | Some(b'\n' | b'\r') => Quoted::Closed { quote, end },
            Some(next) if *next == delimiter => Quoted::Closed { quote, end },
            Some(_) if text[start..quote].contains(['\n', '\r']) => Quoted::Runaway,
            Some(_) => Quoted::Text,
        };
    }
    Quoted::Open
}

fn cell(text: &str, range: Range<usize>, is_quoted: bool) -> Text {
    let end = range.start + text[range.clone()].trim_end().len();
    let written = text[range.start..end].trim_start();
    let value = if is_quoted {
        written
            .replace("\"\"", "\"")
            .replace("\r\n", "\n")
            .replace('\r', "\n")
    } else {
        written.to_owned()
    };
    Text::new(value, Span::new(end - written.len()..end))
}
