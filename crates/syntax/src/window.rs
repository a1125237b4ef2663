//! The part of a file that is decoded and not yet handed out.

use std::io::Read;
use std::sync::Arc;

use offprint_model::{Finding, Source, limits};

use crate::encoding::{self, Decoder};
use crate::faults::{Fault, Limit};
use crate::rules;

const BLOCK: usize = 128 << 10;

/// A window that slides over the text of a file, and knows its line and column.
pub(crate) struct Window<'a> {
    file: Arc<str>,
    reader: Option<Box<dyn Read + 'a>>,
    decoder: Option<Decoder>,
    block: Vec<u8>,
    buffer: String,
    /// Where in `buffer` the window starts.
    start: usize,
    line: u64,
    column: u64,
    offset: u64,
    after_carriage_return: bool,
    /// The offset of the first byte that was not in the file's encoding.
    first_stray: Option<u64>,
    /// How much text may be gathered for a syntax that cannot be cut into records.
    pub(crate) most_held: usize,
    /// Findings about the file as a whole, for the owner to take.
    pub(crate) findings: Vec<Finding>,
}

impl<'a> Window<'a> {
    pub(crate) fn new(file: Arc<str>, reader: Box<dyn Read + 'a>) -> Self {
        let mut window = Self {
            file,
            reader: Some(reader),
            decoder: None,
            block: Vec::new(),
            buffer: String::new(),
            start: 0,
            line: 1,
            column: 1,
            offset: 0,
            after_carriage_return: false,
            first_stray: None,
            most_held: usize::MAX,
            findings: Vec::new(),
        };
        window.grow();
        window
    }

    pub(crate) fn file(&self) -> &Arc<str> {
        &self.file
    }

    pub(crate) fn text(&self) -> &str {
        &self.buffer[self.start..]
    }

    /// Whether the window reaches to the end of the file.
    pub(crate) fn is_at_end(&self) -> bool {
        self.reader.is_none()
    }

    /// Whether a file that should be in UTF-8 has shown itself to be in Windows-1252.
    pub(crate) fn is_windows(&self) -> bool {
        let is_utf_8 = |decoder: &Decoder| decoder.encoding() == encoding_rs::UTF_8;
        self.first_stray.is_some() && self.decoder.as_ref().is_some_and(is_utf_8)
    }

    /// Whether the window holds more than a record may.
    pub(crate) fn is_full(&self) -> bool {
        self.text().len() > limits::RECORD_BYTES
    }

    /// Doubles the window, so that scanning it again each time stays linear, up to just past the
    /// size of the largest record. Returns false if it is full or at the end already.
    pub(crate) fn grow(&mut self) -> bool {
        if self.is_at_end() || self.is_full() {
            return false;
        }
        self.buffer.drain(..self.start);
        self.start = 0;
        let wanted = (2 * self.buffer.len()).clamp(1, limits::RECORD_BYTES + 1);
        while self.buffer.len() < wanted && !self.is_at_end() {
            self.read_block();
        }
        true
    }

    /// All the rest of the file, however long.
    pub(crate) fn take_rest(&mut self) -> Source {
        while !self.is_at_end() {
            self.gather();
        }
        self.take(self.text().len())
    }

    /// Whole lines of at least `length` bytes together, or else all the rest.
    pub(crate) fn take_lines(&mut self, length: usize) -> Source {
        self.buffer.drain(..self.start);
        self.start = 0;
        let mut searched = length;
        while !self.is_at_end() {
            let unseen = self.buffer.as_bytes().get(searched..).unwrap_or_default();
            if let Some(at) = memchr::memrchr(b'\n', unseen) {
                return self.take(searched + at + 1);
            }
            searched += unseen.len();
            self.gather();
        }
        self.take(self.buffer.len())
    }

    /// The next block or so of the file, up to a line end if it has one. It is empty only at the end.
    pub(crate) fn take_block(&mut self) -> Source {
        self.buffer.drain(..self.start);
        self.start = 0;
        while self.buffer.len() < BLOCK && !self.is_at_end() {
            self.read_block();
        }
        let line_end = memchr::memrchr(b'\n', self.buffer.as_bytes());
        self.take(line_end.map_or(self.buffer.len(), |at| at + 1))
    }

    /// Reads on, or gives up on the file if it holds as much as it may.
    fn gather(&mut self) {
        if self.text().len() <= self.most_held {
            return self.read_block();
        }
        self.refuse_to_hold();
    }

