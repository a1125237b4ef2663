//! The text of a document in a spool, from which each record gets the stretches that it stands in.

use std::io;
use std::ops::Range;
use std::sync::Arc;

use offprint_model::{Finding, Source, Span};

use super::spool::{NUMBER, Spool, put_numbers, take_numbers};

/// The distance in bytes between the places whose line and column are kept.
const BLOCK: usize = 512;
/// The bytes around a place, which hold all that an excerpt shows of its line.
const MARGIN: usize = 512;

#[derive(Debug)]
pub(super) struct SpooledText {
    file: Arc<str>,
    bytes: Spool,
    /// The line and the column at the start of each block.
    checkpoints: Spool,
    line: usize,
    column: usize,
    /// A carriage return ends a line only once it is sure that no line feed follows.
    ends_in_return: bool,
}

/// Where the stretches of a source start: in the document, and in the source.
pub(super) struct Offsets(Vec<(usize, usize)>);

impl Offsets {
    /// Where a range of the document stands in the source.
    pub(super) fn moved(&self, range: Range<usize>) -> Range<usize> {
        let after = self.0.partition_point(|(start, _)| *start <= range.start);
        let (in_document, in_source) = self.0[after - 1];
        let start = range.start - in_document + in_source;
        start..start + range.len()
    }
}

impl SpooledText {
    pub(super) fn new(file: Arc<str>) -> Self {
        Self {
            file,
            bytes: Spool::default(),
            checkpoints: Spool::default(),
            line: 1,
            column: 1,
            ends_in_return: false,
        }
    }

    pub(super) fn len(&self) -> usize {
        self.bytes.len()
    }

    pub(super) fn append(&mut self, text: &str) -> io::Result<()> {
        let mut checkpoints = Vec::new();
        let mut rest = text.as_bytes();
        while let Some(first) = rest.first() {
            if self.ends_in_return && *first != b'\n' {
                self.line += 1;
                self.column = 1;
            }
            let filled = self.len() % BLOCK;
            if filled == 0 {
                put_numbers(&mut checkpoints, &[self.line, self.column]);
            }
            let (block, later) = rest.split_at(rest.len().min(BLOCK - filled));
            self.count_lines(block);
            self.bytes.append(block);
            rest = later;
        }
        self.checkpoints.append(&checkpoints);
        self.checkpoints.spill()?;
        self.bytes.spill()
    }

    fn count_lines(&mut self, block: &[u8]) {
        let mut line_start = 0;
        for at in memchr::memchr2_iter(b'\n', b'\r', block) {
            if block[at] == b'\n' || block.get(at + 1).is_some_and(|next| *next != b'\n') {
                self.line += 1;
                self.column = 1;
                line_start = at + 1;
            }
        }
        let characters = block[line_start..].iter().filter(|b| !is_continuation(**b));
        self.column += characters.count();
        self.ends_in_return = block.ends_with(b"\r");
    }

    /// The text of a range that cuts no character.
    pub(super) fn read(&mut self, range: Range<usize>) -> io::Result<String> {
        String::from_utf8(self.bytes.read(range)?).map_err(io::Error::other)
    }

    /// A source that holds these ranges with their surroundings, and nothing between them.
    pub(super) fn source(
        &mut self,
        ranges: impl IntoIterator<Item = Range<usize>>,
    ) -> io::Result<(Source, Offsets)> {
        let mut source = Source::new(Arc::clone(&self.file), "");
        let mut offsets = Vec::new();
        for stretch in self.stretches(ranges) {
            let checkpoint = stretch.start / BLOCK * 2 * NUMBER;
            let [line, column] = if stretch.start == 0 {
                [1, 1]
            } else {
                let bytes = self.checkpoints.read(checkpoint..checkpoint + 2 * NUMBER)?;
                take_numbers(&mut bytes.as_slice())
            };
            let bytes = self.bytes.read(stretch.clone())?;
            // Either end may cut a character.
            let skipped = bytes.iter().take_while(|b| is_continuation(**b)).count();
            let whole = &bytes[skipped..];
            let text = str::from_utf8(whole)
                .or_else(|error| str::from_utf8(&whole[..error.valid_up_to()]))
                .map_err(io::Error::other)?;
            offsets.push((stretch.start + skipped, source.text().len()));
            source = source.followed_by(text, line as u64, column as u64);
        }
        Ok((source, Offsets(offsets)))
    }

    /// Gives a finding the place of a range.
    pub(super) fn place(&mut self, finding: Finding, range: Range<usize>) -> io::Result<Finding> {
        let (source, offsets) = self.source([range.clone()])?;
        let span = Span::new(offsets.moved(range));
        Ok(finding.at(source.locate(span)))
    }

    /// The ranges with their margins, in order and without overlap. Each starts with a block.
    fn stretches(&self, ranges: impl IntoIterator<Item = Range<usize>>) -> Vec<Range<usize>> {
        let widen = |range: Range<usize>| {
            let start = range.start.min(self.len()).saturating_sub(MARGIN);
            start - start % BLOCK..(range.end.max(range.start) + MARGIN).min(self.len())
        };
        let mut stretches: Vec<_> = ranges.into_iter().map(widen).collect();
        stretches.sort_unstable_by_key(|stretch| stretch.start);
        stretches.dedup_by(|next, last| {
            let overlaps = next.start <= last.end;
            if overlaps {
                last.end = last.end.max(next.end);
            }
            overlaps
        });
        stretches
    }
}

fn is_continuation(byte: u8) -> bool {
    byte & 0xc0 == 0x80
}
