//! Parsing the Turtle family from a text that comes bit by bit.

use oxrdf::QuadRef;

use super::scanner::Scanner;
use super::{Loss, ParseError, Parser, Position, Sink, lines, shifted, turtle};
use crate::RdfSyntax;

/// What unlabelled blank nodes start with. No label can hold it, so none needs to be known first.
const ANONYMOUS_STEM: &str = "#";

/// A parser for a sink that keeps every error. It holds only the statement that is not yet whole.
pub(crate) struct PartParser {
    parser: Parser,
    state: turtle::State,
    unread: String,
    /// How many bytes of the document come before that.
    offset: usize,
    /// The length at which it is tried again. It doubles, so that a long statement takes linear time.
    enough: usize,
}

impl PartParser {
    pub(crate) fn new(parser: Parser) -> Self {
        Self {
            state: turtle::State::new(&parser, ANONYMOUS_STEM.to_owned()),
            parser,
            unread: String::new(),
            offset: 0,
            enough: 0,
        }
    }

    /// How many bytes wait to be parsed.
    pub(crate) fn held(&self) -> usize {
        self.unread.len()
    }

    pub(crate) fn push(&mut self, text: &str, sink: &mut impl Sink) {
        self.unread.push_str(text);
        if self.unread.len() < self.enough {
            return;
        }
        if let Some(line_end) = memchr::memrchr2(b'\n', b'\r', self.unread.as_bytes()) {
            let read = self.parse(line_end + 1, sink, true);
            self.unread.drain(..read);
            self.offset += read;
        }
        self.enough = 2 * self.unread.len();
    }

    pub(crate) fn finish(mut self, sink: &mut impl Sink) {
        self.parse(self.unread.len(), sink, false);
    }

    /// Parses up to `end`, and returns how many bytes it is done with.
    fn parse(&mut self, end: usize, sink: &mut impl Sink, goes_on: bool) -> usize {
        let scanner = Scanner::of_part(&self.unread[..end], self.offset, goes_on);
        let mut sink = Shifted {
            sink,
            offset: self.offset,
        };
        let read = match self.parser.syntax {
            RdfSyntax::NTriples | RdfSyntax::NQuads => {
                lines::parse(&self.parser, scanner, &mut sink).map(|()| end)
            }
            _ => turtle::parse_part(&self.parser, scanner, &mut self.state, &mut sink),
        };
        read.unwrap_or(end)
    }
}

/// Turns the positions in a part into those in the document.
struct Shifted<'a, S> {
    sink: &'a mut S,
    offset: usize,
}

impl<S: Sink> Sink for Shifted<'_, S> {
    fn quad(&mut self, quad: QuadRef<'_>, position: &Position) {
        self.sink.quad(quad, &position.shifted(self.offset));
    }

    fn error(&mut self, mut error: ParseError, loss: Loss<'_>) -> Result<(), ParseError> {
        error.range = shifted(&error.range, self.offset);
        self.sink.error(error, loss)
    }

    fn remark(&mut self, mut remark: ParseError) {
        remark.range = shifted(&remark.range, self.offset);
        self.sink.remark(remark);
    }
}