    /// Gives up on the file, because more of it would have to be held than is allowed.
    pub(crate) fn refuse_to_hold(&mut self) {
        let limit = self.most_held >> 20;
        let message = format!("the RDF unpacks to more than the limit of {limit} MiB");
        let fault = Fault::new(&rules::LIMIT, 0..0, message);
        self.abandon(
            fault.help("this RDF must be held in memory; to allow that, unpack the file first"),
        );
    }

    fn read_block(&mut self) {
        let Some(reader) = &mut self.reader else {
            return;
        };
        self.block.clear();
        self.block.reserve(BLOCK / 8);
        if let Err(error) = reader.take(BLOCK as u64).read_to_end(&mut self.block) {
            self.findings.push(rules::unreadable(&self.file, &error));
            self.reader = None;
        } else if self.block.len() < BLOCK {
            self.reader = None;
        }
        let mut block = self.block.as_slice();
        let decoder = self.decoder.get_or_insert_with(|| {
            let (encoding, mark) = encoding::detect(block);
            block = &block[mark..];
            Decoder::new(encoding)
        });
        if let Some(at) = decoder.decode(block, self.reader.is_none(), &mut self.buffer) {
            self.first_stray
                .get_or_insert(self.offset + (at - self.start) as u64);
        }
    }

    /// A copy of the first `length` bytes.
    pub(crate) fn peek(&self, length: usize) -> Source {
        let source = Source::new(Arc::clone(&self.file), &self.text()[..length]);
        source
            .starting_at(self.line, self.column, self.offset)
            .with_guessed_encoding(self.is_windows())
    }

    /// Hands out the first `length` bytes.
    pub(crate) fn take(&mut self, length: usize) -> Source {
        let source = self.peek(length);
        self.skip(length);
        source
    }

    /// Moves past the first `length` bytes.
    pub(crate) fn skip(&mut self, length: usize) {
        let stray = self
            .first_stray
            .and_then(|at| usize::try_from(at.checked_sub(self.offset)?).ok());
        if let Some(at) = stray.filter(|at| *at < length) {
            self.findings
                .push(self.stray_fault(at).locate(&self.peek(length)));
        }
        let passed = &self.buffer[self.start..self.start + length];
        let bytes = passed.as_bytes();
        let alone = |at: &usize| bytes.get(at + 1) != Some(&b'\n');
        let ends = memchr::memchr_iter(b'\n', bytes).count()
            + memchr::memchr_iter(b'\r', bytes).filter(alone).count()
            - usize::from(self.after_carriage_return && passed.starts_with('\n'));
        self.line += ends as u64;
        self.column = match memchr::memrchr2(b'\n', b'\r', bytes) {
            Some(at) => passed[at..].chars().count() as u64,
            None => self.column + passed.chars().count() as u64,
        };
        if length > 0 {
            self.after_carriage_return = passed.ends_with('\r');
        }
        self.start += length;
        self.offset += length as u64;
    }

    fn stray_fault(&self, at: usize) -> Fault {
        let character = self.text()[at..].chars().next().unwrap_or_default();
        let message = match self
            .decoder
            .as_ref()
            .map_or("UTF-8", |d| d.encoding().name())
        {
            "UTF-8" => format!(
                "the file is not valid UTF-8; such bytes are read as Windows-1252, here as “{character}”"
            ),
            name => format!("the file has bytes that are not {name}; they are read as U+FFFD"),
        };
        let help = if self.is_windows() {
            "look whether the text is right, and save the file as UTF-8; until then no fix adds, \
             changes or removes a character outside ASCII"
        } else {
            "look whether the text is right, and save the file as UTF-8"
        };
        Fault::new(&rules::ENCODING, at..at + character.len_utf8(), message).help(help)
    }

    /// Gives up on the file, because a record that starts here is too large.
    pub(crate) fn overflow(&mut self) {
        let fault = Fault::limit(0, Limit::Bytes).help("the rest of the file is not read");
        self.abandon(fault);
    }

    /// Reports a fault in the window, and reads no further.
    pub(crate) fn abandon(&mut self, fault: Fault) {
        let shown = self.text().floor_char_boundary(fault.end() + 1024);
        self.findings.push(fault.locate(&self.peek(shown)));
        self.reader = None;
        self.buffer = String::new();
        self.start = 0;
    }
}
